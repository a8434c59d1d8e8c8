import Tapcheck.Internal.Version2.Components
import Tapcheck.Internal.Version2.DisjointSets

/-! # The rule `spanning`: Kruskal's algorithm, by the exchange argument -/

namespace Tapcheck.Internal.Version2

open Components (crossing_cons_eq_zero)

/-- `cost` plus the cost of each link that joins two components when its turn comes. -/
def kruskal (components : Components) (cost : Rat) : List (Link Nat) → Rat
  | [] => cost
  | link :: rest =>
    if components.joins link.ends then kruskal components cost rest
    else kruskal (components.add link.ends) (cost + link.cost) rest

/-- The links by rising cost. With `"all"`, those at node 0 stand for the rest. -/
def spanningOrder (I : Instance Nat) (n : Nat) : List (Link Nat) :=
  match I.candidates with
  | .listed links => links.mergeSort (·.cost ≤ ·.cost)
  | .all => (List.range' 1 (n - 1)).map fun node => { ends := (0, node), cost := 1 }

def checkSpanning (I : Instance Nat) (n k : Nat) (bound : Rat) : Check Unit := do
  require (0 < k) "not-positive" "the connectivity must be at least 1"
  let shown := kruskal (I.edges.foldl .add (.singletons n)) 0 (spanningOrder I n)
  require (bound ≤ shown) "spanning-short" s!"the links that join the components cost only {shown}"

/-- The edges and links together join the pair: every set that it crosses, one of them crosses. -/
def Joins (edges : List (Nat × Nat)) (links : List (Link Nat)) (pair : Nat × Nat) : Prop :=
  ∀ S, crossing S edges = 0 → (∀ link ∈ links, S link.ends.1 = S link.ends.2) → S pair.1 = S pair.2

/-- If the links are needed to join the pair, then the pair can take the place of one of them. -/
theorem exchange {edges links pair} (needed : ¬Joins edges [] pair) (joined : Joins edges links pair) :
    ∃ before link after, links = before ++ link :: after ∧
      ¬Joins edges [] link.ends ∧ Joins (pair :: edges) after link.ends := by
  induction links with
  | nil => contradiction
  | cons link rest ih =>
    by_cases sooner : Joins edges rest pair
    · obtain ⟨before, other, after, rfl, h⟩ := ih sooner
      exact ⟨link :: before, other, after, rfl, h⟩
    simp only [Joins, Classical.not_forall] at sooner
    obtain ⟨T, closed, uncrossed, apart⟩ := sooner
    have crossed : T link.ends.1 ≠ T link.ends.2 := fun same =>
      apart (joined T closed (List.forall_mem_cons.mpr ⟨same, uncrossed⟩))
    refine ⟨[], link, rest, rfl, fun h => crossed (h T closed (by simp)), fun S closed' uncrossed' => ?_⟩
    -- If `S` parted the link's ends too, only the pair would cross the symmetric difference of `S` and `T`.
    obtain ⟨together, closed'⟩ := crossing_cons_eq_zero.mp closed'
    have := joined (fun node => S node != T node) (by
      simp only [crossing, List.countP_eq_zero, crosses] at closed closed' ⊢
      grind)
    have parity : ∀ a b c d e f g h : Bool,
        a ≠ b → c ≠ d → e = f → ((g != a) = (h != b) → (e != c) = (f != d)) → g = h := by decide
    exact parity _ _ _ _ _ _ _ _ crossed apart together fun first =>
      this (List.forall_mem_cons.mpr ⟨first, fun other h => by rw [uncrossed other h, uncrossed' other h]⟩)

theorem totalCost_nonneg {V : Type} {links : List (Link V)} (h : ∀ link ∈ links, 0 ≤ link.cost) :
    0 ≤ totalCost links := by
  induction links <;> simp_all [totalCost, Rat.add_nonneg]

/-- `plan` must join the links still to come, and its own that are of any use must be no cheaper than the next. -/
theorem kruskal_le {n edges cost} {components : Components} {links plan : List (Link Nat)} (h : components.Of n edges)
    (listed : ∀ link ∈ links, link.ends.1 < n ∧ link.ends.2 < n) (sorted : links.Pairwise (·.cost ≤ ·.cost))
    (nonneg : ∀ own ∈ plan, 0 ≤ own.cost) (joins : ∀ link ∈ links, Joins edges plan link.ends)
    (dear : ∀ own ∈ plan, Joins edges [] own.ends ∨ own ∈ links ∨ ∀ link ∈ links, link.cost ≤ own.cost) :
    kruskal components cost links ≤ cost + totalCost plan := by
  fun_induction kruskal components cost links generalizing edges plan with
  | case1 => have := totalCost_nonneg nonneg; grind
  | case2 components cost link rest joined ih =>
    have : Joins edges [] link.ends := fun S closed _ => h.joined (listed link (by simp)) joined closed
    exact ih h (by grind) sorted.of_cons nonneg (by grind) (by grind)
  | case3 components cost link rest apart ih =>
    have ⟨S, closed, parted⟩ := h.apart apart
    obtain ⟨before, own, after, rfl, useful, replaced⟩ :=
      exchange (fun h => parted (h S closed (by simp))) (joins link (by simp))
    have cheaper : link.cost ≤ own.cost := by
      have := dear own (by simp)
      have := List.pairwise_cons.mp sorted
      grind
    have := ih (plan := before ++ after) (h.add (listed link (by simp))) (by grind) sorted.of_cons (by grind)
      (fun next member S closed uncrossed => by
        have := replaced S closed (by grind)
        exact joins next (by simp [member]) S (crossing_cons_eq_zero.mp closed).2 (by grind))
      (fun other member => by
        have := dear other (by grind)
        simp only [Joins, crossing_cons_eq_zero] at this ⊢
        grind)
    simp only [totalCost, List.map_append, List.map_cons, List.sum_append, List.sum_cons] at this ⊢
    grind

theorem spanningOrder_spec {I : Instance Nat} {n} (numbered : Numbered I n) :
    let order := spanningOrder I n
    order.Pairwise (·.cost ≤ ·.cost) ∧ (∀ link ∈ order, link ∈ I.links) ∧
      ∀ own ∈ I.links, own ∈ order ∨ ∀ link ∈ order, link.cost ≤ own.cost := by
  simp only [spanningOrder, Instance.links, numbered.nodes]
  cases I.candidates with
  | listed links =>
    refine ⟨?_, by simp, by simp +contextual⟩
    simpa using List.pairwise_mergeSort (le := fun a b : Link Nat => a.cost ≤ b.cost) (by grind) (by grind) links
  | all =>
    refine ⟨List.pairwise_map.mpr (List.pairwise_of_forall (by simp)), ?_, by grind⟩
    cases n <;> simp +contextual [List.range_eq_range', List.range'_succ, allPairs]

theorem checkSpanning_sound {I : Instance Nat} {n k bound} (numbered : Numbered I n)
    (h : checkSpanning I n k bound = .ok ()) : LowerBound I k bound := by
  simp only [checkSpanning, bind_ok, require_ok, exists_unit, decide_eq_true_eq] at h
  obtain ⟨positive, reached⟩ := h
  obtain ⟨sorted, offered, dear⟩ := spanningOrder_spec numbered
  intro plan isPlan
  have joins (link) (member : link ∈ I.links) : Joins (I.edges.reverse ++ []) plan link.ends := by
    intro S closed uncrossed
    have row := cut_row isPlan S
    have noEdge : crossing S I.edges = 0 := by simpa [crossing] using closed
    have noLink : crossing S (ends plan) = 0 := by simpa [crossing, ends, crosses] using uncrossed
    have : crossing S (ends I.links) = 0 := by omega
    simp only [crossing, ends, List.countP_eq_zero, List.forall_mem_map, crosses] at this
    simpa using this link member
  have := kruskal_le (cost := 0) (Components.of_singletons.addAll numbered.edges)
    (fun link member => numbered.links link (offered link member)) sorted
    (fun own member => numbered.costs own (isPlan.1.subset member))
    (fun link member => joins link (offered link member)) (fun own member => .inr (dear own (isPlan.1.subset member)))
  grind

end Tapcheck.Internal.Version2
