import Tapcheck.Internal.Version1.Proof
import Tapcheck.Internal.Version2.SetTree

/-! # The rule `tree`: a proof of version 1 about a tree of weak cuts -/

namespace Tapcheck.Internal.Version2

/-- For each vertex, how many nodes its set has: as many as edges from the root to each node would cross it. -/
def SetTree.sizes (t : SetTree) (n : Nat) : Array Nat :=
  t.tree.counts ((List.range n).map fun node => (0, t.place node))

theorem SetTree.splits_of_size {t : SetTree} {n entry} (some : 0 < (t.sizes n)[entry + 1]!)
    (notAll : (t.sizes n)[entry + 1]! < n) : Splits (t.set (entry + 1)) (List.range n) := by
  have size : (t.sizes n)[entry + 1]! = (List.range n).countP (t.set (entry + 1)) := by
    rw [sizes, Tree.getElem!_counts, crossing, List.countP_map]
    exact List.countP_congr fun node _ => by simp [crosses, set, TreeData.inside]
  rw [size] at some notAll
  have : ¬∀ node ∈ List.range n, t.set (entry + 1) node := fun all => by
    simp [List.countP_eq_length.mpr all] at notAll
  exact ⟨List.countP_pos_iff.mp some, by simpa using this⟩

def checkTree (I : Instance Nat) (n k : Nat) (bound : Rat) (outline : Outline Nat) (rows : List BridgeRow)
    (steps : List Step) : Check Unit := do
  let t ← SetTree.ofOutline outline
  let entries := List.range outline.length
  let sizes := t.sizes n
  let edgesAcross := t.tree.counts (I.edges.map t.placeEnds)
  checkEach entries fun entry =>
    require (0 < sizes[entry + 1]! && sizes[entry + 1]! < n && edgesAcross[entry + 1]! < k)
      "tree-cut" s!"the set of entry {entry} is no cut with fewer than {k} edges"
  Version1.checkProof I t.tree t.place (entries.map fun entry => some (entry + 1)).toArray bound rows steps

theorem checkTree_sound {I : Instance Nat} {n k bound outline rows steps} (numbered : Numbered I n)
    (h : checkTree I n k bound outline rows steps = .ok ()) : LowerBound I k bound := by
  simp only [checkTree, bind_ok, exists_unit, checkEach_ok, require_ok, Bool.and_eq_true, decide_eq_true_eq] at h
  obtain ⟨t, -, weak, proved⟩ := h
  refine Version1.checkProof_sound numbered proved fun vertex member => ?_
  simp only [List.mem_toArray, List.mem_map, Option.some.injEq] at member
  obtain ⟨entry, member, rfl⟩ := member
  obtain ⟨⟨some, notAll⟩, few⟩ := weak entry member
  rw [Tree.getElem!_counts, t.crossing_placeEnds] at few
  exact ⟨numbered.nodes ▸ t.splits_of_size some notAll, few⟩

end Tapcheck.Internal.Version2
