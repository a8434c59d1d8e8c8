import Std.Data.HashMap
import Std.Data.HashSet
import Tapcheck.Internal.Plans
import Tapcheck.Internal.PrefixSums

/-! # Rows with few links: their sums, and their rounding -/

namespace Tapcheck.Internal.Version2

variable {x : Nat → Bool}

/-- The sum of `coefficient * x(link)` over the entries `(link, coefficient)`. -/
def leftSide (entries : List (Nat × Int)) (x : Nat → Bool) : Int := sumOver entries fun e => e.2 * bit (x e.1)

structure SparseRow where
  entries : List (Nat × Int)
  bound : Int

def SparseRow.Holds (row : SparseRow) (x : Nat → Bool) : Prop := row.bound ≤ leftSide row.entries x

/-- A row that is being added up. `slots` says where each link's entry is, and is not trusted. -/
structure RowSum where
  entries : Array (Nat × Int) := #[]
  slots : Std.HashMap Nat Nat := ∅
  bound : Int := 0

namespace RowSum

def row (sum : RowSum) : SparseRow := { entries := sum.entries.toList, bound := sum.bound }

/-- By how much the left side exceeds the right. -/
def slack (sum : RowSum) (x : Nat → Bool) : Int := leftSide sum.entries.toList x - sum.bound

def addEntry (link : Nat) (coefficient : Int) : RowSum → RowSum
  | { entries, slots, bound } =>
    let size := entries.size
    let slot := slots.getD link size
    if (entries[slot]?.map (·.1)) = some link then
      { entries := entries.modify slot fun entry => (entry.1, entry.2 + coefficient), slots, bound }
    else { entries := entries.push (link, coefficient), slots := slots.insert link size, bound }

theorem slack_addEntry {sum : RowSum} {link coefficient} :
    (sum.addEntry link coefficient).slack x = sum.slack x + coefficient * bit (x link) := by
  have modified (entries : List (Nat × Int)) : ∀ slot, entries[slot]?.map (·.1) = some link →
      leftSide (entries.modify slot fun entry => (entry.1, entry.2 + coefficient)) x
        = leftSide entries x + coefficient * bit (x link) := by
    induction entries with
    | nil => simp
    | cons entry rest ih => rintro (_ | slot) h <;> simp_all [leftSide] <;> grind
  simp only [addEntry, slack]
  split
  next found => rw [Array.toList_modify, modified _ _ (by simpa using found)]; grind
  next => simp [leftSide]; omega

/-- Adds the row with an entry for each of the items, and this right side. -/
@[inline] def add {α : Type} (sum : RowSum) (items : List α) (link : α → Nat) (coefficient : α → Int) (bound : Int) :
    RowSum :=
  items.foldl (fun sum item => sum.addEntry (link item) (coefficient item)) { sum with bound := sum.bound + bound }

theorem slack_add {α : Type} {sum : RowSum} {items : List α} {link coefficient bound} :
    (sum.add items link coefficient bound).slack x
      = sum.slack x + (sumOver items (fun item => coefficient item * bit (x (link item))) - bound) := by
  have fold (start : RowSum) : (items.foldl (fun sum item => sum.addEntry (link item) (coefficient item)) start).slack x
      = start.slack x + sumOver items fun item => coefficient item * bit (x (link item)) := by
    induction items generalizing start <;> simp [*, slack_addEntry, Int.add_assoc]
  rw [add, fold]
  simp only [slack]
  omega

def addRow (sum : RowSum) (row : SparseRow) (multiple : Nat) : RowSum :=
  sum.add row.entries (·.1) (multiple * ·.2) (multiple * row.bound)

theorem slack_addRow {sum : RowSum} {row : SparseRow} {multiple} (holds : row.Holds x) :
    sum.slack x ≤ (sum.addRow row multiple).slack x := by
  have := Int.mul_le_mul_of_nonneg_left holds (Int.natCast_nonneg multiple)
  simp only [addRow, slack_add, Int.mul_assoc, sumOver_mul_left, leftSide] at this ⊢
  omega

end RowSum

namespace SparseRow

@[inline] def ceilDivide (a q : Int) : Int := -(-a / q)

/-- The page's rounded row. -/
def round (row : SparseRow) (q : Int) (down : Std.HashSet Nat) : SparseRow :=
  let remainders := sumOver row.entries fun (link, a) => if down.contains link then a % q else 0
  { entries := row.entries.map fun (link, a) => (link, if down.contains link then a / q else ceilDivide a q)
    bound := ceilDivide (row.bound - remainders) q }

theorem round_holds {row : SparseRow} {q down} (positive : 0 < q) (holds : row.Holds x) :
    (row.round q down).Holds x := by
  have scaled : leftSide row.entries x - sumOver row.entries (fun e => if down.contains e.1 then e.2 % q else 0)
      ≤ leftSide (row.round q down).entries x * q := by
    simp only [leftSide, round, sumOver_map, ← sumOver_sub, ← sumOver_mul_right]
    refine sumOver_le fun (link, a) _ => ?_
    have := Int.emod_nonneg a (Int.ne_of_gt positive)
    have := Int.ediv_mul_add_emod a q
    have := Int.ediv_mul_le (-a) (Int.ne_of_gt positive)
    cases x link <;> cases down.contains link <;> simp [ceilDivide, Int.neg_mul] <;> omega
  refine Int.neg_le_of_neg_le (Int.le_ediv_of_mul_le positive ?_)
  simp only [Holds, Int.neg_mul] at holds scaled ⊢
  omega

/-- The same row, with a coefficient for each of `m` links. -/
def dense (row : SparseRow) (m : Nat) : Row :=
  { coefficients := scatter (.replicate m 0) row.entries (·.1) (·.2), bound := row.bound }

theorem dense_holds {row : SparseRow} {m} (beyond : ∀ link, x link → link < m) (holds : row.Holds x) :
    (row.dense m).Holds x := by
  refine Int.le_trans holds (Int.le_of_eq ?_)
  have coefficient (link) (member : link ∈ List.range m) : (row.dense m).coefficients[link]! * bit (x link)
      = sumOver row.entries fun e => bit (link = e.1) * (e.2 * bit (x link)) := by
    have known := List.mem_range.mp member
    rw [dense, getElem!_scatter (by simpa), getElem!_pos _ _ (by simpa), Array.getElem_replicate, Int.zero_add,
      ← sumOver_mul_right]
    exact sumOver_congr fun e _ => by simp [eq_comm, Int.mul_assoc]
  rw [dot, show (row.dense m).coefficients.size = m by simp [dense], sumBelow_eq, sumOver_congr coefficient,
    sumOver_comm]
  refine sumOver_congr fun e _ => ?_
  rw [← sumBelow_eq, sumBelow_single]
  cases h : x e.1 <;> simp [beyond e.1, h]

end SparseRow

end Tapcheck.Internal.Version2
