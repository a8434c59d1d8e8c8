"""What a solver under test is promised of its instances, and whether one keeps to that."""

from collections.abc import Iterable

from tapcert.errors import InputError, LimitError, shown
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.isolation.answers import in_order
from tapcert.model.instance import Edge, Instance, Link, Node
from tapcert.model.network import contract


def check_testable(instance: Instance, *, builtin: bool, connectivity: int | None = None) -> None:
    """Refuse a user's instance if a correct solver could fail on it."""
    if instance.links == "all":
        raise InputError("the instance must list its links")
    if connectivity is None:
        _check_bridges(instance, builtin)
    elif builtin:
        _check_enumerable(instance)
    else:
        _check_graph(instance, connectivity)


def is_like_a_draw(instance: Instance, connectivity: int | None = None) -> bool:
    """Tell whether a solver may get this, and it has the nodes 0 to n - 1 and integer costs."""
    try:
        check_testable(instance, builtin=False, connectivity=connectivity)
    except InputError:
        return False
    is_numbered = set(instance.nodes) == set(range(len(instance.nodes)))
    return is_numbered and all(link.cost.denominator == 1 for link in links_of(instance))


def check_replayable(failure: Failure) -> None:
    if failure.is_property:  # A user's own strategy may draw any instance.
        return
    try:
        builtin = failure.solver is None
        check_testable(failure.instance, builtin=builtin, connectivity=failure.connectivity)
    except InputError as error:
        raise InputError(f"cannot replay {failure.path}: {error}") from None


def uncovered(instance: Instance) -> list[Edge]:
    return [instance.edges[edge] for edge in contract(instance).uncoverable]


def weak_cuts(instance: Instance, links: Iterable[Link], need: int) -> list[list[Node]]:
    """The smaller sides of some cuts that the edges and these links leave weak, smallest first."""
    from tapcert_strategies.cuts import Sketch

    nodes = in_order(instance.nodes)
    number = {node: position for position, node in enumerate(nodes)}
    pairs = [(number[u], number[v]) for u, v in (*instance.edges, *(link[:2] for link in links))]
    found, everything = Sketch(len(nodes), pairs).weak_cuts(need), set(number.values())
    sides = {tuple(sorted(s if 2 * len(s) <= len(nodes) else everything - s)) for s in found}
    return [[nodes[v] for v in side] for side in sorted(sides, key=lambda side: (len(side), side))]


def _check_bridges(instance: Instance, builtin: bool) -> None:
    if missed := uncovered(instance):
        raise InputError(f"no link of the instance covers the bridge {shown(missed[0])}")
    if not builtin and len(instance.edges) != len(instance.nodes) - 1:
        raise InputError("a solver under test takes a tree, and the instance has a cycle")


def _check_enumerable(instance: Instance) -> None:
    from tapcert.invariants.reference.cuts import MOST_NODES

    if len(instance.nodes) > MOST_NODES:
        raise LimitError(
            f"the invariants go through every cut, and so take at most {MOST_NODES} nodes"
        )


def _check_graph(instance: Instance, connectivity: int) -> None:
    takes = f"a solver under test takes a simple graph of edge connectivity {connectivity - 1}"
    if len({frozenset(edge) for edge in instance.edges if edge[0] != edge[1]}) < len(
        instance.edges
    ):
        raise InputError(f"{takes}, and the instance has a loop or parallel edges")
    if weak_cuts(instance, [], connectivity - 1):
        raise InputError(f"{takes}, and the instance has less")
    if not weak_cuts(instance, [], connectivity):
        raise InputError(f"{takes}, and the instance has more")
    if sides := weak_cuts(instance, links_of(instance), connectivity):
        raise InputError(f"no link of the instance crosses the cut around {shown(sides[0])}")
