"""The width of a tree, the choice of a root, and the limits that rest on them."""

import networkx as nx
import pytest

import tapcert
from tapcert.errors import LimitError
from tapcert.rewiring import shadows
from tapcert.rewiring.width import narrowest_root, refuse_if_too_wide
from tests.problems import wide


def broom(bristles):
    """A handle from the root to a vertex with this many leaves."""
    return wide([0] + [1] * bristles, [(0, leaf) for leaf in range(2, bristles + 2)]).tree


def test_width_32_is_the_last_that_is_taken():
    refuse_if_too_wide(broom(32))
    with pytest.raises(LimitError, match=r"width 33 \(another root gives 1\), and .* at width 32;"):
        refuse_if_too_wide(broom(33))


def test_no_other_root_is_offered_when_none_is_better():
    tree = nx.balanced_tree(2, 7)
    with pytest.raises(LimitError, match="has width 64, and"):
        tapcert.solve(tree, list(tree.edges), method="rewire")


def test_of_equally_narrow_roots_one_of_degree_two_comes_last():
    two_forks = wide([0, 1, 1, 0, 4, 4], [(2, 5), (3, 6)]).tree
    assert narrowest_root(two_forks) == 1
    assert narrowest_root(wide([0, 0], [(1, 2)]).tree) == 1


def test_the_limit_on_shadows_is_exact(monkeypatch):
    def cross_shadows(limit):
        monkeypatch.setattr(shadows, "MAX_SHADOWS", limit)
        return wide([0, 1, 2, 0, 4, 5], [(3, 6)]).cross_shadows

    assert len(cross_shadows(9)) == 3 * 3
    with pytest.raises(LimitError, match="over 8 shadows"):
        cross_shadows(8)
