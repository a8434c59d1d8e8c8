"""The paper's definitions, evaluated slowly and plainly. The algorithms do not use this code."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations, count, permutations
from math import lcm

import numpy as np

from tapcert.invariants.comparison import Exact
from tapcert.model.problem import Problem
from tapcert.model.tree import Tree

Pair = tuple[int, int]


@lru_cache(maxsize=4096)
def path(tree: Tree, link: Pair) -> tuple[int, ...]:
    return tuple(tree.path(*link))


def uncovered(tree: Tree, links: Iterable[Pair], edges: Iterable[int]) -> set[int]:
    return set(edges).difference(*(path(tree, link) for link in links))


def loads(tree: Tree, x: Mapping[Pair, Exact]) -> dict[int, Exact]:
    totals: dict[int, Exact] = dict.fromkeys(tree.edges, 0)
    for link, value in x.items():
        for edge in path(tree, link):
            totals[edge] += value
    return totals


def degrees(x: Mapping[Pair, Exact]) -> defaultdict[int, Exact]:
    totals: defaultdict[int, Exact] = defaultdict(int)
    for link, value in x.items():
        for v in link:
            totals[v] += value
    return totals


def shadows(tree: Tree, link: Pair) -> Iterator[Pair]:
    return combinations(sorted({v for e in path(tree, link) for v in (e, tree.parents[e])}), 2)


def shortenable(tree: Tree, links: Iterable[Pair]) -> Iterator[Pair]:
    """The links whose first or last edge lies on another's path."""
    for link, other in permutations(links, 2):
        if {path(tree, link)[0], path(tree, link)[-1]}.intersection(path(tree, other)):
            yield link


def least_odd_surplus(tree: Tree, x: Mapping[Pair, Exact]) -> Fraction:
    """The least of x(pi(S)) - (|delta(S)| + 1) / 2, over every odd set of edges delta(S)."""
    one = lcm(*(value.denominator for value in x.values()))
    sets = np.arange(0, 1 << tree.size, 2)
    sets = sets[np.bitwise_count(sets) % 2 == 1]
    kind = np.int64 if one < 2**40 else object
    surplus = -((np.bitwise_count(sets) + 1) // 2).astype(kind) * one
    for link, value in x.items():
        met = np.bitwise_count(sets & sum(1 << edge for edge in path(tree, link)))
        surplus += ((met + 1) // 2).astype(kind) * int(value * one)
    return Fraction(int(surplus.min()), one)


def ratio_rounded_up(costs: Collection[int], parts: int) -> Fraction:
    """The k-wide algorithm's ratio for these costs, as a multiple of 1 / parts."""
    if 0 in costs:
        return Fraction(3, 2)
    delta = Fraction(max(costs, default=1), min(costs, default=1))
    p = next(p for p in count(1) if Fraction(3, 2) ** p >= delta)

    def is_enough(step: int) -> bool:
        ratio = 1 + Fraction(step, parts)
        if delta == 1:
            return 16 * ratio**2 >= 34
        # In (49), rounding A reaches this ratio at this alpha_cross, and B must not exceed it
        # there.
        cross = 2 - ratio
        return 1 + cross * (1 - cross / (48 * (p * delta) ** 2)) <= ratio

    return 1 + Fraction(bisect_left(range(parts), True, key=is_enough), parts)


def brute_force_optimum(problem: Problem) -> int:
    """Find the optimum by tabulating the least cost of covering each set of edges."""
    least = {0: 0}
    for link, cost in zip(problem.pairs, problem.costs, strict=True):
        edges = sum(1 << edge for edge in path(problem.tree, link))
        for covered, paid in list(least.items()):
            least[covered | edges] = min(paid + cost, least.get(covered | edges, paid + cost))
    return least[(1 << problem.tree.size) - 2]


def brute_force_matching(weights: Mapping[Pair, int]) -> int:
    """The weight of a heaviest matching."""

    @cache
    def best(edges: tuple[Pair, ...]) -> int:
        if not edges:
            return 0
        first, *rest = edges
        apart = tuple(edge for edge in rest if set(edge).isdisjoint(first))
        return max(best(tuple(rest)), weights[first] + best(apart))

    return best(tuple(sorted(weights)))
