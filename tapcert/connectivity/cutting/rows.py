"""Rows: inequalities that every plan satisfies, with the reason why."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tapcert.connectivity.incidence import Incidence
from tapcert.connectivity.reach import smaller_side
from tapcert.lp.row_program import Entries
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Floats, Ints, ints


@dataclass(frozen=True, eq=False)
class Rounding:
    """A sum of `multiples` of rows, divided and rounded: up, but down on the links of `down`."""

    divisor: int
    multiples: Mapping["Row", int]
    down: Ints


@dataclass(frozen=True, eq=False)
class Row:
    """`weights` . x(`links`) >= `bound`. It is the cut row of some nodes, or a rounded row."""

    links: Ints
    weights: Ints
    bound: int
    source: Ints | Rounding

    @cached_property
    def key(self) -> int:
        """Equal inequalities have equal keys."""
        return hash((self.links.tobytes(), self.weights.tobytes(), self.bound))

    def violation(self, x: Floats) -> float:
        return self.bound - float(self.weights @ x[self.links])


def entries_of(rows: Sequence[Row]) -> Entries:
    nothing = [ints([])]
    return Entries(
        np.arange(len(rows)).repeat([len(row.links) for row in rows]),
        np.concatenate(nothing + [row.links for row in rows]),
        np.concatenate(nothing + [row.weights for row in rows]),
    )


def rounded_row(multiples: Mapping[Row, int], divisor: int, x: Floats) -> Row:
    """Round each coefficient the way that loses less at the point x."""
    entries = entries_of(list(multiples))
    links, position = np.unique(entries.columns, return_inverse=True)
    sums = np.zeros(len(links), np.int64)
    np.add.at(sums, position, entries.values * ints(list(multiples.values()))[entries.rows])
    right_side = sum(multiple * row.bound for row, multiple in multiples.items())
    weights, rest = np.divmod(sums, divisor)
    is_down = (rest > 0) & (rest * (1 - x[links]) < (divisor - rest) * x[links])
    weights += (rest > 0) & ~is_down
    bound = -((int(rest[is_down].sum()) - right_side) // divisor)
    rounding = Rounding(divisor, multiples, links[is_down])
    return Row(links[weights > 0], weights[weights > 0], bound, rounding)


def with_ancestors(rows: Iterable[Row], known: dict[Row, None]) -> list[Row]:
    """Add the rows to `known`, each after those that it is rounded from. Return the new ones."""
    new = []
    stack = [row for row in rows if row not in known]
    while stack:
        row = stack[-1]
        cited = row.source.multiples if isinstance(row.source, Rounding) else {}
        if missing := [earlier for earlier in cited if earlier not in known]:
            stack += missing
        elif stack.pop() not in known:
            known[row] = None
            new.append(row)
    return new


class CutRows:
    """Writes out the cut row of any set of nodes."""

    def __init__(self, graph: Multigraph) -> None:
        self._graph = graph
        # Links come first, so that each keeps its index.
        self._incidence = Incidence(graph.size, np.concatenate([graph.links, graph.edges]))
        self._ones = np.ones(len(graph.links), np.int64)

    def of(self, side: Ints) -> Row:
        nodes = smaller_side(self._graph.size, side)
        crossing = self._incidence.across(nodes)
        links = crossing[: crossing.searchsorted(len(self._graph.links))]
        missing = self._graph.connectivity - (len(crossing) - len(links))
        return Row(links, self._ones[: len(links)], max(0, min(missing, len(links))), nodes)
