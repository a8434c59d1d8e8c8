"""Draws links in one of several styles, and then adds links until they cover the tree."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from tapcert_strategies.choices import Choices

Pair = tuple[int, int]


class ParentTree:
    """A tree given as a list of parents, with the queries that the link styles need."""

    def __init__(self, parents: list[int]) -> None:
        self.parents = parents
        self.size = len(parents)
        self.around: list[list[int]] = [[] for _ in parents]
        for v in range(1, self.size):
            self.around[v].append(parents[v])
            self.around[parents[v]].append(v)
        self.leaves: list[int] = []
        stack = [0]
        while stack:
            v = stack.pop()
            if len(self.around[v]) == 1:
                self.leaves.append(v)
            stack += [w for w in reversed(self.around[v]) if w > v]

    def path(self, u: int, v: int) -> list[int]:
        """The edges between u and v, each named by its lower end."""
        edges = []
        while u != v:
            edges.append(max(u, v))
            u, v = min(u, v), self.parents[max(u, v)]
        return edges

    def leaf_pairing(self) -> list[Pair]:
        """A cover by the fewest links (Eswaran and Tarjan): each leaf joins the opposite one."""
        count, half = len(self.leaves), len(self.leaves) // 2
        return [(self.leaves[i], self.leaves[i + half]) for i in range(count - half)]

    def hop_over(self, edge: int) -> Pair:
        """A link of two edges that covers `edge`, or of one where the tree has no more."""
        parent = self.parents[edge]
        beyond = [(edge, w) for w in self.around[parent] if w != edge]
        beyond += [(parent, w) for w in self.around[edge] if w != parent]
        return beyond[0] if beyond else (parent, edge)


def _anywhere(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    while True:
        yield choices.below(tree.size), choices.below(tree.size)


def _between_leaves(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    while True:
        yield choices.pick(tree.leaves), choices.pick(tree.leaves)


def _short(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    steps = choices.between(2, 4)
    while True:
        start = before = end = choices.below(tree.size)
        for _ in range(steps):
            before, end = end, choices.pick([w for w in tree.around[end] if w != before] or [end])
        yield start, end


def _upward(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    while True:
        bottom = choices.between(1, tree.size - 1)
        yield bottom, choices.pick([0, *tree.path(0, tree.parents[bottom])])


def _odd_cycles(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    """Odd cycles through the leaves. At x = 1/2 they cover the leaves for less than any cover."""
    lengths = choices.pick(((3,), (3, 5, 7), (5,), (len(tree.leaves),)))
    for _ in range(choices.pick((1, 1, 2, tree.size))):
        leaves = choices.shuffled(tree.leaves)
        while leaves:
            length = choices.pick(lengths)
            cycle, leaves = leaves[:length], leaves[length:]
            yield from zip(cycle, cycle[1:] + cycle[:1], strict=True)


def _across(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    """Every link has an end in each of two groups. A group of one makes a fan."""
    order = choices.shuffled(range(tree.size))
    cut = choices.pick((1, choices.between(1, tree.size // 2), tree.size // 2))
    while True:
        yield choices.pick(order[:cut]), choices.pick(order[cut:])


def _lopsided(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    """The last vertices get only the links that a cover needs, however many the others have."""
    reach = tree.size - choices.pick((1, choices.between(1, tree.size // 2)))
    while True:
        yield choices.below(reach), choices.below(reach)


def _every_pair(choices: Choices, tree: ParentTree) -> Iterator[Pair]:
    """Pairs without repetition, so that dense and complete sets of links turn up."""
    order = choices.shuffled(range(tree.size))
    for step in range(1, tree.size // 2 + 1):
        for start in range(tree.size):
            yield order[start], order[(start + step) % tree.size]


@dataclass(frozen=True)
class Style:
    """A way to draw links. Edges that they miss get short links if `hops`, or else long ones."""

    pairs: Callable[[Choices, ParentTree], Iterator[Pair]]
    hops: bool


STYLES = (
    Style(_anywhere, hops=False),
    Style(_anywhere, hops=True),
    Style(_between_leaves, hops=False),
    Style(_short, hops=True),
    Style(_upward, hops=True),
    Style(_odd_cycles, hops=False),
    Style(_across, hops=False),
    Style(_lopsided, hops=True),
    Style(_every_pair, hops=False),
)


def covering_links(
    choices: Choices, tree: ParentTree, style: Style, count: int, most: int, parallel: bool
) -> list[Pair]:
    """About `count` drawn links, completed to a cover of at most `most`."""
    taken = {(tree.parents[v], v) for v in range(1, tree.size)}
    drawn: list[Pair] = []
    pairs = islice(style.pairs(choices, tree), 2 * count + tree.size)
    while len(drawn) < count and (pair := next(pairs, None)):
        u, v = sorted(pair)
        if u != v and (parallel or (u, v) not in taken):
            taken.add((u, v))
            drawn.append((u, v))
    if style.hops:
        hops = map(tree.hop_over, reversed(range(1, tree.size)))
        if len(links := _completed(tree, drawn, hops)) <= most:
            return links
    while len(links := _completed(tree, drawn, tree.leaf_pairing())) > most:
        del drawn[most - len(links) :]
    return links


def _completed(tree: ParentTree, drawn: list[Pair], spares: Iterable[Pair]) -> list[Pair]:
    """Add each spare link that covers something new, and so is parallel to no other."""
    links = list(drawn)
    uncovered = set(range(1, tree.size)).difference(*(tree.path(u, v) for u, v in drawn))
    for u, v in spares:
        if uncovered and not uncovered.isdisjoint(path := tree.path(u, v)):
            uncovered.difference_update(path)
            links.append((min(u, v), max(u, v)))
    return links
