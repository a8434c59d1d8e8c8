import Tapcheck.Internal.PathSums

/-! # Covers, and the rows that they satisfy -/

namespace Tapcheck.Internal.Version1

/-- Bridges as subtrees and links as paths, by their indices. An edge that is no bridge has an empty span. -/
structure Covering where
  size : Nat
  span : Nat → Span
  /-- How many links cover the bridge. -/
  count : Nat → Nat
  paths : Array Path

namespace Covering

variable (net : Covering)

def indices : List Nat := List.range net.paths.size

/-- 1 if the link covers the bridge, and otherwise 0. -/
def covers (bridge link : Nat) : Int := (net.span bridge).crossedBy net.paths[link]!

structure Sound : Prop where
  spans : ∀ bridge, (net.span bridge).start ≤ (net.span bridge).stop
  ends : ∀ link ∈ net.indices, net.paths[link]!.a < net.size ∧ net.paths[link]!.b < net.size
  covers : ∀ bridge, ∀ link ∈ net.indices, net.covers bridge link =
    bit ((net.span bridge).has net.paths[link]!.a != (net.span bridge).has net.paths[link]!.b)
  count : ∀ bridge, net.count bridge = sumOver net.indices (net.covers bridge)

/-- The left side of the bridge's cover row. -/
def covered (x : Nat → Bool) (bridge : Nat) : Int :=
  sumOver net.indices fun link => net.covers bridge link * bit (x link)

def IsCover (x : Nat → Bool) : Prop := ∀ bridge, 0 < net.count bridge → 1 ≤ net.covered x bridge

end Covering

/-- A row as multiples of the left sides of cover rows, plus multiples of single links. -/
structure SparseRow where
  bridges : List (Nat × Int)
  links : List (Nat × Int)
  bound : Int
  deriving Inhabited

def SparseRow.Holds (row : SparseRow) (net : Covering) (x : Nat → Bool) : Prop :=
  row.bound ≤ sumOver row.bridges (fun term => term.2 * net.covered x term.1)
    + sumOver row.links (fun term => term.2 * bit (x term.1))

/-- The sum of rows, each times its multiple. -/
def SparseRow.sum (terms : List (SparseRow × Nat)) : SparseRow where
  bridges := terms.flatMap fun (row, multiple) => row.bridges.map fun term => (term.1, multiple * term.2)
  links := terms.flatMap fun (row, multiple) => row.links.map fun term => (term.1, multiple * term.2)
  bound := sumOver terms fun (row, multiple) => multiple * row.bound

theorem SparseRow.sum_holds {terms net x} (h : ∀ term ∈ terms, SparseRow.Holds term.1 net x) :
    (SparseRow.sum terms).Holds net x := by
  simp only [Holds, sum, sumOver_flatMap, sumOver_map, ← sumOver_add, Int.mul_assoc, sumOver_mul_left, ← Int.mul_add]
  exact sumOver_le fun term member => Int.mul_le_mul_of_nonneg_left (h term member) (Int.natCast_nonneg _)

end Tapcheck.Internal.Version1
