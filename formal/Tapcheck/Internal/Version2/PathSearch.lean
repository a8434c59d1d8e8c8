import Tapcheck.Internal.Check
import Tapcheck.Internal.Version2.Residual

/-! # The search for augmenting paths, kept short in the ways that the format's page describes -/

namespace Tapcheck.Internal.Version2

/-- Kept from one search to the next, so that a short search takes little time. -/
structure Marks where
  /-- For each node, the `mark` of the last frontier that reached it, and the bundle that it took. -/
  reached : Array Nat
  via : Array Nat
  operations : Nat := 0

/-- One end's half of a breadth-first search. -/
structure Frontier where
  start : Nat
  backwards : Bool
  mark : Nat
  queue : Array Nat := #[start]
  next : Nat := 0
  work : Nat := 0

inductive Outcome where
  /-- This bundle has room, and leads from the source's half to the sink's. -/
  | met (bundle : Nat)
  | cut
  | undecided

namespace Frontier

/-- The bundle that the flow would take, where the search takes this one. -/
@[inline] def along (own : Frontier) (bundle : Nat) : Nat := if own.backwards then opposite bundle else bundle

def workAfterNext (own : Frontier) (g : Residual) : Nat := own.work + g.leaving[own.queue[own.next]!]!.size

/-- A bundle with room between a node of this half and the start of the other. -/
def shortcut (own : Frontier) (g : Residual) (node goal : Nat) : Option Nat :=
  ((g.between node goal).map own.along).filter g.hasRoom

/-- Reaches the neighbours of the next node, until the two halves meet. -/
def advance (g : Residual) (own other : Frontier) (marks : Marks) : Outcome × Frontier × Marks := Id.run do
  let bundles := g.leaving[own.queue[own.next]!]!
  let mut own := { own with next := own.next + 1 }
  let mut { reached, via, operations } := marks
  let mut meeting := none
  for bundle in bundles do
    own := { own with work := own.work + 1 }
    let node := g.heads[bundle]!
    if reached[node]! == own.mark || !g.hasRoom (own.along bundle) then continue
    if reached[node]! == other.mark then
      meeting := some (own.along bundle)
    else
      reached := reached.set! node own.mark
      via := via.set! node (own.along bundle)
      own := { own with queue := own.queue.push node }
      meeting := own.shortcut g node other.start
    if meeting.isSome then break
  let outcome := (meeting.map .met).getD (if own.next < own.queue.size then .undecided else .cut)
  return (outcome, own, { reached, via, operations })

end Frontier

/-- Searches from both ends, always at the one that will have done less work, until `patience` is used up. -/
def search (g : Residual) (source sink patience : Nat) (marks : Marks) : Outcome × Marks := Id.run do
  -- The count of operations grows with each search, so no mark is used twice.
  let mark := marks.operations + 1
  let mut own : Frontier := { start := source, backwards := false, mark }
  let mut other : Frontier := { start := sink, backwards := true, mark := mark + 1 }
  let mut marks := { marks with reached := (marks.reached.set! source mark).set! sink (mark + 1) }
  let mut outcome : Outcome := ((own.shortcut g source sink).map .met).getD .undecided
  for _ in [0:g.leaving.size] do
    if !(outcome matches .undecided) || own.work + other.work > patience then break
    if other.workAfterNext g < own.workAfterNext g then (own, other) := (other, own)
    (outcome, own, marks) := own.advance g other marks
  return (outcome, { marks with operations := marks.operations + 20 + own.work + other.work })

/-- The bundles by which the last search reached `node` from `start`, in that order. -/
def Marks.wayFrom (marks : Marks) (start node : Nat) (previous : Nat → Nat) : List Nat := Id.run do
  let mut node := node
  let mut way := []
  for _ in [0:marks.via.size] do
    if node == start then break
    way := marks.via[node]! :: way
    node := previous marks.via[node]!
  return way

/-- A path of arcs, from the node to the one that it is merged into, or else `backwards`. -/
structure Augmentation where
  backwards : Bool
  arcs : List Nat

structure PathSearch where
  graph : Residual
  marks : Marks
  budget : Nat

namespace PathSearch

/-- The budget is twice the page's, since this search breaks its ties in its own way. -/
def of (n : Nat) (edges : Array (Nat × Nat)) : PathSearch :=
  let graph := Residual.of n edges
  { graph, marks := { reached := .replicate n 0, via := .replicate n 0 }
    budget := 2 * (30000000 + 500 * (n + graph.byEnds.size)) }

/-- Each node of a group but the first, with that first node. Groups with many neighbours go first. -/
def merges (state : PathSearch) (groups : List (List Nat)) : List (Nat × Nat) :=
  let ranks := state.graph.adjacencyRanks
  let measured := groups.map fun group => (group.foldl (· + state.graph.leaving[·]!.size) 0, group)
  (measured.mergeSort (·.1 ≥ ·.1)).flatMap fun (_, group) =>
    match group.mergeSort (ranks[·]! ≤ ranks[·]!) with
    | [] => []
    | first :: others => others.map (·, first)

/-- Sends `k` units between the two nodes, and merges them. A search that runs out of patience turns round. -/
def join (state : PathSearch) (k node into : Nat) : Check (List Augmentation × PathSearch) := do
  let mut { graph, marks, budget } := state
  let mut paths := []
  let mut backwards := false
  let mut sent : Int := 0
  let mut patience := 10 * graph.leaving[node]!.size + 1
  for _ in [0:budget] do
    if k ≤ sent then break
    require (marks.operations ≤ budget) "too-much-work" "the check of connectivity takes too many operations"
    let (source, sink) := if backwards then (into, node) else (node, into)
    let (outcome, searched) := search graph source sink patience marks
    marks := searched
    match outcome with
    | .cut => reject "weak-cut" s!"only {sent} edges and chosen links cross some cut, and {k} must"
    | .undecided => (backwards, sent, patience) := (!backwards, -sent, 2 * patience)
    | .met bundle =>
      let path := marks.wayFrom source (graph.tail bundle) graph.tail
        ++ bundle :: (marks.wayFrom sink graph.heads[bundle]! (graph.heads[·]!)).reverse
      for _ in [0:(k - sent).toNat] do
        if !path.all graph.hasRoom then break
        let (arcs, residual) := graph.send path
        (paths, graph, sent) := ({ backwards, arcs } :: paths, residual, sent + 1)
  return (paths.reverse, { graph := graph.merge node into, marks, budget })

end Tapcheck.Internal.Version2.PathSearch
