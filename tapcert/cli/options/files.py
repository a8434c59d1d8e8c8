"""Checks the files that a command is told to read and write."""

import os
from pathlib import Path

from tapcert.errors import InputError


def only_file(option: str, files: list[Path]) -> Path:
    """click would keep the last of a repeated option, and drop the others in silence."""
    if len(set(files)) > 1:
        raise InputError(f"{option} takes one file, and was given {len(files)}")
    return files[0]


def check_outputs(outputs: list[Path], inputs: list[Path]) -> None:
    """Each can be written, and none would replace an input or another output."""
    from tapcert.outputs.atomic import check_writable

    taken = {os.path.realpath(path): "an input" for path in inputs}
    for path in outputs:
        check_writable(path)
        if role := taken.get(os.path.realpath(path)):
            raise InputError(f"{path} is also {role}; write to another file")
        taken[os.path.realpath(path)] = "another output"
