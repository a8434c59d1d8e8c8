import random

import pytest

from tapcert import Instance, solve
from tapcert.worst_case.moves import glued, saturated
from tests.problems import problem_of
from tests.worst_case.subjects import TRIANGLE, meter_of, readings


@pytest.mark.parametrize("weighted", [False, True])
def test_every_candidate_is_a_feasible_tree_within_the_limits(weighted):
    found = [each.instance for each in readings(meter_of("two-approx", weighted, 7), 0, 200)]
    for instance in found:
        assert sorted(instance.nodes) == list(range(len(instance.edges) + 1))
        assert len(problem_of(instance).tree.edges) == len(instance.edges)
    assert max(len(instance.nodes) for instance in found) == 7
    costs = {link.cost for instance in found for link in instance.links}
    assert (min(costs), max(costs) > 1) == (1, weighted)


def test_a_seed_repeats_its_climb():
    first, again = (list(readings(meter_of("cut-gap", True, 8), 1, 90)) for _ in range(2))
    assert first == again


@pytest.mark.parametrize("weighted", [False, True])
def test_gluing_adds_the_optima_and_saturation_keeps_them(weighted):
    double = glued(TRIANGLE, TRIANGLE)
    fuller = saturated(double, meter_of("cut-gap").subject, random.Random(0), weighted)
    assert len(fuller.links) > len(double.links)
    assert solve(double).cost == solve(fuller).cost == 4


@pytest.mark.parametrize(("name", "widest"), [("rewire", 10), ("wide-gap", 10), ("odd-gap", 12)])
def test_only_the_wide_lp_limits_the_width(name, widest):
    def broom(leaves):
        ends = range(2, 2 + leaves)
        return Instance([(0, 1), *((1, v) for v in ends)], [(0, v) for v in ends], 0)

    subject = meter_of(name).subject
    assert max(leaves for leaves in range(1, 13) if subject.admits(broom(leaves))) == widest
