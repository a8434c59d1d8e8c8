"""What several formats can say of a graph: mixed directions, groups, and other ends."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.headings import same
from tapcert.inputs.names import integer_or_text, spelling
from tapcert.model.instance import Edge, Node

# The text on an edge in yEd may be its cost, so it must not pass for a mere `label`.
DRAWN_EDGE_LABEL = "EdgeLabel"
_NO = {"0", "0.0", "false", "no", "n", "f", "undirected"}


def is_no(flag: object) -> bool:
    """Only a clear no rules direction out. To assume it wrongly costs at most a refusal."""
    return str(flag).strip().lower() in _NO


def set_direction(graph: GraphFile, is_arc: Sequence[bool]) -> None:
    """Two opposite arcs may be one cable, but an undirected edge is always a cable of its own.

    So in a mixed graph each undirected edge is turned to run with the greater number of arcs
    between its ends, where it can never be taken for the reverse of one.
    """
    graph.direction = "directed" if any(is_arc) else "undirected"
    if all(is_arc) or not any(is_arc):
        return
    running: Counter[Edge] = Counter(e for e, arc in zip(graph.edges, is_arc, strict=True) if arc)
    for position, (u, v) in enumerate(graph.edges):
        if not is_arc[position]:
            graph.edges[position] = (v, u) if running[v, u] > running[u, v] else (u, v)
            running[graph.edges[position]] += 1


def note_if_all_both_ways(graph: GraphFile, hints: Hints) -> None:
    """The file's word stands, but a script that loops over neighbours writes just such a file."""
    if graph.direction != "undirected" or hints.two_way:
        return
    arcs = {(u, v) for u, v in graph.edges if u != v}
    if arcs and all((v, u) in arcs for u, v in arcs):
        hints.note(
            "every edge is listed both ways, and in an undirected file that makes two edges; "
            "pass --two-way merge if it is one"
        )


def drop_groups(graph: GraphFile, groups: Iterable[Node]) -> None:
    """A node that only frames others, and has no edge, is no part of the network."""
    if frames := set(groups):
        for group in frames.difference(*graph.edges):
            graph.nodes.pop(group, None)


def stated_crs(attributes: Mapping[str, object]) -> str | None:
    names = ("crs", "srid", "epsg")
    stated = (x for name in names for key, x in attributes.items() if same(key, name) and x)
    return next(map(str, stated), None)


def named_keys(keys: Sequence[str], ends: tuple[str, str]) -> tuple[str, str]:
    """The attributes that the user names as the ends, as the file spells them."""
    found = [[x for x in keys if x == end] or [x for x in keys if same(x, end)] for end in ends]
    for end, matches in zip(ends, found, strict=True):
        if len(matches) != 1:
            raise InputError(
                f"the end {shown(end)} must name one attribute; there are {listed(keys) or 'none'}"
            )
    if found[0] == found[1]:
        raise InputError(f"the two ends both name {shown(found[0][0])}")
    return found[0][0], found[1][0]


def use_named_ends(graph: GraphFile, ends: tuple[str, str]) -> None:
    """Take each edge's ends from two of its attributes, in place of the format's own."""
    if {end.lower() for end in ends} == {"source", "target"}:
        return
    nodes = {spelling(node): node for node in graph.nodes}
    for position in range(len(graph.edges)):
        attributes = dict(graph.edge_attributes[position]) if graph.edge_attributes else {}
        try:
            graph.columns["ends"] = keys = named_keys(list(attributes), ends)
        except InputError as error:
            raise InputError(f"{graph.where(position)}: {error}") from None
        values = [attributes.pop(key) for key in keys]
        if None in values or "" in values:
            raise InputError(f"{graph.where(position)}: an end is empty")
        u, v = (nodes.get(name, integer_or_text(name)) for name in map(spelling, map(str, values)))
        graph.edges[position], graph.edge_attributes[position] = (u, v), attributes
    if graph.direction == "undirected":  # The file's word was about its own ends.
        graph.direction = "unstated"
    graph.check_declared()
