"""The seconds that `tapcert worst-case` takes to reach four known values, on each seed.

Run `python -m benchmarks.worst_case 1 2 3` from the root of the repository, on an idle machine.
"""

import argparse
import tempfile
from fractions import Fraction

from benchmarks.campaign import tapcert

TARGETS = {
    "cut-gap": "1.37",
    "ratio --method two-approx": "2",
    "ratio --method rewire": "6/5",
    "ratio --method rewire --weighted": "5/4",
}


def seconds_until(search, target, seed, options):
    """A cell of the table, and whether the target was reached."""
    limits = ("--target", target, "--jobs", options.jobs, "--time-limit", options.time_limit)
    with tempfile.TemporaryDirectory() as out:
        result, code, _ = tapcert(
            "worst-case", *search.split(), *limits, "--seed", seed, "--out", out
        )
    if code != 0:
        raise SystemExit(f"{search} failed on seed {seed}: {result['failures']}")
    if Fraction(result["value"]) < Fraction(target):
        return f"missed, at {result['value']}", False
    return f"{result['found_after']:.1f} s", True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", type=int, nargs="+")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--time-limit", type=float, default=120)
    options = parser.parse_args()
    print("| Search | Target |", *(f"Seed {seed} |" for seed in options.seeds))
    print("|---" * (2 + len(options.seeds)) + "|")
    reached = []
    for search, target in TARGETS.items():
        runs = [seconds_until(search, target, seed, options) for seed in options.seeds]
        print(f"| `{search}` | {target} |", *(f"{cell} |" for cell, _ in runs), flush=True)
        reached += [is_reached for _, is_reached in runs]
    raise SystemExit(0 if all(reached) else 1)


if __name__ == "__main__":
    main()
