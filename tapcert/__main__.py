"""Starts the `tapcert` command, also as `python -m tapcert`."""

import time

from tapcert.model.stopping import stop_signals


def main() -> None:
    """Loading the command takes a moment, in which the clock and Ctrl-C already count."""
    started = time.monotonic()
    with stop_signals():
        from tapcert import cli

        cli.main(started)


if __name__ == "__main__":
    main()
