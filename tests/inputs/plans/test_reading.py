"""Plans from anywhere, and the candidates that their pairs mean."""

import json

import pytest

import tapcert
from tapcert import InputError, Instance
from tapcert.cli.display.summary import as_json, no_plan_as_json
from tapcert.cli.options.network import NetworkOptions
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.plans.matching import PlannedPair, match_plan, match_plan_to_all
from tapcert.inputs.plans.reading import read_plan
from tapcert.model.instance import Link
from tapcert.outputs.plans import augmented_graphml
from tests.inputs.files import gml, saved

STAR = [(0, 1), (0, 2), (0, 3)]
OFFERS = Instance(STAR, [(1, 2, 9), (2, 3, 4), (2, 1, 5), (1, 3, 50)])
CLASH = Instance(STAR, OFFERS.links, labels={0: "3", 1: "2", 2: "1", 3: "0"})


@pytest.fixture
def pairs(tmp_path):
    def pairs(content, name="plan_csv", instance=OFFERS, **hints):
        plan = read_plan(saved(tmp_path, **{name: content}), instance, Hints(**hints))
        return [(u, v) for u, v, _ in plan]

    return pairs


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("plan_txt", "1 2\n2 3\n"),
        ("plan_csv", "from;to;cost\n1;2;\n2;3;1,234\n"),
        ("plan_csv", "from,to,price,length\n1,2,-5,1\n2,3,on request,2\n"),
        ("plan_json", '[[1, 2, "dear"], [2, 3]]'),
        ("plan_json", '{"links": [[1, 2], [2, 3, -1]]}'),
        ("plan_gml", gml([1, 2, 3], costs='"none"')),
    ],
)
def test_any_format_will_do_and_costs_are_ignored(pairs, name, content):
    assert pairs(content, name, cost="price") == [(1, 2), (2, 3)]


@pytest.mark.parametrize(
    "content",
    ["", "\r\n", "# nothing\n", "source,target\n", "from,to,cost\n", "[]", '{"links": []}'],
)
def test_a_plan_may_be_empty(pairs, content):
    assert pairs(content, "plan_txt") == []


def test_the_ends_are_those_of_links_not_of_the_network(pairs):
    assert pairs("P,Q,R\n7,2,3\n", ends=("P", "Q"), links_ends=("Q", "R")) == [(2, 3)]


@pytest.mark.parametrize(
    "options", [{"links_header": True}, {"links_header": False}, {"links_ends": ("P", "Q")}]
)
def test_an_option_for_the_candidates_never_changes_a_plan(pairs, options):
    assert pairs("source,target\n1,2\n2,3\n", **options) == [(1, 2), (2, 3)]


def test_a_header_for_the_candidates_takes_no_link_from_a_plan(pairs):
    with pytest.raises(InputError, match="headed source and target"):
        pairs("1,2\n2,3\n", links_header=True)


@pytest.mark.parametrize(
    ("plan", "noted"), [([(2, 3), (1, 2)], True), ([(1, 2), (2, 1), (2, 3)], False)]
)
def test_a_pair_with_a_dearer_offer_left_is_noted(plan, noted):
    notes = tapcert.certify(OFFERS, plan=plan).notes
    start = "pair 2 of the plan: this pair is offered at several costs"
    assert [note.startswith(start) and note.endswith("at 5") for note in notes] == [True] * noted


def test_a_plan_that_could_go_by_id_or_by_label_needs_a_word(pairs):
    with pytest.raises(InputError, match=r"plan\.csv: line 1: .*--match"):
        pairs("2,3", instance=CLASH)
    assert pairs("2,3", instance=CLASH, match="label") == [(1, 0)]


@pytest.mark.parametrize("links", [OFFERS.links, "all"])
def test_the_results_of_solve_are_plans_not_candidates(pairs, links):
    instance = Instance(STAR, links, labels=CLASH.labels)
    result = tapcert.solve(instance)
    drawn = augmented_graphml(instance, [Link(u, v) for u, v in result.links])
    for text in (json.dumps(result.certificate), json.dumps(as_json(result, "plan.cert.json"))):
        assert pairs(text, "plan_json", instance) == result.links
    found = pairs(drawn, "plan_graphml", instance)
    assert sorted(map(sorted, found)) == sorted(map(sorted, result.links))


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (no_plan_as_json("infeasible", [(0, 1)], "auto", []), "status 'infeasible', and no plan"),
        ({"links": "all"}, "which is no plan"),
        ({"instance": {"links": [[1, 2]]}, "solution": [-1]}, "does not list positions"),
        ({"instance": 3, "solution": [0]}, "does not list positions"),
    ],
)
def test_what_holds_no_plan_is_refused(pairs, document, message):
    with pytest.raises(InputError, match=message):
        pairs(json.dumps(document), "plan_json")


def test_a_pair_means_the_cheapest_candidate_not_yet_used():
    plan = [PlannedPair(u, v, "here") for u, v in [(1, 2), (3, 2), (1, 2)]]
    assert match_plan(OFFERS, plan) == [2, 1, 0]
    assert match_plan_to_all(Instance(STAR, "all"), plan[:2]) == [(1, 2), (3, 2)]


@pytest.mark.parametrize(
    ("links", "plan", "message"),
    [
        (OFFERS.links, "1,2\n1,7", "line 2: unknown node 7"),
        (OFFERS.links, "1,2\n1,0", "line 2: 1 -- 0 is no candidate link; it is an edge"),
        (OFFERS.links, "1,2\n2,1\n1,2", "line 3: .* 3 times, but is offered only 2 times"),
        ("all", "1,2\n2,1", "line 2: .* offered only once; it is first at .*line 1"),
        ("all", "1,2\n3,3", "line 2: .* joins a node to itself"),
    ],
)
def test_a_pair_that_is_not_offered_is_refused_with_its_line(tmp_path, links, plan, message):
    instance, match = Instance(STAR, links), match_plan_to_all if links == "all" else match_plan
    with pytest.raises(InputError, match=rf"plan\.csv: {message}"):
        match(instance, read_plan(saved(tmp_path, plan_csv=plan), instance))


def test_the_notes_of_a_plan_join_those_of_the_instance(tmp_path, capsys):
    network, plan = saved(tmp_path, net_csv="My cables\nfrom,to\na,b\n", plan_csv="")
    options = NetworkOptions(network, ["all"])
    instance, pairs = options.load_plan(plan, options.load())
    assert (pairs, len(instance.notes)) == ([], 2)
    assert capsys.readouterr().err == "".join(f"note: {note}\n" for note in instance.notes)
