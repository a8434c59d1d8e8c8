"""The width of a rooted tree: the most leaves in one principal subtree."""

import numpy as np

from tapcert.errors import LimitError
from tapcert.model.tree import Ints, Tree

MAX_WIDTH = 32


def refuse_if_too_wide(tree: Tree) -> None:
    if width(tree) > MAX_WIDTH:
        least = int(_widths(tree).min())
        other = f" (another root gives {least})" if least < width(tree) else ""
        raise LimitError(
            f"the tree has width {width(tree)}{other}, and the k-wide LP stops at width "
            f"{MAX_WIDTH}; use --method reduce, which is the paper's algorithm for any tree, "
            "or --method auto"
        )


def width(tree: Tree) -> int:
    return int(_widths(tree)[0])


def narrowest_root(tree: Tree) -> int:
    """Return a root of least width. We avoid degree 2, which only creates more cross-links."""
    return int(np.lexsort((_degrees(tree) == 2, _widths(tree)))[0])


def _degrees(tree: Tree) -> Ints:
    degrees = np.bincount(tree.parent[1:], minlength=tree.size)
    degrees[1:] += 1
    return degrees


def _widths(tree: Tree) -> Ints:
    """The width under each choice of root."""
    below = tree.subtree_sums((_degrees(tree) == 1).astype(np.int64))
    widths: Ints = below[0] - below
    np.maximum.at(widths, tree.parent[1:], below[1:])
    return widths
