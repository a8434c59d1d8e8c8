"""Sparse Gaussian elimination in fractions."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

Exact = int | Fraction


def quotient(dividend: Exact, divisor: Exact) -> Exact:
    """Exact division that stays in integers where it can, as they are far quicker."""
    whole, rest = divmod(dividend, divisor)
    return Fraction(dividend, divisor) if rest else whole


def solve_linear(equations: Iterable[tuple[Mapping[int, Exact], Exact]]) -> dict[int, Exact] | None:
    """The nonzero values of a solution to (coefficients, right side) pairs, or None."""
    rows: list[dict[int, Exact]] = []
    sides: list[Exact] = []
    rows_with: dict[int, set[int]] = defaultdict(set)
    for coefficients, side in equations:
        for unknown in coefficients:
            rows_with[unknown].add(len(rows))
        rows.append(dict(coefficients))
        sides.append(side)

    pivots: dict[int, int] = {}
    shortest = sorted((len(row), index) for index, row in enumerate(rows))
    while shortest:
        length, index = heapq.heappop(shortest)
        row = rows[index]
        if index in pivots or length != len(row):
            continue
        if not row:
            if sides[index]:
                return None
            continue
        pivot = pivots[index] = min(row, key=lambda unknown: len(rows_with[unknown]))
        for unknown in row:
            rows_with[unknown].discard(index)
        for other in list(rows_with[pivot]):
            factor = quotient(rows[other][pivot], row[pivot])
            sides[other] -= factor * sides[index]
            for unknown, coefficient in row.items():
                if value := rows[other].get(unknown, 0) - factor * coefficient:
                    rows[other][unknown] = value
                    rows_with[unknown].add(other)
                else:
                    del rows[other][unknown]
                    rows_with[unknown].discard(other)
            heapq.heappush(shortest, (len(rows[other]), other))

    solution: dict[int, Exact] = {}
    for index, pivot in reversed(pivots.items()):
        known = sum(c * solution[u] for u, c in rows[index].items() if u in solution)
        if known != sides[index]:
            solution[pivot] = quotient(sides[index] - known, rows[index][pivot])
    return solution
