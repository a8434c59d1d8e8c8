import Tapcheck.Internal.PathSums

/-!
# Listing the links that cross one set

Each link is two arcs between vertices of a tree, and a set is a span of vertices. The arcs are sorted by their tails
and halved again and again, and each part knows a span for its tails and one for its heads. A search skips the parts
that no arc can leave the set from, so it takes logarithmic time for each link that it lists.
-/

namespace Tapcheck.Internal.Version2

structure Arc where
  link : Nat
  tail : Nat
  head : Nat

@[inline] def Arc.leaves (arc : Arc) (span : Span) : Bool := span.has arc.tail && !span.has arc.head

inductive ArcIndex where
  | few (arcs : List Arc)
  | halves (tails heads : Span) (left right : ArcIndex)

namespace ArcIndex

/-- `span`, widened to hold this end of each arc. -/
@[specialize] def hull (side : Arc → Nat) (start stop : Nat) : List Arc → Span
  | [] => { start, stop }
  | arc :: rest => hull side (min start (side arc)) (max stop (side arc + 1)) rest

theorem hull_spec (side start stop arcs) : let span := hull side start stop arcs
    span.start ≤ start ∧ stop ≤ span.stop ∧ ∀ arc ∈ arcs, span.start ≤ side arc ∧ side arc < span.stop := by
  fun_induction hull side start stop arcs <;> grind

/-- No vertex is beyond `size`, though only the speed depends on that. -/
def build (size : Nat) : (depth : Nat) → List Arc → ArcIndex
  | 0, arcs => .few arcs
  | depth + 1, arcs =>
    let middle := arcs.length / 2
    .halves (hull (·.tail) size 0 arcs) (hull (·.head) size 0 arcs)
      (build size depth (arcs.take middle)) (build size depth (arcs.drop middle))

/-- The arcs that leave the span, followed by `later`. -/
def leaving (span : Span) (later : List Arc) : ArcIndex → List Arc
  | .few arcs => arcs.filter (·.leaves span) ++ later
  | .halves tails heads left right =>
    if tails.stop ≤ span.start ∨ span.stop ≤ tails.start ∨ span.start ≤ heads.start ∧ heads.stop ≤ span.stop then later
    else leaving span (leaving span later right) left

theorem leaving_build {span later size depth arcs} :
    (build size depth arcs).leaving span later = arcs.filter (·.leaves span) ++ later := by
  induction depth generalizing arcs later with
  | zero => rfl
  | succ depth ih =>
    simp only [build, leaving, ih, ← List.append_assoc, ← List.filter_append, List.take_append_drop]
    refine ite_eq_right_iff.mpr fun skipped => ?_
    rw [List.filter_eq_nil_iff.mpr fun arc member => ?_, List.nil_append]
    have := (hull_spec (·.tail) size 0 arcs).2.2 arc member
    have := (hull_spec (·.head) size 0 arcs).2.2 arc member
    simp only [Arc.leaves, Span.has]
    grind

/-- Each link is given as its index and its ends. -/
def of (size : Nat) (links : List (Nat × Nat × Nat)) : ArcIndex :=
  let arcs : List Arc := links.flatMap fun (link, u, v) => [⟨link, u, v⟩, ⟨link, v, u⟩]
  build size (links.length / 4).log2 (arcs.mergeSort (·.tail ≤ ·.tail))

theorem sumOver_leaving {span size links} (f : Nat → Int) :
    sumOver ((of size links).leaving span []) (fun arc => f arc.link)
      = sumOver links fun link => bit (crosses span.has link.2) * f link.1 := by
  rw [of, leaving_build, List.append_nil, sumOver_filter, sumOver_perm (List.mergeSort_perm ..), sumOver_flatMap]
  refine sumOver_congr fun (link, u, v) _ => ?_
  simp only [sumOver_cons, sumOver_nil, Arc.leaves, crosses]
  cases span.has u <;> cases span.has v <;> simp

end Tapcheck.Internal.Version2.ArcIndex
