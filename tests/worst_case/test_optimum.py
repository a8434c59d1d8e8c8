from hypothesis import given, settings
from hypothesis import strategies as st

from tapcert import Instance
from tapcert.model.network import contract
from tapcert.worst_case.optimum import CoverTable
from tapcert_strategies import instances
from tests.problems import brute_force_optimum, problem_of

SMALL = instances(min_nodes=2, max_nodes=8, max_links=8, max_cost=9, parallel_links=True)


def optimum(instance):
    network = contract(instance)
    return brute_force_optimum(network.problem) * network.unit


@settings(max_examples=40)
@given(SMALL)
def test_the_table_finds_a_cheapest_cover(instance):
    table = CoverTable.of(instance)
    assert not problem_of(instance).uncovered(table.cover)
    assert table.cost == sum(instance.links[k].cost for k in table.cover) == optimum(instance)


@settings(max_examples=25)
@given(SMALL, st.data())
def test_a_link_lowers_the_optimum_only_below_its_worth(instance, data):
    u, v = data.draw(st.permutations(instance.nodes))[:2]
    table, before = CoverTable.of(instance), optimum(instance)
    worth = table.worth(u, v)
    for cost in {max(1, worth - 1), max(1, worth)}:
        larger = Instance(instance.edges, [*instance.links, (u, v, cost)])
        assert (optimum(larger) < before) == (cost < worth)
    table.add(u, v, 1)
    assert table.cost == optimum(Instance(instance.edges, [*instance.links, (u, v, 1)]))
