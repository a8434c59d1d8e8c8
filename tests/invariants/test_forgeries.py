"""Every comparison can fail: each is named by a forgery in `statements/`, which must break it."""

import dis
import inspect
import pkgutil
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module

import pytest

from tapcert.api.settings import METHODS
from tapcert.invariants import statements
from tapcert.invariants.audit import Audit, audit
from tapcert.invariants.comparison import Comparison
from tests.invariants import worked as w
from tests.invariants.forging import named
from tests.problems import TRIANGLE, in_preorder

MODULES = [module.name for module in pkgutil.iter_modules(statements.__path__)]
# Between them, these reach every comparison.
INSTANCES = [
    replace(TRIANGLE, root=None),
    in_preorder([0, 1, 0], [(1, 2, 1), (1, 3, 1), (2, 3, 3)]),
    in_preorder([0, 1, 1, 0], [(2, 3, 9), (0, 4, 9), (0, 1, 1)]),
    in_preorder([0] * 4, w.links("12 34 13 24 14 23")),
    in_preorder([0, 1, 1], w.links("02 03")),
]


def without_method(words):
    return re.sub(rf"\b({'|'.join(METHODS)})\b", "METHOD", words)


def places_of(generator):
    while inspect.isgenerator(generator):
        yield generator.gi_code, generator.gi_frame.f_lineno
        generator = generator.gi_yieldfrom


@pytest.fixture(scope="module")
def seen():
    """For each invariant and each `what`, the places that have yielded it."""
    places = defaultdict(lambda: defaultdict(set))

    def watch(_, suite, subjects):
        for subject in subjects:
            for name, check in suite.checks.items():
                for each in (generator := check(subject)):
                    places[suite, name][without_method(each.what)].add((*places_of(generator),))

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Audit, "check", watch)
        assert [audit(instance).violations for instance in INSTANCES] == [[]] * len(INSTANCES)
    return places


def test_every_yield_is_reached_and_has_words_of_its_own(seen):
    stacks = [found for whats in seen.values() for found in whats.values()]
    assert all(len(found) == 1 for found in stacks)
    due = set()
    for name in MODULES:
        members = vars(import_module(f"{statements.__name__}.{name}")).values()
        methods = (m for each in members if inspect.isclass(each) for m in vars(each).values())
        for function in filter(inspect.isfunction, (*members, *methods)):
            if function.__annotations__.get("return") == Iterator[Comparison]:
                steps = (s for s in dis.get_instructions(function) if s.opname == "YIELD_VALUE")
                due |= {(function.__code__, step.positions.lineno) for step in steps}
    assert {place for [stack] in stacks for place in stack} == due


def test_every_comparison_has_a_forgery(seen):
    unforged = {(*key, what) for key, whats in seen.items() for what in whats}
    for name in MODULES:
        rows = import_module(f"tests.invariants.statements.test_{name}").FORGERIES
        for suite, invariant, _, _, broken in rows:
            whats = seen[suite, invariant]
            unforged -= {(suite, invariant, named(without_method(b), whats)) for b in broken}
    assert [row[1:] for row in unforged] == []
