"""Shadows: the links along a link's path, named by their two ends."""

from bisect import bisect_right
from collections.abc import Callable, Iterable

from tapcert.errors import LimitError
from tapcert.model.tree import Tree

Shadow = tuple[int, int]  # Two vertices, the lesser first.
Column = frozenset[Shadow]  # A local solution: a shadow-minimal cover of one principal subtree.

MAX_SHADOWS = 300_000


def shadow_of(u: int, v: int) -> Shadow:
    return (u, v) if u < v else (v, u)


def tips(tree: Tree, shadow: Shadow) -> tuple[int, int]:
    """The first and the last edge of the path."""
    u, v = shadow
    if not tree.is_above(u, v):
        return shadow
    below = tree.children[u]
    return below[bisect_right(below, v) - 1], v


def covers(tree: Tree, shadow: Shadow, edge: int) -> bool:
    return tree.is_above(edge, shadow[0]) != tree.is_above(edge, shadow[1])


def clash(tree: Tree, one: Shadow, other: Shadow) -> bool:
    """Whether the pair is not shadow-minimal: one could lose an edge that the other covers."""
    return any(
        covers(tree, rest, tip)
        for shortened, rest in ((one, other), (other, one))
        for tip in tips(tree, shortened)
    )


def shadows_of(
    tree: Tree, links: Iterable[tuple[int, Shadow]], wanted: Callable[[Shadow], bool]
) -> dict[Shadow, int]:
    """Each shadow reached through `wanted` ones, with the first of the numbered links over it."""
    sources: dict[Shadow, int] = {}
    for link, ends in links:
        stack = [ends]
        while stack:
            u, v = shadow = stack.pop()
            if u != v and shadow not in sources and wanted(shadow):
                sources[shadow] = link
                inward = tips(tree, shadow)[0] if tree.is_above(u, v) else tree.parents[u]
                stack += [(inward, v), shadow_of(u, tree.parents[v])]
                if len(sources) > MAX_SHADOWS:
                    raise LimitError(
                        f"the links have over {MAX_SHADOWS:,} shadows, too many for the "
                        "k-wide LP; use --method auto"
                    )
    return sources
