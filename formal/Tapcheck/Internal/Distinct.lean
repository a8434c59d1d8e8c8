import Std.Data.HashMap
import Tapcheck.Internal.Check

/-! # Finding an item's position by hashing. Each answer is compared with the list, so the table needs no proof. -/

namespace Tapcheck.Internal

variable {α : Type} [BEq α] [Hashable α]

structure Index (α : Type) [BEq α] [Hashable α] where
  items : Array α
  table : Std.HashMap α Nat

@[specialize] def Index.of (items : List α) : Index α :=
  let items := items.toArray
  { items, table := items.size.fold (init := .emptyWithCapacity items.size) fun i _ table =>
      table.insertIfNew items[i] i }

@[simp] theorem Index.items_of {items : List α} : (Index.of items).items = items.toArray := rfl

/-- The first position of the item. -/
@[specialize] def Index.find? (index : Index α) (item : α) : Option Nat :=
  index.table[item]?.filter fun i => index.items[i]? == some item

/-- An item that stands at two positions. -/
@[specialize] def Index.repeated (index : Index α) : Option α :=
  (index.items.zipIdx.find? fun (item, i) => index.find? item != some i).map (·.1)

@[specialize] def firstRepeat (items : List α) : Option α := (Index.of items).repeated

@[inline] def Index.requireDistinct (index : Index α) (code : String) (detail : α → String) : Check Unit :=
  match index.repeated with
  | none => .ok ()
  | some item => reject code (detail item)

@[inline] def requireDistinct (items : List α) (code : String) (detail : α → String) : Check Unit :=
  (Index.of items).requireDistinct code detail

theorem Index.of_find? [LawfulBEq α] {index : Index α} {item i} (h : index.find? item = some i) :
    index.items[i]? = some item := by
  simp_all [Index.find?, Option.filter_eq_some_iff]

theorem Index.find?_getElem {index : Index α} (h : index.repeated = none) {i} (inRange : i < index.items.size) :
    index.find? index.items[i] = some i := by
  simp only [Index.repeated, Option.map_eq_none_iff, Array.find?_eq_none] at h
  simpa using h (index.items[i], i) (by simp [Array.mk_mem_zipIdx_iff_getElem?])

theorem nodup_of_firstRepeat {items : List α} (h : firstRepeat items = none) : items.Nodup := by
  refine List.pairwise_iff_getElem.mpr fun i j hi hj less same => ?_
  have first := Index.find?_getElem h (i := i) hi
  have second := Index.find?_getElem h (i := j) hj
  simp only [Index.items_of, List.getElem_toArray, same] at first second
  grind

@[simp] theorem Index.requireDistinct_ok {index : Index α} {code detail u} :
    index.requireDistinct code detail = .ok u ↔ index.repeated = none := by
  unfold Index.requireDistinct
  split <;> simp [*]

theorem nodup_of_requireDistinct {items : List α} {code detail u} (h : requireDistinct items code detail = .ok u) :
    items.Nodup := nodup_of_firstRepeat (Index.requireDistinct_ok.mp h)

end Tapcheck.Internal
