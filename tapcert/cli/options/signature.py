"""Typer finds a command's options in its signature, so shared options are spliced into that."""

from collections.abc import Callable
from inspect import Parameter, Signature


def with_parameters(
    command: Callable[..., None], parameters: list[Parameter]
) -> Callable[..., None]:
    by_keyword = [given.replace(kind=Parameter.KEYWORD_ONLY) for given in parameters]
    vars(command)["__signature__"] = Signature(by_keyword)
    command.__annotations__ = {given.name: given.annotation for given in parameters}
    return command
