/-!
# Rooted trees

Vertices are numbered in preorder from the root 0, so the subtree of `v` is the interval from `v` up to `stop v`.
Nothing is proved about how the arrays are filled: `Tree.ofParents` checks them afterwards.
-/

namespace Tapcheck.Internal

structure TreeData where
  size : Nat
  parents : Array Nat
  stops : Array Nat
  /-- Shortcuts to ancestors, which make `climb` logarithmic. -/
  jumps : Array Nat

namespace TreeData

variable (t : TreeData)

@[inline] def parent (v : Nat) : Nat := t.parents.getD v 0
@[inline] def stop (v : Nat) : Nat := t.stops.getD v 0

/-- `x` is in the subtree of `v`. -/
@[inline] def inside (v x : Nat) : Bool := v ≤ x && x < t.stop v

/-- The lowest of `v` and its ancestors whose subtree ends after `x`. -/
def climb (x v : Nat) : Nat :=
  let jump := t.jumps.getD v 0
  if x < t.stop v then v
  else if _ : jump < v ∧ v < t.stop jump ∧ t.stop jump ≤ x then climb x jump
  else if _ : t.parent v < v then climb x (t.parent v)
  else v
termination_by v
decreasing_by all_goals omega

/-- The lowest common ancestor. -/
def meet (a b : Nat) : Nat := if max a b < t.size then t.climb (max a b) (min a b) else max a b

/-- Conditions on each vertex that together make the intervals a tree. -/
def Valid : Prop :=
  0 < t.size ∧ t.stops.size = t.size ∧ t.stop 0 = t.size ∧ ∀ v ∈ List.range t.size, 0 < v →
    t.parent v < v ∧ v < t.stop v ∧ t.stop v ≤ t.stop (t.parent v) ∧ t.climb v (v - 1) = t.parent v
deriving Decidable

/-- Fills the arrays, with Myers's skew-binary jumps. -/
def ofParents (parents : Array Nat) : TreeData := Id.run do
  let size := parents.size
  let mut stops := Array.ofFn (n := size) (·.val + 1)
  for i in [1:size] do
    let stop := stops[size - i]!
    stops := stops.modify parents[size - i]! (max stop)
  let mut depths := #[0]
  let mut jumps := #[0]
  for v in [1:size] do
    let parent := min parents[v]! (v - 1)
    let jump := jumps[parent]!
    let further := jumps[jump]!
    jumps := jumps.push (if depths[parent]! - depths[jump]! = depths[jump]! - depths[further]! then further else parent)
    depths := depths.push (depths[parent]! + 1)
  return { size, parents, stops, jumps }

/-- The subtrees that start between `v` and its parent end before `v`. -/
def Gap (v : Nat) : Prop := ∀ u, t.parent v < u → u < v → t.stop u ≤ v

variable {t}

theorem Valid.vertex (valid : t.Valid) {v} (positive : 0 < v) (h : v < t.size) :
    t.parent v < v ∧ v < t.stop v ∧ t.stop v ≤ t.stop (t.parent v) ∧ t.climb v (v - 1) = t.parent v :=
  valid.2.2.2 v (by simpa) positive

theorem nested_of_gaps (valid : t.Valid) {v u} (h : u < t.size) (gaps : ∀ w, 0 < w → w ≤ u → t.Gap w)
    (after : v ≤ u) (before : u < t.stop v) : t.stop u ≤ t.stop v := by
  induction u using Nat.strongRecOn with | ind u ih =>
  by_cases same : u = v
  · simp [same]
  have := valid.vertex (by omega) h
  have := gaps u (by omega) (Nat.le_refl _) v
  have := ih (t.parent u) (by omega) (by omega) (fun w a b => gaps w a (by omega)) (by omega) (by omega)
  omega

theorem climb_of_gaps (valid : t.Valid) {x v} (h : x < t.size) (le : v ≤ x) (gaps : ∀ w, 0 < w → w ≤ v → t.Gap w) :
    t.climb x v ≤ v ∧ x < t.stop (t.climb x v) ∧ ∀ u, t.climb x v < u → u ≤ v → t.stop u ≤ x := by
  fun_induction climb t x v with
  | case1 v reaches => exact ⟨Nat.le_refl _, reaches, by omega⟩
  | case2 v jump _ _ ih =>
    have := ih (by omega) fun w a b => gaps w a (by omega)
    refine ⟨by omega, this.2.1, fun u a b => ?_⟩
    have := this.2.2 u a
    have := nested_of_gaps valid (v := jump) (u := u) (by omega) fun w a b => gaps w a (by omega)
    omega
  | case3 v _ _ _ _ ih =>
    have := ih (by omega) fun w a b => gaps w a (by omega)
    refine ⟨by omega, this.2.1, fun u a b => ?_⟩
    have := this.2.2 u a
    have := gaps v (by omega) (Nat.le_refl _) u
    grind
  | case4 v =>
    have := @Valid.vertex _ valid v
    have := valid.2.2.1
    grind

theorem Valid.gap (valid : t.Valid) {v} (positive : 0 < v) (h : v < t.size) : t.Gap v := by
  induction v using Nat.strongRecOn with | ind v ih =>
  have := climb_of_gaps valid h (Nat.sub_le v 1) fun w a b => ih w (by omega) a (by omega)
  rw [(valid.vertex positive h).2.2.2] at this
  exact fun u a b => this.2.2 u a (by omega)

end TreeData

structure Tree extends TreeData where
  valid : toTreeData.Valid

namespace Tree

/-- The tree with these parents, if they are in preorder. Entry 0 is for the root, and is ignored. -/
def ofParents (parents : Array Nat) : Option Tree :=
  let data := TreeData.ofParents parents
  if valid : data.Valid then some { data with valid } else none

variable (t : Tree)

theorem stop_root : t.stop 0 = t.size := t.valid.2.2.1

theorem stop_outside {v} (h : t.size ≤ v) : t.stop v = 0 := by
  simp [TreeData.stop, t.valid.2.1, Nat.not_lt.mpr h]

theorem lt_stop {v} (h : v < t.size) : v < t.stop v := by
  have := @TreeData.Valid.vertex _ t.valid v
  have := t.stop_root
  grind

theorem nested {v u} (after : v ≤ u) (before : u < t.stop v) : t.stop u ≤ t.stop v := by
  by_cases h : u < t.size
  · exact TreeData.nested_of_gaps t.valid h (fun w a b => t.valid.gap a (by omega)) after before
  · simp [t.stop_outside (Nat.le_of_not_lt h)]

theorem stop_le (v) : t.stop v ≤ t.size := by
  have := @nested t 0 v
  have := @stop_outside t v
  have := t.stop_root
  omega

theorem inside_meet (v a b) : t.inside v (t.meet a b) = (t.inside v a && t.inside v b) := by
  have := t.stop_le v
  unfold TreeData.meet TreeData.inside
  split
  next h =>
    have spec := TreeData.climb_of_gaps t.valid (v := min a b) h (by omega) fun w a b => t.valid.gap a (by omega)
    have := spec.2.2 v
    have := @nested t v (t.climb (max a b) (min a b))
    grind
  next => grind

/-- A vertex is in the same subtrees as its parent, and in its own. -/
theorem inside_parent {x} (positive : 0 < x) (h : x < t.size) (v) :
    t.inside v x = (v = x || t.inside v (t.parent x)) := by
  have := t.valid.vertex positive h
  have := t.valid.gap positive h v
  have := @nested t v (t.parent x)
  grind [TreeData.inside]

end Tapcheck.Internal.Tree
