"""`fuzz --property` and `triage --property`, from the command line to the files and the page."""

import json
import shutil
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest

from tapcert.fuzzing.failures.folder import load_failures
from tests.cli.running import run
from tests.fuzzing.helpers import ROOT, VERSION_1, named
from tests.reports.pages import Page


def claim(name):
    return "--property", f"tests.fuzzing.properties:{name}"


@pytest.fixture(autouse=True)
def at_the_root(monkeypatch):
    monkeypatch.chdir(ROOT)


@pytest.fixture
def fuzz(tmp_path):
    return lambda *options: run("fuzz", "--seed", 1, "--out", tmp_path, *options)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A folder with the failure of `is_cheap`, which begins at cost 100."""
    folder = tmp_path_factory.mktemp("saved")
    options = ("--weighted", "--fail-fast", "--seed", 1, "--junit", folder / "junit.xml")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        assert run("fuzz", *claim("is_cheap"), *options, "--out", folder).code == 1
    return folder


def page_of(folder, scratch):
    assert run("report", folder, "-o", scratch / "page.html").code == 0
    return Page.of((scratch / "page.html").read_text())


def test_a_failure_is_shrunk_saved_and_drawn(saved, tmp_path):
    [failure] = load_failures(saved)
    document = json.loads(failure.path.read_text())
    assert (document["version"], document["invariant"]) == (1, "property")
    assert (len(failure.instance.nodes), document["instance"]["links"][0][2]) == (3, 100)
    assert failure.replay.endswith(" ".join(claim("is_cheap")))
    [case] = ElementTree.parse(saved / "junit.xml").iter("failure")
    assert case.get("type") == "property"
    text = page_of(saved, tmp_path).text
    assert "The counterexample 3 nodes and 1 link" in text
    assert "A cover of cost 100, verified" in text
    assert "ratio" not in text.lower()


def test_triage_replays_promotes_and_writes_tests(saved, tmp_path):
    def triage(folder, name, *more):
        done = run("triage", folder, *claim(name), "--runs", 1, "--json", *more)
        [replay] = done.json
        return done.code, replay["status"], replay["message"].split(" (")[2:]

    other = "saved for another property, tests.fuzzing.properties:is_cheap)"
    assert triage(saved, "is_cheap", "--promote", tmp_path, "--bisect") == (1, "failing", [])
    assert triage(tmp_path, "holds") == (0, "fixed", [other])
    assert triage(tmp_path, "rejects_everything")[2] == ["now rejected by assume)", other]
    assert triage(tmp_path, "forgets_to_return")[2][0] == "now returned None, with no check)"
    assert run("triage", saved, *claim("missing"), "--bisect").code == 125

    names = {}
    exec(run("triage", saved, *claim("is_cheap"), "--pytest").output, names)
    [test] = [value for name, value in names.items() if name.startswith("test_property_")]
    with pytest.raises(AssertionError, match="property: a link costs 100"):
        test()


def test_properties_and_solvers_never_replay_each_others_failures(saved, fuzz, tmp_path):
    [failure] = load_failures(saved)
    crash = json.loads(failure.path.read_text()) | {"invariant": "crash"}
    (tmp_path / "crash.failure.json").write_text(json.dumps(crash))
    solver = ("--solver", named("correct"))
    for folder in (saved, tmp_path):
        for options in ((), solver, ("--command", "cat"), (*solver, "--pytest")):
            done = run("triage", folder, *options)
            assert (done.code, "by --property" in done.errors) == (2, True)
    done = run("triage", VERSION_1, *claim("holds"))
    assert (done.code, "by --solver" in done.errors) == (2, True)

    replays_only = ("--weighted", "--examples", 0)
    assert fuzz("--command", "false", *replays_only).code == 0
    assert fuzz(*claim("is_cheap"), *replays_only).code == 1
    shutil.copytree(VERSION_1, tmp_path / "solver")
    assert fuzz(*claim("is_small"), *replays_only, "--out", tmp_path / "solver").code == 0


def test_a_true_property_passes_on_two_jobs(fuzz, tmp_path):
    done = fuzz(*claim("holds"), "--examples", 30, "--jobs", 2, "--json")
    assert (done.code, done.errors, done.json["cases"]["the property held"]) == (0, "", 30)
    assert "The property held on 30 draws." in page_of(tmp_path, tmp_path).parts["verdict"]


def test_shrinking_keeps_to_assume_and_to_the_least_cost(fuzz, tmp_path):
    limits = ("--weighted", "--min-cost", 7, "--max-nodes", 7)
    assert fuzz(*claim("stars_are_small"), *limits, "--fail-fast").code == 1
    [failure] = load_failures(tmp_path)
    assert nx.is_isomorphic(nx.Graph(failure.instance.edges), nx.star_graph(4))
    assert [link.cost for link in failure.instance.links] == [7, 7]


def test_a_run_that_rejects_every_draw_is_no_pass(fuzz, tmp_path):
    junit = tmp_path / "junit.xml"
    done = fuzz(*claim("rejects_everything"), "--examples", 5, "--junit", junit, "--json")
    assert (done.code, done.json["outcome"]) == (2, "incomplete")
    assert "assume rejected all 5 draws" in done.errors
    assert ElementTree.parse(junit).getroot().get("errors") == "1"
    assert page_of(tmp_path, tmp_path).banner() == "incomplete"


def test_a_property_that_cannot_fail_gets_a_warning(fuzz):
    done = fuzz(*claim("forgets_to_return"), "--examples", 3)
    assert (done.code, "has no assert" in done.errors) == (0, True)


def test_a_hang_is_isolated(fuzz):
    done = fuzz(*claim("hangs"), "--timeout", 1, "--shrink-time", 0.001, "--json")
    assert [each["invariant"] for each in done.json["failures"]] == ["hang"]
    assert done.json["ended"].startswith("the property hangs")


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        (claim("missing"), "cannot import"),
        (claim("takes_two"), "must take one argument, a tapcert.Instance, but takes (tree, links)"),
        (claim("os"), "is not a function"),
        (("--property", "mine.py"), "MODULE:FUNCTION"),
        ((*claim("holds"), "--ratio", 2), "--ratio judges"),
        ((*claim("holds"), "--also", "scaling"), "--also judges"),
        ((*claim("holds"), "--solver", named("correct")), "not both"),
        ((*claim("holds"), "--command", "cat"), "not both"),
    ],
)
def test_bad_usage_is_exit_2_before_any_draw(fuzz, tmp_path, options, complaint):
    done = fuzz(*options)
    assert (done.code, complaint in done.errors, list(tmp_path.iterdir())) == (2, True, [])


def test_python_without_asserts_is_refused(fuzz, monkeypatch):
    monkeypatch.setenv("PYTHONOPTIMIZE", "1")
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    done = fuzz(*claim("is_cheap"))
    assert (done.code, "removes every assert" in done.errors) == (2, True)


def test_the_guides_bound_on_the_gap_is_refuted_by_a_triangle_on_a_star(fuzz, tmp_path):
    name = "examples.conjectures:cut_gap_is_at_most_5_4"
    assert fuzz("--property", name, "--fail-fast", "--shrink-time", 600).code == 1
    [failure] = load_failures(tmp_path)
    tree = nx.Graph(failure.instance.edges)
    leaves = sorted(node for node, degree in tree.degree if degree == 1)
    # Two links are needed, and half of each of the three is a fractional cover.
    assert (len(tree), len(leaves)) == (4, 3)
    assert sorted(link[:2] for link in failure.instance.links) == list(combinations(leaves, 2))
