import Std.Data.HashSet
import Tapcheck.Internal.Distinct
import Tapcheck.Internal.Version2.Connectivity
import Tapcheck.Internal.Version2.DisjointSets

/-!
# What the solution reaches

`bought` holds the ends of the chosen links, in any order and direction.
-/

namespace Tapcheck.Internal.Version2

variable {I : Instance Nat} {n k : Nat} {bought : List (Nat × Nat)} {chosen : List (Link Nat)}

def checkFull (I : Instance Nat) (n : Nat) (bought : List (Nat × Nat)) (k : Nat) : Check Unit := do
  let _ ← checkGroups n (I.edges ++ bought) k [List.range n]

theorem checkFull_connected (numbered : Numbered I n) (same : SameCuts bought chosen)
    (h : checkFull I n bought k = .ok ()) : Connected k I.nodes (I.plus chosen) := by
  obtain ⟨_, h, -⟩ := bind_ok.mp h
  intro S splits
  simpa [same S] using (checkGroups_sound h).2 I.nodes (by simp [numbered.nodes]) S splits

theorem checkFull_isPlan (numbered : Numbered I n) (sublist : chosen.Sublist I.links) (same : SameCuts bought chosen)
    (h : checkFull I n bought k = .ok ()) : I.IsPlan k chosen := by
  refine ⟨sublist, fun S => ?_⟩
  by_cases crossed : 0 < crossing S (I.plus I.links)
  · obtain ⟨edge, member, crosses_edge⟩ := crossing_pos.mp crossed
    have listed : edge.1 ∈ I.nodes ∧ edge.2 ∈ I.nodes := by
      have := numbered.edges
      have := numbered.links
      simp only [Instance.plus, ends, numbered.nodes] at member ⊢
      grind
    have := checkFull_connected numbered same h S (by unfold Splits; grind [crosses])
    omega
  · omega

/-- If as many chosen links as links leave each set, then a link that was left out stays within one. -/
theorem crossing_le_of_within {links : List (Link Nat)} {S : Nat → Bool} {owner : Nat → Nat} {count}
    (sublist : chosen.Sublist links)
    (sets : ∀ set < count, crossing (owner · = set) (ends links) ≤ crossing (owner · = set) (ends chosen))
    (within : ∀ link ∈ links, crosses S link.ends → owner link.ends.1 < count ∧ owner link.ends.1 ≠ owner link.ends.2) :
    crossing S (ends links) ≤ crossing S (ends chosen) := by
  have step (S link links) : crossing S (ends (V := Nat) (link :: links))
      = crossing S (ends links) + if crosses S link.ends then 1 else 0 := List.countP_cons
  induction sublist with
  | slnil => exact Nat.le_refl _
  | cons link sublist ih =>
    simp only [step, List.forall_mem_cons] at sets within ⊢
    have := ih (fun set h => by have := sets set h; omega) within.2
    have := sets (owner link.ends.1)
    have := crossing_mono (S := (owner · = owner link.ends.1)) sublist
    grind [crosses]
  | cons_cons link _ ih =>
    simp only [step, List.forall_mem_cons, Nat.add_le_add_iff_right] at sets within ⊢
    exact ih sets within.2

/-- The checks of a claim with the key `"partial"`. -/
def checkShort (I : Instance Nat) (n : Nat) (bought : List (Nat × Nat)) (k : Nat) (weakestCut : List Nat)
    (groups : List (List Nat)) : Check Unit := do
  let cut := Std.HashSet.ofList weakestCut
  let nodes := List.range n
  require ((firstRepeat weakestCut).isNone && nodes.any cut.contains && !nodes.all cut.contains)
    "weakest-cut" "the weakest cut must list some nodes and not all, each once"
  let side (node : Nat) := if cut.contains node then 1 else 0
  let best := ((setDegrees 2 side I.edges)[1]! + (linkDegrees 2 n side I)[1]!).toNat
  require (best < k) "weakest-cut" s!"{best} edges and links cross the weakest cut, so it can reach {k}"
  checkFull I n bought best
  let _ ← positionsIn groups "group-overlap"
  let labels ← checkGroups n (I.edges ++ bought) k groups
  let owner := labelOf labels
  require (nodes.all (owner · < n)) "internal" "a group's label is no node"
  require (linkDegrees n n owner I == setDegrees n owner bought)
    "link-left-out" "a link that is not chosen has its ends in no one group"

theorem checkShort_sound {weakestCut groups} (numbered : Numbered I n) (sublist : chosen.Sublist I.links)
    (same : SameCuts bought chosen) (h : checkShort I n bought k weakestCut groups = .ok ()) :
    let best := crossing (· ∈ weakestCut) (I.plus I.links)
    I.IsPlan k chosen ∧ Splits (· ∈ weakestCut) I.nodes ∧ best < k ∧ Connected best I.nodes (I.plus chosen) ∧
      ∀ group ∈ groups, Connected k group (I.plus chosen) := by
  have side : (fun node => decide ((if (Std.HashSet.ofList weakestCut).contains node then 1 else 0) = 1))
      = fun node => decide (node ∈ weakestCut) := by simp
  simp only [checkShort, bind_ok, require_ok, exists_unit, getElem!_setDegrees Nat.one_lt_two,
    getElem!_linkDegrees numbered Nat.one_lt_two, side, ← Int.natCast_add, Int.toNat_natCast, ← crossing_plus] at h
  obtain ⟨cut, short, reached, _, -, labels, grouped, small, complete⟩ := h
  obtain ⟨respects, connected⟩ := checkGroups_sound grouped
  refine ⟨⟨sublist, fun S => ?_⟩, ?_, by simpa using short, checkFull_connected numbered same reached, ?_⟩
  · by_cases weak : crossing S (I.edges ++ bought) < k
    · have := crossing_le_of_within (S := S) (owner := labelOf labels) (count := n) sublist
        (fun set h => by
          have := congrArg (·[set]!) (beq_iff_eq.mp complete)
          simp only [getElem!_linkDegrees numbered h, getElem!_setDegrees h, same _] at this
          omega)
        (fun link member crossed => by
          have first := (numbered.links link member).1
          exact ⟨by simpa using List.all_eq_true.mp small _ (List.mem_range.mpr first),
            fun same => by simp [crosses, respects S weak _ _ same] at crossed⟩)
      simp only [crossing_plus]
      omega
    · simp only [crossing_plus, crossing_append, same S] at weak ⊢
      omega
  · simp_all [Splits, numbered.nodes]
  · intro group member S splits
    simpa [same S] using connected group member S splits

def checkClaim (c : Claim Nat) (n : Nat) (bought : List (Nat × Nat)) : Check Unit :=
  match c.reach with
  | .full k => checkFull c.toInstance n bought k
  | .short k weakestCut groups => checkShort c.toInstance n bought k weakestCut groups
  | .allBridgesBut _ => reject "internal" "a claim of version 1 is in a certificate of version 2"

theorem checkClaim_sound {c : Claim Nat} (numbered : Numbered c.toInstance n) (same : SameCuts bought c.chosen)
    (h : checkClaim c n bought = .ok ()) : c.IsPlan c.reach.target c.chosen ∧ c.Reaches := by
  unfold checkClaim at h
  split at h <;> rename_i reach <;> simp only [Claim.Reaches, reach, Reach.target]
  · exact ⟨checkFull_isPlan numbered (chosen_sublist c) same h, checkFull_connected numbered same h⟩
  · exact checkShort_sound numbered (chosen_sublist c) same h
  · simp at h

end Tapcheck.Internal.Version2
