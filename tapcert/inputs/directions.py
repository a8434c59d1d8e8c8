"""One cable listed in both directions would pass for two, and hide a bridge."""

from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain
from operator import itemgetter

from tapcert.errors import InputError, shown
from tapcert.inputs.circuits import circuit_counts
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.headings import Way, bears_on_direction, speaks_of_direction, stated_way
from tapcert.model.instance import Edge
from tapcert.model.provenance import Doubt

# Short of most edges, this many reversed pairs with this share of the edges are more than a few.
_MANY_PAIRS = ((3, 1 / 2), (5, 1 / 3), (10, 1 / 5))


def undirected_edges(graph: GraphFile, hints: Hints) -> list[Edge]:
    """The network's edges, with one for each circuit and one for each two-way street."""
    named = dict.fromkeys(chain.from_iterable(graph.edge_attributes))
    keys = [key for key in named if isinstance(key, str)]
    counts = circuit_counts(graph, keys, hints)
    if hints.two_way == "merge":
        return _merged(graph, keys, counts, hints)
    if hints.two_way is None and graph.direction != "undirected":
        _check_reversed_pairs(graph, keys, hints)
    if counts is None:
        return graph.edges
    return [edge for edge, count in zip(graph.edges, counts, strict=True) for _ in range(count)]


def _check_reversed_pairs(graph: GraphFile, keys: list[str], hints: Hints) -> None:
    opposed = _opposed(graph.edges, range(len(graph.edges)))
    if not opposed:
        return
    ways = _ways(graph, keys)
    speaking = [x for x in keys if x in ways or speaks_of_direction(x)]
    if graph.direction == "unstated" and (whole := _whole_edges(graph, ways, opposed)):
        arcs = [position for position in opposed if position not in whole]
        if not (doubtful := _opposed(graph.edges, arcs)):
            hints.note(
                f"{_example(graph, opposed)}; by {shown(next(iter(ways)))} each is an edge of its "
                "own, so such a pair counts as two edges, unless you pass --two-way merge"
            )
            return
        opposed = doubtful
    proper = sum(u != v for u, v in graph.edges)
    if graph.direction == "directed":
        reason = f", and {graph.why_directed}"
    elif speaking:
        reason = f", and {shown(speaking[0])} speaks of direction"
    else:
        reason = ""
    refusal = (
        f"{_example(graph, opposed)}; pass --two-way merge to read each such pair as one edge, "
        f"or --two-way keep for two parallel edges ({len(opposed):,} of the {proper:,} edges "
        f"have a reverse{reason})"
    )
    if reason or 2 * len(opposed) > proper:
        raise InputError(refusal)
    if _are_many(graph.edges, opposed, proper):
        if _hide_a_bridge(graph.edges):
            raise InputError(refusal)
        hints.doubt(Doubt(refusal))
    hints.note(
        f"{_example(graph, opposed)}; such a pair counts as two edges, "
        "unless you pass --two-way merge"
    )


def _example(graph: GraphFile, opposed: list[int]) -> str:
    return f"{graph.where(opposed[0])}: {shown(graph.edges[opposed[0]])} is listed both ways"


def _opposed(edges: list[Edge], among: Sequence[int]) -> list[int]:
    """The positions of the edges that have a reverse, where both are `among` these."""
    arcs = set(map(edges.__getitem__, among))
    if arcs.isdisjoint(map(itemgetter(1, 0), arcs)):
        return []
    return [i for i in among if (edge := edges[i])[::-1] in arcs and edge[0] != edge[1]]


def _ways(graph: GraphFile, keys: list[str]) -> dict[str, list[Way | None]]:
    """What each attribute says of each edge's direction, if it says anything of any."""
    ways = {}
    for key in keys:
        values = [str(attributes.get(key, "")) for attributes in graph.edge_attributes]
        if bears_on_direction(key, values):
            said = {value: stated_way(key, value) for value in set(values)}
            if any(said.values()):
                ways[key] = [said[value] for value in values]
    return ways


def _marked(ways: dict[str, list[Way | None]], way: Way) -> set[int]:
    return {i for column in ways.values() for i, said in enumerate(column) if said == way}


def _whole_edges(
    graph: GraphFile, ways: dict[str, list[Way | None]], opposed: Collection[int]
) -> set[int]:
    """The positions of the entries that the file shows to be edges, not halves of edges.

    A list of arcs gives every two-way street its reverse, so where most lack one it is none.
    """
    whole = _marked(ways, "undirected")
    two_way = {i for i in _marked(ways, "two-way") if graph.edges[i][0] != graph.edges[i][1]}
    if 2 * len(two_way.intersection(opposed)) < len(two_way):
        whole |= two_way
    return whole - _marked(ways, "directed")


def _are_many(edges: list[Edge], opposed: list[int], proper: int) -> bool:
    pairs = {frozenset(edges[position]) for position in opposed}
    return any(len(pairs) >= least and len(opposed) >= x * proper for least, x in _MANY_PAIRS)


def _hide_a_bridge(edges: list[Edge]) -> bool:
    import networkx as nx

    copies = Counter(edges)
    return any(copies[u, v] == copies[v, u] == 1 for u, v in nx.bridges(nx.Graph(edges)))


def _merged(
    graph: GraphFile, keys: list[str], counts: list[int] | None, hints: Hints
) -> list[Edge]:
    """Each arc answers at most one reverse, so two roads listed both ways stay two."""
    ways = _ways(graph, keys)
    whole = _marked(ways, "undirected")
    if len(whole) == len(graph.edges):  # The option overrules the file, or it would do nothing.
        whole = set()
    one_way = sorted(_marked(ways, "one-way"))
    if both := _opposed(graph.edges, one_way):
        hints.note(
            f"{_example(graph, both)}, each time as one-way, and is merged like any pair; "
            "if these are two roads, list both in the same direction"
        )
    unanswered: Counter[Edge] = Counter()
    edges = []
    for position, (u, v) in enumerate(graph.edges):
        for _ in range(counts[position] if counts else 1):
            if position in whole:
                edges.append((u, v))
            elif unanswered[v, u]:
                unanswered[v, u] -= 1
            else:
                unanswered[u, v] += 1
                edges.append((u, v))
    return edges
