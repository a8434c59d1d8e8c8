"""The k-wide LP on the columns found so far, written in lambda alone.

A cross-link appears in two subtrees' columns and an in-link in one. To stay in integers, an
in-link counts twice and a cross-link once on each side, so the objective is twice c(x).
An odd set's row is taken in the sparse form of `tapcert.lp.exact.odd_sets`, doubled too.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeVar

from tapcert.lp.exact.linear_system import Exact
from tapcert.lp.exact.odd_sets import OddSet
from tapcert.lp.exact.program import ExactProgram
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.shadows import Column, Shadow

Value = TypeVar("Value", float, Exact)


class Master:
    def __init__(self, instance: WideInstance) -> None:
        self.instance = instance
        self.program = ExactProgram(2 * max(instance.problem.costs))
        self.program.add_rows((({}, 1) for _ in instance.tops), equal=True)
        self.columns: list[tuple[int, Column]] = []
        self.agreement_rows: dict[Shadow, int] = {}  # Both subtrees give a cross-link one value.
        self.odd_rows: dict[OddSet, int] = {}
        # For each vertex, this holds the rows of the odd sets that separate it from the root.
        self.separating_rows: list[set[int]] = [set() for _ in range(instance.tree.size)]
        self._convexity_rows = {top: row for row, top in enumerate(instance.tops)}
        self._known: set[tuple[int, Column]] = set()
        self._rows_on_edge: dict[int, list[int]] = defaultdict(list)
        self._users: dict[Shadow, list[int]] = defaultdict(list)
        self._surpluses: dict[int, dict[int, int]] = defaultdict(dict)

    def weight(self, shadow: Shadow) -> int:
        return 1 if self.instance.is_cross(shadow) else 2

    def add_columns(self, columns: Iterable[tuple[int, Column]]) -> bool:
        """Add local solutions, each with its subtree's top, and say whether any was new."""
        new = [entry for entry in dict.fromkeys(columns) if entry not in self._known]
        shadows = {shadow for _, column in new for shadow in column} - self.agreement_rows.keys()
        crossing = sorted(filter(self.instance.is_cross, shadows))
        self.agreement_rows.update((s, row) for row, s in enumerate(crossing, self._next_row))
        if new:
            self.program.add_rows((({}, 0) for _ in crossing), equal=True)
            self.program.add_columns([self._enter(top, column) for top, column in new])
        return bool(new)

    def add_odd_rows(self, odd_sets: Iterable[OddSet]) -> bool:
        """Add the sets' rows, and say whether any was new."""
        new = [odd_set for odd_set in dict.fromkeys(odd_sets) if odd_set not in self.odd_rows]
        if new:
            rows = enumerate(new, self._next_row)
            self.program.add_rows([(self._odd_row(row, odd_set), 2) for row, odd_set in rows])
        return bool(new)

    def x(self, lambdas: Mapping[int, Value]) -> dict[Shadow, Value]:
        x: dict[Shadow, Value] = {}
        for index, share in lambdas.items():
            top, column = self.columns[index]
            for shadow in column:
                if self.instance.top_of[shadow[1]] == top:
                    x[shadow] = share + x.get(shadow, 0)
        return x

    def point(self, lambdas: Mapping[int, Exact]) -> WidePoint:
        by_top: dict[int, dict[Column, Fraction]] = {top: {} for top in self.instance.tops}
        for index, share in lambdas.items():
            top, column = self.columns[index]
            by_top[top][column] = Fraction(share)
        return WidePoint(self.instance, by_top)

    @property
    def _next_row(self) -> int:
        return self.program.row_count

    def _enter(self, top: int, column: Column) -> tuple[int, Counter[int]]:
        """Record a new column, and return its cost and its coefficients by row."""
        instance, index = self.instance, len(self.columns)
        self.columns.append((top, column))
        self._known.add((top, column))
        terms = Counter({self._convexity_rows[top]: 1})
        for u, v in column:
            self._users[u, v].append(index)
            if instance.is_cross((u, v)):
                terms[self.agreement_rows[u, v]] = 1 if instance.top_of[u] == top else -1
            for row in self.separating_rows[u] ^ self.separating_rows[v]:
                terms[row] += self.weight((u, v))
        loads = Counter(edge for shadow in column for edge in instance.tree.path(*shadow))
        for edge, load in loads.items():
            if load > 1 and instance.top_of[edge] == top:
                self._surpluses[edge][index] = load - 1
                for row in self._rows_on_edge[edge]:
                    terms[row] += 2 * (load - 1)
        return sum(self.weight(shadow) * instance.price(shadow) for shadow in column), terms

    def _odd_row(self, row: int, odd_set: OddSet) -> Counter[int]:
        tree = self.instance.tree
        self.odd_rows[odd_set] = row
        separated = [False] * tree.size
        for v in tree.edges:
            separated[v] = separated[tree.parents[v]] != (v in odd_set)
            if separated[v]:
                self.separating_rows[v].add(row)
        terms: Counter[int] = Counter()
        for (u, v), users in self._users.items():
            if separated[u] != separated[v]:
                terms.update(dict.fromkeys(users, self.weight((u, v))))
        for edge in odd_set:
            self._rows_on_edge[edge].append(row)
            terms.update({index: 2 * extra for index, extra in self._surpluses[edge].items()})
        return terms
