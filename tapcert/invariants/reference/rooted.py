"""A rooted tree with priced links, in the terms of Section 2."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from fractions import Fraction
from functools import cache, cached_property
from itertools import combinations, permutations

from tapcert.invariants.reference.factors import Costs

Exact = int | Fraction
Pair = tuple[int, int]


class Kind(Enum):
    UP = auto()
    IN_NOT_UP = auto()
    CRITICAL = auto()
    NON_CRITICAL = auto()


IN = (Kind.UP, Kind.IN_NOT_UP)
CROSS = (Kind.CRITICAL, Kind.NON_CRITICAL)


class Rooted:
    """The root is vertex 0, parents come first, and an edge goes by its lower end."""

    def __init__(self, parents: Sequence[int], links: Sequence[Pair], costs: Sequence[int]) -> None:
        self.parents, self.links, self.costs = parents, links, costs
        self.edges = range(1, len(parents))
        self.above: list[list[int]] = [[]]  # The edges from each vertex up to the root.
        for v in self.edges:
            self.above.append([v, *self.above[parents[v]]])
        self.degree = Counter(v for edge in self.edges for v in self.ends(edge))
        self.leaves = [v for v in self.edges if self.degree[v] == 1]
        self.critical = {v for v in self.edges if self.degree[v] != 2}
        self.tops = [v for v in self.edges if parents[v] == 0]
        self.top_of = [0, *(self.above[v][-1] for v in self.edges)]
        self.groups = Costs(costs)
        self.path = cache(self._path)

    def ends(self, edge: int) -> Pair:
        return self.parents[edge], edge

    def subtree(self, top: int) -> set[int]:
        """The vertices at and below `top`, which also name the edges above them."""
        return {v for v in self.edges if top in self.above[v]}

    def width(self, root: int = 0) -> int:
        """The most leaves in one principal subtree, if `root` were the root."""
        leaves = (v for v, degree in self.degree.items() if degree == 1 and v != root)
        return max(Counter(self.path((root, leaf))[0] for leaf in leaves).values(), default=0)

    def halves(self, link: Pair) -> tuple[list[int], list[int]]:
        """The edges from each end up to the link's apex."""
        first, second = (self.above[end] for end in link)
        return [e for e in first if e not in second], [e for e in second if e not in first]

    def _path(self, link: Pair) -> tuple[int, ...]:
        first, second = self.halves(link)
        return *first, *reversed(second)

    def uncovered(self, links: Iterable[Pair], edges: Iterable[int]) -> set[int]:
        return set(edges).difference(*map(self.path, links))

    def loads(self, x: Mapping[Pair, Exact]) -> dict[int, Exact]:
        totals: dict[int, Exact] = dict.fromkeys(self.edges, 0)
        for link, value in x.items():
            for edge in self.path(link):
                totals[edge] += value
        return totals

    def shortenable(self, links: Iterable[Pair]) -> Iterator[Pair]:
        """The links whose first or last edge lies on another's path (Definition 7)."""
        for link, other in permutations(links, 2):
            if self.path(link)[0] in self.path(other) or self.path(link)[-1] in self.path(other):
                yield link

    def is_cross(self, link: Pair) -> bool:
        return 0 not in link and self.top_of[link[0]] != self.top_of[link[1]]

    def kind(self, link: Pair) -> Kind:
        if self.is_cross(link):
            return Kind.CRITICAL if self.critical.issuperset(link) else Kind.NON_CRITICAL
        return Kind.IN_NOT_UP if all(self.halves(link)) else Kind.UP

    def touching(self, top: int, *kinds: Kind) -> list[Pair]:
        """The shadows of these kinds that have an end in one principal subtree."""
        inside = self.subtree(top)
        return [s for s in self.sources if inside.intersection(s) and self.kind(s) in kinds]

    @cached_property
    def sources(self) -> dict[Pair, int]:
        """Each shadow, with the position of the first of its cheapest superlinks."""
        superlinks = defaultdict(list)
        for position, link in enumerate(self.links):
            vertices = {v for edge in self.path(link) for v in self.ends(edge)}
            for shadow in combinations(sorted(vertices), 2):
                superlinks[shadow].append(position)
        return {s: min(superlinks[s], key=self.costs.__getitem__) for s in sorted(superlinks)}

    def price(self, shadow: Pair) -> int:
        return self.costs[self.sources[shadow]]

    def group(self, shadow: Pair) -> int:
        return self.groups.of(self.price(shadow))

    def cost(self, shadows: Iterable[Pair]) -> int:
        return sum(map(self.price, shadows))

    def paid(self, positions: Iterable[int]) -> int:
        """The cost of given links, which are not repriced."""
        return sum(self.costs[position] for position in positions)

    def by_ends(self, x: Mapping[int, Exact]) -> dict[Pair, Exact]:
        totals: dict[Pair, Exact] = defaultdict(int)
        for position, value in x.items():
            totals[self.links[position]] += value
        return totals


def degrees(x: Mapping[Pair, Exact]) -> defaultdict[int, Exact]:
    totals: defaultdict[int, Exact] = defaultdict(int)
    for link, value in x.items():
        for v in link:
            totals[v] += value
    return totals
