"""The entry points, as an installed tapcert offers them to NetworkX."""

import doctest
import subprocess
import sys
import warnings

import networkx as nx


def test_the_backend_gives_our_answer_and_only_when_asked():
    graph = nx.star_graph(8)
    assert len(list(nx.k_edge_augmentation(graph, 3, backend="tapcert"))) == 8
    assert len(list(nx.k_edge_augmentation(graph, 3))) > 8


def test_the_manual_runs():
    outcome = doctest.testfile("../../../docs/networkx.md")
    assert outcome.attempted
    assert not outcome.failed


def test_every_argument_reaches_the_backend():
    avail = [(0, 2, {"km": 1}), (0, 3, {"km": 5}), (1, 3, {"km": 1})]
    edges = nx.k_edge_augmentation(
        nx.path_graph(5), k=2, avail=avail, weight="km", partial=True, backend="tapcert"
    )
    assert list(edges) == [(0, 2), (1, 3)]


def test_a_second_call_brings_no_warning_about_a_cache():
    graph = nx.path_graph(4)
    with warnings.catch_warnings(action="error"):
        for _ in range(2):
            assert list(nx.k_edge_augmentation(graph, 2, backend="tapcert")) == [(0, 3)]


def test_their_documentation_names_the_backend():
    assert "tapcert" in nx.k_edge_augmentation.backends


def test_networkx_loads_neither_tapcert_nor_numpy():
    program = """
import sys, networkx
list(networkx.k_edge_augmentation(networkx.path_graph(4), 2))
print([name for name in sys.modules if "tapcert" in name or name == "numpy"])
"""
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", program], capture_output=True, text=True, check=True
    )
    assert done.stdout == "['_nx_tapcert']\n"
