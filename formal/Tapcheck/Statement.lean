/-!
# What a certificate claims

`check_sound` in `Checker.lean` says that `Claim.Holds`, at the end of this file, is true of every
certificate that the checker accepts. This file imports nothing, and does not mention a certificate's proof.

`V` is the type of the nodes' names. A set of nodes is a function `S : V → Bool`. Edges and links are kept in
lists, so parallel ones count separately. `plan.Sublist links` says that `plan` is `links` with some entries
left out, so it uses each link at most once. All numbers are exact: `Nat` is ℕ and `Rat` is ℚ.
-/

namespace Tapcheck

variable {V : Type}

/-! ## Cuts -/

/-- The edge has exactly one end in `S`. -/
def crosses (S : V → Bool) (edge : V × V) : Bool := S edge.1 != S edge.2

/-- How many of the edges cross `S`. -/
def crossing (S : V → Bool) (edges : List (V × V)) : Nat := edges.countP (crosses S)

/-- `S` holds some of the nodes, and not all. -/
def Splits (S : V → Bool) (nodes : List V) : Prop :=
  (∃ u ∈ nodes, S u = true) ∧ (∃ v ∈ nodes, S v = false)

/-- The nodes are `k`-edge-connected: at least `k` edges cross every set that splits them. -/
def Connected (k : Nat) (nodes : List V) (edges : List (V × V)) : Prop :=
  ∀ S, Splits S nodes → k ≤ crossing S edges

/-! ## Networks and plans -/

/-- An edge that can be bought. -/
structure Link (V : Type) where
  ends : V × V
  cost : Rat

def ends (links : List (Link V)) : List (V × V) := links.map (·.ends)

def totalCost (links : List (Link V)) : Rat := (links.map (·.cost)).sum

/-- Every unordered pair of the nodes, once. -/
def allPairs : List V → List (V × V)
  | [] => []
  | u :: later => later.map (fun v => (u, v)) ++ allPairs later

inductive Candidates (V : Type) where
  | listed (links : List (Link V))
  | all

/-- A multigraph, and the links on offer. -/
structure Instance (V : Type) where
  nodes : List V
  edges : List (V × V)
  candidates : Candidates V

/-- The links on offer. With `"all"`, each pair of nodes is one link of cost 1. -/
def Instance.links (I : Instance V) : List (Link V) :=
  match I.candidates with
  | .listed links => links
  | .all => (allPairs I.nodes).map fun pair => { ends := pair, cost := 1 }

/-- The network's edges once `bought` is added. -/
def Instance.plus (I : Instance V) (bought : List (Link V)) : List (V × V) := I.edges ++ ends bought

/-- A plan lifts every cut to `k`, or else as high as all the links together do. -/
def Instance.IsPlan (I : Instance V) (k : Nat) (plan : List (Link V)) : Prop :=
  plan.Sublist I.links ∧ ∀ S, min k (crossing S (I.plus I.links)) ≤ crossing S (I.plus plan)

/-- The edge is a bridge, and still is one when every link is added. -/
def Instance.Uncoverable (I : Instance V) (edge : V × V) : Prop :=
  (edge ∈ I.edges ∨ edge.swap ∈ I.edges) ∧ ∃ S, crosses S edge ∧ crossing S (I.plus I.links) = 1

/-! ## Claims -/

/-- A solution names links by their positions from 0, or with `"all"` by their ends. -/
inductive Solution (V : Type) where
  | indices (indices : List Nat)
  | pairs (pairs : List (V × V))

def Solution.length : Solution V → Nat
  | .indices entries | .pairs entries => entries.length

/-- What the solution is said to reach. -/
inductive Reach (V : Type) where
  /-- Version 1: connectivity 2, but for these bridges. -/
  | allBridgesBut (uncoverable : List (V × V))
  /-- Version 2: connectivity `k`. -/
  | full (k : Nat)
  /-- Version 2 with the key `"partial"`: `k` is out of reach, except within each group. -/
  | short (k : Nat) (weakestCut : List V) (groups : List (List V))

/-- The connectivity that was asked for. -/
def Reach.target : Reach V → Nat
  | .allBridgesBut _ => 2
  | .full k | .short k _ _ => k

structure Claim (V : Type) extends Instance V where
  solution : Solution V
  reach : Reach V
  cost : Rat
  lowerBound : Rat

variable [DecidableEq V]

/-- The links on offer that the solution names. -/
def Claim.chosen (c : Claim V) : List (Link V) :=
  match c.solution with
  | .indices indices => (c.links.zipIdx.filter fun (_, i) => i ∈ indices).map (·.1)
  | .pairs pairs => c.links.filter fun link => link.ends ∈ pairs ∨ link.ends.swap ∈ pairs

/-- The chosen links reach what is claimed. -/
def Claim.Reaches (c : Claim V) : Prop :=
  match c.reach with
  | .full k => Connected k c.nodes (c.plus c.chosen)
  | .allBridgesBut uncoverable =>
    Connected 1 c.nodes c.edges ∧
    (∀ edge, c.Uncoverable edge ↔ edge ∈ uncoverable ∨ edge.swap ∈ uncoverable) ∧
    (uncoverable = [] → Connected 2 c.nodes (c.plus c.chosen))
  | .short k weakestCut groups =>
    -- No set of links lifts the weakest cut above `best`, and the chosen ones lift every cut that far.
    let best := crossing (· ∈ weakestCut) (c.plus c.links)
    Splits (· ∈ weakestCut) c.nodes ∧ best < k ∧
    Connected best c.nodes (c.plus c.chosen) ∧
    ∀ group ∈ groups, Connected k group (c.plus c.chosen)

/-- The claim is true. -/
structure Claim.Holds (c : Claim V) : Prop where
  /-- No node is listed twice. -/
  nodes_distinct : c.nodes.Nodup
  /-- Every edge and link joins listed nodes. -/
  ends_listed : ∀ edge ∈ c.plus c.links, edge.1 ∈ c.nodes ∧ edge.2 ∈ c.nodes
  /-- Each entry of the solution names a link on offer, and no two name the same. -/
  solution_exact : c.chosen.length = c.solution.length
  /-- The chosen links are a plan, -/
  is_plan : c.IsPlan c.reach.target c.chosen
  /-- they reach what is claimed, -/
  reaches : c.Reaches
  /-- and they cost what is claimed. -/
  cost_exact : totalCost c.chosen = c.cost
  /-- No plan costs less than the bound. Every set of links that reaches the target is a plan. -/
  lower_bound : ∀ plan, c.IsPlan c.reach.target plan → c.lowerBound ≤ totalCost plan

end Tapcheck
