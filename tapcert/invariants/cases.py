"""The cases that draws should reach. If one never occurs, the invariants about it check nothing."""

from collections.abc import Callable

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.optimum import BRUTE_FORCE_LINKS
from tapcert.rewiring.instance import Kind

Test = Callable[[Runs], object]


def _at_some_point(test: Callable[[Analysis], object]) -> Test:
    return lambda runs: any(map(test, runs.derandomised))


def _advantage_of_a(analysis: Analysis) -> int:
    return analysis.instance.cost(analysis.run.b.cover) - analysis.instance.cost(
        analysis.run.a.cover
    )


def _rewiring_saves(analysis: Analysis) -> bool:
    b, cost = analysis.run.b, analysis.instance.cost
    return cost(b.cover) < cost(set().union(*b.chosen.values()))


_TESTS: dict[str, Test] = {
    "fractional optimum": lambda e: any(x < 1 for x in e.solved.wide.point.x.values()),
    "fractional point": _at_some_point(lambda s: any(x < 1 for x in s.point.x.values())),
    "odd LP above cut LP": lambda e: e.solved.odd.value > e.solved.cut.value,
    "k-wide LP above odd LP": lambda e: e.solved.wide.point.cost() > e.solved.odd.value,
    "k-wide LP below optimum": lambda e: e.solved.wide.point.cost() < e.solved.optimum,
    "x(L_ncr) > 0": _at_some_point(lambda s: s.point.mass(Kind.NON_CRITICAL)),
    "support shrinks": _at_some_point(
        lambda s: any(len(g.z) < len(g.x) for g in s.groups.values())
    ),
    "a link in L_1l": _at_some_point(lambda s: len(s.two_leaf_links) < len(s.run.sparse.z)),
    "rewiring saves a link": _at_some_point(_rewiring_saves),
    "A beats B": _at_some_point(lambda s: _advantage_of_a(s) > 0),
    "B beats A": _at_some_point(lambda s: _advantage_of_a(s) < 0),
    "two or more cost groups": _at_some_point(lambda s: len(s.groups) > 1),
    "a split": lambda e: len(e.reduced.run.pieces) > 1,
    "a heavy core": lambda e: any(piece.core for piece in e.reduced.run.pieces),
    "an oracle cut": lambda e: e.reduced.run.cuts,
    "every sample tried": _at_some_point(lambda s: len(s.samples) > 1),
    "LP enumerated": lambda e: e.solved.enumerated is not None,
    "oracle brute-forced": lambda e: len(e.solved.problem.costs) <= BRUTE_FORCE_LINKS,
}

CASES = tuple(_TESTS)


def cases_of(runs: Runs) -> frozenset[str]:
    return frozenset(name for name, test in _TESTS.items() if test(runs))
