"""Checks that a user's vector, local solutions or point is what a lemma needs."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import numpy as np

from tapcert.errors import InputError, shown
from tapcert.lp.exact.odd_sets import violated_odd_sets
from tapcert.model.tree import ints
from tapcert.paper.naming import Naming
from tapcert.paper.values import as_amount, as_list, as_mapping, check_sum_is_one
from tapcert.rewiring.point import Distribution, Vector, WidePoint
from tapcert.rewiring.shadows import Column, Shadow, end_edges


def check_cut_rows(naming: Naming, x: Vector) -> None:
    tree = naming.tree
    first, second = ints([u for u, _ in x]), ints([v for _, v in x])
    amounts = np.array(list(x.values()), object)
    loads = tree.loads(first, second, tree.apexes(first, second), amounts)
    for edge in tree.edges:
        if loads[edge] < 1:
            bridge = shown(naming.bridge(edge))
            raise InputError(f"x covers bridge {bridge} by {loads[edge]}, and the cut LP needs 1")


def check_odd_rows(naming: Naming, x: Vector) -> None:
    """x must satisfy the cut rows."""
    if violated := violated_odd_sets(naming.tree, x):
        edges = min(violated, key=len)
        crossed = {shadow: len(edges.intersection(naming.tree.path(*shadow))) for shadow in x}
        left = sum((count + 1) // 2 * x[shadow] for shadow, count in crossed.items())
        raise InputError(
            f"x is not in the odd-cut LP: the row of the {len(edges)} bridges "
            f"{shown(naming.bridges(edges))} has {left}, and needs {(len(edges) + 1) // 2}"
        )


def read_by_subtree(naming: Naming, table: object, what: str, content: str) -> dict[int, Any]:
    """One entry for each principal subtree, in the order in which the solvers take them."""
    entries = {}
    for node, entry in as_mapping(table, what, f"from each subtree's top to {content}").items():
        top = naming.read_vertex(node)
        if top == 0 or naming.tree.parents[top] != 0:
            root = shown(naming.vertex(0))
            raise InputError(f"{what} names {shown(node)}, which is no child of the root {root}")
        if top in entries:
            raise InputError(f"{what} names {_subtree(naming, top)} twice")
        entries[top] = entry
    for top in naming.wide.tops:
        if top not in entries:
            raise InputError(f"{what} has nothing for {_subtree(naming, top)}")
    return dict(sorted(entries.items()))


def read_local_solution(naming: Naming, top: int, links: object) -> Column:
    listed = as_list(links, f"a local solution of {_subtree(naming, top)}", "links")
    return local_solution(naming, top, map(naming.read_shadow, listed))


def local_solution(naming: Naming, top: int, shadows: Iterable[Shadow]) -> Column:
    """These links, if they are a shadow-minimal cover of the subtree (Definition 7)."""
    column, inside = frozenset(shadows), naming.wide.subtree(top)
    where = f"a local solution of {_subtree(naming, top)}"
    over: dict[int, list[Shadow]] = defaultdict(list)
    for shadow in sorted(column):
        if not any(end in inside for end in shadow):
            link = shown(naming.link(shadow))
            raise InputError(f"{where} has link {link}, which covers none of that subtree")
        for edge in naming.tree.path(*shadow):
            over[edge].append(shadow)
    for edge in inside:
        if edge not in over:
            raise InputError(f"{where} leaves bridge {shown(naming.bridge(edge))} uncovered")
    for shadow in sorted(column):
        for edge in end_edges(naming.tree, shadow):
            if others := [other for other in over[edge] if other != shadow]:
                raise InputError(
                    f"{where} is not shadow-minimal: shorten {shown(naming.link(shadow))}, as "
                    f"{shown(naming.link(others[0]))} covers its end {shown(naming.bridge(edge))}"
                )
    return column


def read_point(naming: Naming, lambdas: object) -> WidePoint:
    entries = read_by_subtree(naming, lambdas, "lambdas", "the shares of its local solutions")
    distributions = {top: _read_distribution(naming, top, entry) for top, entry in entries.items()}
    _check_agreement(naming, distributions)
    point = WidePoint(naming.wide, distributions)
    check_odd_rows(naming, point.x)
    return point


def _read_distribution(naming: Naming, top: int, entry: object) -> Distribution:
    subtree = _subtree(naming, top)
    shares = as_mapping(entry, f"lambda of {subtree}", "from local solutions to their shares")
    distribution: dict[Column, Fraction] = defaultdict(Fraction)
    for links, value in shares.items():
        if share := as_amount(value, f"a share of {subtree}"):
            distribution[read_local_solution(naming, top, links)] += share
    check_sum_is_one(distribution.values(), f"the shares of {subtree}")
    return dict(distribution)


def _check_agreement(naming: Naming, distributions: dict[int, Distribution]) -> None:
    """By equation (1), the subtrees at both ends of a cross-link give it the same x."""
    wide = naming.wide
    used: dict[tuple[Shadow, int], Fraction] = defaultdict(Fraction)
    for top, distribution in distributions.items():
        for column, share in distribution.items():
            for shadow in filter(wide.is_cross, column):
                used[shadow, top] += share
    for (shadow, top), here in sorted(used.items()):
        other = wide.top_of[wide.near_and_far(top, shadow)[1]]
        if (there := used.get((shadow, other), 0)) != here:
            raise InputError(
                f"cross-link {shown(naming.link(shadow))} has x = {here} in "
                f"{_subtree(naming, top)}, but {there} in {_subtree(naming, other)}"
            )


def _subtree(naming: Naming, top: int) -> str:
    return f"subtree {shown(naming.vertex(top))}"
