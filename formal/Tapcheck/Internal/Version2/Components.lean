import Tapcheck.Internal.Plans

/-! # Components, by relabelling the smaller of two that are joined -/

namespace Tapcheck.Internal.Version2

/-- Nodes with the same label are on the same side of `S`. -/
def Respects (S : Nat → Bool) (n : Nat) (labels : Array Nat) : Prop :=
  ∀ u < n, ∀ v < n, labels[u]! = labels[v]! → S u = S v

structure Components where
  labels : Array Nat
  members : Array (List Nat)
  /-- Only the speed depends on these. -/
  sizes : Array Nat

namespace Components

def singletons (n : Nat) : Components :=
  { labels := .range n, members := (Array.range n).map ([·]), sizes := .replicate n 1 }

/-- Gives the nodes with the label `old` the label `new`. -/
def relabel (old new : Nat) : Components → Components
  | { labels, members, sizes } =>
    let moved := members[old]!
    let added := sizes[old]!
    { labels := moved.foldl (·.setIfInBounds · new) labels
      members := (members.setIfInBounds old []).modify new (moved ++ ·)
      sizes := sizes.modify new (· + added) }

@[inline] def joins (c : Components) (edge : Nat × Nat) : Bool := c.labels[edge.1]! == c.labels[edge.2]!

def add (c : Components) (edge : Nat × Nat) : Components :=
  let first := c.labels[edge.1]!
  let second := c.labels[edge.2]!
  if first = second then c
  else if c.sizes[first]! ≤ c.sizes[second]! then c.relabel first second else c.relabel second first

/-- The components are those of these edges on `n` nodes. -/
structure Of (c : Components) (n : Nat) (edges : List (Nat × Nat)) : Prop where
  size : c.labels.size = n ∧ c.members.size = n
  label : ∀ node < n, c.labels[node]! < n
  members : ∀ label < n, ∀ node, node ∈ c.members[label]! ↔ node < n ∧ c.labels[node]! = label
  cuts : ∀ S, crossing S edges = 0 ↔ Respects S n c.labels

variable {c : Components} {n : Nat} {edges : List (Nat × Nat)} {edge : Nat × Nat}

theorem of_singletons : (singletons n).Of n [] := by
  constructor <;> simp +contextual [singletons, Respects] <;> grind

theorem crossing_cons_eq_zero {S : Nat → Bool} :
    crossing S (edge :: edges) = 0 ↔ S edge.1 = S edge.2 ∧ crossing S edges = 0 := by
  grind [crossing, crosses]

theorem assign_spec (nodes : List Nat) (new : Nat) (labels : Array Nat) :
    (nodes.foldl (·.setIfInBounds · new) labels).size = labels.size ∧ ∀ node < labels.size,
      (nodes.foldl (·.setIfInBounds · new) labels)[node]! = if node ∈ nodes then new else labels[node]! := by
  induction nodes generalizing labels with
  | nil => exact ⟨rfl, fun _ _ => rfl⟩
  | cons first rest ih =>
    have ⟨size, assigned⟩ := ih (labels.setIfInBounds first new)
    rw [Array.size_setIfInBounds] at size assigned
    refine ⟨size, fun node listed => (assigned node listed).trans ?_⟩
    by_cases later : node ∈ rest <;> simp [listed, Array.getElem_setIfInBounds, eq_comm (a := first), later]

theorem members_relabel {label old new} (listed : label < c.members.size) (apart : old ≠ new) :
    (c.relabel old new).members[label]! =
      if label = new then c.members[old]! ++ c.members[new]! else if label = old then [] else c.members[label]! := by
  rw [getElem!_pos _ _ (by simpa [relabel])]
  by_cases same : new = label
  · subst same
    simp [relabel, Array.getElem_modify, apart, listed]
  · simp [relabel, Array.getElem_modify, Array.getElem_setIfInBounds, same, Ne.symm same, listed, eq_comm (a := old)]

theorem Of.relabel {u v} (h : c.Of n edges) (hu : u < n) (hv : v < n) (apart : c.labels[u]! ≠ c.labels[v]!)
    (either : edge = (u, v) ∨ edge = (v, u)) : (c.relabel c.labels[u]! c.labels[v]!).Of n (edge :: edges) := by
  have ⟨size, labels⟩ := assign_spec c.members[c.labels[u]!]! c.labels[v]! c.labels
  have old := h.label u hu
  have new := h.label v hv
  replace labels (node) (listed : node < n) : (c.relabel c.labels[u]! c.labels[v]!).labels[node]!
      = if c.labels[node]! = c.labels[u]! then c.labels[v]! else c.labels[node]! := by
    simp only [Components.relabel, labels node (h.size.1 ▸ listed), h.members _ old, listed, true_and]
  refine ⟨by simp only [Components.relabel, size]; simpa using h.size, fun node listed => ?_,
    fun label listed node => ?_, fun S => ?_⟩
  · rw [labels node listed]
    split <;> exact h.label _ ‹_›
  · have moved : node ∈ (c.relabel c.labels[u]! c.labels[v]!).members[label]! ↔
        node < n ∧ (if c.labels[node]! = c.labels[u]! then c.labels[v]! else c.labels[node]!) = label := by
      rw [members_relabel (h.size.2 ▸ listed) apart]
      repeat' split
      all_goals simp only [List.mem_append, List.not_mem_nil, false_iff, h.members, old, new, listed] <;> omega
    exact moved.trans (and_congr_right fun listed => by rw [labels node listed])
  · have ends : S edge.1 = S edge.2 ↔ S u = S v := by rcases either with rfl | rfl <;> simp [eq_comm]
    rw [crossing_cons_eq_zero, h.cuts, ends]
    simp +contextual only [Respects, labels]
    refine ⟨fun ⟨same, before⟩ a ha b hb => ?_, fun after => ⟨after u hu v hv (by simp), fun a ha b hb same => ?_⟩⟩
    · have := before a ha b hb
      have := before a ha u hu
      have := before a ha v hv
      have := before b hb u hu
      have := before b hb v hv
      split <;> split <;> simp_all
    · exact after a ha b hb (by rw [same])

theorem Of.joined (h : c.Of n edges) (listed : edge.1 < n ∧ edge.2 < n) (joins : c.joins edge) {S}
    (closed : crossing S edges = 0) : S edge.1 = S edge.2 :=
  (h.cuts S).mp closed _ listed.1 _ listed.2 (beq_iff_eq.mp joins)

theorem Of.apart (h : c.Of n edges) (apart : ¬c.joins edge) : ∃ S, crossing S edges = 0 ∧ S edge.1 ≠ S edge.2 :=
  ⟨(c.labels[·]! = c.labels[edge.2]!), (h.cuts _).mpr fun _ _ _ _ same => by simp only [same],
    by simpa [joins] using apart⟩

theorem Of.add (h : c.Of n edges) (listed : edge.1 < n ∧ edge.2 < n) : (c.add edge).Of n (edge :: edges) := by
  simp only [Components.add]
  split
  next same =>
    refine { h with cuts := fun S => ?_ }
    rw [crossing_cons_eq_zero, ← h.cuts]
    exact and_iff_right_of_imp (h.joined listed (beq_iff_eq.mpr same))
  next apart =>
    split
    · exact h.relabel listed.1 listed.2 apart (.inl rfl)
    · exact h.relabel listed.2 listed.1 (Ne.symm apart) (.inr rfl)

theorem Of.addAll {more : List (Nat × Nat)} (h : c.Of n edges) (listed : ∀ edge ∈ more, edge.1 < n ∧ edge.2 < n) :
    (more.foldl Components.add c).Of n (more.reverse ++ edges) := by
  induction more generalizing c edges with
  | nil => exact h
  | cons edge rest ih => simpa using ih (h.add (listed edge (by simp))) (by grind)

end Tapcheck.Internal.Version2.Components
