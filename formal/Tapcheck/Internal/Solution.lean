import Tapcheck.Internal.Distinct
import Tapcheck.Internal.Pairs

/-! # The solution names links that exist, none twice, at the claimed cost -/

namespace Tapcheck.Internal

def sorted (pair : Nat × Nat) : Nat × Nat := (min pair.1 pair.2, max pair.1 pair.2)

/-- The chosen links, in the solution's order. -/
def namedLinks (c : Claim Nat) (n : Nat) : Check (List (Link Nat)) :=
  match c.candidates, c.solution with
  | .listed links, .indices indices => do
    let links := links.toArray
    checkEach indices fun i => require (i < links.size) "solution-range" s!"there is no link {i}"
    requireDistinct indices "solution-repeat" fun i => s!"link {i} is chosen twice"
    pure (indices.filterMap (links[·]?))
  | .all, .pairs pairs => do
    let pairs := pairs.map sorted
    checkEach pairs fun pair => do
      require (pair.2 < n) "solution-range" "a chosen pair has a node that the network lacks"
      require (pair.1 < pair.2) "solution-loop" "a chosen pair has the same node twice"
    requireDistinct pairs "solution-repeat" fun _ => "a pair is chosen twice"
    pure (pairs.map fun pair => { ends := pair, cost := 1 })
  | _, _ => reject "wrong-type" "a solution lists pairs with \"all\", and otherwise indices"

/-- Gives the ends of the chosen links. -/
def checkSolution (c : Claim Nat) (n : Nat) : Check (List (Nat × Nat)) := do
  let links ← namedLinks c n
  let cost := links.foldl (fun sum link => sum + link.cost) 0
  require (cost = c.cost) "cost" s!"the solution costs {cost}, and the claim says {c.cost}"
  pure (ends links)

theorem perm_of_indices {α : Type} {items : List α} {indices : List Nat} (distinct : indices.Nodup) :
    (indices.filterMap (items[·]?)).Perm ((items.zipIdx.filter fun (_, i) => i ∈ indices).map (·.1)) := by
  have : (indices.filterMap fun i => items[i]?.map (·, i)).Perm (items.zipIdx.filter fun (_, i) => i ∈ indices) := by
    refine (List.perm_ext_iff_of_nodup (distinct.filterMap _ (by grind)) (.filter _ ?_)).mpr ?_
    · exact List.pairwise_iff_getElem.mpr (by grind)
    · simp only [List.mem_filterMap, List.mem_filter, List.mem_zipIdx_iff_getElem?, Option.map_eq_some_iff]
      grind
  simpa [List.map_filterMap, Function.comp_def] using this.map (·.1)

theorem namedLinks_perm {c : Claim Nat} {n links} (numbered : Numbered c.toInstance n)
    (h : namedLinks c n = .ok links) : links.Perm c.chosen := by
  unfold namedLinks at h
  split at h <;> simp only [bind_ok, exists_unit, pure_ok, checkEach_ok, require_ok, reject_ok] at h
  next listed indices =>
    obtain ⟨_, distinct, rfl⟩ := h
    simpa [Claim.chosen, Instance.links, listed, indices] using perm_of_indices (nodup_of_requireDistinct distinct)
  next pairs all solution =>
    obtain ⟨proper, distinct, rfl⟩ := h
    simp only [Claim.chosen, Instance.links, all, solution, numbered.nodes, List.filter_map]
    refine .map _ ((List.perm_ext_iff_of_nodup (nodup_of_requireDistinct distinct)
      ((nodup_allPairs List.nodup_range).filter _)).mpr fun (u, v) => ?_)
    have := proper (u, v)
    simp only [List.mem_filter, mem_allPairs, Function.comp, Prod.swap, decide_eq_true_eq] at this ⊢
    constructor
    · intro member
      have := this member
      obtain ⟨⟨a, b⟩, _, same⟩ := List.mem_map.mp member
      grind [sorted]
    · rintro ⟨_, member | member⟩ <;> exact List.mem_map.mpr ⟨_, member, by grind [sorted]⟩

theorem namedLinks_length {c : Claim Nat} {n links} (h : namedLinks c n = .ok links) :
    links.length = c.solution.length := by
  unfold namedLinks at h
  split at h <;> simp only [bind_ok, exists_unit, pure_ok, checkEach_ok, require_ok, reject_ok] at h
  next solution =>
    obtain ⟨exist, _, rfl⟩ := h
    simpa [solution, Solution.length] using exist
  next solution =>
    obtain ⟨_, _, rfl⟩ := h
    simp [solution, Solution.length]

theorem checkSolution_sound {c : Claim Nat} {n chosen} (numbered : Numbered c.toInstance n)
    (h : checkSolution c n = .ok chosen) :
    SameCuts chosen c.chosen ∧ c.chosen.length = c.solution.length ∧ totalCost c.chosen = c.cost := by
  simp only [checkSolution, bind_ok, exists_unit, pure_ok, require_ok, decide_eq_true_eq] at h
  obtain ⟨links, named, cost, rfl⟩ := h
  have perm := namedLinks_perm numbered named
  refine ⟨fun S => (perm.map _).countP_eq _, perm.length_eq ▸ namedLinks_length named, ?_⟩
  have total (links : List (Link Nat)) : ∀ start, links.foldl (· + ·.cost) start = start + totalCost links := by
    induction links <;> simp_all [totalCost] <;> grind
  rw [← cost, perm.foldl_eq' (by grind), total]
  grind

end Tapcheck.Internal
