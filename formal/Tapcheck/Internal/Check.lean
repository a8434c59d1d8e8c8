/-! # Checks that pass, or fail with a cause -/

namespace Tapcheck

/-- Why a certificate is not accepted. The codes are those of the format's pages. -/
structure Rejection where
  code : String
  detail : String

abbrev Check := Except Rejection

namespace Internal

variable {α β : Type}

def reject (code detail : String) : Check α := .error { code, detail }

/-- Fails unless the condition holds. Inlining keeps `detail` from being built when it does. -/
@[macro_inline] def require (condition : Bool) (code detail : String) : Check Unit :=
  if condition then .ok () else reject code detail

@[macro_inline] def expect (value : Option α) (code detail : String) : Check α :=
  match value with
  | some value => .ok value
  | none => reject code detail

@[specialize] def checkEach (items : List α) (check : α → Check Unit) : Check Unit :=
  match items with
  | [] => .ok ()
  | item :: rest => check item >>= fun _ => checkEach rest check

@[simp] theorem reject_ok {code detail} {a : α} : reject code detail = .ok a ↔ False := by
  simp [reject]

@[simp] theorem require_ok {condition code detail u} :
    require condition code detail = .ok u ↔ condition = true := by
  cases condition <;> simp [require]

@[simp] theorem expect_ok {value : Option α} {code detail a} :
    expect value code detail = .ok a ↔ value = some a := by
  cases value <;> simp [expect]

@[simp] theorem bind_ok {first : Check α} {next : α → Check β} {b} :
    first >>= next = .ok b ↔ ∃ a, first = .ok a ∧ next a = .ok b := by
  cases first <;> simp [bind, Except.bind]

@[simp] theorem map_ok {first : Check α} {f : α → β} {b} :
    f <$> first = .ok b ↔ ∃ a, first = .ok a ∧ f a = b := by
  cases first <;> simp [Functor.map, Except.map]

@[simp] theorem pure_ok {a b : α} : (pure a : Check α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem exists_unit {p : Unit → Prop} : (∃ u, p u) ↔ p () :=
  ⟨fun ⟨_, h⟩ => h, fun h => ⟨_, h⟩⟩

@[simp] theorem checkEach_ok {items : List α} {check u} :
    checkEach items check = .ok u ↔ ∀ item ∈ items, check item = .ok () := by
  induction items <;> simp [checkEach, *]

/-- What holds at the start of a loop, and is kept by each round that passes, holds at its end. -/
theorem foldlM_invariant {step : β → α → Check β} {items : List α} {first last : β} (P : β → Prop)
    (h : items.foldlM step first = .ok last) (start : P first)
    (keep : ∀ before, ∀ item ∈ items, ∀ after, P before → step before item = .ok after → P after) : P last := by
  induction items generalizing first with
  | nil => simp_all
  | cons item rest ih =>
    simp only [List.foldlM_cons, bind_ok] at h
    obtain ⟨next, hnext, h⟩ := h
    exact ih h (keep _ _ (by simp) _ start hnext) fun b a ha => keep b a (by simp [ha])

end Tapcheck.Internal
