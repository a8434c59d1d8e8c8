"""Each case is found where it occurs, and not at a near miss."""

import pytest

from tapcert.invariants import cases, enumeration
from tapcert.invariants.cases import CASES, cases_of
from tapcert.invariants.reference import optima
from tests.invariants import worked as w
from tests.invariants.forging import TINY, changed
from tests.invariants.worked import CUT_LP, OPTIMUM, links


def at(analysis, **changes):
    return {"derandomised.1": lambda _: changed(analysis(), changes)}


def square(*costs):
    chosen = {v: frozenset([link]) for link in links("12 34") for v in link}
    return at(lambda: w.square(costs), **{"run.b.chosen": chosen})


def split_at(k, changes=()):
    return {"decompositions": lambda _: [changed(w.decomposed(), dict(changes, k=k))]}


def run(path, value):
    return {f"reductions.0.{path}": value}


WORKED, SQUARE = at(w.worked), square(1, 1, 1, 1)
INTEGRAL = at(lambda: w.rounded([0, 0], links("12"), "12"))
# The changes to the triangle's runs that show each case, and then those that just miss it.
SHOWN = {
    "fractional optimum": [{"derandomised.0.sample_count": 2}, WORKED],
    "fractional point": [at(w.worked, sample_count=2), INTEGRAL],
    "odd LP above cut LP": [{}, *({"relaxed.cut.value": OPTIMUM + d} for d in (0, TINY))],
    "k-wide LP above odd LP": [{"relaxed.odd.value": OPTIMUM + d} for d in (-TINY, 0, TINY)],
    "k-wide LP below optimum": [{"optimum.cost": OPTIMUM + d} for d in (1, 0, -1)],
    "x(L_ncr) > 0": [WORKED, SQUARE],
    "support shrinks": [
        SQUARE,
        WORKED,
        at(w.worked, **{"run.sparse.z": lambda z: z | {(2, 3): 1}}),
    ],
    "a link in L_1l": [WORKED, SQUARE],
    "rewiring saves a link": [
        WORKED,
        INTEGRAL,
        at(w.square, **{"run.b.cover": set(links("12 13 34"))}),
    ],
    "A beats B": [at(w.worked, advantage_of_a=d) for d in (1, 0, -1)],
    "B beats A": [at(w.worked, advantage_of_a=d) for d in (-1, 0, 1)],
    "two or more cost groups": [square(4, 4, 6, 7), square(4, 4, 6, 6)],
    "close costs decide": [square(5, 5, 4, 4), square(4, 4, 5, 5)],
    "a cost on a group's limit": [square(4, 6, 7, 7), square(4, 5, 7, 7)],
    "Delta = 1.5^p": [square(4, 4, 4, dearest) for dearest in (9, 8, 10)],
    "a split": [run("run.pieces", lambda pieces: 2 * pieces), {}, run("run.pieces", [])],
    "a heavy core": [run("run.pieces.0.core", [1]), {}],
    "an oracle cut": [run("run", lambda old: changed(old, {"cuts": old.covers})), {}],
    "a row just met": [run("run.covers.0.right_side", CUT_LP + d) for d in (0, -TINY, TINY)],
    "a free link": [run("free", [0]), {}],
    "an edge just light": [split_at(k, w.JUST_LIGHT) for k in (36, 35, 37)],
    "an edge just heavy": [split_at(k) for k in (36, 35, 37)],
    "every sample tried": [at(w.worked, sample_count=count) for count in (32, 33, 1)],
}
LIMITED = {
    "LP enumerated": (enumeration, "MOST_COLUMNS"),
    "oracle brute-forced": (optima, "MOST_STEPS"),
}


@pytest.fixture(scope="module")
def runs():
    shared = w.triangle()
    shared.derandomised[1] = shared.derandomised[0]
    assert cases_of(shared) < set(CASES)
    return shared


@pytest.mark.parametrize("case", CASES)
def test_a_case_is_found_and_its_near_misses_are_not(case, runs, monkeypatch):
    monkeypatch.setattr(cases, "_TESTS", {case: cases._TESTS[case]})
    if case in LIMITED:
        assert case in cases_of(runs)
        monkeypatch.setattr(*LIMITED[case], 0)
        assert case not in cases_of(w.triangle())
    else:
        found = [case in cases_of(changed(runs, changes)) for changes in SHOWN[case]]
        assert found == [True] + [False] * (len(found) - 1)


def test_two_samples_are_enough_to_try(runs):
    assert "every sample tried" in cases_of(changed(runs, at(w.worked, sample_count=2)))
