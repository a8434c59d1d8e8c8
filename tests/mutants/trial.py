"""Finds out how one mutant dies: first on the seeded draws, and then in the rest of the suite."""

from functools import cache
from itertools import accumulate
from pathlib import PurePosixPath

from tests.mutants import jobs
from tests.mutants.forking import messages_of
from tests.mutants.mutant import area_of, module_of
from tests.mutants.probes import statement_at

_OWN_TESTS = {
    "paper": ("rewiring", "reduction", "lp", "methods", "invariants"),
    "invariants": ("invariants",),
    "verifier": ("verifier",),
}
# A survivor would take minutes to pass every test. Leaving the dearest out can only lower the rate.
_SECONDS_OF_OWN_TESTS, _SECONDS_OF_OTHER_TESTS = 12, 3


def fate(mutant, survey):
    """(death, evidence), where death is "invariant", "crash", "test" or "survived"."""
    return _on_draws(mutant, survey) or in_tests(mutant, survey, every_test=False)


def _on_draws(mutant, survey):
    reaches = _reaching(mutant, survey)
    draws = sorted((d for d in survey.draws if reaches(d.reached)), key=lambda d: d.seconds)
    if not draws:
        return None
    job = jobs.try_certificates if area_of(mutant.file) == "verifier" else jobs.try_draws
    failures, breakdown = messages_of(job, _codes(mutant), draws)
    return failures[-1] if failures else breakdown and ("crash", breakdown)


def in_tests(mutant, survey, *, every_test):
    reaches, folders = _reaching(mutant, survey), _OWN_TESTS[area_of(mutant.file)]
    tests = sorted((seconds, test) for test, seconds, reached in survey.tests if reaches(reached))
    own = [entry for entry in tests if PurePosixPath(entry[1]).parts[1] in folders]
    others = [entry for entry in tests if PurePosixPath(entry[1]).parts[1] not in folders]
    if not every_test:
        own, others = _within(_SECONDS_OF_OWN_TESTS, own), _within(_SECONDS_OF_OTHER_TESTS, others)
    for batch in own, others:
        if killer := _killer(_codes(mutant), {test: seconds for seconds, test in batch}):
            return "test", killer
    return "survived", f"{len(own) + len(others)} of the {len(tests)} tests that reach it"


def _codes(mutant):
    return {module_of(mutant.file): mutant.code()}


def _within(limit, tests):
    totals = accumulate(seconds for seconds, _ in tests)
    return [test for test, total in zip(tests, totals, strict=True) if total <= limit]


def _reaching(mutant, survey):
    """Tells from the statements that a draw or test reaches whether it may notice the mutant."""
    statement = statement_at(mutant.file, mutant.line)
    if statement in survey.reached - survey.at_import:
        return lambda reached: statement in reached
    # What runs at import has its effect elsewhere, and a new statement has not been surveyed.
    area = area_of(mutant.file)
    nearby = {other for other in survey.reached if area_of(other[0]) == area}
    return lambda reached: not reached or not nearby.isdisjoint(reached)


def _killer(codes, seconds):
    """The first test to fail, if it passes without the mutant."""
    while seconds:
        test, breakdown = _failure(codes, seconds)
        if test is None:
            return None
        if _passes_unmutated(test, seconds.get(test)):
            return f"{test} ({breakdown})" if breakdown else test
        seconds = {other: cost for other, cost in seconds.items() if not other.startswith(test)}
    return None


def _failure(codes, seconds):
    steps, breakdown = messages_of(jobs.try_tests, codes, seconds)
    failed = next((test for test, has_failed in steps if has_failed), None)
    if failed is None and breakdown:
        return (steps[-1][0] if steps else ""), breakdown
    return failed, None


@cache
def _passes_unmutated(test, seconds):
    """With no `seconds`, it is the collection of a file that failed."""
    return bool(test) and _failure({}, {test: seconds or 0})[0] is None
