"""Instances that reach the paper's interesting cases, which plain random ones seldom do."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations

from hypothesis import strategies as st

from tapcert.model.instance import Instance
from tapcert_strategies.choices import Choices
from tapcert_strategies.core import instances, wide_instances
from tapcert_strategies.costs import CostRange
from tapcert_strategies.links import Pair, ParentTree


@dataclass(frozen=True)
class _PriceList:
    """Each link costs one of `prices`, whatever its length."""

    prices: Sequence[int]

    def draw(self, choices: Choices, lengths: list[int]) -> list[int]:
        return [choices.pick(self.prices) for _ in lengths]


_Costs = CostRange | _PriceList


@dataclass
class _Draft:
    """A tree that grows from the root 0, and its links."""

    choices: Choices
    parents: list[int] = field(default_factory=lambda: [0])
    links: list[Pair] = field(default_factory=list)

    def grow(self, parent: int, count: int = 1) -> list[int]:
        self.parents += [parent] * count
        return list(range(len(self.parents) - count, len(self.parents)))

    def subtree(self, leaves: int) -> list[int]:
        """Hang a random tree under the root, and return its leaves."""
        ends = self.grow(0)
        while len(ends) < leaves:
            branches = self.choices.between(2, leaves - len(ends) + 1)
            ends += self.grow(ends.pop(self.choices.below(len(ends))), branches)
        return ends

    def scatter(self, ends: list[int], count: int) -> None:
        self.links += [self.choices.pick(list(combinations(ends, 2))) for _ in range(count)]

    def cycle(self, ends: list[int]) -> None:
        self.links += zip(ends, ends[1:] + ends[:1], strict=True)

    def instance(self, cost_range: _Costs) -> Instance:
        """A link to the root covers whatever the others miss."""
        tree = ParentTree(self.parents)
        links = list(dict.fromkeys((min(link), max(link)) for link in self.links))
        covered = {edge for link in links for edge in tree.path(*link)}
        for v in reversed(range(1, len(self.parents))):
            if v not in covered:
                links.append((0, v))
                covered.update(tree.path(0, v))
        costs = cost_range.draw(self.choices, [len(tree.path(*link)) for link in links])
        edges = [(parent, v) for v, parent in enumerate(self.parents) if v]
        return Instance(edges, [(*link, c) for link, c in zip(links, costs, strict=True)], root=0)


def _leaf_links(draft: _Draft) -> None:
    """A few principal subtrees, with about three links for every two leaves."""
    choices = draft.choices
    leaves = [v for _ in range(choices.between(2, 3)) for v in draft.subtree(choices.size(1, 4))]
    draft.scatter(leaves, len(leaves) * 3 // 2)


def _cycles(draft: _Draft) -> None:
    """Links in short cycles through the leaves, which give the LP optima with x = 1/2."""
    choices = draft.choices
    leaves = choices.shuffled([v for _ in range(choices.size(2, 5)) for v in draft.subtree(2)])
    while leaves:
        length = choices.between(3, 5)
        length = length if len(leaves) >= length + 3 else len(leaves)
        draft.cycle(leaves[:length])
        del leaves[:length]


def _matching_gadget(draft: _Draft) -> None:
    """The reduction from 3-dimensional matching, with each element in two triples."""
    size = draft.choices.size(2, 3)
    sides = [draft.choices.shuffled(draft.grow(0, size) * 2) for _ in range(3)]
    for w, x, y in zip(*sides, strict=True):
        a, b = draft.grow(w, 2)
        draft.links += [(a, b), (a, x), (b, y)]


def _far_ends(draft: _Draft) -> None:
    """A cycle of links at x = 1/2 that satisfies the odd rows, but is not in the k-wide LP."""
    (lone,), (top,) = draft.grow(0), draft.grow(0)
    shallow, fork = draft.grow(top, 2)
    first, second = draft.grow(fork, 2)
    draft.links += [(0, first), (lone, shallow), (lone, second), (shallow, second), (first, second)]
    if draft.choices.below(2):
        draft.cycle(draft.subtree(draft.choices.between(2, 4)) + draft.grow(0))
    draft.scatter(list(range(len(draft.parents))), draft.choices.below(3))


def _dense_star(draft: _Draft) -> None:
    """A star with many perfect matchings, whose mixture has even cycles to sparsify."""
    leaves = draft.grow(0, 2 * draft.choices.size(2, 4))
    draft.links += [pair for pair in combinations(leaves, 2) if draft.choices.below(4)]


def _dense_forks(draft: _Draft) -> None:
    """Most pairs of leaves are linked, so a subtree's local solutions differ little in cost."""
    leaves = [v for _ in range(draft.choices.between(3, 4)) for v in draft.subtree(2)]
    draft.links += [pair for pair in combinations(leaves, 2) if draft.choices.below(8) < 7]


def _dense_tufts(draft: _Draft) -> None:
    """A subtree has several active vertices, so the cost of a link that is rewired away decides."""
    leaves = [v for _ in range(3) for v in draft.subtree(4)]
    draft.links += [pair for pair in combinations(leaves, 2) if draft.choices.below(8) < 5]


def _spider(draft: _Draft) -> None:
    """Cross-links end in the middle of each leg, at degree 2, where B cannot rewire them."""
    knees = draft.grow(0, draft.choices.size(5, 9))
    for knee in knees:
        if draft.choices.below(6) < 5:
            draft.links.append((knee, draft.grow(knee)[0]))
    draft.scatter(knees, 3 * len(knees))


def _odd_star(draft: _Draft) -> None:
    """The cut LP covers an odd cycle of leaves for too little, which the oracle notices."""
    leaves = draft.grow(0, draft.choices.pick((3, 5)))
    draft.scatter(leaves, len(leaves) + draft.choices.size(0, 3))


def _double_stars(draft: _Draft) -> None:
    """Heavy edges, each with about five links across it, joined in a chain by light edges."""
    left = 0
    for remaining in reversed(range(draft.choices.between(1, 2) + draft.choices.below(2))):
        (right,) = draft.grow(left)
        pairs = draft.choices.between(4, 6)
        here, there = draft.grow(left, pairs), draft.grow(right, pairs)
        draft.links += zip(here, there, strict=True)
        draft.scatter(here + there, draft.choices.below(3))
        if remaining:
            (left,) = draft.grow(right)
            draft.links.append((right, left))


@st.composite
def _drafted(draw: st.DrawFn, build: Callable[[_Draft], None], cost_range: _Costs) -> Instance:
    draft = _Draft(Choices(draw))
    build(draft)
    return draft.instance(cost_range)


@st.composite
def fractional_graphs(draw: st.DrawFn, max_vertices: int = 9) -> dict[Pair, Fraction]:
    """Vectors on a graph's edges with every degree at most 1, for the matching lemma alone."""
    choices = Choices(draw)
    pairs = list(combinations(range(choices.size(2, max_vertices)), 2))
    most = choices.pick((1, 3, 50))
    count = choices.size(1, len(pairs))
    weights = {choices.pick(pairs): choices.between(1, most) for _ in range(count)}
    heaviest = max(sum(w for e, w in weights.items() if v in e) for v in range(max_vertices))
    return {edge: Fraction(weight, heaviest) for edge, weight in weights.items()}


_UNIT, _CLOSE, _SPREAD = CostRange(1, 1, False), CostRange(4, 9, False), CostRange(1, 30, False)
_ONE_GROUP = _PriceList(range(20, 30))
# The groups start at 8, 12 and 18, and the last one ends at 27. Beside these are their neighbours.
_GROUP_LIMITS = _PriceList((8, 12, 27, 18, 8, 12, 27, 11, 17, 26))
_SOME_FREE = _PriceList((1, 0, 2, 3))

PAPER_STRATEGIES: dict[str, st.SearchStrategy[Instance]] = {
    "random": instances(max_nodes=12, max_links=20, parallel_links=True, multigraphs=True),
    "wide": wide_instances(width=4, min_nodes=8, max_nodes=16, max_links=24),
    "leaf-links": _drafted(_leaf_links, _UNIT),
    "cycles": _drafted(_cycles, _UNIT),
    "gadget": _drafted(_matching_gadget, _UNIT),
    "far-ends": _drafted(_far_ends, _UNIT),
    "dense-star": _drafted(_dense_star, _UNIT),
    "spider": _drafted(_spider, _UNIT),
    "odd-star": _drafted(_odd_star, _UNIT),
    "double-stars": _drafted(_double_stars, _UNIT),
    "wide-costs": wide_instances(min_nodes=6, max_nodes=14, max_links=24, max_cost=20),
    "odd-costs": instances(max_nodes=10, max_links=14, min_cost=0, max_cost=10**18, fractions=True),
    "cycles-costs": _drafted(_cycles, _CLOSE),
    "star-costs": _drafted(_dense_star, _CLOSE),
    "chain-costs": _drafted(_double_stars, _SPREAD),
    "close-costs": _drafted(_dense_forks, _ONE_GROUP),
    "close-tufts": _drafted(_dense_tufts, _ONE_GROUP),
    "group-limits": _drafted(_cycles, _GROUP_LIMITS),
    "free-links": _drafted(_leaf_links, _SOME_FREE),
}
