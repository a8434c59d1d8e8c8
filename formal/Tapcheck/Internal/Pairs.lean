import Tapcheck.Internal.Plans

/-! # The links of `"all"` -/

namespace Tapcheck.Internal

variable {V : Type}

theorem mem_of_mem_allPairs {nodes : List V} {pair} (h : pair ∈ allPairs nodes) : pair.1 ∈ nodes ∧ pair.2 ∈ nodes := by
  induction nodes <;> grind [allPairs]

theorem mem_allPairs_of_sorted {nodes : List Nat} (sorted : nodes.Pairwise (· < ·)) {u v} :
    (u, v) ∈ allPairs nodes ↔ u < v ∧ u ∈ nodes ∧ v ∈ nodes := by
  induction nodes with
  | nil => simp [allPairs]
  | cons first later ih =>
    simp only [List.pairwise_cons] at sorted
    simp only [allPairs, List.mem_append, List.mem_map, ih sorted.2]
    grind

theorem mem_allPairs {n u v : Nat} : (u, v) ∈ allPairs (List.range n) ↔ u < v ∧ v < n := by
  rw [mem_allPairs_of_sorted List.pairwise_lt_range]
  grind

theorem nodup_allPairs {nodes : List V} (h : nodes.Nodup) : (allPairs nodes).Nodup := by
  induction nodes with
  | nil => simp [allPairs]
  | cons first later ih =>
    rw [List.nodup_cons] at h
    refine List.nodup_append.mpr ⟨h.2.map _ (by simp), ih h.2, fun a member b other same => ?_⟩
    have := mem_of_mem_allPairs other
    grind

theorem allPairs_map {W : Type} (f : V → W) (nodes : List V) :
    allPairs (nodes.map f) = (allPairs nodes).map (Prod.map f f) := by
  induction nodes <;> simp [allPairs, *, Function.comp_def]

/-- With `"all"`, some link crosses every cut. -/
theorem crossing_all_pos {I : Instance Nat} {n S} (numbered : Numbered I n) (all : I.candidates = .all)
    (splits : Splits S I.nodes) : 0 < crossing S (ends I.links) := by
  obtain ⟨⟨u, hu, su⟩, v, hv, sv⟩ := splits
  simp only [numbered.nodes, List.mem_range] at hu hv
  refine crossing_pos.mpr ⟨(min u v, max u v), ?_, by grind [crosses]⟩
  simp only [ends, Instance.links, all, numbered.nodes, List.map_map, Function.comp_def, List.map_id', mem_allPairs]
  grind

theorem totalCost_of_unit {links : List (Link V)} (h : ∀ link ∈ links, link.cost = 1) :
    totalCost links = (links.length : Nat) := by
  induction links <;> simp_all [totalCost, Rat.add_comm]

/-- With `"all"`, a plan costs its size. -/
theorem totalCost_all {I : Instance V} {plan} (all : I.candidates = .all) (h : List.Sublist plan I.links) :
    totalCost plan = (plan.length : Nat) :=
  totalCost_of_unit fun link member => by
    have := h.subset member
    simp only [Instance.links, all, List.mem_map] at this
    obtain ⟨_, _, rfl⟩ := this
    rfl

end Tapcheck.Internal
