"""What a signal to stop does: Ctrl-C, SIGTERM, SIGHUP or Windows' Ctrl-Break.

Only the command line calls `stop_signals` and `ignore_stop_signals`. Elsewhere the other functions
do nothing, so a program that imports tapcert keeps its own handlers.
"""

import math
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cached_property
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from contextlib import AbstractContextManager
    from socket import socket

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
STOP_SIGNALS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]
_SIGNALLED = 128
# `timeout` and a closing terminal each send their signal twice, and mean it once.
_ECHO_SECONDS = 1.0
_UNWINDING_SECONDS = 0.5


class _Listener:
    """Raises `KeyboardInterrupt` for each signal, unless an `action` takes that signal's place."""

    def __init__(self) -> None:
        self.action: Callable[[], object] | None = None
        self.stopped_by: int | None = None
        self._last_heard = -math.inf
        self._back_in_python = threading.Event()
        self._cut_short: Callable[[], object] | None = None

    def __call__(self, number: int, _: object) -> None:
        if number != signal.SIGINT and time.monotonic() - self._last_heard < _ECHO_SECONDS:
            return
        self._last_heard = time.monotonic()
        action, self.action = self.action, None
        if action is None:
            self.stopped_by = number
            raise KeyboardInterrupt
        action()

    @contextmanager
    def watched(self, cut_short: Callable[[], object] | None = None) -> Iterator[None]:
        self._cut_short = cut_short
        self._back_in_python.clear()
        earlier = signal.set_wakeup_fd(self._wakeup.fileno())
        try:
            yield
        finally:
            self._back_in_python.set()
            self._cut_short = None
            signal.set_wakeup_fd(earlier)

    @cached_property
    def _wakeup(self) -> "socket":
        """The interpreter writes each signal's number here at once, even during a native call."""
        from socket import socketpair

        reader, writer = socketpair()
        writer.setblocking(False)
        threading.Thread(target=self._watch, args=[reader], daemon=True).start()
        return writer

    def close(self) -> None:
        self._back_in_python.set()
        if "_wakeup" in vars(self):
            self._wakeup.close()

    def _watch(self, reader: "socket") -> None:
        with reader:
            while heard := reader.recv(1):
                is_echo = time.monotonic() - self._last_heard < _ECHO_SECONDS
                is_request = heard[0] in STOP_SIGNALS and not is_echo
                if is_request and (cut_short := self._cut_short):
                    cut_short()
                elif is_request and not self._back_in_python.wait(_UNWINDING_SECONDS):
                    os._exit(_SIGNALLED + heard[0])


_listener: _Listener | None = None


@contextmanager
def stop_signals() -> Iterator[None]:
    """Let a signal unwind the block, and then exit with 128 plus its number, as shells do.

    A signal that is ignored, as SIGHUP is under `nohup`, stays ignored.
    """
    global _listener
    if _listener is not None or not _is_main_thread():
        yield
        return
    listener = _listener = _Listener()
    earlier = {number: signal.getsignal(number) for number in STOP_SIGNALS}
    try:
        for number, handler in earlier.items():
            if handler != signal.SIG_IGN:
                signal.signal(number, listener)
        yield
    except BaseException as error:
        # An import or a solver's callback may have turned the interrupt into another exception.
        if listener.stopped_by is None and not isinstance(error, KeyboardInterrupt):
            raise
        raise SystemExit(_SIGNALLED + (listener.stopped_by or signal.SIGINT)) from None
    finally:
        _listener = None
        listener.close()
        for number, handler in earlier.items():
            signal.signal(number, handler)


def on_next_signal(action: Callable[[], object]) -> None:
    """Have the next signal call `action`, so that only the one after it stops the command.

    This holds until the next call, which leaves no unguarded moment between two phases of work.
    """
    if _listener is not None and _is_main_thread():
        _listener.action = action


def hear_ctrl_c() -> None:
    """Listen for SIGINT even if it was ignored, as it is in a script's background job."""
    if _listener is not None and _is_main_thread():
        signal.signal(signal.SIGINT, _listener)


def ignore_stop_signals() -> None:
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)


def native_call(cut_short: Callable[[], object] | None = None) -> "AbstractContextManager[None]":
    """Guard a long call into a solver, during which Python runs no handler.

    If a signal is to stop the command and the call does not return, another thread ends the
    process. So no temporary file may exist during the call. If the signal is only to end a search,
    that thread calls `cut_short`.
    """
    if _listener is None or not _is_main_thread():
        return nullcontext()
    if _listener.action is None:
        return _listener.watched()
    return _listener.watched(cut_short) if cut_short else nullcontext()


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
