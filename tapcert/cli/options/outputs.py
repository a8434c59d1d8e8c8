"""Checks the files that a command is about to write."""

import os
from pathlib import Path

from tapcert.errors import InputError


def check_outputs(outputs: list[Path], inputs: list[Path]) -> None:
    """Each can be written, and none would replace an input or another output."""
    from tapcert.outputs.atomic import check_writable

    taken = {os.path.realpath(path): "an input" for path in inputs}
    for path in outputs:
        check_writable(path)
        if role := taken.get(os.path.realpath(path)):
            raise InputError(f"{path} is also {role}; write to another file")
        taken[os.path.realpath(path)] = "another output"
