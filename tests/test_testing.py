"""`tapcert.testing`, as someone else's test suite uses it."""

import doctest
import subprocess
import sys
import threading

import pytest

from tapcert import InputError, Instance, testing
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.testing import check_instance, check_solver
from tests.fuzzing.helpers import path_of

USER_TEST = """
from tapcert.testing import check_instance
from tapcert import Instance

def pairs(links):
    return [link[:2] for link in links]

def augment(tree, links):
    return pairs(links)

def test_augment():
    check_instance(Instance([(0, 1), (1, 2)], [(0, 2)]), augment, ratio=1, timeout=60)
"""


def test_the_docstring_example_passes():
    assert doctest.testmod(testing) == (0, 2)


def test_a_faulty_closure_fails_with_a_shrunk_case(tmp_path):
    most = 1

    def frugal(tree, links):
        return [link[:2] for link in links][:most]

    with pytest.raises(AssertionError, match=r"covered: the bridge .*\n  Instance\(edges="):
        check_solver(frugal, examples=10, max_nodes=6, timeout=60, out=tmp_path)
    assert [len(failure.instance.nodes) for failure in load_failures(tmp_path)] == [4]


def test_a_solver_may_live_in_a_test_file_that_no_import_finds(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    (tmp_path / "odd-name").mkdir()
    (tmp_path / "odd-name" / "test_theirs.py").write_text(USER_TEST)
    command = [sys.executable, "-m", "pytest", "-p", "xdist", "-n", "1", "--import-mode=importlib"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "1 passed" in done.stdout


def test_a_solver_named_as_text_is_found_on_the_path_of_the_test(tmp_path, monkeypatch):
    (tmp_path / "in_src.py").write_text("def augment(tree, links): return [(0, 2)]")
    monkeypatch.syspath_prepend(tmp_path)
    check_instance(path_of(3), "in_src:augment", timeout=60)


def test_bad_arguments_are_errors_and_not_failures():
    lock = threading.Lock()
    with pytest.raises(InputError, match="name it as 'module:function'"):
        check_solver(lambda tree, links: lock)
    with pytest.raises(InputError, match="not both"):
        check_solver(print, command="cat")
    for keyword in ("examples", "seed"):
        with pytest.raises(InputError, match=keyword):
            check_solver(print, **{keyword: None})
    with pytest.warns(UserWarning, match="nothing was checked"):
        check_solver(print, examples=0)
    with pytest.raises(InputError, match="covers the bridge"):
        check_instance(Instance(path_of(3).edges, []), print)
    with pytest.raises(InputError, match="takes a tree"):
        check_instance(Instance([(0, 1), (0, 1)], []), print)
