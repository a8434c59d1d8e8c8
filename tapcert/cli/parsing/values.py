"""From the text of an option to its value: a number, a choice or a path."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import click


def value_type(kind: Any, *, readable: bool = True) -> Any:
    """What click takes as the `type` of a parameter that is annotated with `kind`."""
    if get_origin(kind) is Literal:
        return _one_of(get_args(kind))
    if kind is Path:
        return _readable_path if readable else Path
    return {str: click.STRING, int: _integer, float: _number}[kind]


def _integer(given: str | int) -> int:
    if (text := str(given).strip()).isascii():
        with suppress(ValueError):
            return int(re.sub(r"\.0+$", "", text))
    raise click.BadParameter(
        "Input should be a valid integer, unable to parse string as an integer"
    )


def _number(given: str | float) -> float:
    if (text := str(given).strip()).isascii():
        with suppress(ValueError):
            return float(text)
    raise click.BadParameter("Input should be a valid number, unable to parse string as a number")


def _one_of(choices: tuple[str, ...]) -> Callable[[str], str]:
    def choice(text: str) -> str:
        if text not in choices:
            listed = ", ".join(map(repr, choices))
            raise click.BadParameter(f"Value error, {text!r} is not one of {listed}.")
        return text

    return choice


def _readable_path(given: str | Path) -> Path:
    # Path.exists raises for a name too long, of which the command has more to say.
    path = Path(given)
    if os.path.exists(path) and not os.access(path, os.R_OK):  # noqa: PTH110
        raise click.BadParameter(f"path {click.format_filename(given)!r} is not readable.")
    return path
