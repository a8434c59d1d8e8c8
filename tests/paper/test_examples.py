"""The examples of the docstrings and of the manual run as printed."""

import doctest
from importlib import import_module
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    "module", ["", ".decomposition", ".points", ".roundings", ".sparsification", ".tree"]
)
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(import_module(f"tapcert.paper{module}"))
    assert (failed, attempted > 0) == (0, True)


def test_the_examples_of_the_manual():
    page = (Path(__file__).parents[2] / "docs" / "paper-library.md").read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(page, {}, "paper-library.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert (failed, attempted > 0) == (0, True)
