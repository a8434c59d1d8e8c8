"""`tapcert.testing`, as someone else's test suite uses it."""

import doctest
import subprocess
import sys
import threading

import hypothesis.strategies
import pytest

from tapcert import InputError, Instance, testing
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.testing import check_instance, check_property, check_solver
from tests.fuzzing.helpers import path_of

USER_TEST = """
import pytest
from tapcert.testing import check_instance, check_property
from tapcert import Instance

def pairs(links):
    return [link[:2] for link in links]

def augment(tree, links):
    return pairs(links)

def test_augment():
    check_instance(Instance([(0, 1), (1, 2)], [(0, 2)]), augment, ratio=1, timeout=60)

def test_conjecture():
    most = 3

    def is_small(instance):
        assert len(instance.nodes) <= most

    with pytest.raises(AssertionError, match="property: assert 4 <= 3"):
        check_property(is_small, max_nodes=5, examples=10)
"""


def test_the_docstring_examples_pass():
    assert doctest.testmod(testing) == (0, 3)


def test_a_faulty_closure_fails_with_a_shrunk_case(tmp_path):
    most = 1

    def frugal(tree, links):
        return [link[:2] for link in links][:most]

    with pytest.raises(AssertionError, match=r"covered: the bridge .*\n  Instance\(edges="):
        check_solver(frugal, examples=10, max_nodes=6, timeout=60, out=tmp_path)
    assert [len(failure.instance.nodes) for failure in load_failures(tmp_path)] == [4]


def test_a_solver_or_a_property_may_live_in_a_test_file_that_no_import_finds(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTEST_DISABLE_PLUGIN_AUTOLOAD", "1")
    (tmp_path / "odd-name").mkdir()
    (tmp_path / "odd-name" / "test_theirs.py").write_text(USER_TEST)
    command = [sys.executable, "-m", "pytest", "-p", "xdist", "-n", "1", "--import-mode=importlib"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "2 passed" in done.stdout


def test_a_solver_named_as_text_is_found_on_the_path_of_the_test(tmp_path, monkeypatch):
    (tmp_path / "in_src.py").write_text("def augment(tree, links): return [(0, 2)]")
    monkeypatch.syspath_prepend(tmp_path)
    check_instance(path_of(3), "in_src:augment", timeout=60)


def test_a_property_that_was_hardly_tested_says_so():
    def only_the_smallest(instance):
        hypothesis.assume(len(instance.nodes) == 3)

    paths = hypothesis.strategies.integers(3, 22).map(path_of)
    with pytest.warns(UserWarning, match="only 1 of 20 draws|no assert") as caught:
        check_property(only_the_smallest, paths)
    assert len(caught) == 2
    with pytest.warns(UserWarning, match="rejected by assume"):
        check_instance(path_of(4), property=only_the_smallest)
    with pytest.warns(UserWarning, match="returned None, with no check"):
        check_instance(path_of(3), property=only_the_smallest)


def test_a_bad_property_is_an_error_and_not_a_failure():
    with pytest.raises(InputError, match="must take one argument"):
        check_property(lambda tree, links: True)
    with pytest.raises(InputError, match="the property None is not a function"):
        check_property(None)
    with pytest.raises(InputError, match="not both"):
        check_instance(path_of(3), print, property=print)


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
