"""Graphs with awkward nodes, and what NetworkX and plain sums say about them."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
from hypothesis import strategies as st

from tapcert import paper
from tapcert_strategies import instances, wide_instances

# Some of these compare, some do not, and some clash with the names that tapcert invents.
RENAMINGS = (
    lambda i: -i,
    lambda i: (i % 3, i),
    lambda i: frozenset([i]),
    lambda i: (i, f"#{i // 3}", i + 0.5)[i % 3],
)


class Case:
    """A graph and its priced links. No method here calls tapcert, except `tree`."""

    def __init__(self, graph, links, root=None):
        self.graph, self.links, self.root = graph, links, root
        self.bridges = {frozenset(edge) for edge in nx.bridges(graph)}
        self._covered = [(self.path(link[:2]), Fraction(link[2])) for link in links]

    def __repr__(self):
        return f"Case(nx.MultiGraph({list(self.graph.edges())}), {self.links}, {self.root!r})"

    def tree(self):
        return paper.rooted_tree(self.graph, self.links, root=self.root)

    def path(self, link):
        walk = nx.shortest_path(self.graph, *link)
        return self.bridges & set(map(frozenset, nx.utils.pairwise(walk)))

    def price(self, link):
        path = self.path(link)
        assert path
        return min(cost for covered, cost in self._covered if path <= covered)

    def cost(self, x):
        return sum(self.price(link) * value for link, value in Counter(x).items())

    def loads(self, x):
        loads = dict.fromkeys(self.bridges, 0)
        for link, value in x.items():
            for bridge in self.path(link):
                loads[bridge] += value
        return loads

    def is_cross(self, link, root):
        """Whether the path runs through the root's part of the graph, and ends outside it."""
        one, other = (self.path((root, end)) for end in link)
        return bool(one and other and not one & other)

    def is_up(self, link, root):
        one, other = (self.path((root, end)) for end in link)
        return one <= other or other <= one

    def bridges_left_by(self, links):
        graph = nx.MultiGraph(self.graph)
        graph.add_edges_from(links)
        return set(map(frozenset, nx.bridges(graph)))

    def bill(self, links):
        """The cost of given links. A pair that was not given, in this order, raises."""
        return sum(min(Fraction(c) for *ends, c in self.links if tuple(ends) == p) for p in links)


@st.composite
def cases(draw):
    most = draw(st.sampled_from([1, 2, 5]))
    costs = {"max_cost": most, "fractions": most > 1}
    sizes = {"max_nodes": 12, "max_links": 20, "parallel_links": True, **costs}
    instance = draw(instances(multigraphs=True, **sizes) | wide_instances(**sizes))
    rename = draw(st.sampled_from(RENAMINGS))
    name = {node: rename(i) for i, node in enumerate(instance.nodes)}
    graph = nx.MultiGraph([(name[u], name[v]) for u, v in instance.edges])
    links = [(name[u], name[v], cost) for u, v, cost in instance.links]
    return Case(graph, links, draw(st.none() | st.sampled_from(list(graph))))


@st.composite
def forks(draw, weighted=True):
    """Forks under a root, with all leaves linked, where mixtures have much to rewire."""
    rename = draw(st.sampled_from(RENAMINGS))
    graph, leaves = nx.MultiGraph(), []
    for top, size in enumerate(draw(st.lists(st.integers(1, 2), min_size=3, max_size=4)), 1):
        leaves += (below := [rename(10 * top + leaf) for leaf in range(size)])
        graph.add_edges_from([(rename(0), rename(top)), *product([rename(top)], below)])
    costs = st.sampled_from([Fraction(n, 7) for n in (20, 22, 25, 29, 45)] if weighted else [1])
    return Case(graph, [(u, v, draw(costs)) for u, v in combinations(leaves, 2)], rename(0))


def mixture(case, rng):
    """The average of three optima under other costs, which is seldom integral."""
    repriced = ([(u, v, rng.randint(5, 9)) for u, v, _ in case.links] for _ in range(3))
    trees = (paper.rooted_tree(case.graph, links, root=case.root) for links in repriced)
    return paper.mix(case.tree(), map(paper.wide_lp, trees))


def degrees(x):
    totals = Counter()
    for link, value in x.items():
        for end in link:
            totals[end] += value
    return +totals


def unordered(pairs):
    return set(map(frozenset, pairs))
