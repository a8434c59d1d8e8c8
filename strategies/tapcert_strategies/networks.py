"""Networks of a given edge connectivity, in shapes that differ in how their minimum cuts lie."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations, cycle, pairwise

from tapcert_strategies.choices import Choices
from tapcert_strategies.cuts import Sketch, lowered
from tapcert_strategies.links import Pair
from tapcert_strategies.shapes import SHAPES


@dataclass(frozen=True)
class Wanted:
    """What to draw. A simple graph has more nodes than its connectivity."""

    size: int
    connectivity: int
    multigraph: bool


# A shape need only come near the connectivity, as `network` then adds or removes edges.
_Shape = Callable[[Choices, Wanted], Iterator[Pair]]


def network(choices: Choices, wanted: Wanted) -> list[Pair]:
    """The edges of a graph of exactly this connectivity, on two or more nodes."""
    sketch = Sketch(wanted.size)
    shapes = _BY_PARITY[wanted.connectivity % 2] if wanted.connectivity else (_components,)
    for u, v in choices.pick(shapes)(choices, wanted):
        if sketch.admits(u, v, wanted.multigraph):
            sketch.add(u, v)
    sketch.lift_at_random(choices, wanted.connectivity, wanted.multigraph)
    for _ in range(choices.pick((0, 0, 0, 1, 3)) if wanted.connectivity else 0):
        u, v = choices.below(wanted.size), choices.below(wanted.size)
        if sketch.admits(u, v, wanted.multigraph):
            sketch.add(u, v)
    edges = lowered(wanted.size, sketch.pairs, wanted.connectivity)
    for _ in range(choices.pick((0, 0, 1, 2)) if wanted.multigraph else 0):
        edges.append((node := choices.below(wanted.size), node))
    return edges


def _scattered(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """No edge, so that each one comes from lifting a weak cut."""
    yield from ()


def _circulant(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """Harary's graph, in which each node is a minimum cut. For connectivity 2 it is a ring."""
    size, (steps, is_odd) = wanted.size, divmod(wanted.connectivity, 2)
    for step in range(1, steps + 1):
        yield from ((v, (v + step) % size) for v in range(size))
    yield from ((v, v + size // 2) for v in range(size - size // 2) if is_odd)


def _truncated(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """A clique whose nodes are replaced by cliques, again and again.

    The minimum cuts nest, and the inner vertices of their tree hold no node.
    """
    degree = wanted.connectivity
    size = min(wanted.size, degree + 1)
    edges = list(combinations(range(size), 2))
    while degree > 1 and size + degree - 1 <= wanted.size:
        old = choices.below(size)
        clique = [old, *range(size, size + degree - 1)]
        heirs = iter(clique)
        edges = [(next(heirs), u + v - old) if old in (u, v) else (u, v) for u, v in edges]
        edges += combinations(clique, 2)
        size += degree - 1
    yield from edges


class _Blocks:
    """Cliques that share the nodes between them. Edges leave a clique from its nodes in turn."""

    def __init__(self, choices: Choices, wanted: Wanted) -> None:
        least = wanted.connectivity  # A simple graph has no smaller side, but for single nodes.
        mixtures = [(least,), (1, least, least + 1), (least + 1, least + 2), (least + 2,)]
        sizes = choices.pick([(1,), (1, 1, 2), (1, least + 1)] if wanted.multigraph else mixtures)
        starts = [0]
        while (start := starts[-1] + choices.pick(sizes)) + min(sizes) <= wanted.size:
            starts.append(start)
        blocks = [range(*ends) for ends in pairwise([*starts, wanted.size])]
        self.count = len(blocks)
        self.inner = [pair for block in blocks for pair in combinations(block, 2)]
        self._ends = [cycle(block) for block in blocks]

    def joined(self, first: int, second: int, times: int) -> Iterator[Pair]:
        for _ in range(times):
            yield next(self._ends[first]), next(self._ends[second])

    def ring(self, blocks: list[int], connectivity: int) -> Iterator[Pair]:
        for first, second in pairwise([*blocks, blocks[0]]):
            yield from self.joined(first, second, (connectivity + 1) // 2)


def _tree_of_blocks(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """The minimum cuts nest as the edges of a tree do."""
    blocks = _Blocks(choices, wanted)
    yield from blocks.inner
    for child, parent in enumerate(choices.pick(SHAPES)(choices, blocks.count)[1:], 1):
        yield from blocks.joined(parent, child, wanted.connectivity)


def _chain_of_blocks(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """A long nest of minimum cuts, all of which one link can cross. A ladder is one."""
    blocks = _Blocks(choices, wanted)
    yield from blocks.inner
    for first, second in pairwise(range(blocks.count)):
        yield from blocks.joined(first, second, wanted.connectivity)


def _ring_of_blocks(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """For an even connectivity each arc of the ring is a minimum cut, and these cross."""
    blocks = _Blocks(choices, wanted)
    yield from blocks.inner
    yield from blocks.ring(list(range(blocks.count)), wanted.connectivity)


def _cactus_of_blocks(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """Rings that meet in single blocks."""
    blocks, placed = _Blocks(choices, wanted), 1
    yield from blocks.inner
    while placed < blocks.count:
        new = range(placed, min(blocks.count, placed + choices.pick((3, 1, 2, 4))))
        yield from blocks.ring([choices.below(placed), *new], wanted.connectivity)
        placed = new.stop


def _components(choices: Choices, wanted: Wanted) -> Iterator[Pair]:
    """Isolated nodes, and islands of connectivity 1 to 3."""
    start, largest = 0, min(wanted.size - 1, choices.pick((3, 1, 2, wanted.size // 2, wanted.size)))
    while start < wanted.size:
        size = min(choices.size(1, largest), wanted.size - start)
        if size > 1:
            connectivity = choices.between(1, 3 if wanted.multigraph else min(3, size - 1))
            island = network(choices, Wanted(size, connectivity, wanted.multigraph))
            yield from ((start + u, start + v) for u, v in island)
        start += size


_COMMON: tuple[_Shape, ...] = (
    _scattered,
    _circulant,
    _truncated,
    _tree_of_blocks,
    _ring_of_blocks,
    _chain_of_blocks,
    _chain_of_blocks,
)
# Minimum cuts can cross only if the connectivity is even.
_BY_PARITY = (
    (*_COMMON, _ring_of_blocks, _cactus_of_blocks, _cactus_of_blocks),
    (*_COMMON, _truncated, _tree_of_blocks, _cactus_of_blocks),
)
