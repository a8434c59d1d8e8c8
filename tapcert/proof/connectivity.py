"""Proofs for any connectivity, as data. `docs/certificate-format-2.md` gives each rule.

Nodes and links go by their numbers in the `Multigraph`, and bounds are in its integer costs.
"""

from dataclasses import dataclass

from tapcert.proof.steps import Proof, Step

Outline = list[tuple[int, list[int]]]  # A tree of sets: the depth and the own nodes of each.


@dataclass(frozen=True)
class RoundedRow:
    divisor: int
    cuts: list[tuple[int, int]]
    rows: list[tuple[int, int]]
    down: list[int]


@dataclass(frozen=True)
class CutsProof:
    """The `bridges` of its steps are the numbers of sets of `trees`."""

    bound: int
    trees: list[Outline]
    rows: list[RoundedRow]
    steps: list[Step]


@dataclass(frozen=True)
class TreeProof:
    """A proof of version 1 for the tree instance, whose edge i is set i of `tree`."""

    tree: Outline
    on_tree: Proof

    @property
    def bound(self) -> int:
        return self.on_tree.bound


@dataclass(frozen=True)
class SpanningProof:
    bound: int


@dataclass(frozen=True)
class EndsProof:
    bound: int
    half: list[list[int]]
    whole: list[list[int]]


ConnectivityProof = CutsProof | TreeProof | SpanningProof | EndsProof
