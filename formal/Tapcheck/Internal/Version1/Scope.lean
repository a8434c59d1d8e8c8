import Tapcheck.Internal.Distinct
import Tapcheck.Internal.Steps
import Tapcheck.Internal.Version1.Covers
import Tapcheck.Internal.Version1.Ranks

/-! # Scopes: some bridges, and every link that covers one of them -/

namespace Tapcheck.Internal.Version1

/-- Spans and paths are by position in the scope, and in ranks among the ends of the scope's spans. -/
structure Scope where
  bridges : Index Nat
  links : Index Nat
  size : Nat
  spans : Array Span
  paths : Array Path

def Scope.of (net : Covering) (bridges links : List Nat) : Scope :=
  let points := (bridges.flatMap fun bridge => [(net.span bridge).start, (net.span bridge).stop]).mergeSort.toArray
  { bridges := .of bridges, links := .of links, size := points.size
    spans := bridges.toArray.map fun bridge =>
      { start := rank points (net.span bridge).start, stop := rank points (net.span bridge).stop }
    paths := links.toArray.map fun link =>
      let path := net.paths[link]!
      { a := rank points path.a, b := rank points path.b, meet := rank points path.meet } }

def Scope.span (scope : Scope) (bridge : Nat) : Span := scope.spans[(scope.bridges.find? bridge).getD 0]!

def Scope.requireBridge (scope : Scope) (bridge : Nat) : Check Unit :=
  require (scope.bridges.find? bridge).isSome "bridge-scope" s!"edge {bridge} is not a coverable bridge in scope"

def Scope.requireLink (scope : Scope) (link : Nat) : Check Unit :=
  require (scope.links.find? link).isSome "link-scope" s!"link {link} is not in scope"

/-- For each link in scope, the sum of the multiples of the bridges that it covers. -/
def Scope.loads (scope : Scope) (terms : List (Nat × Int)) : Check (Array Int) := do
  checkEach terms (scope.requireBridge ·.1)
  pure (spanLoads scope.size (terms.map fun term => (scope.span term.1, term.2)) scope.paths)

/-- No link can cover a bridge twice, so the scope has them all if the total of their coverings is right. -/
def checkScope (net : Covering) (bridges links : List Nat) : Check Scope := do
  checkEach bridges fun bridge =>
    require (0 < net.count bridge) "bridge-scope" s!"edge {bridge} is not a coverable bridge"
  checkEach links fun link => require (link < net.paths.size) "link-scope" s!"there is no link {link}"
  let scope := Scope.of net bridges links
  scope.bridges.requireDistinct "bridge-repeat" fun bridge => s!"a lemma lists bridge {bridge} twice"
  scope.links.requireDistinct "lemma-weights" fun link => s!"a lemma lists link {link} twice"
  let loads ← scope.loads (bridges.map (·, 1))
  require (sumOver bridges (net.count ·) ≤ sumOver loads.toList id)
    "lemma-incomplete" "a lemma lacks a link that covers one of its bridges"
  pure scope

/-- Half of the row, rounded up, with a coefficient for each link in scope. -/
def Scope.halve (scope : Scope) (row : SparseRow) : Check Row := do
  let loads ← scope.loads row.bridges
  checkEach row.links (scope.requireLink ·.1)
  let doubled := scatter loads row.links (fun term => (scope.links.find? term.1).getD 0) (·.2)
  pure { coefficients := doubled.map fun a => (a + 1) / 2, bound := (row.bound + 1) / 2 }

/-- The rows checked so far, doubled. An odd row's links are found only if it is cited. -/
abbrev Rows := Array (Thunk SparseRow)

def Scope.vocabulary (scope : Scope) (rows : Rows) : Vocabulary where
  position := scope.links.find?
  combine terms := do
    checkEach terms.rows fun term =>
      require (term.1 < rows.size) "row-order" s!"row {term.1} is cited, and is not an earlier row"
    let covers : SparseRow :=
      { bridges := terms.cuts.map fun term => (term.1, term.2), links := [], bound := sumOver terms.cuts (·.2) }
    scope.halve (.sum ((covers, 2) :: terms.rows.filterMap fun term => rows[term.1]?.map (·.get, term.2)))

variable {net : Covering} {bridges links : List Nat} {scope : Scope} {x : Nat → Bool}

theorem position_of_require {items : List Nat} {item} (h : ((Index.of items).find? item).isSome) :
    ∃ _ : ((Index.of items).find? item).getD 0 < items.length, items[((Index.of items).find? item).getD 0] = item := by
  obtain ⟨i, found⟩ := Option.isSome_iff_exists.mp h
  simpa [found, List.getElem?_eq_some_iff] using Index.of_find? found

theorem Scope.loads_eq (sound : net.Sound) {terms loads} (h : (Scope.of net bridges links).loads terms = .ok loads) :
    (∀ term ∈ terms, term.1 ∈ bridges) ∧
    loads = (links.map fun link => sumOver terms fun term => term.2 * net.covers term.1 link).toArray := by
  simp only [Scope.loads, Scope.requireBridge, bind_ok, exists_unit, checkEach_ok, require_ok, pure_ok] at h
  obtain ⟨found, rfl⟩ := h
  generalize hpoints : (bridges.flatMap fun bridge => [(net.span bridge).start, (net.span bridge).stop]).mergeSort
    = points
  have sorted : points.Pairwise (· ≤ ·) := by
    simpa [hpoints] using List.pairwise_mergeSort (le := fun a b : Nat => decide (a ≤ b)) (by grind) (by grind)
      (bridges.flatMap fun bridge => [(net.span bridge).start, (net.span bridge).stop])
  have facts (term) (member : term ∈ terms) : term.1 ∈ bridges ∧ (Scope.of net bridges links).span term.1
      = ⟨rank points.toArray (net.span term.1).start, rank points.toArray (net.span term.1).stop⟩ := by
    obtain ⟨inRange, same⟩ := position_of_require (found term member)
    exact ⟨same ▸ List.getElem_mem inRange, by simp [Scope.span, Scope.of, inRange, same, hpoints]⟩
  have start {bridge} (member : bridge ∈ bridges) := rank_le_rank sorted (point := (net.span bridge).start)
    (by rw [← hpoints, List.mem_mergeSort]; grind)
  have stop {bridge} (member : bridge ∈ bridges) := rank_le_rank sorted (point := (net.span bridge).stop)
    (by rw [← hpoints, List.mem_mergeSort]; grind)
  refine ⟨fun term member => (facts term member).1, ?_⟩
  rw [spanLoads_eq]
  · simp only [sumOver_map]
    rw [show (Scope.of net bridges links).paths = _ by simp only [Scope.of, hpoints]; rfl]
    simp only [List.map_toArray, List.map_map, Function.comp_def]
    refine congrArg _ (List.map_congr_left fun link _ => sumOver_congr fun term member => ?_)
    have ⟨listed, span⟩ := facts term member
    simp only [span, Covering.covers, Span.crossedBy, Span.has, ← Nat.not_le, start listed, stop listed]
  · simp only [List.forall_mem_map]
    intro term member
    have ⟨listed, span⟩ := facts term member
    rw [span]
    exact ⟨(start listed _).mpr (sound.spans _),
      by simpa only [Scope.of, hpoints, List.size_toArray] using (rank_spec sorted _).1⟩

/-- What `checkScope` shows: the cover rows of the scope's bridges have no other links. -/
structure Closed (net : Covering) (bridges links : List Nat) : Prop where
  coverable : ∀ bridge ∈ bridges, 0 < net.count bridge
  covered : ∀ x, ∀ bridge ∈ bridges, net.covered x bridge = sumOver links fun l => net.covers bridge l * bit (x l)

theorem checkScope_sound (sound : net.Sound) (h : checkScope net bridges links = .ok scope) :
    scope = .of net bridges links ∧ Closed net bridges links := by
  simp only [checkScope, bind_ok, exists_unit, checkEach_ok, require_ok, pure_ok, decide_eq_true_eq,
    Index.requireDistinct_ok] at h
  obtain ⟨coverable, exist, _, distinct, loads, hloads, total, rfl⟩ := h
  refine ⟨rfl, coverable, fun x bridge member => ?_⟩
  have part (bridge) (y : Nat → Bool) : sumOver links (fun l => net.covers bridge l * bit (y l))
      ≤ sumOver net.indices fun l => net.covers bridge l * bit (y l) :=
    sumOver_le_of_subset (nodup_of_firstRepeat distinct) (by simpa [Covering.indices] using exist)
      fun l member => by rw [sound.covers _ _ member]; exact Int.mul_nonneg (bit_nonneg _) (bit_nonneg _)
  rw [(Scope.loads_eq sound hloads).2] at total
  simp only [sumOver_map, id, Int.one_mul, sound.count] at total
  rw [sumOver_comm (items := links)] at total
  have whole := sumOver_le_of_subset (items := [bridge]) (others := bridges) (by simp) (by simpa)
    (f := fun bridge => sumOver net.indices (net.covers bridge) - sumOver links (net.covers bridge ·))
    fun bridge _ => by simpa using part bridge fun _ => true
  have used := part bridge x
  have unused := part bridge (!x ·)
  have complement (l : Nat) :
      net.covers bridge l * bit (!x l) = net.covers bridge l - net.covers bridge l * bit (x l) := by
    cases x l <;> simp
  simp only [complement, sumOver_sub, sumOver_cons, sumOver_nil] at unused whole
  have : sumOver links (fun l => net.covers bridge l) = sumOver links (net.covers bridge) := rfl
  unfold Covering.covered
  omega

/-- `x`, by position in the scope. -/
def within (links : List Nat) (x : Nat → Bool) (i : Nat) : Bool := x links[i]!

theorem pick_within (links : List Nat) (x : Nat → Bool) : pick (within links x) links = links.filter x := by
  induction links with
  | nil => rfl
  | cons first rest ih =>
    have : (fun i => within (first :: rest) x (i + 1)) = within rest x := by funext i; simp [within]
    cases h : x first <;> simp [pick, this, ih, h] <;> simp [within, h]

theorem dot_scatter {sums : Array Int} {terms : List (Nat × Int)} {position : Nat × Int → Nat} {y}
    (inRange : ∀ term ∈ terms, position term < sums.size) :
    dot (scatter sums terms position (·.2)) y
      = dot sums y + sumOver terms fun term => term.2 * bit (y (position term)) := by
  have single : sumOver terms (fun term => term.2 * bit (y (position term))) = sumOver terms fun term =>
      sumBelow sums.size fun i => bit (i = position term) * (term.2 * bit (y i)) :=
    sumOver_congr fun term member => by simp [sumBelow_single, inRange term member]
  simp only [single, dot, size_scatter, sumBelow_eq]
  rw [sumOver_comm (items := terms), ← sumOver_add]
  refine sumOver_congr fun i member => ?_
  simp only [getElem!_scatter (List.mem_range.mp member), Int.add_mul, ← sumOver_mul_right, Int.mul_assoc,
    eq_comm (a := i)]

theorem dot_halve (doubled : Array Int) (y) : dot doubled y ≤ 2 * dot (doubled.map fun a => (a + 1) / 2) y := by
  simp only [dot, sumBelow_eq, Array.size_map, ← sumOver_mul_left]
  refine sumOver_le fun i member => ?_
  have := List.mem_range.mp member
  cases y i <;> simp [this]
  omega

theorem Scope.halve_sound (sound : net.Sound) (closed : Closed net bridges links) {sparse row}
    (h : (Scope.of net bridges links).halve sparse = .ok row) :
    (∀ term ∈ sparse.bridges, term.1 ∈ bridges) ∧ (sparse.Holds net x → row.Holds (within links x)) := by
  simp only [Scope.halve, Scope.requireLink, bind_ok, exists_unit, checkEach_ok, require_ok, pure_ok] at h
  obtain ⟨loads, hloads, found, rfl⟩ := h
  obtain ⟨listed, same⟩ := Scope.loads_eq sound hloads
  refine ⟨listed, fun holds => ?_⟩
  have halved := dot_halve (scatter loads sparse.links
    (fun term => ((Scope.of net bridges links).links.find? term.1).getD 0) (·.2)) (within links x)
  rw [dot_scatter fun term member => by
    simpa [same, Scope.of] using (position_of_require (found term member)).1] at halved
  have onBridges : dot loads (within links x) = sumOver sparse.bridges fun term => term.2 * net.covered x term.1 := by
    rw [same, ← sumOver_pick, pick_within, sumOver_filter]
    simp only [← sumOver_mul_left]
    rw [sumOver_comm]
    refine sumOver_congr fun term member => ?_
    rw [closed.covered x _ (listed term member), ← sumOver_mul_left]
    exact sumOver_congr fun _ _ => by grind
  rw [onBridges, sumOver_congr (items := sparse.links) (g := fun term => term.2 * bit (x term.1))] at halved
  · simp only [Row.Holds, SparseRow.Holds] at holds ⊢
    omega
  · intro term member
    obtain ⟨inRange, same⟩ := position_of_require (found term member)
    simp [within, Scope.of, inRange, same]

theorem Scope.vocabulary_sound (sound : net.Sound) (h : checkScope net bridges links = .ok scope)
    (cover : net.IsCover x) {rows : Rows} (hold : ∀ row ∈ rows, row.get.Holds net x) :
    (scope.vocabulary rows).Sound (within links x) := by
  obtain ⟨rfl, closed⟩ := checkScope_sound sound h
  intro terms row h
  simp only [Scope.vocabulary, bind_ok, exists_unit] at h
  have ⟨listed, holds⟩ := Scope.halve_sound (x := x) sound closed h.2
  refine holds (SparseRow.sum_holds (List.forall_mem_cons.mpr ⟨?_, ?_⟩))
  · simp only [SparseRow.Holds, sumOver_map, sumOver_nil, Int.add_zero]
    refine sumOver_le fun term member => ?_
    have : term.1 ∈ bridges := listed (term.1, (2 : Nat) * term.2) (by
      simp only [SparseRow.sum, List.flatMap_cons, List.map_map]
      exact List.mem_append_left _ (List.mem_map.mpr ⟨term, member, rfl⟩))
    simpa using Int.mul_le_mul_of_nonneg_left (cover _ (closed.coverable _ this)) (Int.natCast_nonneg term.2)
  · simp only [List.mem_filterMap, Option.map_eq_some_iff]
    rintro _ ⟨term, _, row, found, rfl⟩
    exact hold row (Array.mem_of_getElem? found)

end Tapcheck.Internal.Version1
