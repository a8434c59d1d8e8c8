import Tapcheck.Internal.Plans
import Tapcheck.Internal.Tree

/-! # The step `leaves`: each leaf needs an end of a link, and a link has two -/

namespace Tapcheck.Internal.Version1

/-- The subtrees are disjoint, in order, and between `low` and `high`. -/
def disjointBetween (t : Tree) (low high : Nat) : List Nat → Bool
  | [] => low ≤ high
  | v :: later => low ≤ v && v ≤ t.stop v && disjointBetween t (t.stop v) high later

/-- A bridge is given by its lower vertex. The leaves are below the lowest bridges, and above one that is over all. -/
def checkLeaves (t : Tree) (bridges : List Nat) (bound : Rat) : Check Unit := do
  let sorted := bridges.mergeSort
  let lowest := ((sorted.zip (sorted.tail ++ [t.size])).filter fun (v, next) => t.stop v ≤ next).map (·.1)
  let top := sorted.head?.filter fun top => sorted.all (t.inside top)
  require (disjointBetween t (top.getD 0) (t.stop (top.getD 0)) lowest) "internal" "two leaves overlap"
  let needed := (lowest.length + top.toList.length + 1) / 2
  require (bound ≤ needed) "leaves-short" s!"the leaves need {needed} links, and the bound is {bound}"

theorem disjointBetween_sum {t : Tree} {low high leaves} (h : disjointBetween t low high leaves) :
    low ≤ high ∧ ∀ x, sumOver leaves (fun v => bit (t.inside v x)) ≤ bit (low ≤ x && x < high) := by
  induction leaves generalizing low with
  | nil => exact ⟨by simpa [disjointBetween] using h, fun _ => bit_nonneg _⟩
  | cons v later ih =>
    simp only [disjointBetween, Bool.and_eq_true, decide_eq_true_eq] at h
    have ⟨ordered, sum⟩ := ih h.2
    refine ⟨by omega, fun x => ?_⟩
    have : bit (t.inside v x) + bit (t.stop v ≤ x && x < high) ≤ bit (low ≤ x && x < high) := by
      grind [bit, TreeData.inside]
    have := sum x
    simp only [sumOver_cons]
    omega

theorem checkLeaves_sound {t : Tree} {bridges bound} {links : List (Nat × Nat)}
    (h : checkLeaves t bridges bound = .ok ()) (cover : ∀ v ∈ bridges, 0 < crossing (t.inside v) links) :
    bound ≤ (links.length : Nat) := by
  simp only [checkLeaves, bind_ok, exists_unit, require_ok, decide_eq_true_eq] at h
  generalize hlowest : List.map _ _ = lowest at h
  generalize htop : Option.filter _ _ = top at h
  refine Rat.le_trans h.2 (Rat.natCast_le_natCast.mpr ?_)
  have needs : sumOver (lowest ++ top.toList) (fun _ => 1)
      ≤ sumOver (lowest ++ top.toList) fun v => sumOver links fun link => bit (crosses (t.inside v) link) := by
    refine sumOver_le fun v member => ?_
    have : v ∈ bridges.mergeSort := by
      rcases List.mem_append.mp member with member | member
      · obtain ⟨_, kept, rfl⟩ := List.mem_map.mp (hlowest ▸ member)
        exact (List.of_mem_zip (List.mem_filter.mp kept).1).1
      · exact List.mem_of_mem_head? (Option.filter_eq_some_iff.mp (htop ▸ Option.mem_toList.mp member)).1
    have := cover v (List.mem_mergeSort.mp this)
    rw [← crossing_eq_sumOver]
    omega
  have gives : (sumOver links fun link => sumOver (lowest ++ top.toList) fun v => bit (crosses (t.inside v) link))
      ≤ sumOver links fun _ => 2 := by
    refine sumOver_le fun (a, b) _ => ?_
    have ends : sumOver lowest (fun v => bit (crosses (t.inside v) (a, b)))
        ≤ sumOver lowest fun v => bit (t.inside v a) + bit (t.inside v b) :=
      sumOver_le fun v _ => by simp only [crosses]; cases t.inside v a <;> cases t.inside v b <;> decide
    have first : _ ≤ bit (t.inside (top.getD 0) a) := (disjointBetween_sum h.1).2 a
    have second : _ ≤ bit (t.inside (top.getD 0) b) := (disjointBetween_sum h.1).2 b
    have : bit (t.inside (top.getD 0) a) + bit (t.inside (top.getD 0) b)
        + sumOver top.toList (fun v => bit (crosses (t.inside v) (a, b))) ≤ 2 := by
      cases top <;> simp only [Option.getD, Option.toList, sumOver_cons, sumOver_nil, crosses] <;>
        cases t.inside _ a <;> cases t.inside _ b <;> decide
    rw [sumOver_add] at ends
    rw [sumOver_append]
    omega
  rw [sumOver_comm] at needs
  simp only [sumOver_const, List.length_append] at needs gives
  omega

end Tapcheck.Internal.Version1
