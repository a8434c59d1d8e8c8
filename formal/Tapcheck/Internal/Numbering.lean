import Tapcheck.Internal.Distinct
import Tapcheck.Internal.Renaming

/-! # From the certificate's own names to the nodes `0, ..., n - 1` -/

namespace Tapcheck.Internal

variable {V : Type}

def listedLinks (I : Instance V) : List (Link V) :=
  match I.candidates with
  | .listed links => links
  | .all => []

def proofNodes : Proof V → List V
  | .cuts trees _ _ => trees.flatMap (·.flatMap (·.2))
  | .tree outline _ _ => outline.flatMap (·.2)
  | .ends half whole => (half ++ whole).flatten
  | .bridges .. | .spanning => []

def solutionNodes : Solution V → List V
  | .indices _ => []
  | .pairs pairs => endsOf pairs

/-- Every node that the certificate mentions outside `nodes`. -/
def mentioned (c : Claim V) (proof : Proof V) : List V :=
  endsOf (c.plus (listedLinks c.toInstance)) ++ reachNodes c.reach ++ solutionNodes c.solution ++ proofNodes proof

instance : ToString Name where
  toString
    | .integer value => toString value
    | .text codePoints => (String.ofList ((codePoints.toList.take 60).map fun point =>
        if 32 ≤ point ∧ point < 127 then Char.ofNat point else '?')).quote

/-- Version 1 has other codes for an unknown node in the claim or the solution. -/
def unknownNodeCode (c : Claim Nat) (n : Nat) : String :=
  if !(c.reach matches .allBridgesBut _) || (endsOf (ends (listedLinks c.toInstance))).contains n then "unknown-node"
  else if (reachNodes c.reach).contains n then "uncoverable-false"
  else "solution-range"

/-- A node's number is its position in `nodes`. -/
def number (certificate : Certificate Name) : Check (Certificate Nat) := do
  let index := Index.of certificate.claim.nodes
  let n := certificate.claim.nodes.length
  let position (name : Name) := (index.find? name).getD n
  let claim := certificate.claim.rename position
  let proof := certificate.proof.rename position
  require (claim.nodes == List.range n) "node-repeat" s!"node {index.repeated.getD default} is listed twice"
  require ((mentioned claim proof).all (· < n)) (unknownNodeCode claim n) s!"the network has no node \
    {((mentioned certificate.claim certificate.proof).find? (position · == n)).getD default}"
  require ((listedLinks claim.toInstance).all (0 ≤ ·.cost)) "negative" "a link's cost is below zero"
  pure { claim, proof, bound := certificate.bound }

theorem reachNodes_rename {W : Type} (f : V → W) (c : Claim V) :
    reachNodes (c.rename f).reach = (reachNodes c.reach).map f := by
  unfold Claim.rename
  cases c.reach <;> simp [reachNodes, endsOf, List.flatMap_map, List.map_flatMap]

theorem numbered_of_listed {I : Instance Nat} {n} (nodes : I.nodes = List.range n)
    (known : ∀ u ∈ endsOf (I.plus (listedLinks I)), u < n) (costs : ∀ link ∈ listedLinks I, 0 ≤ link.cost) :
    Numbered I n := by
  simp only [endsOf, Instance.plus, ends, List.forall_mem_flatMap, List.forall_mem_append, List.forall_mem_map,
    List.forall_mem_cons, List.not_mem_nil, false_imp_iff, implies_true, and_true] at known
  cases candidates : I.candidates <;> simp only [listedLinks, candidates] at known costs <;>
    refine ⟨nodes, known.1, ?_, ?_⟩ <;> simp only [Instance.links, candidates, List.forall_mem_map]
  · exact known.2
  · exact costs
  · exact fun pair member => by simpa [nodes] using mem_of_mem_allPairs member
  · exact fun _ _ => by decide

theorem number_sound {certificate numbers} (h : number certificate = .ok numbers) :
    Numbered numbers.claim.toInstance numbers.claim.nodes.length ∧ (numbers.claim.Holds → certificate.claim.Holds) := by
  simp only [number, bind_ok, exists_unit, require_ok, pure_ok, List.all_eq_true, decide_eq_true_eq, beq_iff_eq,
    mentioned, List.forall_mem_append] at h
  obtain ⟨nodes, ⟨⟨⟨known, named⟩, _⟩, _⟩, costs, rfl⟩ := h
  generalize hposition : (fun name => ((Index.of certificate.claim.nodes).find? name).getD _) = position at *
  have back {u} (h : position u < certificate.claim.nodes.length) : certificate.claim.nodes[position u]? = some u := by
    subst hposition
    cases found : (Index.of certificate.claim.nodes).find? u
    · simp [found] at h
    · simpa [found] using Index.of_find? found
  have unique {u} (h : position u < certificate.claim.nodes.length) : Unique position u := fun v same =>
    Option.some.inj ((back (u := v) (same ▸ h)).symm.trans (same ▸ back h))
  refine ⟨by simpa only [nodes, List.length_range] using numbered_of_listed nodes known costs, fun holds => ?_⟩
  exact holds_of_rename holds (fun u member => unique (List.mem_range.mp (nodes ▸ List.mem_map_of_mem member)))
    fun u member => unique (named _ (reachNodes_rename .. ▸ List.mem_map_of_mem member))

end Tapcheck.Internal
