"""Help and usage errors. Scripts may match them, so they do not change with click's version."""

from collections.abc import Sequence
from typing import Any

import click

from tapcert.errors import printable


class Positional(click.Argument):
    """A required argument, which the help describes as a `kind` of value."""

    def __init__(self, names: Sequence[str], *, kind: str, help: str, **settings: Any) -> None:
        super().__init__(names, **settings)
        self.row = f"{self.metavar} <{kind}>", f"{help}  [required]".lstrip()

    def get_usage_pieces(self, ctx: click.Context) -> list[str]:
        return [f"{{{self.metavar}}}" + "..." * (self.nargs != 1)]

    def get_error_hint(self, ctx: click.Context | None) -> str:
        return f"'{self.metavar}'"


class Command(click.Command):
    allow_extra_args = True  # Left for `parse_args` to refuse.

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if extra := super().parse_args(ctx, args):
            ctx.fail(f"Got unexpected extra argument(s) ({' '.join(extra)})")
        return extra

    def format_arguments(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Only newer versions of click call this, so `format_options` does the work."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        if rows := [given.row for given in self.params if isinstance(given, Positional)]:
            with formatter.section("Arguments"):
                formatter.write_dl(rows)
        super().format_options(ctx, formatter)


def error_text(error: click.UsageError) -> str:
    message = error.format_message()
    if isinstance(error, click.NoSuchOption):
        close = ", ".join(sorted(error.possibilities or ()))
        hint = f" (Possible options: {close})" if close else ""
        message = f"No such option: {error.option_name}{hint}"
    line = f"Error: {printable(message)}"
    if error.ctx is None:
        return line
    return f"{error.ctx.get_usage()}\nTry '{error.ctx.command_path} -h' for help.\n\n{line}"
