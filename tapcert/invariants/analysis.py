"""The quantities in the paper's analysis of one rounding, computed exactly."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from tapcert.invariants.point import Point
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.rooted import Exact, Kind, Pair, Rooted
from tapcert.invariants.statements.matchings import Matched
from tapcert.rewiring.algorithm import Rounding
from tapcert.rewiring.point import Distribution
from tapcert.rewiring.roundings.derandomisation import Choice
from tapcert.rewiring.roundings.rewired import rewire_choice
from tapcert.rewiring.shadows import Column

MOST_SAMPLES = 32

Lambdas = Mapping[int, Distribution]


@dataclass(frozen=True)
class Sample:
    """One outcome of sampling, and the cover that rounding B makes of it."""

    probability: Fraction
    choice: Choice
    cover: set[Pair]


@dataclass(frozen=True)
class Analysis:
    run: Rounding

    @cached_property
    def point(self) -> Point:
        return Point(self.run.point)

    @property
    def tree(self) -> Rooted:
        return self.point.tree

    @cached_property
    def value(self) -> Fraction:
        """OPT*, the cost of the point."""
        return self.point.cost()

    def alpha(self, *kinds: Kind) -> Fraction:
        """The share of the point's cost that is on links of these kinds."""
        return self.point.cost(*kinds) / self.value

    @property
    def advantage_of_a(self) -> int:
        return self.tree.cost(self.run.b.cover) - self.tree.cost(self.run.a.cover)

    @property
    def cheaper_cover(self) -> set[Pair]:
        """Rounding A wins a tie."""
        return self.run.a.cover if self.advantage_of_a >= 0 else self.run.b.cover

    @property
    def links(self) -> set[int]:
        """The positions of the given links that the cheaper cover stands for."""
        return {self.tree.sources[shadow] for shadow in self.cheaper_cover}

    @cached_property
    def groups(self) -> dict[int, Matched]:
        """The matching lemma's graph for each cost group that x uses."""
        group, sparse, x = self.tree.group, self.run.sparse, self.point.part(Kind.CRITICAL)
        return {
            h: Matched(
                {link: value for link, value in x.items() if group(link) == h},
                {link: value for link, value in sparse.z.items() if group(link) == h},
                [link for link in sparse.matching if group(link) == h],
            )
            for h in sorted(set(map(group, [*x, *sparse.z, *sparse.matching])))
        }

    @cached_property
    def two_leaf_links(self) -> dict[Pair, Fraction]:
        leaves = set(self.tree.leaves)
        return {link: z for link, z in self.run.sparse.z.items() if leaves.issuperset(link)}

    def active(self, choice: Choice) -> dict[int, Pair]:
        """Each active vertex, with its cross-link."""
        return {
            v: link
            for top, column in choice.items()
            for link in filter(self.tree.is_cross, column)
            for v in link
            if self.tree.top_of[v] == top
        }

    def gain(self, active: Mapping[int, Pair], new: Pair) -> int | None:
        """What rewiring to `new` saves, or None unless both its ends are active for its group."""
        tree = self.tree
        if all(v in active and tree.group(active[v]) == tree.group(new) for v in new):
            return tree.cost(active[v] for v in new) - tree.price(new)
        return None

    def cost_along_matching(self, choice: Choice) -> int:
        """The sum of c(L_i), minus what rewiring along the matching M of Lemma 13 saves."""
        active = self.active(choice)
        saved = sum(self.gain(active, link) or 0 for link in self.run.sparse.matching)
        return sum(map(self.tree.cost, choice.values())) - saved

    @cached_property
    def expected_cost(self) -> Exact:
        """The expectation of `cost_along_matching`, which bounds the cost of rounding B."""
        return self.expectation(self.run.point.lambdas)

    def expectation(self, lambdas: Lambdas) -> Exact:
        """The mean of `cost_along_matching` when each subtree samples from its `lambdas`."""
        links_at: dict[int, dict[Pair, Exact]] = defaultdict(lambda: defaultdict(int))
        expected: Exact = 0
        for top, distribution in lambdas.items():
            for column, share in distribution.items():
                expected += share * self.tree.cost(column)
                for v, link in self.active({top: column}).items():
                    links_at[v][link] += share
        for u, v in self.run.sparse.matching:
            for (at_u, p), (at_v, q) in product(links_at[u].items(), links_at[v].items()):
                expected -= p * q * (self.gain({u: at_u, v: at_v}, (u, v)) or 0)
        return expected

    def decisions(self) -> Iterator[tuple[int, dict[Column, Exact]]]:
        """Each subtree with a choice, and each option's expectation after the earlier choices."""
        lambdas = dict(self.run.point.lambdas)
        for top, chosen in self.run.b.chosen.items():
            if len(options := lambdas[top]) > 1:
                given = {column: {**lambdas, top: {column: Fraction(1)}} for column in options}
                yield top, {column: self.expectation(given[column]) for column in options}
                lambdas = given[chosen]

    @property
    def sample_count(self) -> int:
        return math.prod(map(len, self.run.point.lambdas.values()))

    def samples(self) -> Iterator[Sample]:
        if self.sample_count > MOST_SAMPLES:
            raise OutOfReachError
        point = self.run.point
        for picks in product(*(product([top], options) for top, options in point.lambdas.items())):
            choice = dict(picks)
            probability = Fraction(math.prod(point.lambdas[top][choice[top]] for top in choice))
            yield Sample(probability, choice, rewire_choice(point.instance, choice).cover)
