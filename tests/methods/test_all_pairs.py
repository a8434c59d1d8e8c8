"""With every pair allowed, half the leaves is the optimum."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tapcert
from tapcert.methods.all_pairs import MAX_LISTED_LEAVES


@st.composite
def connected_multigraphs(draw):
    nodes = draw(st.permutations(range(draw(st.integers(2, 14)))))
    tree = [(node, draw(st.sampled_from(nodes[:i]))) for i, node in enumerate(nodes) if i]
    extra = draw(st.lists(st.tuples(*[st.sampled_from(nodes)] * 2), max_size=3))
    return nx.MultiGraph(tree + extra)


@settings(max_examples=100)
@given(connected_multigraphs())
def test_the_pairing_leaves_no_bridge_with_half_as_many_links_as_leaves(graph):
    result = tapcert.solve(graph, "all")
    bridges = list(nx.bridges(graph))
    blocks = nx.connected_components(nx.restricted_view(nx.Graph(graph), [], bridges))
    leaves = sum(sum(end in block for bridge in bridges for end in bridge) == 1 for block in blocks)
    assert len(result.links) == result.cost == result.lower_bound == (leaves + 1) // 2
    assert not nx.has_bridges(nx.MultiGraph([*graph.edges(), *result.links]))
    assert len(graph) == 2 or not any(graph.has_edge(*link) for link in result.links)


def test_only_auto_takes_more_leaves_than_can_be_listed():
    star = nx.star_graph(MAX_LISTED_LEAVES + 1)
    assert tapcert.solve(star).certificate["instance"]["links"] == "all"
    with pytest.raises(tapcert.LimitError, match="--method auto"):
        tapcert.solve(star, method="two-approx")
