"""Points of the k-wide LP: its optimum, the user's own, and mixtures."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.api.bounds import reaching, without_advice
from tapcert.api.result import Pair
from tapcert.api.settings import DEFAULT_TIME_LIMIT, checked_seconds
from tapcert.errors import InputError, counted
from tapcert.model.deadline import Deadline
from tapcert.paper.naming import Naming
from tapcert.paper.premises import local_solution, read_point
from tapcert.paper.tree import RootedTree, naming_of
from tapcert.paper.values import Number, as_amount, as_list, check_sum_is_one
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.shadows import Column, Shadow
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.rewiring.width import refuse_if_too_wide

# Keys are invariant, so narrower types here would refuse a dictionary with integer nodes.
Lambdas = Mapping[Any, Mapping[Any, Number]]


@dataclass(frozen=True)
class Point:
    """A feasible point of the k-wide LP, without its zeros. `cost` is c(x).

    `lambdas` maps the top of each principal subtree to the shares of its local solutions.
    """

    x: dict[Pair, Fraction]
    lambdas: dict[Hashable, dict[tuple[Pair, ...], Fraction]]
    cost: Fraction


def wide_lp(tree: RootedTree, *, time_limit: float | None = DEFAULT_TIME_LIMIT) -> Point:
    """An optimum of the k-wide LP (Section 2.1), whose cost is at most that of any cover.

    The work is exponential in the width. An exact optimum that is out of reach raises
    `LimitError` or `TimeLimitError`.

    >>> import networkx as nx
    >>> from tapcert.paper import rooted_tree
    >>> point = wide_lp(rooted_tree(nx.star_graph(2), [(1, 2, 5)], root=0))
    >>> point.x, point.cost
    ({(1, 2): Fraction(1, 1)}, Fraction(5, 1))
    >>> point.lambdas
    {1: {((1, 2),): Fraction(1, 1)}, 2: {((1, 2),): Fraction(1, 1)}}
    """
    naming, deadline = naming_of(tree), Deadline(checked_seconds(time_limit))
    with reaching("wide_lp"), without_advice():
        refuse_if_too_wide(naming.tree)
        optimum = solve_wide_lp(naming.wide, deadline, allow_mip=False)
    return _named(naming, optimum.point)


def as_point(tree: RootedTree, lambdas: Lambdas) -> Point:
    """Check your own `lambdas`, and derive x by equation (1).

    A local solution may be any shadow-minimal cover of its subtree (Definition 7), as the
    rounding lemmas need no more. Each subtree's shares must sum to 1, both subtrees of a
    cross-link must give it the same x, and x must satisfy every odd-set row.

    >>> import networkx as nx
    >>> from tapcert.paper import rooted_tree
    >>> tree = rooted_tree(nx.star_graph(2), [(1, 2)], root=0)
    >>> as_point(tree, {v: {((1, 2),): 0.5, ((0, v),): 0.5} for v in (1, 2)}).cost
    Fraction(3, 2)
    """
    naming = naming_of(tree)
    return _named(naming, read_point(naming, lambdas))


def mix(
    tree: RootedTree,
    parts: Iterable[Point | Collection[Pair]],
    *,
    weights: Iterable[Number] | None = None,
) -> Point:
    """A convex combination of points and of shadow-minimal covers, by default their average.

    The k-wide LP is convex, and the rounding lemmas hold at all of its points. A part may come
    from a tree with the same graph, links and root, but other costs.

    >>> import networkx as nx
    >>> from tapcert.paper import rooted_tree
    >>> tree = rooted_tree(nx.star_graph(2), [(1, 2)], root=0)
    >>> mix(tree, [wide_lp(tree), [(0, 1), (0, 2)]], weights=["2/3", "1/3"]).x
    {(0, 1): Fraction(1, 3), (0, 2): Fraction(1, 3), (1, 2): Fraction(2, 3)}
    """
    naming, listed = naming_of(tree), as_list(parts, "parts", "points and covers")
    lambdas: dict[int, dict[Column, Fraction]] = {
        top: defaultdict(Fraction) for top in naming.wide.tops
    }
    weighted = zip(listed, _read_weights(weights, len(listed)), strict=True)
    for number, (part, weight) in enumerate(weighted, 1):
        try:
            point = _read_part(naming, part)
        except InputError as error:
            raise type(error)(f"part {number}: {error}") from None
        for top, distribution in point.lambdas.items() if weight else ():
            for column, share in distribution.items():
                lambdas[top][column] += weight * share
    return _named(naming, WidePoint(naming.wide, lambdas))


def _read_weights(weights: object, parts: int) -> list[Fraction]:
    if not parts:
        raise InputError("a mixture needs at least one part")
    if weights is None:
        return [Fraction(1, parts)] * parts
    amounts = [as_amount(weight, "a weight") for weight in as_list(weights, "weights", "numbers")]
    if len(amounts) != parts:
        raise InputError(f"got {counted(len(amounts), 'weight')} for {counted(parts, 'part')}")
    check_sum_is_one(amounts, "the weights")
    return amounts


def _read_part(naming: Naming, part: object) -> WidePoint:
    if isinstance(part, Point):
        return read_point(naming, part.lambdas)
    wide = naming.wide
    touching: dict[int, list[Shadow]] = defaultdict(list)
    for shadow in map(naming.read_shadow, as_list(part, "a part that is no Point", "links")):
        for end in shadow:
            touching[wide.top_of[end]].append(shadow)
    return WidePoint(
        wide, {top: {local_solution(naming, top, touching[top]): Fraction(1)} for top in wide.tops}
    )


def _named(naming: Naming, point: WidePoint) -> Point:
    lambdas = {
        naming.vertex(top): {naming.links(c): Fraction(p) for c, p in point.lambdas[top].items()}
        for top in naming.ascending(point.lambdas)
    }
    return Point(naming.vector(point.x), lambdas, point.cost() * naming.graph.unit)
