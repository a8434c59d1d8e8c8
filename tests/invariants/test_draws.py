"""Every invariant on every draw, with a certificate file for each solution."""

import math
import os
from dataclasses import asdict
from pathlib import Path

import pytest
from hypothesis import target

from tapcert.fuzzing.failures.folder import load_failures
from tapcert.fuzzing.finding import audited
from tapcert.invariants.audit import audit
from tapcert.invariants.cases import CASES
from tapcert_strategies.paper import PAPER_STRATEGIES
from tests.cli.running import run
from tests.invariants.drawing import for_each_random_draw, for_each_seeded_draw
from tests.invariants.saving import save_and_judge
from tests.invariants.tally import Tally
from tests.profiles import is_fuzzing

REGRESSIONS = Path(__file__).parents[2] / "certificates" / "regressions"
SHARDS = 2 * os.cpu_count() if is_fuzzing() else 1

# Each case must occur in a tenth of the seeded draws of the strategy that is there to reach it.
FLOORS = {
    "random": ["oracle brute-forced", "LP enumerated"],
    "leaf-links": ["every sample tried", "B beats A"],
    "cycles": ["odd LP above cut LP", "fractional point"],
    "gadget": ["fractional optimum", "k-wide LP below optimum", "rewiring saves a link"],
    "far-ends": ["k-wide LP above odd LP", "a link in L_1l"],
    "dense-star": ["support shrinks"],
    "spider": ["x(L_ncr) > 0", "A beats B"],
    "odd-star": ["an oracle cut", "a row just met"],
    "double-stars": ["a split", "a heavy core", "an edge just heavy", "an edge just light"],
    "star-costs": ["two or more cost groups"],
    "close-costs": ["close costs decide"],
    "group-limits": ["a cost on a group's limit", "Delta = 1.5^p"],
    "free-links": ["a free link"],
}


@pytest.mark.parametrize("strategy", PAPER_STRATEGIES)
@pytest.mark.parametrize("shard", range(SHARDS))
def test_every_invariant_holds_on_every_draw(strategy, shard, certificates, request):
    tally = Tally(strategy)

    def check(instance):
        result = audit(instance)
        tally.add(instance, result)
        save_and_judge(certificates, instance, result)
        if is_fuzzing():
            target(float(result.ratio or 1))

    try:
        if is_fuzzing():
            count = request.config.getoption("draws") / (SHARDS * len(PAPER_STRATEGIES))
            for_each_random_draw(strategy, check, math.ceil(count))
        else:
            for_each_seeded_draw(strategy, check)
    finally:
        request.node.user_properties.append(("tally", asdict(tally)))
    if not is_fuzzing():
        rare = [
            case for case in FLOORS.get(strategy, []) if 10 * tally.cases.get(case, 0) < tally.draws
        ]
        assert not rare, f"under a tenth of {tally.draws} draws show {rare}"


def test_every_case_has_a_floor():
    assert sorted(case for cases in FLOORS.values() for case in cases) == sorted(CASES)
    assert FLOORS.keys() <= PAPER_STRATEGIES.keys()


@pytest.mark.parametrize("failure", load_failures(REGRESSIONS), ids=lambda failure: failure.id)
def test_a_saved_regression_stays_fixed(failure):
    assert audited(failure.instance, failure.seed, failure.connectivity).violations == []
    assert failure.quantity is None or run("triage", failure.path).code == 0
