"""Typer finds a command's options in its signature, so shared options are spliced into that."""

from collections.abc import Callable
from inspect import Parameter, Signature
from pathlib import Path

from tapcert.errors import InputError


def with_parameters(
    command: Callable[..., None], parameters: list[Parameter]
) -> Callable[..., None]:
    by_keyword = [given.replace(kind=Parameter.KEYWORD_ONLY) for given in parameters]
    vars(command)["__signature__"] = Signature(by_keyword)
    command.__annotations__ = {given.name: given.annotation for given in parameters}
    return command


def only_file(option: str, files: list[Path]) -> Path:
    """Typer would keep the last of a repeated option, and drop the others in silence."""
    if len(set(files)) > 1:
        raise InputError(f"{option} takes one file, and was given {len(files)}")
    return files[0]
