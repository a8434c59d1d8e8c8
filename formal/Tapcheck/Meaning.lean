import Tapcheck.Statement

/-! # The statement's cuts and plans mean what they should. The checker does not use this file. -/

namespace Tapcheck

variable {V : Type} {nodes : List V} {edges : List (V × V)}

/-! ## Cuts, and paths after failures -/

/-- A path of edges leads from `u` to another node. -/
inductive Joined (edges : List (V × V)) (u : V) : V → Prop where
  | here : Joined edges u u
  | step {v w} : Joined edges u v → (v, w) ∈ edges ∨ (w, v) ∈ edges → Joined edges u w

/-- Whichever edges fail, up to so many, a path of the others joins every two of the nodes. -/
def Survives (failures : Nat) (nodes : List V) (edges : List (V × V)) : Prop :=
  ∀ left : List (V × V), left.Sublist edges → edges.length ≤ left.length + failures →
    ∀ u ∈ nodes, ∀ v ∈ nodes, Joined left u v

theorem connected_iff_survives {failures} : Connected (failures + 1) nodes edges ↔ Survives failures nodes edges := by
  classical
  constructor
  · intro connected left sublist few u hu v hv
    refine Classical.byContradiction fun apart => ?_
    let S (w : V) : Bool := Joined left u w
    have many := connected S ⟨⟨u, hu, by simp [S, Joined.here]⟩, v, hv, by simp [S, apart]⟩
    have none : left.countP (crosses S) = 0 := List.countP_eq_zero.mpr fun (a, b) member => by
      simpa [crosses, S] using ⟨(Joined.step · (.inl member)), (Joined.step · (.inr member))⟩
    have := sublist.le_countP (crosses S)
    simp only [crossing] at many
    omega
  · intro survives S ⟨⟨u, hu, su⟩, v, hv, sv⟩
    refine Nat.lt_of_not_le fun few => ?_
    have stays {w} (path : Joined (edges.filter (!crosses S ·)) u w) : S w = true := by
      induction path with
      | here => exact su
      | step _ edge ih => rcases edge with edge | edge <;> simpa [crosses, ih] using (List.mem_filter.mp edge).2
    have split := List.length_eq_countP_add_countP (crosses S) (l := edges)
    have := stays (survives _ List.filter_sublist (by
      simp only [crossing, Bool.not_eq_true, Bool.decide_eq_false] at few split
      rw [← List.countP_eq_length_filter]
      omega) u hu v hv)
    simp [sv] at this

/-! ## Plans, and connectivity -/

variable {I : Instance V} {k : Nat} {bought : List (Link V)}

/-- Every set of links that reaches connectivity `k` is a plan. -/
theorem isPlan_of_connected (listed : ∀ edge ∈ I.plus I.links, edge.1 ∈ I.nodes ∧ edge.2 ∈ I.nodes)
    (offered : bought.Sublist I.links) (connected : Connected k I.nodes (I.plus bought)) : I.IsPlan k bought := by
  refine ⟨offered, fun S => ?_⟩
  rcases Nat.eq_zero_or_pos (crossing S (I.plus I.links)) with none | some
  · omega
  obtain ⟨edge, member, crossed⟩ := List.countP_pos_iff.mp some
  have ⟨first, second⟩ := listed edge member
  refine Nat.le_trans (Nat.min_le_left ..) (connected S ?_)
  cases h : S edge.1
  · exact ⟨⟨_, second, by simpa [crosses, h] using crossed⟩, _, first, h⟩
  · exact ⟨⟨_, first, h⟩, _, second, by simpa [crosses, h] using crossed⟩

/-- If connectivity `k` is within reach, every plan reaches it. -/
theorem connected_of_isPlan (reachable : Connected k I.nodes (I.plus I.links)) (plan : I.IsPlan k bought) :
    Connected k I.nodes (I.plus bought) := fun S splits => by
  have := reachable S splits
  have := plan.2 S
  omega

/-- The lower bound, in the words of a network's owner. -/
theorem Claim.Holds.no_cheaper_way_to_survive [DecidableEq V] {c : Claim V} (holds : c.Holds) {failures}
    (target : c.reach.target = failures + 1) (offered : bought.Sublist c.links)
    (survives : Survives failures c.nodes (c.plus bought)) : c.lowerBound ≤ totalCost bought :=
  holds.lower_bound _ (isPlan_of_connected holds.ends_listed offered (target ▸ connected_iff_survives.mpr survives))

end Tapcheck
