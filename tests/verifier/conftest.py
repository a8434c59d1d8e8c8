from collections import namedtuple
from fractions import Fraction

import pytest

from tapcert.verifier import limits

# Loaded while `account` is at work, these would keep its stand-in for `at_most` for good.
from tapcert.verifier.version2 import grammar, graph  # noqa: F401

Account = namedtuple("Account", "spent items")


@pytest.fixture
def account(monkeypatch):
    """Gives the operations charged and the items earned at the last charge that `action` made."""
    charges = []

    def record(limit, amount, code, _):
        if code == "too-much-work":
            charges.append(Account(amount, Fraction(limit - 30_000_000, 50)))

    def after(action, *arguments):
        action(*arguments)
        return charges[-1]

    monkeypatch.setattr(limits, "at_most", record)
    return after
