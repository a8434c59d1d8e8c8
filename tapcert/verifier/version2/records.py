"""What a certificate of version 2 holds. Each field has the name of its key in the file."""

from dataclasses import dataclass
from fractions import Fraction

from ..records import Instance, Node, Pair, Proof, Step, Term, Trace

Entry = tuple[int, list[Node]]  # Of a tree of sets: its depth, and its own nodes.


@dataclass(frozen=True)
class Partial:
    weakest_cut: list[Node]
    groups: list[list[Node]]


@dataclass(frozen=True)
class Claim:
    connectivity: int
    cost: Fraction
    lower_bound: Fraction
    partial: Partial | None = None


@dataclass(frozen=True)
class RoundedRow:
    divisor: int
    cuts: list[Term]
    rows: list[Term]
    down: list[int]


@dataclass(frozen=True)
class CutsProof:
    bound: Fraction
    trees: list[list[Entry]]
    rows: list[RoundedRow]
    steps: list[Step]


@dataclass(frozen=True)
class TreeProof(Proof):
    """A proof of version 1, about the tree instance."""

    tree: list[Entry]


@dataclass(frozen=True)
class SpanningProof:
    bound: Fraction


@dataclass(frozen=True)
class EndsProof:
    bound: Fraction
    half: list[list[Node]]
    whole: list[list[Node]]


@dataclass(frozen=True)
class Certificate:
    """The key `solution` fills `chosen_pairs` if the links are "all", and else `chosen_links`."""

    instance: Instance
    chosen_links: list[int]
    chosen_pairs: list[Pair]
    claim: Claim
    proof: CutsProof | TreeProof | SpanningProof | EndsProof
    trace: Trace | None
