"""Optimal covers and matchings, by exhaustive search."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache

from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.rooted import Pair, Rooted

MOST_STEPS = 200_000
MOST_PAIRS = 40


def cheapest_cover(
    paths: Sequence[Collection[int]], costs: Sequence[int], edges: Collection[int]
) -> list[int]:
    """The positions of a cheapest set of paths that covers `edges`.

    For one edge after another, we try every path over it. Of the partial covers that leave the
    same edges, only the cheapest is kept.
    """
    best: dict[frozenset[int], tuple[int, list[int]]] = {frozenset(edges): (0, [])}
    steps = 0
    for edge in sorted(edges, reverse=True):
        over = [position for position, path in enumerate(paths) if edge in path]
        waiting = [left for left in best if edge in left]
        steps += len(waiting) * len(over)
        if steps > MOST_STEPS:
            raise OutOfReachError
        for left in waiting:
            paid, chosen = best.pop(left)
            for position in over:
                rest, offer = left.difference(paths[position]), paid + costs[position]
                if rest not in best or offer < best[rest][0]:
                    best[rest] = offer, [*chosen, position]
    return sorted(best[frozenset()][1])


def optimal_links(tree: Rooted, edges: Collection[int]) -> list[int]:
    """The positions of a cheapest set of given links that covers `edges`."""
    return cheapest_cover(list(map(tree.path, tree.links)), tree.costs, edges)


def least_cost_of_shadows(tree: Rooted, shadows: Iterable[Pair], edges: Collection[int]) -> int:
    listed = list(shadows)
    chosen = cheapest_cover(list(map(tree.path, listed)), list(map(tree.price, listed)), edges)
    return tree.cost(listed[position] for position in chosen)


def least_cost_of_halves(tree: Rooted, edges: Collection[int]) -> int:
    """The optimum when each link is split at its apex, and each half costs the full price."""
    halves = [half for link in tree.links for half in tree.halves(link)]
    costs = [cost for cost in tree.costs for _ in range(2)]
    return sum(costs[position] for position in cheapest_cover(halves, costs, edges))


def heaviest_matching_weight(weights: Mapping[Pair, int]) -> int:
    if len(weights) > MOST_PAIRS:
        raise OutOfReachError

    @cache
    def best(edges: tuple[Pair, ...]) -> int:
        if not edges:
            return 0
        first, *rest = edges
        apart = tuple(edge for edge in rest if set(edge).isdisjoint(first))
        return max(best(tuple(rest)), weights[first] + best(apart))

    return best(tuple(sorted(weights)))
