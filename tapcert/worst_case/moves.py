"""Random changes to a rooted tree and its links. Unlike the shrinker's edits, they may grow it."""

import math
import random
from collections import Counter
from collections.abc import Callable

from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.shrinking.edits import Editor
from tapcert.model.instance import Instance, Link
from tapcert.worst_case.optimum import CoverTable
from tapcert.worst_case.subject import Subject

_LEAF_SHARE = 0.7
_ANOTHER_MOVE = 0.4
_MOST_OFFERS = 40
_COST_SPREADS = (0.03, 0.15, 0.6)
_MARGINS = (0, 0.001, 0.05)


def moved(
    instance: Instance, editor: Editor, rng: random.Random, weighted: bool
) -> Instance | None:
    """Make one move or a few. The nodes must be 0 to n - 1, and the costs integers.

    Unless `weighted`, a new link costs as much as an old one, and no cost changes.
    """
    draft = _Draft(instance, rng, weighted)
    moves = _MOVES + _COST_MOVES * weighted
    rng.choice(moves)(draft)
    while rng.random() < _ANOTHER_MOVE:
        rng.choice(moves)(draft)
    # The editor also drops the links that are not allowed, and covers any bare edge.
    return editor.contracted(Instance(draft.edges, draft.links, draft.root), draft.contracted)


def glued(one: Instance, other: Instance) -> Instance:
    """Join two instances at their roots, so that what misleads in each does so together."""
    moving = [node for node in other.nodes if node != other.root]
    to = {node: len(one.nodes) + k for k, node in enumerate(moving)}
    root = int(one.root or 0)
    edges = [(to.get(u, root), to.get(v, root)) for u, v in other.edges]
    links = [(to.get(u, root), to.get(v, root), cost) for u, v, cost in links_of(other)]
    return Instance([*one.edges, *edges], [*links_of(one), *links], root)


def saturated(instance: Instance, subject: Subject, rng: random.Random, weighted: bool) -> Instance:
    """Add links that leave the optimum as it is. They can only tempt an LP or a solver.

    If `weighted`, each costs little more than it is worth, and otherwise as much as the others.
    """
    table, links = CoverTable.of(instance), list(links_of(instance))
    pairs = (*links, *(() if subject.is_builtin else instance.edges))
    taken = {frozenset(pair[:2]) for pair in pairs}
    for _ in range(rng.randint(1, _MOST_OFFERS)):
        u, v = (
            rng.choice(table.leaves if rng.random() < _LEAF_SHARE else instance.nodes) for _ in "uv"
        )
        if u == v or frozenset((u, v)) in taken or len(links) >= subject.max_links:
            continue
        worth = table.worth(u, v)
        cost = math.ceil(worth * (1 + rng.choice(_MARGINS))) if weighted else int(links[0].cost)
        if 0 < worth <= cost:
            table.add(u, v, cost)
            taken.add(frozenset((u, v)))
            links.insert(rng.randint(0, len(links)), Link(u, v, cost))
    return Instance(instance.edges, links, instance.root)


class _Draft:
    """An instance being changed. Each edge is [u, v], and each link is [u, v, cost]."""

    def __init__(self, instance: Instance, rng: random.Random, weighted: bool) -> None:
        self.edges = [[int(u), int(v)] for u, v in instance.edges]
        self.links = [[int(u), int(v), int(cost)] for u, v, cost in links_of(instance)]
        self.root = int(instance.root or 0)
        self.contracted: list[int] = []
        self._rng, self._weighted = rng, weighted

    def add_link(self) -> None:
        link = [self._end(), self._end(), self._cost()]
        self.links.insert(self._rng.randint(0, len(self.links)), link)

    def drop_link(self) -> None:
        if len(self.links) > 1:
            self.links.remove(self._link())

    def move_end(self) -> None:
        self._link()[self._side()] = self._end()

    def slide_end(self) -> None:
        link, side = self._link(), self._side()
        link[side] = self._rng.choice(self._neighbours(link[side]))

    def swap_ends(self) -> None:
        one, other, i, j = self._link(), self._link(), self._side(), self._side()
        one[i], other[j] = other[j], one[i]

    def move_subtree(self) -> None:
        edge, side = self._rng.choice(self.edges), self._side()
        staying = self._beyond(edge[1 - side], edge[side])
        edge[side] = self._rng.choice(staying[1:] or staying)

    def slide_subtree(self) -> None:
        edge, side = self._rng.choice(self.edges), self._side()
        if others := [v for v in self._neighbours(edge[side]) if v != edge[1 - side]]:
            edge[side] = self._rng.choice(others)

    def contract_edge(self) -> None:
        self.contracted.append(self._rng.randrange(len(self.edges)))

    def split_node(self) -> None:
        """Undo a contraction: a new neighbour takes over some of a node's edges and links."""
        self._split(self._node())

    def add_leaf(self) -> None:
        """Hang a leaf on a node or on half of one, and lead a link through it."""
        parent = self._node()
        leaf = self._hang(self._split(parent) if self._side() else parent)
        link, side = self._link(), self._side()
        self.links.append([leaf, link[side] if self._side() else self._end(), link[2]])
        link[side] = leaf

    def drop_leaf(self) -> None:
        """Contract a leaf's edge, and join two of its links into one."""
        leaf = self._rng.choice(self._leaves())
        self.contracted += [k for k, edge in enumerate(self.edges) if leaf in edge]
        if len(ending := [link for link in self.links if leaf in link[:2]]) > 1:
            kept, gone = self._rng.sample(ending, 2)
            kept[kept.index(leaf)] = gone[1 - gone.index(leaf)]
            self.links.remove(gone)

    def double_subtree(self) -> None:
        """Copy a small side of an edge with its links, and cross one link with its copy."""
        u, v = self._rng.choice(self.edges)
        if len(self._beyond(u, v)) > len(self._beyond(v, u)):
            u, v = v, u
        twin = {node: len(self.edges) + 1 + k for k, node in enumerate(self._beyond(u, v))}
        for pairs in (self.edges, self.links):
            touching = [pair for pair in pairs if pair[0] in twin or pair[1] in twin]
            pairs += [[twin.get(a, a), twin.get(b, b), *cost] for a, b, *cost in touching]
        if self._side():
            self._rng.choice(touching or self.links)[self._side()] = self._rng.choice(
                list(twin.values())
            )

    def move_root(self) -> None:
        self.root = self._rng.choice(self._neighbours(self.root))

    def reorder(self) -> None:
        """Solvers break ties by the order of the input."""
        self._rng.shuffle(self.links if self._side() else self.edges)

    def change_cost(self) -> None:
        link = self._link()
        link[2] = self._near(link[2])

    def _split(self, node: int) -> int:
        holders = [pair for pair in (*self.edges, *self.links) if node in pair[:2]]
        twin = self._hang(node)
        for pair in holders:
            if self._side():
                pair[pair.index(node)] = twin
        return twin

    def _hang(self, parent: int) -> int:
        self.edges.append([parent, len(self.edges) + 1])
        return len(self.edges)

    def _beyond(self, near: int, far: int) -> list[int]:
        """The nodes on the far side of an edge, `far` first."""
        nodes = [far]
        for node in nodes:
            nodes += [v for v in self._neighbours(node) if v != near and v not in nodes]
        return nodes

    def _neighbours(self, node: int) -> list[int]:
        return [u + v - node for u, v in self.edges if node in (u, v)]

    def _leaves(self) -> list[int]:
        degrees = Counter(node for edge in self.edges for node in edge)
        return [node for node, degree in degrees.items() if degree == 1]

    def _end(self) -> int:
        """Links between leaves cover most, so they are the likeliest to matter."""
        is_leaf = self._rng.random() < _LEAF_SHARE
        return self._rng.choice(self._leaves()) if is_leaf else self._node()

    def _node(self) -> int:
        return self._rng.randrange(len(self.edges) + 1)

    def _link(self) -> list[int]:
        return self._rng.choice(self.links)

    def _side(self) -> int:
        return self._rng.getrandbits(1)

    def _cost(self) -> int:
        cost = self._link()[2]
        return self._near(cost) if self._weighted else cost

    def _near(self, cost: int) -> int:
        spread = self._rng.choice(_COST_SPREADS)
        return max(1, round(cost * self._rng.lognormvariate(0, spread)))


_MOVES: list[Callable[[_Draft], None]] = [
    *[_Draft.add_link] * 3,
    _Draft.drop_link,
    *[_Draft.move_end] * 2,
    _Draft.slide_end,
    _Draft.swap_ends,
    _Draft.move_subtree,
    _Draft.slide_subtree,
    _Draft.contract_edge,
    _Draft.split_node,
    *[_Draft.add_leaf] * 2,
    _Draft.drop_leaf,
    _Draft.double_subtree,
    _Draft.move_root,
    _Draft.reorder,
]
_COST_MOVES: list[Callable[[_Draft], None]] = [_Draft.change_cost] * 4
