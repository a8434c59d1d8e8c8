import Std.Data.TreeMap
import Tapcheck.Internal.Plans

/-!
# The steps `combine`, `branch` and `fix`

They are the same for covers and for plans, so the caller says how to add up the rows of a combination.
Weights are counted in multiples of their granularity, which leaves only integers.
-/

namespace Tapcheck.Internal

/-- A scope's weights and target, divided by the granularity. -/
structure Goal where
  granularity : Rat
  weights : Array Int
  target : Int

def Goal.Reached (goal : Goal) (x : Nat → Bool) : Prop := goal.target ≤ dot goal.weights x

/-- The links that are fixed, by their positions in the scope. -/
abbrev Case := Std.TreeMap Nat Bool

def Case.Contains (case : Case) (x : Nat → Bool) : Prop := ∀ l value, case[l]? = some value → x l = value

theorem Case.contains_insert {case : Case} {x l value} (h : case.Contains x) (same : x l = value) :
    Case.Contains (case.insert l value) x := by
  intro j v
  have := h j v
  grind

/-- The least that a link with this reduced weight adds. -/
def least (fixed : Option Bool) (reduced : Int) : Int :=
  match fixed with
  | some true => reduced
  | some false => 0
  | none => min reduced 0

/-- The page's r(l) and v for one combination and case, both times `scale`. -/
structure Evaluation where
  scale : Nat
  reduced : Nat → Int
  value : Int

@[inline] def evaluate (goal : Goal) (unit : Rat) (row : Row) (case : Case) : Evaluation :=
  let scale : Int := unit.den
  let reduced (l : Nat) := scale * goal.weights[l]! - unit.num * row.coefficients[l]!
  { scale := unit.den, reduced
    value := unit.num * row.bound + sumBelow goal.weights.size fun l => least case[l]? (reduced l) }

/-- `value / scale`, rounded up, reaches the target. -/
def Goal.closes (goal : Goal) (scale : Nat) (value : Int) : Bool := scale * (goal.target - 1) < value

theorem Goal.reached_of_closes {goal : Goal} {scale : Nat} {value x} (closes : goal.closes scale value)
    (h : value ≤ scale * dot goal.weights x) : goal.Reached x := by
  simp only [Goal.closes, decide_eq_true_eq] at closes
  have := Int.lt_of_mul_lt_mul_left (Int.lt_of_lt_of_le closes h) (Int.natCast_nonneg scale)
  unfold Goal.Reached
  omega

/-- The weight of `x` is at least v, plus what any distinct links add beyond their least. -/
theorem evaluate_le {goal : Goal} {unit : Rat} {row : Row} {case : Case} {x} (nonneg : 0 ≤ unit.num)
    (size : row.coefficients.size = goal.weights.size) (holds : row.Holds x) (contains : case.Contains x)
    (links : List Nat) (distinct : links.Nodup) (inScope : ∀ l ∈ links, l < goal.weights.size) :
    let e := evaluate goal unit row case
    e.value + sumOver links (fun l => e.reduced l * bit (x l) - least case[l]? (e.reduced l))
      ≤ e.scale * dot goal.weights x := by
  intro e
  have excess := sumOver_le_of_subset (f := fun l => e.reduced l * bit (x l) - least case[l]? (e.reduced l))
    (others := List.range goal.weights.size) distinct (by simpa using inScope) (by
      intro l _
      have := contains l
      unfold least
      cases h : x l <;> split <;> simp_all <;> omega)
  have split : sumOver (List.range goal.weights.size) (fun l => e.reduced l * bit (x l))
      = e.scale * dot goal.weights x - unit.num * dot row.coefficients x := by
    simp only [dot, sumBelow_eq, size, ← sumOver_mul_left, ← sumOver_sub]
    exact sumOver_congr fun l _ => by simp only [e, evaluate]; grind
  have value : e.value = unit.num * row.bound
      + sumOver (List.range goal.weights.size) fun l => least case[l]? (e.reduced l) := by
    simp only [e, evaluate, sumBelow_eq]
  have := Int.mul_le_mul_of_nonneg_left holds nonneg
  rw [sumOver_sub (items := List.range _)] at excess
  omega

/-- What the steps may name. Soundness asks nothing of `position`. -/
structure Vocabulary where
  /-- Where a link stands among the scope's weights, if it is in scope. -/
  position : Nat → Option Nat
  /-- The sum of the rows, each times its multiple. -/
  combine : Terms → Check Row

variable (goal : Goal) (vocabulary : Vocabulary)

def freeLink (case : Case) (link : Nat) : Check Nat := do
  let l ← expect ((vocabulary.position link).filter (· < goal.weights.size))
    "link-scope" s!"link {link} is not in scope"
  require (!case.contains l) "link-fixed" s!"link {link} is already fixed"
  pure l

def combination (case : Case) (unit : Rat) (terms : Terms) : Check Evaluation := do
  let unit := unit / goal.granularity
  require (0 ≤ unit.num) "negative" "a unit is below zero"
  let row ← vocabulary.combine terms
  require (row.coefficients.size == goal.weights.size) "internal" "a row has the wrong length"
  pure (evaluate goal unit row case)

/-- Fixes each link to `value`, if the combination closes `case` with that one link at the other value. -/
def fixLinks (case : Case) (e : Evaluation) (value : Bool) (links : List Nat) (fixed : Case) : Check Case :=
  links.foldlM (init := fixed) fun fixed link => do
    let l ← freeLink goal vocabulary fixed link
    require (goal.closes e.scale (e.value + (e.reduced l * bit (!value) - least case[l]? (e.reduced l))))
      "fix-short" s!"the combination does not fix link {link}"
    pure (fixed.insert l value)

/-- The cases that a step puts back. -/
def checkStep (case : Case) : Step → Check (List Case)
  | .combine unit terms => do
    let e ← combination goal vocabulary case unit terms
    require (goal.closes e.scale e.value) "combine-short"
      s!"a combination gives {(mkRat e.value e.scale).ceil * goal.granularity}, \
        and must reach {goal.target * goal.granularity}"
    pure []
  | .branch link => do
    let l ← freeLink goal vocabulary case link
    pure [case.insert l false, case.insert l true]
  | .fix unit terms zero one => do
    let e ← combination goal vocabulary case unit terms
    let fixed ← fixLinks goal vocabulary case e false zero case
    let fixed ← fixLinks goal vocabulary case e true one fixed
    pure [fixed]
  | .leaves => reject "leaves-misplaced" "the step `leaves` is only for \"links\": \"all\""

def checkCases (steps : List Step) : Check Unit := do
  let left ← steps.foldlM (init := [∅]) fun cases step =>
    match cases with
    | [] => reject "step-left-over" "a step follows the one that closes the last case"
    | case :: others => (· ++ others) <$> checkStep goal vocabulary case step
  require left.isEmpty "case-open" s!"{left.length} cases are left open"

variable {goal vocabulary} {x : Nat → Bool}

/-- Every row that `combine` gives holds for `x`. -/
def Vocabulary.Sound (vocabulary : Vocabulary) (x : Nat → Bool) : Prop :=
  ∀ terms row, vocabulary.combine terms = .ok row → row.Holds x

theorem fixLinks_sound {case unit terms e value links before after} (sound : vocabulary.Sound x)
    (below : ¬goal.Reached x) (contains : case.Contains x)
    (he : combination goal vocabulary case unit terms = .ok e)
    (h : fixLinks goal vocabulary case e value links before = .ok after) (start : before.Contains x) :
    after.Contains x := by
  simp only [combination, bind_ok, require_ok, exists_unit, pure_ok, decide_eq_true_eq, beq_iff_eq] at he
  obtain ⟨nonneg, row, hrow, size, rfl⟩ := he
  refine foldlM_invariant (Case.Contains · x) h start fun fixed link _ next agrees step => ?_
  simp only [freeLink, bind_ok, require_ok, expect_ok, exists_unit, pure_ok, Option.filter_eq_some_iff] at step
  obtain ⟨_, ⟨l, ⟨_, inScope⟩, _, rfl⟩, closes, rfl⟩ := step
  refine Case.contains_insert agrees (Decidable.byContradiction fun differs => below ?_)
  rw [← Bool.eq_not_of_ne differs] at closes
  refine Goal.reached_of_closes closes ?_
  simpa using evaluate_le nonneg size (sound _ _ hrow) contains [l] (by simp) (by simpa using inScope)

theorem checkStep_sound {case step cases} (sound : vocabulary.Sound x) (below : ¬goal.Reached x)
    (contains : case.Contains x) (h : checkStep goal vocabulary case step = .ok cases) :
    ∃ next ∈ cases, next.Contains x := by
  cases step <;> simp only [checkStep, bind_ok, require_ok, exists_unit, pure_ok, reject_ok] at h
  case combine =>
    obtain ⟨e, he, closes, _⟩ := h
    simp only [combination, bind_ok, require_ok, exists_unit, pure_ok, decide_eq_true_eq, beq_iff_eq] at he
    obtain ⟨nonneg, row, hrow, size, rfl⟩ := he
    refine absurd (Goal.reached_of_closes closes ?_) below
    simpa using evaluate_le nonneg size (sound _ _ hrow) contains [] (by simp) (by simp)
  case branch =>
    obtain ⟨l, _, rfl⟩ := h
    exact ⟨case.insert l (x l), by cases x l <;> simp, Case.contains_insert contains rfl⟩
  case fix =>
    obtain ⟨e, he, _, zero, fixed, one, rfl⟩ := h
    exact ⟨fixed, by simp, fixLinks_sound sound below contains he one
      (fixLinks_sound sound below contains he zero contains)⟩

theorem checkCases_sound {steps} (sound : vocabulary.Sound x) (h : checkCases goal vocabulary steps = .ok ()) :
    goal.Reached x := by
  refine Classical.byContradiction fun below => ?_
  simp only [checkCases, bind_ok, require_ok] at h
  obtain ⟨left, loop, closed⟩ := h
  have : ∃ case ∈ left, Case.Contains case x := by
    refine foldlM_invariant (∃ case ∈ ·, Case.Contains case x) loop (by simp [Case.Contains]) ?_
    rintro (_ | ⟨top, others⟩) step _ after ⟨case, member, contains⟩ h
    · simp at h
    · obtain ⟨cases, hcases, rfl⟩ := map_ok.mp h
      rcases List.mem_cons.mp member with rfl | member
      · obtain ⟨next, member, contains⟩ := checkStep_sound sound below contains hcases
        exact ⟨next, by simp [member], contains⟩
      · exact ⟨case, by simp [member], contains⟩
  simp_all

/-! ## From rational weights to integers -/

/-- The greatest number of which every weight is a whole multiple, or 1. `checkSteps` does not trust it. -/
def granularityOf (weights : List Rat) : Rat :=
  let numerator := weights.foldl (fun g w => Nat.gcd g w.num.natAbs) 0
  if numerator = 0 then 1 else mkRat numerator (weights.foldl (fun d w => Nat.lcm d w.den) 1)

/-- Checks that the steps prove `target ≤` the sum of `weights[l] x(l)`. -/
def checkSteps (weights : List Rat) (target : Rat) (vocabulary : Vocabulary) (steps : List Step) : Check Unit := do
  let granularity := granularityOf weights
  let multiples := weights.map (· / granularity)
  require (0 < granularity && multiples.all (·.den == 1)) "internal" "the granularity is wrong"
  let goal := { granularity, weights := (multiples.map (·.num)).toArray, target := (target / granularity).ceil }
  checkCases goal vocabulary steps

theorem sum_eq_multiple {g : Rat} (positive : 0 < g) (weights : List Rat) (whole : ∀ w ∈ weights, (w / g).den = 1) :
    weights.sum = (sumOver weights (fun w => (w / g).num) : Int) * g := by
  induction weights with
  | nil => simp
  | cons w rest ih =>
    have : ((w / g).num : Rat) = w / g := Rat.ext rfl (whole w (by simp)).symm
    simp only [List.sum_cons, sumOver_cons, Rat.intCast_add, ih (by grind), this]
    grind

theorem checkSteps_sound {weights target steps} (h : checkSteps weights target vocabulary steps = .ok ())
    (sound : vocabulary.Sound x) : target ≤ (pick x weights).sum := by
  simp only [checkSteps, bind_ok, require_ok, exists_unit] at h
  generalize granularityOf weights = g at h
  obtain ⟨whole, h⟩ := h
  simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_map, List.all_eq_true, Function.comp, beq_iff_eq] at whole
  have reached := checkCases_sound sound h
  simp only [Goal.Reached, List.map_map, ← sumOver_pick, Rat.ceil_le_iff, Function.comp_def] at reached
  rw [sum_eq_multiple whole.1 _ fun w member => whole.2 w ((pick_sublist x weights).subset member)]
  have := Rat.mul_le_mul_of_nonneg_right reached (Rat.le_of_lt whole.1)
  rwa [Rat.div_mul_cancel (by grind)] at this

/-- The form for a whole proof, whose weights are the costs. -/
theorem checkSteps_cost {V : Type} {links : List (Link V)} {target steps}
    (h : checkSteps (links.map (·.cost)) target vocabulary steps = .ok ()) (sound : vocabulary.Sound x) :
    target ≤ totalCost (pick x links) := by
  simpa [totalCost, pick_map] using checkSteps_sound h sound

end Tapcheck.Internal
