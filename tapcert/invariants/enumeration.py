"""Lists every local solution and solves the k-wide LP on them, to check column generation.

Solvers only propose here. They break the ties in C(i, R), which an invariant then checks, and they
find the multipliers from which the reference computes its bound.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from tapcert.invariants.point import plainly
from tapcert.invariants.reference import OutOfReachError, odd_rows
from tapcert.invariants.reference.rooted import Exact, Pair, Rooted
from tapcert.invariants.reference.wide_lp import Column, cross_link_sets, lagrangian_bound
from tapcert.lp.exact.odd_sets import violated_odd_sets
from tapcert.lp.exact.program import ExactProgram
from tapcert.model.deadline import NEVER
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.wide_lp.completions import Completions

MOST_COLUMNS = 400

Columns = Mapping[int, Sequence[Column]]


def local_solutions(instance: WideInstance, top: int) -> Iterator[Column]:
    """L_i^R for every R in Lambda_i."""
    tree, complete = plainly(instance.problem), cache(Completions(instance, top, NEVER).complete)
    for crossing in cross_link_sets(tree, top):
        ends = tuple(v for link in crossing for v in link if tree.top_of[v] == top)
        yield frozenset([*crossing, *complete(ends)])


def all_columns(instance: WideInstance) -> Columns:
    columns: dict[int, list[Column]] = {top: [] for top in plainly(instance.problem).tops}
    for top, listed in columns.items():
        for column in local_solutions(instance, top):
            listed.append(column)
            if sum(map(len, columns.values())) > MOST_COLUMNS:
                raise OutOfReachError
    return columns


def enumerated_bound(instance: WideInstance, columns: Columns) -> Exact:
    """A lower bound on the LP, which is its value unless a solver errs."""
    if not columns:
        return 0
    tree = plainly(instance.problem)
    shadows = list(tree.sources)
    program, tie_rows = _convex_decomposition(tree, columns)
    odd_set_rows: dict[frozenset[int], int] = {}
    while True:
        solution = program.solve()
        x = {shadows[j]: value for j, value in solution.point.items() if j < len(shadows)}
        if not (violated := set(violated_odd_sets(instance.tree, x)) - odd_set_rows.keys()):
            break
        for odd_set in sorted(violated, key=sorted):
            odd_set_rows[odd_set] = program.row_count
            terms = {j: odd_rows.coefficient(tree, s, odd_set) for j, s in enumerate(shadows)}
            program.add_rows([(terms, odd_rows.right_side(odd_set))])
    charges = {tie: solution.duals.get(row, 0) for tie, row in tie_rows.items()}
    prices = {odd_set: solution.duals.get(row, 0) for odd_set, row in odd_set_rows.items()}
    return lagrangian_bound(tree, columns, charges, prices)


def _convex_decomposition(
    tree: Rooted, columns: Columns
) -> tuple[ExactProgram, dict[tuple[int, Pair], int]]:
    """The LP without its odd rows, and the row that ties each link's x to a subtree's lambdas."""
    listed = [(top, column) for top in columns for column in columns[top]]
    program = ExactProgram(max(tree.costs))
    program.add_columns([(tree.price(shadow), {}) for shadow in tree.sources])
    program.add_columns([(0, {})] * len(listed))
    ties = {
        (tree.top_of[end], shadow): {variable: 1}
        for variable, shadow in enumerate(tree.sources)
        for end in shadow
        if end
    }
    sums: dict[int, dict[int, int]] = {top: {} for top in columns}
    for variable, (top, column) in enumerate(listed, len(tree.sources)):
        sums[top][variable] = 1
        for shadow in column:
            ties[top, shadow][variable] = -1
    program.add_rows([(terms, 0) for terms in ties.values()], equal=True)
    program.add_rows([(terms, 1) for terms in sums.values()], equal=True)
    return program, {tie: row for row, tie in enumerate(ties)}
