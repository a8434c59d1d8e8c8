import Tapcheck.Internal.Pairs

/-! # A claim holds if it does once its nodes are renamed, so long as no two of them get the same name -/

namespace Tapcheck

variable {V W : Type} (f : V → W)

def Link.rename (link : Link V) : Link W := { link with ends := link.ends.map f f }

def Instance.rename (I : Instance V) : Instance W where
  nodes := I.nodes.map f
  edges := I.edges.map (Prod.map f f)
  candidates := match I.candidates with
    | .listed links => .listed (links.map (Link.rename f))
    | .all => .all

def Claim.rename (c : Claim V) : Claim W :=
  { c with
    toInstance := c.toInstance.rename f
    solution := match c.solution with
      | .indices indices => .indices indices
      | .pairs pairs => .pairs (pairs.map (Prod.map f f))
    reach := match c.reach with
      | .allBridgesBut uncoverable => .allBridgesBut (uncoverable.map (Prod.map f f))
      | .full k => .full k
      | .short k weakestCut groups => .short k (weakestCut.map f) (groups.map (·.map f)) }

def Proof.rename : Proof V → Proof W
  | .bridges rows steps => .bridges rows steps
  | .cuts trees rows steps => .cuts (trees.map (·.map fun (depth, nodes) => (depth, nodes.map f))) rows steps
  | .tree outline rows steps => .tree (outline.map fun (depth, nodes) => (depth, nodes.map f)) rows steps
  | .spanning => .spanning
  | .ends half whole => .ends (half.map (·.map f)) (whole.map (·.map f))

namespace Internal

/-- `u` keeps a name of its own. -/
def Unique (u : V) : Prop := ∀ v, f v = f u → v = u

variable {f}

theorem links_rename (I : Instance V) : (I.rename f).links = I.links.map (Link.rename f) := by
  unfold Instance.links Instance.rename
  cases I.candidates <;> simp [allPairs_map, Link.rename]

theorem plus_rename (I : Instance V) (links : List (Link V)) :
    (I.rename f).plus (links.map (Link.rename f)) = (I.plus links).map (Prod.map f f) := by
  simp [Instance.plus, Instance.rename, ends, Link.rename, Function.comp_def]

theorem totalCost_rename (links : List (Link V)) : totalCost (links.map (Link.rename f)) = totalCost links := by
  simp [totalCost, Link.rename, Function.comp_def]

theorem mem_rename {u} (unique : Unique f u) {nodes : List V} : f u ∈ nodes.map f ↔ u ∈ nodes :=
  ⟨fun h => let ⟨v, member, same⟩ := List.mem_map.mp h; unique v same ▸ member, List.mem_map_of_mem⟩

theorem pair_mem_rename {edge : V × V} (unique : Unique f edge.1 ∧ Unique f edge.2) {edges : List (V × V)} :
    (edge.map f f ∈ edges.map (Prod.map f f) ∨ (edge.map f f).swap ∈ edges.map (Prod.map f f))
      ↔ (edge ∈ edges ∨ edge.swap ∈ edges) :=
  have pair {u v} (hu : Unique f u) (hv : Unique f v) : Unique (Prod.map f f) (u, v) :=
    fun _ same => Prod.ext (hu _ (congrArg (·.1) same)) (hv _ (congrArg (·.2) same))
  or_congr (mem_rename (pair unique.1 unique.2)) (mem_rename (pair unique.2 unique.1))

/-- Every set of the old nodes has its image. -/
theorem exists_image (f : V → W) (S : V → Bool) : ∃ T : W → Bool, ∀ u, Unique f u → T (f u) = S u := by
  classical
  refine ⟨fun w => decide (∃ v, f v = w ∧ S v), fun u unique => Bool.eq_iff_iff.mpr ?_⟩
  simp only [decide_eq_true_eq]
  exact ⟨fun ⟨v, same, inside⟩ => unique v same ▸ inside, fun inside => ⟨u, rfl, inside⟩⟩

theorem crossing_image {S : V → Bool} {T : W → Bool} (image : ∀ u, Unique f u → T (f u) = S u) {edges : List (V × V)}
    (unique : ∀ edge ∈ edges, Unique f edge.1 ∧ Unique f edge.2) :
    crossing T (edges.map (Prod.map f f)) = crossing S edges := by
  rw [crossing_map]
  exact List.countP_congr fun edge member => by simp only [crosses, image, unique edge member]

theorem connected_of_rename {k nodes} {edges : List (V × V)} (h : Connected k (nodes.map f) (edges.map (Prod.map f f)))
    (uniqueNodes : ∀ u ∈ nodes, Unique f u) (unique : ∀ edge ∈ edges, Unique f edge.1 ∧ Unique f edge.2) :
    Connected k nodes edges := by
  intro S ⟨⟨u, hu, su⟩, v, hv, sv⟩
  obtain ⟨T, image⟩ := exists_image f S
  rw [← crossing_image image unique]
  exact h T ⟨⟨f u, List.mem_map_of_mem hu, by rw [image u (uniqueNodes u hu), su]⟩,
    f v, List.mem_map_of_mem hv, by rw [image v (uniqueNodes v hv), sv]⟩

section
variable {I : Instance V} (unique : ∀ edge ∈ I.plus I.links, Unique f edge.1 ∧ Unique f edge.2)
include unique

theorem unique_plus {plan} (h : List.Sublist plan I.links) : ∀ edge ∈ I.plus plan, Unique f edge.1 ∧ Unique f edge.2 :=
  fun edge member => unique edge (((h.map _).append_left _).subset member)

theorem isPlan_rename {k plan} (sublist : List.Sublist plan I.links) :
    (I.rename f).IsPlan k (plan.map (Link.rename f)) ↔ I.IsPlan k plan := by
  simp only [Instance.IsPlan, links_rename, plus_rename, sublist, sublist.map, true_and]
  refine ⟨fun h S => ?_, fun h T => by simpa only [crossing_map] using h _⟩
  obtain ⟨T, image⟩ := exists_image f S
  simpa only [crossing_image image unique, crossing_image image (unique_plus unique sublist)] using h T

theorem uncoverable_rename {edge : V × V} (own : Unique f edge.1 ∧ Unique f edge.2) :
    (I.rename f).Uncoverable (edge.map f f) ↔ I.Uncoverable edge := by
  simp only [Instance.Uncoverable, links_rename, plus_rename]
  refine and_congr (pair_mem_rename own) ⟨fun ⟨T, crossed, one⟩ => ⟨fun u => T (f u), crossed, crossing_map ▸ one⟩, ?_⟩
  intro ⟨S, crossed, one⟩
  obtain ⟨T, image⟩ := exists_image f S
  exact ⟨T, by simpa only [crosses, Prod.map, image, own] using crossed, crossing_image image unique ▸ one⟩

end

variable [DecidableEq V] [DecidableEq W]

theorem chosen_rename {c : Claim V} (unique : ∀ link ∈ c.links, Unique f link.ends.1 ∧ Unique f link.ends.2) :
    (c.rename f).chosen = c.chosen.map (Link.rename f) := by
  unfold Claim.chosen Claim.rename
  cases c.solution <;> simp only [links_rename, List.zipIdx_map, List.filter_map, List.map_map]
  · rfl
  · exact congrArg _ (List.filter_congr fun link member => decide_eq_decide.mpr (pair_mem_rename (unique link member)))

def endsOf (edges : List (V × V)) : List V := edges.flatMap fun edge => [edge.1, edge.2]

def reachNodes : Reach V → List V
  | .allBridgesBut uncoverable => endsOf uncoverable
  | .full _ => []
  | .short _ weakestCut groups => weakestCut ++ groups.flatten

theorem reaches_of_rename {c : Claim V} (h : (c.rename f).Reaches) (nodes : ∀ u ∈ c.nodes, Unique f u)
    (unique : ∀ edge ∈ c.plus c.links, Unique f edge.1 ∧ Unique f edge.2)
    (named : ∀ u ∈ reachNodes c.reach, Unique f u) : c.Reaches := by
  have ⟨edges, links⟩ := List.forall_mem_append.mp unique
  have chosen := unique_plus unique (chosen_sublist c)
  rw [Claim.Reaches, chosen_rename (List.forall_mem_map.mp links)] at h
  unfold Claim.Reaches
  cases reach : c.reach <;> simp only [Claim.rename, reach, links_rename, plus_rename, reachNodes] at h named ⊢
  case full => exact connected_of_rename h nodes chosen
  case allBridgesBut uncoverable =>
    refine ⟨connected_of_rename h.1 nodes edges, fun edge => ?_,
      fun empty => connected_of_rename (h.2.2 (by simp [empty])) nodes chosen⟩
    have same (own : Unique f edge.1 ∧ Unique f edge.2) :=
      (uncoverable_rename unique own).symm.trans ((h.2.1 _).trans (pair_mem_rename own))
    have listed (edge) (member : edge ∈ uncoverable) : Unique f edge.1 ∧ Unique f edge.2 := by
      simpa using List.forall_mem_flatMap.mp named edge member
    exact ⟨fun h => (same (h.1.elim (edges _) fun member => (edges _ member).symm)).mp h,
      fun h => (same (h.elim (listed _) fun member => (listed _ member).symm)).mpr h⟩
  case short k weakestCut groups =>
    have image (u) (own : Unique f u) : decide (f u ∈ weakestCut.map f) = decide (u ∈ weakestCut) :=
      decide_eq_decide.mpr (mem_rename own)
    rw [crossing_image (T := (· ∈ weakestCut.map f)) image unique] at h
    obtain ⟨⟨⟨_, first, su⟩, _, second, sv⟩, short, best, within⟩ := h
    obtain ⟨u, hu, rfl⟩ := List.mem_map.mp first
    obtain ⟨v, hv, rfl⟩ := List.mem_map.mp second
    exact ⟨⟨⟨u, hu, (image u (nodes u hu)).symm.trans su⟩, v, hv, (image v (nodes v hv)).symm.trans sv⟩, short,
      connected_of_rename best nodes chosen,
      fun group member => connected_of_rename (within _ (List.mem_map_of_mem member))
        (fun u inside => named u (List.mem_append_right _ (List.mem_flatten_of_mem member inside))) chosen⟩

theorem holds_of_rename {c : Claim V} (h : (c.rename f).Holds) (nodes : ∀ u ∈ c.nodes, Unique f u)
    (named : ∀ u ∈ reachNodes c.reach, Unique f u) : c.Holds := by
  have listed (edge) (member : edge ∈ c.plus c.links) : edge.1 ∈ c.nodes ∧ edge.2 ∈ c.nodes := by
    have back {u} (h : f u ∈ c.nodes.map f) : u ∈ c.nodes :=
      let ⟨v, member, same⟩ := List.mem_map.mp h; nodes v member u same.symm ▸ member
    exact (h.ends_listed (edge.map f f) (by
      simpa only [Claim.rename, links_rename, plus_rename] using List.mem_map_of_mem member)).imp back back
  have unique (edge) (member : edge ∈ c.plus c.links) := (listed edge member).imp (nodes _) (nodes _)
  have chosen := chosen_rename (c := c) (List.forall_mem_map.mp (List.forall_mem_append.mp unique).2)
  have target : (c.rename f).reach.target = c.reach.target := by unfold Claim.rename; cases c.reach <;> rfl
  have length : (c.rename f).solution.length = c.solution.length := by
    unfold Claim.rename
    cases c.solution <;> simp [Solution.length]
  exact {
    nodes_distinct := List.Pairwise.of_map f (fun _ _ differ same => differ (congrArg f same)) h.nodes_distinct
    ends_listed := listed
    solution_exact := by simpa [chosen, length] using h.solution_exact
    is_plan := (isPlan_rename unique (chosen_sublist c)).mp (target ▸ chosen ▸ h.is_plan)
    reaches := reaches_of_rename h.reaches nodes unique named
    cost_exact := (totalCost_rename _).symm.trans (chosen ▸ h.cost_exact)
    lower_bound := fun plan isPlan =>
      totalCost_rename (f := f) plan ▸ h.lower_bound _ (target ▸ (isPlan_rename unique isPlan.1).mpr isPlan) }

end Tapcheck.Internal
