"""A spanning tree of the network, which shows that it is connected and where its bridges are."""

from collections.abc import Iterable, Sequence
from itertools import chain

from .records import Instance, Node
from .text import Verbatim
from .tree import Path, Tree
from .verdict import FormatError

Ends = Sequence[tuple[Node, Node, *tuple[object, ...]]]  # Edges, links or bare pairs.


class SpanningTree:
    """Each node is one vertex of `tree`. The tree's edge v is `instance.edges[edge_above[v]]`."""

    def __init__(self, instance: Instance, root: Node | None) -> None:
        self._edges = instance.edges
        # A node is looked up by its text, because integers can be chosen to hash alike.
        self._number: dict[str, int] = {}
        names = map(ascii, chain.from_iterable(instance.edges))
        ends = [self._number.setdefault(name, len(self._number)) for name in names]
        if not instance.edges:  # There is one node, under the name that it is first given.
            self._number[ascii(instance.links[0][0] if instance.links else root)] = 0

        start = 0 if root is None else self._numbers([root])[0]
        self._vertex, parents, self.edge_above = _depth_first(len(self._number), ends, start)
        if -1 in self._vertex:
            apart = [Verbatim(list(self._number)[i]) for i in (start, self._vertex.index(-1))]
            raise FormatError("disconnected", "the network has no path from {} to {}", *apart)
        self.tree = Tree(parents)

    def vertices(self, nodes: Iterable[Node]) -> list[int]:
        return [self._vertex[number] for number in self._numbers(nodes)]

    def paths_between(self, pairs: Ends) -> list[Path]:
        first = self.vertices([pair[0] for pair in pairs])
        second = self.vertices([pair[1] for pair in pairs])
        return list(map(self.tree.path, first, second))

    def bridges(self) -> list[int]:
        """The tree's edges that are bridges of the network, in ascending order.

        An edge outside the tree closes a cycle with the tree's path between its ends, so neither
        it nor an edge of that path is a bridge. Conversely, a tree edge on no such path is the
        only edge between the two sides into which it cuts the tree, so it is a bridge.
        """
        in_tree = set(self.edge_above)
        outside = [edge for index, edge in enumerate(self._edges) if index not in in_tree]
        cycles = self.tree.loads(self.paths_between(outside))
        return [v for v in range(1, self.tree.size) if not cycles[v]]

    def _numbers(self, nodes: Iterable[Node]) -> list[int]:
        try:
            return list(map(self._number.__getitem__, map(ascii, nodes)))
        except KeyError as error:
            raise FormatError("unknown-node", "{} is no node", Verbatim(*error.args)) from None


def _depth_first(size: int, ends: list[int], start: int) -> tuple[list[int], list[int], list[int]]:
    """Search the graph whose edge i joins the nodes `ends[2 * i]` and `ends[2 * i + 1]`.

    Return each node's place in preorder, or -1 if it is not reached. Then return, by that place,
    each one's parent and the edge that reached it.

    The places are a preorder because the stack is last in, first out: all that a node pushes, and
    all that those push in turn, is taken off before anything older.
    """
    far_ends: list[list[int]] = [[] for _ in range(size)]
    for end, node in enumerate(ends):
        far_ends[node].append(end ^ 1)  # The other end of the same edge.
    place = [-1] * size
    parents: list[int] = []
    edge_above: list[int] = []
    stack = [(start, 0, -1)]
    while stack:
        node, parent, edge = stack.pop()
        if place[node] < 0:
            place[node] = here = len(parents)
            parents.append(parent)
            edge_above.append(edge)
            stack += [(ends[far], here, far // 2) for far in far_ends[node] if far // 2 != edge]
    return place, parents, edge_above
