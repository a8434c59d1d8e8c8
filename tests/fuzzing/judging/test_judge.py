"""Whatever a solver does is either harmless or a finding, and never an error of the fuzzer."""

import shlex
import sys
from contextlib import closing
from fractions import Fraction

import pytest

from tapcert import Instance
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.judge import judge
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.fuzzing.judging.variations import VARIATIONS
from tapcert.verifier import verify_document
from tests.fuzzing.helpers import NETWORKX, ROOT, path_of
from tests.fuzzing.judging.judgements import PATIENT, function, judged, keys
from tests.fuzzing.solvers import BEHAVIOURS

# The first link covers the path alone, and the other two do so for less.
TWO_PRICES = Instance([(0, 1), (1, 2), (2, 3)], [(0, 3, 5), (0, 2, 1), (1, 3, 1)])


@pytest.fixture(scope="module")
def scripted():
    solver = function("scripted")
    with closing(Runner(solver)) as runner:

        def behave(name):
            instance = path_of(3, cost=list(BEHAVIOURS).index(name))
            return judge(runner, Requirements(solver, Fraction(1), PATIENT), instance, 0)

        yield behave


@pytest.mark.parametrize(
    ("behaviour", "expected"),
    [
        ("chatter", []),
        ("changed input", []),
        ("numpy pairs", []),
        ("reversed and repeated", []),
        ("nothing", [("covered", "bridges left")]),
        ("tree edge", [("offered", "links not offered")]),
        ("unknown node", [("offered", "links not offered")]),
        ("none", [("malformed", "not a list")]),
        ("triples", [("malformed", "not a pair")]),
        ("floats", [("malformed", "not a pair")]),
        ("endless", [("malformed", "too long")]),
        ("late error", [("crash", "ValueError in _late_error")]),
        ("recursion", [("crash", "RecursionError")]),
        ("sys.exit", [("crash", "SystemExit in <lambda>")]),
        ("os._exit", [("crash", "exit status 0")]),
        ("segfault", [("crash", "killed by SIGSEGV")]),
    ],
)
def test_a_function_is_judged_on_its_answer_alone(scripted, behaviour, expected):
    assert keys(scripted(behaviour)) == expected


def test_the_example_command_reads_costs():
    line = shlex.join([sys.executable, str(ROOT / "examples" / "up_link_solver.py")])
    judgement = judged(Solver("--command", line), TWO_PRICES, ratio=Fraction(2))
    assert (judgement.findings, judgement.ratio) == ([], 1)


def test_a_ratio_is_exact_and_comes_with_a_certificate_of_the_cheaper_cover():
    solver = function("first_link")
    assert judged(solver, TWO_PRICES, ratio=Fraction(5, 2)).findings == []
    [finding] = judged(solver, TWO_PRICES, ratio=Fraction(5, 2) - Fraction(1, 10**30)).findings
    assert (finding.invariant, finding.returned, finding.comparison.left) == ("ratio", [[0, 3]], 5)
    verdict = verify_document(finding.certificate)
    assert (verdict.valid, verdict.cost, verdict.lower_bound) == (True, 2, 2)


def test_the_known_faults_of_networkx_are_findings_and_the_example_has_none():
    star = Instance([(0, v) for v in range(1, 5)], [(1, 3, 1), (2, 4, 1), (3, 4, 1000)])
    feasible_path = Instance(path_of(6).edges, [(0, 2), (2, 4), (3, 5)])
    links_beside_edges = Instance(path_of(3).edges, [(0, 1), (1, 2)])

    def judgements(solver):
        requirements = Requirements(solver, Fraction(2), PATIENT)
        with closing(Runner(solver)) as runner:
            return [
                judge(runner, requirements, each, 0)
                for each in (star, feasible_path, links_beside_edges)
            ]

    dear, *refused = judgements(Solver("--solver", NETWORKX, str(ROOT)))
    assert (keys(dear), dear.ratio) == ([("ratio", "too dear")], Fraction(1002, 2))
    assert ["NetworkXUnfeasible" in each.findings[0].message for each in refused] == [True, True]
    assert [(each.findings, each.ratio) for each in judgements(function("correct"))] == [
        ([], 1)
    ] * 3


def test_paying_where_the_optimum_is_free_breaks_every_ratio():
    free = Instance(TWO_PRICES.edges, [(0, 3, 1), (0, 2, 0), (1, 3, 0)])
    assert keys(judged(function("first_link"), free, ratio=Fraction(99))) == [("ratio", "too dear")]


@pytest.mark.parametrize(
    ("name", "variation"),
    [
        ("swayed_by_names", "renaming"),
        ("swayed_by_order", "reordering"),
        ("swayed_by_scale", "scaling"),
    ],
)
def test_each_variation_catches_its_own_fault_and_no_other(name, variation):
    solver = function(name)
    requirements = Requirements(solver, timeout=PATIENT, variations=tuple(VARIATIONS))
    with closing(Runner(solver)) as runner:
        found = [
            each
            for seed in range(5)
            for each in judge(runner, requirements, TWO_PRICES, seed).findings
        ]
    assert {finding.invariant for finding in found} == {variation}
    assert not found[0].comparison.holds
    assert found[0].varied["returned"] != found[0].returned
