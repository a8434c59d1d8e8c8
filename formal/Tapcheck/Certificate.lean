import Tapcheck.Statement

/-!
# A certificate, as data

The fields follow `docs/certificate-format.md` and `docs/certificate-format-2.md`. The theorem holds for
any value of these types, so nothing about a proof needs to be trusted, or read.
-/

namespace Tapcheck

/-- A node's name. A string is kept as code points, since JSON allows some that `String` does not. -/
inductive Name where
  | integer (value : Int)
  | text (codePoints : Array Nat)
  deriving DecidableEq, Inhabited

/-- Lean hashes only the low bits of an integer, which a file could make alike. -/
instance : Hashable Name where
  hash
    | .integer value => if value.natAbs.log2 < 60 then mixHash 0 (hash value) else hash (toString value)
    | .text codePoints => hash codePoints

/-- Rows to add up, each as `(index, multiple)`. -/
structure Terms where
  /-- The key `bridges` of version 1, or `cuts` of version 2. -/
  cuts : List (Nat × Nat)
  rows : List (Nat × Nat)

inductive Step where
  | combine (unit : Rat) (terms : Terms)
  | branch (link : Nat)
  | fix (unit : Rat) (terms : Terms) (zero one : List Nat)
  | leaves

/-- An entry of `rows` in version 1. -/
inductive BridgeRow where
  | odd (bridges : List Nat)
  | lemma (bridges links weights : List Nat) (bound : Int) (steps : List Step)

/-- An entry of `rows` in a `cuts` proof. -/
structure RoundedRow where
  divisor : Nat
  terms : Terms
  down : List Nat

/-- A tree of sets, as entries `(depth, nodes)`. -/
abbrev Outline (V : Type) := List (Nat × List V)

inductive Proof (V : Type) where
  /-- The proof of version 1. The other four are the rules of version 2. -/
  | bridges (rows : List BridgeRow) (steps : List Step)
  | cuts (trees : List (Outline V)) (rows : List RoundedRow) (steps : List Step)
  | tree (tree : Outline V) (rows : List BridgeRow) (steps : List Step)
  | spanning
  | ends (half whole : List (List V))

structure Certificate (V : Type) where
  claim : Claim V
  /-- The key `proof.bound`. -/
  bound : Rat
  proof : Proof V

end Tapcheck
