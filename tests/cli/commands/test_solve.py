"""`tapcert solve` keeps the contract: its output, its files and its exit codes."""

import gzip
import json
import os
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

import tapcert
from tapcert.api.settings import METHODS
from tests.cli.running import COMMAND, run, run_process
from tests.inputs.files import shared

PROJECT = Path(__file__).parents[3]
STAR = [[0, 1], [0, 2], [0, 3]]
TRIANGLE = [[1, 2], [1, 3], [2, 3]]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def network(edges=STAR, links=TRIANGLE):
    Path("net.json").write_text(json.dumps({"edges": edges, "links": links}))
    return "net.json"


def path(nodes):
    return [[node - 1, node] for node in range(1, nodes)]


def proved(*arguments):
    """The JSON of a run whose certificate proves its answer optimal."""
    answer = run("solve", *arguments, "--json").json
    verdict = tapcert.verify(answer["certificate"])
    assert answer["status"] == "optimal"
    assert verdict.cost == verdict.lower_bound == Fraction(answer["cost"])
    return answer


def test_a_person_reads_links_cost_bound_gap_and_path():
    done = run("solve", network([[1, "1"], ["1", "b"]], [[1, "1", 0.5], ["1", "b", "1/3"]]))
    assert (done.code, done.errors) == (0, "")
    assert done.output.split("\n\n")[1].splitlines() == [
        "PROVED OPTIMAL",
        "Add 2 links:",
        '  1 -- "1"  0.5',
        '  "1" -- b  1/3',
        "cost         5/6",
        "lower bound  5/6",
        "gap          0% (proved optimal)",
        "certificate  net.cert.json",
    ]


def test_quotes_show_a_stray_space_in_a_name():
    assert (
        '  a b -- "a b "  1' in run("solve", network([["a b", "a b "]], [["a b", "a b "]])).output
    )


@pytest.mark.parametrize("method", ["auto", "mip"])
def test_no_solver_prints_beside_the_json(method):
    done = run_process("solve", network(), "--method", method, "--json", folder=".")
    answer = done.json
    assert (done.code, answer["status"], answer["uncoverable"]) == (0, "optimal", [])
    assert (answer["cost"], answer["lower_bound"], len(answer["links"])) == ("2", "2", 2)


@pytest.mark.parametrize(
    ("edges", "links", "cost"),
    [
        ([*STAR, [0, 4]], [[1, 3, 1], [2, 4, 1], [3, 4, 1000]], 2),
        (path(6), [[0, 2], [2, 4], [3, 5]], 3),
        (path(3), [[0, 1], [1, 2]], 2),
        ([[0, 1], [0, 1], [1, 2]], [[1, 2]], 1),
        ([[0, "a"], ["a", 1]], [[0, 1]], 1),
        (TRIANGLE, [], 0),
    ],
    ids=["dear link", "feasible path", "links beside edges", "doubled edge", "mixed", "no bridge"],
)
@pytest.mark.parametrize("method", METHODS)
def test_inputs_that_trip_other_tools(method, edges, links, cost):
    answer = run("solve", network(edges, links), "--method", method, "--json").json
    assert Fraction(answer["lower_bound"]) <= cost == Fraction(answer["cost"])
    assert tapcert.verify("net.cert.json").cost == cost
    assert answer["status"] == "optimal" or method != "auto"


@pytest.mark.parametrize(
    ("costs", "optimum"),
    [
        ([0, 0, 0], "0"),
        ([0, 0, 1], "0"),
        ([0.1, 0.2, 0.1 + 0.2], "3/10"),
        ([0.1, 0.2, 0.29999999999999993], "29999999999999993/100000000000000000"),
        ([1, 10**17, 10**17], str(10**17)),
        ([0, 10**17, 10**17 + 1], str(10**17)),
        ([0, 10**17 + 1, 10**17], str(10**17)),
    ],
)
def test_awkward_costs_give_the_exact_optimum(costs, optimum):
    links = [[*ends, cost] for ends, cost in zip([(0, 1), (1, 2), (0, 2)], costs, strict=True)]
    assert proved(network(path(3), links))["cost"] == optimum


@pytest.mark.parametrize("method", METHODS)
def test_an_uncoverable_bridge_is_named_or_left_out(method):
    arguments = ("solve", network(path(4), [[0, 2]]), "--method", method, "--json")
    refused = run(*arguments)
    assert (refused.code, refused.json["status"]) == (3, "infeasible")
    assert re.search(r"1 bridge: \(2, 3\).* --partial", refused.errors)
    assert not Path("net.cert.json").exists()
    partial = run(*arguments, "--partial")
    assert (partial.code, partial.json["links"]) == (0, [[0, 2]])
    assert partial.json["uncoverable"] == refused.json["uncoverable"] == [[2, 3]]
    assert tapcert.verify("net.cert.json").cost == 1


@pytest.mark.parametrize("method", METHODS)
def test_partial_with_nothing_coverable_costs_nothing(method):
    answer = proved(network(path(3), []), "--method", method, "--partial")
    assert (answer["cost"], answer["uncoverable"]) == ("0", path(3))


@pytest.mark.parametrize("links", ["all", "nearest:4"])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_takes_computed_links(method, links):
    places = [[node, node % 3, node // 3] for node in range(7)]
    edges = [*STAR, [3, 4], [3, 5], [5, 6], [5, 6]]
    Path("net.json").write_text(json.dumps({"edges": edges, "coordinates": places}))
    done = run("solve", "net.json", "--links", links, "--method", method, "--root", 3, "--json")
    assert not nx.has_bridges(nx.MultiGraph([*map(tuple, edges + done.json["links"])]))
    assert tapcert.verify("net.cert.json").cost == Fraction(done.json["cost"])


def test_the_example_with_results_as_csv_and_graphml():
    island = [PROJECT / "examples" / name for name in ("island.graphml", "island-links.csv")]
    answer = proved(island[0], "--links", island[1], "--csv", "a.csv", "--graphml", "a.graphml")
    assert (answer["cost"], answer["certificate"]) == ("1550", "island.cert.json")
    assert not nx.has_bridges(nx.read_graphml("a.graphml"))
    assert proved(island[0], "--links", "a.csv")["links"] == answer["links"]


@pytest.mark.parametrize(
    ("edges", "links", "message"),
    [
        (STAR, [[1, 9]], "names unknown node 9"),
        (STAR, [[1, "2"]], "names unknown node '2'"),
        (STAR, [[1, 2, -0.5]], "cost -0.5 is negative"),
        (STAR, [[1, 2, float("nan")]], "cost NaN is not a finite number"),
        (STAR, [[1, 2, float("inf")]], "cost Infinity is not a finite number"),
        (STAR, [[1, 2, "1/0"]], "cost '1/0' divides by zero"),
        (STAR, [[1, 2, True]], "cost True is not a number"),
        (STAR, [[1, 2, None]], "cost None is not a number"),
        (STAR, [[1]], "link [1] is neither"),
        (STAR, "some", "links must be a list, not 'some'"),
        ([*STAR, [4, 5]], [[1, 4]], "2 components (4 nodes with 0, 2 nodes with 4)"),
    ],
)
def test_bad_input_gets_one_message_and_spares_the_earlier_certificate(edges, links, message):
    Path("net.cert.json").write_text("earlier")
    done = run("solve", network(edges, links), "--json")
    assert (done.code, done.output, done.errors.count("\n")) == (2, "", 1)
    assert message in done.errors
    assert Path("net.cert.json").read_text() == "earlier"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--method best", "unknown method 'best'"),
        ("--gap 1%", "such as 0.01 for 1%"),
        ("--gap -1", "the gap must be"),
        ("--time-limit nan", "the time limit must be"),
        ("--method reduce --k 0", "k must be a whole number of 1 or more"),
        ("--method mip --time-limit 0", "time limit"),
        ("--root 9", "--root: unknown node '9'"),
        ("--links missing.csv", "missing.csv: cannot read it"),
        ("--xy a,b,c", "--xy takes two attributes"),
        ("--xy a,b --lonlat c,d", "not both"),
        ("-o missing/a.json", "its folder does not exist"),
        ("-o ./net.json", "is also an input"),
        ("-o a --csv a", "is also another output"),
        ("--no-such-option", "No such option"),
    ],
)
def test_bad_usage_exits_2_and_writes_nothing(options, message):
    done = run("solve", network(), *options.split(), "--json")
    assert (done.code, done.output) == (2, "")
    assert message in done.errors
    assert list(Path().iterdir()) == [Path("net.json")]


def test_auto_has_an_answer_even_with_no_time():
    done = run("solve", network(), "--time-limit", 0, "--json")
    assert tapcert.verify("net.cert.json").cost == Fraction(done.json["cost"])


def test_an_option_of_another_method_is_noted():
    done = run("solve", network(), "--method", "two-approx", "--gap", "0.1")
    assert (done.code, done.errors) == (0, "note: two-approx ignores `gap`, which is for auto\n")


def test_the_output_is_named_literally_or_after_the_network():
    Path("in").mkdir()
    Path("in/grid.v2.json.gz").write_bytes(gzip.compress(Path(network()).read_bytes()))
    for options in ([], ["-o", "plain"], ["-o", "packed.gz"]):
        run("solve", "in/grid.v2.json.gz", *options)
    default = Path("grid.v2.cert.json").read_bytes()
    assert default == Path("plain").read_bytes() == gzip.decompress(Path("packed.gz").read_bytes())


@pytest.mark.parametrize("options", [[], ["--partial"], ["--partial", "--json"], ["--root", "\a"]])
def test_names_cannot_drive_the_terminal(options):
    name = "\x1b]0;x\a\x9b2J\r\u202e\ud800"
    done = run("solve", network([[0, name], [name, 1]], [[0, name]]), *options)
    text = (done.output + done.errors).replace("\n", "")
    assert text
    assert text.isprintable()


def test_progress_shows_on_a_terminal_and_is_cleared():
    screen, terminal = os.openpty()
    command = [*COMMAND, "solve", network()]
    subprocess.run(command, stderr=terminal, stdout=subprocess.DEVNULL, check=True)
    text = os.read(screen, 2**16)
    os.close(screen)
    os.close(terminal)
    assert b"solving..." in text
    assert text.endswith(b"\r\x1b[K")


def test_version_and_help():
    assert run("--version").output == f"tapcert {tapcert.__version__}\n"
    for command in ([], ["solve"]):
        assert re.search(r"Examples:\n +tapcert solve", run(*command, "--help").output)


def test_the_manual_has_every_command_and_each_option_of_solve():
    manual = "".join((PROJECT / "docs" / page).read_text() for page in ("commands.md", "input.md"))
    commands = re.findall(r"^  (\w+)  ", run("--help").output.partition("Commands:")[2], re.M)
    options = re.findall(r"--[a-z-]+", run("solve", "--help").output)
    wanted = [f"tapcert {command}" for command in commands if not command.isdigit()] + options
    assert [word for word in wanted if word not in manual] == []


def test_tapcerts_own_json_loads_no_other_reader():
    command = [sys.executable, "-X", "importtime", "-m", "tapcert", "solve", network()]
    trace = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "tapcert.inputs.opening" in trace
    assert re.findall(r"tapcert\.inputs\.(?:formats|tables|headings)", trace) == []


@pytest.mark.parametrize(
    ("name", "cost"),
    [
        ("Interoute.graphml", "3"),
        ("Garr201201.gml", "14"),
        ("Ulaknet.gml", "38"),
        ("power.graph", "616"),
        ("star-10.graph", "5"),
    ],
)
def test_published_files_with_all_links(name, cost):
    assert proved(shared("files") / name, "--links", "all")["cost"] == cost


def test_a_published_file_with_four_components():
    done = run("solve", shared("files") / "DeutscheTelekom.graphml", "--links", "all")
    assert done.code == 2
    assert re.search("4 components.*Zurich.*Budapest.*Cologne.*Dortmund", done.errors)


def test_a_real_feeder_needs_partial():
    feeder = shared("files") / "feeder_case533mt_hi_full.json"
    assert run("solve", feeder).code == 3
    answer = proved(feeder, "--partial")
    assert (answer["cost"], len(answer["uncoverable"])) == ("3608796", 236)
