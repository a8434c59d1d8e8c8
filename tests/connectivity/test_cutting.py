import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import tapcert
from tapcert.connectivity.cutting import improving, loop, relaxation, search
from tapcert.connectivity.cutting.plans import Planner
from tapcert.connectivity.cutting.weak_cuts import WeakCutFinder
from tapcert.connectivity.reach import Groups
from tapcert.model.deadline import NEVER
from tapcert.model.multigraph import numbered
from tapcert.proof import size
from tapcert.verifier import limits
from tests.connectivity.drawn import COSTS, optimum, random_instance, ring_with_chords
from tests.connectivity.plain import edge_connectivity
from tests.inputs.files import shared

# From HiGHS, with cuts added until none was broken.
REAL_OPTIMA = {
    "zoo_carnet": (1621, 2825),
    "zoo_forthnet": (3430, 5954),
    "zoo_garr201201": (2857, 5664),
    "zoo_interoute": (8914, 20187),
    "zoo_cogentco": (23736, 49787),
    "water_net3": (13282, None),
}


@pytest.fixture
def without_rounded_rows(monkeypatch):
    """They close nearly every small instance, and would leave the branching untested."""
    monkeypatch.setattr(loop.CuttingPlaneLoop, "_rounded_rows", lambda self, solution: [])


def rules_of(result):
    proof = result.certificate["proof"]
    return {entry["rule"] for entry in proof.get("steps", []) + proof.get("rows", [])}


@pytest.mark.parametrize("connectivity", [3, 4])
@pytest.mark.parametrize("name", REAL_OPTIMA)
def test_real_networks_are_proved_optimal(name, connectivity):
    instance = tapcert.read(shared("networks") / f"{name}.json")
    if (expected := REAL_OPTIMA[name][connectivity - 3]) is None:
        with pytest.raises(tapcert.InfeasibleError):
            tapcert.solve(instance, connectivity=connectivity)
    else:
        result = tapcert.solve(instance, connectivity=connectivity)
        assert result.cost == result.lower_bound == expected


@pytest.mark.parametrize("costs", COSTS)
def test_costs_that_floats_cannot_hold_still_give_the_optimum(costs):
    rng = random.Random(costs)
    for _ in range(40):
        instance, connectivity = random_instance(rng, costs), rng.randint(1, 5)
        result = tapcert.solve(instance, connectivity=connectivity, partial=True)
        assert result.cost == result.lower_bound == optimum(instance, connectivity)


@pytest.mark.usefixtures("without_rounded_rows")
@pytest.mark.parametrize("costs", ["small", "floats", "close", "spread"])
def test_branching_alone_reaches_the_optimum(costs):
    rng, rules = random.Random(costs), set()
    for _ in range(5):
        instance = ring_with_chords(rng, 7, 2, costs)
        result = tapcert.solve(instance, connectivity=3, partial=True)
        assert result.cost == result.lower_bound == optimum(instance, 3)
        rules |= rules_of(result)
    assert "branch" in rules


def test_a_link_beside_each_edge_of_a_ring_takes_all_but_one():
    """The cut rows prove only half of that."""
    ring = [(v, (v + 1) % 12) for v in range(12)]
    result = tapcert.solve(tapcert.Instance(ring, ring), connectivity=3)
    assert result.cost == result.lower_bound == 11


def test_a_cost_shared_by_all_links_hides_no_difference_between_them():
    """An odd ring needs half as many links as nodes, rounded up, so the small parts decide."""
    small = ring_with_chords(random.Random(1), 25, 6, "small")

    def solved(offset):
        links = [(u, v, cost + offset) for u, v, cost in small.links]
        return tapcert.solve(tapcert.Instance(small.edges, links), connectivity=3)

    plain, huge = solved(1000), solved(10**40)
    assert huge.status == plain.status == "optimal"
    assert divmod(huge.cost, 10**40) == divmod(plain.cost, 1000)


def test_links_outside_the_first_lp_are_priced_in(monkeypatch):
    rng = random.Random(2)
    links = [(u, v, rng.randint(1, 9) + 20 * min(u, v)) for u, v in combinations(range(20), 2)]
    instance = tapcert.Instance([], links, nodes=range(20))
    expected = tapcert.solve(instance, connectivity=3, method="mip").cost
    monkeypatch.setattr(loop, "_FIRST_LINKS_PER_NODE", -3)
    monkeypatch.setattr(relaxation, "_NEW_LINKS_PER_NODE", 1)
    result = tapcert.solve(instance, connectivity=3)
    assert result.cost == result.lower_bound == expected


def test_with_no_time_there_is_still_a_safe_plan():
    instance = ring_with_chords(random.Random(3), 40, 4, "small")
    result = tapcert.solve(instance, connectivity=3, time_limit=0)
    assert edge_connectivity(instance.nodes, [*instance.edges, *result.links]) == 3
    assert result.lower_bound == 0 < result.cost


def test_the_search_stops_at_the_gap_and_repeats_itself():
    instance = ring_with_chords(random.Random(4), 80, 4, "floats")
    first, second = (tapcert.solve(instance, connectivity=3, gap=0.2, seed=7) for _ in range(2))
    assert 0 < first.gap <= Fraction(1, 5)
    assert first.certificate == second.certificate


def test_regions_improve_on_the_plans_that_the_lp_suggests(monkeypatch):
    gains, improve = [], improving.RegionSearch.improve

    def watched(self, x, work):
        cost = self._loop.incumbent.cost
        improve(self, x, 5 * work)
        gains.append(cost - self._loop.incumbent.cost)
        self._loop.deadline.expire()

    monkeypatch.setattr(search.RegionSearch, "improve", watched)
    monkeypatch.setattr(search, "_FIRST_SOLVES", 1)
    tapcert.solve(ring_with_chords(random.Random(5), 120, 4, "small"), connectivity=3)
    assert gains[0] > 0


@pytest.mark.parametrize("operations", [10_000, 50_000])
def test_a_proof_stops_short_of_what_the_verifier_refuses(monkeypatch, operations):
    monkeypatch.setattr(size, "_FREE_OPERATIONS", operations * 2 // 3)
    monkeypatch.setattr(size, "_OPERATIONS_PER_TERM", 0)
    monkeypatch.setattr(limits, "FREE_WORK", operations)
    monkeypatch.setattr(limits, "WORK_PER_ITEM", 0)
    instance = ring_with_chords(random.Random(6), 60, 3, "floats")
    result = tapcert.solve(instance, connectivity=3, time_limit=None)
    assert 0 < result.lower_bound < result.cost
    assert "past the verifier's limits" in result.notes[0]


@pytest.mark.parametrize("without", ["gomory_rows", "zero_half_rows"])
def test_either_kind_of_rounded_row_closes_an_odd_ring_of_chords(monkeypatch, without):
    """The cut rows take half of each of the five chords, and a plan needs three."""
    monkeypatch.setattr(loop, without, lambda *arguments: [])
    ring = [(v, (v + 1) % 5) for v in range(5)]
    chords = [(v, (v + 2) % 5, 10 + (v == 0)) for v in range(5)]
    result = tapcert.solve(tapcert.Instance(ring, chords), connectivity=3)
    assert result.cost == result.lower_bound == 30
    assert rules_of(result) == {"rounded", "combine"}


def test_one_round_finds_every_weak_cut_across_a_long_path():
    path = [(v, v + 1) for v in range(299)]
    graph, rng = numbered(tapcert.Instance(path, path), 2)[0], np.random.default_rng(0)
    finder = WeakCutFinder(graph, Planner(graph, Groups.whole(300), rng), rng)
    rows = finder.violated(np.zeros(299), NEVER)
    assert {tuple(row.links) for row in rows} >= {(link,) for link in range(299)}
