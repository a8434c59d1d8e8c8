"""Every invariant of a connectivity on every draw, with a certificate file for each plan."""

import math
from dataclasses import asdict

import pytest

from tapcert.invariants.connectivity.audit import audit
from tapcert.invariants.connectivity.cases import CASES
from tests.invariants.connectivity.drawing import FAMILIES, for_each_draw
from tests.invariants.saving import save_and_judge
from tests.invariants.tally import Tally
from tests.profiles import is_fuzzing

SHARE_OF_DRAWS = 1 / 10


@pytest.mark.parametrize("family", FAMILIES)
def test_every_invariant_holds_on_every_draw(family, certificates, request):
    connectivity, _, cases = FAMILIES[family]
    tally = Tally(family)

    def check(instance):
        result = audit(instance, connectivity)
        tally.add(instance, result)
        save_and_judge(certificates, instance, result, connectivity)

    count = math.ceil(request.config.getoption("draws") * SHARE_OF_DRAWS / len(FAMILIES))
    try:
        for_each_draw(family, check, count if is_fuzzing() else None)
    finally:
        request.node.user_properties.append(("tally", asdict(tally)))
    if not is_fuzzing():
        rare = [case for case in cases if 10 * tally.cases.get(case, 0) < tally.draws]
        assert not rare, f"under a tenth of {tally.draws} draws show {rare}"


def test_every_case_has_a_floor():
    assert sorted(case for *_, cases in FAMILIES.values() for case in cases) == sorted(CASES)
