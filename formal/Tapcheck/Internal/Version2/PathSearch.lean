import Tapcheck.Internal.Check

/-!
# The search for edge-disjoint paths

Nothing is proved about this file: `Connectivity.lean` checks what it finds.
Edge `e` is the two arcs `2 e` and `2 e + 1`, one in each direction.
-/

namespace Tapcheck.Internal.Version2

/-- For each node, paths to nodes of lower rank that have the same leader. A path is a list of edges. -/
structure PathSystem where
  leaders : Array Nat
  ranks : Array Nat
  paths : Array (List (List Nat))

namespace PathSearch

structure Network where
  heads : Array Nat
  leaving : Array (List Nat)

def Network.of (n : Nat) (edges : Array (Nat × Nat)) : Network := Id.run do
  let mut heads := #[]
  let mut leaving := .replicate n []
  for (u, v) in edges do
    let arc := heads.size
    if u != v then
      leaving := (leaving.modify u (arc :: ·)).modify v ((arc + 1) :: ·)
    heads := (heads.push v).push u
  return { heads, leaving }

@[inline] def Network.tail (network : Network) (arc : Nat) : Nat := network.heads[arc ^^^ 1]!

/-- Working arrays, kept from one search to the next so that a short search takes little time. -/
structure State where
  /-- The number of the last search that reached each node, and the arc by which it did. -/
  reachedIn : Array Nat
  reachedBy : Array Nat
  searches : Nat := 0
  carries : Array Bool
  /-- For each node, the arcs from it that carry flow, and perhaps some that no longer do. -/
  outflow : Array (List Nat)
  used : List Nat := []
  operations : Nat := 0

/-- A breadth-first search along the arcs that carry no flow. Gives the first target that it meets. -/
@[specialize] def search (network : Network) (isTarget : Nat → Bool) (source : Nat) (state : State) :
    Option Nat × State := Id.run do
  let mut ⟨reachedIn, reachedBy, searches, carries, outflow, used, operations⟩ := state
  searches := searches + 1
  reachedIn := reachedIn.set! source searches
  let mut queue := #[source]
  let mut found := none
  for next in [0:reachedIn.size] do
    if found.isSome || next ≥ queue.size then break
    for arc in network.leaving[queue[next]!]! do
      operations := operations + 1
      let head := network.heads[arc]!
      if reachedIn[head]! != searches && !carries[arc]! then
        reachedIn := reachedIn.set! head searches
        reachedBy := reachedBy.set! head arc
        queue := queue.push head
        if isTarget head then
          found := some head
          break
  return (found, ⟨reachedIn, reachedBy, searches, carries, outflow, used, operations⟩)

/-- Sends one more unit along the path that the last search found. -/
def augment (network : Network) (source target : Nat) (state : State) : State := Id.run do
  let mut ⟨reachedIn, reachedBy, searches, carries, outflow, used, operations⟩ := state
  let mut node := target
  for _ in [0:reachedIn.size] do
    if node == source then break
    let arc := reachedBy[node]!
    node := network.tail arc
    if carries[arc ^^^ 1]! then
      carries := carries.set! (arc ^^^ 1) false
    else
      carries := carries.set! arc true
      outflow := outflow.modify node (arc :: ·)
      used := arc :: used
  return ⟨reachedIn, reachedBy, searches, carries, outflow, used, operations⟩

/-- Splits the flow into its `k` paths, and clears it. -/
def decompose (network : Network) (k source : Nat) (state : State) : List (List Nat) × State := Id.run do
  let mut ⟨reachedIn, reachedBy, searches, carries, outflow, used, operations⟩ := state
  let mut paths := []
  for _ in [0:k] do
    let mut node := source
    let mut path := []
    for _ in used do
      let arc :: others := outflow[node]! | break
      outflow := outflow.set! node others
      if carries[arc]! then
        carries := carries.set! arc false
        path := arc / 2 :: path
        node := network.heads[arc]!
    paths := path.reverse :: paths
  for arc in used do
    carries := carries.set! arc false
    outflow := outflow.set! (network.tail arc) []
  return (paths, ⟨reachedIn, reachedBy, searches, carries, outflow, [], operations⟩)

/-- An order that depends on every edge, so that a file cannot choose a slow one. -/
def shuffled (seed : UInt64) (nodes : List Nat) : List Nat :=
  let key (node : Nat) : UInt64 := mixHash (mixHash seed node.toUInt64 >>> 29) (mixHash node.toUInt64 seed >>> 17)
  ((nodes.map fun node => (key node, node)).mergeSort (·.1 ≤ ·.1)).map (·.2)

end PathSearch

open PathSearch in
/-- Finds `k` paths from each node of a group to those before it. A node in no group leads itself. -/
def findPaths (n : Nat) (edges : Array (Nat × Nat)) (k : Nat) (groups : List (List Nat)) : Check PathSystem := do
  let seed := hash edges
  let orders := groups.map (shuffled seed)
  let mut leaders := Array.range n
  let mut ranks := Array.replicate n 0
  for order in orders do
    for (node, rank) in order.zipIdx do
      leaders := leaders.set! node (order.headD node)
      ranks := ranks.set! node rank
  let network := Network.of n edges
  -- Four times the page's budget, since another order or search needs another amount.
  let budget := 4 * (30000000 + 500 * (n + edges.size))
  let mut paths := Array.replicate n []
  let mut state : State :=
    { reachedIn := .replicate n 0, reachedBy := .replicate n 0, outflow := .replicate n []
      carries := .replicate network.heads.size false }
  for source in orders.flatMap List.tail do
    let earlier (node : Nat) := ranks[node]! < ranks[source]! && leaders[node]! == leaders[source]!
    for found in [0:k] do
      let (target, searched) := search network earlier source state
      let target ← expect target "weak-cut" s!"only {found} edges and chosen links cross some cut, and {k} must"
      state := augment network source target searched
      require (state.operations ≤ budget) "too-much-work" "the check of connectivity takes too many operations"
    let (own, cleared) := decompose network k source state
    paths := paths.set! source own
    state := cleared
  return { leaders, ranks, paths }

end Tapcheck.Internal.Version2
