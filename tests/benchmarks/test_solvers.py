"""The solver benchmark on tiny inputs: its peers, its limits and its page."""

import json
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

import tapcert
from benchmarks import families, groups, peers, solvers
from benchmarks.groups import GAP_COSTS, GAP_UNIT, LARGE, SMALL
from benchmarks.processes import measure
from benchmarks.results import Input, Run, misses
from benchmarks.solver_page import rewrite_page, tables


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
    assert small.endswith("| over 0.25 | 0.10, both stopped short |")
    assert large.endswith("| 0.25 | under 0.10 |")
    assert page.read_text().count(small) == page.read_text().count("## Method") == 1
    assert page.with_suffix(".png").stat().st_size


def own_run(group, **figures):
    usual = {"seconds": 1, "peak_bytes": 0, "cost": Fraction(1000), "bound": Fraction(1000)}
    given = Input(group, "name", 1, Path())
    return Run(given, "tapcert", certificate_bytes=0, verify_seconds=0, **usual | figures)


@pytest.mark.parametrize(
    ("group", "figures", "missed"),
    [
        (groups.MATCHING, {"cost": Fraction(1025), "seconds": 30}, []),
        (groups.MATCHING, {"cost": Fraction(1026)}, ["gap"]),
        (groups.MATCHING, {"cost": Fraction(1031), "bound": Fraction(1031)}, ["cost"]),
        (groups.COMB, {"seconds": 30}, []),
        (groups.COMB, {"seconds": 31, "cost": Fraction(1001)}, ["gap", "time"]),
        (groups.OPTIMAL_UNIT, {"cost": Fraction(1001)}, ["gap"]),
        (groups.DENSE, {"seconds": 6, "reference_seconds": 0.5}, []),
        (groups.DENSE, {"seconds": 6.1, "reference_seconds": 0.5}, ["time"]),
        (groups.MILLION, {"seconds": 90, "reference_seconds": 3, "cost": Fraction(1020)}, []),
        (groups.MILLION, {"reference_seconds": 3, "peak_bytes": 3.1e9}, ["memory"]),
        (groups.START_UP, {"seconds": 0.21, "reference_seconds": 0.1}, ["time"]),
    ],
)
def test_each_part_of_a_target_can_be_missed(group, figures, missed):
    own = own_run(group, **figures)
    highs = replace(own, solver="HiGHS", cost=1030, bound=900)
    assert misses(own, highs) == missed
    text = tables([own, highs])
    assert f"| {0 if missed else 1} of 1 |" in text
    assert (f"| missed: {', '.join(missed)} |" if missed else "| met |") in text


def test_the_groups_name_families_and_peers_that_exist():
    for group in groups.GROUPS.values():
        assert set(group.families) <= set(families.EVERY_FAMILY)
        assert set(group.peers) <= set(peers.PEERS)


@pytest.mark.parametrize("strings", [False, True])
def test_a_shuffled_group_is_shuffled_by_each_seed(tmp_path, strings):
    group = replace(groups.COMB, sizes=(12,))
    files = [
        given.path.read_text() for given in solvers.inputs(group, tmp_path, None, [1, 2], strings)
    ]
    comb = families.instance("comb", 12, 0)
    assert list(map(json.loads, files)) == [
        families.shuffled(comb, s, strings=strings) for s in (1, 2)
    ]


def test_chosen_groups_are_printed_with_their_references(tmp_path, monkeypatch, capsys):
    (tmp_path / "zoo_star.json").write_text('{"edges": [[0, 1], [0, 2]], "links": [[1, 2, 7]]}')
    (tmp_path / "other.json").write_text("not read")
    tiny = replace(groups.DENSE, families=("dense-tied",), sizes=(12,))
    monkeypatch.setitem(groups.GROUPS, "dense", tiny)
    monkeypatch.setitem(groups.GROUPS, "start-up", replace(groups.START_UP, repeats=2))
    page = tmp_path / "page.md"
    page.write_text("kept")
    solvers.main(["--groups", "dense", "start-up", f"--networks={tmp_path}", f"--page={page}"])
    lines = capsys.readouterr().out.splitlines()
    rows = [line for line in lines if line.startswith(("| zoo_star | 7 |", "| dense-tied 2026 |"))]
    assert [("| optimal |" in row, row.endswith("x1.0000 |")) for row in rows] == [(True, True)] * 2
    assert sum("| Reference | Time / reference's | Target | HiGHS |" in line for line in lines) == 2
    assert page.read_text() == "kept"


def test_a_chosen_group_without_its_files_is_refused(monkeypatch, capsys):
    monkeypatch.delenv("TAPCERT_NETWORKS", raising=False)
    with pytest.raises(SystemExit):
        solvers.main(["--groups", "start-up"])
    assert "the group start-up needs --networks" in capsys.readouterr().err


def test_the_memory_of_a_process_and_its_child_adds_up():
    hold = "import subprocess, sys, time; held = b'x' * 2**28; "
    parent = f"{hold}subprocess.run([sys.executable, '-c', {hold + 'time.sleep(2)'!r}])"
    assert measure(sys.executable, "-c", parent).peak_bytes > 2**29
