"""A solver's problem and point, read with the reference's definitions and not with its own."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from tapcert.invariants.reference.rooted import Kind, Pair, Rooted
from tapcert.model.problem import Problem
from tapcert.rewiring.point import WidePoint


@lru_cache(maxsize=16)
def plainly(problem: Problem) -> Rooted:
    return Rooted(problem.tree.parents, problem.pairs, problem.costs)


@dataclass(frozen=True)
class Point:
    """(x, lambda), as the solver `found` it."""

    found: WidePoint

    @cached_property
    def tree(self) -> Rooted:
        return plainly(self.found.instance.problem)

    @property
    def x(self) -> dict[Pair, Fraction]:
        return self.found.x

    @cached_property
    def columns(self) -> list[tuple[int, frozenset[Pair], Fraction]]:
        """Each local solution in use, with its subtree's top and its lambda."""
        lambdas = self.found.lambdas
        return [(top, column, share) for top in lambdas for column, share in lambdas[top].items()]

    @cached_property
    def _kinds(self) -> dict[Pair, Kind]:
        return {shadow: self.tree.kind(shadow) for shadow in self.x}

    def part(self, *kinds: Kind) -> dict[Pair, Fraction]:
        """x on the links of these kinds, or on all links if no kind is given."""
        return {s: x for s, x in self.x.items() if not kinds or self._kinds[s] in kinds}

    def mass(self, *kinds: Kind) -> Fraction:
        return Fraction(sum(self.part(*kinds).values()))

    def cost(self, *kinds: Kind) -> Fraction:
        return Fraction(sum(self.tree.price(s) * x for s, x in self.part(*kinds).items()))
