"""The sets that a certificate names, with d(S), a(S) and b(S): "Trees of sets" on the page."""

from collections.abc import Sequence
from functools import cached_property

from ..proof.odd_links import LinkEnds
from ..records import Node, Term
from ..tree import Paths, Tree, packed
from ..verdict import require
from .graph import Edge, Graph
from .records import Entry

_OPERATIONS_PER_END = 5


class SetTree:
    """Entry i is vertex i + 1 of `tree`, and a node that no entry lists is at the root 0.

    So an edge or link crosses the set of entry i just when its path runs through the tree's edge
    i + 1. The lists `size`, `d` and `a` go by those edges, and their first entries are unused.
    Only the listed nodes, and the edges and links at them, are ever looked at. `code` rejects a
    node that is listed twice.
    """

    def __init__(self, graph: Graph, entries: Sequence[Entry], code: str = "tree-repeat") -> None:
        self._graph = graph
        self.tree = Tree(_parents([depth for depth, _ in entries]))
        self._vertex = graph.owners([[], *(nodes for _, nodes in entries)], code)
        graph.budget.earn(len(entries) + len(self._vertex))

        _, edge_paths = self._touching(graph.edges, graph.edges_at)
        self._links, self._paths = self._touching(graph.links, graph.links_at)
        # A path from a node's vertex to the root runs through the edges of the sets that hold it.
        self.size = self.tree.loads((vertex, 0, 0) for vertex in self._vertex.values())
        self.d, self.a = self.tree.loads(edge_paths), self.tree.loads(self._paths)
        if graph.every_pair:
            self.a = [size * (graph.size - size) for size in self.size]
        self._crossing: dict[int, Sequence[int]] = {}

    @classmethod
    def of_disjoint(cls, graph: Graph, sets: list[list[Node]], code: str) -> "SetTree":
        return cls(graph, [(1, nodes) for nodes in sets], code)

    def vertex(self, node: int) -> int:
        return self._vertex.get(node, 0)

    def is_cut(self, edge: int) -> bool:
        return 0 < self.size[edge] < self._graph.size

    def b(self, edge: int, k: int) -> int:
        return max(0, min(k - self.d[edge], self.a[edge]))

    def crossing(self, edge: int) -> Sequence[int]:
        """The listed links that cross the set."""
        if edge not in self._crossing:
            positions = self._link_ends.odd_links([edge], self.a[edge], self._graph.budget)
            self._crossing[edge] = packed(map(self._links.__getitem__, positions))
        return self._crossing[edge]

    def add_cut_rows(self, terms: list[Term], total: list[int] | dict[int, int]) -> None:
        """For each term, add its multiple to the `total` of each link that crosses its edge's set.

        Go set by set, or through the whole tree by sums over paths, whichever is quicker.
        """
        by_set = sum(self.a[edge] for edge, _ in terms)
        by_tree = self.tree.size + len(self._links)
        self._graph.budget.spend(min(by_set, by_tree), max(multiple for _, multiple in terms))
        if by_set <= by_tree:
            for edge, multiple in terms:
                for link in self.crossing(edge):
                    total[link] += multiple
            return
        on_edges = [0] * self.tree.size
        for edge, multiple in terms:
            on_edges[edge] += multiple
        for link, value in zip(
            self._links, self.tree.path_sums(on_edges, self._paths), strict=True
        ):
            if value:
                total[link] += value

    def _touching(self, pairs: list[Edge], at: list[list[int]]) -> tuple[Sequence[int], Paths]:
        """The indices and the paths of the pairs that have an end at a listed node."""
        at_listed = [at[node] for node in self._vertex]
        self._graph.budget.spend(_OPERATIONS_PER_END * sum(map(len, at_listed)))
        indices = packed(sorted(set().union(*at_listed)))
        first = [self.vertex(pairs[index][0]) for index in indices]
        second = [self.vertex(pairs[index][1]) for index in indices]
        return indices, self.tree.paths(first, second)

    @cached_property
    def _link_ends(self) -> LinkEnds:
        return LinkEnds(self.tree, self._paths)


def _parents(depths: list[int]) -> list[int]:
    """An entry's parent is the nearest earlier one that is less deep. An outline is a preorder."""
    parents, open_at_depth = [0], [0]
    for vertex, depth in enumerate(depths, 1):
        fits = 1 <= depth <= len(open_at_depth)
        require(fits, "tree-depth", "entry {} cannot have the depth {}", vertex - 1, depth)
        del open_at_depth[depth:]
        parents.append(open_at_depth[-1])
        open_at_depth.append(vertex)
    return parents
