"""What a forked process does. It imports tapcert late, because the code must be planted first."""

import sys
import tempfile
from collections import defaultdict, namedtuple
from importlib import import_module

import pytest
from hypothesis import Phase, settings

from tests.faults.run import seeded_draws
from tests.mutants.forking import allow, processor_time
from tests.mutants.mutant import files_in_scope, module_of
from tests.mutants.probes import take

DRAWS = 100
# A mutant that has crashed this often is not tried on further draws for a failed comparison.
_MOST_CRASHES = 10
_SECONDS_TO_IMPORT = 3

Draw = namedtuple("Draw", "number instance certificates seconds reached")


def _import_everything(probes):
    for file in files_in_scope():
        if not file.endswith("__main__.py"):
            import_module(module_of(file))
    return take(probes)


def _take_and_forget(probes):
    """A cached result would hide that the next draw or test depends on the same statements."""
    for file in files_in_scope():
        for value in vars(sys.modules.get(module_of(file), sys)).values():
            if hasattr(value, "cache_clear"):
                value.cache_clear()
    return take(probes)


def survey_draws(send, probes):
    """Sends what importing reaches, and then a `Draw` for each draw."""
    send(_import_everything(probes))
    from tapcert import Instance
    from tapcert.invariants.audit import audit

    for number, instance in enumerate(seeded_draws()[:DRAWS], 1):
        start = processor_time()
        result = audit(Instance(*instance))
        assert not result.violations, result.violations[0]
        seconds = processor_time() - start
        send(Draw(number, instance, result.certificates, seconds, _take_and_forget(probes)))


def try_draws(send, _, draws):
    """Sends (death, evidence) for each draw that fails."""
    allow(_SECONDS_TO_IMPORT)
    from tapcert import Instance
    from tapcert.invariants.audit import audit

    crashes = 0
    for number, instance, _, seconds, _ in draws:
        allow(seconds)
        violations = audit(Instance(*instance)).violations
        if failed := [violation.invariant for violation in violations if violation.comparison]:
            send(("invariant", f"draw {number}: {', '.join(failed)}"))
            return
        if violations:
            send(("crash", f"draw {number}: {violations[0].invariant}: {violations[0].message}"))
            crashes += 1
        if crashes == _MOST_CRASHES:
            return


def try_certificates(send, _, draws):
    """A mutant of the verifier cannot change what the methods do, so they need not run again."""
    allow(_SECONDS_TO_IMPORT)
    from tapcert.verifier import verify_document

    for draw in draws:
        allow(draw.seconds)
        for document in draw.certificates.values():
            if not (verdict := verify_document(document)).valid:
                send(("crash", f"draw {draw.number}: certificate: {verdict.reason}"))
                return


class _Plugin:
    @pytest.hookimpl(trylast=True)
    def pytest_configure(self):
        phases = [Phase.explicit, Phase.generate, Phase.target]
        settings.register_profile("unshrunk", settings(), phases=phases, report_multiple_bugs=False)
        settings.load_profile("unshrunk")

    def run(self, files, *options):
        quiet = ["-q", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist"]
        certificates = f"--certificates={tempfile.mkdtemp()}"
        return pytest.main([*files, *quiet, certificates, *options], plugins=[self])


class _Survey(_Plugin):
    def __init__(self, send, probes):
        self.send, self.probes = send, probes
        # Later tests of a file may use what its collection or an earlier fixture computed.
        self.shared = defaultdict(set)

    def pytest_collectreport(self, report):
        self.shared[report.fspath] |= _take_and_forget(self.probes)
        if report.failed:
            self.send((report.nodeid, False, 0, set()))

    def pytest_runtest_logstart(self):
        self.start, self.passed = processor_time(), True

    def pytest_runtest_logreport(self, report):
        self.passed &= not report.failed
        if report.when == "setup":
            self.shared[report.fspath] |= _take_and_forget(self.probes)
        elif report.when == "teardown":
            reached = _take_and_forget(self.probes) | self.shared[report.fspath]
            self.send((report.nodeid, self.passed, processor_time() - self.start, reached))


def survey_tests(send, probes, files):
    """Sends (test, whether it passed, seconds, what it reaches) for each test."""
    _import_everything(probes)
    code = _Survey(send, probes).run(files, "--continue-on-collection-errors")
    assert code in (0, 1, pytest.ExitCode.NO_TESTS_COLLECTED), code


class _Trial(_Plugin):
    def __init__(self, send, seconds):
        self.send, self.seconds = send, seconds

    def pytest_collectstart(self, collector):
        allow(_SECONDS_TO_IMPORT)
        self.send((collector.nodeid, False))

    def pytest_collection_modifyitems(self, items):
        found = {item.nodeid: item for item in items}
        items[:] = [found[test] for test in self.seconds if test in found]

    def pytest_runtest_logstart(self, nodeid):
        allow(self.seconds[nodeid])
        self.send((nodeid, False))

    def pytest_runtest_logreport(self, report):
        if report.failed:
            self.send((report.nodeid, True))

    pytest_collectreport = pytest_runtest_logreport


def try_tests(send, _, seconds):
    """Runs the keys of `seconds` in order, and sends (test, has failed) as each starts or fails."""
    files = dict.fromkeys(test.partition("::")[0] for test in seconds)
    code = _Trial(send, seconds).run(files, "-x")
    assert code in (0, 1, 2, pytest.ExitCode.NO_TESTS_COLLECTED), code
