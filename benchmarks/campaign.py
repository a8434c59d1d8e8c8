"""Draws per second of `tapcert fuzz` with one job and with two.

Run `python -m benchmarks.campaign` from the root of the repository, on an idle machine.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time

CORRECT = ("--solver", "benchmarks.broken_solvers:correct")


def tapcert(*arguments):
    """The command's JSON output, its exit code, and the seconds that the whole process took."""
    started = time.monotonic()
    command = [sys.executable, "-m", "tapcert", *map(str, arguments), "--json"]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if done.returncode > 1:
        raise SystemExit(done.returncode)
    return json.loads(done.stdout), done.returncode, time.monotonic() - started


def fuzz(solver, out, seed, *options):
    return tapcert(
        "fuzz", *solver, "--weighted", "--ratio", 2, "--seed", seed, "--out", out, *options
    )


def draws_per_second(jobs, examples, seed):
    with tempfile.TemporaryDirectory() as out:
        result, code, seconds = fuzz(CORRECT, out, seed, "--jobs", jobs, "--examples", examples)
    if code != 0:
        raise SystemExit(f"the correct solver failed: {result['failures']}")
    return result["examples"] / seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    one, two = (draws_per_second(jobs, options.examples, options.seed) for jobs in (1, 2))
    print("| Jobs | Draws per second | Against one job |\n|---|---|---|")
    print(f"| 1 | {one:.0f} | 1.00 |\n| 2 | {two:.0f} | {two / one:.2f} |")


if __name__ == "__main__":
    main()
