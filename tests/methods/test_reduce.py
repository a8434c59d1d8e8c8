"""What `reduce` says about its run."""

from dataclasses import replace

import pytest

import tapcert
from tapcert import Instance
from tapcert.methods import reduce
from tapcert.proof.steps import Combine, Proof
from tapcert.rewiring.wide_lp import table_pricing
from tests.problems import TRIANGLE

TOO_SMALL = "This k is too small for the factor to mean anything: two-approx has 2."
NEVER_RUNS = "For k below 17 every edge is heavy, so rewire never runs."


def reduced(instance, **options):
    return tapcert.solve(instance, method="reduce", **options)


def prove_only(monkeypatch, price):
    """Make the proof a price on one bridge."""
    proof = Proof(price, [Combine(1, [(0, price)] if price else [])])
    monkeypatch.setattr(reduce, "prove", lambda *given: proof)


@pytest.mark.parametrize(
    ("k", "rewired", "factor", "warnings"),
    [
        (16, 0, 3.8222, [NEVER_RUNS, TOO_SMALL]),
        (17, 1, 3.7516, [TOO_SMALL]),
        (304, 1, 2.0002, [TOO_SMALL]),
        (305, 1, 1.9993, []),
    ],
)
def test_the_notes_give_the_factor_for_k_and_what_it_is_worth(k, rewired, factor, warnings):
    result = reduced(replace(TRIANGLE, links=TRIANGLE.links[:2]), k=k)
    assert list(result.notes) == [
        f"{rewired} of 1 pieces reached rewire.",
        f"The paper's factor for k = {k} is {factor}; the certificate proves 1.0.",
        *warnings,
    ]


@pytest.mark.parametrize(
    ("price", "ratio", "shown"), [(3, "7/3", "proves 2.3334."), (0, None, "proves no ratio.")]
)
def test_the_proved_ratio_is_rounded_up_or_absent(monkeypatch, price, ratio, shown):
    prove_only(monkeypatch, price)
    result = reduced(Instance(TRIANGLE.edges, [(1, 2, 3), (1, 3, 4)]))
    assert result.details["proved_ratio"] == ratio
    assert result.notes[1].endswith(shown)


def test_free_links_and_pricing_by_mip_are_noted_only_where_they_occur(monkeypatch):
    assert not any("cost 0" in note or "MIP" in note for note in reduced(TRIANGLE).notes)
    monkeypatch.setattr(table_pricing, "_MAX_ANTICHAINS", 0)
    star = [(0, leaf) for leaf in range(1, 6)]
    result = reduced(Instance(star, [*TRIANGLE.links, (4, 5, 0)]))
    # The edge that both links cover is heavy, which leaves two principal subtrees.
    assert (result.details["heavy_edges"], result.details["priced_by_mip"]) == (1, 2)
    assert result.notes[-2].startswith("The links of cost 0 were taken first")
    assert "priced 2 wide principal subtrees, so" in result.notes[-1]
