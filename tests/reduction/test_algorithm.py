"""`reduce`: what it reports, and how it treats small k, free links and real networks."""

import json
from fractions import Fraction

import pytest

import tapcert
from tapcert import Instance
from tests.inputs.files import shared
from tests.problems import TRIANGLE


def reduced(instance, k=17):
    return tapcert.solve(instance, method="reduce", k=k)


@pytest.mark.parametrize(("k", "threshold"), [(305, 2), (50_095, Fraction(3, 2))])
def test_the_factor_falls_with_k(k, threshold):
    before, after = (Fraction(reduced(TRIANGLE, j).details["factor"]) for j in (k - 20, k))
    assert after <= threshold < before


def test_below_17_every_edge_is_heavy():
    result = reduced(TRIANGLE, 16)
    assert (result.details["heavy_edges"], result.details["pieces_rewired"]) == (3, 0)
    assert any("rewire never runs" in note for note in result.notes)


def test_the_oracle_cuts_off_the_half_integral_triangle():
    result = reduced(TRIANGLE)
    assert result.details["oracle_cuts"] == 1
    assert Fraction(result.details["proved_ratio"]) == result.cost / result.lower_bound


def test_free_links_are_taken_first_and_leave_delta_alone():
    star = [(0, leaf) for leaf in range(1, 6)]
    result = reduced(Instance(star, [*TRIANGLE.links, (4, 5, 0)]))
    assert (4, 5) in result.links
    assert result.details["factor"] == reduced(TRIANGLE).details["factor"]


@pytest.mark.parametrize("name", ["zoo_kdl", "water_net3", "feeder_case533mt_hi"])
def test_real_networks_without_their_costs(name):
    network = json.loads((shared("networks") / f"{name}.json").read_text())
    result = reduced(Instance(network["edges"], [link[:2] for link in network["links"]]))
    assert result.details["pieces_rewired"] >= 1
    assert result.cost <= Fraction(result.details["factor"]) * result.lower_bound
