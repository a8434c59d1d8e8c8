"""`tapcert certify` judges the user's own plan, and never puts its own in that one's place."""

import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest

import tapcert
from tapcert.api.certifying import Plan
from tests.cli.running import run
from tests.inputs.files import shared

CABLES = "from,to\nMill,Ford\nFord,Quay\nQuay,Weir\n"
QUOTES = "from,to,cost\nMill,Quay,3\nFord,Weir,4\nMill,Weir,5\nMill,Weir,9\n"
ZOO_OPTIMA = {
    "carnet": 700,
    "forthnet": 1438,
    "garr201201": 994,
    "interoute": 371,
    "cogentco": 5367,
    "kdl": 1340,
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def certify(plan, *options, cables=CABLES):
    for name, text in ("cables", cables), ("quotes", QUOTES), ("plan", f"from,to\n{plan}"):
        Path(f"{name}.csv").write_text(text)
    return run("certify", "cables.csv", "--links", "quotes.csv", "--plan", "plan.csv", *options)


def fields(done, *names):
    return tuple(done.json[name] for name in names)


def test_an_optimal_plan_is_proved_so():
    done = certify("Weir,Mill\n", "--json")
    assert done.code == 0
    assert fields(done, "status", "cost", "lower_bound", "best_cost") == ("optimal", "5", "5", "5")
    assert fields(done, "exposed", "drop", "add") == ([], [], [])


def test_a_dearer_plan_keeps_its_own_links_in_the_certificate():
    done = certify("Mill,Quay\nFord,Weir\n", "--json")
    assert done.code == 0
    assert fields(done, "status", "cost", "lower_bound", "best_cost") == ("feasible", "7", "5", "5")
    assert json.loads(Path("cables.plan.cert.json").read_text())["solution"] == [0, 1]
    own = "--instance", "cables.csv", "--links", "quotes.csv"
    assert run("verify", "cables.plan.cert.json", *own, "--gap", "0.4").code == 0
    assert run("verify", "cables.plan.cert.json", *own, "--gap", "0.39").code == 1


def test_a_person_reads_what_a_cheaper_plan_drops_and_adds():
    _, answer = certify("Mill,Quay\nFord,Weir\n").output.split("\n\n")
    assert answer.splitlines()[:8] == [
        "WITHIN 40% OF THE OPTIMUM, not proved optimal",
        "The plan of 2 links protects every bridge.",
        "A cheaper plan costs 5, and saves 2.",
        "It drops 2 links:",
        "  Mill -- Quay  3",
        "  Ford -- Weir  4",
        "It adds 1 link:",
        "  Mill -- Weir  5",
    ]


def test_a_repeated_pair_buys_the_next_offer():
    done = certify("Mill,Weir\nWeir,Mill\n", "--json")
    assert fields(done, "cost", "drop", "add") == ("14", [["Mill", "Weir"]], [])


@pytest.mark.parametrize(
    ("plan", "exposed"),
    [
        ("Mill,Quay\n", [["Quay", "Weir"]]),
        ("", [["Mill", "Ford"], ["Ford", "Quay"], ["Quay", "Weir"]]),
    ],
)
def test_an_unsafe_plan_exits_1_and_spares_an_earlier_certificate(plan, exposed):
    Path("earlier").write_text("earlier")
    done = certify(plan, "-o", "earlier", "--json")
    assert done.code == 1
    assert fields(done, "status", "certificate", "best_cost") == ("unsafe", None, "5")
    assert sorted(done.json["exposed"]) == sorted(exposed)
    assert Path("earlier").read_text() == "earlier"
    assert "\n\nUNSAFE: " in certify(plan).output


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("Mill,Weir\nMill,Frod\n", "line 3"),
        ("Mill,Weir\nMill,Ford\n", "line 3: 'Mill' -- 'Ford' is no candidate"),
        ("Mill,Quay\nQuay,Mill\n", "line 3: 'Quay' -- 'Mill' is in the plan 2 times"),
    ],
)
def test_a_pair_that_is_not_on_offer_exits_2_with_its_line(plan, message):
    done = certify(plan, "--json")
    assert (done.code, done.output) == (2, "")
    assert message in done.errors


def test_a_bridge_that_no_candidate_covers_is_excused_only_by_partial():
    spur = CABLES + "Weir,Spur\n"
    refused = certify("Mill,Weir\n", "--json", cables=spur)
    assert (refused.code, *fields(refused, "status", "exposed")) == (
        3,
        "unsafe",
        [["Weir", "Spur"]],
    )
    partial = certify("Mill,Weir\n", "--partial", "--json", cables=spur)
    assert (partial.code, partial.json["verdict"]) == (0, "partial")
    assert certify("Mill,Quay\n", "--partial", cables=spur).code == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--plan", "quotes.csv"], "--plan takes one file"), (["-o", "plan.csv"], "is also an input")],
)
def test_no_file_is_dropped_or_overwritten(options, message):
    done = certify("Mill,Weir\n", *options)
    assert (done.code, message in done.errors) == (2, True)


@pytest.mark.parametrize(("name", "optimum"), ZOO_OPTIMA.items())
def test_networkxs_plans_for_real_networks(name, optimum):
    network = shared("networks") / f"zoo_{name}.json"
    edges, links = map(json.loads(network.read_text()).get, ("edges", "links"))
    plan = list(nx.k_edge_augmentation(nx.Graph(edges), 2, [tuple(link) for link in links]))

    def certified(pairs):
        Path("plan.json").write_text(json.dumps(pairs))
        return run("certify", network, "--plan", "plan.json", "--json")

    def bridges(pairs):
        return sorted(map(sorted, nx.bridges(nx.MultiGraph([*map(tuple, edges), *pairs]))))

    safe = certified(plan)
    assert (safe.code, *fields(safe, "lower_bound", "best_cost")) == (0, *[str(optimum)] * 2)
    assert tapcert.verify(safe.json["certificate"], network).lower_bound == optimum
    assert sorted(map(sorted, safe.json["links"])) == sorted(map(sorted, plan))

    fewer = next(filter(bridges, ([x for x in plan if x != gone] for gone in plan)))
    unsafe = certified(fewer)
    assert (unsafe.code, sorted(map(sorted, unsafe.json["exposed"]))) == (1, bridges(fewer))


def test_a_plan_within_the_gap_is_proved_to_be():
    Path("net.json").write_text(
        '{"edges": [[0, 1], [1, 2], [2, 3]], "links": [[0, 3, 3], [0, 2, 1], [1, 3, 1]]}'
    )
    Path("plan.json").write_text("[[0, 3]]")
    for gap in "0.5", "1", "1.9":
        assert run("certify", "net.json", "--plan", "plan.json", "--gap", gap).code == 0
        assert run("verify", "net.plan.cert.json", "--gap", gap).code == 0


@pytest.mark.parametrize(
    ("plan", "cables", "code"),
    [("Mill,Quay\n", CABLES, 1), ("Mill,Weir\n", CABLES + "Weir,X\n", 3)],
)
def test_no_earlier_page_stands_for_an_unsafe_plan(plan, cables, code):
    certify("Mill,Weir\n", "--report", "page.html")
    assert "Proved optimal" in Path("page.html").read_text()
    assert certify(plan, "--report", "page.html", cables=cables).code == code
    assert "Proved optimal" not in Path("page.html").read_text()


@pytest.mark.parametrize(
    ("plan", "misjudged"), [("Mill,Quay\n", []), ("Mill,Weir\n", [("Mill", "Ford")])]
)
def test_the_verifier_has_the_last_word_on_safety(monkeypatch, plan, misjudged):
    judge = Plan.of
    monkeypatch.setattr(Plan, "of", lambda *a, **k: replace(judge(*a, **k), exposed=misjudged))
    done = certify(plan, "--json")
    assert (done.code, done.output) == (2, "")
    assert "the verifier disagrees" in done.errors
    assert not Path("cables.plan.cert.json").exists()


def test_an_earlier_certificate_is_pointed_out():
    certify("Mill,Weir\n")
    stale = "cables.plan.cert.json is from an earlier run"
    assert stale in certify("Mill,Quay\n").output
    assert certify("Mill,Quay\n", "--json").json["notes"][-1] == stale


def test_a_partial_plan_is_never_called_safe():
    text = certify("Mill,Quay\n", "--partial", cables=CABLES + "Weir,Spur\n").output
    assert " safe " not in text
    assert "No link covers 1 bridge:\n  Weir -- Spur\n" in text
