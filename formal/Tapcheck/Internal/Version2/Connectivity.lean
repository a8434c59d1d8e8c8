import Tapcheck.Internal.Plans
import Tapcheck.Internal.Version2.PathSearch

/-!
# Connectivity, from augmenting paths

Call a set *weak* if fewer than `k` edges cross it. Between two merges, no weak set parts a node from its label, and
no flow leaves a weak set on balance. If it parted the next two nodes, the `k` units sent between them would all
leave it, over fewer than `k` edges that carry one unit each.
-/

namespace Tapcheck.Internal.Version2

variable (edges : Array (Nat × Nat)) (labels : Array Nat)

/-- The node that this one is merged into, or else itself. -/
@[inline] def labelOf (node : Nat) : Nat := labels.getD node node

/-- Sends a unit along the arcs, if they make a walk from `start` and have room. Gives where the walk ends. -/
def sendAlong (start : Nat) (flow : Array Int) : List Nat → Option (Nat × Array Int)
  | [] => some (start, flow)
  | arc :: rest =>
    let (u, v) := edges[arc / 2]!
    let (tail, head, unit) : Nat × Nat × Int := if arc % 2 = 0 then (u, v, 1) else (v, u, -1)
    if arc / 2 < flow.size ∧ labelOf labels tail = start ∧ flow[arc / 2]! ≠ unit then
      sendAlong (labelOf labels head) (flow.modify (arc / 2) (· + unit)) rest
    else none

/-- Sends a unit along each path, and adds to `sent` how many go from `node` to `into` on balance. -/
def sendAll (node into : Nat) (sent : Int) (flow : Array Int) : List Augmentation → Option (Int × Array Int)
  | [] => some (sent, flow)
  | path :: rest =>
    let (source, sink, unit) : Nat × Nat × Int := if path.backwards then (into, node, -1) else (node, into, 1)
    match sendAlong edges labels source flow path.arcs with
    | some (stop, flow) => if stop = sink then sendAll node into (sent + unit) flow rest else none
    | none => none

structure Merging where
  labels : Array Nat
  /-- For each edge, the flow from its first end to its second. -/
  flow : Array Int
  search : PathSearch

def Merging.merge (k : Nat) : Merging → Nat × Nat → Check Merging
  | { labels, flow, search }, (node, into) => do
    let (paths, search) ← search.join k node into
    let (sent, flow) ← expect (sendAll edges labels node into 0 flow paths) "internal" "a path that was found is wrong"
    require (k ≤ sent.natAbs) "internal" "too few paths were found"
    pure { labels := labels.setIfInBounds node into, flow, search }

/-- Checks that each group is `k`-connected. Gives labels that two nodes share just when one group has both. -/
def checkGroups (n : Nat) (edges : List (Nat × Nat)) (k : Nat) (groups : List (List Nat)) : Check (Array Nat) := do
  let edges := edges.toArray
  let search := PathSearch.of n edges
  let merged ← (search.merges groups).foldlM (Merging.merge edges k)
    { labels := .range n, flow := .replicate edges.size 0, search }
  require (groups.all fun group => group.all (labelOf merged.labels · == labelOf merged.labels group.head!))
    "internal" "a group has two labels"
  pure merged.labels

/-! ## Soundness -/

/-- The flow out of `S`, less the flow into it. -/
def outflow (S : Nat → Bool) (flow : Array Int) : Int :=
  sumBelow edges.size fun e => flow[e]! * (bit (S edges[e]!.1) - bit (S edges[e]!.2))

/-- Each edge carries at most one unit. -/
def Feasible (flow : Array Int) : Prop := flow.size = edges.size ∧ ∀ e : Nat, -1 ≤ flow[e]! ∧ flow[e]! ≤ 1

variable {edges labels} {S : Nat → Bool} {flow after : Array Int}

theorem outflow_le (feasible : Feasible edges flow) : (outflow edges S flow).natAbs ≤ crossing S edges.toList := by
  have indexed : edges.toList = (List.range edges.size).map (edges[·]!) := by apply List.ext_getElem <;> grind
  have bound (sign : Int) (unit : sign = 1 ∨ sign = -1) : sign * outflow edges S flow ≤ crossing S edges.toList := by
    rw [crossing_eq_sumOver, indexed, sumOver_map, outflow, sumBelow_eq, ← sumOver_mul_left]
    refine sumOver_le fun e _ => ?_
    have := feasible.2 e
    unfold crosses
    generalize flow[e]! = carried at this
    cases S edges[e]!.1 <;> cases S edges[e]!.2 <;> rcases unit with rfl | rfl <;> simp <;> omega
  have := bound 1 (.inl rfl)
  have := bound (-1) (.inr rfl)
  omega

theorem Feasible.modify {e unit} (feasible : Feasible edges flow) (known : e < flow.size)
    (isUnit : unit = 1 ∨ unit = -1) (room : flow[e]! ≠ unit) :
    Feasible edges (flow.modify e (· + unit)) ∧ outflow edges S (flow.modify e (· + unit))
      = outflow edges S flow + unit * (bit (S edges[e]!.1) - bit (S edges[e]!.2)) := by
  have entry (i : Nat) : (flow.modify e (· + unit))[i]! = flow[i]! + bit (i = e) * unit := by
    by_cases same : i = e
    · simp [same, known, Array.getElem_modify]
    · simp [same, getElem!_def, Array.getElem?_modify, Ne.symm same]
  refine ⟨⟨by simpa using feasible.1, fun i => ?_⟩, ?_⟩
  · have := feasible.2 i
    rw [entry]
    by_cases same : i = e <;> simp only [same, decide_true, decide_false, bit_true, bit_false] at this ⊢ <;> omega
  · simp only [outflow, entry, Int.add_mul, Int.mul_assoc, sumBelow_eq, sumOver_add]
    simp only [← sumBelow_eq, sumBelow_single, ← feasible.1, known, decide_true, bit_true, Int.one_mul]

theorem sendAlong_spec {start stop arcs} (together : ∀ node, S (labelOf labels node) = S node)
    (feasible : Feasible edges flow) (h : sendAlong edges labels start flow arcs = some (stop, after)) :
    Feasible edges after ∧ outflow edges S after = outflow edges S flow + (bit (S start) - bit (S stop)) := by
  fun_induction sendAlong edges labels start flow arcs with
  | case1 => cases h; simpa
  | case2 start flow arc rest u v ends tail head unit chosen valid ih =>
    obtain ⟨known, rfl, room⟩ := valid
    have ⟨feasible, step⟩ := feasible.modify (S := S) known (by split at chosen <;> cases chosen <;> simp) room
    refine (ih feasible h).imp id fun total => ?_
    rw [total, step, ends, together, together]
    split at chosen <;> cases chosen <;> simp only <;> omega
  | case3 => contradiction

theorem sendAll_spec {node into before sent paths} (together : ∀ node, S (labelOf labels node) = S node)
    (feasible : Feasible edges flow) (h : sendAll edges labels node into before flow paths = some (sent, after)) :
    Feasible edges after ∧
      outflow edges S after = outflow edges S flow + (sent - before) * (bit (S node) - bit (S into)) := by
  fun_induction sendAll edges labels node into before flow paths with
  | case1 => cases h; simpa
  | case2 before flow path rest source unit sink next walked chosen ih =>
    have ⟨feasible, step⟩ := sendAlong_spec together feasible walked
    refine (ih feasible h).imp id fun total => ?_
    rw [total, step]
    clear total step ih h walked together
    split at chosen <;> cases chosen <;> grind
  | case3 | case4 => contradiction

/-- What holds of a weak set between two merges. -/
structure Merging.Keeps (state : Merging) (edges : Array (Nat × Nat)) (S : Nat → Bool) : Prop where
  together : ∀ node, S (labelOf state.labels node) = S node
  feasible : Feasible edges state.flow
  balanced : outflow edges S state.flow = 0

theorem Merging.Keeps.merge {state next : Merging} {k pair} (keeps : state.Keeps edges S)
    (weak : crossing S edges.toList < k) (h : state.merge edges k pair = .ok next) : next.Keeps edges S := by
  obtain ⟨node, into⟩ := pair
  simp only [Merging.merge, bind_ok, expect_ok, require_ok, exists_unit, pure_ok, decide_eq_true_eq] at h
  obtain ⟨_, -, ⟨sent, flow⟩, sending, enough, rfl⟩ := h
  have ⟨feasible, total⟩ := sendAll_spec keeps.together keeps.feasible sending
  have same : S into = S node := by
    have := outflow_le (S := S) feasible
    rw [total, keeps.balanced] at this
    revert this enough
    cases S node <;> cases S into <;> simp <;> omega
  refine ⟨fun other => ?_, feasible, by simp [total, keeps.balanced, same]⟩
  have := keeps.together other
  simp only [labelOf, Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds] at this ⊢
  split
  next moved => subst moved; split <;> simp [same]
  next => exact this

theorem checkGroups_sound {n edges k groups} (h : checkGroups n edges k groups = .ok labels) :
    (∀ S, crossing S edges < k → ∀ u v, labelOf labels u = labelOf labels v → S u = S v) ∧
      ∀ group ∈ groups, Connected k group edges := by
  simp only [checkGroups, bind_ok, require_ok, exists_unit, pure_ok, List.all_eq_true, beq_iff_eq] at h
  obtain ⟨merged, merging, grouped, rfl⟩ := h
  have zero (m e : Nat) : (Array.replicate m (0 : Int))[e]! = 0 := by by_cases h : e < m <;> simp [h]
  have respects (S) (weak : crossing S edges < k) (u v) (same : labelOf merged.labels u = labelOf merged.labels v) :
      S u = S v := by
    have keeps := foldlM_invariant (Merging.Keeps · edges.toArray S) merging
      ⟨fun node => by by_cases h : node < n <;> simp [labelOf, h], by simp [Feasible, zero],
        by simp [outflow, zero, sumBelow_eq]⟩
      fun _ _ _ _ keeps h => keeps.merge weak h
    rw [← keeps.together u, same, keeps.together]
  refine ⟨respects, fun group member S ⟨⟨u, hu, inside⟩, v, hv, outside⟩ => Nat.le_of_not_lt fun weak => ?_⟩
  simpa [inside, outside] using respects S weak u v ((grouped group member u hu).trans (grouped group member v hv).symm)

end Tapcheck.Internal.Version2
