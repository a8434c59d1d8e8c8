import Tapcheck.Certificate
import Tapcheck.Internal.Check
import Tapcheck.Internal.Sums

/-! # Plans on numbered nodes, as the rules see them -/

namespace Tapcheck.Internal

variable {V α : Type}

/-- The nodes are `0, ..., n - 1`, and no cost is negative. Every rule may assume this. -/
structure Numbered (I : Instance Nat) (n : Nat) : Prop where
  nodes : I.nodes = List.range n
  edges : ∀ edge ∈ I.edges, edge.1 < n ∧ edge.2 < n
  links : ∀ link ∈ I.links, link.ends.1 < n ∧ link.ends.2 < n
  costs : ∀ link ∈ I.links, 0 ≤ link.cost

/-- What each proof rule must show. -/
def LowerBound (I : Instance V) (k : Nat) (bound : Rat) : Prop :=
  ∀ plan, I.IsPlan k plan → bound ≤ totalCost plan

/-- `edges` crosses every set as often as `links` does. -/
def SameCuts (edges : List (V × V)) (links : List (Link V)) : Prop :=
  ∀ S, crossing S edges = crossing S (ends links)

@[simp] theorem crossing_nil {S : V → Bool} : crossing S [] = 0 := rfl

@[simp] theorem crossing_append {S : V → Bool} {a b} : crossing S (a ++ b) = crossing S a + crossing S b :=
  List.countP_append

@[simp] theorem crossing_plus {S : V → Bool} {I : Instance V} {links} :
    crossing S (I.plus links) = crossing S I.edges + crossing S (ends links) := crossing_append

theorem crossing_eq_sumOver {S : V → Bool} {edges} :
    (crossing S edges : Int) = sumOver edges (fun edge => bit (crosses S edge)) := countP_eq_sumOver

theorem crossing_pos {S : V → Bool} {edges} : 0 < crossing S edges ↔ ∃ edge ∈ edges, crosses S edge :=
  List.countP_pos_iff

theorem crossing_map {W : Type} {S : W → Bool} {f : V → W} {edges : List (V × V)} :
    crossing S (edges.map (Prod.map f f)) = crossing (fun u => S (f u)) edges := List.countP_map

theorem Numbered.plus {I : Instance Nat} {n} (numbered : Numbered I n) :
    ∀ edge ∈ I.plus I.links, edge.1 < n ∧ edge.2 < n :=
  List.forall_mem_append.mpr ⟨numbered.edges, List.forall_mem_map.mpr numbered.links⟩

theorem crossing_mono {S : V → Bool} {a b : List (Link V)} (h : a.Sublist b) :
    crossing S (ends a) ≤ crossing S (ends b) := (h.map _).countP_le

/-- The cut row of `S`: b(S) links of a plan cross it. Subtraction in `Nat` stops at 0. -/
theorem cut_row {I : Instance V} {k plan} (h : I.IsPlan k plan) (S : V → Bool) :
    min (k - crossing S I.edges) (crossing S (ends I.links)) ≤ crossing S (ends plan) := by
  have := h.2 S
  simp only [crossing_plus] at this
  omega

theorem chosen_sublist [DecidableEq V] (c : Claim V) : c.chosen.Sublist c.links := by
  unfold Claim.chosen
  split
  · simpa using (List.filter_sublist (l := c.links.zipIdx)).map (·.1)
  · exact List.filter_sublist

/-! ## A plan as a vector of zeros and ones -/

/-- The entries at the positions where `x` is true. -/
def pick (x : Nat → Bool) : List α → List α
  | [] => []
  | item :: rest => (if x 0 then [item] else []) ++ pick (fun i => x (i + 1)) rest

theorem pick_sublist (x : Nat → Bool) (items : List α) : (pick x items).Sublist items := by
  induction items generalizing x with
  | nil => exact .slnil
  | cons item rest ih => cases h : x 0 <;> simp [pick, ih, h]

theorem exists_pick {part whole : List α} (h : part.Sublist whole) : ∃ x, part = pick x whole := by
  induction h with
  | slnil => exact ⟨fun _ => false, rfl⟩
  | cons _ _ ih => obtain ⟨x, rfl⟩ := ih; exact ⟨fun | 0 => false | i + 1 => x i, rfl⟩
  | cons_cons _ _ ih => obtain ⟨x, rfl⟩ := ih; exact ⟨fun | 0 => true | i + 1 => x i, rfl⟩

/-- The sum of `coefficients[l] x(l)`. -/
def dot (coefficients : Array Int) (x : Nat → Bool) : Int :=
  sumBelow coefficients.size fun l => coefficients[l]! * bit (x l)

theorem sumOver_pick {x : Nat → Bool} {items : List α} {f : α → Int} :
    sumOver (pick x items) f = dot (items.map f).toArray x := by
  simp only [dot, sumBelow_eq]
  induction items generalizing x with
  | nil => rfl
  | cons item rest ih => cases h : x 0 <;> simp [pick, ih, h, List.range_succ_eq_map]

/-- The inequality `dot coefficients x ≥ bound`, with a coefficient for each link in scope. -/
structure Row where
  coefficients : Array Int
  bound : Int

def Row.Holds (row : Row) (x : Nat → Bool) : Prop := row.bound ≤ dot row.coefficients x

theorem pick_map {β : Type} {x : Nat → Bool} {items : List α} {f : α → β} :
    pick x (items.map f) = (pick x items).map f := by
  induction items generalizing x with
  | nil => rfl
  | cons item rest ih => cases h : x 0 <;> simp [pick, ih, h]

theorem pick_range (x : Nat → Bool) (n : Nat) : pick x (List.range n) = (List.range n).filter x := by
  induction n generalizing x with
  | zero => rfl
  | succ n ih =>
    cases h : x 0 <;> simp [List.range_succ_eq_map, pick, pick_map, ih, h, List.filter_map, Function.comp_def]

end Tapcheck.Internal
