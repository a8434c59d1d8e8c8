"""Finds the bridges of an instance, and contracts it to the tree of those that links can cover."""

from itertools import chain
from types import SimpleNamespace as Record

from .parsing import MAX_COST_DIGITS, common_denominator
from .tree import Path, Tree
from .verdict import FormatError

Node = int | str


class Network:
    """`edge_of` takes a coverable bridge's index to its edge of `tree`. `paths` has the links
    that cover any, by index. `costs` are the links' costs times `denominator`.
    """

    def __init__(self, instance: Record, root: Node | None = None) -> None:
        self.every_pair = instance.links is None
        links = instance.links or []
        # A network without edges has one node, whatever it is called.
        names = list(chain.from_iterable(instance.edges)) or [links[0][0] if links else root]
        self._vertex = {name: v for v, name in enumerate(dict.fromkeys(names))}
        edges = [(self._vertex[u], self._vertex[v]) for u, v in instance.edges]
        spanning, place, arrivals = self._span(edges, 0 if root is None else self.vertex(root))
        self._renumber(place)

        # A spanning edge is a bridge when it lies on no network edge's path but its own.
        cycles = spanning.loads(spanning.path(place[u], place[v]) for u, v in edges)
        bridges = [v for v, count in enumerate(cycles) if count == 1]
        paths = [spanning.path(self.vertex(u), self.vertex(v)) for u, v, _ in links]
        covers = [1] * spanning.size if self.every_pair else spanning.loads(paths)
        coverable = [v for v in bridges if covers[v]]
        self.uncoverable = [instance.edges[arrivals[v]] for v in bridges if not covers[v]]
        self.edge_of = {arrivals[v]: edge for edge, v in enumerate(coverable, 1)}

        self.tree, block_of = spanning.contracted(coverable)
        self._renumber(block := list(map(block_of, range(spanning.size))))
        self.paths: dict[int, Path] = {
            link: (block[u], block[v], block[apex])
            for link, (u, v, apex) in enumerate(paths)
            if block[u] != block[v]
        }
        self.denominator = common_denominator((link[2] for link in links), MAX_COST_DIGITS)
        self.costs: list[int] = [int(link[2] * self.denominator) for link in links]

    def vertex(self, name: Node) -> int:
        if name not in self._vertex:
            raise FormatError("unknown-node", "{} is not a node of the network", name)
        return self._vertex[name]

    def _renumber(self, new: list[int]) -> None:
        self._vertex = {name: new[v] for name, v in self._vertex.items()}

    def _span(self, edges: list[tuple[int, int]], root: int) -> tuple[Tree, list[int], list[int]]:
        """A spanning tree, each node's place in it, and the edge that reached each place."""
        around: list[list[int]] = [[] for _ in self._vertex]
        for index, (u, v) in enumerate(edges):
            around[u].append(index)
            around[v].append(index)
        place = [-1] * len(around)
        parents: list[int] = []
        arrivals, stack = [], [(root, 0, -1)]
        while stack:
            v, parent, arrival = stack.pop()
            if place[v] < 0:
                place[v] = here = len(parents)
                parents.append(parent)
                arrivals.append(arrival)
                stack += [(sum(edges[i]) - v, here, i) for i in around[v] if i != arrival]
        if -1 in place:
            apart = [list(self._vertex)[v] for v in (root, place.index(-1))]
            raise FormatError("disconnected", "the network has no path from {} to {}", *apart)
        return Tree(parents), place, arrivals
