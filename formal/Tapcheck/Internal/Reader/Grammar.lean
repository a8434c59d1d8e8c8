import Tapcheck.Internal.Reader.Shapes

/-! # From JSON to a certificate: "The document" on each of the format's pages. The key `trace` is not read. -/

namespace Tapcheck.Internal.Reader

def maxConnectivity := 100

def pairs : Shape (List (Name × Name)) := listOf (pairOf node node)
def nodeSets : Shape (List (List Name)) := listOf (listOf node)
def naturals : Shape (List Nat) := listOf natural
def outline : Shape (Outline Name) := listOf (pairOf natural (listOf node))

def link : Shape (Link Name)
  | .array #[u, v, cost] => do pure { ends := (← node u, ← node v), cost := ← amount maxCostDigits cost }
  | json => do pure { ends := ← pairOf node node json, cost := 1 }

/-- Sums of costs would grow without bound if their denominators had no short common multiple. -/
def checkCosts (links : List (Link Name)) : Check Unit := do
  let common ← links.foldlM (init := 1) fun common link => do
    let common := Nat.lcm common link.cost.den
    require (hasAtMostDigits maxCostDigits common)
      "denominator" s!"the costs' common denominator has over {maxCostDigits} digits"
    pure common
  let longest := links.foldl (fun longest link => max longest link.cost.num.natAbs) 0
  require (links.length * (common.log2 + longest.log2) ≤ 2 ^ 32) "too-large" "the costs take over 2^32 bits"

def candidates : Shape (Candidates Name) := fun json => do
  if let .string text := json then
    if text.toList == Text.of "all" then return .all
  let links ← listOf link json
  checkCosts links
  pure (.listed links)

/-- `cuts` is the key that names cut rows: `bridges` in version 1. -/
def terms (cuts : String) (m : Members) : Check Terms := do
  let multiples := listOf (pairOf natural natural)
  pure { cuts := ← m.get cuts multiples, rows := ← m.get "rows" multiples }

def steps (cuts : String) : Shape (List Step) := listOf <| byRule <| [
  ("combine", ["unit", cuts, "rows"], fun m => do pure (.combine (← m.get "unit" (amount maxDigits)) (← terms cuts m))),
  ("branch", ["link"], fun m => .branch <$> m.get "link" natural),
  ("fix", ["unit", cuts, "rows", "zero", "one"], fun m => do
    pure (.fix (← m.get "unit" (amount maxDigits)) (← terms cuts m)
      (← m.get "zero" naturals) (← m.get "one" naturals)))]
  ++ if cuts == "bridges" then [("leaves", [], fun _ => pure .leaves)] else []

def bridgeRows : Shape (List BridgeRow) := listOf <| byRule [
  ("odd", ["bridges"], fun m => .odd <$> m.get "bridges" naturals),
  ("lemma", ["bridges", "links", "weights", "bound", "steps"], fun m => do
    pure (.lemma (← m.get "bridges" naturals) (← m.get "links" naturals) (← m.get "weights" naturals)
      (← m.get "bound" integer) (← m.get "steps" (steps "bridges"))))]

def positive : Shape Nat := fun json => do
  let value ← integer json
  require (0 < value) "not-positive" "an integer is below 1"
  pure value.toNat

def roundedRows : Shape (List RoundedRow) := listOf <| byRule [
  ("rounded", ["divisor", "cuts", "rows", "down"], fun m => do
    pure { divisor := ← m.get "divisor" positive, terms := ← terms "cuts" m, down := ← m.get "down" naturals })]

def proof1 : Shape (Proof Name) := fun json => do
  let m ← object json
  m.only ["bound", "rows", "steps"]
  pure (.bridges (← m.get "rows" bridgeRows) (← m.get "steps" (steps "bridges")))

def proof2 : Shape (Proof Name) := byRule [
  ("cuts", ["bound", "trees", "rows", "steps"], fun m => do
    pure (.cuts (← m.get "trees" (listOf outline)) (← m.get "rows" roundedRows) (← m.get "steps" (steps "cuts")))),
  ("tree", ["bound", "tree", "rows", "steps"], fun m => do
    pure (.tree (← m.get "tree" outline) (← m.get "rows" bridgeRows) (← m.get "steps" (steps "bridges")))),
  ("spanning", ["bound"], fun _ => pure .spanning),
  ("ends", ["bound", "half", "whole"], fun m => do pure (.ends (← m.get "half" nodeSets) (← m.get "whole" nodeSets)))]

def reach1 (claim : Members) : Check (Reach Name) := do
  claim.only ["cost", "lower_bound", "uncoverable"]
  pure (.allBridgesBut ((← claim.optional "uncoverable" pairs).getD []))

def reach2 (claim : Members) : Check (Reach Name) := do
  claim.only ["connectivity", "cost", "lower_bound", "partial"]
  let k ← claim.get "connectivity" positive
  require (k ≤ maxConnectivity) "too-large" s!"the connectivity is past the limit of {maxConnectivity}"
  let some short ← claim.optional "partial" object | pure (.full k)
  short.only ["weakest_cut", "groups"]
  pure (.short k (← short.get "weakest_cut" (listOf node)) (← short.get "groups" nodeSets))

/-- Version 1 does not list its nodes. They are the ends of its edges, or without edges one node under any name. -/
def nodes1 (edges : List (Name × Name)) (candidates : Candidates Name) (solution : Solution Name) : List Name :=
  match edges, candidates, solution with
  | [], .listed (link :: _), _ => [link.ends.1]
  | [], _, .pairs (pair :: _) => [pair.1]
  | [], _, _ => [.integer 0]
  | _, _, _ =>
    let ends := edges.flatMap fun (u, v) => [u, v]
    let index := Index.of ends
    ends.zipIdx.filterMap fun (u, i) => if index.find? u == some i then some u else none

def version (document : Members) : Check Int := do
  match ← document.optional "format" pure, ← document.optional "version" pure with
  | some (.string ⟨format⟩), some (.integer version) =>
    require (format == Text.of "tapcert") "version" s!"the format {Text.shown format} is not \"tapcert\""
    require (version == 1 || version == 2) "version" s!"version {(toString version).take 20} is not 1 or 2"
    pure version
  | _, _ => reject "version" "`format` must be \"tapcert\", and `version` the integer 1 or 2"

def certificate : Shape (Certificate Name) := fun json => do
  let document ← object json
  let isFirst := (← version document) == 1
  let network ← document.get "instance" object
  let edges ← network.get "edges" pairs
  let candidates ← network.get "links" candidates
  let solution : Solution Name ← match candidates with
    | .all => .pairs <$> document.get "solution" pairs
    | .listed _ => .indices <$> document.get "solution" naturals
  let nodes ← if isFirst then pure (nodes1 edges candidates solution) else network.get "nodes" (listOf node)
  let claim ← document.get "claim" object
  pure {
    claim := {
      nodes, edges, candidates, solution
      reach := ← (if isFirst then reach1 else reach2) claim
      cost := ← claim.get "cost" (number maxDigits)
      lowerBound := ← claim.get "lower_bound" (number maxDigits) }
    proof := ← document.get "proof" (if isFirst then proof1 else proof2)
    bound := ← (← document.get "proof" object).get "bound" (number maxDigits) }

def readCertificate (bytes : ByteArray) : Check (Certificate Name) := parseJson bytes >>= certificate

end Tapcheck.Internal.Reader
