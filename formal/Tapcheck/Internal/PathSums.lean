import Tapcheck.Internal.Plans
import Tapcheck.Internal.PrefixSums
import Tapcheck.Internal.Tree

/-!
# Sums over the paths of a tree

A link from `a` to `b` crosses a subtree [a inside] + [b inside] - 2 [meet inside] times. So prefix sums count the
links across all subtrees at once, and the multipliers along all paths at once.
-/

namespace Tapcheck.Internal

/-- The ends of a path, and their lowest common ancestor. -/
structure Path where
  a : Nat
  b : Nat
  meet : Nat
  deriving Inhabited

/-- The positions from `start` up to `stop`. -/
structure Span where
  start : Nat
  stop : Nat
  deriving Inhabited

@[inline] def Span.has (span : Span) (x : Nat) : Bool := span.start ≤ x && x < span.stop

def Span.crossedBy (span : Span) (path : Path) : Int :=
  bit (span.has path.a) + bit (span.has path.b) - 2 * bit (span.has path.meet)

/-- For each path, the sum of the multiples of the spans that it crosses. No span goes beyond `n`. -/
def spanLoads (n : Nat) (terms : List (Span × Int)) (paths : Array Path) : Array Int :=
  let events := scatter (scatter (.replicate (n + 1) 0) terms (·.1.start) (·.2)) terms (·.1.stop) (- ·.2)
  let sums := runningSums events (n + 1)
  let depth (x : Nat) := sums[min x n + 1]!
  paths.map fun path => depth path.a + depth path.b - 2 * depth path.meet

theorem spanLoads_eq {n terms paths} (h : ∀ term ∈ terms, term.1.start ≤ term.1.stop ∧ term.1.stop ≤ n) :
    spanLoads n terms paths = paths.map fun path => sumOver terms fun term => term.2 * term.1.crossedBy path := by
  have depth (x : Nat) : (runningSums (scatter (scatter (.replicate (n + 1) 0) terms (·.1.start) (·.2))
      terms (·.1.stop) (- ·.2)) (n + 1))[min x n + 1]! = sumOver terms fun term => term.2 * bit (term.1.has x) := by
    rw [(runningSums_spec _ _).2 _ (by omega), sumBelow_scatter (by simp; omega), sumBelow_scatter (by simp; omega),
      sumBelow_replicate, Int.zero_add, ← sumOver_add]
    exact sumOver_congr fun term member => by have := h term member; grind [bit, Span.has]
  simp only [spanLoads, depth, ← sumOver_mul_left, ← sumOver_add, ← sumOver_sub]
  congr 1
  exact funext fun path => sumOver_congr fun term _ => by simp only [Span.crossedBy]; grind

namespace Tree

variable (t : Tree)

def path (ends : Nat × Nat) : Path := { a := ends.1, b := ends.2, meet := t.meet ends.1 ends.2 }

/-- The subtree of `v`, which is empty if there is no such vertex. -/
def span (v : Nat) : Span := { start := min v (t.stop v), stop := t.stop v }

theorem span_has (v x) : (t.span v).has x = t.inside v x := by
  grind [span, Span.has, TreeData.inside]

theorem span_crossedBy (v ends) : (t.span v).crossedBy (t.path ends) = bit (crosses (t.inside v) ends) := by
  simp only [Span.crossedBy, span_has, path, inside_meet, crosses]
  cases t.inside v ends.1 <;> cases t.inside v ends.2 <;> rfl

/-- For each path, the sum of the multiples of the subtrees that it crosses. A term is `(vertex, multiple)`. -/
def loads (terms : List (Nat × Int)) (paths : Array Path) : Array Int :=
  spanLoads t.size (terms.map fun term => (t.span term.1, term.2)) paths

theorem loads_eq (terms) (edges : List (Nat × Nat)) : t.loads terms (edges.map t.path).toArray =
    (edges.map fun edge => sumOver terms fun term => term.2 * bit (crosses (t.inside term.1) edge)).toArray := by
  rw [loads, spanLoads_eq]
  · simp [span_crossedBy]
  · simp only [List.forall_mem_map]
    exact fun term _ => ⟨Nat.min_le_right .., t.stop_le _⟩

/-- For each vertex, how many of the edges cross its subtree. -/
def counts (edges : List (Nat × Nat)) : Array Nat :=
  let paths := edges.map t.path
  let marks := scatter (scatter (scatter (.replicate t.size 0) paths (·.a) fun _ => 1) paths (·.b) fun _ => 1)
    paths (·.meet) fun _ => -2
  let sums := runningSums marks t.size
  .ofFn (n := t.size) fun v => (sums[t.stop v]! - sums[v.val]!).toNat

@[simp] theorem size_counts (edges) : (t.counts edges).size = t.size := by simp [counts]

theorem getElem!_counts (edges v) : (t.counts edges)[v]! = crossing (t.inside v) edges := by
  by_cases h : v < t.size
  · have stop := t.stop_le v
    have := t.lt_stop h
    rw [getElem!_pos _ _ (by simpa), ← Int.toNat_natCast (crossing ..), crossing_eq_sumOver]
    simp only [counts, Array.getElem_ofFn]
    rw [(runningSums_spec _ _).2 _ stop, (runningSums_spec _ _).2 _ (Nat.le_of_lt h)]
    repeat rw [sumBelow_scatter (by simp; omega)]
    simp only [sumBelow_replicate, Int.zero_add, sumOver_map, ← sumOver_add, ← sumOver_sub, ← span_crossedBy]
    congr 1
    exact sumOver_congr fun edge _ => by
      have has (x) : bit ((t.span v).has x) = bit (x < t.stop v) - bit (x < v) := by grind [bit, span, Span.has]
      simp only [Span.crossedBy, has]
      omega
  · rw [getElem!_neg _ _ (by simpa using h)]
    simp [crossing, crosses, TreeData.inside, t.stop_outside (Nat.le_of_not_lt h), eq_comm (a := 0)]

end Tapcheck.Internal.Tree
