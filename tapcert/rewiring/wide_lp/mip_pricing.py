"""Prices a principal subtree too wide for the table, by a MIP over its shadow-minimal covers.

These covers include every L_i^R, so the LP's value may drop. The roundings need only
shadow-minimality, so they keep their ratio to c(x). But the MIP is solved in floats, so c(x) may
also exceed the optimum. Callers therefore state the ratio only where they can prove it.
"""

from bisect import bisect_left
from collections import defaultdict

from tapcert.errors import LimitError, SolverError
from tapcert.lp.highs_calls import solve_binary_program
from tapcert.model.deadline import Deadline
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.shadows import Column, end_edges
from tapcert.rewiring.wide_lp.table_pricing import Price, Priced

MAX_ENTRIES = 3_000_000
_LARGEST_FLOAT = 10**6
_LEAST_REFINEMENT = 100


class MipPricer:
    is_exact = False  # HiGHS compares the prices in floats.

    def __init__(self, instance: WideInstance, top: int, deadline: Deadline) -> None:
        self._instance, self._deadline = instance, deadline
        self._shadows = instance.in_shadows(top) + instance.cross_shadows_at[top]
        tree = instance.tree
        leaves = {
            edge: bisect_left(tree.leaves, tree.ends[edge]) - bisect_left(tree.leaves, edge)
            for edge in tree.edges
        }
        # These rows enforce shadow-minimality. An edge carries at most one link for each leaf
        # below it, and no other link if it is the first or last edge of a chosen one.
        coefficients: dict[int, dict[int, int]] = defaultdict(dict)
        entries = 0
        for variable, shadow in enumerate(self._shadows):
            deadline.check()
            ends, path = end_edges(tree, shadow), tree.path(*shadow)
            entries += len(path)
            if entries > MAX_ENTRIES:
                raise LimitError(
                    f"the shadows in one principal subtree run over more than {MAX_ENTRIES:,} "
                    "bridges in all, too many for the k-wide LP; use --method auto"
                )
            for edge in path:
                coefficients[edge][variable] = leaves[edge] if edge in ends else 1
        inside = instance.subtree(top)
        self._rows = [
            (float(e in inside), terms, float(leaves[e])) for e, terms in coefficients.items()
        ]
        self._rows += [
            (1, dict.fromkeys(coefficients[e], 1), leaves[e]) for e in inside if leaves[e] > 1
        ]

    def without_cross_links(self) -> Column:
        instance = self._instance
        forbidding = instance.cost(self._shadows) + 1
        return self.cheapest(
            lambda shadow: forbidding if instance.is_cross(shadow) else instance.price(shadow), 1
        )[0][1]

    def cheapest(self, price: Price, wanted: int) -> Priced:
        prices = [price(shadow) for shadow in self._shadows]
        negative_part = -sum(value for value in prices if value < 0)
        ceiling = max(1, *map(abs, prices))
        while True:
            scaled = [_LARGEST_FLOAT * min(value, ceiling) / ceiling for value in prices]
            chosen = solve_binary_program(scaled, self._rows, self._deadline)
            if chosen is None:
                raise SolverError("HiGHS found no local solution for a principal subtree")
            total = sum(prices[j] for j in chosen)
            # No cheaper column can have a link priced above `enough`. In floats, such a price
            # hides the differences between the others, so we cap the prices there and solve again.
            enough = 2 * (max(total, 0) + negative_part) + 1
            if _LEAST_REFINEMENT * enough > ceiling:
                return [(total, frozenset(self._shadows[j] for j in chosen))]
            ceiling = enough
