"""What a certificate holds. Each field has the name of its key in the file."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

Node = int | str
Number = int | Fraction
Pair = tuple[Node, Node]
Term = tuple[int, int]  # The index of a bridge or of a row, and its multiple.


@dataclass(frozen=True)
class Instance:
    edges: Sequence[Pair]
    links: Sequence[tuple[Node, Node, Number]] | None  # None stands for "all".
    labels: Sequence[tuple[Node, str]] = ()  # Only compared with those of the user's own file.
    nodes: Sequence[Node] | None = None  # A certificate of version 1 has none.


@dataclass(frozen=True)
class Claim:
    cost: Fraction
    lower_bound: Fraction
    uncoverable: list[Pair]


@dataclass(frozen=True)
class Combination:
    """Cover rows and entries of `proof.rows`, each with the multiplier y = unit * multiple."""

    unit: Number
    bridges: list[Term]
    rows: list[Term]

    @classmethod
    def of_cuts(cls, cuts: list[Term], **others: Any) -> Self:
        """Version 2 has the key `cuts` in place of `bridges`."""
        return cls(bridges=cuts, **others)

    @property
    def cuts(self) -> list[Term]:
        return self.bridges


@dataclass(frozen=True)
class Combine(Combination):
    pass


@dataclass(frozen=True)
class Branch:
    link: int


@dataclass(frozen=True)
class Fix(Combination):
    zero: list[int]
    one: list[int]


@dataclass(frozen=True)
class Leaves:
    pass


Step = Combine | Branch | Fix | Leaves


@dataclass(frozen=True)
class OddRow:
    bridges: list[int]


@dataclass(frozen=True)
class Lemma:
    bridges: list[int]
    links: list[int]
    weights: list[int]
    bound: int
    steps: list[Step]


Row = OddRow | Lemma


@dataclass(frozen=True)
class Proof:
    bound: Fraction
    rows: list[Row]
    steps: list[Step]


@dataclass(frozen=True)
class Column:
    lambda_: Number
    links: list[Pair]


@dataclass(frozen=True)
class Subtree:
    top: Node
    columns: list[Column]
    chosen: int


@dataclass(frozen=True)
class Trace:
    root: Node
    randomized: bool
    sources: list[tuple[Node, Node, int]]
    subtrees: list[Subtree]
    x: list[tuple[Node, Node, Number]]
    z: list[tuple[Node, Node, Number]]
    matching: list[Pair]
    rewired: list[Pair]
    a: list[Pair]
    b: list[Pair]


@dataclass(frozen=True)
class Certificate:
    """The key `solution` fills `chosen_pairs` if the links are "all", and else `chosen_links`."""

    instance: Instance
    chosen_links: list[int]
    chosen_pairs: list[Pair]
    claim: Claim
    proof: Proof
    trace: Trace | None
