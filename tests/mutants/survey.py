"""The unmutated control, which also finds what each draw and each test reaches and costs."""

import pickle
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from tests.mutants import jobs
from tests.mutants.forking import messages_of
from tests.mutants.mutant import ROOT, digest, files_in_scope, lines_of
from tests.mutants.probes import probed

# The first two plant faults of their own. The others spend minutes on files, processes and
# searches, and only pass through the code in scope. Leaving them out can only lower the rate.
_LEFT_OUT = (
    "tests/faults/",
    "tests/mutants/",
    "tests/benchmarks/",
    "tests/cli/commands/test_fuzz",
    "tests/cli/commands/test_worst_case",
    "tests/cli/test_",
    "tests/fuzzing/campaign/",
    "tests/fuzzing/isolation/",
    "tests/inputs/",
    "tests/reports/test_browser.py",
    "tests/strategies/",
    "tests/test_steady.py",
    "tests/test_testing.py",
    "tests/worst_case/",
)


class ControlError(Exception):
    pass


@dataclass(frozen=True)
class Survey:
    """`tests` holds (test, seconds, the statements that it reaches)."""

    at_import: set
    draws: list
    tests: list

    @cached_property
    def reached(self):
        return set().union(*(entry[-1] for entry in self.draws + self.tests))


def survey(folder, *, roughly):
    """Keeps each test file's part in `folder`, until that file or the code in scope changes.

    With `roughly`, a change to the code alone does not count.
    """
    messages, breakdown = messages_of(jobs.survey_draws, probed()[0])
    if breakdown:
        raise ControlError(f"the draws: {breakdown}")
    code = digest([lines_of(file) for file in files_in_scope()])
    files = (path.relative_to(ROOT).as_posix() for path in sorted(ROOT.glob("tests/**/test_*.py")))
    kept = {
        file: folder / f"{digest(file, (ROOT / file).read_text())}.pickle"
        for file in files
        if not file.startswith(_LEFT_OUT)
    }
    known = {file: pickle.loads(path.read_bytes()) for file, path in kept.items() if path.exists()}
    tests = {file: found for file, (seen, found) in known.items() if roughly or seen == code}
    if stale := [file for file in kept if file not in tests]:
        print(f"Running {len(stale)} test files unmutated", flush=True)
        results, breakdown = messages_of(jobs.survey_tests, probed()[0], stale)
        if breakdown:
            raise ControlError(f"the tests: {breakdown}")
        failed = [test for test, passed, _, _ in results if not passed]
        fresh, same = defaultdict(list), {statement: statement for statement in probed()[1]}
        for test, _, seconds, reached in results:
            fresh[test.partition("::")[0]].append((test, seconds, set(map(same.get, reached))))
        for file in set(stale) - {test.partition("::")[0] for test in failed}:
            kept[file].write_bytes(pickle.dumps((code, fresh[file])))
        if failed:
            raise ControlError(", ".join(failed))
        tests |= fresh
    return Survey(messages[0], messages[1:], [test for found in tests.values() for test in found])
