"""The page of a certificate of version 2 claims no more than the verifier found."""

import json
from itertools import combinations
from random import Random

import pytest
from click.testing import CliRunner

from tapcert import InfeasibleError, Instance, solve
from tapcert.cli import application
from tapcert.reports import certificate_page, weak_cuts
from tests.outputs.small_networks import certificate, draw_instance, with_every_link
from tests.reports.pages import (
    CUT_KINDS,
    HOSTILE,
    Page,
    hostile_islands,
    html_of,
    page_of,
    ring,
)

DASH = "\N{EN DASH}"


def run(*arguments):
    return CliRunner().invoke(application(), list(map(str, arguments)), catch_exceptions=False)


@pytest.mark.parametrize(
    ("kind", "heading"),
    [
        ("optimal", "Proved optimal for connectivity 3"),
        ("within-gap", "Within 7.693% of the optimum for connectivity 3"),
        ("wide-gap", "Wide gap: up to 71.429% above the optimum for connectivity 3"),
        ("no-bound", "No useful bound for connectivity 3"),
        ("partial", "Partial: reaches connectivity 3, not 4"),
        ("unsafe", "Unsafe plan: reaches connectivity 2, not 3"),
        ("invalid", "Invalid certificate for connectivity 3"),
    ],
)
def test_the_banner_gives_the_verdict_and_the_connectivity(kind, heading):
    page = page_of(CUT_KINDS[kind])
    assert page.banner() == kind
    assert page.parts["verdict"].startswith(heading)
    assert ("optimal" in page.text) == (kind == "optimal")
    assert ("any 2 edges or links fail" in page.text) == (
        kind not in ("partial", "unsafe", "invalid")
    )
    assert ("Lower bound" in page.text) == (kind not in ("unsafe", "invalid"))
    assert "bridge" not in page.text


def test_each_link_is_explained_by_a_cut():
    page = page_of(ring([0, 1]))
    assert "Connectivity 3 the network alone has 2" in page.text
    assert f"a a {DASH} b d {DASH} a 1 a {DASH} c" in page.parts["cuts"]
    assert f"b a {DASH} b b {DASH} c 1 b {DASH} d" in page.parts["cuts"]
    assert [page.strokes(style) for style in ("bridge", "chosen", "exposed")] == [4, 2, 0]
    assert "unprotected" not in page.parts
    assert "could go" not in page.text


def test_a_link_that_no_cut_needs_is_named():
    assert f"could go: a {DASH} b." in page_of(ring([0, 1, 2])).parts["lifted"]


def test_a_partial_plan_shows_the_cuts_that_nothing_lifts():
    page = page_of(CUT_KINDS["partial"])
    assert "3 failures can split the network" in page.parts["verdict"]
    assert f"c b {DASH} c c {DASH} d 2 a {DASH} c" in page.parts["uncoverable"]
    assert "Connectivity 3 of 4" in page.text
    assert "exposed" not in page.parts


def test_an_unsafe_plan_shows_the_cuts_that_it_leaves_weak_and_a_safe_plan():
    page = page_of(CUT_KINDS["unsafe"])
    assert f"b a {DASH} b b {DASH} c 1 none 2" in page.parts["exposed"]
    assert page.parts["better"] == "A safe plan costs 7"
    assert (page.strokes("exposed"), page.strokes("add")) == (4, 1)


def test_a_partial_plan_that_leaves_out_a_needed_link_is_unsafe():
    partial = {"weakest_cut": ["c"], "groups": []}
    page = page_of(certificate(ring([])["instance"], 4, [0, 1], partial=partial))
    assert page.banner() == "unsafe"
    assert "link-left-out" in page.parts["verdict"]


def test_a_false_claim_about_a_sound_plan_is_invalid_and_not_unsafe():
    page = page_of(certificate(ring([])["instance"], 4, [0, 1, 2]))
    assert page.banner() == "invalid"
    assert "Nothing lifts these" in page.parts["unprotected"]


def test_a_link_that_is_named_twice_lifts_nothing_twice():
    instance = {"nodes": [0, 1], "edges": [], "links": [[0, 1], [0, 1]]}
    page = page_of(certificate(instance, 2, [0, 0]))
    assert page.banner() == "invalid"
    assert page.parts["exposed"].endswith(f"0 none 2 0 {DASH} 1 1")


def test_any_small_multigraph_is_drawn_whole():
    for seed in range(25):
        random = Random(seed)
        instance = draw_instance(random)
        placed = instance["nodes"][seed % 4 :] if seed % 2 else []
        instance["coordinates"] = [[node, random.random(), random.random()] for node in placed]
        page = page_of(document := with_every_link(instance, random.randint(1, 4)))
        assert "The certificate is valid" in page.text
        assert len(set(map(tuple, page.drawings[0]["points"]))) == len(instance["nodes"])
        assert sum(map(page.strokes, ("edge", "bridge", "exposed"))) == len(instance["edges"])
        assert page.strokes("chosen") == len(document["solution"])


@pytest.mark.parametrize("nodes", [[], ["alone"]])
def test_a_network_without_a_cut_has_a_page(nodes):
    page = page_of(certificate({"nodes": nodes, "edges": [], "links": "all"}, 3, []))
    assert "The network has no weak cut" in page.text


def test_parallel_edges_and_links_can_be_told_apart():
    instance = {"nodes": [0, 1, 2], "edges": [[0, 1], [1, 0]], "links": [[1, 2], [2, 1], [1, 2]]}
    page = page_of(certificate(instance, 2, [0, 1, 2]))
    assert "2 edges (1 parallel)" in page.text
    assert "parallel edges" in page.text
    assert len({tuple(link[3]) for link in page.drawings[0]["links"]}) == 3


def test_names_are_never_markup():
    html = html_of(hostile_islands())
    page = Page.of(html)
    assert not any(tag in ("img", "b") for tag, _ in page.tags)
    for table in "exposed", "uncoverable", "cuts":
        assert any(name in page.parts[table] for name in HOSTILE)
    assert "\u202e" not in html


def test_a_network_past_the_limits_keeps_its_verdict_and_says_what_is_left_out(monkeypatch):
    monkeypatch.setattr(certificate_page, "MAX_DRAWN_NODES", 3)
    monkeypatch.setattr(weak_cuts, "MAX_CUTS", 1)
    page = page_of(ring([0, 1]))
    assert (page.banner(), page.drawings) == ("optimal", [])
    assert "too large to look for the cuts of 1 further link" in page.text


def test_a_trace_is_drawn_on_the_tree_of_cuts_in_the_users_names():
    names = ["Quay", "Mill", "Dock", "Yard"]
    instance = Instance(combinations(range(4), 2), "all", labels=dict(enumerate(names)))
    page = page_of(solve(instance, connectivity=4, method="rewire").certificate)
    assert "on the tree of weak cuts" in page.text
    assert len(page.drawings) == 7
    labelled = {f"{name} [{node}]" for node, name in enumerate(names)}
    assert set(page.drawings[-1]["names"]) == {"(no node)", *labelled}


def test_the_page_is_checked_against_the_nodes_of_your_file(tmp_path):
    document = with_every_link({"nodes": [0, 1, 2], "edges": [[0, 1]], "links": [[1, 2]]}, 1)
    (file := tmp_path / "plan.cert.json").write_text(json.dumps(document))
    own, output = tmp_path / "own.json", tmp_path / "page.html"
    for nodes, exit_code, files in ([2, 1, 0], 0, "checked"), ([0, 1, 2, 3], 1, "mismatch"):
        own.write_text(json.dumps(document["instance"] | {"nodes": nodes}))
        assert run("report", file, "-o", output, "--instance", own).exit_code == exit_code
        assert Page.of(output.read_text(encoding="utf-8")).banner("files") == files


@pytest.mark.parametrize(
    ("plan", "options", "exit_code", "banner", "offer"),
    [
        ("a,c\nb,d\na,b", [3], 0, "wide-gap", "A cheaper plan saves 5"),
        ("a,c", [3], 1, "unsafe", "A safe plan costs 7"),
        ("a,c", [4, "--partial"], 1, "unsafe", "A plan that lifts all it can costs 12"),
        ("a,c\nb,d\na,b", [4], None, "partial", None),
    ],
)
def test_certify_writes_the_page_of_the_users_plan(
    tmp_path, plan, options, exit_code, banner, offer
):
    (network := tmp_path / "ring.json").write_text(json.dumps(ring([])["instance"]))
    (pairs := tmp_path / "plan.csv").write_text(f"u,v\n{plan}\n")
    outputs = "-o", tmp_path / "plan.cert.json", "--report", (output := tmp_path / "page.html")
    arguments = ["certify", network, "--plan", pairs, *outputs, "--connectivity", *options]
    if exit_code is None:
        with pytest.raises(InfeasibleError):
            run(*arguments)
    else:
        assert run(*arguments).exit_code == exit_code
    page = Page.of(output.read_text(encoding="utf-8"))
    assert (page.banner(), page.banner("files")) == (banner, "checked")
    assert page.parts.get("better") == offer


def test_the_search_of_a_long_chain_stops_early_and_the_page_says_so(monkeypatch):
    path = [[v - 1, v] for v in range(1, 120)]
    instance = {"nodes": list(range(120)), "edges": path * 2, "links": path}
    instance["coordinates"] = [[v, v, 0] for v in range(120)]
    document = certificate(instance, 3, list(range(119)))
    whole = page_of(document)
    assert (whole.strokes("edge"), "stopped early" in whole.text) == (0, False)
    monkeypatch.setattr(weak_cuts, "_SEARCHED_NODES", 100)
    monkeypatch.setattr(weak_cuts, "_SEARCHED_PER_NODE", 0)
    page = page_of(document)
    assert page.strokes("edge") > 0
    assert "stopped early, so an edge that is drawn light may be in one" in page.text
    assert "too large to look for the cuts of" in page.text
    assert "could go" not in page.text
