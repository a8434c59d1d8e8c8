"""Starts the `tapcert` command, also as `python -m tapcert`."""

import time


def main() -> None:
    """Loading the command takes a moment, in which the clock and Ctrl-C already count."""
    started = time.monotonic()
    try:
        from tapcert import cli

        cli.main(started)
    except KeyboardInterrupt:
        raise SystemExit(130) from None


if __name__ == "__main__":
    main()
