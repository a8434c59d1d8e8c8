"""The `tapcert` command. Its modules import solvers only inside a command's function."""

import typer

from tapcert.errors import InfeasibleError, TapcertError

app = typer.Typer(
    help="Add the cheapest links that leave a network without a bridge, and certify the result.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
)


@app.callback()
def _options() -> None:
    pass


def main() -> None:
    try:
        app()
    except TapcertError as error:
        typer.echo(f"tapcert: {error}", err=True)
        raise SystemExit(3 if isinstance(error, InfeasibleError) else 2) from None
