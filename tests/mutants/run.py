"""Tries a seeded sample of mutants, and fails if under 95% of the non-equivalent ones die."""

import argparse
import gc
import json
import sys
from dataclasses import asdict
from importlib import import_module
from pathlib import Path

from tests.mutants import summary
from tests.mutants.forking import processor_time
from tests.mutants.mutant import ROOT, Mutant, digest, equivalents
from tests.mutants.sampling import sample
from tests.mutants.survey import ControlError, survey
from tests.mutants.trial import fate

# Imported once, before forking. Nothing of tapcert may be.
_LIBRARIES = (
    "highspy",
    "hypothesis.strategies",
    "jinja2",
    "mip",
    "networkx",
    "openpyxl",
    "pandas",
    "rich.console",
    "scipy.optimize",
    "scipy.sparse.csgraph",
    "scipy.spatial",
    "typer",
)


def _options():
    parser = argparse.ArgumentParser("make mutants", description=__doc__)
    parser.add_argument("folder", type=Path, help="where results are kept")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=330)
    parser.add_argument("--word", default="", help="sample only files or functions with this word")
    parser.add_argument("--names", nargs="*", help="try these mutants of earlier runs again")
    parser.add_argument("--every-test", action="store_true", help="also try the dearest tests")
    return parser.parse_args()


def _results(path):
    records = map(json.loads, path.read_text().splitlines() if path.exists() else [])
    return {Mutant(**record["mutant"]): record["fate"] for record in records}


def _named(names, folder):
    known = {mutant.name: mutant for path in folder.glob("*.jsonl") for mutant in _results(path)}
    if lost := [name for name in names if name not in known or not known[name].fits]:
        print(f"Not from an earlier run, or no longer in the source: {' '.join(lost)}")
    return [known[name] for name in names if name not in lost]


def _state():
    """Results carry over only while no code has changed."""
    return digest([path.read_bytes() for path in sorted(ROOT.rglob("*.py"))])


def main():
    given = _options()
    (given.folder / "survey").mkdir(parents=True, exist_ok=True)
    if given.names:
        mutants = _named(given.names, given.folder)
    else:
        mutants = sample(given.seed, given.count, given.word)
    for library in _LIBRARIES:
        import_module(library)
    gc.freeze()
    try:
        surveyed = survey(given.folder / "survey", roughly=bool(given.names or given.word))
    except ControlError as error:
        print(f"Without any mutant, these fail: {error}")
        return 2
    gc.freeze()

    path = given.folder / f"{digest(_state(), given.every_test)}.jsonl"
    fates = _results(path) | {mutant: ("equivalent", why) for mutant, why in equivalents().items()}
    fates = {mutant.name: found for mutant, found in fates.items()}
    for mutant in mutants:
        if mutant.name not in fates:
            start = processor_time()
            fates[mutant.name] = fate(mutant, surveyed, every_test=given.every_test)
            record = {"mutant": asdict(mutant), "fate": fates[mutant.name]}
            with path.open("a") as file:
                print(json.dumps(record | {"seconds": processor_time() - start}), file=file)
        print(summary.line(mutant, *fates[mutant.name]), flush=True)

    deaths = {mutant: fates[mutant.name][0] for mutant in mutants}
    for mutant in sorted(mutants, key=lambda mutant: (mutant.file, mutant.line)):
        if deaths[mutant] == "survived":
            print(f"\n{summary.survivor(mutant)}")
    print("", *summary.totals(deaths), f"{processor_time():.0f} processor seconds", sep="\n")
    return 0 if summary.is_enough(deaths) else 1


if __name__ == "__main__":
    sys.exit(main())
