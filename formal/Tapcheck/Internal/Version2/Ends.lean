import Tapcheck.Internal.Pairs
import Tapcheck.Internal.Version2.DisjointSets

/-!
# The rule `ends`

All sums are doubled, so a set of `half` has the weight 1 and a set of `whole` the weight 2. The nodes in neither
are set 0, with the weight 0.
-/

namespace Tapcheck.Internal.Version2

variable (count n : Nat) (owner weight : Nat → Nat)

/-- The weighted sum of the b(S). -/
def weightedNeeds (I : Instance Nat) (k : Nat) : Int :=
  let edges := setDegrees count owner I.edges
  let links := linkDegrees count n owner I
  sumBelow count fun set => weight set * max 0 (min (k - edges[set]!) links[set]!)

/-- The page's 2 P + W H: for each node of `whole`, the listed nodes outside its own set. -/
def pairExcess : Int :=
  let sizes := setSizes count n owner
  let listed := sumBelow n fun node => bit (0 < weight (owner node))
  sumBelow n fun node => bit (weight (owner node) = 2) * (listed - sizes[owner node]!)

def checkEnds (I : Instance Nat) (n k : Nat) (bound : Rat) (half whole : List (List Nat)) : Check Unit := do
  require (I.candidates matches .all) "ends-misplaced" "the rule `ends` is only for \"links\": \"all\""
  let positions ← positionsIn (half ++ whole) "ends-overlap"
  let halves := half.length
  let count := halves + whole.length + 1
  let owner (node : Nat) := positions.getD node 0 % count
  let weight (set : Nat) := if set = 0 then 0 else if set ≤ halves then 1 else 2
  let shown := (weightedNeeds count n owner weight I k - pairExcess count n owner weight + 1) / 2
  require (bound ≤ shown) "ends-short" s!"the sets show only {shown}"

variable {count n owner weight}

/-- What the pair adds to `pairExcess`, seen from its end `u`. -/
def excessFrom (owner weight : Nat → Nat) (u v : Nat) : Int :=
  bit (weight (owner u) = 2) * (bit (0 < weight (owner v)) - bit (owner v = owner u))

theorem pairExcess_eq (owned : ∀ node, owner node < count) : pairExcess count n owner weight =
    sumOver (allPairs (List.range n)) fun (u, v) => excessFrom owner weight u v + excessFrom owner weight v u := by
  rw [sumOver_allPairs _ (excessFrom owner weight) (by grind [excessFrom, bit])]
  unfold excessFrom
  simp only [pairExcess, sumBelow_eq, getElem!_setSizes (owned _), sumOver_mul_left, sumOver_sub]

/-- A link's coefficient in the weighted sum of the cut rows is at most 2 plus its excess. -/
theorem coefficient_le (owned : ∀ node, owner node < count) (small : ∀ set, weight set ≤ 2) (u v : Nat) :
    sumOver (List.range count) (fun set => weight set * bit (crosses (owner · = set) (u, v)))
      ≤ 2 + (excessFrom owner weight u v + excessFrom owner weight v u) := by
  have two (set : Nat) : weight set * bit (crosses (owner · = set) (u, v)) = bit (owner u ≠ owner v) *
      (bit (set = owner u) * weight set + bit (set = owner v) * weight set) := by grind [bit, crosses]
  simp only [two, sumOver_mul_left, sumOver_add]
  simp only [← sumBelow_eq, sumBelow_single, owned, excessFrom]
  by_cases same : owner u = owner v
  · simp only [same, ne_eq, not_true, decide_false, bit_false, Int.zero_mul]
    grind [bit]
  · simp only [same, Ne.symm same, ne_eq, not_false_eq_true, decide_true, decide_false, bit_true, bit_false]
    have cases (set) : weight set = 0 ∨ weight set = 1 ∨ weight set = 2 := by have := small set; omega
    rcases cases (owner u) with a | a | a <;> rcases cases (owner v) with b | b | b <;> simp [a, b]

theorem sumOver_sublist {α : Type} {part whole : List α} {f : α → Int} (h : part.Sublist whole)
    (nonneg : ∀ a, 0 ≤ f a) : sumOver part f ≤ sumOver whole f := by
  induction h <;> grind [sumOver_cons]

theorem weightedNeeds_le {I : Instance Nat} {k plan} (numbered : Numbered I n) (all : I.candidates = .all)
    (owned : ∀ node, owner node < count) (small : ∀ set, weight set ≤ 2) (isPlan : I.IsPlan k plan) :
    weightedNeeds count n owner weight I k ≤ 2 * plan.length + pairExcess count n owner weight := by
  have rows : weightedNeeds count n owner weight I k
      ≤ sumOver (List.range count) fun set => weight set * crossing (owner · = set) (ends plan) := by
    simp only [weightedNeeds, sumBelow_eq]
    refine sumOver_le fun set member => Int.mul_le_mul_of_nonneg_left ?_ (Int.natCast_nonneg _)
    rw [getElem!_setDegrees (List.mem_range.mp member), getElem!_linkDegrees numbered (List.mem_range.mp member)]
    have := cut_row isPlan (owner · = set)
    omega
  simp only [crossing_eq_sumOver, ← sumOver_mul_left] at rows
  rw [sumOver_comm] at rows
  have links := sumOver_le (items := ends plan) fun pair _ => coefficient_le owned small pair.1 pair.2
  have once : sumOver (ends plan) (fun (u, v) => excessFrom owner weight u v + excessFrom owner weight v u)
      ≤ pairExcess count n owner weight := by
    have nonneg (u v) : 0 ≤ excessFrom owner weight u v := by grind [excessFrom, bit]
    rw [pairExcess_eq owned, ← numbered.nodes, ← ends_links_all all]
    exact sumOver_sublist (isPlan.1.map _) fun _ => Int.add_nonneg (nonneg ..) (nonneg ..)
  rw [sumOver_add (f := fun _ => 2), sumOver_const,
    show (ends plan).length = plan.length from List.length_map _] at links
  simp only [Prod.eta] at once links
  omega

theorem checkEnds_sound {I : Instance Nat} {k bound half whole} (numbered : Numbered I n)
    (h : checkEnds I n k bound half whole = .ok ()) : LowerBound I k bound := by
  simp only [checkEnds, bind_ok, require_ok, exists_unit, decide_eq_true_eq] at h
  obtain ⟨placed, positions, -, reached⟩ := h
  have all : I.candidates = .all := by split at placed <;> simp_all
  intro plan isPlan
  rw [totalCost_all all isPlan.1, ← Rat.intCast_natCast]
  refine Rat.le_trans reached (Rat.intCast_le_intCast.mpr ?_)
  have halved {needs excess size : Int} (h : needs ≤ 2 * size + excess) : (needs - excess + 1) / 2 ≤ size := by omega
  exact halved (weightedNeeds_le numbered all (fun _ => Nat.mod_lt _ (Nat.succ_pos _)) (by grind) isPlan)

end Tapcheck.Internal.Version2
