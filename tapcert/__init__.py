"""Certified connectivity augmentation. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING

from tapcert.errors import (
    InfeasibleError,
    InputError,
    LimitError,
    OutputError,
    SolverError,
    TapcertError,
    TimeLimitError,
    UnsafePlanError,
)

if TYPE_CHECKING:
    from tapcert import paper
    from tapcert.api.bounds import Bounds, bounds
    from tapcert.api.certifying import certify
    from tapcert.api.networkx.augmenting import k_edge_augmentation
    from tapcert.api.reading import read
    from tapcert.api.result import Result
    from tapcert.api.solving import solve
    from tapcert.api.verifying import verify
    from tapcert.model.instance import Instance
    from tapcert.verifier import Verdict

__version__ = "0.1.0"
__all__ = [
    "Bounds",
    "InfeasibleError",
    "InputError",
    "Instance",
    "LimitError",
    "OutputError",
    "Result",
    "SolverError",
    "TapcertError",
    "TimeLimitError",
    "UnsafePlanError",
    "Verdict",
    "bounds",
    "certify",
    "k_edge_augmentation",
    "paper",
    "read",
    "solve",
    "verify",
]

# Loaded on first use, so that verifying a certificate never imports a solver.
_HOMES = {
    "Bounds": "tapcert.api.bounds",
    "Instance": "tapcert.model.instance",
    "Result": "tapcert.api.result",
    "Verdict": "tapcert.verifier",
    "bounds": "tapcert.api.bounds",
    "certify": "tapcert.api.certifying",
    "k_edge_augmentation": "tapcert.api.networkx.augmenting",
    "read": "tapcert.api.reading",
    "solve": "tapcert.api.solving",
    "verify": "tapcert.api.verifying",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "paper":
            return import_module("tapcert.paper")
        if name not in _HOMES:
            raise AttributeError(f"module 'tapcert' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
