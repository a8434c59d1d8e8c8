"""What `solve` and `certify` say of weak cuts, against a look at every set of nodes."""

import pickle
import random
from itertools import combinations

import networkx as nx
import pytest

import tapcert

SQUARE = nx.cycle_graph([(0, 0), (0, 1), (1, 1), (1, 0)])
DIAGONAL = ((0, 0), (1, 1))


def across(side, pairs):
    return [(u, v) for u, v, *_ in pairs if (u in side) != (v in side)]


def cuts(instance):
    first, *others = instance.nodes
    return [{first, *more} for size in range(len(others)) for more in combinations(others, size)]


def offers(instance):
    pairs = [(u, v, 1) for u, v in combinations(instance.nodes, 2)]
    return pairs if instance.links == "all" else list(instance.links)


def short_cuts(instance, plan, k, partial):
    """With `partial`, only those that a further candidate crosses."""
    return [
        side
        for side in cuts(instance)
        if len(across(side, [*instance.edges, *plan])) < k
        and not (partial and len(across(side, plan)) == len(across(side, offers(instance))))
    ]


def edges_of(instance, sides):
    return [edge for edge in instance.edges if any(across(side, [edge]) for side in sides)]


def assert_true_cut(cut, instance, links, k):
    side = set(cut.nodes)
    assert 0 < len(side) < len(instance.nodes)
    assert cut.edges == across(side, instance.edges)
    assert sorted(map(sorted, cut.links)) == sorted(map(sorted, across(side, links)))
    assert cut.crossing < cut.needed == k


def drawn(seed):
    rng = random.Random(seed)
    nodes = range(rng.randint(2, 5))
    edges = [tuple(rng.choices(nodes, k=2)) for _ in range(rng.randint(0, 8))]
    pairs = rng.sample(list(combinations(nodes, 2)), rng.randint(0, len(nodes) * 2 - 3))
    links = "all" if seed % 5 == 0 else [(u, v, rng.randint(0, 9)) for u, v in pairs]
    instance = tapcert.Instance(edges, links, nodes=nodes)
    plan = [link for link in offers(instance) if rng.random() < 0.75]
    return instance, plan, rng.randint(1, 4)


def least_cost(instance, k):
    links = offers(instance)
    plans = (plan for size in range(len(links) + 1) for plan in combinations(links, size))
    safe = (plan for plan in plans if not short_cuts(instance, plan, k, partial=True))
    return min(sum(cost for *_, cost in plan) for plan in safe)


@pytest.mark.parametrize("seed", range(60))
def test_a_target_out_of_reach_shows_a_minimum_cut(seed):
    instance, _, k = drawn(seed)
    links = offers(instance)
    result = tapcert.solve(instance, connectivity=k, partial=True)
    weak = short_cuts(instance, links, k, partial=False)
    assert (result.partial, result.uncoverable) == (bool(weak), edges_of(instance, weak))
    if not weak:
        assert result.weakest_cut is None
        return
    with pytest.raises(tapcert.InfeasibleError) as refusal:
        tapcert.solve(instance, connectivity=k)
    cut = refusal.value.weakest_cut
    assert_true_cut(cut, instance, links, k)
    assert cut.crossing == min(len(across(side, [*instance.edges, *links])) for side in weak)
    assert cut == result.weakest_cut
    is_about_bridges = result.certificate["version"] == 1
    assert refusal.value.uncoverable == (result.uncoverable if is_about_bridges else cut.edges)


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("seed", range(100))
def test_a_plan_is_certified_just_when_it_is_safe(seed, partial):
    instance, plan, k = drawn(seed)
    options = {"plan": plan, "connectivity": k, "partial": partial}
    if not (weak := short_cuts(instance, plan, k, partial)):
        result = tapcert.certify(instance, **options)
        assert (result.links, result.verdict.connectivity) == ([x[:2] for x in plan], k)
        assert result.verdict.cost == sum(cost for *_, cost in plan)
        assert result.best_cost == result.lower_bound == least_cost(instance, k)
        better = [x for x in result.links if x not in result.drop] + result.add
        assert short_cuts(instance, better, k, partial) == []
        return
    with pytest.raises(tapcert.UnsafePlanError) as refusal:
        tapcert.certify(instance, **options)
    found, exposed = refusal.value.weak_cuts, refusal.value.exposed
    sides = [set(cut.nodes) for cut in found]
    sides = [x if instance.nodes[0] in x else set(instance.nodes) - x for x in sides]
    assert 0 < len(sides) == len([side for side in weak if side in sides])
    for cut in found:
        assert_true_cut(cut, instance, plan, k)
    assert set(edges_of(instance, sides)) <= set(exposed) <= set(edges_of(instance, weak))
    if not partial:
        assert exposed == edges_of(instance, weak)
        assert found[0].crossing == min(len(across(x, [*instance.edges, *plan])) for x in weak)


def test_cuts_are_told_in_the_callers_own_nodes():
    with pytest.raises(tapcert.InfeasibleError) as infeasible:
        tapcert.solve(SQUARE, [DIAGONAL], connectivity=3)
    with pytest.raises(tapcert.UnsafePlanError) as unsafe:
        tapcert.certify(SQUARE, "all", [DIAGONAL], connectivity=3)
    solved = tapcert.solve(SQUARE, [DIAGONAL], connectivity=3, partial=True)
    certified = tapcert.certify(SQUARE, [DIAGONAL], [DIAGONAL], connectivity=3, partial=True)
    for error in infeasible.value, unsafe.value:
        assert "#" not in str(error)
        assert str(pickle.loads(pickle.dumps(error))) == str(error)
    found = [each.weakest_cut for each in (infeasible.value, solved, certified)]
    for cut in *found, *unsafe.value.weak_cuts:
        assert cut.nodes in ([(0, 1)], [(1, 0)])
        assert cut.edges == across(cut.nodes, SQUARE.edges)
    assert unsafe.value.exposed == solved.uncoverable == list(SQUARE.edges)


def test_a_result_is_partial_though_no_edge_crosses_its_weak_cut():
    result = tapcert.solve(nx.empty_graph(3), [(0, 1)], connectivity=1, partial=True)
    assert (result.partial, result.links, result.uncoverable) == (True, [(0, 1)], [])
    assert (result.weakest_cut.nodes, result.verdict.reached) == ([2], 0)


@pytest.mark.parametrize("call", [tapcert.solve, tapcert.certify])
@pytest.mark.parametrize("value", [0, -1, True, 2.0, "3", [2]])
def test_a_connectivity_that_is_no_positive_integer_is_refused_first(call, value):
    with pytest.raises(tapcert.InputError, match="connectivity must be a whole number of 1 or"):
        call("no graph", connectivity=value)


@pytest.mark.parametrize("call", [tapcert.solve, tapcert.certify])
@pytest.mark.parametrize("exponent", [3, 5000])
def test_a_connectivity_past_the_limit_is_refused_first(call, exponent):
    with pytest.raises(tapcert.LimitError, match="the limit is 100"):
        call("no graph", connectivity=10**exponent)


def test_the_limit_itself_is_allowed():
    assert tapcert.solve(nx.empty_graph(2), [(0, 1)] * 101, connectivity=100).cost == 100


@pytest.mark.parametrize("size", [0, 1])
def test_a_network_without_a_cut_needs_no_link(size):
    assert tapcert.solve(nx.empty_graph(size), connectivity=3).status == "optimal"
    assert tapcert.certify(nx.empty_graph(size), "all", [], connectivity=3).cost == 0


def test_those_who_may_have_meant_the_connectivity_hear_of_it():
    with pytest.warns(UserWarning, match="ignores `k`.*`connectivity`"):
        assert tapcert.solve(nx.cycle_graph(4), k=3).links == []
    with pytest.raises(tapcert.InputError, match=r"not connected.*connectivity=K"):
        tapcert.solve(nx.empty_graph(2))


def test_a_network_in_parts_is_said_to_have_nothing_across_its_cut():
    with pytest.raises(tapcert.InfeasibleError, match="the weakest cut has no edge or link\n"):
        tapcert.solve(nx.empty_graph(3), [(0, 1)], connectivity=1)
    with pytest.raises(tapcert.UnsafePlanError, match="leaves a cut with no edge or link\n"):
        tapcert.certify(nx.empty_graph(3), [(0, 1), (1, 2)], [(0, 1)], connectivity=1)


def test_more_links_are_not_advised_when_every_pair_is_one():
    with pytest.raises(tapcert.InfeasibleError, match="Ask for a lower connectivity") as raised:
        tapcert.solve(nx.empty_graph(3), "all", connectivity=3)
    assert "Add links" not in str(raised.value)


@pytest.mark.parametrize("partial", [False, True])
def test_the_weak_cuts_of_a_long_chain_are_cut_short_and_its_exposed_edges_are_not(
    monkeypatch, partial
):
    monkeypatch.setattr("tapcert.api.weak_cuts._MOST_NODES_SHOWN", 0)
    path = [(v, v + 1) for v in range(99)]
    instance = tapcert.Instance(path, path[partial:] * 2)
    with pytest.raises(tapcert.UnsafePlanError) as raised:
        tapcert.certify(instance, plan=[], connectivity=3, partial=partial)
    assert 0 < sum(len(cut.nodes) for cut in raised.value.weak_cuts) <= 100
    assert raised.value.exposed[-98:] == path[1:]
