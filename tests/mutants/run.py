"""Tries a seeded sample of mutants, and fails if under 95% of the non-equivalent ones die."""

import argparse
import gc
import json
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import partial
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

from tests.mutants import summary
from tests.mutants.forking import processor_time
from tests.mutants.mutant import ROOT, Mutant, digest, equivalents
from tests.mutants.sampling import sample
from tests.mutants.survey import ControlError, survey
from tests.mutants.trial import fate, in_tests

# Imported once, before forking. Nothing of tapcert may be.
_LIBRARIES = (
    "click",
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
)


def _options():
    parser = argparse.ArgumentParser("make mutants", description=__doc__)
    parser.add_argument("folder", type=Path, help="where results are kept")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=330)
    parser.add_argument("--word", default="", help="sample only files or functions with this word")
    parser.add_argument("--names", nargs="*", help="try these mutants of earlier runs again")
    parser.add_argument("--every-test", action="store_true", help="try survivors on the dear tests")
    parser.add_argument("--jobs", type=int, default=1)
    return parser.parse_args()


def _results(path):
    records = map(json.loads, path.read_text().splitlines() if path.exists() else [])
    return {Mutant(**record["mutant"]): record for record in records}


def _named(names, folder):
    known = {mutant.name: mutant for path in folder.glob("*.jsonl") for mutant in _results(path)}
    if lost := [name for name in names if name not in known or not known[name].fits]:
        print(f"Not from an earlier run, or no longer in the source: {' '.join(lost)}")
    return [known[name] for name in names if name not in lost]


def _state():
    """Results carry over only while no code has changed."""
    return digest([path.read_bytes() for path in sorted(ROOT.rglob("*.py"))])


def _share(surveyed):
    """Workers inherit the survey, which is too large to send with each mutant."""
    global _surveyed
    _surveyed = surveyed


def _settle(path, every_test, mutant):
    reasons = {recorded.unspaced: reason for recorded, reason in equivalents().items()}
    if mutant.unspaced in reasons:
        return "equivalent", reasons[mutant.unspaced]
    record = _results(path).get(mutant) or _keep(path, mutant, fate)
    if every_test and record["fate"][0] == "survived" and not record.get("every_test"):
        record = _keep(path, mutant, in_tests, every_test=True)
    return record["fate"]


def _keep(path, mutant, trial, **options):
    start = processor_time()
    record = {"mutant": asdict(mutant), "fate": trial(mutant, _surveyed, **options), **options}
    with path.open("a") as file:
        file.write(json.dumps(record | {"seconds": processor_time() - start}) + "\n")
    return record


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

    path = given.folder / f"{_state()}.jsonl"
    deaths = {}
    with ProcessPoolExecutor(given.jobs, get_context("fork"), _share, [surveyed]) as pool:
        task = partial(_settle, path, given.every_test)
        for mutant, (death, evidence) in zip(mutants, pool.map(task, mutants), strict=True):
            deaths[mutant] = death
            print(summary.line(mutant, death, evidence), flush=True)
    for mutant in sorted(mutants, key=lambda mutant: (mutant.file, mutant.line)):
        if deaths[mutant] == "survived":
            print(f"\n{summary.survivor(mutant)}")
    print("", *summary.totals(deaths), f"{processor_time():.0f} processor seconds", sep="\n")
    return 0 if summary.is_enough(deaths) else 1


if __name__ == "__main__":
    sys.exit(main())
