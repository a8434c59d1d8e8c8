"""The rooted, shadow-complete tree on which the paper's steps work."""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from tapcert.api.bounds import feasible_network, with_listed_links, without_advice
from tapcert.api.graphs import as_instance
from tapcert.api.result import Pair
from tapcert.api.solving import Links
from tapcert.errors import InputError, counted, shown
from tapcert.model.instance import Instance
from tapcert.paper.naming import Naming, user_graph
from tapcert.rewiring.width import narrowest_root, width

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True, eq=False, repr=False)
class RootedTree:
    """What `rooted_tree` returns: the tree of a graph's bridges, with every shadow as a link.

    A vertex is a part of the graph between bridges, and goes by its least node. A link is a pair
    of vertices, the lesser first. If the nodes do not compare, the graph's order decides. As
    input, a link may have its ends in either order, and any node may stand for its vertex.
    """

    _naming: Naming

    @property
    def root(self) -> Hashable:
        """The vertex r."""
        return self._naming.vertex(0)

    @property
    def width(self) -> int:
        """The most leaves in one principal subtree (Definition 2)."""
        return width(self._naming.tree)

    @cached_property
    def vertex_of(self) -> dict[Hashable, Hashable]:
        """The vertex that holds each node of the graph."""
        naming = self._naming
        return {node: naming.vertex(naming.read_vertex(node)) for node in naming.graph.nodes}

    @cached_property
    def parent(self) -> dict[Hashable, Hashable]:
        """The parent of each vertex but the root."""
        naming, tree = self._naming, self._naming.tree
        below = naming.ascending(tree.edges)
        return {naming.vertex(v): naming.vertex(tree.parents[v]) for v in below}

    @cached_property
    def subtrees(self) -> dict[Hashable, tuple[Pair, ...]]:
        """The bridges of each principal subtree, by its top, which is a child of the root."""
        naming, wide = self._naming, self._naming.wide
        tops = naming.ascending(wide.tops)
        return {naming.vertex(top): naming.bridges(wide.subtree(top)) for top in tops}

    def link(self, link: Pair) -> Pair:
        """The name that this link has in every result."""
        return self._naming.link(self._naming.read_shadow(link))

    def path(self, link: Pair) -> tuple[Pair, ...]:
        """The bridges between two nodes, in ascending order. The pair need not be a link."""
        naming = self._naming
        return naming.bridges(naming.tree.path(*naming.read_ends(link)))

    def kind(self, link: Pair) -> str:
        """One of the in-links "up" and "in", or the cross-links "critical" and "non-critical".

        "in" is an in-link that is no up-link. No end of a critical link has degree 2.
        """
        kind = self._naming.wide.kind(self._naming.read_shadow(link))
        return kind.value.partition(",")[0]

    def source(self, link: Pair) -> Pair:
        """The cheapest given link whose path contains this link's path."""
        naming = self._naming
        return naming.given([naming.wide.source(naming.read_shadow(link))])[0]

    def cost(self, link: Pair) -> Fraction:
        """The cost of the link's source, which may be less than a given link's own."""
        return self._naming.cost([self._naming.read_shadow(link)])

    def group(self, link: Pair) -> int:
        """The link's cost group, from 1 (Appendix F). Links of cost 0 form group 0."""
        return self._naming.wide.group(self._naming.read_shadow(link))

    def __repr__(self) -> str:
        bridges = counted(len(self._naming.tree.edges), "bridge")
        return f"<RootedTree of {bridges}, root={self.root!r}, width={self.width}>"


def rooted_tree(
    graph: "networkx.Graph | Instance",
    links: Links = None,
    *,
    weight: Hashable = "weight",
    partial: bool = False,
    root: Hashable | None = None,
) -> RootedTree:
    """Contract a graph to its bridges, root it, and add the links' shadows (Section 2).

    The arguments are those of `tapcert.solve`, and are copied. Without a root, the tree gets one
    of least width. `partial` also contracts the bridges that no link covers.

    >>> import networkx as nx
    >>> tree = rooted_tree(nx.Graph(["ab", "bc", "ca", "cd", "de"]), [("e", "b", 0.5)], root="d")
    >>> tree.parent, tree.vertex_of["c"]
    ({'a': 'd', 'e': 'd'}, 'a')
    >>> tree.link(("d", "c")), tree.source(("d", "c")), tree.cost(("d", "c"))
    (('a', 'd'), ('e', 'b'), Fraction(1, 2))
    """
    instance, own = as_instance(graph, links, "weight" if weight is None else weight, root)
    if not instance.nodes:
        raise InputError("the graph has no node to be the root")
    with without_advice():
        network = with_listed_links(feasible_network(instance, partial, own))
    problem = network.problem
    if instance.root is None:
        problem = problem.rooted_at(narrowest_root(problem.tree))
    return RootedTree(Naming(user_graph(network, own), problem))


def naming_of(tree: object) -> Naming:
    if not isinstance(tree, RootedTree):
        raise InputError(f"expected the result of rooted_tree(graph, links), not {shown(tree)}")
    return tree._naming
