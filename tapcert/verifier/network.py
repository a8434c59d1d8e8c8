"""Finds the bridges of an instance, and contracts it to the tree of those that links can cover."""

from collections.abc import Iterable
from itertools import chain
from operator import itemgetter
from types import SimpleNamespace as Record
from typing import Any

from .limits import MAX_COST_DIGITS, Budget
from .syntax.grammar import common_denominator
from .syntax.reading import Verbatim
from .tree import Path, Tree
from .verdict import FormatError


class Network:
    """`edge_of` takes a coverable bridge's index to its edge of `tree`. `paths` has the links
    that cover any, by index. `costs` are the links' costs times `denominator`.
    """

    def __init__(self, instance: Record, root: object) -> None:
        self.every_pair, links = instance.links is None, instance.links or []
        self.budget = Budget(len(instance.edges) + len(links))
        # Keys are text, as integers can be chosen to hash alike. Without edges there is one node.
        self._number = {} if instance.edges else {ascii(links[0][0] if links else root): 0}
        names = map(ascii, chain.from_iterable(instance.edges))
        ends = [self._number.setdefault(name, len(self._number)) for name in names]
        self._vertex = list(range(len(self._number)))
        spanning, arrivals = self._span(ends, 0 if root is None else self.vertices([root])[0])

        # A spanning edge is a bridge when it lies on the path of no other edge.
        others = [instance.edges[i] for i in set(range(len(instance.edges))).difference(arrivals)]
        cycles = spanning.loads(self.paths_of(others, spanning))
        bridges = [v for v in range(1, spanning.size) if not cycles[v]]
        paths = self.paths_of(links, spanning)
        covers = [1] * spanning.size if self.every_pair else spanning.loads(paths)
        coverable = [v for v in bridges if covers[v]]
        self.uncoverable = [instance.edges[arrivals[v]] for v in bridges if not covers[v]]
        self.edge_of = {arrivals[v]: edge for edge, v in enumerate(coverable, 1)}

        self.tree, block_of = spanning.contracted(coverable)
        block = list(map(block_of, range(spanning.size)))
        self._vertex = [block[v] for v in self._vertex]
        moved = ((block[u], block[v], block[apex]) for u, v, apex in paths)
        self.paths = {link: path for link, path in enumerate(moved) if path[0] != path[1]}
        self.denominator = common_denominator((link[2] for link in links), MAX_COST_DIGITS, None)
        self.costs: list[int] = [int(link[2] * self.denominator) for link in links]

    def vertices(self, names: Iterable[object]) -> list[int]:
        try:
            return [self._vertex[i] for i in map(self._number.__getitem__, map(ascii, names))]
        except KeyError as error:
            raise FormatError("unknown-node", "{} is no node", Verbatim(*error.args)) from None

    def paths_of(self, pairs: list[Any], tree: Tree) -> list[Path]:
        return list(map(tree.path, *(self.vertices(map(itemgetter(i), pairs)) for i in (0, 1))))

    def _span(self, ends: list[int], root: int) -> tuple[Tree, list[int]]:
        """Renumber the nodes by a spanning tree. Return it, and the edge that reached each."""
        around: list[list[int]] = [[] for _ in self._vertex]
        for end, v in enumerate(ends):  # Edge i has the ends 2i and 2i + 1.
            around[v].append(end ^ 1)
        self._vertex = place = [-1] * len(around)
        parents: list[int] = []
        arrivals, stack = [], [(root, 0, -1)]
        while stack:
            v, parent, arrival = stack.pop()
            if place[v] < 0:
                place[v] = here = len(parents)
                parents.append(parent)
                arrivals.append(arrival)
                stack += [(ends[far], here, far // 2) for far in around[v] if far // 2 != arrival]
        if -1 in place:
            apart = [Verbatim(list(self._number)[v]) for v in (root, place.index(-1))]
            raise FormatError("disconnected", "the network has no path from {} to {}", *apart)
        return Tree(parents), arrivals
