import Tapcheck.Checker
import Tapcheck.Internal.Reader.Grammar

/-! # The program `tapcheck` -/

open Tapcheck Internal.Reader

/-- A claim can be reported as valid only together with the proof that it holds. -/
def checkBytes (bytes : ByteArray) : Except Rejection { claim : Claim Name // claim.Holds } := do
  let certificate ← readCertificate bytes
  match accepted : check certificate with
  | .ok () => pure ⟨certificate.claim, check_sound certificate accepted⟩
  | .error rejection => throw rejection

def counted (count : Nat) (thing : String) : String := s!"{count} {thing}{if count == 1 then "" else "s"}"

def describe (claim : Claim Name) : String :=
  let links := match claim.candidates with
    | .listed links => counted links.length "link"
    | .all => "every pair as a link"
  let reach := match claim.reach with
    | .full k => s!"reaches connectivity {k}"
    | .allBridgesBut [] => "reaches connectivity 2"
    | .allBridgesBut bridges => s!"is partial: it covers all but {counted bridges.length "bridge"} that no link covers"
    | .short k _ _ =>
      s!"is partial: connectivity {k} is out of reach, and it lifts each cut to {k} or takes all its links"
  let optimal := if claim.cost = claim.lowerBound then ", so it is optimal" else ""
  s!"with {counted claim.nodes.length "node"}, {counted claim.edges.length "edge"} and {links}, \
    the solution of {counted claim.solution.length "link"} {reach}; it costs {claim.cost}, \
    and every plan costs at least {claim.lowerBound}{optimal}"

/-- The codes that mean that a file is no certificate, or is past a limit. Any other means that a check failed. -/
def refusals := ["unreadable", "not-json", "duplicate-key", "version", "missing-key", "unknown-key", "unknown-rule",
  "wrong-type", "wrong-length", "not-a-number", "negative", "not-positive", "disconnected", "unknown-node",
  "too-large", "too-deep", "too-many-digits", "denominator", "too-much-work"]

/-- Stops just past the limit, since a pipe may never end. -/
def readBytes (path : System.FilePath) : IO ByteArray := do
  let file ← IO.FS.Handle.mk path .read
  let mut bytes := ByteArray.empty
  while bytes.size ≤ maxBytes do
    let chunk ← file.read (2 ^ 20)
    if chunk.isEmpty then break
    bytes := bytes ++ chunk
  pure bytes

/-- Prints one line, and gives the file's exit code. -/
def report (path : String) : IO UInt32 := do
  let verdict := match ← (readBytes path).toBaseIO with
    | .ok bytes => checkBytes bytes
    | .error error => .error { code := "unreadable", detail := (toString error).replace "\n " "," }
  match verdict with
  | .ok claim =>
    IO.println s!"{path}: valid: {describe claim.val}"
    pure 0
  | .error { code, detail } =>
    let refused := refusals.contains code
    IO.println s!"{path}: {if refused then "REFUSED" else "INVALID"} [{code}] {detail}"
    pure (if refused then 2 else 1)

def usage := "Usage: tapcheck FILE...

Checks tapcert certificates in plain JSON, with a checker that is proved sound in Lean. It ignores `trace`.
The exit code is 0 only if every claim is true, 1 if a check fails, and 2 if a file is refused."

def main (paths : List String) : IO UInt32 := do
  if paths.isEmpty || paths.any (·.startsWith "-") then
    IO.eprintln usage
    return 2
  paths.foldlM (fun worst path => max worst <$> report path) 0
