import Tapcheck.Internal.Distinct
import Tapcheck.Internal.Plans
import Tapcheck.Internal.Version2.PathSearch

/-! # Connectivity, from edge-disjoint paths -/

namespace Tapcheck.Internal.Version2

/-- Where a walk from `start` along these edges ends, if it is one. -/
def walk (edges : Array (Nat × Nat)) (start : Nat) : List Nat → Option Nat
  | [] => some start
  | e :: rest =>
    match edges[e]? with
    | none => none
    | some (u, v) => if start = u then walk edges v rest else if start = v then walk edges u rest else none

theorem walk_crosses {edges : Array (Nat × Nat)} {S : Nat → Bool} {start stop path}
    (h : walk edges start path = some stop) (apart : S start ≠ S stop) :
    ∃ e ∈ path, e < edges.size ∧ crosses S edges[e]! := by
  fun_induction walk edges start path <;> grind [crosses]

/-- Edge-disjoint paths that each cross a cut are no more than the edges that do. -/
theorem paths_le_crossing {edges : List (Nat × Nat)} {S : Nat → Bool} {paths : List (List Nat)}
    (disjoint : paths.flatten.Nodup)
    (h : ∀ path ∈ paths, ∃ e ∈ path, e < edges.length ∧ crosses S edges[e]!) :
    paths.length ≤ crossing S edges := by
  let crossed (e : Nat) : Bool := e < edges.length && crosses S edges[e]!
  have each : paths.length ≤ paths.flatten.countP crossed := by
    clear disjoint
    induction paths with
    | nil => simp
    | cons path rest ih =>
      have : 0 < path.countP crossed := List.countP_pos_iff.mpr (by simpa [crossed] using h path (.head _))
      have := ih fun path member => h path (by simp [member])
      simp only [List.flatten_cons, List.countP_append, List.length_cons]
      omega
  have distinct := sumOver_le_of_subset (f := fun _ => 1) (disjoint.filter crossed)
    (others := (List.range edges.length).filter fun e => crosses S edges[e]!) (by grind) (by simp)
  have listed : edges = (List.range edges.length).map (edges[·]!) := by apply List.ext_getElem <;> grind
  have : crossing S edges = (List.range edges.length).countP fun e => crosses S edges[e]! := by
    conv => lhs; rw [listed, crossing, List.countP_map]
    rfl
  simp only [sumOver_const, ← List.countP_eq_length_filter] at distinct
  omega

namespace PathSystem

/-- The node leads its group, or has `k` edge-disjoint paths to earlier nodes of it. -/
def anchors (system : PathSystem) (n : Nat) (edges : Array (Nat × Nat)) (k node : Nat) : Bool :=
  let paths := system.paths[node]!
  system.leaders[node]! == node ||
    k ≤ paths.length && (firstRepeat paths.flatten).isNone &&
    paths.all fun path => (walk edges node path).any fun stop =>
      stop < n && system.ranks[stop]! < system.ranks[node]! && system.leaders[stop]! == system.leaders[node]!

theorem with_leader {system : PathSystem} {n k} {edges : List (Nat × Nat)} {S : Nat → Bool}
    (h : ∀ node < n, system.anchors n edges.toArray k node) (weak : crossing S edges < k) {node} (listed : node < n) :
    S node = S system.leaders[node]! := by
  induction rank : system.ranks[node]! using Nat.strongRecOn generalizing node with | ind _ ih =>
  have anchored := h node listed
  simp only [anchors, Bool.or_eq_true, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, List.all_eq_true,
    Option.any_eq_true, Option.isNone_iff_eq_none] at anchored
  obtain leads | ⟨⟨enough, disjoint⟩, walks⟩ := anchored
  · rw [leads]
  refine Decidable.byContradiction fun apart => ?_
  have := paths_le_crossing (edges := edges) (S := S) (nodup_of_firstRepeat disjoint) fun path member => by
    obtain ⟨stop, walked, ⟨known, earlier⟩, same⟩ := walks path member
    simpa using walk_crosses (S := S) walked (by rwa [ih _ (rank ▸ earlier) known rfl, same])
  omega

end PathSystem

/-- Checks that each group is `k`-connected. Gives each node a label, which two share just when one group has both. -/
def checkGroups (n : Nat) (edges : List (Nat × Nat)) (k : Nat) (groups : List (List Nat)) : Check (Array Nat) := do
  let edges := edges.toArray
  let system ← findPaths n edges k groups
  require ((List.range n).all (system.anchors n edges k)) "internal" "the paths that were found are wrong"
  require (groups.all fun group => group.all fun node =>
    node < n && system.leaders[node]! == system.leaders[group.head!]!) "internal" "a group has two leaders"
  pure system.leaders

/-- Nodes with the same label are on the same side of `S`. -/
def Respects (S : Nat → Bool) (n : Nat) (labels : Array Nat) : Prop :=
  ∀ u < n, ∀ v < n, labels[u]! = labels[v]! → S u = S v

theorem checkGroups_sound {n edges k groups labels} (h : checkGroups n edges k groups = .ok labels) :
    (∀ S, crossing S edges < k → Respects S n labels) ∧ ∀ group ∈ groups, Connected k group edges := by
  simp only [checkGroups, bind_ok, require_ok, exists_unit, pure_ok, List.all_eq_true, List.mem_range,
    Bool.and_eq_true, decide_eq_true_eq, beq_iff_eq] at h
  obtain ⟨system, -, anchored, grouped, rfl⟩ := h
  have respects (S) (weak : crossing S edges < k) : Respects S n system.leaders := fun u hu v hv same => by
    rw [system.with_leader anchored weak hu, system.with_leader anchored weak hv, same]
  refine ⟨respects, fun group member S ⟨⟨u, hu, inside⟩, v, hv, outside⟩ => Nat.le_of_not_lt fun weak => ?_⟩
  have first := grouped group member u hu
  have second := grouped group member v hv
  simpa [inside, outside] using respects S weak u first.1 v second.1 (first.2.trans second.2.symm)

end Tapcheck.Internal.Version2
