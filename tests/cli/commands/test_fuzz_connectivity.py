"""`tapcert fuzz --connectivity`, and what `triage` and `report` make of its failures."""

import json
import shutil
import sys
from xml.etree import ElementTree

import pytest

import tapcert
from tapcert import Instance
from tapcert.fuzzing.campaign.summary import load_summary
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.invariants.connectivity.cases import CASES
from tapcert.testing import check_instance, check_property, check_solver
from tapcert_strategies import connectivity_instances
from tests.cli.running import run
from tests.connectivity.plain import edge_connectivity
from tests.fuzzing.helpers import NETWORKX, ROOT, VERSION_1, named
from tests.reports.pages import Page

VERSION_2 = VERSION_1.with_name("version_2")
BY_DEGREES = "examples.connectivity_adapters:by_degrees"
BY_NETWORKX = "examples.connectivity_adapters:by_networkx"
STRICT = named("strict_about_its_graph")
RING = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0)]


@pytest.fixture(autouse=True)
def in_the_clone(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def fuzz(tmp_path):
    common = ("--seed", 1, "--out", tmp_path, "--timeout", 60, "--json")
    return lambda connectivity, *more: run("fuzz", "--connectivity", connectivity, *common, *more)


def triage(folder, solver, *more):
    return run("triage", folder, "--solver", solver, "--timeout", 60, *more)


def test_a_solver_that_is_right_only_for_2_is_caught_on_the_least_graph(fuzz, tmp_path):
    done = fuzz(3, "--solver", NETWORKX, "--examples", 5, "--junit", tmp_path / "junit.xml")
    [failure] = load_failures(tmp_path)
    assert (done.code, done.json["connectivity"], failure.invariant) == (1, 3, "covered")
    assert (failure.connectivity, len(failure.instance.nodes)) == (3, 4)
    assert edge_connectivity(failure.instance.nodes, failure.instance.edges) == 2
    assert "connectivity 3" in ElementTree.parse(tmp_path / "junit.xml").findtext(".//failure")


def test_networkx_breaks_a_ratio_and_the_certificate_is_for_that_connectivity(fuzz, tmp_path):
    options = ("--ratio", 1, "--weighted", "--max-nodes", 8, "--fail-fast", "--shrink-time", 0.01)
    [failure] = fuzz(3, "--solver", BY_NETWORKX, *options).json["failures"]
    verdict = tapcert.verify(failure["certificate"])
    assert (failure["invariant"], verdict.optimal, verdict.connectivity) == ("ratio", True, 3)
    assert run("report", tmp_path, "-o", tmp_path / "page.html").code == 0
    assert "The optimum" in Page.of((tmp_path / "page.html").read_text()).text


def test_a_solver_gets_what_it_is_promised_also_when_the_draw_is_varied():
    also = ["renaming", "scaling"]
    check_solver(STRICT, connectivity=1, also=also, max_nodes=9, examples=8, timeout=60)


def test_a_command_is_told_every_node_and_the_connectivity(tmp_path):
    command = f"cat > {tmp_path}/asked; echo '[[2, 1]]'"
    instance = Instance([(0, 1)], [(1, 2)], nodes=[2])
    check_instance(instance, command=command, connectivity=1, timeout=60)
    due = {"nodes": [0, 1, 2], "edges": [[0, 1]], "links": [[1, 2]], "connectivity": 1}
    assert json.loads((tmp_path / "asked").read_text()) == due


def test_a_counterexample_keeps_the_connectivity_of_the_draws(tmp_path):
    options = {"connectivity": 4, "max_nodes": 8, "timeout": 60, "out": tmp_path}
    with pytest.raises(AssertionError, match="returned False"):
        check_property(lambda instance: len(instance.nodes) < 6, examples=10, **options)
    [failure] = load_failures(tmp_path)
    nodes, edges = failure.instance.nodes, failure.instance.edges
    assert (len(nodes), edge_connectivity(nodes, edges), failure.connectivity) == (6, 3, 4)


def test_a_counterexample_from_an_own_strategy_keeps_its_isolated_nodes(tmp_path):
    with pytest.raises(AssertionError, match=r"nodes=\[0, 1\]"):
        check_property(lambda _: False, connectivity_instances(1), timeout=60, out=tmp_path)
    [failure] = load_failures(tmp_path)
    assert (failure.instance.nodes, failure.connectivity) == ((0, 1), None)


def test_with_no_solver_the_own_methods_meet_their_invariants(fuzz, tmp_path):
    done = fuzz(3, "--examples", 6, "--max-nodes", 6, "--weighted")
    assert (done.code, done.json["outcome"], done.json["unreached"]) == (0, "passed", [])
    assert tuple(done.json["cases"]) == CASES
    assert {tapcert.verify(path).connectivity for path in (tmp_path / "draws").iterdir()} == {3}


def test_version_2_still_opens_and_each_failure_is_replayed_at_its_own_connectivity(tmp_path):
    saved = {failure.connectivity: failure.instance for failure in load_failures(VERSION_2)}
    assert (saved[1].nodes, len(saved[3].edges)) == ((0, 1, 2, 3), 8)
    assert load_summary(VERSION_2).connectivity == 3
    failing = triage(VERSION_2, BY_DEGREES, "--runs", 1, "--json")
    assert (failing.code, [each["status"] for each in failing.json]) == (1, ["failing"] * 2)
    assert triage(VERSION_2, STRICT, "--runs", 1, "--promote", tmp_path).code == 0
    copies = {failure.id: failure.connectivity for failure in load_failures(tmp_path)}
    assert copies == {"cfb671cd": 1, "a186f163": 3}


def test_the_pytest_cases_fail_as_the_saved_ones_do():
    tests = {}
    exec(triage(VERSION_2, BY_DEGREES, "--pytest").output, tests)
    for name, connectivity in ("cfb671cd", 1), ("a186f163", 3):
        with pytest.raises(AssertionError, match=f"not lifted to connectivity {connectivity}"):
            tests[f"test_covered_{name}"]()


def test_the_page_says_what_each_answer_falls_short_of(tmp_path):
    assert run("report", VERSION_2, "-o", tmp_path / "page.html").code == 0
    text = Page.of((tmp_path / "page.html").read_text()).text
    assert "short of connectivity 1" in text
    assert "short of connectivity 3" in text


def test_a_campaign_replays_only_the_failures_of_its_own_connectivity(fuzz, tmp_path):
    shutil.copytree(VERSION_2, tmp_path, dirs_exist_ok=True)
    shutil.copytree(VERSION_1, tmp_path, dirs_exist_ok=True)
    done = fuzz(1, "--solver", BY_DEGREES, "--examples", 0, "--shrink-time", 0.01)
    assert [each["id"] for each in done.json["failures"]] == ["cfb671cd"]


def test_without_the_option_files_stay_version_1(tmp_path):
    assert triage(VERSION_1, named("correct"), "--runs", 1, "--promote", tmp_path).code == 0
    for path in tmp_path.glob("*.failure.json"):
        fields = json.loads(path.read_text())
        assert (fields["version"], "connectivity" in fields) == (1, False)
        assert "nodes" not in fields["instance"]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"connectivity": 0}, "'connectivity' is 0"),
        ({"connectivity": "3"}, "expected an integer"),
        ({"connectivity": 4}, "the instance has less"),
        ({"version": 3}, "version 3"),
    ],
)
def test_a_damaged_failure_is_refused(tmp_path, change, named):
    fields = json.loads((VERSION_2 / "a186f163.failure.json").read_text())
    (tmp_path / "a.failure.json").write_text(json.dumps(fields | change))
    done = triage(tmp_path, BY_DEGREES)
    assert done.code == 2
    assert named in done.errors


@pytest.mark.parametrize(
    ("connectivity", "options", "named"),
    [
        (0, ["--solver", STRICT], "from 1 to 20"),
        (21, ["--command", sys.executable], "from 1 to 20"),
        (11, [], "from 1 to 10"),
        (5, ["--solver", STRICT, "--max-nodes", 5], "max nodes must be from 6 to 200"),
        (3, ["--max-nodes", 17], "from 4 to 16"),
        (3, ["--max-links", 2], "max links must be at least 3"),
    ],
)
def test_limits_that_no_draw_can_meet_are_refused(fuzz, connectivity, options, named):
    done = fuzz(connectivity, *options)
    assert done.code == 2
    assert named in done.errors


@pytest.mark.parametrize(
    ("instance", "connectivity", "named"),
    [
        (Instance([*RING, (0, 1)], []), 3, "parallel edges"),
        (Instance(RING, []), 2, "has more"),
        (Instance(RING, [(0, 3), (1, 4)]), 3, "crosses the cut around"),
    ],
)
def test_an_instance_on_which_a_correct_solver_could_fail_is_refused(instance, connectivity, named):
    with pytest.raises(tapcert.InputError, match=named):
        check_instance(instance, STRICT, connectivity=connectivity)
