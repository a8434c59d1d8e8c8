"""In each principal subtree, x is a mixture of shadow-minimal local solutions: the columns."""

from bisect import bisect_right
from collections import defaultdict

from ..records import Pair, Subtree
from ..verdict import require
from .run import Run, Shadow, Vector

_OPERATIONS_PER_VERTEX = 10


def check_columns(run: Run, x: Vector, subtrees: list[Subtree]) -> dict[int, Vector]:
    """Return the chosen column of each principal subtree, by the subtree's top."""
    tops = run.network.vertices(subtree.top for subtree in subtrees)
    require(sorted(tops) == run.children[0], "trace-subtrees", "not one entry per root's child")
    x_with_an_end_below: defaultdict[int, Vector] = defaultdict(dict)
    for shadow, value in x.items():
        for end in shadow:
            x_with_an_end_below[run.top[end]][shadow] = value
    return {
        top: _check_mixture(run, top, subtree, x_with_an_end_below[top])
        for top, subtree in zip(tops, subtrees, strict=True)
    }


def _check_mixture(run: Run, top: int, subtree: Subtree, local_x: Vector) -> Vector:
    lambdas = [column.lambda_ for column in subtree.columns]
    require(all(lambdas) and sum(lambdas) == 1, "trace-lambda", "{} is no distribution", lambdas)
    columns = [_check_column(run, top, column.links) for column in subtree.columns]
    mixture: Vector = defaultdict(int)
    for share, column in zip(lambdas, columns, strict=True):
        for shadow in column:
            mixture[shadow] += share
    require(mixture == local_x, "trace-mixture", "x is no mixture under {}", subtree.top)
    require(subtree.chosen < len(columns), "trace-chosen", "no column {}", subtree.chosen)
    return columns[subtree.chosen]


def _check_column(run: Run, top: int, links: list[Pair]) -> Vector:
    """The column covers the subtree, and no shadow runs through an outer edge of another."""
    subtree_edges = range(top, run.tree.subtree_end[top])
    run.network.budget.spend(_OPERATIONS_PER_VERTEX * len(subtree_edges))
    column = run.vector(links)
    outer_edges = {edge for shadow in column for edge in _first_and_last_edge(run, shadow)}
    # Contracting all other edges keeps the work in proportion to the subtree.
    tree, block = run.tree.contracted(sorted(outer_edges.union(subtree_edges)))
    loads = tree.loads(tree.path(block(u), block(v)) for u, v in column)
    require(all(loads[1:]), "trace-column-cover", "column {} leaves a bridge uncovered", links)
    minimal = all(loads[block(edge)] == 1 for edge in outer_edges)
    require(minimal, "trace-minimal", "column {} is not shadow-minimal", links)
    return column


def _first_and_last_edge(run: Run, shadow: Shadow) -> tuple[int, int]:
    """A path leaves each end by the edge above it, but an up-link leaves its top downwards."""
    u, v = shadow
    if not run.tree.is_above(u, v):
        return u, v
    children = run.children[u]
    return children[bisect_right(children, v) - 1], v
