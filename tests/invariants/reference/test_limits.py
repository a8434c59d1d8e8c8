"""Each reference works at its documented limit, and gives up just past it."""

from itertools import combinations
from pathlib import Path

import pytest

from tapcert.invariants.enumeration import all_columns
from tapcert.invariants.reference import OutOfReachError, odd_rows, optima
from tapcert.invariants.reference.rooted import Rooted
from tests.invariants import worked as w
from tests.invariants.forging import changed
from tests.problems import wide


def outcomes(past):
    return len(list(changed(w.square(), {"sample_count": 32 + past}).samples()))


def local_solutions(past):
    """Each of 20 leaves has 19 cross-links and its up-link. One more leaf has only an up-link."""
    given = [*combinations(range(1, 21), 2), *[(0, 21)] * past]
    return sum(map(len, all_columns(wide([0] * (20 + past), given)).values()))


def pairs_to_match(past):
    return optima.heaviest_matching_weight({(v, v + 1): 1 for v in range(40 + past)})


def steps_of_a_search(past):
    """Two partial covers of edge 2 each try the 99,999 paths over edge 1."""
    paths = [[2], [2, 0], *[[2]] * past, *[[0, 1]] * 99_999]
    return len(optima.cheapest_cover(paths, [1] * len(paths), range(3)))


@pytest.mark.parametrize(
    ("work", "due"),
    [(outcomes, 2**4), (local_solutions, 400), (pairs_to_match, 20), (steps_of_a_search, 2)],
)
def test_the_limit_is_the_last_size_in_reach(work, due):
    assert work(past=0) == due
    with pytest.raises(OutOfReachError):
        work(past=1)


def test_partial_odd_sets_are_limited(monkeypatch):
    """An instance with exactly 50,000 is hard to find. Leaves in pairs never have more than 2."""
    page = (Path(__file__).parents[3] / "docs/paper-map.md").read_text()
    assert f" {odd_rows.MOST_PARTIAL_SETS:,} partial odd sets" in page
    star, x = Rooted([0] * 9, [], []), dict.fromkeys(w.links("15 26 37 48"), 1)
    monkeypatch.setattr(odd_rows, "MOST_PARTIAL_SETS", 2)
    assert odd_rows.least_surplus(star, x) == 0
    monkeypatch.setattr(odd_rows, "MOST_PARTIAL_SETS", 1)
    with pytest.raises(OutOfReachError):
        odd_rows.least_surplus(star, x)
