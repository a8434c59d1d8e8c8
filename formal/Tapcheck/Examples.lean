import Tapcheck.Meaning

/-! # The definitions are not vacuous: some claims hold, and others do not. These proofs do not use the checker. -/

namespace Tapcheck.Examples

def path : List (Nat × Nat) := [(0, 1), (1, 2)]
def ring : List (Nat × Nat) := [(0, 1), (1, 2), (2, 0)]

/-- Tries each way to put the nodes 0, 1 and 2 in or out of a set. -/
local macro "try_every_set" : tactic => `(tactic| (
  intro S
  cases h0 : S 0 <;> cases h1 : S 1 <;> cases h2 : S 2 <;> simp [Splits, crossing, crosses, path, ring, h0, h1, h2]))

theorem ring_connected : Connected 2 [0, 1, 2] ring := by try_every_set

example : Connected 1 [0, 1, 2] path := by try_every_set

theorem path_weak : ¬Connected 2 [0, 1, 2] path := fun h => absurd (h (· == 0) (by simp [Splits])) (by decide)

example : Survives 1 [0, 1, 2] ring := connected_iff_survives.mp ring_connected

example : ¬Survives 1 [0, 1, 2] path := mt connected_iff_survives.mpr path_weak

example : ¬Survives 2 [0, 1, 2] ring := fun h =>
  absurd (connected_iff_survives.mpr h (· == 0) (by simp [Splits])) (by decide)

/-- Parallel edges count separately. -/
example : Connected 2 [0, 1] [(0, 1), (1, 0)] := by try_every_set

example : allPairs [0, 1, 2] = [(0, 1), (0, 2), (1, 2)] := rfl

/-! ## One link of cost 5 closes the path to a ring -/

def closing : Claim Nat where
  nodes := [0, 1, 2]
  edges := path
  candidates := .listed [{ ends := (2, 0), cost := 5 }]
  solution := .indices [0]
  reach := .full 2
  cost := 5
  lowerBound := 5

theorem closing_holds : closing.Holds where
  nodes_distinct := by decide
  ends_listed := by decide
  solution_exact := rfl
  is_plan := isPlan_of_connected (by decide) (.refl _) ring_connected
  reaches := ring_connected
  cost_exact := by decide +kernel
  lower_bound
    | _, ⟨.cons _ .slnil, lifts⟩ => absurd (lifts (· == 0)) (by decide)
    | _, ⟨.cons_cons _ .slnil, _⟩ => by decide +kernel

example : ¬{ closing with lowerBound := 6 }.Holds := fun h =>
  absurd (h.lower_bound _ closing_holds.is_plan) (by decide +kernel)

example : ¬{ closing with cost := 4 }.Holds := fun h => absurd h.cost_exact (by decide +kernel)

example : ¬{ closing with solution := .indices [0, 0] }.Holds := fun h => absurd h.solution_exact (by decide)

example : ¬{ closing with solution := .indices [0, 99] }.Holds := fun h => absurd h.solution_exact (by decide)

example : ¬{ closing with solution := .indices [], cost := 0 }.Holds := fun h => path_weak h.reaches

/-- A link is bought once, so connectivity 3 is out of reach, and 2 is the best. -/
example : { closing with reach := .short 3 [0] [] }.Reaches :=
  ⟨by simp [Splits, closing], by decide, ring_connected, by simp⟩

example : ¬{ closing with reach := .short 2 [0] [] }.Reaches := fun h => absurd h.2.1 (by decide)

/-! ## A link beside the first edge leaves the second uncoverable -/

def beside : Claim Nat := { closing with candidates := .listed [{ ends := (0, 1), cost := 5 }] }

theorem second_uncoverable : beside.Uncoverable (1, 2) := ⟨by decide, (· == 2), by decide, by decide⟩

example : ¬beside.Uncoverable (0, 1) := fun ⟨_, S, crossed, one⟩ => by
  simp [Instance.plus, Instance.links, ends, beside, closing, path, crossing, crossed] at one

example : ¬{ beside with reach := .allBridgesBut [] }.Reaches := fun h => by
  simpa using (h.2.1 (1, 2)).mp second_uncoverable

end Tapcheck.Examples
