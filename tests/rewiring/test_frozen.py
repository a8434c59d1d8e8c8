"""A step's record is handed on to later steps and to the invariants, so none may change it."""

import dataclasses
import pkgutil
from importlib import import_module

import pytest

PACKAGES = ["tapcert.rewiring", "tapcert.reduction", "tapcert.lp.exact"]
GROWN_IN_PLACE = {"StandardForm"}


def records_of(package):
    found = pkgutil.walk_packages(import_module(package).__path__, f"{package}.")
    for module in (import_module(each.name) for each in found):
        for kind in vars(module).values():
            if isinstance(kind, type) and dataclasses.is_dataclass(kind):
                yield kind


@pytest.mark.parametrize("package", PACKAGES)
def test_no_record_can_be_changed(package):
    kinds = [kind for kind in records_of(package) if kind.__name__ not in GROWN_IN_PLACE]
    assert kinds
    for kind in kinds:
        with pytest.raises(dataclasses.FrozenInstanceError):
            kind(*dataclasses.fields(kind)).note = ""
