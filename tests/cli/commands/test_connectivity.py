"""`--connectivity` in `solve` and `certify`."""

import json
import signal
from pathlib import Path

import networkx as nx
import pytest

import tapcert
from tapcert.connectivity import auto
from tests.cli.running import run
from tests.inputs.files import shared

# A ring of four, a doubled cable far from it, and a node without an edge.
NETWORK = {
    "nodes": [0, 1, 2, 3, 4, 5, 6],
    "edges": [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [4, 5]],
    "links": [[1, 4, 10], [2, 5, 11], [5, 6, 3], [4, 6, 4], [0, 6, 20], [0, 2, 1]],
    "labels": [
        [node, name]
        for node, name in enumerate(["Ash", "Bay", "Cove", "Dale", "Elm", "Fen", "Gull"])
    ],
    "coordinates": [[x, *at] for x, at in enumerate([(0, 0), (1, 0), (1, 1), (0, 1)])]
    + [[4, 9, 0], [5, 9, 1], [6, 10, 0]],
}
SAFE = "1,4\n2,5\n5,6\n4,6\n"


@pytest.fixture(autouse=True)
def _beside_the_islands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("net.json").write_text(json.dumps(NETWORK))


def solve(connectivity, *options):
    return run("solve", "net.json", "--connectivity", connectivity, *options)


def certify(plan, connectivity, *options):
    Path("plan.csv").write_text(f"from,to\n{plan}")
    options = "--plan", "plan.csv", "--connectivity", connectivity, *options
    return run("certify", "net.json", "-o", "net.cert.json", *options)


@pytest.mark.parametrize(("connectivity", "cost"), [(1, 13), (2, 28)])
def test_islands_are_joined(connectivity, cost):
    fields = solve(connectivity, "--json").json
    assert (fields["status"], fields["cost"], fields["partial"]) == ("optimal", str(cost), False)
    assert (fields["connectivity"], fields["reached"]) == (connectivity, None)
    read = fields["read"]
    assert (read["components"], read["parallel_edges"], read["bridges"]) == (3, 1, 0)
    verdict = tapcert.verify("net.cert.json", "net.json")
    assert (verdict.cost, verdict.connectivity) == (cost, connectivity)


def test_islands_need_the_option():
    done = run("solve", "net.json")
    assert (done.code, "--connectivity K" in done.errors) == (2, True)


@pytest.mark.parametrize("command", [["solve"], ["certify", "--plan", "missing.csv"]])
@pytest.mark.parametrize("value", ["0", "-3", "2.5", "two", "101", "9" * 5000], ids=lambda x: x[:4])
def test_a_bad_connectivity_is_refused_before_any_file_is_read(command, value):
    done = run(*command, "missing.json", "--connectivity", value)
    assert (done.code, "connectivity" in done.errors, "missing" in done.errors) == (2, True, False)


@pytest.mark.parametrize("options", [[], ["--links", "all"], ["--links", "parallel", "--partial"]])
def test_connectivity_2_gives_a_connected_network_its_usual_certificate(options):
    joined = {**NETWORK, "edges": [*NETWORK["edges"], [3, 4], [4, 6]]}
    Path("net.json").write_text(json.dumps(joined))
    assert run("solve", "net.json", "-o", "usual.json", *options).code == 0
    assert solve(2, *options).code == 0
    assert Path("net.cert.json").read_bytes() == Path("usual.json").read_bytes()


def test_a_target_out_of_reach_is_shown_by_its_labels():
    done = solve(3, "--json")
    assert (done.code, Path("net.cert.json").exists()) == (3, False)
    assert done.errors.splitlines()[1:4] == [
        "  1 node on one side: 'Dale' [3]",
        "  2 edges across: 'Cove' [2] -- 'Dale' [3], 'Dale' [3] -- 'Ash' [0]",
        "  no link across",
    ]
    fields, edges = done.json, [[2, 3], [3, 0]]
    assert (fields["status"], fields["reached"], fields["uncoverable"]) == ("infeasible", 2, edges)
    assert fields["weakest_cut"] == {"nodes": [3], "edges": edges, "links": [], "needed": 3}


def test_a_partial_plan_says_what_it_reaches():
    fields = solve(3, "--partial", "--json").json
    assert (fields["verdict"], fields["status"], fields["partial"]) == ("partial", "optimal", True)
    assert (fields["reached"], fields["uncoverable"]) == (2, [[2, 3], [3, 0]])
    lines = solve(3, "--partial").output
    assert "PARTIAL, the links reach connectivity 2, not 3" in lines
    assert "around Dale [3]: it has 2 of 3\n    edge Cove [2] -- Dale [3]\n" in lines
    assert "(proved optimal for what the links can lift)" in lines
    assert run("verify", "net.cert.json", "--complete").code == 1


def test_a_plan_that_can_lift_nothing_is_not_said_to_need_nothing():
    lines = solve(1, "--links", "parallel", "--partial").output
    assert ("Connectivity 1 is NOT reached" in lines, "needs no link" in lines) == (True, False)


def test_parallel_says_that_it_doubles_only_bridges():
    parallel = solve(3, "--links", "parallel", "--json")
    assert parallel.code == 3
    note = parallel.json["notes"][-1]
    assert note.startswith("parallel offers one link beside each bridge")
    assert f"note: {note}\n" in parallel.errors


def test_nearest_that_stays_on_its_island_is_told_to_reach_further():
    Path("net.json").write_text(json.dumps({**NETWORK, "edges": [[0, 1], [1, 2], [2, 3]]}))
    done = solve(1, "--links", "nearest:1")
    assert (done.code, "Raise N" in done.errors) == (3, True)
    assert solve(1, "--links", "nearest:3").code == 0


def test_the_further_files_hold_the_plan_and_read_back():
    files = "--csv", "p.csv", "--graphml", "p.graphml", "--geojson", "p.geojson"
    cost = solve(3, "--links", "nearest:4", "--candidates", "c.csv", *files, "--json").json["cost"]
    assert nx.edge_connectivity(nx.Graph(nx.read_graphml("p.graphml"))) >= 3
    for plan in "p.csv", "p.geojson", "net.cert.json":
        options = "--links", "c.csv", "--plan", plan, "--connectivity", 3, "--json"
        fields = run("certify", "net.json", *options).json
        assert (fields["status"], fields["cost"]) == ("optimal", cost)


def test_a_certificates_instance_reads_back_whole():
    solve(2)
    instance = json.loads(Path("net.cert.json").read_text())["instance"]
    Path("again.json").write_text(json.dumps(instance))
    assert tapcert.read("again.json").nodes == tuple(range(7))


def test_a_safe_plan_becomes_the_solution():
    fields = certify(SAFE + "0,2\n", 2, "--json").json
    assert (fields["status"], fields["cost"], fields["best_cost"]) == ("feasible", "29", "28")
    assert (fields["drop"], fields["add"], fields["weak_cuts"]) == ([[0, 2]], [], [])
    assert json.loads(Path("net.cert.json").read_text())["solution"] == [0, 1, 2, 3, 5]
    assert "The plan of 4 links lifts every cut to 2." in certify(SAFE, 2).output


def test_a_plan_is_unsafe_though_no_edge_crosses_its_weak_cut():
    done = certify("1,4\n2,5\n5,6\n", 2, "--json", "--report", "page.html")
    fields = done.json
    assert (done.code, fields["status"], fields["exposed"]) == (1, "unsafe", [])
    assert fields["weak_cuts"] == [{"nodes": [6], "edges": [], "links": [[5, 6]], "needed": 2}]
    assert (fields["add"], Path("net.cert.json").exists()) == ([[4, 6]], False)
    assert "Gull" in Path("page.html").read_text()
    lines = certify("1,4\n2,5\n5,6\n", 2).output
    assert "around Gull [6]: it has 1 of 2\n    link Fen [5] -- Gull [6]\n" in lines


@pytest.mark.parametrize(
    ("plan", "options", "code"),
    [
        (SAFE + "0,6\n0,2\n", [], 3),
        (SAFE + "0,6\n0,2\n", ["--partial"], 0),
        (SAFE, ["--partial"], 1),
    ],
)
def test_only_partial_excuses_what_no_plan_can_lift(plan, options, code):
    done = certify(plan, 3, "--report", "page.html", *options)
    assert (done.code, Path("net.cert.json").exists()) == (code, code == 0)
    assert Path("page.html").exists()


@pytest.mark.parametrize("command", [solve, lambda *options: certify(SAFE, *options)])
def test_a_signal_ends_the_search_and_keeps_the_plan(monkeypatch, command):
    ended = []

    def interrupted(graph, groups, options, search=auto.run):
        signal.raise_signal(signal.SIGTERM)
        ended.append(options.deadline.expired)
        return search(graph, groups, options)

    monkeypatch.setattr(auto, "run", interrupted)
    assert (command(2).code, ended) == (0, [True])
    assert tapcert.verify("net.cert.json", "net.json").valid


def test_no_time_still_gives_a_safe_plan():
    assert solve(2, "--time-limit", 0).code == 0
    assert run("verify", "net.cert.json", "--complete").code == 0


@pytest.mark.parametrize(
    ("name", "cost"), [("scigrid-lines.csv", "77"), ("DeutscheTelekom.graphml", "6")]
)
def test_real_networks_in_several_parts(name, cost):
    done = run("solve", shared("files") / name, "--links", "all", "--connectivity", 2, "--json")
    assert (done.json["cost"], done.json["status"]) == (cost, "optimal")
