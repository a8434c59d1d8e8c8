"""Judges one solver on one instance, for the tests."""

from contextlib import closing

from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.judge import judge
from tapcert.fuzzing.judging.requirements import Requirements
from tests.fuzzing.helpers import ROOT, named

PATIENT = 60


def function(name):
    return Solver("--solver", named(name), str(ROOT))


def judged(solver, instance, timeout=PATIENT, seed=0, **requirements):
    with closing(Runner(solver)) as runner:
        return judge(runner, Requirements(solver, timeout=timeout, **requirements), instance, seed)


def keys(judgement):
    return [finding.key for finding in judgement.findings]
