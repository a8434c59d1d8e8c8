/-! # Finite sums of integers -/

namespace Tapcheck.Internal

variable {α β : Type} {items : List α} {f g : α → Int}

/-- The sum of `f` over a list. -/
@[inline] def sumOver (items : List α) (f : α → Int) : Int := items.foldl (fun sum item => sum + f item) 0

/-- The sum of `f` over `0, ..., n - 1`. -/
@[inline] def sumBelow (n : Nat) (f : Nat → Int) : Int := n.fold (fun i _ sum => sum + f i) 0

/-- 1 for true and 0 for false. -/
@[inline] def bit (b : Bool) : Int := if b then 1 else 0

@[simp] theorem bit_true : bit true = 1 := rfl
@[simp] theorem bit_false : bit false = 0 := rfl
theorem bit_nonneg (b : Bool) : 0 ≤ bit b := by cases b <;> simp

@[simp] theorem sumOver_nil : sumOver [] f = 0 := rfl

@[simp] theorem sumOver_cons {item : α} : sumOver (item :: items) f = f item + sumOver items f := by
  have shift (items : List α) : ∀ a b : Int,
      items.foldl (fun s i => s + f i) (a + b) = a + items.foldl (fun s i => s + f i) b := by
    induction items <;> simp_all [Int.add_assoc]
  simpa [sumOver] using shift items (f item) 0

@[simp] theorem sumOver_append {more : List α} : sumOver (items ++ more) f = sumOver items f + sumOver more f := by
  induction items <;> simp [*, Int.add_assoc]

@[simp] theorem sumOver_map {h : α → β} {f : β → Int} : sumOver (items.map h) f = sumOver items (fun a => f (h a)) := by
  induction items <;> simp [*]

@[simp] theorem sumOver_flatMap {h : α → List β} {f : β → Int} :
    sumOver (items.flatMap h) f = sumOver items (fun a => sumOver (h a) f) := by
  induction items <;> simp [*]

theorem sumOver_filter {p : α → Bool} : sumOver (items.filter p) f = sumOver items (fun a => bit (p a) * f a) := by
  induction items with
  | nil => rfl
  | cons a _ ih => cases h : p a <;> simp [h, ih]

@[simp] theorem sumOver_const {c : Int} : sumOver items (fun _ => c) = items.length * c := by
  induction items <;> simp [*] <;> grind

theorem sumOver_add : sumOver items (fun a => f a + g a) = sumOver items f + sumOver items g := by
  induction items <;> simp [*] <;> omega

theorem sumOver_sub : sumOver items (fun a => f a - g a) = sumOver items f - sumOver items g := by
  induction items <;> simp [*] <;> omega

theorem sumOver_mul_left {c : Int} : sumOver items (fun a => c * f a) = c * sumOver items f := by
  induction items <;> simp [*, Int.mul_add]

theorem sumOver_mul_right {c : Int} : sumOver items (fun a => f a * c) = sumOver items f * c := by
  induction items <;> simp [*, Int.add_mul]

theorem sumOver_le (h : ∀ a ∈ items, f a ≤ g a) : sumOver items f ≤ sumOver items g := by
  induction items <;> simp_all <;> omega

theorem sumOver_congr (h : ∀ a ∈ items, f a = g a) : sumOver items f = sumOver items g := by
  induction items <;> simp_all

theorem sumOver_nonneg (h : ∀ a ∈ items, 0 ≤ f a) : 0 ≤ sumOver items f := by
  simpa using sumOver_le h

theorem sumOver_comm {others : List β} {f : α → β → Int} :
    sumOver items (fun a => sumOver others (f a)) = sumOver others (fun b => sumOver items (f · b)) := by
  induction items <;> simp [*, sumOver_add]

theorem sumOver_perm {others : List α} (h : items.Perm others) : sumOver items f = sumOver others f := by
  induction h <;> simp [*] <;> omega

theorem countP_eq_sumOver {p : α → Bool} : (items.countP p : Int) = sumOver items (fun a => bit (p a)) := by
  induction items with
  | nil => rfl
  | cons a _ ih => cases h : p a <;> simp [h, ← ih, Int.add_comm]

/-- A sum of terms that are not negative is at least that of any distinct ones among them. -/
theorem sumOver_le_of_subset {others : List α} (distinct : items.Nodup) (subset : ∀ a ∈ items, a ∈ others)
    (nonneg : ∀ a ∈ others, 0 ≤ f a) : sumOver items f ≤ sumOver others f := by
  induction items generalizing others with
  | nil => exact sumOver_nonneg nonneg
  | cons a rest ih =>
    obtain ⟨before, after, rfl⟩ := List.append_of_mem (subset a (by simp))
    have := @ih (before ++ after) (by grind) (by grind) (by grind)
    simp at this ⊢
    omega

@[simp] theorem sumBelow_zero {f : Nat → Int} : sumBelow 0 f = 0 := rfl

theorem sumBelow_succ {n : Nat} {f : Nat → Int} : sumBelow (n + 1) f = sumBelow n f + f n := by
  simp [sumBelow]

theorem sumBelow_eq {n : Nat} {f : Nat → Int} : sumBelow n f = sumOver (List.range n) f := by
  induction n <;> simp [sumBelow_succ, List.range_succ, *]

/-- A sum with one term that may not be zero. -/
theorem sumBelow_single {n i : Nat} {f : Nat → Int} :
    sumBelow n (fun j => bit (j = i) * f j) = bit (i < n) * f i := by
  induction n with
  | zero => simp
  | succ n ih => rw [sumBelow_succ, ih]; grind [bit]

end Tapcheck.Internal
