import Tapcheck.Internal.Version2.Cuts
import Tapcheck.Internal.Version2.Ends
import Tapcheck.Internal.Version2.Spanning
import Tapcheck.Internal.Version2.WeakTree

/-! # The proofs of version 2 -/

namespace Tapcheck.Internal.Version2

def checkProof (I : Instance Nat) (n k : Nat) (bound : Rat) : Proof Nat → Check Unit
  | .cuts trees rows steps => checkCuts I n k bound trees rows steps
  | .tree outline rows steps => checkTree I n k bound outline rows steps
  | .spanning => checkSpanning I n k bound
  | .ends half whole => checkEnds I n k bound half whole
  | .bridges .. => reject "internal" "a proof of version 1 is in a certificate of version 2"

theorem checkProof_sound {I : Instance Nat} {n k bound proof} (numbered : Numbered I n)
    (h : checkProof I n k bound proof = .ok ()) : LowerBound I k bound := by
  cases proof with
  | cuts => exact checkCuts_sound numbered h
  | tree => exact checkTree_sound numbered h
  | spanning => exact checkSpanning_sound numbered h
  | ends => exact checkEnds_sound numbered h
  | bridges => simp [checkProof] at h

end Tapcheck.Internal.Version2
