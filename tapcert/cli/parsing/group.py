"""The command that holds all others, and loads only the one that was typed."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import click

from tapcert.cli.parsing.signature import as_command
from tapcert.cli.parsing.usage import error_text

_INTERRUPTED = 130


class LazyGroup(click.Group):
    """The command `worst-case` is the function `worst_case` in `cli/commands/worst_case.py`."""

    def __init__(self, names: Sequence[str], **settings: Any) -> None:
        super().__init__(**settings)
        self._names = names

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self._names)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._names:
            return None
        function = cmd_name.replace("-", "_")
        module = import_module(f"tapcert.cli.commands.{function}")
        return as_command(cmd_name, getattr(module, function))

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        is_option = args[0].startswith("-")  # After `--`. click tries it as an option of ours.
        if args[0] not in self._names and not (is_option or ctx.resilient_parsing):
            from difflib import get_close_matches

            close = ", ".join(map(repr, get_close_matches(args[0], self._names)))
            ctx.fail(f"No such command {args[0]!r}." + f" Did you mean {close}?" * bool(close))
        return super().resolve_command(ctx, args)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _exits():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _exits():
            return super().invoke(ctx)


@contextmanager
def _exits() -> Iterator[None]:
    try:
        yield
    except click.exceptions.NoArgsIsHelpError:
        raise
    except click.UsageError as error:
        click.echo(error_text(error), err=True)
        raise SystemExit(error.exit_code) from None
    except KeyboardInterrupt:
        # click would print "Aborted!" and exit 1, which here means that a check failed.
        raise SystemExit(_INTERRUPTED) from None
