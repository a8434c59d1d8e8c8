"""A network and its candidate links, in the user's own names."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, Literal, NamedTuple

from tapcert.errors import InputError, shown
from tapcert.model.costs import Cost, exact_cost

Node = int | str
Edge = tuple[Node, Node]


class Link(NamedTuple):
    u: Node
    v: Node
    cost: Cost = 1


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A multigraph given by its edges, and the links that may be added to it.

    A link is `(u, v)` at cost 1, or `(u, v, cost)`. `"all"` allows every pair at cost 1.
    `nodes` declares nodes that no edge may mention, so that an isolated one is noticed.
    `labels` and `coordinates` (x or longitude first) serve only for display.

    >>> Instance([(0, 1), (1, "a")], [(0, "a", 0.1)]).links
    (Link(u=0, v='a', cost=Fraction(1, 10)),)
    """

    edges: tuple[Edge, ...]
    links: tuple[Link, ...] | Literal["all"]
    root: Node | None
    nodes: tuple[Node, ...] = field(compare=False)
    labels: Mapping[Node, str] = field(compare=False)
    coordinates: Mapping[Node, tuple[float, float]] = field(compare=False)

    def __init__(
        self,
        edges: Iterable[Sequence[Node]],
        links: Iterable[Sequence[Any]] | Literal["all"],
        root: Node | None = None,
        *,
        nodes: Iterable[Node] = (),
        labels: Mapping[Node, str] | None = None,
        coordinates: Mapping[Node, tuple[float, float]] | None = None,
    ) -> None:
        checked_edges = tuple(map(_edge, _items(edges, "edges")))
        # Edges come first, so that numbering and answers depend on what a certificate keeps.
        known = dict.fromkeys(chain(chain.from_iterable(checked_edges), map(_node, nodes)))
        if root is not None and _node(root) not in known:
            raise InputError(f"root {shown(root)} is not a node of the network")
        every_pair = isinstance(links, str) and links == "all"
        vars(self).update(
            edges=checked_edges,
            links="all" if every_pair else tuple(_link(x, known) for x in _items(links, "links")),
            root=root,
            nodes=tuple(known),
            labels=dict(labels or {}),
            coordinates=dict(coordinates or {}),
        )

    def __repr__(self) -> str:
        links = "all" if self.links == "all" else [link_as_json(link) for link in self.links]
        root = "" if self.root is None else f", root={self.root!r}"
        return f"Instance(edges={[list(edge) for edge in self.edges]}, links={links!r}{root})"


def link_as_json(link: Link) -> list[Node]:
    u, v, cost = link
    if cost == 1:
        return [u, v]
    return [u, v, cost if isinstance(cost, int) else str(cost)]


def _items(value: object, name: str) -> Iterable[Any]:
    if isinstance(value, str | bytes | dict) or not isinstance(value, Iterable):
        raise InputError(f"{name} must be a list, not {shown(value)}")
    return value


def _node(value: object) -> Node:
    if type(value) is int or type(value) is str:
        return value
    raise InputError(f"node {shown(value)} is neither an integer nor a string")


def _edge(value: object) -> Edge:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise InputError(f"edge {shown(value)} is not a pair of nodes")
    return _node(value[0]), _node(value[1])


def _link(value: object, known: Mapping[Node, None]) -> Link:
    if not isinstance(value, list | tuple) or len(value) not in (2, 3):
        raise InputError(f"link {shown(value)} is neither [u, v] nor [u, v, cost]")
    u, v = _node(value[0]), _node(value[1])
    if u not in known or v not in known:
        stranger = v if u in known else u
        raise InputError(f"link ({shown(u)}, {shown(v)}) names unknown node {shown(stranger)}")
    try:
        return Link(u, v, exact_cost(value[2]) if len(value) == 3 else 1)
    except InputError as error:
        raise type(error)(f"link ({shown(u)}, {shown(v)}): {error}") from None
