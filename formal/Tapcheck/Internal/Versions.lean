import Tapcheck.Internal.Version1.Claim
import Tapcheck.Internal.Version2.Claim
import Tapcheck.Internal.Version2.Proof

/-! # The checks of both versions, on numbered nodes -/

namespace Tapcheck.Internal

/-- The solution reaches what is claimed, and the proof shows its bound. -/
def checkByVersion (certificate : Certificate Nat) (n : Nat) (chosen : List (Nat × Nat)) : Check Unit :=
  let { claim, bound, proof } := certificate
  match claim.reach, proof with
  | .allBridgesBut uncoverable, .bridges rows steps =>
    Version1.check claim.toInstance n chosen uncoverable bound rows steps
  | _, _ => do
    Version2.checkClaim claim n chosen
    Version2.checkProof claim.toInstance n claim.reach.target bound proof

def checkNumbered (certificate : Certificate Nat) : Check Unit := do
  let { claim, bound, .. } := certificate
  let n := claim.nodes.length
  let chosen ← checkSolution claim n
  require (claim.lowerBound ≤ bound) "bound" s!"the claim's bound {claim.lowerBound} is above the proof's, {bound}"
  checkByVersion certificate n chosen

theorem checkByVersion_sound {claim : Claim Nat} {bound proof n chosen} (numbered : Numbered claim.toInstance n)
    (same : SameCuts chosen claim.chosen) (h : checkByVersion { claim, bound, proof } n chosen = .ok ()) :
    (claim.IsPlan claim.reach.target claim.chosen ∧ claim.Reaches) ∧
      LowerBound claim.toInstance claim.reach.target bound := by
  simp only [checkByVersion] at h
  split at h
  next reach => exact Version1.check_sound numbered reach same h
  next =>
    obtain ⟨_, reaches, proved⟩ := bind_ok.mp h
    exact ⟨Version2.checkClaim_sound numbered same reaches, Version2.checkProof_sound numbered proved⟩

theorem checkNumbered_sound {certificate : Certificate Nat} (h : checkNumbered certificate = .ok ())
    (numbered : Numbered certificate.claim.toInstance certificate.claim.nodes.length) : certificate.claim.Holds := by
  simp only [checkNumbered, bind_ok, exists_unit, require_ok, decide_eq_true_eq] at h
  obtain ⟨chosen, solution, weaker, rest⟩ := h
  have ⟨same, solution_exact, cost⟩ := checkSolution_sound numbered solution
  have ⟨⟨plan, reaches⟩, bound⟩ := checkByVersion_sound numbered same rest
  exact {
    nodes_distinct := numbered.nodes ▸ List.nodup_range
    ends_listed := by rw [numbered.nodes]; simpa only [List.mem_range] using numbered.plus
    solution_exact, is_plan := plan, reaches, cost_exact := cost
    lower_bound := fun plan isPlan => Rat.le_trans weaker (bound plan isPlan) }

end Tapcheck.Internal
