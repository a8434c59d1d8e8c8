"""The k-wide LP written out as the paper defines it: the reference for column generation."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from tapcert.errors import LimitError
from tapcert.lp.exact.odd_sets import OddSet, violated_odd_sets
from tapcert.lp.exact.program import ExactProgram
from tapcert.model.deadline import NEVER
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.shadows import Column, Shadow, in_conflict
from tapcert.rewiring.wide_lp.completions import Completions

MAX_COLUMNS = 100_000


def local_solutions(instance: WideInstance, top: int) -> Iterator[Column]:
    """L_i^R for every R in Lambda_i, the empty set included."""
    completions = Completions(instance, top, NEVER)
    stack: list[tuple[list[Shadow], list[Shadow]]] = [([], instance.cross_shadows_at[top])]
    while stack:
        chosen, candidates = stack.pop()
        ends = [instance.near_and_far(top, shadow)[0] for shadow in chosen]
        yield frozenset(chosen + completions.complete(ends))
        for index, shadow in enumerate(candidates):
            later = candidates[index + 1 :]
            fitting = [other for other in later if not in_conflict(instance.tree, shadow, other)]
            stack.append(([*chosen, shadow], fitting))


def enumerated_value(instance: WideInstance, max_columns: int = MAX_COLUMNS) -> Fraction:
    """The optimum, with a variable for each link and for each local solution."""
    if not instance.tops:
        return Fraction(0)
    every = ((top, column) for top in instance.tops for column in local_solutions(instance, top))
    columns = list(islice(every, max_columns + 1))
    if len(columns) > max_columns:
        raise LimitError(f"the k-wide LP has over {max_columns:,} columns")
    shadows = sorted({shadow for _, column in columns for shadow in column})
    program = _convex_decomposition(instance, shadows, columns)
    while True:
        solution = program.solve()
        x = {shadows[j]: value for j, value in solution.point.items() if j < len(shadows)}
        violated = violated_odd_sets(instance.tree, x)
        if not violated:
            return solution.value
        program.add_rows([_odd_row(instance, shadows, odd_set) for odd_set in violated])


def _convex_decomposition(
    instance: WideInstance, shadows: list[Shadow], columns: list[tuple[int, Column]]
) -> ExactProgram:
    program = ExactProgram(max(instance.problem.costs))
    program.add_columns([(instance.price(shadow), {}) for shadow in shadows])
    program.add_columns([(0, {})] * len(columns))
    sums: dict[int, dict[int, int]] = {top: {} for top in instance.tops}
    ties = {
        (instance.top_of[end], shadow): {variable: -1}
        for variable, shadow in enumerate(shadows)
        for end in shadow
        if end
    }
    for variable, (top, column) in enumerate(columns, len(shadows)):
        sums[top][variable] = 1
        for shadow in column:
            ties[top, shadow][variable] = 1
    program.add_rows([(terms, 1) for terms in sums.values()], equal=True)
    program.add_rows([(terms, 0) for terms in ties.values()], equal=True)
    return program


def _odd_row(
    instance: WideInstance, shadows: list[Shadow], odd_set: OddSet
) -> tuple[Counter[int], int]:
    met = (len(odd_set.intersection(instance.tree.path(*shadow))) for shadow in shadows)
    return Counter({j: (count + 1) // 2 for j, count in enumerate(met)}), (len(odd_set) + 1) // 2
