"""Writes a file whole or not at all."""

import errno
import gzip
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tapcert.errors import OutputError
from tapcert.verifier.limits import FREE_BYTES, MAX_EXPANSION

AnyPath = str | os.PathLike[str]


def write_atomically(path: AnyPath, data: bytes) -> None:
    """Replace the file in one step, so that an interruption leaves the earlier one intact."""
    with _explained(path):
        if is_stream(path):
            Path(path).write_bytes(data)
            return
        with _draft(path) as (draft, target):
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)


def write_named(path: AnyPath, data: bytes) -> None:
    """Write atomically, and gzip if the name ends in `.gz`."""
    write_atomically(path, _gzipped(data) if os.fspath(path).endswith(".gz") else data)


def _gzipped(data: bytes) -> bytes:
    """The verifier refuses a file that packs suspiciously well, so such data is only stored."""
    packed = gzip.compress(data, compresslevel=6, mtime=0)
    if len(data) > FREE_BYTES + MAX_EXPANSION * len(packed):
        return gzip.compress(data, compresslevel=0, mtime=0)
    return packed


def check_writable(path: AnyPath) -> None:
    """Fail now, rather than after the work whose result the file is to hold."""
    with _explained(path):
        if not is_stream(path):
            with _draft(path):
                pass


def is_stream(path: AnyPath) -> bool:
    """A pipe or a device such as /dev/null takes the bytes, and must never be replaced."""
    try:
        mode = Path(path).stat().st_mode
    except OSError:
        return False
    return not stat.S_ISREG(mode) and not stat.S_ISDIR(mode)


@contextmanager
def _draft(path: AnyPath) -> Iterator[tuple[Path, Path]]:
    """An empty file beside the target, and the target behind any symbolic link."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise OSError(errno.EISDIR, "it is a folder")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    draft = target.with_name(f".tapcert-{os.urandom(8).hex()}.tmp")
    # An interrupt may come at any step, even just after the creation or just before the removal.
    try:
        draft.touch(exist_ok=False)
        yield draft, target
        draft.unlink(missing_ok=True)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise


@contextmanager
def _explained(path: AnyPath) -> Iterator[None]:
    try:
        yield
    except FileNotFoundError:
        raise OutputError(f"cannot write {path}: its folder does not exist") from None
    except OSError as error:
        raise OutputError(f"cannot write {path}: {error.strerror}") from None
