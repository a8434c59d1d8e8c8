"""Calls a user's property, inside its own process, and reads what it said."""

import dis
import inspect
import traceback
import warnings
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path
from types import FunctionType
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.fuzzing.finding import PROPERTY
from tapcert.fuzzing.isolation.answers import TRIVIAL, Fault, crash
from tapcert.model.instance import Instance

# The ways in which a call does not fail. A campaign counts them among its cases.
HELD = "the property held"
UNCHECKED = "returned None, with no check"
REJECTED = "rejected by assume"

Ruling = str | Fault

_SHOWN_CHARACTERS = 300
_DEFERRING = (inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction)


class Property:
    """Only True and None pass. Any other value may be a slip, such as a gap or a message."""

    def __init__(self, function: Callable[..., object], name: str) -> None:
        # These load here, and so not on the clock of the first call.
        import numpy as np
        from hypothesis.errors import UnsatisfiedAssumption

        self._truth_values, self._rejection = (bool, np.bool_), UnsatisfiedAssumption
        self._function, self._name = function, name
        require_asserts()
        if any(is_deferring(function) for is_deferring in _DEFERRING):
            raise InputError(
                f"the property {shown(name)} is a generator or a coroutine, so a call would run "
                "none of its checks; make it a plain function"
            )
        self._check_arguments(follow_wrapped=False)
        self._on_none = HELD if _may_fail(function) else UNCHECKED
        # Hypothesis would object that no test of its own is running.
        warnings.filterwarnings("ignore", "Using `(assume|reject)` outside")

    def __call__(self, instance: Instance) -> Ruling:
        try:
            value = self._function(instance)
        except self._rejection:
            return REJECTED
        except AssertionError as error:
            return _refutation(error)
        except BaseException as error:
            if isinstance(error, TypeError):
                # A decorator may take any arguments, and pass them to a function that does not.
                self._check_arguments(follow_wrapped=True)
            return crash(error)
        if value is None:
            return self._on_none
        if not isinstance(value, self._truth_values):
            message = f"{self._name} returned {shown(value)}; expected True, False or None"
            return Fault("malformed", "not a truth value", message)
        return HELD if value else Fault(PROPERTY, "returned False", f"{self._name} returned False")

    def _check_arguments(self, *, follow_wrapped: bool) -> None:
        try:
            signature = inspect.signature(self._function, follow_wrapped=follow_wrapped)
        except (TypeError, ValueError):  # Functions written in C may have none.
            return
        try:
            signature.bind(TRIVIAL)
        except TypeError:
            raise InputError(
                f"the property {shown(self._name)} must take one argument, a tapcert.Instance, "
                f"but takes ({', '.join(signature.parameters)})"
            ) from None


def require_asserts() -> None:
    if not __debug__:
        raise InputError(
            "Python's -O or PYTHONOPTIMIZE removes every assert, so a property could not fail"
        )


def _refutation(error: AssertionError) -> Fault:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    said = str(traceback.TracebackException(type(error), error, None))
    text = " ".join((said or frame.line or "an assertion failed").split())[:_SHOWN_CHARACTERS]
    place = f"{Path(frame.filename).name}, line {frame.lineno}"
    return Fault(PROPERTY, f"AssertionError in {frame.name}", f"{text} ({place})")


def _wrapped(function: Any) -> Any:
    """Return what a partial, a method, a decorator or a callable object calls, or else None."""
    if isinstance(function, partial):
        return function.func
    if inspect.ismethod(function):
        return function.__func__
    call = type(function).__call__
    return getattr(function, "__wrapped__", call if inspect.isfunction(call) else None)


def _raises(function: FunctionType) -> bool:
    if any("assert" in name.lower() for name in function.__code__.co_names):
        return True
    return any(step.opname == "RAISE_VARARGS" for step in dis.get_instructions(function))


def _may_fail(function: Callable[..., object]) -> bool:
    """False if neither it nor a wrapper raises anything, and it returns only None or True."""
    layers = [function]
    while callable(inner := _wrapped(layers[-1])) and inner not in layers:
        layers.append(inner)
    function = layers[-1]
    if not inspect.isfunction(function) or any(map(_raises, filter(inspect.isfunction, layers))):
        return True
    for before, step in pairwise(dis.get_instructions(function)):
        if step.opname == "RETURN_CONST" and step.argval is False:
            return True
        is_constant = before.opname == "LOAD_CONST" and not step.is_jump_target
        if step.opname == "RETURN_VALUE" and (not is_constant or before.argval is False):
            return True
    return False
