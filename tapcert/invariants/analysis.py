"""The quantities in the paper's analysis of one rounding, computed exactly."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import product

from tapcert.invariants.comparison import Exact
from tapcert.invariants.definitions import Pair
from tapcert.invariants.statements.matchings import Matched
from tapcert.rewiring.algorithm import Rounding
from tapcert.rewiring.instance import Kind, WideInstance
from tapcert.rewiring.point import Distribution, WidePoint
from tapcert.rewiring.roundings.derandomisation import Choice

_MOST_SAMPLES = 32


@dataclass(frozen=True, eq=False)
class Analysis:
    run: Rounding

    @property
    def point(self) -> WidePoint:
        return self.run.point

    @property
    def instance(self) -> WideInstance:
        return self.run.point.instance

    @cached_property
    def value(self) -> Fraction:
        """OPT*, the cost of the point."""
        return self.point.cost()

    def alpha(self, *kinds: Kind) -> Fraction:
        """The share of the point's cost that is on links of these kinds."""
        return self.point.cost(*kinds) / self.value

    @cached_property
    def groups(self) -> dict[int, Matched]:
        """The matching lemma's graph for each cost group that x uses."""
        group, sparse, x = self.instance.group, self.run.sparse, self.point.part(Kind.CRITICAL)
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
        leaves = set(self.instance.tree.leaves)
        return {link: z for link, z in self.run.sparse.z.items() if leaves.issuperset(link)}

    def active(self, choice: Choice) -> dict[int, Pair]:
        """Each active vertex, with its cross-link."""
        instance = self.instance
        return {
            v: link
            for top, column in choice.items()
            for link in filter(instance.is_cross, column)
            for v in link
            if instance.top_of[v] == top
        }

    def gain(self, active: Mapping[int, Pair], new: Pair) -> int | None:
        """What rewiring to `new` saves, or None unless both its ends are active for its group."""
        instance = self.instance
        if all(v in active and instance.group(active[v]) == instance.group(new) for v in new):
            return instance.cost(active[v] for v in new) - instance.price(new)
        return None

    def cost_along_matching(self, choice: Choice) -> int:
        """The sum of c(L_i), minus what rewiring along the matching M of Lemma 13 saves."""
        active = self.active(choice)
        saved = sum(self.gain(active, link) or 0 for link in self.run.sparse.matching)
        return sum(map(self.instance.cost, choice.values())) - saved

    @cached_property
    def expected_cost(self) -> Exact:
        """The expectation of `cost_along_matching`, which bounds the cost of rounding B."""
        instance, lambdas = self.instance, self.point.lambdas
        links_at: dict[int, dict[Pair, Exact]] = defaultdict(lambda: defaultdict(int))
        expected: Exact = 0
        for top, distribution in lambdas.items():
            for column, share in distribution.items():
                expected += share * instance.cost(column)
                for v, link in self.active({top: column}).items():
                    links_at[v][link] += share
        for u, v in self.run.sparse.matching:
            for (at_u, p), (at_v, q) in product(links_at[u].items(), links_at[v].items()):
                expected -= p * q * (self.gain({u: at_u, v: at_v}, (u, v)) or 0)
        return expected

    @cached_property
    def samples(self) -> list[tuple[Fraction, Choice]]:
        """Every outcome of sampling with its probability, or nothing if there are too many."""
        lambdas: Mapping[int, Distribution] = self.point.lambdas
        if math.prod(map(len, lambdas.values())) > _MOST_SAMPLES:
            return []
        choices = [dict(zip(lambdas, picks, strict=True)) for picks in product(*lambdas.values())]
        return [
            (math.prod((lambdas[top][c[top]] for top in c), start=Fraction(1)), c) for c in choices
        ]
