"""Finds the bridges of an instance, and contracts it to the tree of those that links can cover."""

from itertools import chain
from types import SimpleNamespace as Record

from .limits import MAX_COST_DIGITS, Budget
from .parsing import common_denominator
from .reading import Verbatim
from .tree import Path, Tree
from .verdict import FormatError


class Network:
    """`edge_of` takes a coverable bridge's index to its edge of `tree`. `paths` has the links
    that cover any, by index. `costs` are the links' costs times `denominator`.
    """

    def __init__(self, instance: Record, root: object) -> None:
        self.every_pair, links = instance.links is None, instance.links or []
        self.budget = Budget(len(instance.edges) + len(links))
        # Without edges there is one node. Keys are text, as integers can be chosen to hash alike.
        names = chain.from_iterable(instance.edges or [[links[0][0] if links else root]])
        self._number = {name: v for v, name in enumerate(dict.fromkeys(map(ascii, names)))}
        self._vertex = list(range(len(self._number)))
        edges = [(self.vertex(u), self.vertex(v)) for u, v in instance.edges]
        spanning, arrivals = self._span(edges, 0 if root is None else self.vertex(root))

        # A spanning edge is a bridge when it lies on no network edge's path but its own.
        cycles = spanning.loads(spanning.path(self._vertex[u], self._vertex[v]) for u, v in edges)
        bridges = [v for v, count in enumerate(cycles) if count == 1]
        paths = [spanning.path(self.vertex(u), self.vertex(v)) for u, v, _ in links]
        covers = [1] * spanning.size if self.every_pair else spanning.loads(paths)
        coverable = [v for v in bridges if covers[v]]
        self.uncoverable = [instance.edges[arrivals[v]] for v in bridges if not covers[v]]
        self.edge_of = {arrivals[v]: edge for edge, v in enumerate(coverable, 1)}

        self.tree, block_of = spanning.contracted(coverable)
        block = list(map(block_of, range(spanning.size)))
        self._vertex = [block[v] for v in self._vertex]
        self.paths: dict[int, Path] = {
            link: (block[u], block[v], block[apex])
            for link, (u, v, apex) in enumerate(paths)
            if block[u] != block[v]
        }
        self.denominator = common_denominator((link[2] for link in links), MAX_COST_DIGITS)
        self.costs: list[int] = [int(link[2] * self.denominator) for link in links]

    def vertex(self, name: object) -> int:
        if (number := self._number.get(ascii(name))) is None:
            raise FormatError("unknown-node", "{} is not a node of the network", name)
        return self._vertex[number]

    def _span(self, edges: list[tuple[int, int]], root: int) -> tuple[Tree, list[int]]:
        """Renumber the nodes by a spanning tree. Return it, and the edge that reached each."""
        around: list[list[int]] = [[] for _ in self._vertex]
        for index, (u, v) in enumerate(edges):
            around[u].append(index)
            around[v].append(index)
        self._vertex = place = [-1] * len(around)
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
            apart = [Verbatim(list(self._number)[v]) for v in (root, place.index(-1))]
            raise FormatError("disconnected", "the network has no path from {} to {}", *apart)
        return Tree(parents), arrivals
