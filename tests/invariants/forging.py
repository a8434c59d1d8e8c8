"""Tables of forged subjects, and of the two sides of each inequality.

A table names a comparison by its `what`, or by words that only that `what` contains.
"""

import copy
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from fractions import Fraction
from functools import cache

import pytest

from tapcert.invariants.reference import OutOfReachError

TINY = Fraction(1, 10**9)
EITHER_WAY = (-TINY, TINY)


def changed(subject, changes):
    """A copy with new values at dotted paths. A function is applied to the old value."""
    for path, new in changes.items():
        step, _, rest = path.partition(".")
        key = int(step) if step.isdigit() else step
        old = subject[key] if isinstance(subject, dict | list) else getattr(subject, key)
        value = changed(old, {rest: new}) if rest else new(old) if callable(new) else new
        subject = _with(subject, key, value)
    return subject


def _with(subject, key, value):
    if is_dataclass(subject) and key in (field.name for field in fields(subject)):
        return replace(subject, **{key: value})
    clone = copy.copy(subject)
    if isinstance(clone, dict | list):
        clone[key] = value
    else:  # The subclass hides a property of this name.
        object.__setattr__(clone, "__class__", type("Forged", (type(clone),), {key: None}))
        vars(clone)[key] = value
    return clone


def plus(amount, at=None):
    if at is None:
        return lambda old: old + amount
    return lambda old: {**old, at: old.get(at, 0) + amount}


def named(words, whats):
    [what] = [words] if words in whats else {what for what in whats if words in what}
    return what


class Forgeries(list):
    """Each row is (suite, invariant, subject, changes, the comparisons that must break)."""

    def of(self, suite, honest):
        """`broken` is separated by semicolons, and is empty for a near miss that must pass."""
        honest = cache(honest)  # Forging copies whatever it changes.

        def add(invariant, broken, changes=None, on=honest):
            self.append((suite, invariant, on, changes or {}, broken.split("; ") if broken else []))

        return add

    def as_test(self):
        """A change whose key is (owner, name) patches that attribute while the check runs."""

        @pytest.mark.parametrize("row", self, ids=lambda row: f"{row[1]}: {'; '.join(row[4])}")
        def test(row, monkeypatch):
            suite, invariant, honest, changes, broken = row
            subject = changed(honest(), {k: v for k, v in changes.items() if isinstance(k, str)})
            for target in (key for key in changes if isinstance(key, tuple)):
                monkeypatch.setattr(*target, changes[target])
            found = list(suite.checks[invariant](subject))
            whats = {each.what for each in found}
            assert found
            assert {c.what for c in found if not c.holds} == {named(w, whats) for w in broken}

        return test


def comparisons(suite, subject):
    for check in suite.checks.values():
        with suppress(OutOfReachError):
            yield from check(subject)


def inequalities(suite, subject):
    found = comparisons(suite, subject)
    return {(c.what, c.left, c.relation, c.right) for c in found if c.relation != "=="}


def assert_sides(suite, subject, *due, and_no_others=True):
    """Each of `due` is (words, left, relation, right)."""
    found = inequalities(suite, subject)
    due = {(named(words, {row[0] for row in found}), *sides) for words, *sides in due}
    whats = {row[0] for row in (found if and_no_others else due)}
    assert {row for row in found if row[0] in whats} == due


def assert_some_sides(suite, subject, *due):
    assert_sides(suite, subject, *due, and_no_others=False)
