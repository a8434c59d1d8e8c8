import Tapcheck.Internal.Numbering
import Tapcheck.Internal.Versions

/-!
# The checker, and its theorem

`Statement.lean` says what `Holds` means. Lean's kernel checks the proof, so `check` and what it calls need not be read.
The theorem does not cover `Main.lean`, nor `Internal/Reader`, which turns a file into a `Certificate` with the help of
`Internal/Check.lean` and `Internal/Distinct.lean`.
-/

namespace Tapcheck

/-- Accepts the certificate, or says why not. -/
def check (certificate : Certificate Name) : Except Rejection Unit :=
  Internal.number certificate >>= Internal.checkNumbered

/-- If the checker accepts a certificate, its claim is true. -/
theorem check_sound (certificate : Certificate Name) (accepted : check certificate = .ok ()) :
    certificate.claim.Holds := by
  obtain ⟨numbers, named, checked⟩ := Internal.bind_ok.mp accepted
  have ⟨numbered, carriesOver⟩ := Internal.number_sound named
  exact carriesOver (Internal.checkNumbered_sound checked numbered)

end Tapcheck
