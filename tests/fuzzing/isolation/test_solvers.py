"""A function is imported from the user's directory, or refused with the reason."""

import shutil

import pytest

from tapcert import InputError
from tapcert.fuzzing.isolation.solvers import Solver
from tests.fuzzing.helpers import ROOT, path_of
from tests.fuzzing.judging.judgements import judged, keys


def test_a_checkout_of_networkx_is_tested_and_not_the_installed_one(tmp_path):
    (tmp_path / "networkx.py").write_text(
        "from unittest.mock import Mock as Graph\n"
        "def k_edge_augmentation(tree, k, avail): return []\n"
    )
    shutil.copy(ROOT / "examples" / "networkx_adapter.py", tmp_path)
    solver = Solver("--solver", "networkx_adapter:augment", str(tmp_path))
    assert keys(judged(solver, path_of(3))) == [("covered", "bridges left")]


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("def solve(:", "SyntaxError"),
        ("import sys; sys.exit(0)", "SystemExit"),
        ("import os; os.abort()", "SIGABRT"),
        ("", "no attribute 'solve'"),
        ("solve = 3", "not a function"),
    ],
)
def test_a_solver_that_cannot_be_imported_is_bad_input(tmp_path, source, reason):
    (tmp_path / "theirs.py").write_text(source)
    with pytest.raises(InputError, match=reason):
        judged(Solver("--solver", "theirs:solve", str(tmp_path)), path_of(3))
