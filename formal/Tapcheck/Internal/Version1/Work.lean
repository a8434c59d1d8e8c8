import Tapcheck.Internal.Version1.OddRows
import Tapcheck.Internal.Version1.Scope

/-! # A limit on the work that a proof may ask for. Soundness does not rest on it. -/

namespace Tapcheck.Internal.Version1

/-- What one operation counts as, on numbers that are this long together. -/
def operationCost (bits : Nat) : Nat := 1 + (bits / 2048) ^ 2

def longest (numbers : List Nat) : Nat := (numbers.foldl max 0).log2

/-- The limit is that of the format's page. The count is lower than the page's, most of all for long numbers. -/
def checkWork (net : Covering) (search : Thunk OddSearch) (edges wholeSize : Nat)
    (rows : Array (BridgeRow × Thunk SparseRow)) (steps : List Step) : Check Unit := do
  let scopes := (wholeSize, 0, steps) :: rows.toList.filterMap fun
    | (.odd _, _) => none
    | (.lemma bridges links weights _ steps, _) => some (bridges.length + links.length, longest weights, steps)
  let combinations := scopes.flatMap fun (size, bits, steps) => steps.filterMap fun
    | .combine unit terms | .fix unit terms _ _ => some (size, bits, unit, terms)
    | _ => none
  let mut items := edges + net.paths.size
  for (row, _) in rows do
    items := items + match row with | .odd bridges | .lemma bridges .. => bridges.length
  for (_, _, _, terms) in combinations do
    items := items + terms.cuts.length + terms.rows.length
  let limit := 30_000_000 + 50 * items
  let within (work : Nat) := require (work ≤ limit) "too-much-work" s!"the proof takes more than {limit} operations"
  let mut work := 0
  -- For each row that was cited before, its terms and the bits of its longest weight.
  let mut seen : Array (Option (Nat × Nat)) := .replicate rows.size none
  for (size, weightBits, unit, terms) in combinations do
    let bits := longest (unit.num.natAbs :: unit.den :: (terms.cuts ++ terms.rows).map (·.2))
    work := work + (1 + size) * operationCost (max bits (weightBits / 4))
    within work
    for (index, multiple) in terms.rows do
      let some (row, doubled) := rows[index]? | continue
      if seen[index]!.isNone then
        match row with
        | .lemma _ links weights _ _ => seen := seen.set! index (links.length, longest weights)
        | .odd bridges =>
          work := work + net.searchWork search.get bridges / 4
          within work
          seen := seen.set! index (bridges.length + doubled.get.links.length, 0)
      let (length, rowBits) := seen[index]!.getD (0, 0)
      work := work + length * operationCost (multiple.log2 + rowBits)
      within work

end Tapcheck.Internal.Version1
