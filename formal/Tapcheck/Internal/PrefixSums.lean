import Tapcheck.Internal.Sums

/-! # Sums of many sparse terms, in arrays -/

namespace Tapcheck.Internal

variable {α : Type} {items : List α} {position : α → Nat} {value : α → Int}

/-- Adds each item's value to the entry at its position. -/
@[inline] def scatter (sums : Array Int) (items : List α) (position : α → Nat) (value : α → Int) : Array Int :=
  items.foldl (fun sums item => sums.modify (position item) (· + value item)) sums

@[simp] theorem size_scatter {sums} : (scatter sums items position value).size = sums.size := by
  induction items generalizing sums <;> simp_all [scatter]

theorem getElem!_scatter {sums : Array Int} {i} (h : i < sums.size) :
    (scatter sums items position value)[i]! = sums[i]! + sumOver items fun a => bit (position a = i) * value a := by
  induction items generalizing sums with
  | nil => simp [scatter]
  | cons item rest ih =>
    have := @ih (sums.modify (position item) (· + value item)) (by simpa)
    simp only [scatter, List.foldl_cons, sumOver_cons] at this ⊢
    rw [this]
    grind [bit]

/-- Entry `i` is the sum of the values before `i`, for `i` up to `n`. -/
def runningSums (values : Array Int) (n : Nat) : Array Int :=
  n.fold (init := #[0]) fun i _ sums =>
    let value := values[i]!
    -- Sparse arrays are common, and adding 0 to a long integer would copy it.
    sums.push (if value = 0 then sums[i]! else sums[i]! + value)

theorem runningSums_spec (values : Array Int) (n : Nat) :
    (runningSums values n).size = n + 1 ∧ ∀ i ≤ n, (runningSums values n)[i]! = sumBelow i (values[·]!) := by
  induction n with
  | zero => simp [runningSums]
  | succ n ih =>
    have step : runningSums values (n + 1) = (runningSums values n).push ((runningSums values n)[n]! + values[n]!) := by
      simp only [runningSums, Nat.fold_succ]
      split <;> simp [*]
    have := sumBelow_succ (n := n) (f := (values[·]!))
    grind

theorem sumBelow_scatter {sums : Array Int} {i} (h : i ≤ sums.size) :
    sumBelow i ((scatter sums items position value)[·]!)
      = sumBelow i (sums[·]!) + sumOver items fun a => bit (position a < i) * value a := by
  induction i with
  | zero => simp
  | succ i ih =>
    have : (sumOver items fun a => bit (position a < i + 1) * value a)
        = sumOver items fun a => bit (position a < i) * value a + bit (position a = i) * value a :=
      sumOver_congr fun a _ => by grind [bit]
    rw [sumBelow_succ, sumBelow_succ, ih (by omega), getElem!_scatter h, this, sumOver_add]
    omega

theorem sumBelow_replicate {n i} : sumBelow i ((Array.replicate n (0 : Int))[·]!) = 0 := by
  induction i with
  | zero => rfl
  | succ i ih => rw [sumBelow_succ, ih]; by_cases h : i < n <;> simp [h]

end Tapcheck.Internal
