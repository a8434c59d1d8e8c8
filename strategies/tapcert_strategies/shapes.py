"""Trees as lists of parents. Vertex 0 is the root, and each parent precedes its children."""

from collections.abc import Callable

from tapcert_strategies.choices import Choices

Shape = Callable[[Choices, int], list[int]]


def _grown(size: int, parent: Callable[[int], int]) -> list[int]:
    return [0, *map(parent, range(1, size))]


def _any(choices: Choices, size: int) -> list[int]:
    return _grown(size, choices.below)


def _path(choices: Choices, size: int) -> list[int]:
    return _grown(size, lambda v: v - 1)


def _star(choices: Choices, size: int) -> list[int]:
    return _grown(size, lambda v: 0)


def _deep(choices: Choices, size: int) -> list[int]:
    return _grown(size, lambda v: v - 1 - choices.below(min(v, 3)) // 2)


def _hubs(choices: Choices, size: int) -> list[int]:
    hubs = choices.between(2, 4)
    return _grown(size, lambda v: choices.below(min(v, hubs)))


def _caterpillar(choices: Choices, size: int) -> list[int]:
    spine = choices.between(1, size)
    return _grown(size, lambda v: v - 1 if v < spine else choices.below(spine))


def _comb(choices: Choices, size: int) -> list[int]:
    stride = choices.between(2, 4)
    return _grown(size, lambda v: (v - 1) // stride * stride)


def _complete(choices: Choices, size: int) -> list[int]:
    arity = choices.pick((2, 2, 3, 4))
    return _grown(size, lambda v: (v - 1) // arity)


def _layered(choices: Choices, size: int) -> list[int]:
    """Vertices at the same depth have as many children as each other."""
    parents, level = [0], range(1)
    while len(parents) < size:
        arity = choices.pick((2, 1, 3, 1, 4, 5))
        parents += [v for v in level for _ in range(arity)]
        level = range(level.stop, len(parents))
    return parents[:size]


def _binary(choices: Choices, size: int) -> list[int]:
    """Each inner vertex has two children. An even size gives the root a third."""
    parents, leaves = ([0], [0]) if size % 2 else ([0, 0], [0, 1])
    while len(parents) < size:
        leaves += [len(parents), len(parents) + 1]
        parents += [leaves.pop(choices.below(len(leaves) - 2))] * 2
    return parents


def _spider(choices: Choices, size: int) -> list[int]:
    legs = choices.between(3, max(3, size // 2))
    return _grown(size, lambda v: max(0, v - legs))


def _broom(choices: Choices, size: int) -> list[int]:
    """A path with bristles at its far end, or at both ends."""
    handle, ends = choices.between(1, size), choices.between(1, 2)
    return _grown(size, lambda v: v - 1 if v < handle else 0 if v % ends else handle - 1)


def _grafted(choices: Choices, size: int) -> list[int]:
    """One plain shape hung from another, such as a hub at the end of a long path."""
    if size < 2:
        return [0]
    top = choices.between(1, size - 1)
    upper = choices.pick(_PLAIN)(choices, top)
    lower = choices.pick(_PLAIN)(choices, size - top)
    joint = choices.pick((top - 1, choices.below(top)))
    return [*upper, joint, *(top + parent for parent in lower[1:])]


_PLAIN: tuple[Shape, ...] = (_star, _path, _broom, _binary, _spider)
SHAPES: tuple[Shape, ...] = (
    _any,
    _any,
    _star,
    _path,
    _deep,
    _hubs,
    _caterpillar,
    _comb,
    _complete,
    _layered,
    _binary,
    _spider,
    _broom,
    _grafted,
    _grafted,
)
_BY_LEVELS = (_complete, _layered, _spider)


def shaped(choices: Choices, shape: Shape, least: int, size: int) -> list[int]:
    """A tree of `size` vertices, or at times a symmetric one of at least `least`."""
    parents = shape(choices, size)
    if shape not in _BY_LEVELS or not choices.below(2):
        return parents
    depths = [0]
    for parent in parents[1:]:
        depths.append(depths[parent] + 1)
    whole_levels = depths.index(depths[-1])
    return parents[:whole_levels] if whole_levels >= least else parents


def wide(choices: Choices, size: int, width: int) -> list[int]:
    """Subtrees of at most `width` leaves each, hung under the root."""
    largest = choices.pick((3 * width, width + 1, 2 * width - 1))
    parents = [0]
    while (top := len(parents)) < size:
        room = min(largest, size - top)
        subtree = choices.pick(SHAPES)(choices, choices.size(1, room))
        parents += [0, *(top + parent for parent in _narrowed(subtree, width)[1:])]
    return parents


def _narrowed(parents: list[int], width: int) -> list[int]:
    """Hang each vertex that would be one leaf too many under its predecessor, a leaf."""
    narrow, leaves = [0], {0}
    for v, parent in enumerate(parents[1:], 1):
        narrow.append(parent if parent in leaves or len(leaves) < width else v - 1)
        leaves.discard(narrow[v])
        leaves.add(v)
    return narrow
