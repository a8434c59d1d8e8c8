"""The k-wide LP of Section 2.1, with every local solution listed."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from tapcert.invariants.reference import odd_rows
from tapcert.invariants.reference.optima import least_cost_of_shadows
from tapcert.invariants.reference.rooted import CROSS, IN, Exact, Pair, Rooted

Column = frozenset[Pair]


def cross_link_sets(tree: Rooted, top: int) -> Iterator[list[Pair]]:
    """Lambda_i: the shadow-minimal sets of cross-links at one subtree, the empty one included."""

    def extensions(chosen: list[Pair], candidates: list[Pair]) -> Iterator[list[Pair]]:
        yield chosen
        for index, link in enumerate(candidates):
            fitting = [s for s in candidates[:index] if not any(tree.shortenable([link, s]))]
            yield from extensions([*chosen, link], fitting)

    return extensions([], tree.touching(top, *CROSS))


def least_completion_cost(tree: Rooted, top: int, crossing: Collection[Pair]) -> int:
    """c(C(i, R)): the cheapest cover of what R leaves, by in-links that do not clash with R."""
    allowed = (s for s in tree.touching(top, *IN) if not any(tree.shortenable([s, *crossing])))
    return least_cost_of_shadows(tree, allowed, tree.uncovered(crossing, tree.subtree(top)))


def lagrangian_bound(
    tree: Rooted,
    columns: Mapping[int, Iterable[Column]],
    charges: Mapping[tuple[int, Pair], Exact],
    odd_prices: Mapping[frozenset[int], Exact],
) -> Exact:
    """A lower bound on the LP, which holds whatever the charges and prices are.

    Each subtree pays its charge for every link in its local solution, and each link gets that and
    its odd rows' prices off its cost. No point can do better than all the cheapest choices.
    """
    rows = {edges: y for edges, y in odd_prices.items() if y > 0 and len(edges) % 2}
    bound = sum(y * odd_rows.right_side(edges) for edges, y in rows.items())
    for top, listed in columns.items():
        bound += min(sum(charges.get((top, s), 0) for s in column) for column in listed)
    for shadow in tree.sources:
        charged = sum(charges.get((top, shadow), 0) for top in columns)
        priced = sum(y * odd_rows.coefficient(tree, shadow, edges) for edges, y in rows.items())
        bound += min(0, tree.price(shadow) - charged - priced)
    return bound
