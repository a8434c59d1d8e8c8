"""Finds and lifts the weak cuts of a draw. No solver's code is used, as the draws test that."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from tapcert_strategies.choices import Choices
from tapcert_strategies.links import Pair


def lowered(size: int, edges: list[Pair], connectivity: int) -> list[Pair]:
    """Drop edges at the last nodes until some cut has just so many. Each lowers it by 1 at most."""
    edges = list(edges)
    while not any(Sketch(size, edges).weak_cuts(connectivity + 1)):
        edges.remove(max(edges, key=lambda edge: edge[1]))
    return edges


class Sketch:
    """A multigraph on the nodes 0 to `size` - 1, to which pairs are still being added."""

    def __init__(self, size: int, pairs: Iterable[Pair] = ()) -> None:
        self.size = size
        self.pairs: list[Pair] = []
        self._around = [Counter[int]() for _ in range(size)]
        for u, v in pairs:
            self.add(u, v)

    def add(self, u: int, v: int) -> None:
        self.pairs.append((min(u, v), max(u, v)))
        self._around[u][v] += 1
        self._around[v][u] += 1

    def admits(self, u: int, v: int, parallel: bool) -> bool:
        return u != v and (parallel or v not in self._around[u])

    def degree(self, v: int) -> int:
        return self._around[v].total()

    def weak_cuts(self, need: int) -> Iterator[set[int]]:
        """Sets of nodes that fewer than `need` pairs leave. There is one if any such cut exists."""
        return filter(None, (self._cut_before(v, need) for v in range(1, self.size)))

    def lift_at_random(self, choices: Choices, need: int, parallel: bool) -> None:
        anywhere = choices.below(2)
        self.lift(
            need, parallel, lambda free: choices.pick(free if anywhere else self.lightest(free))
        )

    def lift(self, need: int, parallel: bool, pick: Callable[[list[Pair]], Pair]) -> None:
        """Add pairs across weak cuts until none is left. Each node adds at most what it lacks.

        Without `parallel` this takes over `need` nodes, so that each weak cut has a free pair.
        """
        for v in range(1, self.size):
            while side := self._cut_before(v, need):
                outside = [w for w in range(self.size) if w not in side]
                across = [(u, w) for u in sorted(side) for w in outside]
                self.add(*pick([pair for pair in across if self.admits(*pair, parallel)]))

    def lightest(self, pairs: list[Pair]) -> list[Pair]:
        """The pairs whose ends have the least degree."""
        degrees = [self.degree(v) for v in range(self.size)]
        least = min(degrees[u] + degrees[v] for u, v in pairs)
        return [(u, v) for u, v in pairs if degrees[u] + degrees[v] == least]

    def _cut_before(self, source: int, need: int) -> set[int]:
        """A weak cut between `source` and all earlier nodes, or the empty set if there is none."""
        flow = Counter[Pair]()
        for _ in range(need):
            came_from, queue = {source: source}, [source]
            for u in queue:
                if u < source:
                    break
                for v, capacity in self._around[u].items():
                    if v not in came_from and flow[u, v] < capacity:
                        came_from[v] = u
                        queue.append(v)
            else:
                return set(queue)
            while u != source:
                flow[came_from[u], u] += 1
                flow[u, came_from[u]] -= 1
                u = came_from[u]
        return set()
