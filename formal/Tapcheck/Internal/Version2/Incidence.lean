import Std.Data.HashSet
import Tapcheck.Internal.Version2.SetTree

/-!
# The edges at a tree's nodes

Only those can cross its sets. So a tree that lists few nodes takes little time, however large the network is.
-/

namespace Tapcheck.Internal.Version2

/-- An edge, after its index. -/
abbrev Indexed := Nat × Nat × Nat

structure Incidence where
  edges : Array (Nat × Nat)
  /-- For each node, the indices of its edges. -/
  atNode : Array (List Nat)

namespace Incidence

def note (atNode : Array (List Nat)) (item : (Nat × Nat) × Nat) : Array (List Nat) :=
  (atNode.modify item.1.1 (item.2 :: ·)).modify item.1.2 (item.2 :: ·)

def of (n : Nat) (edges : List (Nat × Nat)) : Incidence :=
  { edges := edges.toArray, atNode := edges.zipIdx.foldl note (.replicate n []) }

/-- The edges with an end that the tree lists, each once, and with their ends moved to the tree. -/
def touching (incidence : Incidence) (t : SetTree) : List Indexed :=
  let indices := (Std.HashSet.ofList (t.positions.keys.flatMap (incidence.atNode[·]!))).toList
  (indices.filter (· < incidence.edges.size)).map fun e => (e, t.placeEnds incidence.edges[e]!)

theorem mem_foldl_note {items : List ((Nat × Nat) × Nat)} {atNode : Array (List Nat)} {node e}
    (listed : node < atNode.size)
    (h : e ∈ atNode[node]! ∨ ∃ item ∈ items, item.2 = e ∧ (item.1.1 = node ∨ item.1.2 = node)) :
    e ∈ (items.foldl note atNode)[node]! := by
  induction items generalizing atNode with
  | nil => simpa using h
  | cons item rest ih => exact ih (by simpa [note]) (by grind [note])

/-- A sum over the edges that cross a set may be taken over those that touch its tree. -/
theorem sumOver_touching {n} {edges : List (Nat × Nat)} (listed : ∀ edge ∈ edges, edge.1 < n ∧ edge.2 < n)
    (t : SetTree) (entry : Nat) (f : Nat → Int) :
    sumOver ((of n edges).touching t) (fun edge => bit (crosses (t.tree.inside (entry + 1)) edge.2) * f edge.1)
      = sumBelow edges.length fun e => bit (crosses (t.set (entry + 1)) edges[e]!) * f e := by
  have moved (edge) : crosses (t.tree.inside (entry + 1)) (t.placeEnds edge) = crosses (t.set (entry + 1)) edge := rfl
  have outside (node) (h : t.set (entry + 1) node) : node ∈ t.positions := Decidable.byContradiction fun absent => by
    simp [SetTree.set, SetTree.place, Std.HashMap.getD_eq_fallback absent, TreeData.inside] at h
  simp only [touching, sumOver_map, moved, sumBelow_eq, of, List.getElem!_toArray, List.size_toArray]
  rw [← sumOver_filter, ← sumOver_filter]
  refine sumOver_perm ((List.perm_ext_iff_of_nodup ?_ (List.nodup_range.filter _)).mpr fun e => ?_)
  · exact ((Std.HashSet.distinct_toList.imp fun h => by simpa using h).filter _).filter _
  simp only [List.mem_filter, List.mem_range, decide_eq_true_eq, and_congr_left_iff, and_iff_right_iff_imp]
  intro crossed (exists_edge : e < edges.length)
  rw [getElem!_pos edges e exists_edge] at crossed
  obtain ⟨node, inside, isEnd⟩ : ∃ node, t.set (entry + 1) node ∧ (edges[e].1 = node ∨ edges[e].2 = node) := by
    cases h : t.set (entry + 1) edges[e].1
    · exact ⟨_, by simpa [crosses, h] using crossed, .inr rfl⟩
    · exact ⟨_, h, .inl rfl⟩
  simp only [Std.HashSet.mem_toList, Std.HashSet.mem_ofList, List.contains_iff_mem, List.mem_flatMap,
    Std.HashMap.mem_keys]
  have := listed edges[e] (by simp)
  exact ⟨node, outside node inside, mem_foldl_note (by grind)
    (.inr ⟨(edges[e], e), by simp [List.mem_zipIdx_iff_getElem?], rfl, isEnd⟩)⟩

theorem counts_touching {n} {edges : List (Nat × Nat)} (listed : ∀ edge ∈ edges, edge.1 < n ∧ edge.2 < n)
    (t : SetTree) (entry : Nat) :
    (t.tree.counts (((of n edges).touching t).map (·.2)))[entry + 1]! = crossing (t.set (entry + 1)) edges := by
  have sums := sumOver_touching listed t entry fun _ => 1
  have indexed : edges = (List.range edges.length).map (edges[·]!) := by apply List.ext_getElem <;> grind
  simp only [Int.mul_one, sumBelow_eq] at sums
  rw [Tree.getElem!_counts, ← Int.natCast_inj, crossing_eq_sumOver, crossing_eq_sumOver, sumOver_map, sums]
  conv => rhs; rw [indexed, sumOver_map]

end Tapcheck.Internal.Version2.Incidence
