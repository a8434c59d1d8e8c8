import Tapcheck.Internal.PathSums
import Tapcheck.Internal.Version2.DisjointSets

/-! # Trees of sets -/

namespace Tapcheck.Internal.Version2

/-- Entry `i` of the outline is vertex `i + 1`. The nodes that no entry lists are at the root. -/
structure SetTree where
  tree : Tree
  positions : Std.HashMap Nat Nat

namespace SetTree

@[inline] def place (t : SetTree) (node : Nat) : Nat := t.positions.getD node 0

@[inline] def placeEnds (t : SetTree) (edge : Nat × Nat) : Nat × Nat := (t.place edge.1, t.place edge.2)

/-- The nodes in the subtree of a vertex. -/
def set (t : SetTree) (vertex : Nat) (node : Nat) : Bool := t.tree.inside vertex (t.place node)

def ofOutline (outline : Outline Nat) : Check SetTree := do
  let mut parents := #[0]
  let mut ancestors := #[0]
  for (depth, _) in outline do
    require (1 ≤ depth && depth ≤ ancestors.size) "tree-depth" s!"entry {parents.size - 1} cannot have depth {depth}"
    let parent := ancestors[depth - 1]!
    ancestors := (ancestors.shrink depth).push parents.size
    parents := parents.push parent
  let tree ← expect (Tree.ofParents parents) "internal" "an outline gave no tree"
  return { tree, positions := ← positionsIn (outline.map (·.2)) "tree-repeat" }

theorem crossing_placeEnds (t : SetTree) (vertex edges) :
    crossing (t.tree.inside vertex) (edges.map t.placeEnds) = crossing (t.set vertex) edges := by
  rw [crossing, List.countP_map]
  rfl

end SetTree

end Tapcheck.Internal.Version2
