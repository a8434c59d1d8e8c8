"""The public strategies for any connectivity."""

import functools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

import networkx as nx
from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from tapcert.model.instance import Instance, Node
from tapcert_strategies.arguments import check_flags, check_integer, check_range, checked_cost_range
from tapcert_strategies.choices import Choices
from tapcert_strategies.core import mixed_names
from tapcert_strategies.costs import CostRange
from tapcert_strategies.cuts import Sketch
from tapcert_strategies.links import STYLES, Pair, ParentTree
from tapcert_strategies.networks import Wanted, network


def graphs(
    connectivity: int,
    *,
    min_nodes: int | None = None,
    max_nodes: int = 24,
    multigraphs: bool = False,
) -> st.SearchStrategy[nx.Graph]:
    """Simple graphs on the nodes 0 to n - 1, of exactly this edge connectivity.

    For 0 they are disconnected, and may have isolated nodes. With `multigraphs` a draw is a
    `networkx.MultiGraph`, which may have parallel edges and loops.

    >>> from hypothesis import find
    >>> find(graphs(2, max_nodes=6), lambda graph: len(graph) > 3).number_of_edges()
    4
    """
    check_integer("connectivity", connectivity, least=0)
    check_flags(multigraphs=multigraphs)
    min_nodes = _least_nodes(min_nodes, max_nodes, 0 if multigraphs else connectivity)
    return _graphs(connectivity, min_nodes, max_nodes, multigraphs)


def connectivity_instances(
    connectivity: int,
    *,
    start: int | None = None,
    min_nodes: int | None = None,
    max_nodes: int = 24,
    max_links: int = 80,
    min_cost: int = 1,
    max_cost: int = 1,
    fractions: bool = False,
    parallel_links: bool = False,
    multigraphs: bool = False,
    partial: bool = False,
) -> st.SearchStrategy[Instance]:
    """A graph of edge connectivity `start`, and links that together lift it to `connectivity`.

    `start` is `connectivity` - 1 unless it is given. With `partial`, the links fall short instead.
    `multigraphs` adds parallel edges and loops, and names nodes by integers and strings.
    The other arguments are those of `instances`.

    >>> from hypothesis import find
    >>> find(connectivity_instances(1, max_nodes=2, max_cost=9), lambda i: i.links[0].cost > 4)
    Instance(edges=[], links=[[0, 1, 5]], nodes=[0, 1])
    """
    check_integer("connectivity", connectivity, least=1)
    check_flags(parallel_links=parallel_links, multigraphs=multigraphs, partial=partial)
    start = connectivity - 1 if start is None else start
    check_integer("start", start, least=0)
    if start >= connectivity:
        raise InvalidArgument(f"start={start} must be below connectivity={connectivity}")
    simple_degree = connectivity if not parallel_links else 0 if multigraphs else start
    min_nodes = _least_nodes(min_nodes, max_nodes, simple_degree)
    # Lifting adds at most this many links for each node but the first.
    rise = connectivity - start
    check_integer("max_links", max_links, least=rise * (min_nodes - 1))
    max_nodes = min(max_nodes, max_links // rise + 1)
    costs = checked_cost_range(min_cost, max_cost, fractions)
    links = _Links(connectivity, max_links, parallel_links, partial)
    return _instances(start, min_nodes, max_nodes, multigraphs, links, costs)


def _least_nodes(min_nodes: int | None, max_nodes: int, simple_degree: int) -> int:
    """A node needs `simple_degree` different neighbours."""
    least = max(2, simple_degree + 1)
    min_nodes = least if min_nodes is None else min_nodes
    check_range("nodes", min_nodes, max_nodes, least)
    return min_nodes


@st.composite
def _graphs(
    draw: st.DrawFn, connectivity: int, min_nodes: int, max_nodes: int, multigraph: bool
) -> nx.Graph:
    choices = Choices(draw)
    size = choices.size(min_nodes, max_nodes)
    graph = nx.empty_graph(size, nx.MultiGraph if multigraph else nx.Graph)
    graph.add_edges_from(network(choices, Wanted(size, connectivity, multigraph)))
    return graph


@dataclass(frozen=True)
class _Links:
    """The links to draw: at most `most`, which reach `connectivity` unless they are `partial`."""

    connectivity: int
    most: int
    parallel: bool
    partial: bool

    def draw(self, choices: Choices, graph: Sketch, tree: ParentTree, count: int) -> list[Pair]:
        both, edges = Sketch(graph.size, graph.pairs), len(graph.pairs)
        offers: Iterable[Pair] = islice(
            _offers(choices, graph, tree), 2 * count + graph.size if count else 0
        )
        if choices.below(3) == 2:
            offers, count = self._rival_plans(graph, tree), self.most
        for u, v in offers:
            if both.admits(u, v, self.parallel):
                both.add(u, v)
            if len(both.pairs) == edges + count:
                break
        drawn = both.pairs[edges:]
        if self.partial and choices.below(2):
            return self._falling_short(choices, graph, drawn)
        while len(links := self._completed(choices, graph, drawn)) > self.most:
            del drawn[self.most - len(links) :]
        return self._falling_short(choices, graph, links) if self.partial else links

    def _rival_plans(self, graph: Sketch, tree: ParentTree) -> Iterator[Pair]:
        """A few long links and many short ones do the same, which misleads a greedy choice."""
        for sign in (-1, 1):
            both = Sketch(graph.size, graph.pairs)
            both.lift(self.connectivity, self.parallel, functools.partial(_by_length, tree, sign))
            yield from both.pairs[len(graph.pairs) :]

    def _completed(self, choices: Choices, graph: Sketch, drawn: list[Pair]) -> list[Pair]:
        both = Sketch(graph.size, graph.pairs + drawn)
        both.lift_at_random(choices, self.connectivity, self.parallel)
        return both.pairs[len(graph.pairs) :]

    def _falling_short(self, choices: Choices, graph: Sketch, links: list[Pair]) -> list[Pair]:
        """Drop links across one weak cut, until it lacks one at the least."""
        side = choices.pick(list(graph.weak_cuts(self.connectivity)))

        def crossing(pairs: list[Pair]) -> list[int]:
            return [k for k, (u, v) in enumerate(pairs) if (u in side) != (v in side)]

        dropped = crossing(links)[self.connectivity - 1 - len(crossing(graph.pairs)) :]
        return [link for k, link in enumerate(links) if k not in dropped]


def _by_length(tree: ParentTree, sign: int, pairs: list[Pair]) -> Pair:
    return min(pairs, key=lambda pair: sign * len(tree.path(*pair)))


def _offers(choices: Choices, graph: Sketch, tree: ParentTree) -> Iterator[Pair]:
    """Pairs in a style for trees, or between the nodes of least degree, or beside the edges."""
    match choices.below(5):
        case 3:
            weakest = sorted(range(graph.size), key=graph.degree)[: choices.size(2, graph.size)]
            while True:
                yield choices.pick(weakest), choices.pick(weakest)
        case 4:
            yield from choices.shuffled(graph.pairs)
    yield from choices.pick(STYLES).pairs(choices, tree)


def _barely_by_length(costs: list[Fraction], lengths: list[int]) -> list[Fraction]:
    """A longer link is dearer, but by so little that it is worth many short ones."""
    least, most, longest = min(costs), max(costs), max(lengths)
    return [max(least, most - (longest - length)) for length in lengths]


def _skeleton(graph: Sketch) -> ParentTree:
    """A tree that follows the edges where it can, to give the links a direction and a length."""
    parents = {v: u for u, v in graph.pairs if u < v}
    return ParentTree([0, *(parents.get(v, v - 1) for v in range(1, graph.size))])


@st.composite
def _instances(
    draw: st.DrawFn,
    start: int,
    min_nodes: int,
    max_nodes: int,
    multigraph: bool,
    links: _Links,
    cost_range: CostRange,
) -> Instance:
    choices = Choices(draw)
    # We draw the sizes first, so that shrinking a later choice does not shift the others.
    size = choices.size(min_nodes, max_nodes)
    cost_ceilings = cost_range.ceilings(choices)
    ceiling = choices.pick((size * size // 2, 2 * size, size, 3 * size, size * size))
    count = choices.size(0, min(ceiling, links.most))
    graph = Sketch(size, network(choices, Wanted(size, start, multigraph)))
    tree = _skeleton(graph)
    pairs = links.draw(choices, graph, tree, count)
    if multigraph and len(pairs) < links.most and choices.below(4) == 3:
        pairs.append((node := choices.below(size), node))
    lengths = [max(1, len(tree.path(u, v))) for u, v in pairs]
    costs = cost_range.draw(choices, lengths, cost_ceilings) if pairs else []
    if pairs and choices.below(4) == 3:
        costs = _barely_by_length(costs, lengths)
    edges, name = graph.pairs, mixed_names(choices, size) if multigraph else list[Node](range(size))
    if choices.below(4) == 3:
        edges, name = choices.shuffled(edges), choices.shuffled(name)
    return Instance(
        [(name[u], name[v]) for u, v in edges],
        [(name[u], name[v], cost) for (u, v), cost in zip(pairs, costs, strict=True)],
        nodes=name,
    )
