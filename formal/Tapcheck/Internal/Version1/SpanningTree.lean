import Tapcheck.Internal.PathSums

/-!
# A spanning tree finds every cut that one edge crosses

Two edges of the tree cross any set of nodes that is not a subtree, the rest of the tree, all nodes or none.
-/

namespace Tapcheck.Internal.Version1

/-- What a search of the network finds. Nothing is proved about the search. -/
structure Search where
  /-- For each node, its vertex. -/
  places : Array Nat
  /-- For each vertex: its node, its parent, and the index of the edge between them. -/
  nodes : Array Nat
  parents : Array Nat
  edges : Array Nat

/-- A depth-first search from node 0. -/
def search (n : Nat) (edges : Array (Nat × Nat)) : Search := Id.run do
  let mut incident : Array (List Nat) := .replicate n []
  for i in [0:edges.size] do
    incident := (incident.modify edges[i]!.1 (i :: ·)).modify edges[i]!.2 (i :: ·)
  let mut places := Array.replicate n n
  let mut (nodes, parents, treeEdges) := (#[], #[], #[])
  let mut stack := [(0, 0, 0)]
  for _ in [0:2 * edges.size + 1] do
    let (node, parent, edge) :: rest := stack | break
    stack := rest
    if places[node]? == some n then
      let vertex := nodes.size
      places := places.set! node vertex
      nodes := nodes.push node
      parents := parents.push parent
      treeEdges := treeEdges.push edge
      for i in incident[node]! do
        stack := (edges[i]!.1 + edges[i]!.2 - node, vertex, i) :: stack
  return { places, nodes, parents, edges := treeEdges }

structure SpanningTree where
  tree : Tree
  found : Search

namespace SpanningTree

variable (s : SpanningTree)

def place (u : Nat) : Nat := s.found.places.getD u 0
def node (v : Nat) : Nat := s.found.nodes.getD v 0

/-- The ends of the edge above `v`. -/
def edge (v : Nat) : Nat × Nat := (s.node v, s.node (s.tree.parent v))

/-- The nodes in the subtree of `v`. -/
def below (v u : Nat) : Bool := s.tree.inside v (s.place u)

/-- For each vertex, how many of the edges cross its subtree. -/
def counts (edges : List (Nat × Nat)) : Array Nat := s.tree.counts (edges.map (Prod.map s.place s.place))

theorem getElem!_counts (edges v) : (s.counts edges)[v]! = crossing (s.below v) edges := by
  rw [counts, Tree.getElem!_counts, crossing_map]
  rfl

structure Spans (n : Nat) (edges : List (Nat × Nat)) : Prop where
  size : s.tree.size = n
  places : ∀ u < n, s.place u < n ∧ s.node (s.place u) = u
  nodes : ∀ v < n, s.node v < n ∧ s.place (s.node v) = v
  edges : ∀ v < n, 0 < v → s.edge v ∈ edges ∨ (s.edge v).swap ∈ edges

end SpanningTree

def spanningTree (n : Nat) (edges : List (Nat × Nat)) : Check SpanningTree := do
  let edges := edges.toArray
  let found := search n edges
  require (found.nodes.size == n) "disconnected" "the network is not connected"
  let tree ← expect (Tree.ofParents found.parents) "internal" "the search gave no tree"
  let s : SpanningTree := { found, tree }
  require (s.tree.size == n) "internal" "the tree has the wrong size"
  checkEach (List.range n) fun i => do
    require (s.place i < n && s.node (s.place i) == i && s.node i < n && s.place (s.node i) == i)
      "internal" "the tree's vertices are not the nodes"
    let edge := edges[found.edges.getD i 0]?
    require (i == 0 || edge == some (s.edge i) || edge == some (s.edge i).swap) "internal" "the tree has a false edge"
  pure s

variable {s : SpanningTree} {n : Nat} {edges : List (Nat × Nat)}

theorem spanningTree_sound (h : spanningTree n edges = .ok s) : s.Spans n edges := by
  simp only [spanningTree, bind_ok, exists_unit, require_ok, checkEach_ok, pure_ok, List.mem_range, Bool.and_eq_true,
    Bool.or_eq_true, beq_iff_eq, decide_eq_true_eq, List.getElem?_toArray] at h
  obtain ⟨_, _, _, size, each, rfl⟩ := h
  refine ⟨size, fun u h => (each u h).1.1.1, fun v h => ⟨(each v h).1.1.2, (each v h).1.2⟩, fun v h positive => ?_⟩
  rcases (each v h).2 with (root | found) | found
  · omega
  · exact .inl (List.mem_of_getElem? found)
  · exact .inr (List.mem_of_getElem? found)

theorem crosses_swap {S : Nat → Bool} {edge : Nat × Nat} : crosses S edge.swap = crosses S edge := by
  simp [crosses, bne_comm]

theorem two_le_crossing {S : Nat → Bool} {a b : Nat × Nat} (ha : a ∈ edges ∨ a.swap ∈ edges)
    (hb : b ∈ edges ∨ b.swap ∈ edges) (differ : a ≠ b ∧ a ≠ b.swap) (ca : crosses S a) (cb : crosses S b) :
    2 ≤ crossing S edges := by
  have two {a b} (ha : a ∈ edges) (hb : b ∈ edges) (differ : a ≠ b) (ca : crosses S a) (cb : crosses S b) :
      2 ≤ crossing S edges := by
    have := sumOver_le_of_subset (items := [a, b]) (others := edges) (f := fun edge => bit (crosses S edge))
      (by simpa) (by simp [ha, hb]) fun _ _ => bit_nonneg _
    simp [← crossing_eq_sumOver, ca, cb] at this
    omega
  rcases ha with ha | ha <;> rcases hb with hb | hb <;>
    exact two ha hb (by grind [Prod.swap]) (by simpa only [crosses_swap]) (by simpa only [crosses_swap])

namespace SpanningTree.Spans

variable (spans : s.Spans n edges)
include spans

theorem parent_lt {v} (h : v < n) (positive : 0 < v) : s.tree.parent v < v :=
  (s.tree.valid.vertex positive (spans.size ▸ h)).1

/-- The edge above a vertex leaves its subtree. -/
theorem below_edge {v} (h : v < n) (positive : 0 < v) :
    s.below v (s.edge v).1 = true ∧ s.below v (s.edge v).2 = false := by
  have parent := spans.parent_lt h positive
  have := s.tree.lt_stop (spans.size ▸ h)
  simp [below, edge, (spans.nodes v h).2, (spans.nodes _ (Nat.lt_trans parent h)).2, TreeData.inside]
  omega

theorem crosses_edge {v} (h : v < n) (positive : 0 < v) : crosses (s.below v) (s.edge v) := by
  simp [crosses, spans.below_edge h positive]

theorem crossing_pos {v} (h : v < n) (positive : 0 < v) : 0 < crossing (s.below v) edges := by
  have crosses := spans.crosses_edge h positive
  rcases spans.edges v h positive with member | member
  · exact Internal.crossing_pos.mpr ⟨_, member, crosses⟩
  · exact Internal.crossing_pos.mpr ⟨_, member, by rwa [crosses_swap]⟩

theorem splits {v} (h : v < n) (positive : 0 < v) : Splits (s.below v) (List.range n) :=
  ⟨⟨_, List.mem_range.mpr (spans.nodes v h).1, (spans.below_edge h positive).1⟩,
    _, List.mem_range.mpr (spans.nodes _ (Nat.lt_trans (spans.parent_lt h positive) h)).1,
    (spans.below_edge h positive).2⟩

/-- Two sets that the same edges of the tree cross are equal or complementary. -/
theorem determined {S T : Nat → Bool} (same : ∀ v < n, 0 < v → crosses S (s.edge v) = crosses T (s.edge v)) :
    ∀ edge : Nat × Nat, edge.1 < n → edge.2 < n → crosses S edge = crosses T edge := by
  have exchange : ∀ a b c d : Bool, (a != b) = (c != d) → (a != c) = (b != d) := by decide
  have root (v) (h : v < n) : (S (s.node v) != T (s.node v)) = (S (s.node 0) != T (s.node 0)) := by
    induction v using Nat.strongRecOn with | ind v ih =>
    rcases Nat.eq_zero_or_pos v with rfl | positive
    · rfl
    have parent := spans.parent_lt h positive
    exact (exchange _ _ _ _ (same v h positive)).trans (ih _ parent (by omega))
  intro (a, b) ha hb
  have first := root _ (spans.places a ha).1
  have second := root _ (spans.places b hb).1
  rw [(spans.places a ha).2] at first
  rw [(spans.places b hb).2] at second
  exact exchange _ _ _ _ (first.trans second.symm)

/-- A set is crossed by no pair of nodes, by the same pairs as a subtree, or by two edges. -/
theorem cases (S : Nat → Bool) :
    (∀ edge : Nat × Nat, edge.1 < n → edge.2 < n → crosses S edge = false) ∨
    (∃ v < n, 0 < v ∧ ∀ edge : Nat × Nat, edge.1 < n → edge.2 < n → crosses S edge = crosses (s.below v) edge) ∨
    2 ≤ crossing S edges := by
  by_cases none : ∀ v < n, 0 < v → crosses S (s.edge v) = false
  · exact .inl (spans.determined (T := fun _ => false) none)
  simp only [Classical.not_forall, Bool.not_eq_false] at none
  obtain ⟨v, hv, positive, crossed⟩ := none
  by_cases only : ∀ w < n, 0 < w → w ≠ v → crosses S (s.edge w) = false
  · refine .inr (.inl ⟨v, hv, positive, spans.determined fun w hw above => ?_⟩)
    by_cases same : w = v
    · rw [same, crossed, spans.crosses_edge hv positive]
    rw [only w hw above same]
    simp [crosses, below, edge, (spans.nodes w hw).2, (spans.nodes _ (Nat.lt_trans (spans.parent_lt hw above) hw)).2,
      s.tree.inside_parent above (spans.size ▸ hw) v, Ne.symm same]
  simp only [Classical.not_forall, Bool.not_eq_false] at only
  obtain ⟨w, hw, above, differ, other⟩ := only
  refine .inr (.inr (two_le_crossing (spans.edges v hv positive) (spans.edges w hw above) ?_ crossed other))
  have pv := spans.parent_lt hv positive
  have pw := spans.parent_lt hw above
  have injective {a b} (ha : a < n) (hb : b < n) (same : s.node a = s.node b) : a = b := by
    rw [← (spans.nodes a ha).2, same, (spans.nodes b hb).2]
  simp only [edge, Prod.swap, ne_eq, Prod.mk.injEq]
  refine ⟨fun same => differ (injective hv hw same.1).symm, fun same => ?_⟩
  have := injective hv (by omega) same.1
  have := injective (by omega) hw same.2
  omega

end Tapcheck.Internal.Version1.SpanningTree.Spans
