import Tapcheck.Internal.Pairs
import Tapcheck.Internal.Version1.Leaves
import Tapcheck.Internal.Version1.Rows

/-! # A proof of version 1, about weak cuts that form a tree -/

namespace Tapcheck.Internal.Version1

def Covering.of (t : Tree) (bridges : Array (Option Nat)) (links : List (Nat × Nat)) : Covering :=
  let counts := t.counts links
  -- There is no vertex `t.size`, so its subtree is empty.
  let vertex (bridge : Nat) := (bridges.getD bridge none).getD t.size
  { size := t.size, paths := (links.map t.path).toArray
    span := fun bridge => t.span (vertex bridge), count := fun bridge => counts.getD (vertex bridge) 0 }

/-- `place` puts the nodes on the tree, and `bridges` gives the lower vertex of each edge that is a bridge. -/
def checkProof (I : Instance Nat) (t : Tree) (place : Nat → Nat) (bridges : Array (Option Nat))
    (bound : Rat) (rows : List BridgeRow) (steps : List Step) : Check Unit :=
  match I.candidates with
  | .all => do
    require (rows.isEmpty && steps matches [.leaves]) "leaves-only" "with \"all\", the proof is the one step `leaves`"
    checkLeaves t (bridges.toList.filterMap id) bound
  | .listed links => do
    let placed := links.map fun link => link.ends.map place place
    require (placed.all fun (a, b) => a < t.size && b < t.size) "internal" "a node is not on the tree"
    checkRowsAndSteps (.of t bridges placed) bridges.size (links.map (·.cost)).toArray bound rows steps

section
variable {t : Tree} {bridges : Array (Option Nat)} {links : List (Nat × Nat)}

theorem Covering.count_of (bridge) : (Covering.of t bridges links).count bridge
    = crossing (t.inside ((bridges.getD bridge none).getD t.size)) links := by
  rw [← t.getElem!_counts, Array.getElem!_eq_getD]
  rfl

theorem Covering.covered_of (x bridge) : (Covering.of t bridges links).covered x bridge
    = crossing (t.inside ((bridges.getD bridge none).getD t.size)) (pick x links) := by
  rw [crossing_eq_sumOver, sumOver_pick, dot, sumBelow_eq]
  simp only [covered, indices, Covering.of, List.size_toArray, List.length_map]
  exact sumOver_congr fun l member => by simp [covers, List.mem_range.mp member, Tree.span_crossedBy]

theorem Covering.sound_of (onTree : ∀ link ∈ links, link.1 < t.size ∧ link.2 < t.size) :
    (Covering.of t bridges links).Sound where
  spans _ := Nat.min_le_right ..
  ends l member := by
    have : l < links.length := by simpa [indices, Covering.of] using member
    simpa [Covering.of, this, Tree.path] using onTree _ (List.getElem_mem this)
  covers bridge l member := by
    have : l < links.length := by simpa [indices, Covering.of] using member
    simp [Covering.covers, Covering.of, this, Tree.span_crossedBy, Tree.span_has]
    rfl
  count bridge := by
    have all (items : List (Nat × Nat)) : pick (fun _ => true) items = items := by induction items <;> simp [pick, *]
    simpa [covered, all, count_of] using (@covered_of t bridges links (fun _ => true) bridge).symm

end

theorem checkProof_sound {I : Instance Nat} {n k t place bridges bound rows steps} (numbered : Numbered I n)
    (h : checkProof I t place bridges bound rows steps = .ok ())
    (weak : ∀ v, some v ∈ bridges →
      Splits (fun u => t.inside v (place u)) I.nodes ∧ crossing (fun u => t.inside v (place u)) I.edges < k) :
    LowerBound I k bound := by
  intro plan isPlan
  have cover (v) (member : some v ∈ bridges) (coverable : 0 < crossing (fun u => t.inside v (place u)) (ends I.links)) :
      0 < crossing (t.inside v) ((ends plan).map (Prod.map place place)) := by
    have := cut_row isPlan fun u => t.inside v (place u)
    have := (weak v member).2
    rw [crossing_map]
    omega
  unfold checkProof at h
  split at h <;> simp only [bind_ok, exists_unit, require_ok] at h
  next all =>
    rw [totalCost_all all isPlan.1]
    simpa [ends] using checkLeaves_sound h.2 fun v member =>
      have member : some v ∈ bridges := by simpa using member
      cover v member (crossing_all_pos numbered all (weak v member).1)
  next links listed =>
    obtain rfl : I.links = links := by simp [Instance.links, listed]
    obtain ⟨x, rfl⟩ := exists_pick isPlan.1
    rw [totalCost, ← pick_map]
    refine checkRowsAndSteps_sound (Covering.sound_of fun link member => ?_) (fun bridge coverable => ?_)
      (by simp [Covering.of]) (by simpa using numbered.costs) h.2
    · simpa using List.all_eq_true.mp h.1 link member
    · rw [Covering.count_of] at coverable
      rw [Covering.covered_of, pick_map]
      cases found : bridges.getD bridge none with
      | none =>
        obtain ⟨_, _, crosses⟩ := crossing_pos.mp (found ▸ coverable)
        simp [Tapcheck.crosses, TreeData.inside, t.stop_outside] at crosses
      | some v =>
        have member : some v ∈ bridges := Array.mem_of_getElem? (i := bridge) (by
          simpa [Option.getD_eq_iff] using found)
        have := cover v member (by rw [← crossing_map]; simpa [found, ends, Function.comp_def] using coverable)
        simp only [ends, List.map_map, Function.comp_def] at this
        exact Int.ofNat_le.mpr this

end Tapcheck.Internal.Version1
