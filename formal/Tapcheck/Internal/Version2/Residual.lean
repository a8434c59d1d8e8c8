import Std.Data.HashMap

/-!
# The residual graph in which paths are sought

Nothing is proved about this file or `PathSearch.lean`: `Connectivity.lean` checks the paths that they find.
Edge `e` is the arcs `2 e` and `2 e + 1`, one in each direction. The arcs from one node to another are a *bundle*,
and bundles too are numbered in opposite pairs.
-/

namespace Tapcheck.Internal.Version2

structure Residual where
  /-- For each node, the bundles that leave it. -/
  leaving : Array (Array Nat)
  /-- For each bundle, its place in `leaving`. -/
  slots : Array Nat := #[]
  heads : Array Nat := #[]
  /-- For each bundle, an arc for each unit that it can still carry. -/
  room : Array (List Nat) := #[]
  byEnds : Std.HashMap (Nat × Nat) Nat := ∅

@[inline] def opposite (index : Nat) : Nat := index ^^^ 1

namespace Residual

@[inline] def tail (g : Residual) (bundle : Nat) : Nat := g.heads[opposite bundle]!

@[inline] def hasRoom (g : Residual) (bundle : Nat) : Bool := !g.room[bundle]!.isEmpty

def between (g : Residual) (u v : Nat) : Option Nat :=
  if u < v then g.byEnds[(u, v)]? else g.byEnds[(v, u)]?.map opposite

/-- Adds the arcs `there` from `u` to `v`, and the arcs `back`. -/
def connect (g : Residual) (u v : Nat) (there back : List Nat) : Residual :=
  if u = v then g
  else if let some bundle := g.between u v then
    { g with room := (g.room.modify bundle there.reverseAux).modify (opposite bundle) back.reverseAux }
  else
    let { leaving, slots, heads, room, byEnds } := g
    let bundle := heads.size
    let slots := (slots.push leaving[u]!.size).push leaving[v]!.size
    { slots, leaving := (leaving.modify u (·.push bundle)).modify v (·.push (bundle + 1))
      heads := (heads.push v).push u, room := (room.push there).push back
      byEnds := if u < v then byEnds.insert (u, v) bundle else byEnds.insert (v, u) (bundle + 1) }

def of (n : Nat) (edges : Array (Nat × Nat)) : Residual :=
  edges.size.fold (init := { leaving := .replicate n #[] }) fun e _ g =>
    g.connect edges[e].1 edges[e].2 [2 * e] [2 * e + 1]

/-- Takes a bundle from those that leave `node`. -/
def detach (node bundle : Nat) : Residual → Residual
  | { leaving, slots, heads, room, byEnds } =>
    let (slot, last) := (slots[bundle]!, leaving[node]!.back!)
    { leaving := leaving.modify node fun own => (own.set! slot last).pop, slots := slots.set! last slot
      heads, room, byEnds }

def merge (g : Residual) (node into : Nat) : Residual :=
  g.leaving[node]!.foldl (init := g) fun g bundle =>
    let (head, there, back) := (g.heads[bundle]!, g.room[bundle]!, g.room[opposite bundle]!)
    (g.detach head (opposite bundle)).connect into head there back

/-- Sends a unit along bundles that have room, and gives the arcs that carry it. -/
def send (path : List Nat) : Residual → List Nat × Residual
  | { leaving, slots, heads, room, byEnds } =>
    let arcs := path.map (room[·]!.headD 0)
    let room := (path.zip arcs).foldl (init := room) fun room (bundle, arc) =>
      (room.modify bundle List.tail).modify (opposite bundle) (opposite arc :: ·)
    (arcs, { leaving, slots, heads, room, byEnds })

/-- Next comes the node with the most edges to those before it, and of equals the one that was met last. -/
def adjacencyRanks (g : Residual) : Array Nat := Id.run do
  let n := g.leaving.size
  let arcs := g.room.foldl (· + ·.length) 0
  let mut ranks := Array.replicate n n
  let mut count := 0
  let mut edgesBack := Array.replicate n 0
  let mut byEdgesBack := (Array.replicate (arcs + 1) []).set! 0 (List.range n)
  let mut most := 0
  for _ in [0:n + 2 * arcs] do
    let node :: others := byEdgesBack[most]! | most := most - 1; continue
    byEdgesBack := byEdgesBack.set! most others
    if ranks[node]! < n then continue
    ranks := ranks.set! node count
    count := count + 1
    for bundle in g.leaving[node]! do
      let head := g.heads[bundle]!
      if ranks[head]! < n then continue
      let edges := edgesBack[head]! + g.room[bundle]!.length
      edgesBack := edgesBack.set! head edges
      byEdgesBack := byEdgesBack.modify edges (head :: ·)
      most := max most edges
  return ranks

end Tapcheck.Internal.Version2.Residual
