import Tapcheck.Internal.Version1.OddRows
import Tapcheck.Internal.Version1.Scope
import Tapcheck.Internal.Version1.Work

/-! # A proof by rows and steps, for listed links -/

namespace Tapcheck.Internal.Version1

/-- Twice the row. -/
def doubled (net : Covering) (search : Thunk OddSearch) : BridgeRow → SparseRow
  | .odd bridges => net.oddRow search.get bridges
  | .lemma _ links weights bound _ =>
    { bridges := [], links := (links.zip weights).map fun (l, w) => (l, 2 * w), bound := 2 * bound }

def checkRow (net : Covering) (whole : Scope) (earlier : Rows) : BridgeRow → Check Unit
  | .odd bridges => do
    checkEach bridges fun bridge =>
      require (0 < net.count bridge) "bridge-scope" s!"edge {bridge} is not a coverable bridge"
    requireDistinct bridges "bridge-repeat" fun bridge => s!"an odd row lists bridge {bridge} twice"
    require (bridges.length % 2 == 1) "odd-even" s!"an odd row lists {bridges.length} bridges"
  | .lemma bridges links weights bound steps => do
    require (links.length == weights.length) "lemma-weights" "a lemma needs one weight for each link"
    checkEach links whole.requireLink
    let scope ← checkScope net bridges links
    checkSteps (weights.map fun w : Nat => (w : Rat)) bound (scope.vocabulary earlier) steps

/-- The coverable bridges among the first `edges`, and the links that cover one. -/
def wholeScope (net : Covering) (edges : Nat) : List Nat × List Nat :=
  let bridges := (List.range edges).filter (0 < net.count ·)
  let loads := spanLoads net.size (bridges.map fun bridge => (net.span bridge, 1)) net.paths
  (bridges, net.indices.filter (0 < loads[·]!))

def checkRowsAndSteps (net : Covering) (edges : Nat) (costs : Array Rat) (bound : Rat) (rows : List BridgeRow)
    (steps : List Step) : Check Unit := do
  let (bridges, links) := wholeScope net edges
  let search : Thunk OddSearch := .mk fun _ => net.oddSearch
  let rows := rows.map fun row => (row, Thunk.mk fun _ => doubled net search row)
  checkWork net search edges (bridges.length + links.length) rows.toArray steps
  let whole ← checkScope net bridges links
  let checked ← rows.foldlM (init := #[]) fun earlier (row, doubled) => do
    checkRow net whole earlier row
    pure (earlier.push doubled)
  checkSteps (links.map (costs[·]!)) bound (whole.vocabulary checked) steps

variable {net : Covering} {x : Nat → Bool}

theorem lemma_weight (links weights : List Nat) (same : links.length = weights.length) :
    (pick (within links x) (weights.map fun w : Nat => (w : Rat))).sum
      = (sumOver (links.zip weights) fun term => term.2 * bit (x term.1) : Int) := by
  induction links generalizing weights with
  | nil => simp_all [pick, eq_comm (a := 0)]
  | cons first rest ih =>
    match weights with
    | w :: weights =>
      have : (fun i => within (first :: rest) x (i + 1)) = within rest x := by funext i; simp [within]
      have head : within (first :: rest) x 0 = x first := by simp [within]
      cases h : x first <;> simp [pick, this, head, ih weights (by simpa using same), h, Rat.intCast_natCast]

theorem checkRow_sound (sound : net.Sound) (cover : net.IsCover x) {whole} {earlier : Rows} {row}
    (hold : ∀ row ∈ earlier, row.get.Holds net x)
    (h : checkRow net whole earlier row = .ok ()) : (doubled net (.mk fun _ => net.oddSearch) row).Holds net x := by
  cases row <;>
    simp only [checkRow, bind_ok, exists_unit, checkEach_ok, require_ok, decide_eq_true_eq, beq_iff_eq] at h
  case odd =>
    obtain ⟨coverable, _, odd⟩ := h
    exact Covering.oddRow_holds x sound cover odd coverable
  case lemma =>
    obtain ⟨same, _, scope, hscope, steps⟩ := h
    have reached := checkSteps_sound steps (Scope.vocabulary_sound sound hscope cover hold)
    rw [lemma_weight _ _ same, Rat.intCast_le_intCast] at reached
    simp only [doubled, SparseRow.Holds, sumOver_nil, sumOver_map, Int.mul_assoc, sumOver_mul_left]
    omega

theorem sum_le_of_sublist {part whole : List Rat} (h : part.Sublist whole) (nonneg : ∀ w ∈ whole, 0 ≤ w) :
    part.sum ≤ whole.sum := by
  induction h <;> simp_all <;> grind

theorem checkRowsAndSteps_sound (sound : net.Sound) (cover : net.IsCover x) {edges} {costs : List Rat}
    {bound rows steps} (size : net.paths.size = costs.length) (nonneg : ∀ cost ∈ costs, 0 ≤ cost)
    (h : checkRowsAndSteps net edges costs.toArray bound rows steps = .ok ()) : bound ≤ (pick x costs).sum := by
  simp only [checkRowsAndSteps, bind_ok, exists_unit] at h
  obtain ⟨_, whole, hwhole, checked, loop, steps⟩ := h
  have hold : ∀ row ∈ checked, row.get.Holds net x := by
    refine foldlM_invariant (fun rows : Rows => ∀ row ∈ rows, row.get.Holds net x) loop (by simp) ?_
    simp only [List.forall_mem_map, bind_ok, exists_unit, pure_ok]
    rintro earlier row _ _ hold ⟨hrow, rfl⟩
    exact Array.forall_mem_push.mpr ⟨checkRow_sound sound cover hold hrow, hold⟩
  refine Rat.le_trans (checkSteps_sound steps (Scope.vocabulary_sound sound hwhole cover hold))
    (sum_le_of_sublist ?_ fun cost member => nonneg cost ((pick_sublist ..).subset member))
  have all : costs = net.indices.map (costs.toArray[·]!) :=
    List.ext_getElem (by simp [Covering.indices, size]) fun i h _ => by simp [Covering.indices, h]
  conv => rhs; rw [all]
  rw [pick_map, pick_map, pick_within, Covering.indices, pick_range]
  exact (List.filter_sublist.filter _).map _

end Tapcheck.Internal.Version1
