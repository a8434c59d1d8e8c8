"""An instance and a connectivity, with the optimum that references give for them."""

import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, islice

from tapcert.api.result import Result
from tapcert.api.solving import solve
from tapcert.invariants.reference.cuts import Cuts, members
from tapcert.invariants.runs import SECONDS
from tapcert.methods import mip
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance, Link

_ROWS_IN_A_ROUND = 200


@dataclass(frozen=True)
class Question:
    instance: Instance
    connectivity: int
    seed: int = 0

    @cached_property
    def links(self) -> tuple[Link, ...]:
        if self.instance.links == "all":
            return tuple(Link(u, v) for u, v in combinations(self.instance.nodes, 2))
        return self.instance.links

    @cached_property
    def cuts(self) -> Cuts:
        number = self.instance.nodes.index
        edges = [(number(u), number(v)) for u, v in self.instance.edges]
        links = [(number(u), number(v)) for u, v, _ in self.links]
        return Cuts(len(self.instance.nodes), edges, links, self.connectivity)

    def side(self, nodes: Iterable[Hashable]) -> int:
        return self.cuts.side({self.instance.nodes.index(node) for node in nodes})

    @property
    def is_partial(self) -> bool:
        return self.cuts.reachable < self.connectivity

    @property
    def raises_odd_by_one(self) -> bool:
        """Whether the weak cuts nest, so that the paper's methods apply."""
        return self.connectivity % 2 == 0 and self.cuts.present >= self.connectivity - 1

    @cached_property
    def whole_costs(self) -> list[int]:
        scale = math.lcm(*(link.cost.denominator for link in self.links))
        return [int(link.cost * scale) for link in self.links]

    @cached_property
    def by_mip(self) -> list[int] | None:
        """python-mip's plan, or None if the costs are too far apart for its floats."""
        if max(self.whole_costs, default=0) > mip.MAX_COST:
            return None
        return mip.optimum_by_rows(self.whole_costs, self._broken_rows, Deadline(SECONDS))

    @cached_property
    def by_brute_force(self) -> list[int]:
        return list(self.cuts.cheapest_plan(self.whole_costs))

    @property
    def optimal_plan(self) -> list[int]:
        return self.by_brute_force if self.by_mip is None else self.by_mip

    @property
    def optimum(self) -> Fraction:
        return self.cost(self.optimal_plan)

    def cost(self, links: Iterable[int]) -> Fraction:
        return Fraction(sum(self.links[link].cost for link in links))

    def solve(self, method: str = "auto", *, partial: bool = True) -> Result:
        return solve(
            self.instance,
            connectivity=self.connectivity,
            method=method,
            partial=partial,
            time_limit=SECONDS,
            seed=self.seed,
        )

    def answer(self, method: str) -> "Answered":
        return Answered(self, method, self.solve(method))

    def _broken_rows(self, links: list[int]) -> Iterator[mip.Row]:
        for across, least in islice(self.cuts.broken_rows(links), _ROWS_IN_A_ROUND):
            yield mip.Row(members(across), least)


@dataclass(frozen=True)
class Answered:
    question: Question
    method: str
    result: Result

    @property
    def solution(self) -> list[int]:
        """The certificate's links, as positions in the question's."""
        solution = self.result.certificate["solution"]
        if self.question.instance.links != "all":
            return list(solution)
        pairs = [set(link[:2]) for link in self.question.links]
        return [pairs.index(set(pair)) for pair in solution]

    @property
    def name(self) -> str:
        return self.method + " with every pair" * (self.question.instance.links == "all")
