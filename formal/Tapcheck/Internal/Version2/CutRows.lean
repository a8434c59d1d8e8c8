import Tapcheck.Internal.Version2.ArcIndex
import Tapcheck.Internal.Version2.Incidence
import Tapcheck.Internal.Version2.SparseRow

/-!
# The cut rows of one tree

A few small sets are added up link by link, and many or large ones by sums over the tree's paths.
A term is `(entry, multiple)`.
-/

namespace Tapcheck.Internal.Version2

structure CutRows where
  tree : Tree
  /-- The links at the tree's nodes, and their number. -/
  links : List Indexed
  linkCount : Nat
  paths : Array Path
  arcs : Thunk ArcIndex
  /-- The page's d(S) and a(S) for each vertex. -/
  edgesAcross : Array Nat
  linksAcross : Array Nat
  connectivity : Nat

namespace CutRows

def of (edges links : Incidence) (k : Nat) (t : SetTree) : CutRows :=
  let touching := links.touching t
  let placed := touching.map (·.2)
  { tree := t.tree, links := touching, linkCount := touching.length, paths := (placed.map t.tree.path).toArray
    arcs := .mk fun _ => .of t.tree.size touching
    edgesAcross := t.tree.counts ((edges.touching t).map (·.2)), linksAcross := t.tree.counts placed
    connectivity := k }

variable (rows : CutRows)

/-- The page's b(S). -/
def need (entry : Nat) : Nat := min (rows.connectivity - rows.edgesAcross[entry + 1]!) rows.linksAcross[entry + 1]!

def addBySet (sum : RowSum) (terms : List (Nat × Nat)) : RowSum :=
  terms.foldl (init := sum) fun sum (entry, multiple) =>
    let coefficient : Int := multiple
    sum.add (rows.arcs.get.leaving (rows.tree.span (entry + 1)) []) (·.link) (fun _ => coefficient)
      (coefficient * rows.need entry)

def addByTree (sum : RowSum) (terms : List (Nat × Nat)) : RowSum :=
  let loads := rows.tree.loads (terms.map fun term => (term.1 + 1, term.2)) rows.paths
  sum.add ((rows.links.zip loads.toList).filter (·.2 != 0)) (·.1.1) (·.2)
    (sumOver terms fun term => term.2 * rows.need term.1)

def workBySet (terms : List (Nat × Nat)) : Nat := terms.foldl (fun work term => work + rows.linksAcross[term.1 + 1]!) 0

def workByTree : Nat := rows.tree.size + rows.linkCount

def addTo (sum : RowSum) (terms : List (Nat × Nat)) : RowSum :=
  if rows.workBySet terms ≤ rows.workByTree then rows.addBySet sum terms else rows.addByTree sum terms

/-- How many links of `x` cross the entry's set. -/
def across (x : Nat → Bool) (entry : Nat) : Int :=
  sumOver rows.links fun link => bit (crosses (rows.tree.inside (entry + 1)) link.2) * bit (x link.1)

/-- The two ways of adding speak of the same links, and `x` satisfies each cut row. -/
structure Sound (x : Nat → Bool) : Prop where
  paths : rows.paths = ((rows.links.map (·.2)).map rows.tree.path).toArray
  arcs : rows.arcs.get = .of rows.tree.size rows.links
  holds : ∀ entry, rows.need entry ≤ rows.across x entry

variable {rows} {x : Nat → Bool} {sum : RowSum} {terms : List (Nat × Nat)}

theorem slack_addBySet (sound : rows.Sound x) : (rows.addBySet sum terms).slack x
    = sum.slack x + sumOver terms fun term => term.2 * (rows.across x term.1 - rows.need term.1) := by
  induction terms generalizing sum with
  | nil => simp [addBySet]
  | cons term rest ih =>
    have span : (rows.tree.span (term.1 + 1)).has = rows.tree.inside (term.1 + 1) := funext (Tree.span_has _ _)
    simp only [addBySet, List.foldl_cons] at ih ⊢
    rw [ih, RowSum.slack_add, sumOver_mul_left, sound.arcs, ArcIndex.sumOver_leaving (bit <| x ·), span, sumOver_cons,
      across, Int.mul_sub, Int.add_assoc]

theorem slack_addByTree (sound : rows.Sound x) : (rows.addByTree sum terms).slack x
    = sum.slack x + sumOver terms fun term => term.2 * (rows.across x term.1 - rows.need term.1) := by
  have zipped (load : Indexed → Int) : rows.links.zip (rows.links.map load) = rows.links.map fun l => (l, load l) := by
    induction rows.links <;> simp [*]
  have nonzero (a b : Int) : bit (a != 0) * (a * b) = a * b := by grind [bit]
  simp only [addByTree, RowSum.slack_add, sound.paths, Tree.loads_eq]
  simp only [List.map_map, zipped, sumOver_filter, sumOver_map, nonzero, Function.comp, Int.mul_sub, sumOver_sub]
  simp only [across, ← sumOver_mul_left, ← sumOver_mul_right, Int.mul_assoc]
  rw [sumOver_comm]

theorem slack_addTo (sound : rows.Sound x) : sum.slack x ≤ (rows.addTo sum terms).slack x := by
  have : 0 ≤ sumOver terms fun term => term.2 * (rows.across x term.1 - rows.need term.1) :=
    sumOver_nonneg fun term _ => Int.mul_nonneg (Int.natCast_nonneg _) (Int.sub_nonneg_of_le (sound.holds _))
  unfold addTo
  split <;> simp only [slack_addBySet sound, slack_addByTree sound] <;> omega

theorem sound_of {I : Instance Nat} {n k} (numbered : Numbered I n) (isPlan : I.IsPlan k (pick x I.links))
    (t : SetTree) : (of (.of n I.edges) (.of n (ends I.links)) k t).Sound x := by
  refine ⟨rfl, rfl, fun entry => ?_⟩
  have listed : ∀ edge ∈ ends I.links, edge.1 < n ∧ edge.2 < n := List.forall_mem_map.mpr numbered.links
  simp only [need, across, of, Incidence.counts_touching listed, Incidence.counts_touching numbered.edges]
  refine Int.le_trans (Int.ofNat_le.mpr (cut_row isPlan _)) (Int.le_of_eq ?_)
  rw [Incidence.sumOver_touching listed t entry (bit <| x ·), crossing_eq_sumOver, ends, ← pick_map, ← ends,
    sumOver_pick]
  simp only [dot, sumBelow_eq, List.size_toArray, List.length_map]
  exact sumOver_congr fun l member => by simp [List.mem_range.mp member]

end Tapcheck.Internal.Version2.CutRows
