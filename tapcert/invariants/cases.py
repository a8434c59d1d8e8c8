"""The cases that draws should reach. If one never occurs, the invariants about it check nothing."""

from collections.abc import Callable, Mapping
from contextlib import suppress

from tapcert.invariants.analysis import MOST_SAMPLES, Analysis
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.factors import GROUP_SPAN
from tapcert.invariants.reference.rooted import Kind, Pair
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.decompositions import Decomposed
from tapcert.invariants.statements.reductions import Reduced
from tapcert.invariants.suite import Subject

Test = Callable[[Runs], object]


def _at_some_point(test: Callable[[Analysis], object]) -> Test:
    return lambda runs: any(map(test, runs.derandomised))


def _in_some_decomposition(test: Callable[[Decomposed], object]) -> Test:
    return lambda runs: any(map(test, runs.decompositions))


def _in_the_reduction(test: Callable[[Reduced], object]) -> Test:
    return lambda runs: test(runs.reductions[0])


def _is_fractional(analysis: Analysis) -> bool:
    return analysis.sample_count > 1


def _rewiring_saves(analysis: Analysis) -> bool:
    b, cost = analysis.run.b, analysis.tree.cost
    return cost(b.cover) < cost(set().union(*b.chosen.values()))


class _BlindToCloseCosts(Analysis):
    """Takes a rewiring to save its new link's price, as it would if a group had only one cost."""

    def gain(self, active: Mapping[int, Pair], new: Pair) -> int | None:
        return super().gain(active, new) and self.tree.price(new)


def _close_costs_decide(analysis: Analysis) -> bool:
    """Whether the differences between the costs in a group change some choice."""
    chosen, blind = analysis.run.b.chosen, _BlindToCloseCosts(analysis.run)
    return any(costs[chosen[top]] > min(costs.values()) for top, costs in blind.decisions())


def _cost_on_a_limit(analysis: Analysis) -> bool:
    """A critical cross-link of x costs just enough to be in a later group."""
    prices = set(map(analysis.tree.price, analysis.point.part(Kind.CRITICAL)))
    return not prices.isdisjoint(analysis.tree.groups.limits[1:])


def _last_group_is_full(analysis: Analysis) -> bool:
    return analysis.tree.groups.delta == GROUP_SPAN**analysis.tree.groups.count


def _edge_just_light(case: Decomposed) -> bool:
    return any(case.k * through**2 == lighter**2 for through, lighter in case.splits())


def _edge_just_heavy(case: Decomposed) -> bool:
    return any(case.heaviness(edge) == case.k for piece in case.pieces for edge in piece.core)


def _row_just_met(case: Reduced) -> bool:
    return any(case.lp_cost(cover.edges) == cover.right_side for cover in case.run.covers)


_TESTS: dict[str, Test] = {
    "fractional optimum": lambda runs: _is_fractional(runs.derandomised[0]),
    "fractional point": _at_some_point(_is_fractional),
    "odd LP above cut LP": lambda runs: runs.relaxed.odd.value > runs.relaxed.cut.value,
    "k-wide LP above odd LP": lambda runs: runs.relaxed.point.cost() > runs.relaxed.odd.value,
    "k-wide LP below optimum": lambda runs: runs.relaxed.point.cost() < runs.optimum.cost,
    "x(L_ncr) > 0": _at_some_point(lambda s: s.point.mass(Kind.NON_CRITICAL)),
    "support shrinks": _at_some_point(
        lambda s: any(len(g.z) < len(g.x) for g in s.groups.values())
    ),
    "a link in L_1l": _at_some_point(lambda s: len(s.two_leaf_links) < len(s.run.sparse.z)),
    "rewiring saves a link": _at_some_point(_rewiring_saves),
    "A beats B": _at_some_point(lambda s: s.advantage_of_a > 0),
    "B beats A": _at_some_point(lambda s: s.advantage_of_a < 0),
    "two or more cost groups": _at_some_point(lambda s: len(s.groups) > 1),
    "close costs decide": _at_some_point(_close_costs_decide),
    "a cost on a group's limit": _at_some_point(_cost_on_a_limit),
    "Delta = 1.5^p": _at_some_point(_last_group_is_full),
    "a split": _in_the_reduction(lambda s: len(s.run.pieces) > 1),
    "a heavy core": _in_the_reduction(lambda s: any(piece.core for piece in s.run.pieces)),
    "an oracle cut": _in_the_reduction(lambda s: s.run.cuts),
    "a row just met": _in_the_reduction(_row_just_met),
    "a free link": _in_the_reduction(lambda s: s.free),
    "an edge just light": _in_some_decomposition(_edge_just_light),
    "an edge just heavy": _in_some_decomposition(_edge_just_heavy),
    "every sample tried": _at_some_point(lambda s: 1 < s.sample_count <= MOST_SAMPLES),
    "LP enumerated": lambda runs: runs.relaxed.columns is not None,
    "oracle brute-forced": lambda runs: runs.optimum.by_brute_force is not None,
}

CASES = tuple(_TESTS)


def cases_of(runs: Runs) -> frozenset[str]:
    return reached(_TESTS, runs)


def reached(tests: Mapping[str, Callable[[Subject], object]], subject: Subject) -> frozenset[str]:
    names = set()
    for name, test in tests.items():
        with suppress(OutOfReachError):
            if test(subject):
                names.add(name)
    return frozenset(names)
