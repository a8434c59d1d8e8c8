"""Files that invite a wrong reading, from the command line to the printed cost."""

import csv
from fractions import Fraction

import openpyxl
import pytest

from tests.cli.running import run
from tests.inputs.files import gml, placed_path, saved

STREETS = "a_node,b_node,directed\n1,2,1\n2,3,1\n3,4,1\n4,1,1\n4,5,1\n5,4,1\n"
GRID = "name,bus0,bus1,num_parallel\nl1,P,Q,1\nl2,Q,R,2\n"
BUSES = "name,x,y\nP,0,0\nQ,300,0\nR,300,400\n"
PATH = "from,to\nUpton,Vale\nVale,Wick\n"


@pytest.fixture
def solve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def solve(arguments, **files):
        if files:
            saved(tmp_path, **files)
        return run("solve", *arguments.split(), "--json")

    return solve


def cost(done):
    assert done.code == 0, done.errors
    return Fraction(done.json["cost"])


@pytest.mark.parametrize(
    ("network", "option", "optimum"),
    [
        (STREETS, "--two-way merge", 1),
        ("LINK,A,B,lanes\n1,5,6,2\n2,5,7,2\n3,5,8,1\n", "--ends A,B", 2),
    ],
)
def test_the_refusal_names_the_option_that_gives_the_optimum(solve, network, option, optimum):
    refused = solve("net.csv --links all", net_csv=network)
    assert (refused.code, option in refused.errors) == (2, True)
    assert cost(solve(f"net.csv --links all {option}")) == optimum


def test_a_matrix_is_named(solve):
    done = solve("net.txt --links all", net_txt="0 1 0\n1 0 1\n0 1 0\n")
    assert (done.code, "adjacency matrix" in done.errors) == (2, True)


@pytest.mark.parametrize(
    ("network", "optimum", "note"),
    [
        ("1,2\n2,1\n2,3\n3,4\n4,5\n5,2\n", 0, "counts as two edges"),
        (GRID, 1, "--circuits num_parallel"),
        ("from,to,km\n,,km\n1,2,4\n2,3,5\n", 1, "a row of units"),
        ("from,to,km\n1,2,4\n2,3,5\nTotal,,9\n", 1, "a row of totals"),
    ],
)
def test_a_small_assumption_reaches_the_json(solve, network, optimum, note):
    done = solve("net.csv --links all", net_csv=network)
    assert cost(done) == optimum
    assert any(note in said for said in done.json["notes"])


def test_a_table_of_nodes_prices_the_links(solve):
    arguments = "net.csv --nodes nodes.csv --links nearest:1"
    assert cost(solve(arguments, net_csv=GRID, nodes_csv=BUSES)) == 500
    assert cost(solve(f"{arguments} --links parallel --circuits num_parallel")) == 300


def test_labels_that_clash_with_ids(solve):
    files = {"net_gml": gml([1, 0, 2]), "links_csv": "u,v,cost\n0,2,1\n1,2,80\n"}
    assert "--match label" in solve("net.gml --links links.csv", **files).errors
    assert cost(solve("net.gml --links links.csv --match label")) == 80


def test_x_and_y_are_degrees_where_the_file_says_so(solve):
    places = [{"x": 10.5, "y": y} for y in (50.0, 50.5, 51.0)]
    done = solve("net.json --links nearest:1", net_json=placed_path(*places, crs="epsg:4326"))
    assert cost(done) == Fraction("111.195")  # One degree of a meridian.


def test_every_source_of_links_counts(solve):
    files = {"net_csv": PATH, "a_csv": "Upton,Vale,3", "b_csv": "Vale,Wick,4"}
    assert cost(solve("net.csv --links a.csv --links b.csv", **files)) == 7


def test_a_misspelt_node_is_suggested(solve):
    done = solve("net.csv --links a.csv", net_csv=PATH, a_csv="from,to\nUPTON,Wick")
    assert (done.code, "did you mean 'Upton'?" in done.errors) == (2, True)


def test_nodes_without_coordinates_are_named_by_label(solve):
    files = {"net_csv": "1,2\n2,3\n3,4", "nodes_csv": "id,name,x,y\n1,,0,0\n2,,1,0\n3,,1,1\n4,Isle"}
    done = solve("net.csv --nodes nodes.csv --links nearest:2", **files)
    assert done.code == 3
    for words in ("no coordinates", "'Isle' [4]", "--nodes FILE", "--links FILE", "--partial"):
        assert words in done.errors


def test_candidates_come_back_from_a_spreadsheet_with_their_prices(solve, tmp_path):
    arguments = "net.csv --nodes nodes.csv --links nearest:1 --links parallel --candidates c.csv"
    assert cost(solve(arguments, net_csv=GRID, nodes_csv=BUSES)) == 500
    book = openpyxl.Workbook()
    header, *rows = csv.reader((tmp_path / "c.csv").read_text().splitlines())
    for row in [header, *([u, v, 0.25 if "Q" in (u, v) else 9] for u, v, _ in rows)]:
        book.active.append(row)
    book.save(tmp_path / "priced.xlsx")
    assert cost(solve("net.csv --links priced.xlsx")) == 0.5
