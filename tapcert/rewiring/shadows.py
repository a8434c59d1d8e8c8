"""Shadows. A shadow of a link is any link whose path is part of that link's path."""

from bisect import bisect_right
from collections.abc import Callable, Iterable

from tapcert.errors import LimitError
from tapcert.model.tree import Tree

Shadow = tuple[int, int]  # Two vertices, the lesser first.
Column = frozenset[Shadow]  # A local solution: a shadow-minimal cover of one principal subtree.

MAX_SHADOWS = 300_000


def shadow_of(u: int, v: int) -> Shadow:
    return (u, v) if u < v else (v, u)


def end_edges(tree: Tree, shadow: Shadow) -> tuple[int, int]:
    """The first and the last edge of the path."""
    u, v = shadow
    if not tree.is_above(u, v):
        return shadow
    below = tree.children[u]
    return below[bisect_right(below, v) - 1], v


def shadows_of(
    tree: Tree, links: Iterable[tuple[int, Shadow]], wanted: Callable[[Shadow], bool]
) -> dict[Shadow, int]:
    """Map each wanted shadow to the number of the first of `links` that it is a shadow of.

    Shadows are found by shortening a link one edge at a time. A shadow that is not wanted is not
    shortened further.
    """
    sources: dict[Shadow, int] = {}
    for link, ends in links:
        stack = [ends]
        while stack:
            u, v = shadow = stack.pop()
            if u != v and shadow not in sources and wanted(shadow):
                sources[shadow] = link
                inward = end_edges(tree, shadow)[0] if tree.is_above(u, v) else tree.parents[u]
                stack += [(inward, v), shadow_of(u, tree.parents[v])]
                if len(sources) > MAX_SHADOWS:
                    raise LimitError(
                        f"the links have over {MAX_SHADOWS:,} shadows, too many for the "
                        "k-wide LP; use --method auto"
                    )
    return sources
