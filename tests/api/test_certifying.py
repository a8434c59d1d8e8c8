"""`tapcert.certify`, against NetworkX's bridges and against brute force."""

from itertools import chain, combinations

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tapcert
from tapcert.verifier import verify_document
from tests import steady


@st.composite
def planned_networks(draw):
    """A connected multigraph, offers with one price for each pair, and some of those pairs."""
    size = draw(st.integers(2, 6))
    pairs = st.sampled_from(list(combinations(range(size), 2)))
    edges = [(draw(st.integers(0, node - 1)), node) for node in range(1, size)]
    edges += draw(st.lists(pairs, max_size=2))
    offers = draw(st.dictionaries(pairs, steady.fractions(0, 9, max_denominator=4), max_size=7))
    return edges, offers, [pair for pair in offers if draw(st.integers(0, 3)) < 3]


def bridges(edges, links):
    return set(map(frozenset, nx.bridges(nx.MultiGraph([*edges, *links])))) & set(
        map(frozenset, edges)
    )


@given(planned_networks(), st.booleans())
def test_the_verdict_on_any_plan_is_that_of_brute_force(planned, partial):
    edges, offers, plan = planned
    graph = nx.MultiGraph(edges)
    excused = bridges(edges, offers) if partial else set()
    if exposed := bridges(edges, plan) - excused:
        with pytest.raises(tapcert.UnsafePlanError) as raised:
            tapcert.certify(graph, offers, plan, partial=partial)
        assert set(map(frozenset, raised.value.exposed)) == exposed
        return
    subsets = chain.from_iterable(combinations(offers, n) for n in range(len(offers) + 1))
    optimum = min(sum(map(offers.get, some)) for some in subsets if bridges(edges, some) == excused)
    result = tapcert.certify(graph, offers, plan, partial=partial)
    cost = sum(map(offers.get, plan))
    assert (result.links, result.cost) == (plan, cost)
    assert result.lower_bound == result.best_cost == optimum
    assert result.status == ("optimal" if cost == optimum else "feasible")
    assert verify_document(result.certificate).cost == cost
    cheaper = [pair for pair in plan if pair not in result.drop] + result.add
    assert (bridges(edges, cheaper), sum(map(offers.get, cheaper))) == (excused, optimum)


def test_a_plan_among_all_pairs_speaks_of_the_graphs_own_nodes():
    star = nx.relabel_nodes(nx.star_graph(4), lambda node: (node, "x"))
    plan = [((1, "x"), (leaf, "x")) for leaf in (2, 3, 4)]
    result = tapcert.certify(star, None, plan)
    assert (result.links, result.cost, result.lower_bound) == (plan, 3, 2)
    with pytest.raises(tapcert.UnsafePlanError) as raised:
        tapcert.certify(star, None, plan[:2])
    assert raised.value.exposed == [((0, "x"), (4, "x"))]


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ([(0, 9)], "unknown node 9"),
        ([(0, 1)], "no candidate"),
        ([(0,)], "is neither"),
        (None, "plan"),
    ],
)
def test_a_bad_plan_is_an_input_error(plan, message):
    with pytest.raises(tapcert.InputError, match=message):
        tapcert.certify(nx.path_graph(3), [(0, 2)], plan)
