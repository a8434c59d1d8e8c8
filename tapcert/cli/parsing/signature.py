"""A command is a function, and each annotated parameter is one of its options or arguments."""

from collections.abc import Callable
from inspect import Parameter, Signature, signature
from types import NoneType
from typing import Any, Literal, get_args, get_origin

import click

from tapcert.cli.parsing.usage import Command, Positional
from tapcert.cli.parsing.values import value_type


class Option:
    """Without `flags`, the parameter `time_limit` is `--time-limit`."""

    def __init__(self, *flags: str, metavar: str | None = None, help: str) -> None:
        self.flags, self.metavar, self.help = flags, metavar, help


class Argument:
    """If `readable`, a path that exists and cannot be read is a usage error."""

    def __init__(self, *, metavar: str, help: str = "", readable: bool = True) -> None:
        self.metavar, self.help, self.readable = metavar, help, readable


def as_command(name: str, function: Callable[..., None]) -> click.Command:
    parameters = [_parameter(given) for given in signature(function).parameters.values()]
    return Command(name, callback=function, params=parameters, help=function.__doc__)


def with_parameters(
    command: Callable[..., None], parameters: list[Parameter]
) -> Callable[..., None]:
    """Give the command another signature, which is how shared options are spliced in."""
    by_keyword = [given.replace(kind=Parameter.KEYWORD_ONLY) for given in parameters]
    vars(command)["__signature__"] = Signature(by_keyword)
    return command


def _parameter(given: Parameter) -> click.Parameter:
    kind, declared = get_args(given.annotation)
    if NoneType in get_args(kind):
        kind, _ = get_args(kind)
    repeated = get_origin(kind) is list
    if repeated:
        (kind,) = get_args(kind)
    shared: dict[str, Any] = {"metavar": declared.metavar, "help": declared.help}
    if repeated:
        shared["callback"] = lambda _context, _parameter, values: list(values) or None
    if given.default is Parameter.empty:
        shared["required"] = True
    else:
        shared["default"] = given.default

    if isinstance(declared, Argument):
        converter = value_type(kind, readable=declared.readable)
        described = f"list[{kind.__name__}]" if repeated else kind.__name__
        count = -1 if repeated else 1
        return Positional(
            [given.name], kind=described.lower(), type=converter, nargs=count, **shared
        )
    names = [*(declared.flags or ["--" + given.name.replace("_", "-")]), given.name]
    if kind is bool:
        return click.Option(names, is_flag=True, **shared)
    if get_origin(kind) is Literal:
        shared["metavar"] = f"<{'|'.join(get_args(kind))}>"
    return click.Option(
        names, type=value_type(kind), multiple=repeated, show_default=True, **shared
    )
