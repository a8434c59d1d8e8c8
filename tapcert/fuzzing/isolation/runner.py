"""Keeps a solver's process alive between draws, and turns its hangs and deaths into faults."""

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from tapcert.errors import InputError, shown
from tapcert.fuzzing.finding import audited
from tapcert.fuzzing.isolation.answers import HANG, Fault, Reply, trivial
from tapcert.fuzzing.isolation.properties import Ruling
from tapcert.fuzzing.isolation.sandbox import HangError, ProcessDiedError, Sandbox
from tapcert.fuzzing.isolation.solvers import Solver, ask, ask_property, load
from tapcert.model.instance import Instance

if TYPE_CHECKING:
    from tapcert.invariants.audit import Audit

T = TypeVar("T")

_IMPORT_SECONDS = 60
_WARM_UP_SECONDS = 8
_KILLED = "killed by SIGKILL"


class Runner:
    """Runs an external solver, a property or, given None, the built-in methods.

    `deaths` counts the processes lost, and `slowest` is the longest wait for a reply.
    """

    def __init__(self, solver: Solver | None) -> None:
        self._solver = solver
        self._sandbox: Sandbox | None = None
        self._warms_up: bool | None = None
        self._connectivity: int | None = None  # Of the latest call, and so of a warm-up before it.
        self.deaths = 0
        self.slowest: float | None = None

    def answer(self, instance: Instance, timeout: float, connectivity: int | None = None) -> Reply:
        assert self._solver is not None
        self._connectivity = connectivity
        return self.run(partial(ask, self._solver, instance, connectivity), timeout)

    def ruling(self, instance: Instance, timeout: float, connectivity: int | None = None) -> Ruling:
        assert self._solver is not None
        self._connectivity = connectivity
        return self.run(partial(ask_property, self._solver, instance), timeout)

    def audit(
        self, instance: Instance, seed: int, timeout: float, connectivity: int | None = None
    ) -> "Audit | Fault":
        return self.run(partial(audited, instance, seed, connectivity), timeout)

    def close(self) -> None:
        if self._sandbox is not None:
            self._sandbox.close()
            self._sandbox = None

    def run(self, work: Callable[[], T], timeout: float) -> T | Fault:
        reply = self._attempt(work, timeout)
        if not isinstance(reply, Fault):
            return reply
        if (
            reply.invariant == HANG
            and self._solver
            and (self.slowest, self._warms_up) == (None, None)
        ):
            # A first call may be slow only because it imports or compiles something.
            self._warms_up = True
            return self._attempt(work, timeout)
        # SIGKILL often comes from the system, so the solver is blamed only if it comes twice.
        return self._attempt(work, timeout) if reply.cause == _KILLED else reply

    def _attempt(self, work: Callable[[], T], timeout: float) -> T | Fault:
        sandbox = self._sandbox or self._start()
        started = time.monotonic()
        try:
            reply = sandbox.call(work, timeout)
        except HangError:
            self._sandbox = None
            return Fault(HANG, "time limit", f"no answer within {timeout:g} s")
        except ProcessDiedError as death:
            self._sandbox = None
            self.deaths += 1
            whose = "property" if self._solver and self._solver.is_property else "solver"
            return Fault("crash", str(death), f"the {whose}'s process ended: {death}")
        self.slowest = max(self.slowest or 0, time.monotonic() - started)
        return reply

    def _start(self, retry: bool = True) -> Sandbox:
        sandbox = self._sandbox = Sandbox()
        if self._solver is None:
            return sandbox
        try:
            sandbox.call(partial(load, self._solver), _IMPORT_SECONDS)
        except HangError:
            reason = f"it takes over {_IMPORT_SECONDS} s"
        except ProcessDiedError as death:
            reason = str(death)
            if retry and reason == _KILLED:
                return self._start(retry=False)
        else:
            return self._warmed_up(sandbox, self._solver) if self._warms_up else sandbox
        raise InputError(f"cannot import {shown(self._solver.name)}: {reason}")

    def _warmed_up(self, sandbox: Sandbox, solver: Solver) -> Sandbox:
        instance = trivial(self._connectivity)
        try:
            if solver.is_property:
                sandbox.call(partial(ask_property, solver, instance), _WARM_UP_SECONDS)
            else:
                sandbox.call(partial(ask, solver, instance, self._connectivity), _WARM_UP_SECONDS)
        except (HangError, ProcessDiedError):
            self._warms_up = False
            return self._start()
        return sandbox
