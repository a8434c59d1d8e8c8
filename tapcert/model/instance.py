"""A network and its candidate links, in the user's own names."""

import math
import numbers
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice, repeat
from operator import is_, itemgetter
from typing import Any, Literal, NamedTuple

from tapcert.errors import InputError, LimitError, shown
from tapcert.model.costs import Cost, exact_cost, exact_costs
from tapcert.model.limits import MAX_EDGES, MAX_LINKS, MAX_NAME_DIGITS, MAX_NODES, at_most
from tapcert.model.numbering import number_nodes
from tapcert.model.provenance import Provenance

Node = int | str
Edge = tuple[Node, Node]
Point = tuple[float, float]

_SEQUENCES = (list, tuple)
_BATCH = 2**16
_HUGE_NAME = 10**MAX_NAME_DIGITS


class Link(NamedTuple):
    u: Node
    v: Node
    cost: Cost = 1


class LinkColumns(NamedTuple):
    """Link i is `Link(u[i], v[i], cost[i])`. Instances share these lists, so none may change."""

    u: list[Node]
    v: list[Node]
    cost: list[Cost]


class EndNumbers(NamedTuple):
    """Positions in `nodes`. Edge i joins `edges[2 * i]` and `edges[2 * i + 1]`."""

    edges: "array[int]"
    u: "array[int]"
    v: "array[int]"


class _Index(NamedTuple):
    """What the solvers read in place of an instance's `fields`."""

    fields: tuple[object, ...]
    columns: LinkColumns
    numbers: EndNumbers


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A multigraph given by its edges, and the links that may be added to it.

    A link is `(u, v)` at cost 1, or `(u, v, cost)`. `"all"` allows every pair at cost 1.
    `nodes` declares nodes that no edge may mention, so that an isolated one is noticed.
    `labels` and `coordinates` change no answer. Coordinates are `(x, y)`, or
    `(longitude, latitude)` in degrees if `geographic`.

    >>> Instance([(0, 1), (1, "a")], [(0, "a", 0.1)]).links
    (Link(u=0, v='a', cost=Fraction(1, 10)),)
    """

    __slots__ = ("__dict__", "__weakref__", "_index")  # So `vars` shows only the fields.

    edges: tuple[Edge, ...]
    links: tuple[Link, ...] | Literal["all"]
    root: Node | None
    nodes: tuple[Node, ...] = field(compare=False)
    labels: Mapping[Node, str] = field(compare=False)
    coordinates: Mapping[Node, Point] = field(compare=False)
    geographic: bool = field(compare=False)
    provenance: Provenance | None = field(compare=False)

    def __init__(
        self,
        edges: Iterable[Sequence[Node]],
        links: Iterable[Sequence[Any]] | Literal["all"],
        root: Node | None = None,
        *,
        nodes: Iterable[Node] = (),
        labels: Mapping[Node, str] | None = None,
        coordinates: Mapping[Node, Sequence[float]] | None = None,
        geographic: bool = False,
        provenance: Provenance | None = None,
    ) -> None:
        every_pair = isinstance(links, str) and links == "all"
        listed_links = [] if every_pair else _items(links, "links", MAX_LINKS)
        checked_edges = _edges(_items(edges, "edges", MAX_EDGES))
        # Edges come first, so that numbering and answers depend on what a certificate keeps.
        names = [*chain.from_iterable(checked_edges), *map(_node, nodes)]
        columns = _plain_columns(listed_links)
        numbered = None
        if columns is not None:
            with suppress(KeyError):
                numbered = _numbered(names, len(checked_edges), columns)
        own_nodes = numbered[0] if numbered else tuple(dict.fromkeys(names))
        at_most(MAX_NODES, len(own_nodes), "nodes")
        if any(type(node) is int and abs(node) >= _HUGE_NAME for node in own_nodes):
            raise LimitError(f"a node's name has over {MAX_NAME_DIGITS} digits")
        if root is not None and _node(root) not in own_nodes:
            raise InputError(f"root {shown(root)} is not a node of the network")
        if columns and numbered:
            rows: Any = map(tuple.__new__, repeat(Link), zip(*columns, strict=True))
        else:  # Going link by link converts what the columns could not, or names the fault.
            known = set(own_nodes)
            rows = (_link(link, known) for link in listed_links)
        vars(self).update(
            edges=checked_edges,
            links="all" if every_pair else tuple(rows),
            root=None if root is None else _node(root),
            nodes=own_nodes,
            labels=_of_known(labels, "labels", own_nodes, str),
            coordinates=_of_known(coordinates, "coordinates", own_nodes, _point),
            geographic=bool(geographic),
            provenance=provenance,
        )
        if columns and numbered:
            _keep_index(self, columns, numbered[1])

    @property
    def notes(self) -> tuple[str, ...]:
        """What `tapcert.read` assumed or skipped in the files."""
        return self.provenance.notes if self.provenance else ()

    def __repr__(self) -> str:
        links = "all" if self.links == "all" else [link_as_json(link) for link in self.links]
        root = "" if self.root is None else f", root={self.root!r}"
        nodes = f", nodes={list(self.nodes)}" if has_isolated_nodes(self) else ""
        edges = [list(edge) for edge in self.edges]
        return f"Instance(edges={edges}, links={links!r}{root}{nodes})"

    def __getstate__(self) -> dict[str, Any]:
        """Copies and pickles hold the fields, and nothing that is derived from them."""
        return dict(vars(self))


def link_columns(instance: Instance) -> LinkColumns:
    """The listed links, of which "all" has none."""
    return _index(instance).columns


def end_numbers(instance: Instance) -> EndNumbers:
    return _index(instance).numbers


def amended(instance: Instance, **changes: Any) -> Instance:
    """A copy with fields that are known to be sound. `replace` would check every link again."""
    twin = object.__new__(type(instance))
    vars(twin).update(vars(instance), **changes)
    object.__setattr__(twin, "_index", getattr(instance, "_index", None))
    return twin


def _index(instance: Instance) -> _Index:
    """Build it anew if a field was replaced, as a subclass may do after `__init__`."""
    index: _Index | None = getattr(instance, "_index", None)
    if index is None or not all(map(is_, index.fields, _indexed_fields(instance))):
        links = () if instance.links == "all" else instance.links
        columns = LinkColumns(*(list(map(itemgetter(i), links)) for i in range(3)))
        names = [*chain.from_iterable(instance.edges), *instance.nodes]
        index = _keep_index(instance, columns, _numbered(names, len(instance.edges), columns)[1])
    return index


def _keep_index(instance: Instance, columns: LinkColumns, numbers: EndNumbers) -> _Index:
    index = _Index(_indexed_fields(instance), columns, numbers)
    object.__setattr__(instance, "_index", index)
    return index


def _indexed_fields(instance: Instance) -> tuple[object, ...]:
    return instance.edges, instance.links, instance.nodes


def with_notes(instance: Instance, notes: Sequence[str]) -> Instance:
    """A copy that has these notes after its own."""
    if not notes:
        return instance
    earlier = instance.provenance or Provenance("Python")
    return amended(instance, provenance=replace(earlier, notes=(*earlier.notes, *notes)))


def has_isolated_nodes(instance: Instance) -> bool:
    """Whether the edges alone would leave out a node."""
    return len(set(chain.from_iterable(instance.edges))) < len(instance.nodes)


def count_candidates(instance: Instance) -> int:
    nodes = len(instance.nodes)
    return nodes * (nodes - 1) // 2 if instance.links == "all" else len(instance.links)


def count_parallel_edges(instance: Instance, components: int = 1) -> int:
    """The edges beyond the first between their two ends."""
    if len(instance.edges) + components <= len(instance.nodes):  # It is a forest.
        return 0
    return len(instance.edges) - len(set(map(frozenset, instance.edges)))


def link_as_json(link: tuple[Node, Node, Cost]) -> list[Node]:
    u, v, cost = link
    if cost == 1:
        return [u, v]
    return [u, v, cost if isinstance(cost, int) else str(cost)]


def as_point(pair: object) -> Point | None:
    """The first two numbers, if both are finite."""
    try:
        x, y = map(float, _parts(pair)[:2])
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if math.isfinite(x) and math.isfinite(y) else None


def without_keys(edges: Any) -> Any:
    """A multigraph's `edges` yields (u, v, key), and a key is no cost. Calling it yields pairs."""
    is_view = isinstance(edges, Mapping) and isinstance(edges, Set)
    return edges() if is_view and callable(edges) else edges


def _items(value: object, name: str, limit: int) -> list[Any]:
    value = without_keys(value)
    is_table = isinstance(value, Mapping) and not isinstance(value, Set)
    if is_table or isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise InputError(f"{name} must be a list, not {shown(value)}")
    items = list(islice(value, limit + 1))
    at_most(limit, len(items), name)
    return items


def _edges(items: list[Any]) -> tuple[Edge, ...]:
    if _are_rows(items, {2}) and _are_nodes(chain.from_iterable(items)):
        if len(items) > MAX_NODES:
            _count_nodes(items)
        return tuple(map(tuple, items))
    return tuple(map(_edge, items))


def _count_nodes(edges: list[Any]) -> None:
    """Stop at the limit, as a table of every name could fill the memory."""
    seen: set[Node] = set()
    for start in range(0, len(edges), _BATCH):
        seen.update(*edges[start : start + _BATCH])
        at_most(MAX_NODES, len(seen), "nodes")


def _plain_columns(items: list[Any]) -> LinkColumns | None:
    """Checking whole columns is quick. None says that some link is unusual, or wrong."""
    if not _are_rows(items, {2, 3}):
        return None
    u, v = [link[0] for link in items], [link[1] for link in items]
    if _are_nodes(u) and _are_nodes(v):
        costs = [link[2] if len(link) == 3 else 1 for link in items]
        with suppress(InputError):
            return LinkColumns(u, v, exact_costs(costs))
    return None


def _numbered(
    names: list[Node], edges: int, links: LinkColumns
) -> tuple[tuple[Node, ...], EndNumbers]:
    """`names` starts with the ends of so many `edges`. An unknown end of a link is a `KeyError`."""
    nodes, numbers = number_nodes(names, links.u + links.v)
    u, v = len(names), len(names) + len(links.u)
    return nodes, EndNumbers(numbers[: 2 * edges], numbers[u:v], numbers[v:])


def _of_known(
    table: object, name: str, nodes: Sequence[Node], convert: Callable[[Any], object]
) -> dict[Node, Any]:
    if table is None:
        return {}
    if not isinstance(table, Mapping):
        raise InputError(f"{name} must be a dictionary by node, not {shown(table)}")
    known = set(nodes if table else ())
    return {_node(node): convert(value) for node, value in table.items() if node in known}


def _point(value: object) -> Point:
    if (point := as_point(value)) is None:
        raise InputError(f"the coordinates {shown(value)} are not two finite numbers")
    return point


def _are_rows(items: list[Any], lengths: set[int]) -> bool:
    return set(map(type, items)) <= {list, tuple, Link} and set(map(len, items)) <= lengths


def _are_nodes(values: Iterable[object]) -> bool:
    return set(map(type, values)) <= {int, str}


def _node(value: object) -> Node:
    if type(value) is int or type(value) is str:
        return value
    # NumPy's scalars and other subclasses become the plain values that JSON can hold.
    if isinstance(value, str):
        return str.__str__(value)
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value)
    raise InputError(f"node {shown(value)} is neither an integer nor a string")


def _parts(value: Any) -> Sequence[Any]:
    if isinstance(value, _SEQUENCES):
        return value
    return list(value) if getattr(value, "ndim", None) == 1 else ()


def _edge(value: object) -> Edge:
    ends = _parts(value)
    if len(ends) != 2:
        raise InputError(f"edge {shown(value)} is not a pair of nodes")
    return _node(ends[0]), _node(ends[1])


def _link(value: object, known: Set[Node]) -> Link:
    parts = _parts(value)
    if len(parts) not in (2, 3):
        raise InputError(f"link {shown(value)} is neither [u, v] nor [u, v, cost]")
    u, v = _node(parts[0]), _node(parts[1])
    if u not in known or v not in known:
        stranger = v if u in known else u
        raise InputError(f"link ({shown(u)}, {shown(v)}) names unknown node {shown(stranger)}")
    try:
        return Link(u, v, exact_cost(parts[2]) if len(parts) == 3 else 1)
    except InputError as error:
        raise type(error)(f"link ({shown(u)}, {shown(v)}): {error}") from None
