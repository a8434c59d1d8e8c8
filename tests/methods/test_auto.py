"""`auto` against oracles, within its limits, and with a HiGHS that lies."""

import json
import random
import signal
from dataclasses import replace
from fractions import Fraction
from itertools import count, pairwise

import highspy
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tapcert
from benchmarks import families
from tapcert import Instance
from tapcert.api.solving import find_answer, verified_result
from tapcert.lp.covering import CoveringProgram
from tapcert.methods import mip
from tapcert.methods.answer import Options
from tapcert.model import deadline
from tapcert.model.network import contract
from tapcert_strategies import instances
from tests.cli.running import run
from tests.inputs.files import shared
from tests.problems import TRIANGLE, brute_force_optimum

REAL_OPTIMA = {
    "zoo_carnet": 700,
    "zoo_forthnet": 1438,
    "zoo_garr201201": 994,
    "zoo_interoute": 371,
    "zoo_cogentco": 5367,
    "zoo_kdl": 1340,
    "feeder_case533mt_hi": 3608796,
    "grid_1354pegase_mst": 697235,
    "grid_2869pegase_mst": 1793502,
    "grid_13659pegase_mst": 12681616,
    "water_net3": 4184,
    "water_ky4": 38143,
    "water_net6": 96938,
}
AWKWARD_COSTS = [0, 1, 0.1, 0.2, 0.1 + 0.2, "1/3", 10**17, 10**17 + 1, 1e-300, 10**300]


def member(family, nodes, seed=0):
    return Instance(**families.instance(family, nodes, seed))


def repriced(instance, costs):
    links = [(u, v, cost) for (u, v, _), cost in zip(instance.links, costs, strict=False)]
    return Instance(instance.edges, links)


def optimum(instance, oracle=lambda problem: problem.cost(mip.optimum(problem))):
    network = contract(instance)
    return oracle(network.problem) * network.unit


def proved_optimum(instance):
    result = tapcert.solve(instance)
    assert (result.status, result.lower_bound) == ("optimal", result.cost)
    return result.cost


@settings(max_examples=100)
@given(instances(max_nodes=9, max_links=12, min_cost=0, max_cost=9, fractions=True))
def test_it_proves_what_brute_force_finds(instance):
    assert proved_optimum(instance) == optimum(instance, brute_force_optimum)


@settings(max_examples=150)
@given(
    instances(max_nodes=9, max_links=12),
    st.lists(st.sampled_from(AWKWARD_COSTS), min_size=12, max_size=12),
)
def test_costs_that_floats_cannot_tell_apart(instance, costs):
    instance = repriced(instance, costs)
    assert proved_optimum(instance) == optimum(instance, brute_force_optimum)


@settings(max_examples=60)
@given(instances(min_nodes=12) | instances(min_nodes=12, max_cost=20))
def test_it_proves_what_python_mip_finds(instance):
    assert proved_optimum(instance) == optimum(instance)


@pytest.mark.parametrize("family", families.FAMILIES)
def test_the_benchmark_families_agree_with_python_mip(family):
    instance = member(family, 200)
    assert proved_optimum(instance) == optimum(instance)


@pytest.mark.parametrize("shape", families.SHAPES)
def test_ties_broken_in_the_eighteenth_digit(shape):
    """The optimum has the fewest links, and of those the fewest dear ones, at either scale."""
    instance = member(f"{shape}-unit", 80)
    extras = random.Random(0).choices((0, 1), k=len(instance.links))
    links, dear = divmod(optimum(repriced(instance, [100 + extra for extra in extras])), 100)
    huge = repriced(instance, [10**17 + extra for extra in extras])
    assert proved_optimum(huge) == links * 10**17 + dear


@pytest.mark.parametrize(("name", "cost"), REAL_OPTIMA.items())
def test_real_networks(name, cost, tmp_path):
    path = tmp_path / "real.cert.json"
    answer = run("solve", shared("networks") / f"{name}.json", "-o", path, "--json").json
    assert (answer["status"], answer["cost"]) == ("optimal", str(cost))
    assert tapcert.verify(path).lower_bound == cost


def test_long_links_never_become_a_dense_matrix():
    assert proved_optimum(Instance(**families.long_path(20_000))) == 2


@pytest.mark.parametrize("family", ["random-cost", "binary-unit"])
def test_the_same_seed_gives_the_same_certificate(family):
    instance = member(family, 500)
    first, second = (tapcert.solve(instance, seed=7, time_limit=limit) for limit in (None, 1000))
    assert json.dumps(first.certificate) == json.dumps(second.certificate)


@pytest.mark.parametrize("family", ["wide-cost", "binary-unit"])
@pytest.mark.parametrize("gap", ["1", "0.1", "0.02"])
def test_it_stops_as_soon_as_it_is_within_the_gap(family, gap):
    within = []
    network, answer = find_answer(
        member(family, 1000),
        "auto",
        Options(gap=Fraction(gap)),
        progress=lambda cost, bound: within.append(cost <= (1 + Fraction(gap)) * bound),
    )
    result = verified_result(network, answer, "auto")
    assert result.cost <= (1 + Fraction(gap)) * result.lower_bound
    assert within.index(True) == len(within) - 1


def test_progress_only_improves_and_ends_at_the_answer():
    heard = []
    instance = member("binary-cost", 400)
    find_answer(instance, "auto", Options(), progress=lambda *figures: heard.append(figures))
    assert len(heard) > 2
    assert all(new[0] <= old[0] and new[1] >= old[1] for old, new in pairwise(heard))
    assert heard[-1] == (optimum(instance),) * 2


@pytest.mark.parametrize("family", ["random-cost", "binary-unit"])
def test_wherever_the_time_runs_out_there_is_a_certificate(family, monkeypatch):
    """The clock moves a second whenever it is read, so each limit ends the search elsewhere."""
    instance, gaps = member(family, 300), []
    for limit in (round(1.5**power) for power in count(4)):
        clock = count()
        monkeypatch.setattr(deadline, "time", type("Clock", (), {"monotonic": clock.__next__}))
        result = tapcert.solve(instance, time_limit=limit)
        assert next(clock) < limit + 25
        gaps.append(result.cost / result.lower_bound)
        if result.status == "optimal":
            break
    assert max(gaps) <= 2
    assert len(set(gaps)) > 2


def test_ctrl_c_writes_the_best_certificate_so_far(monkeypatch, tmp_path):
    network, path = tmp_path / "net.json", tmp_path / "net.cert.json"
    network.write_text(json.dumps(families.instance("binary-cost", 2000, 0)))
    first = run("solve", network, "--time-limit", 0, "-o", path, "--json").json
    solve, solves = CoveringProgram.solve, count()

    def interrupted(*arguments):
        if next(solves) == 2:
            signal.raise_signal(signal.SIGINT)
        return solve(*arguments)

    monkeypatch.setattr(CoveringProgram, "solve", interrupted)
    done = run("solve", network, "-o", path, "--json")
    verdict = tapcert.verify(path)
    assert (done.code, done.json["status"], verdict.valid) == (0, "feasible", True)
    assert int(first["lower_bound"]) < verdict.lower_bound < verdict.cost < int(first["cost"])


LIES = {
    "every link": lambda point: replace(point, x=np.ones_like(point.x)),
    "no link": lambda point: replace(point, x=np.zeros_like(point.x)),
    "high duals": lambda point: replace(point, edge_prices=point.edge_prices * 3 + 1),
    "negative duals": lambda point: replace(point, edge_prices=-1 - point.edge_prices),
}


@pytest.mark.parametrize("lie", LIES)
@pytest.mark.parametrize("instance", [TRIANGLE, member("binary-cost", 8)], ids=["triangle", "tree"])
def test_a_highs_that_calls_a_wrong_point_optimal_is_not_believed(instance, lie, monkeypatch):
    solve = CoveringProgram.solve
    monkeypatch.setattr(CoveringProgram, "solve", lambda *given: LIES[lie](solve(*given)))
    assert proved_optimum(instance) == optimum(instance, brute_force_optimum)


def test_a_highs_that_fails_leaves_plain_branching(monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda _: highspy.HighsStatus.kError)
    assert proved_optimum(TRIANGLE) == 2
