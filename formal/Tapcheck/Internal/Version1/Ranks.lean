/-! # Ranks among a few points, so that a lemma's work does not depend on the size of the whole tree -/

namespace Tapcheck.Internal.Version1

/-- Binary search: how many of the sorted points are at most `x`, given that it is from `low` to `high`. -/
def rankBetween (points : Array Nat) (x low high : Nat) : Nat :=
  if low < high then
    let middle := (low + high) / 2
    if points[middle]! ≤ x then rankBetween points x (middle + 1) high else rankBetween points x low middle
  else low
termination_by high - low
decreasing_by all_goals omega

def rank (points : Array Nat) (x : Nat) : Nat := rankBetween points x 0 points.size

theorem rankBetween_spec {points : Array Nat} {x low high}
    (sorted : ∀ i j, i ≤ j → j < high → points[i]! ≤ points[j]!) (ordered : low ≤ high) :
    low ≤ rankBetween points x low high ∧ rankBetween points x low high ≤ high ∧
      ∀ i, low ≤ i → i < high → (i < rankBetween points x low high ↔ points[i]! ≤ x) := by
  fun_induction rankBetween points x low high with
  | case1 low high _ middle _ ih =>
    have ⟨_, _, spec⟩ := ih sorted (by omega)
    exact ⟨by omega, by omega, fun i _ _ => by have := spec i; have := sorted i middle; omega⟩
  | case2 low high _ middle _ ih =>
    have ⟨_, _, spec⟩ := ih (fun i j a b => sorted i j a (by omega)) (by omega)
    exact ⟨by omega, by omega, fun i _ _ => by have := spec i; have := sorted middle i; omega⟩
  | case3 => exact ⟨by omega, by omega, fun i _ _ => by omega⟩

theorem rank_spec {points : List Nat} (sorted : points.Pairwise (· ≤ ·)) (x : Nat) :
    rank points.toArray x ≤ points.length ∧ ∀ i (_ : i < points.length), i < rank points.toArray x ↔ points[i] ≤ x := by
  have ⟨_, inRange, spec⟩ := @rankBetween_spec points.toArray x 0 points.length (fun i j le hj => by
    rcases Nat.eq_or_lt_of_le le with rfl | less
    · exact Nat.le_refl _
    · have hi := Nat.lt_trans less hj
      simpa [hi, hj] using List.pairwise_iff_getElem.mp sorted i j hi hj less) (Nat.zero_le _)
  exact ⟨inRange, fun i h => by simpa [rank, h] using spec i (Nat.zero_le _) h⟩

/-- Ranks keep the order between a point and anything else. -/
theorem rank_le_rank {points : List Nat} (sorted : points.Pairwise (· ≤ ·)) {point} (member : point ∈ points) (x) :
    rank points.toArray point ≤ rank points.toArray x ↔ point ≤ x := by
  obtain ⟨i, inRange, rfl⟩ := List.getElem_of_mem member
  have ⟨_, ofPoint⟩ := rank_spec sorted points[i]
  have ⟨_, ofX⟩ := rank_spec sorted x
  have := ofPoint i inRange
  have := ofX i inRange
  have := ofPoint (rank points.toArray points[i] - 1) (by omega)
  have := ofX (rank points.toArray points[i] - 1) (by omega)
  omega

end Tapcheck.Internal.Version1
