"""Exact multipliers of rows, and the lower bound that they prove."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.connectivity.cutting.rows import Row, entries_of
from tapcert.model.multigraph import Multigraph
from tapcert.model.problem import ROOM
from tapcert.proof.prices import SCALE, Case

Multiples = Mapping[Row, int]  # In units of 1 / SCALE of a cost unit.


@dataclass(frozen=True, eq=False)
class RowPrices:
    """The rows times their `multiples` sum to a row with this `right_side`.

    A link's `reduced` cost is SCALE times its cost, less its coefficient in that sum.
    """

    multiples: Multiples
    reduced: NDArray[Any]
    right_side: int

    @classmethod
    def of(cls, graph: Multigraph, multiples: Multiples) -> "RowPrices":
        entries = entries_of(list(multiples))
        largest = max(multiples.values(), default=0) * int(entries.values.sum())
        fits = largest + SCALE * int(graph.cost_array.sum()) < ROOM
        dtype = np.int64 if fits else object
        reduced = graph.cost_array.astype(dtype) * SCALE
        factors: NDArray[Any] = np.array(list(multiples.values()), dtype)
        np.subtract.at(reduced, entries.columns, factors[entries.rows] * entries.values)
        return cls(multiples, reduced, sum(y * row.bound for row, y in multiples.items()))

    def value(self, case: Case) -> int:
        """SCALE times a lower bound on the cost of every plan in the case."""
        counted = case.taken | (case.allowed & (self.reduced < 0))
        return self.right_side + int(self.reduced[counted].sum())

    def bound(self, case: Case) -> int:
        """That bound in cost units. It is rounded up, as costs are integers."""
        return -(-self.value(case) // SCALE)
