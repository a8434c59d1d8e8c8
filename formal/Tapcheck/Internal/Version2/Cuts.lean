import Tapcheck.Internal.Steps
import Tapcheck.Internal.Version2.CutRows

/-! # The rule `cuts` -/

namespace Tapcheck.Internal.Version2

/-- A rounded row, with what the budget needs to know of it. -/
structure ProvedRow extends SparseRow where
  length : Nat
  bits : Nat

def SparseRow.measured (row : SparseRow) : ProvedRow :=
  { row with
    length := row.entries.length
    bits := row.entries.foldl (fun bits entry => max bits entry.2.natAbs.log2) row.bound.natAbs.log2 }

/-- The rows that may be cited. -/
structure Known where
  trees : Array CutRows := #[]
  /-- For each set, its tree and its entry there. -/
  sets : Array (Nat × Nat) := #[]
  rows : Array ProvedRow := #[]
  /-- The operations that the proof may still take. -/
  budget : Nat

/-- The terms of a row or step, with its cuts grouped by their trees. -/
structure Cited where
  cuts : List (CutRows × List (Nat × Nat))
  rows : List (ProvedRow × Nat)

def Known.cite (known : Known) (terms : Terms) : Check Cited := do
  let byTree ← terms.cuts.foldlM (init := (∅ : Std.HashMap Nat (List (Nat × Nat)))) fun byTree (set, multiple) => do
    let (tree, entry) ← expect known.sets[set]? "cut-range" s!"there is no set {set}"
    pure (byTree.alter tree fun others => (entry, multiple) :: others.getD [])
  require (terms.rows.all (·.1 < known.rows.size)) "row-order" "a row is cited before it is proved"
  pure { cuts := byTree.toList.filterMap fun group => known.trees[group.1]?.map (·, group.2)
         rows := terms.rows.filterMap fun term => known.rows[term.1]?.map (·, term.2) }

def Cited.sum (cited : Cited) : SparseRow :=
  let cuts := cited.cuts.foldl (fun sum group => group.1.addTo sum group.2) {}
  (cited.rows.foldl (fun sum term => sum.addRow term.1.toSparseRow term.2) cuts).row

/-! ## The budget -/

/-- `bits` is the most in a whole row or step, so it weighs less than the page's, which goes term by term. -/
def Known.spend (known : Known) (operations bits : Nat) : Check Known := do
  let work := operations * (1 + bits * bits / (1024 * 1024))
  require (work ≤ known.budget) "too-much-work" "the proof takes too many operations for a certificate of this size"
  pure { known with budget := known.budget - work }

def Cited.operations (cited : Cited) : Nat :=
  cited.cuts.foldl (fun work (tree, terms) => work + min (tree.workBySet terms) tree.workByTree) 0
    + cited.rows.foldl (fun work (row, _) => work + 1 + row.length) 0

/-- About the length of the longest number in the sum. -/
def Cited.bits (cited : Cited) : Nat :=
  cited.rows.foldl (fun bits (row, multiple) => max bits (row.bits + multiple.log2))
    (cited.cuts.foldl (fun bits (_, terms) => terms.foldl (max · ·.2.log2) bits) 0)

/-- The unit and the terms of a step that has them. -/
def combinationOf : Step → Option (Rat × Terms)
  | .combine unit terms | .fix unit terms _ _ => some (unit, terms)
  | _ => none

def budgetFor (network : Nat) (trees : List (Outline Nat)) (rows : List RoundedRow) (steps : List Step) : Nat :=
  let terms := rows.map (·.terms) ++ (steps.filterMap combinationOf).map (·.2)
  let items := network + trees.flatten.foldl (· + 1 + ·.2.length) 0
    + terms.foldl (fun items terms => items + terms.cuts.length + terms.rows.length) 0
  30000000 + 50 * items

def treeOperations (n : Nat) (pairs : List (Nat × Nat)) (trees : List (Outline Nat)) : Nat :=
  let degrees := setDegrees n id pairs
  5 * (sumOver (trees.flatten.flatMap (·.2)) (degrees.getD · 0)).toNat

/-- Refuses steps that would take too long, before any is checked. -/
def Known.afford (known : Known) (costs : List Rat) (steps : List Step) : Check Unit := do
  let length (number : Rat) := number.num.natAbs.log2 + number.den.log2
  let costBits := costs.foldl (max · <| length ·) 0
  let links := costs.length
  let _ ← (steps.filterMap combinationOf).foldlM (init := known) fun known (unit, terms) => do
    let cited ← known.cite terms
    let known ← known.spend cited.operations cited.bits
    known.spend (1 + links) (cited.bits + length unit + costBits)

/-! ## Trees, rows and steps -/

def Known.addTree (edges links : Incidence) (k : Nat) (known : Known) (outline : Outline Nat) : Check Known := do
  let t ← SetTree.ofOutline outline
  let index := known.trees.size
  pure { known with
    trees := known.trees.push (.of edges links k t)
    sets := outline.length.fold (fun entry _ sets => sets.push (index, entry)) known.sets }

def Known.addRow (m : Nat) (known : Known) (row : RoundedRow) : Check Known := do
  require (0 < row.divisor) "not-positive" "a divisor must be at least 1"
  require (row.down.all (· < m)) "link-scope" "`down` names a link that does not exist"
  let down := Std.HashSet.ofList row.down
  require (down.size == row.down.length) "down-repeat" "`down` names a link twice"
  let cited ← known.cite row.terms
  let known ← known.spend cited.operations cited.bits
  let sum := cited.sum
  let known ← known.spend (4 + 4 * sum.entries.length) (cited.bits + row.divisor.log2)
  pure { known with rows := known.rows.push (sum.round row.divisor down).measured }

def checkCuts (I : Instance Nat) (n k : Nat) (bound : Rat) (trees : List (Outline Nat)) (rows : List RoundedRow)
    (steps : List Step) : Check Unit := do
  let all := I.candidates matches .all
  require (!all || n ≤ 1000) "too-large" "past the limit of 1,000 nodes for a `cuts` proof with \"links\": \"all\""
  let links := I.links
  let m := links.length
  let budget := budgetFor (n + I.edges.length + if all then 0 else m) trees rows steps
  let known ← Known.spend { budget } (treeOperations n (I.plus links) trees) 0
  let known ← trees.foldlM (Known.addTree (.of n I.edges) (.of n (ends links)) k) known
  let known ← rows.foldlM (Known.addRow m) known
  let costs := links.map (·.cost)
  known.afford costs steps
  checkSteps costs bound { position := some, combine := fun terms => (·.sum.dense m) <$> known.cite terms } steps

/-! ## Soundness -/

variable {x : Nat → Bool} {known next : Known}

def Known.Sound (known : Known) (x : Nat → Bool) : Prop :=
  (∀ tree ∈ known.trees, tree.Sound x) ∧ ∀ row ∈ known.rows, row.Holds x

theorem Known.Sound.cite {terms cited} (sound : known.Sound x) (h : known.cite terms = .ok cited) :
    cited.sum.Holds x := by
  simp only [Known.cite, bind_ok, pure_ok] at h
  obtain ⟨byTree, -, -, -, rfl⟩ := h
  refine Int.le_of_sub_nonneg (?_ : 0 ≤ RowSum.slack _ x)
  refine List.foldlRecOn (motive := (0 ≤ RowSum.slack · x)) _ _ ?_ fun sum holds term member => ?_
  · refine List.foldlRecOn (motive := (0 ≤ RowSum.slack · x)) _ _ (Int.le_refl 0) fun sum holds group member => ?_
    simp only [List.mem_filterMap, Option.map_eq_some_iff] at member
    obtain ⟨_, -, tree, found, rfl⟩ := member
    exact Int.le_trans holds (CutRows.slack_addTo (sound.1 tree (Array.mem_of_getElem? found)))
  · simp only [List.mem_filterMap, Option.map_eq_some_iff] at member
    obtain ⟨_, -, row, found, rfl⟩ := member
    exact Int.le_trans holds (RowSum.slack_addRow (sound.2 row (Array.mem_of_getElem? found)))

theorem Known.Sound.spend {operations bits} (sound : known.Sound x) (h : known.spend operations bits = .ok next) :
    next.Sound x := by
  simp only [Known.spend, bind_ok, pure_ok] at h
  obtain ⟨-, -, rfl⟩ := h
  exact sound

theorem Known.Sound.addTree {edges links k outline} (sound : known.Sound x)
    (cutRows : ∀ t, (CutRows.of edges links k t).Sound x) (h : known.addTree edges links k outline = .ok next) :
    next.Sound x := by
  simp only [Known.addTree, bind_ok, pure_ok] at h
  obtain ⟨t, -, rfl⟩ := h
  have ⟨trees, rows⟩ := sound
  exact ⟨fun tree member => (Array.mem_push.mp member).elim (trees tree) (· ▸ cutRows t), rows⟩

theorem Known.Sound.addRow {m row} (sound : known.Sound x) (h : known.addRow m row = .ok next) : next.Sound x := by
  simp only [Known.addRow, bind_ok, require_ok, exists_unit, pure_ok, decide_eq_true_eq] at h
  obtain ⟨positive, -, -, cited, hcited, _, first, _, second, rfl⟩ := h
  have ⟨trees, rows⟩ := (sound.spend first).spend second
  refine ⟨trees, fun row member => (Array.mem_push.mp member).elim (rows row) ?_⟩
  rintro rfl
  exact SparseRow.round_holds (by omega) (sound.cite hcited)

theorem pick_below {α : Type} (x : Nat → Bool) (items : List α) :
    pick (fun i => x i && i < items.length) items = pick x items := by
  induction items generalizing x with
  | nil => rfl
  | cons item rest ih => simp [pick, ih]

theorem checkCuts_sound {I : Instance Nat} {n k bound trees rows steps} (numbered : Numbered I n)
    (h : checkCuts I n k bound trees rows steps = .ok ()) : LowerBound I k bound := by
  simp only [checkCuts, bind_ok] at h
  obtain ⟨-, -, _, spent, withTrees, htrees, known, hrows, -, -, hsteps⟩ := h
  intro plan isPlan
  obtain ⟨x, rfl⟩ := exists_pick isPlan.1
  rw [← pick_below] at isPlan ⊢
  have sound := foldlM_invariant (Known.Sound · _) htrees (Known.Sound.spend (by simp [Known.Sound]) spent)
    fun _ _ _ _ sound h => sound.addTree (CutRows.sound_of numbered isPlan) h
  have sound := foldlM_invariant (Known.Sound · _) hrows sound fun _ _ _ _ sound h => sound.addRow h
  refine checkSteps_cost hsteps fun terms row h => ?_
  obtain ⟨cited, hcited, rfl⟩ := map_ok.mp h
  exact SparseRow.dense_holds (by simp) (sound.cite hcited)

end Tapcheck.Internal.Version2
