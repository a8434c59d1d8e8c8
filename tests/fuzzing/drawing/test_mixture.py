"""A property's draws include the paper's delicate instances, and keep to the user's limits."""

import networkx as nx
import pytest
from hypothesis import strategies as st

from tapcert import Instance
from tapcert.fuzzing.drawing.engine import search
from tapcert.fuzzing.drawing.mixture import with_paper
from tapcert.fuzzing.judging.requirements import DrawLimits


def draws(limits, count):
    drawn = []
    search(with_paper(limits), drawn.append, count, seed=0, as_guest=True)
    return drawn


@pytest.mark.parametrize(
    ("limits", "nodes", "links", "costs"),
    [
        (DrawLimits(), 24, 80, (1, 1)),
        (DrawLimits(max_nodes=8, max_links=7), 8, 7, (1, 1)),
        (DrawLimits(weighted=True, min_cost=5, max_cost=8), 24, 80, (5, 8)),
    ],
)
def test_every_draw_is_a_feasible_tree_within_the_limits(limits, nodes, links, costs):
    for instance in draws(limits, 60):
        pairs = [pair[:2] for pair in instance.edges + instance.links]
        assert sorted(instance.nodes) == list(range(len(instance.edges) + 1))
        assert len(instance.nodes) <= nodes
        assert len(instance.links) <= links
        assert {link.cost for link in instance.links} <= set(range(costs[0], costs[1] + 1))
        assert nx.Graph(pairs).number_of_edges() == len(pairs)
        assert not nx.has_bridges(nx.Graph(pairs))


def test_the_papers_instances_come_at_the_users_prices(monkeypatch):
    edges = [(0, 3), (3, 1), (3, 2), (0, 4)]
    marked = Instance(edges, [(1, 4, 9), (2, 4, 9)], root=3)
    monkeypatch.setattr("tapcert_strategies.paper.PAPER_STRATEGIES", {"marked": st.just(marked)})
    assert Instance(edges, [(1, 4), (2, 4)], root=3) in draws(DrawLimits(), 30)
    assert marked in draws(DrawLimits(weighted=True), 30)
    assert all(each.root != 3 for each in draws(DrawLimits(max_nodes=4), 30))
