import Tapcheck.Internal.Version1.Covers

/-!
# Odd rows

Twice an odd row is the sum of its cover rows, plus 1 on each link that covers an odd number of its bridges. The work
is to find those links without visiting the others. The proof needs only that the doubled left side is even.
-/

namespace Tapcheck.Internal.Version1

/-- One end of a link, at `here`. The other is at `there`. -/
structure End where
  link : Nat
  here : Nat
  there : Nat

@[inline] def End.leaves (e : End) (span : Span) : Bool := span.has e.here && !span.has e.there

/-- A span that holds `position` of all the ends. -/
@[specialize] def enclosing (position : End → Nat) : List End → Span
  | [] => { start := 0, stop := 0 }
  | first :: rest =>
    rest.foldl (init := { start := position first, stop := position first + 1 }) fun span e =>
      { start := min span.start (position e), stop := max span.stop (position e + 1) }

theorem enclosing_has {position : End → Nat} {all e} (h : e ∈ all) : (enclosing position all).has (position e) := by
  have grows (rest : List End) : ∀ span : Span, span.has (position e) ∨ e ∈ rest →
      (rest.foldl (fun span e => ⟨min span.start (position e), max span.stop (position e + 1)⟩) span).has
        (position e) := by
    induction rest with
    | nil => simp
    | cons _ _ ih => exact fun span h => ih _ (by grind [Span.has])
  match all with
  | first :: rest => exact grows rest _ (by grind [Span.has])

/-- A search tree of ends. A branch knows the spans that enclose `here` and `there` of all its ends. -/
inductive EndTree where
  | few (ends : List End)
  | split (here there : Span) (left right : EndTree)

def EndTree.spans : EndTree → Span × Span
  | .few ends => (enclosing (·.here) ends, enclosing (·.there) ends)
  | .split here there _ _ => (here, there)

def hull (a b : Span) : Span := { start := min a.start b.start, stop := max a.stop b.stop }

def EndTree.build (ends : Array End) : (depth : Nat) → EndTree
  | 0 => .few ends.toList
  | depth + 1 =>
    let left := build (ends.extract 0 (ends.size / 2)) depth
    let right := build (ends.extract (ends.size / 2) ends.size) depth
    .split (hull left.spans.1 right.spans.1) (hull left.spans.2 right.spans.2) left right

theorem halves (ends : Array End) :
    (ends.extract 0 (ends.size / 2)).toList ++ (ends.extract (ends.size / 2) ends.size).toList = ends.toList := by
  rw [← Array.toList_append, Array.extract_append_extract, Nat.zero_min, Nat.max_eq_right (Nat.div_le_self ..),
    Array.extract_size]

theorem EndTree.spans_build {ends : Array End} {depth e} (member : e ∈ ends.toList) :
    (build ends depth).spans.1.has e.here ∧ (build ends depth).spans.2.has e.there := by
  induction depth generalizing ends with
  | zero => exact ⟨enclosing_has member, enclosing_has member⟩
  | succ depth ih =>
    have grows {a b : Span} {x} (h : a.has x ∨ b.has x) : (hull a b).has x := by grind [hull, Span.has]
    rcases List.mem_append.mp (halves ends ▸ member) with half | half
    · exact ⟨grows (.inl (ih half).1), grows (.inl (ih half).2)⟩
    · exact ⟨grows (.inr (ih half).1), grows (.inr (ih half).2)⟩

/-- Adds the links that leave the span to `found`. -/
def EndTree.leaving (span : Span) (found : List Nat) : EndTree → List Nat
  | .few ends => ends.foldl (fun found e => if e.leaves span then e.link :: found else found) found
  | .split here there left right =>
    if here.stop ≤ span.start ∨ span.stop ≤ here.start ∨ span.start ≤ there.start ∧ there.stop ≤ span.stop then found
    else right.leaving span (left.leaving span found)

theorem EndTree.sumOver_leaving {span} {f : Nat → Int} (ends depth found) :
    sumOver ((build ends depth).leaving span found) f
      = sumOver found f + sumOver ends.toList fun e => bit (e.leaves span) * f e.link := by
  induction depth generalizing ends found with
  | zero =>
    simp only [build, leaving]
    induction ends.toList generalizing found with
    | nil => simp
    | cons e rest ih => cases h : e.leaves span <;> simp [ih, h]; omega
  | succ depth ih =>
    have enclosed := @spans_build ends (depth + 1)
    simp only [build, leaving]
    split
    · rw [sumOver_congr (items := ends.toList) (g := fun _ => 0)]
      · simp
      · intro e member
        have : (hull _ _).has e.here ∧ (hull _ _).has e.there := enclosed member
        have : e.leaves span = false := by
          simp only [End.leaves, Span.has, Bool.and_eq_true, decide_eq_true_eq, ← Bool.not_eq_true,
            Bool.not_eq_true'] at this ⊢
          omega
        simp [this]
    · rw [ih, ih, Int.add_assoc, ← sumOver_append, halves]

def Covering.linkEnds (net : Covering) : List End :=
  net.indices.flatMap fun link =>
    let path := net.paths[link]!
    [{ link, here := path.a, there := path.b }, { link, here := path.b, there := path.a }]

structure OddSearch where
  tree : EndTree
  /-- How many ends lie before each position. It only guides the choice of spans. -/
  endsBefore : Array Int

def OddSearch.endsIn (search : OddSearch) (spans : List Span) : Int :=
  sumOver spans fun span => search.endsBefore[span.stop]! - search.endsBefore[span.start]!

def Covering.oddSearch (net : Covering) : OddSearch :=
  let ends := net.linkEnds
  { tree := .build (ends.toArray.mergeSort (·.here ≤ ·.here)) (ends.length.log2 - 2)
    endsBefore := runningSums (scatter (.replicate net.size 0) ends (·.here) fun _ => 1) net.size }

/-- The spans between the first two points, the next two, and so on. -/
def pairUp (points : List Nat) (spans : List Span := []) : List Span :=
  match points with
  | a :: b :: rest => pairUp rest ({ start := min a b, stop := max a b } :: spans)
  | _ => spans

/--
Spans that each link crosses with the same parity as it does the bridges. The bridges' own serve, and so do those that
make up either side of the cut that the bridges form. This takes whichever is quickest to search.
-/
def Covering.searchSpans (net : Covering) (search : OddSearch) (bridges : List Nat) : List Span :=
  let points := bridges.flatMap fun bridge => [(net.span bridge).start, (net.span bridge).stop]
  let sorted := points.mergeSort
  let inside := search.endsIn (pairUp sorted)
  let outside := 2 * net.paths.size - inside
  pairUp <|
    if net.size.log2 * sumOver bridges (net.count ·) < min inside outside then points
    else if inside ≤ outside then sorted
    else 0 :: sorted ++ [net.size]

/-- About how many ends the search visits. -/
def Covering.searchWork (net : Covering) (search : OddSearch) (bridges : List Nat) : Nat :=
  (min (net.size.log2 * sumOver bridges (net.count ·)) (search.endsIn (net.searchSpans search bridges))).toNat

/-- Drops equal neighbours, two at a time. -/
def cancelPairs (items : List Nat) : List Nat :=
  items.foldl (init := []) fun kept item => if kept.head? = some item then kept.tail else item :: kept

/-- The links that cover an odd number of the bridges. -/
def Covering.oddLinks (net : Covering) (search : OddSearch) (bridges : List Nat) : List Nat :=
  cancelPairs ((net.searchSpans search bridges).foldl (fun found span => search.tree.leaving span found) []).mergeSort

/-- Twice the odd row. -/
def Covering.oddRow (net : Covering) (search : OddSearch) (bridges : List Nat) : SparseRow :=
  { bridges := bridges.map (·, 1), links := (net.oddLinks search bridges).map (·, 1), bound := bridges.length + 1 }

theorem sumOver_cancelPairs (items : List Nat) (f : Nat → Int) :
    sumOver (cancelPairs items) f % 2 = sumOver items f % 2 := by
  have general (kept : List Nat) :
      sumOver (items.foldl (fun kept item => if kept.head? = some item then kept.tail else item :: kept) kept) f % 2
        = (sumOver kept f + sumOver items f) % 2 := by
    induction items generalizing kept with
    | nil => simp
    | cons item rest ih =>
      rw [List.foldl_cons, ih]
      cases kept with
      | nil => simp
      | cons first _ => by_cases h : first = item <;> simp [h] <;> omega
  simpa [cancelPairs] using general []

theorem sumOver_emod_congr {α : Type} {items : List α} {f g : α → Int} (h : ∀ a ∈ items, f a % 2 = g a % 2) :
    sumOver items f % 2 = sumOver items g % 2 := by
  induction items with
  | nil => rfl
  | cons a _ ih =>
    have := ih (by grind)
    have := h a (by simp)
    simp only [sumOver_cons]
    omega

namespace Covering

variable (net : Covering) (x : Nat → Bool)

/-- How many links of `x` cross the span. -/
def across (span : Span) : Int :=
  sumOver net.indices fun l => bit (span.has net.paths[l]!.a != span.has net.paths[l]!.b) * bit (x l)

/-- How many ends of links of `x` lie before the point. -/
def before (point : Nat) : Int :=
  sumOver net.indices fun l => (bit (net.paths[l]!.a < point) + bit (net.paths[l]!.b < point)) * bit (x l)

theorem across_parity {span : Span} (h : span.start ≤ span.stop) :
    net.across x span % 2 = (net.before x span.start + net.before x span.stop) % 2 := by
  simp only [across, before, ← sumOver_add]
  refine sumOver_emod_congr fun l _ => ?_
  generalize net.paths[l]! = path
  cases x l
  · simp
  · simp only [bit_true, Int.mul_one]
    have has (p) : bit (span.has p) = bit (p < span.stop) - bit (p < span.start) := by grind [bit, Span.has]
    have differ (a b) : bit (a != b) % 2 = (bit a + bit b) % 2 := by cases a <;> cases b <;> rfl
    rw [differ, has, has]
    omega

theorem pairUp_parity (points spans) (even : points.length % 2 = 0) :
    sumOver (pairUp points spans) (net.across x) % 2
      = (sumOver points (net.before x) + sumOver spans (net.across x)) % 2 := by
  fun_induction pairUp points spans with
  | case1 spans a b rest ih =>
    have := net.across_parity x (span := ⟨min a b, max a b⟩) (by grind)
    rw [ih (by grind)]
    simp only [sumOver_cons]
    rcases Nat.le_total a b with h | h <;> simp only [Nat.min_eq_left, Nat.min_eq_right, Nat.max_eq_left,
      Nat.max_eq_right, h] at this ⊢ <;> omega
  | case2 points spans short =>
    match points with
    | [] => simp
    | [_] => simp at even
    | a :: b :: rest => exact (short a b rest rfl).elim

variable {net}

theorem searchSpans_parity (sound : net.Sound) (search bridges) :
    sumOver (net.searchSpans search bridges) (net.across x) % 2 = sumOver bridges (net.covered x) % 2 := by
  simp only [searchSpans]
  generalize hpoints : bridges.flatMap (fun bridge => [(net.span bridge).start, (net.span bridge).stop]) = points
  have even : points.length % 2 = 0 := by
    subst hpoints
    induction bridges <;> grind
  have parity : sumOver points (net.before x) % 2 = sumOver bridges (net.covered x) % 2 := by
    rw [← hpoints, sumOver_flatMap]
    refine sumOver_emod_congr fun bridge _ => ?_
    rw [show net.covered x bridge = net.across x (net.span bridge) from
      sumOver_congr fun l member => by rw [sound.covers bridge l member], net.across_parity x (sound.spans bridge)]
    simp
  have perm := sumOver_perm (f := net.before x) (points.mergeSort_perm (· ≤ ·))
  have first : net.before x 0 = 0 := by simp [before]
  have last : net.before x net.size = 2 * sumOver net.indices fun l => bit (x l) := by
    rw [← sumOver_mul_left]
    exact sumOver_congr fun l member => by simp [sound.ends l member]
  have length := points.length_mergeSort (le := (· ≤ ·))
  rw [pairUp_parity] <;> split <;> (try split) <;> (try simp only [List.length_append, List.length_cons,
    List.length_nil, sumOver_append, sumOver_cons, sumOver_nil]) <;> omega

theorem oddLinks_parity (sound : net.Sound) (bridges) :
    sumOver (net.oddLinks net.oddSearch bridges) (fun l => bit (x l)) % 2 = sumOver bridges (net.covered x) % 2 := by
  rw [oddLinks, sumOver_cancelPairs, sumOver_perm (List.mergeSort_perm ..), ← searchSpans_parity x sound net.oddSearch]
  have one (span found) : sumOver (net.oddSearch.tree.leaving span found) (fun l => bit (x l))
      = sumOver found (fun l => bit (x l)) + net.across x span := by
    simp only [oddSearch, EndTree.sumOver_leaving, Array.toList_mergeSort, sumOver_perm (List.mergeSort_perm ..),
      linkEnds, sumOver_flatMap]
    refine congrArg _ (sumOver_congr fun l _ => ?_)
    simp only [sumOver_cons, sumOver_nil, End.leaves]
    cases span.has net.paths[l]!.a <;> cases span.has net.paths[l]!.b <;> simp
  have all (spans : List Span) : ∀ found,
      sumOver (spans.foldl (fun found span => net.oddSearch.tree.leaving span found) found) (fun l => bit (x l))
        = sumOver found (fun l => bit (x l)) + sumOver spans (net.across x) := by
    induction spans <;> simp [*, Int.add_assoc]
  simp [all]

theorem oddRow_holds (sound : net.Sound) (cover : net.IsCover x) {bridges : List Nat} (odd : bridges.length % 2 = 1)
    (coverable : ∀ bridge ∈ bridges, 0 < net.count bridge) : (net.oddRow net.oddSearch bridges).Holds net x := by
  have parity := oddLinks_parity x sound bridges
  have rows : sumOver bridges (fun _ => 1) ≤ sumOver bridges (net.covered x) :=
    sumOver_le fun bridge member => cover bridge (coverable bridge member)
  have := sumOver_nonneg (items := net.oddLinks net.oddSearch bridges) fun l _ => bit_nonneg (x l)
  simp only [sumOver_const] at rows
  simp only [SparseRow.Holds, oddRow, sumOver_map, Int.one_mul]
  change _ ≤ sumOver bridges (net.covered x) + _
  omega

end Tapcheck.Internal.Version1.Covering
