"""Whatever a solver does is either harmless or a finding, and never an error of ours."""

import shlex
import shutil
import sys
from contextlib import closing
from fractions import Fraction

import psutil
import pytest

from tapcert import InputError, Instance
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.judge import judge
from tapcert.fuzzing.judging.requirements import Terms
from tapcert.fuzzing.judging.variations import VARIATIONS
from tapcert.verifier import verify_document
from tests.fuzzing.helpers import NETWORKX, ROOT, named, path_of
from tests.fuzzing.solvers import BEHAVIOURS

PATIENT = 60
# The first link covers the path alone, and the other two do so for less.
TWO_PRICES = Instance([(0, 1), (1, 2), (2, 3)], [(0, 3, 5), (0, 2, 1), (1, 3, 1)])


def function(name):
    return Solver("--solver", named(name), str(ROOT))


def judged(solver, instance, timeout=PATIENT, seed=0, **terms):
    with closing(Runner(solver)) as runner:
        return judge(runner, Terms(solver, timeout=timeout, **terms), instance, seed)


def keys(judgement):
    return [finding.key for finding in judgement.findings]


@pytest.fixture(scope="module")
def scripted():
    solver = function("scripted")
    with closing(Runner(solver)) as runner:

        def behave(name):
            instance = path_of(3, cost=list(BEHAVIOURS).index(name))
            return judge(runner, Terms(solver, Fraction(1), PATIENT), instance, 0)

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


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("echo thinking; echo '[[2, 0]]'; echo done >&2", []),
        ("printf '[\\n[0, 2]\\n]'", []),
        ("sleep 600 & echo '[[0, 2]]'", []),
        ("true", [("malformed", "not JSON")]),
        ("printf '\\377'", [("malformed", "not JSON")]),
        ("cat", [("malformed", "not a list")]),
        ("echo '[[0, 2]]'; exit 3", [("crash", "exit status 3")]),
        ("kill -SEGV $$", [("crash", "killed by SIGSEGV")]),
        ("grep -qF '[[0, 2]]' && ./no-such-helper", [("crash", "exit status 127")]),
    ],
)
def test_a_command_is_judged_on_its_output_and_status(line, expected):
    assert keys(judged(Solver("--command", line), path_of(3))) == expected


@pytest.mark.parametrize("line", ["./no-such-program", "/", "echo 'unclosed", "if true"])
def test_a_command_that_the_shell_cannot_start_is_bad_input(line):
    with pytest.raises(InputError, match="cannot run the command"):
        judged(Solver("--command", line), path_of(3))


def test_a_checkout_of_networkx_is_tested_and_not_the_installed_one(tmp_path):
    (tmp_path / "networkx.py").write_text(
        "from unittest.mock import Mock as Graph\n"
        "def k_edge_augmentation(tree, k, avail): return []\n"
    )
    shutil.copy(ROOT / "examples" / "networkx_adapter.py", tmp_path)
    solver = Solver("--solver", "networkx_adapter:augment", str(tmp_path))
    assert keys(judged(solver, path_of(3))) == [("covered", "bridges left")]


def test_the_example_command_reads_costs():
    line = shlex.join([sys.executable, str(ROOT / "examples" / "up_link_solver.py")])
    judgement = judged(Solver("--command", line), TWO_PRICES, ratio=Fraction(2))
    assert (judgement.findings, judgement.ratio) == ([], 1)


def test_a_command_that_never_ends_hangs(monkeypatch):
    monkeypatch.setattr("tapcert.fuzzing.isolation.runner._WARM_UP_SECONDS", 0.1)
    assert keys(judged(Solver("--command", "sleep 600"), path_of(3), 0.1)) == [
        ("hang", "time limit")
    ]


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
        terms = Terms(solver, Fraction(2), PATIENT)
        with closing(Runner(solver)) as runner:
            return [
                judge(runner, terms, each, 0) for each in (star, feasible_path, links_beside_edges)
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
    terms = Terms(solver, timeout=PATIENT, variations=tuple(VARIATIONS))
    with closing(Runner(solver)) as runner:
        found = [
            each for seed in range(5) for each in judge(runner, terms, TWO_PRICES, seed).findings
        ]
    assert {finding.invariant for finding in found} == {variation}
    assert not found[0].comparison.holds
    assert found[0].varied["returned"] != found[0].returned


def test_a_slow_first_call_is_no_hang():
    assert judged(function("slow_to_warm_up"), path_of(3), timeout=1).findings == []


@pytest.mark.parametrize(
    ("cost", "timeout", "expected"), [(1, PATIENT, []), (2, 1, [("hang", "time limit")])]
)
def test_no_process_outlives_its_runner(tmp_path, monkeypatch, cost, timeout, expected):
    monkeypatch.setenv("PID_FILE", str(tmp_path / "pid"))
    assert keys(judged(function("leaves_a_daemon"), path_of(3, cost), timeout)) == expected
    assert not psutil.pid_exists(int((tmp_path / "pid").read_text()))


@pytest.mark.parametrize(
    ("source", "reason"),
    [
        ("def solve(:", "SyntaxError"),
        ("import sys; sys.exit(0)", "SystemExit"),
        ("import os; os.abort()", "SIGABRT"),
        ("", "no attribute 'solve'"),
        ("solve = 3", "not a function"),
    ],
)
def test_a_solver_that_cannot_be_imported_is_bad_input(tmp_path, source, reason):
    (tmp_path / "theirs.py").write_text(source)
    with pytest.raises(InputError, match=reason):
        judged(Solver("--solver", "theirs:solve", str(tmp_path)), path_of(3))
