"""Seeded draws are the same whichever modules are loaded, so xdist cannot change them."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import find, given
from hypothesis import strategies as st

from tests import steady

ROOT = Path(__file__).parents[1]
LITERALS = [*range(100, 400), *"abcdefgh", "word", b"bytes", 2.75]
DRAW_BEFORE_AND_AFTER = """
from hypothesis import given, settings, strategies as st
from tapcert_strategies import instances
from tapcert_strategies.paper import PAPER_STRATEGIES
from tests import profiles, steady

profiles.load()
STRATEGIES = {
    "unsteady": st.lists(st.integers(0, 1000), min_size=20),
    "numbers": st.tuples(steady.integers(0, 1000), steady.fractions(), steady.decimals(0, 9, 2)),
    "others": st.tuples(steady.floats(), steady.text(), steady.text("ab"), steady.binary(9)),
    "randoms": steady.randoms().map(lambda random: random.random()),
    "instances": instances(),
    "paper": st.one_of(*PAPER_STRATEGIES.values()),
}

def drawn(strategy):
    draws = []
    settings(max_examples=40)(given(strategy)(lambda value: draws.append(repr(value))))()
    return draws

before = {name: drawn(strategy) for name, strategy in STRATEGIES.items()}
import literals
print(*(name for name, strategy in STRATEGIES.items() if drawn(strategy) != before[name]))
"""
UNSTEADY = {"binary", "characters", "decimals", "floats", "fractions", "from_regex", "text"}


def test_loading_a_module_changes_only_the_draws_of_an_unsteady_strategy(tmp_path):
    (tmp_path / "literals.py").write_text(f"LITERALS = {LITERALS}")
    script = f"import sys; sys.path.append({str(ROOT)!r})\n{DRAW_BEFORE_AND_AFTER}"
    changed = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    assert changed.split() == ["unsteady"]


def is_unsteady(call):
    name = call.func.attr
    if name == "integers":
        parts = list(ast.walk(call))
        numbers = [part.value for part in parts if isinstance(part, ast.Constant)]
        is_open = len(call.args) + len(call.keywords) < 2
        return is_open or max(numbers, default=0) > 99 or ast.Pow in map(type, parts)
    return name in UNSTEADY or "use_true_random=True" in ast.unparse(call.keywords)


def test_no_test_takes_from_hypothesis_what_steady_provides():
    found = [
        f"{file.relative_to(ROOT)}:{node.lineno}"
        for file in ROOT.glob("tests/**/*.py")
        if " st." in (source := file.read_text()) or "(st." in source
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call)
        and isinstance(node.func, ast.Attribute)
        and getattr(node.func.value, "id", None) == "st"
        and is_unsteady(node)
    ]
    assert found == []


@pytest.mark.parametrize(("low", "high", "simplest"), [(-400, 400, 0), (10**20, 10**21, 10**20)])
def test_integers_stay_in_range_and_shrink_to_the_simplest(low, high, simplest):
    @given(st.data())
    def stay_in_range(data):
        assert low <= data.draw(steady.integers(low, high)) <= high
        assert low <= data.draw(steady.fractions(low, high)) <= high

    stay_in_range()
    assert find(steady.integers(low, high), lambda _: True) == simplest
