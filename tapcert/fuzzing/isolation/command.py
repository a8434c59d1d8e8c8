"""Asks a shell command for its answer."""

import json
import os
import selectors
import signal
import subprocess
import tempfile
from contextlib import suppress

from tapcert.errors import InputError, shown
from tapcert.fuzzing.isolation.answers import (
    Fault,
    Reply,
    in_order,
    malformed,
    read_answer,
    trivial,
)
from tapcert.fuzzing.isolation.sandbox import describe_exit
from tapcert.model.instance import Instance, link_as_json

_MAX_OUTPUT = 4 * 2**20
_SHOWN_CHARACTERS = 200
_CANNOT_RUN = (126, 127)
_SIGNALLED = 128


class Command:
    def __init__(self, line: str) -> None:
        self._line = line
        self._has_run = False
        syntax = subprocess.run(["/bin/sh", "-n", "-c", line], capture_output=True, check=False)
        if syntax.returncode:
            raise self._refusal(_error_line(syntax.stderr))

    def __call__(self, instance: Instance, connectivity: int | None = None) -> Reply:
        status, output, errors = _run(self._line, instance, connectivity)
        error_line = _error_line(errors)
        # The shell gives these statuses if it cannot start the command, which is bad input. A
        # script may also give them on some instances only, which is a crash. A run on a trivial
        # instance tells the two apart.
        may_not_start = status in _CANNOT_RUN and not self._has_run
        if (
            may_not_start
            and _run(self._line, trivial(connectivity), connectivity)[0] in _CANNOT_RUN
        ):
            raise self._refusal(error_line or describe_exit(status))
        self._has_run = True
        if _SIGNALLED < status < _SIGNALLED + signal.NSIG:
            status = _SIGNALLED - status
        if status != 0:
            cause = describe_exit(status)
            return Fault("crash", cause, f"{cause}: {error_line}" if error_line else cause)
        for text in (output, _last_line(output)):
            with suppress(ValueError, RecursionError):
                answer = json.loads(text)
                return read_answer(json.dumps(answer) if isinstance(answer, dict) else answer)
        return malformed("not JSON", "the output is not JSON", output.decode(errors="replace"))

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"cannot run the command {shown(self._line)}: {reason}")


def _error_line(errors: bytes) -> str:
    return _last_line(errors).decode(errors="replace")[:_SHOWN_CHARACTERS]


def _last_line(text: bytes) -> bytes:
    return text.strip().rpartition(b"\n")[2]


def _run(line: str, instance: Instance, connectivity: int | None) -> tuple[int, bytes, bytes]:
    """Return the command's status, output and errors.

    This waits for the command itself, and not for any child that it left holding its pipes.
    """
    assert instance.links != "all"
    links = list(map(link_as_json, instance.links))
    document: dict[str, object] = {"edges": instance.edges, "links": links}
    if connectivity is not None:
        document |= {"nodes": in_order(instance.nodes), "connectivity": connectivity}
    with tempfile.TemporaryFile() as source:
        source.write(f"{json.dumps(document)}\n".encode())
        source.seek(0)
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            line, shell=True, stdin=source, stdout=pipe, stderr=pipe, process_group=0
        )
    with process, selectors.DefaultSelector() as selector:
        output, errors = bytearray(), bytearray()
        for stream, kept in ((process.stdout, output), (process.stderr, errors)):
            assert stream is not None
            selector.register(stream, selectors.EVENT_READ, kept)
        ended = False
        while selector.get_map():
            if not ended and (ended := process.poll() is not None):
                _kill_group(process.pid)
            if not (ready := selector.select(0 if ended else 0.005)) and ended:
                break
            for key, _ in ready:
                if not (chunk := os.read(key.fd, 2**16)):
                    selector.unregister(key.fileobj)
                key.data.extend(chunk)
                del key.data[:-_MAX_OUTPUT]
        status = process.wait()
        _kill_group(process.pid)
    return status, bytes(output), bytes(errors)


def _kill_group(leader: int) -> None:
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)
