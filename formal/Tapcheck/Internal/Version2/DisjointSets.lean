import Std.Data.HashMap
import Tapcheck.Internal.Plans
import Tapcheck.Internal.PrefixSums

/-!
# The sizes and cuts of disjoint sets

The sets are given by a function `owner`, which says in which of them each node is. With `"all"`, the links across
them are counted from their sizes, so the pairs are never listed.
-/

namespace Tapcheck.Internal.Version2

/-- Maps each node of the `i`th list to `i + 1`. No proof depends on what it returns. -/
def positionsIn (lists : List (List Nat)) (code : String) : Check (Std.HashMap Nat Nat) := do
  let mut positions := ∅
  for (nodes, i) in lists.zipIdx 1 do
    for node in nodes do
      require (!positions.contains node) code "a node is listed twice"
      positions := positions.insert node i
  return positions

/-- The sum over ordered pairs of distinct nodes, taken in two ways. -/
theorem sumOver_allPairs {V : Type} (nodes : List V) (f : V → V → Int) (diagonal : ∀ u, f u u = 0) :
    sumOver (allPairs nodes) (fun pair => f pair.1 pair.2 + f pair.2 pair.1)
      = sumOver nodes fun u => sumOver nodes (f u) := by
  induction nodes with
  | nil => rfl
  | cons u later ih =>
    simp only [allPairs, sumOver_append, sumOver_map, ih, sumOver_cons, diagonal]
    simp only [sumOver_add]
    omega

theorem ends_links_all {V : Type} {I : Instance V} (all : I.candidates = .all) : ends I.links = allPairs I.nodes := by
  simp [ends, Instance.links, all, Function.comp_def]

variable (count n : Nat) (owner : Nat → Nat)

def setSizes : Array Int := scatter (.replicate count 0) (List.range n) owner fun _ => 1

/-- How many of the edges cross each set. -/
def setDegrees (edges : List (Nat × Nat)) : Array Int :=
  let leaves (edge : Nat × Nat) := bit (owner edge.1 != owner edge.2)
  scatter (scatter (.replicate count 0) edges (owner ·.1) leaves) edges (owner ·.2) leaves

/-- How many links cross each set. -/
def linkDegrees (I : Instance Nat) : Array Int :=
  match I.candidates with
  | .listed links => setDegrees count owner (ends links)
  | .all => (setSizes count n owner).map fun size => size * (n - size)

variable {count n owner} {set : Nat}

theorem getElem!_setSizes (h : set < count) :
    (setSizes count n owner)[set]! = sumOver (List.range n) fun node => bit (owner node = set) := by
  rw [setSizes, getElem!_scatter (by simpa)]
  simp [h]

theorem getElem!_setDegrees {edges} (h : set < count) :
    (setDegrees count owner edges)[set]! = crossing (owner · = set) edges := by
  rw [setDegrees, getElem!_scatter (by simpa), getElem!_scatter (by simpa), crossing_eq_sumOver,
    getElem!_pos _ _ (by simpa), Array.getElem_replicate, Int.zero_add, ← sumOver_add]
  exact sumOver_congr fun edge _ => by grind [bit, crosses]

theorem crossing_allPairs {V : Type} (nodes : List V) (S : V → Bool) :
    crossing S (allPairs nodes) = sumOver nodes (bit <| S ·) * (nodes.length - sumOver nodes (bit <| S ·)) := by
  have pairs := sumOver_allPairs nodes (fun u v => bit (S u) * (1 - bit (S v))) (by grind [bit])
  simp only [sumOver_mul_left, sumOver_mul_right, sumOver_sub, sumOver_const, Int.mul_one] at pairs
  rw [← pairs, crossing_eq_sumOver]
  exact sumOver_congr fun pair _ => by grind [bit, crosses]

theorem getElem!_linkDegrees {I : Instance Nat} (numbered : Numbered I n) (h : set < count) :
    (linkDegrees count n owner I)[set]! = crossing (owner · = set) (ends I.links) := by
  unfold linkDegrees
  split
  next listed => simp only [getElem!_setDegrees h, Instance.links, listed]
  next all =>
    have size : set < (setSizes count n owner).size := by simpa [setSizes]
    rw [ends_links_all all, crossing_allPairs, numbered.nodes, ← getElem!_setSizes h]
    simp [size]

end Tapcheck.Internal.Version2
