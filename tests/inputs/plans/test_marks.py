"""A plan that is read with its rejected links would be certified as safer than it is."""

import json

import pytest

from tapcert import InputError, Instance
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.plans.reading import read_plan
from tests.inputs.files import saved

STAR = Instance([(0, 1), (0, 2), (0, 3)], "all")
BOTH = [(1, 2), (2, 3)]


@pytest.fixture
def plan(tmp_path):
    def plan(heading, first, second, notes=None):
        path = saved(tmp_path, plan_csv=f"from;to;{heading}\n1;2;{first}\n2;3;{second}\n")
        hints = Hints(note=([] if notes is None else notes).append)
        return [pair[:2] for pair in read_plan(path, STAR, hints)]

    return plan


@pytest.mark.parametrize("heading", ["selected", "Build?", "Pick (Y/N)", "added", "is_chosen", "x"])
@pytest.mark.parametrize(
    ("no", "yes"), [("no", "Yes"), ("", "x"), ("FALSE", "TRUE"), (0, 1), ("-0.0", "0,9999999")]
)
def test_the_plan_is_the_marked_rows(plan, heading, no, yes):
    notes = []
    assert plan(heading, no, yes, notes) == [(2, 3)]
    assert "the plan is the 1 of its 2 edges" in notes[-1]


def test_attributes_mark_links_too(tmp_path):
    links = [{"source": 1, "target": 2}, {"source": 2, "target": 3, "selected": True}]
    path = saved(tmp_path, plan_json=json.dumps(links))
    assert [pair[:2] for pair in read_plan(path, STAR)] == [(2, 3)]


@pytest.mark.parametrize("column", [("cost", 0, 1), ("x", 0.25, 0.5), ("selected", "", "")])
def test_other_columns_choose_nothing(plan, column):
    notes = []
    assert (plan(*column, notes), notes) == (BOTH, [])


def test_an_unknown_column_of_marks_gets_a_note(plan):
    notes = []
    assert plan("urgent", "yes", "no", notes) == BOTH
    assert "every link counts, though 'urgent' marks only some" in notes[0]


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (("x", 0, 0.5), "line 3: '0.5' under 'x' is neither yes nor no"),
        (("build", "yes", "rejected"), "line 3: 'rejected' under 'build' is neither"),
        (("build;selected", "1;0", "0;1"), "mark different links"),
    ],
)
def test_doubtful_marks_are_refused(plan, column, message):
    with pytest.raises(InputError, match=message):
        plan(*column)
