import Tapcheck.Internal.Solution
import Tapcheck.Internal.Version1.Proof
import Tapcheck.Internal.Version1.SpanningTree

/-! # The claim of version 1: the solution is a cover, and `uncoverable` is exact -/

namespace Tapcheck.Internal.Version1

/-- For each vertex, how many links cross its subtree. With `"all"`, 1 stands for any positive number. -/
def offered (I : Instance Nat) (s : SpanningTree) : Array Nat :=
  match I.candidates with
  | .all => .replicate s.tree.size 1
  | .listed links => s.counts (ends links)

def checkCover (I : Instance Nat) (n : Nat) (s : SpanningTree) (chosen uncoverable : List (Nat × Nat)) :
    Check Unit := do
  let (edges, links, chosen) := (s.counts I.edges, offered I s, s.counts chosen)
  let lower (edge : Nat × Nat) := max (s.place edge.1) (s.place edge.2)
  checkEach uncoverable fun edge =>
    let v := lower edge
    require (0 < v && v < n && (edge == s.edge v || edge.swap == s.edge v) && edges[v]! == 1 && links[v]! == 0)
      "uncoverable-false" "`uncoverable` lists a pair that is not an uncoverable bridge"
  let listed := Index.of (uncoverable.map lower)
  listed.requireDistinct "uncoverable-false" fun _ => "`uncoverable` lists a bridge twice"
  checkEach ((List.range n).filter fun v => 0 < v && edges[v]! == 1) fun v => do
    require (0 < links[v]! || (listed.find? v).isSome)
      "uncoverable-omitted" s!"no link covers bridge {s.found.edges[v]!}, and the claim does not say so"
    require (links[v]! == 0 || 0 < chosen[v]!) "uncovered" s!"the solution does not cover bridge {s.found.edges[v]!}"

/-- For each edge that is a bridge, its lower vertex. -/
def bridgeVertices (I : Instance Nat) (n : Nat) (s : SpanningTree) : Array (Option Nat) :=
  let edges := s.counts I.edges
  let lower := n.fold (init := Array.replicate I.edges.length 0) fun v _ lower =>
    lower.setIfInBounds (s.found.edges.getD v 0) v
  lower.map fun v => if 0 < v ∧ v < n ∧ edges[v]! = 1 then some v else none

variable {I : Instance Nat} {n : Nat} {s : SpanningTree}

theorem bridgeVertices_weak (numbered : Numbered I n) (spans : s.Spans n I.edges) (v)
    (h : some v ∈ bridgeVertices I n s) : Splits (s.below v) I.nodes ∧ crossing (s.below v) I.edges < 2 := by
  simp only [bridgeVertices, Array.mem_map, Option.ite_none_right_eq_some, Option.some.injEq, s.getElem!_counts] at h
  obtain ⟨_, _, ⟨positive, inRange, one⟩, rfl⟩ := h
  exact ⟨numbered.nodes ▸ spans.splits inRange positive, by omega⟩

theorem offered_eq_zero (numbered : Numbered I n) (spans : s.Spans n I.edges) {v} (h : v < n) (positive : 0 < v) :
    (offered I s)[v]! = 0 ↔ crossing (s.below v) (ends I.links) = 0 := by
  unfold offered
  split
  next all =>
    have := crossing_all_pos numbered all (numbered.nodes ▸ spans.splits h positive)
    simp [spans.size, h]
    omega
  next listed => simp only [s.getElem!_counts, Instance.links, listed]

/-- The cases of `Spans.cases`, as counts of the network's edges and of any set of its links. -/
theorem weak_cases (numbered : Numbered I n) (spans : s.Spans n I.edges) (S : Nat → Bool) :
    (¬Splits S I.nodes ∧ crossing S (I.plus I.links) = 0) ∨
    (∃ v < n, 0 < v ∧ (∀ edge ∈ I.edges, crosses S edge = crosses (s.below v) edge) ∧
      crossing S I.edges = crossing (s.below v) I.edges ∧
      ∀ links, links.Sublist I.links → crossing S (ends links) = crossing (s.below v) (ends links)) ∨
    2 ≤ crossing S I.edges := by
  rcases spans.cases S with none | ⟨v, inRange, positive, same⟩ | two
  · refine .inl ⟨fun ⟨⟨u, hu, su⟩, v, hv, sv⟩ => ?_, List.countP_eq_zero.mpr fun edge member => ?_⟩
    · rw [numbered.nodes, List.mem_range] at hu hv
      simpa [crosses, su, sv] using none (u, v) hu hv
    · simp [none edge (numbered.plus edge member).1 (numbered.plus edge member).2]
  · have onEdges (edge) (member : edge ∈ I.edges) := same edge (numbered.edges _ member).1 (numbered.edges _ member).2
    refine .inr (.inl ⟨v, inRange, positive, onEdges, List.countP_congr fun edge member => by rw [onEdges _ member],
      fun links sublist => List.countP_congr fun edge member => ?_⟩)
    obtain ⟨link, bought, rfl⟩ := List.mem_map.mp member
    have := numbered.links link (sublist.subset bought)
    rw [same _ this.1 this.2]
  · exact .inr (.inr two)

theorem connected_of_spans (numbered : Numbered I n) (spans : s.Spans n I.edges) : Connected 1 I.nodes I.edges := by
  intro S splits
  rcases weak_cases numbered spans S with none | ⟨v, inRange, positive, _, same, _⟩ | two
  · exact absurd splits none.1
  · exact same ▸ spans.crossing_pos inRange positive
  · omega

theorem uncoverable_swap {edge} (h : I.Uncoverable edge) : I.Uncoverable edge.swap := by
  simpa only [Instance.Uncoverable, crosses_swap, Prod.swap_swap, or_comm] using h

theorem checkCover_sound {plan chosen uncoverable} (numbered : Numbered I n) (spans : s.Spans n I.edges)
    (sublist : List.Sublist plan I.links) (same : SameCuts chosen plan)
    (h : checkCover I n s chosen uncoverable = .ok ()) :
    I.IsPlan 2 plan ∧ (∀ edge, I.Uncoverable edge ↔ edge ∈ uncoverable ∨ edge.swap ∈ uncoverable) ∧
      (uncoverable = [] → Connected 2 I.nodes (I.plus plan)) := by
  simp only [checkCover, bind_ok, exists_unit, require_ok, checkEach_ok, List.mem_filter, List.mem_range,
    Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, decide_eq_true_eq, s.getElem!_counts, same _] at h
  obtain ⟨listed, _, each⟩ := h
  have bridge {v} (inRange : v < n) (positive : 0 < v) (one : crossing (s.below v) I.edges = 1) :
      0 < crossing (s.below v) (ends plan) ∨
      crossing (s.below v) (ends I.links) = 0 ∧ (s.edge v ∈ uncoverable ∨ (s.edge v).swap ∈ uncoverable) := by
    obtain ⟨said, none | covered⟩ := each v ⟨inRange, positive, one⟩
    · obtain ⟨_, found⟩ := Option.isSome_iff_exists.mp (said.resolve_left (by omega))
      obtain ⟨edge, member, lower⟩ : ∃ edge ∈ uncoverable, max (s.place edge.1) (s.place edge.2) = v :=
        List.mem_map.mp (List.mem_toArray.mp (Array.mem_of_getElem? (Index.of_find? found)))
      refine .inr ⟨(offered_eq_zero numbered spans inRange positive).mp none, ?_⟩
      rcases lower ▸ (listed edge member).1.1.2 with same | same <;> simp [← same, member]
    · exact .inl covered
  refine ⟨⟨sublist, fun S => ?_⟩, fun edge => ⟨fun ⟨member, S, crossed, one⟩ => ?_, ?_⟩, fun empty S splits => ?_⟩
  · rcases weak_cases numbered spans S with none | ⟨v, inRange, positive, _, edges, links⟩ | two
    · omega
    · have := spans.crossing_pos inRange positive
      have := fun one => (bridge inRange positive one).imp_right And.left
      simp only [crossing_plus, edges, links _ sublist, links _ (.refl _)]
      omega
    · simp only [crossing_plus]
      omega
  · have some : 0 < crossing S I.edges := by
      rcases member with member | member
      · exact crossing_pos.mpr ⟨_, member, crossed⟩
      · exact crossing_pos.mpr ⟨_, member, by rwa [crosses_swap]⟩
    rcases weak_cases numbered spans S with none | ⟨v, inRange, positive, agree, edges, links⟩ | two
    · omega
    · simp only [crossing_plus, edges, links _ (.refl _)] at one some
      have := crossing_mono (S := s.below v) sublist
      have said := ((bridge inRange positive (by omega)).resolve_left (by omega)).2
      have crossed : crosses (s.below v) edge := by
        rcases member with member | member
        · rwa [← agree _ member]
        · rwa [← crosses_swap, ← agree _ member, crosses_swap]
      have only : ¬(edge ≠ s.edge v ∧ edge ≠ (s.edge v).swap) := fun differ => by
        have := two_le_crossing member (spans.edges v inRange positive) differ crossed
          (spans.crosses_edge inRange positive)
        omega
      simp only [ne_eq, ← not_or, Decidable.not_not] at only
      rcases only with rfl | rfl
      · exact said
      · exact said.symm
    · simp only [crossing_plus] at one
      omega
  · have sound (edge) (member : edge ∈ uncoverable) : I.Uncoverable edge := by
      have facts := listed edge member
      generalize max (s.place edge.1) (s.place edge.2) = v at facts
      obtain ⟨⟨⟨⟨positive, inRange⟩, same⟩, one⟩, none⟩ := facts
      have : I.Uncoverable (s.edge v) :=
        ⟨spans.edges v inRange positive, s.below v, spans.crosses_edge inRange positive,
          by rw [crossing_plus, one, (offered_eq_zero numbered spans inRange positive).mp none]⟩
      rcases same with same | same
      · exact same ▸ this
      · exact uncoverable_swap (edge := edge.swap) (same ▸ this)
    exact fun h => h.elim (sound _) fun member => uncoverable_swap (sound _ member)
  · simp only [crossing_plus]
    rcases weak_cases numbered spans S with none | ⟨v, inRange, positive, _, edges, links⟩ | two
    · exact absurd splits none.1
    · have := spans.crossing_pos inRange positive
      have := fun one => (bridge inRange positive one).resolve_right (by simp [empty])
      rw [edges, links _ sublist]
      omega
    · omega

/-- Everything of version 1 but the solution's cost. -/
def check (I : Instance Nat) (n : Nat) (chosen uncoverable : List (Nat × Nat)) (bound : Rat) (rows : List BridgeRow)
    (steps : List Step) : Check Unit := do
  let s ← spanningTree n I.edges
  checkCover I n s chosen uncoverable
  checkProof I s.tree s.place (bridgeVertices I n s) bound rows steps

theorem check_sound {c : Claim Nat} {chosen uncoverable bound rows steps} (numbered : Numbered c.toInstance n)
    (reach : c.reach = .allBridgesBut uncoverable) (same : SameCuts chosen c.chosen)
    (h : check c.toInstance n chosen uncoverable bound rows steps = .ok ()) :
    (c.IsPlan c.reach.target c.chosen ∧ c.Reaches) ∧ LowerBound c.toInstance c.reach.target bound := by
  simp only [check, bind_ok, exists_unit] at h
  obtain ⟨s, spans, cover, proof⟩ := h
  have spans := spanningTree_sound spans
  have ⟨plan, reaches⟩ := checkCover_sound numbered spans (chosen_sublist c) same cover
  simp only [Claim.Reaches, reach, Reach.target]
  exact ⟨⟨plan, connected_of_spans numbered spans, reaches⟩,
    checkProof_sound numbered proof (bridgeVertices_weak numbered spans)⟩

end Tapcheck.Internal.Version1
