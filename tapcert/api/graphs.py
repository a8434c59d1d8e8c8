"""Turns NetworkX graphs, and links in any form of `avail`, into instances."""

import numbers
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar

from tapcert.api.result import Result
from tapcert.errors import InfeasibleError, InputError, WeakCut, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.plans.matching import PlannedPair
from tapcert.model.costs import Cost, exact_cost
from tapcert.model.instance import Instance, Node, without_keys

AnyResult = TypeVar("AnyResult", bound=Result)


def as_instance(
    graph: Any, links: Any, weight: Hashable, root: Hashable | None
) -> tuple[Instance, dict[Hashable, Hashable]]:
    """The instance, and the caller's own node for each of its names."""
    if isinstance(graph, Instance):
        if links is None and root is None:
            return graph, {}
        own: dict[Hashable, Node] = {node: node for node in graph.nodes}
        chosen = _chosen(graph.links if links is None else links, weight, own)
        root = graph.root if root is None else root
        provenance = graph.provenance
        if provenance and links is not None:
            provenance = provenance.without_links()
        return replace(graph, links=chosen, root=_root(root, own), provenance=provenance), {}
    from tapcert.inputs.coordinates import find_places  # The command line needs none of this.

    _check_graph(graph)
    names, labels = _names(list(graph))
    attributes = {names[node]: own for node, own in graph.nodes(data=True)}
    crs = graph.graph.get("crs")
    places = find_places(attributes, Hints(), None if crs is None else str(crs))
    instance = Instance(
        [(names[u], names[v]) for u, v in graph.edges()],
        _chosen(links, weight, names),
        _root(root, names),
        nodes=names.values(),
        labels=labels,
        coordinates=places.points,
        geographic=places.geographic,
    )
    return instance, {name: node for node, name in names.items()}


def in_own_nodes(
    pairs: Iterable[tuple[Hashable, Hashable]], nodes: Mapping[Hashable, Hashable]
) -> list[tuple[Hashable, Hashable]]:
    """Undo the naming of `as_instance`, which returned `nodes`."""
    return [(nodes.get(u, u), nodes.get(v, v)) for u, v in pairs]


def cut_in_own_nodes(cut: WeakCut, nodes: Mapping[Hashable, Hashable]) -> WeakCut:
    return cut._replace(
        nodes=[nodes.get(node, node) for node in cut.nodes],
        edges=in_own_nodes(cut.edges, nodes),
        links=in_own_nodes(cut.links, nodes),
    )


def result_in_own_nodes(result: AnyResult, nodes: Mapping[Hashable, Hashable]) -> AnyResult:
    return replace(
        result,
        links=in_own_nodes(result.links, nodes),
        uncoverable=in_own_nodes(result.uncoverable, nodes),
        weakest_cut=result.weakest_cut and cut_in_own_nodes(result.weakest_cut, nodes),
    )


def error_in_own_nodes(
    error: InfeasibleError, nodes: Mapping[Hashable, Hashable]
) -> InfeasibleError:
    cut = error.weakest_cut and cut_in_own_nodes(error.weakest_cut, nodes)
    return InfeasibleError(in_own_nodes(error.uncoverable, nodes), error.advice, cut, error.labels)


def named_plan(
    plan: Any, instance: Instance, nodes: Mapping[Hashable, Hashable]
) -> list[PlannedPair]:
    """A plan may take any form that links take. Whatever follows a pair's ends is ignored."""
    if plan is None:
        raise InputError("certify needs a plan: its third argument, or plan=[(u, v), ...]")
    if isinstance(plan, str | bytes) or not isinstance(plan, Iterable) or hasattr(plan, "edges"):
        raise InputError(f"the plan must be a collection of (u, v) pairs, not {shown(plan)}")
    names = {nodes.get(name, name): name for name in instance.nodes}
    pairs = []
    for number, (u, v, _) in enumerate(_triples(plan), 1):
        where = f"pair {number} of the plan"
        pairs.append(PlannedPair(_name(u, names, where), _name(v, names, where), where))
    return pairs


def _chosen(links: Any, weight: Hashable, names: Mapping[Hashable, Node]) -> Any:
    every_pair = links is None or (isinstance(links, str) and links == "all")
    return "all" if every_pair else _named_links(links, weight, names)


def _root(root: Hashable | None, names: Mapping[Hashable, Node]) -> Node | None:
    return None if root is None else _name(root, names, "the root")


def _check_graph(graph: Any) -> None:
    if not hasattr(graph, "is_directed"):
        raise InputError(f"expected a NetworkX graph or a tapcert.Instance, not {shown(graph)}")
    if graph.is_directed():
        raise InputError("the graph is directed; pass graph.to_undirected()")


def _names(nodes: list[Hashable]) -> tuple[dict[Hashable, Node], dict[Node, str]]:
    """Integers and strings name themselves. Any other node gets a fresh name and a label."""
    taken = set(nodes)
    fresh = (name for number in count() if (name := f"#{number}") not in taken)
    names: dict[Hashable, Node] = {}
    labels: dict[Node, str] = {}
    for node in nodes:
        if isinstance(node, str):
            names[node] = str.__str__(node)
        elif isinstance(node, numbers.Integral) and not isinstance(node, bool):
            names[node] = int(node)
        else:
            names[node] = next(fresh)
            labels[names[node]] = str(node)
    return names, labels


def _name(node: Any, names: Mapping[Hashable, Node], where: str) -> Node:
    try:
        return names[node]
    except (KeyError, TypeError):
        raise InputError(f"{where} names unknown node {shown(node)}") from None


def _named_links(
    links: Any, weight: Hashable, names: Mapping[Hashable, Node]
) -> Iterator[tuple[Node, Node, Cost]]:
    for u, v, cost in _triples(links):
        if isinstance(cost, Mapping):
            # Defaulting to 1 would hide a misspelt attribute.
            if not isinstance(weight, Hashable) or weight not in cost:
                raise InputError(
                    f"link {shown((u, v))} has no {shown(weight)} among {shown(list(cost))}; "
                    "name the cost with weight=, or pass plain (u, v) pairs for cost 1"
                )
            cost = cost[weight]
        ends = _name(u, names, "a link"), _name(v, names, "a link")
        try:
            exact = exact_cost(cost)
        except InputError as error:
            raise type(error)(f"link {shown((u, v))}: {error}") from None
        yield *ends, exact


def _triples(links: Any) -> Iterator[tuple[Any, Any, Any]]:
    if isinstance(links, str | bytes) or not isinstance(links, Iterable):
        raise InputError(f'links must be "all" or a collection of links, not {shown(links)}')
    if hasattr(links, "is_directed"):
        raise InputError("links is a graph; pass its edges(), or its edges(data=True) for costs")
    # An edge view is a mapping too, but NetworkX reads it as its pairs.
    if isinstance(links, Mapping) and not isinstance(links, Set):
        for pair, cost in links.items():
            u, v, *_ = _parts(pair, (2, 3))
            yield u, v, cost
        return
    for link in without_keys(links):
        u, v, *rest = _parts(link, (2, 3, 4))
        yield u, v, rest[-1] if rest else 1


def _parts(link: Any, lengths: tuple[int, ...]) -> tuple[Any, ...]:
    listed = isinstance(link, Iterable) and not isinstance(link, str | bytes | Mapping)
    parts = tuple(link) if listed else ()
    if len(parts) not in lengths or (len(parts) > 2 and isinstance(link, Set)):
        raise InputError(f"link {shown(link)} is neither (u, v) nor (u, v, cost)")
    return parts
