"""The solver benchmark on tiny inputs: its peers, its limits and its page."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

import tapcert
from benchmarks import families, peers
from benchmarks.processes import measure
from benchmarks.results import GAP_COSTS, GAP_UNIT, LARGE, SMALL, Input, Run
from benchmarks.solver_page import rewrite_page


@pytest.mark.parametrize("peer", peers.PEERS)
def test_a_peer_solves_the_problem_that_tapcert_solves(peer):
    edges, links = families.instance("geo-cost", 60, 0).values()
    edges += [edges[0], links.pop()[:2]]
    optimum = tapcert.solve(tapcert.Instance(edges, links)).cost
    chosen, bound = peers.PEERS[peer](edges, links, 0.0, 60.0)
    assert tapcert.solve(tapcert.Instance(edges + [links[i][:2] for i in chosen], [])).cost == 0
    if bound is not None:
        assert sum(links[i][2] for i in chosen) == optimum == pytest.approx(bound)


@pytest.mark.parametrize(
    ("limit", "stopped"), [({"max_seconds": 0}, "time"), ({"max_bytes": 0}, "memory")]
)
def test_a_process_past_a_limit_is_killed(limit, stopped):
    done = measure(sys.executable, "-c", "import time; time.sleep(600)", **limit)
    assert (done.code, done.stopped) == (-9, stopped)


def test_the_page_keeps_its_prose_and_owns_up_to_missed_gaps(tmp_path):
    runs = []
    for group in SMALL, GAP_COSTS, GAP_UNIT, LARGE:
        own = Run(Input(group, "geo-cost", 1, tmp_path), "tapcert", 1, 0, 1001, 1000, 0, 0.5)
        late = replace(own, solver="CBC", seconds=10, bound=500)
        runs += [own, replace(own, solver="HiGHS", seconds=4, bound=1001), late]
    page = tmp_path / "page.md"
    page.write_text((Path(__file__).parents[2] / "docs/benchmarks.md").read_text())
    small, large = (rewrite_page(page, runs).splitlines()[row] for row in (2, -1))
    assert "| 0 of 1 |" in small
    assert "| 1 of 1 |" in large
    assert small.endswith("| 0.25 | under 0.10 |")
    assert page.read_text().count(small) == page.read_text().count("## Method") == 1
    assert page.with_suffix(".png").stat().st_size
