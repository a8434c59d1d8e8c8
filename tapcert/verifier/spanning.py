"""A spanning tree of the network, which shows that it is connected and where its bridges are."""

from array import array
from collections.abc import Sequence
from itertools import chain

from .numbering import Numbering
from .records import Instance, Node
from .text import Verbatim
from .tree import Paths, Tree
from .verdict import FormatError

Ends = Sequence[tuple[Node, Node, *tuple[object, ...]]]  # Edges, links or bare pairs.


class SpanningTree:
    """Each node is one vertex of `tree`. The tree's edge v is `instance.edges[edge_above[v]]`."""

    def __init__(self, instance: Instance, root: Node | None) -> None:
        self._edges = instance.edges
        # Without edges there is one node, under the name that it is first given.
        only_node = instance.links[0][0] if instance.links else root
        names: list[Node | None] = [*chain.from_iterable(instance.edges)] or [only_node]
        self._numbering = numbering = Numbering(names)
        ends = numbering.of_names if instance.edges else []

        if root is not None and root not in names:
            raise unknown_node(root)
        first = 0 if root is None else names.index(root)
        start = numbering.of_names[first]
        # One more number, which no edge reaches, stands for every unknown node.
        self._vertex, parents, self.edge_above = _depth_first(numbering.size + 1, ends, start)
        if -1 in (reached := [self._vertex[end] for end in ends]):
            apart = (Verbatim(ascii(names[i])) for i in (first, reached.index(-1)))
            raise FormatError("disconnected", "the network has no path from {} to {}", *apart)
        self.tree = Tree(parents)

    def vertices(self, nodes: Sequence[Node]) -> list[int]:
        vertices = list(map(self._vertex.__getitem__, self._numbering.numbers(nodes)))
        if -1 in vertices:
            raise unknown_node(nodes[vertices.index(-1)])
        return vertices

    def paths_between(self, pairs: Ends) -> Paths:
        first = self.vertices([pair[0] for pair in pairs])
        second = self.vertices([pair[1] for pair in pairs])
        return self.tree.paths(first, second)

    def bridges(self) -> list[int]:
        """The tree's edges that are bridges of the network, in ascending order.

        An edge outside the tree closes a cycle with the tree's path between its ends, so neither
        it nor an edge of that path is a bridge. Conversely, a tree edge on no such path is the
        only edge between the two sides into which it cuts the tree, so it is a bridge.
        """
        in_tree = bytearray(len(self._edges))
        for index in self.edge_above[1:]:
            in_tree[index] = True
        outside = [edge for index, edge in enumerate(self._edges) if not in_tree[index]]
        cycles = self.tree.loads(self.paths_between(outside))
        return [v for v in range(1, self.tree.size) if not cycles[v]]


def unknown_node(node: Node) -> FormatError:
    return FormatError("unknown-node", "{} is no node", Verbatim(ascii(node)))


def _depth_first(
    size: int, ends: Sequence[int], start: int
) -> tuple[Sequence[int], list[int], list[int]]:
    """Search the graph whose edge i joins the nodes `ends[2 * i]` and `ends[2 * i + 1]`.

    Return each node's place in preorder, or -1 if it is not reached. Then return, by that place,
    each one's parent and the edge that reached it.

    The places are a preorder because the stack is last in, first out: all that a node pushes, and
    all that those push in turn, is taken off before anything older.
    """
    # The ends at one node make a chain, from `last[node]` through `earlier` to -1.
    last, earlier = array("i", [-1]) * size, array("i")
    for end, node in enumerate(ends):
        earlier.append(last[node])
        last[node] = end
    place = array("i", [-1]) * size
    place[start] = 0
    parents, edge_above = [0], [-1]
    stack = [(0, last[start])]  # A place, and the first of its ends that is still to be followed.
    while stack:
        here, end = stack.pop()
        while end >= 0:
            node = ends[end ^ 1]  # At the other end of the same edge.
            if place[node] < 0:
                stack.append((here, earlier[end]))
                parents.append(here)
                edge_above.append(end // 2)
                place[node] = here = len(parents) - 1
                end = last[node]
            else:
                end = earlier[end]
    return place, parents, edge_above
