"""The public strategies."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import networkx as nx
from hypothesis import strategies as st

from tapcert.model.instance import Instance, Node
from tapcert_strategies.arguments import check_flags, check_integer, check_range, checked_cost_range
from tapcert_strategies.choices import Choices
from tapcert_strategies.costs import CostRange
from tapcert_strategies.links import STYLES, Pair, ParentTree, covering_links
from tapcert_strategies.shapes import SHAPES, Shape, shaped, wide


def trees(*, min_nodes: int = 2, max_nodes: int = 24) -> st.SearchStrategy[nx.Graph]:
    """Trees on the nodes 0 to n - 1: paths, stars, hubs, caterpillars, binary trees and more.

    >>> from hypothesis import find
    >>> list(find(trees(), lambda tree: len(tree) > 2).edges)
    [(0, 1), (0, 2)]
    """
    check_range("nodes", min_nodes, max_nodes, least=1)
    return _trees(min_nodes, max_nodes)


def instances(
    *,
    min_nodes: int = 3,
    max_nodes: int = 24,
    max_links: int = 80,
    min_cost: int = 1,
    max_cost: int = 1,
    fractions: bool = False,
    parallel_links: bool = False,
    multigraphs: bool = False,
) -> st.SearchStrategy[Instance]:
    """Feasible instances: a tree on the nodes 0 to n - 1, and links that cover every edge.

    Costs are integers from `min_cost` to `max_cost`, or with `fractions` rationals in that
    range. `parallel_links` lets a link join the ends of an edge or of another link.
    `multigraphs` adds cycles and doubled edges, and names nodes by integers and strings.

    >>> from hypothesis import find
    >>> find(instances(max_cost=9), lambda instance: instance.links[0].cost > 4)
    Instance(edges=[[0, 1], [0, 2]], links=[[1, 2, 5]])
    """
    check_flags(multigraphs=multigraphs)
    cost_range = checked_cost_range(min_cost, max_cost, fractions)
    parameters = _parameters(min_nodes, max_nodes, max_links, cost_range, parallel_links)
    return _instances(parameters, SHAPES, _as_multigraph if multigraphs else _as_tree)


def wide_instances(
    *,
    width: int = 3,
    min_nodes: int = 3,
    max_nodes: int = 24,
    max_links: int = 80,
    min_cost: int = 1,
    max_cost: int = 1,
    fractions: bool = False,
    parallel_links: bool = False,
) -> st.SearchStrategy[Instance]:
    """Like `instances`, with root 0 and at most `width` leaves in each subtree under the root."""
    check_integer("width", width, least=1)
    cost_range = checked_cost_range(min_cost, max_cost, fractions)
    parameters = _parameters(min_nodes, max_nodes, max_links, cost_range, parallel_links)
    return _instances(parameters, (partial(wide, width=width),), _as_rooted_tree)


@dataclass(frozen=True)
class _Parameters:
    min_nodes: int
    max_nodes: int
    max_links: int
    cost_range: CostRange
    parallel_links: bool


@dataclass(frozen=True)
class _Layout:
    """The network's edges, the name of each vertex, and the root."""

    edges: list[Pair]
    names: list[Node]
    root: Node | None = None


_Arrangement = Callable[[Choices, list[int], list[Pair]], _Layout]


@st.composite
def _trees(draw: st.DrawFn, min_nodes: int, max_nodes: int) -> nx.Graph:
    choices = Choices(draw)
    parents = shaped(choices, choices.pick(SHAPES), min_nodes, choices.size(min_nodes, max_nodes))
    tree = nx.empty_graph(len(parents))
    tree.add_edges_from(_edges(parents))
    return tree


@st.composite
def _instances(
    draw: st.DrawFn, parameters: _Parameters, shapes: tuple[Shape, ...], arrange: _Arrangement
) -> Instance:
    choices = Choices(draw)
    # We draw the sizes first, so that shrinking a later choice does not shift the others.
    size = choices.size(parameters.min_nodes, parameters.max_nodes)
    shape, style = choices.pick(shapes), choices.pick(STYLES)
    cost_ceilings = parameters.cost_range.ceilings(choices)
    ceiling = choices.pick((size * size // 2, 2 * size, size, size // 2, size * size))
    count = choices.size(0, min(ceiling, parameters.max_links))
    tree = ParentTree(shaped(choices, shape, parameters.min_nodes, size))
    pairs = covering_links(
        choices, tree, style, count, parameters.max_links, parameters.parallel_links
    )
    lengths = [len(tree.path(u, v)) for u, v in pairs]
    costs = parameters.cost_range.draw(choices, lengths, cost_ceilings)
    layout = arrange(choices, tree.parents, [] if parameters.parallel_links else pairs)
    name = layout.names
    return Instance(
        [(name[u], name[v]) for u, v in layout.edges],
        [(name[u], name[v], cost) for (u, v), cost in zip(pairs, costs, strict=True)],
        layout.root,
    )


def _edges(parents: list[int]) -> list[Pair]:
    return [(parents[v], v) for v in range(1, len(parents))]


def _as_rooted_tree(choices: Choices, parents: list[int], avoided: list[Pair]) -> _Layout:
    return _Layout(_edges(parents), list(range(len(parents))), root=0)


def _as_tree(choices: Choices, parents: list[int], avoided: list[Pair]) -> _Layout:
    """One draw in four is renumbered, as solvers may not assume that parents come first."""
    edges, names = _edges(parents), list[Node](range(len(parents)))
    if choices.below(4) == 3:
        edges, names = choices.shuffled(edges), choices.shuffled(names)
    return _Layout(edges, names)


def _as_multigraph(choices: Choices, parents: list[int], avoided: list[Pair]) -> _Layout:
    edges = _edges(parents)
    for _ in range(choices.below(len(parents) // 3 + 2)):
        top, bottom = choices.pick(edges)
        for _ in range(choices.below(3)):
            top = parents[top]
        if (top, bottom) not in avoided:
            edges.append((top, bottom))
    return _Layout(edges, mixed_names(choices, len(parents)))


def mixed_names(choices: Choices, size: int) -> list[Node]:
    """One string is the previous vertex's number, to catch code that confuses 1 with "1"."""
    return [choices.pick(list[Node]([v, f"n{v}", str(v - 1)])) for v in range(size)]


def _parameters(
    min_nodes: int, max_nodes: int, max_links: int, cost_range: CostRange, parallel_links: bool
) -> _Parameters:
    check_flags(parallel_links=parallel_links)
    # Only a link parallel to it can cover a lone edge.
    check_range("nodes", min_nodes, max_nodes, least=2 if parallel_links else 3)
    # A star needs a link for every two leaves.
    check_integer("max_links", max_links, least=min_nodes // 2)
    coverable = min(max_nodes, 2 * max_links + 1)
    return _Parameters(min_nodes, coverable, max_links, cost_range, parallel_links)
