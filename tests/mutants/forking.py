"""Runs a job in a forked process, with code planted and with limits on memory and time."""

import os
import resource
import signal
import tempfile
import traceback
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path

from tests.mutants.inheriting import plant_everywhere

_BYTES = 3 * 2**30
# Only a deadlock, which uses no processor time, should last this long.
_SECONDS_OF_SILENCE = 600


def processor_time():
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def allow(usual_seconds):
    """Ends this process if its next step takes far more processor time than is usual."""
    signal.setitimer(signal.ITIMER_PROF, 3 + 5 * usual_seconds)


def messages_of(job, codes, *arguments):
    """Runs `job(send, probes, *arguments)`, and returns what it sent and how it broke down.

    The latter is None if the job returned.
    """
    reader, writer = Pipe(duplex=False)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, reader:
        if not (child := os.fork()):
            _serve(job, codes, arguments, Path(folder), writer)
        writer.close()
        messages = []
        try:
            with suppress(EOFError):
                while reader.poll(_SECONDS_OF_SILENCE):
                    is_last, message = reader.recv()
                    if is_last:
                        return messages, message
                    messages.append(message)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(child, signal.SIGKILL)
            status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    return messages, "a hang" if status in (-signal.SIGPROF, -signal.SIGKILL) else f"exit {status}"


def _serve(job, codes, arguments, folder, writer):
    try:
        os.setsid()
        for stream in range(3):
            os.dup2(os.open(os.devnull, os.O_RDWR), stream)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (_BYTES, _BYTES))
        tempfile.tempdir = os.environ["TMPDIR"] = str(folder)
        probes = plant_everywhere(codes, folder)
        job(lambda message: writer.send((False, message)), probes, *arguments)
        writer.send((True, None))
    except BaseException as error:
        writer.send((True, traceback.format_exception_only(error)[-1].strip()[:200]))
    finally:
        os._exit(0)
