"""Starts the `tapcert` command, also as `python -m tapcert`."""

import atexit
import gc
import time

from tapcert.model.stopping import ignore_stop_signals, stop_signals


def main() -> None:
    """Loading the command takes a moment, in which the clock and Ctrl-C already count."""
    started = time.monotonic()
    # Python is slow to free a large network, and a signal then must not change the exit code.
    atexit.register(ignore_stop_signals)
    # At exit, Python would search every loaded module for cycles: a sixth of a small run.
    atexit.register(gc.freeze)
    with stop_signals():
        from tapcert import cli

        cli.main(started)


if __name__ == "__main__":
    main()
