"""The installed NetworkX's own tests of `k_edge_augmentation`, with ours in its place."""

import networkx as nx
import pytest
from networkx.algorithms.connectivity import edge_augmentation
from networkx.algorithms.connectivity.tests import test_edge_augmentation as theirs

import tapcert

# The others are about `is_k_edge_connected` and its local form.
NAMES = [name for name in vars(theirs) if name.startswith("test_") and "test_is_" not in name]


def test_their_tests_were_found():
    assert {"test_unfeasible", "test_weight_key", "test_karate"} <= set(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_it_passes_with_our_function(name, monkeypatch):
    calls = []

    def ours(*arguments, **keywords):
        calls.append(arguments)
        return tapcert.k_edge_augmentation(*arguments, **keywords)

    monkeypatch.setattr(nx, "k_edge_augmentation", ours)
    monkeypatch.setattr(theirs, "k_edge_augmentation", ours)
    for solver in "one", "bridge", "greedy_k", "partial_k":
        suffix = "augmentation" if solver == "bridge" else "edge_augmentation"
        monkeypatch.delattr(edge_augmentation, f"{solver}_{suffix}")  # Theirs cannot answer.
    getattr(theirs, name)()
    assert calls
