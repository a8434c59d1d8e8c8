"""Every invariant can fail: each refuses a subject that is forged to break its statement."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tapcert.invariants import audit, calls
from tapcert.invariants.analysis import Analysis
from tapcert.invariants.point import Point
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements import relaxations
from tapcert.invariants.statements.decompositions import Decomposed
from tapcert.invariants.statements.matchings import Matched
from tapcert.lp.uplinks import UpLinkCover
from tapcert.model.instance import Instance
from tapcert.reduction.decomposition import Piece
from tapcert.rewiring.algorithm import round_point
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.ratios import CostGroups
from tapcert.rewiring.roundings.rewired import SparseMatching
from tapcert.rewiring.wide_lp.table_pricing import TablePricer
from tests.problems import TRIANGLE, in_preorder, point_of_covers, wide

HALF = Fraction(1, 2)
SQUARE = [(1, 2), (3, 4), (1, 3), (2, 4)]

FORGERIES = []


def refused_by(suite, *invariants):
    def register(forge):
        FORGERIES.extend((name, suite, forge) for name in invariants)
        return forge

    return register


def square():
    """Both perfect matchings of a cycle through four leaves, half each."""
    return point_of_covers(wide([0] * 4, SQUARE), SQUARE[:2], SQUARE[2:])


def with_b(run, **changes):
    return Analysis(replace(run, b=replace(run.b, **changes)))


def with_answer(call, **changes):
    case = next(call(Runs(TRIANGLE, 0)))
    return replace(case, result=replace(case.result, **changes))


def star_piece(k, root=0, core=(), heavy_cover=()):
    """A star of 20 leaves, matched in pairs, as one piece."""
    problem = wide([0] * 20, [(leaf, leaf + 1) for leaf in range(1, 20, 2)]).problem
    piece = Piece(0, list(problem.tree.edges), root, list(core))
    return Decomposed(problem, k, dict.fromkeys(range(10), 1), [piece], list(heavy_cover))


@refused_by(audit.POINTS, "local-cover", "up-links-dominate", "critical-vertices")
def nothing_covers_the_edge_below_a_knee():
    return Point(point_of_covers(wide([0, 1, 0], [(1, 2), (1, 3)]), [(1, 3)]))


@refused_by(audit.POINTS, "shadow-minimal", "few-cross-links", "activity")
def two_cross_links_end_at_one_leaf():
    return Point(point_of_covers(wide([0] * 3, TRIANGLE.links), [(1, 2), (1, 3)]))


@refused_by(audit.POINTS, "convex-decomposition", "expected-union")
def only_one_end_takes_a_cross_link():
    columns = {1: (1, 2), 2: (0, 2)}
    lambdas = {top: {frozenset([link]): Fraction(1)} for top, link in columns.items()}
    return Point(WidePoint(wide([0, 0], [(1, 2)]), lambdas))


@refused_by(audit.POINTS, "odd-rows")
def a_triangle_is_covered_by_halves():
    links = [(1, 2), (1, 3), (2, 3)]
    lambdas = {v: {frozenset([link]): HALF for link in links if v in link} for v in (1, 2, 3)}
    return Point(WidePoint(wide([0] * 3, links), lambdas))


@refused_by(audit.INSTANCES, "repricing", "link-classes", "cost-groups")
def an_instance_is_misread():
    point = square()
    point.instance.cross_shadows = SQUARE[:3]
    point.instance.critical = frozenset()
    point.instance.groups = CostGroups([1, 2])
    return point.instance


@refused_by(audit.MATCHINGS, "degrees-kept")
def sparsifying_drops_an_edge():
    return Matched({(1, 2): HALF, (2, 3): HALF}, {(1, 2): HALF}, [(1, 2)])


@refused_by(audit.MATCHINGS, "sparse-support")
def an_even_cycle_stays():
    return Matched(square().x, square().x, SQUARE[:2])


@refused_by(audit.MATCHINGS, "matching-lemma", "greedy-matching", "improved-matching-lemma")
def nothing_is_matched():
    return Matched({(1, 2): HALF}, {(1, 2): HALF}, [])


@refused_by(audit.ROUNDINGS, "split-point")
def an_in_link_is_not_split():
    run = round_point(point_of_covers(wide([0, 1, 1], [(0, 1), (2, 3)]), [(0, 1), (2, 3)]))
    return Analysis(replace(run, a=replace(run.a, y=run.point.x)))


@refused_by(audit.ROUNDINGS, "lossless-rounding", "guarantee-of-a")
@refused_by(audit.WEIGHTED_GUARANTEES, "weighted-guarantee")
def rounding_a_takes_the_whole_support():
    run = round_point(square())
    return Analysis(replace(run, a=replace(run.a, cover=set(SQUARE))))


@refused_by(audit.ROUNDINGS, "roundings-cover")
def rounding_b_loses_a_link():
    return with_b(round_point(square()), cover={(1, 2)})


@refused_by(audit.ROUNDINGS, "rewiring-saves", "maximum-rewiring")
def replaced_links_stay():
    return with_b(round_point(square()), cover=set(SQUARE))


@refused_by(audit.ROUNDINGS, "cheaper-rounding")
def the_dearer_rounding_is_kept():
    run = rounding_a_takes_the_whole_support().run

    class AlwaysA(type(run)):
        cover = run.a.cover

    return Analysis(AlwaysA(**vars(run)))


@refused_by(audit.GUARANTEES, "expected-rewiring")
@refused_by(audit.UNIT_GUARANTEES, "simple-guarantee", "refined-matching", "refined-guarantee")
@refused_by(audit.WEIGHTED_GUARANTEES, "weighted-guarantee")
def no_rewiring_is_planned():
    run = round_point(square())
    return Analysis(replace(run, sparse=SparseMatching(run.sparse.z, [])))


@refused_by(audit.GUARANTEES, "derandomisation")
def the_worst_sample_is_chosen():
    point = point_of_covers(wide([0, 0], [(1, 2)]), [(1, 2)], [(0, 1), (0, 2)])
    return with_b(round_point(point), chosen={top: frozenset([(0, top)]) for top in (1, 2)})


@refused_by(audit.GUARANTEES, "stated-ratio")
def both_roundings_take_the_whole_support():
    return with_b(rounding_a_takes_the_whole_support().run, cover=set(SQUARE))


@refused_by(audit.UNIT_GUARANTEES, "two-leaf-links")
def z_has_more_links_than_leaves():
    run = round_point(square())
    z = dict.fromkeys([*SQUARE, (1, 4), (2, 3)], Fraction(1, 3))
    return Analysis(replace(run, sparse=SparseMatching(z, SQUARE[:2])))


@refused_by(audit.WEIGHTED_GUARANTEES, "weighted-masses")
def delta_is_understated():
    cover = [(1, 2, 1), (3, 4, 9)]
    analysis = Analysis(round_point(point_of_covers(wide([0] * 4, cover), SQUARE[:2])))
    analysis.tree.groups.delta = 1
    return analysis


@refused_by(audit.DECOMPOSITIONS, "piece-root", "pieces-are-wide")
def a_star_is_rooted_at_a_leaf():
    return star_piece(17, root=1)


@refused_by(audit.DECOMPOSITIONS, "heavy-core")
def heavy_edges_are_left_out_of_the_core():
    return star_piece(16)


@refused_by(audit.DECOMPOSITIONS, "heavy-cover")
def the_heavy_cover_is_a_whole_cover():
    return star_piece(65, heavy_cover=range(10))


@refused_by(audit.DECOMPOSITIONS, "partition")
def an_edge_is_in_no_piece():
    case = star_piece(17)
    return replace(case, pieces=[replace(case.pieces[0], edges=[1, 2])])


@refused_by(audit.DECOMPOSITIONS, "light-splits", "small-overlap")
def a_split_cuts_the_only_link():
    pieces = [Piece(1, [2], 1, []), Piece(0, [1], 0, [])]
    return Decomposed(wide([0, 1], [(0, 2)]).problem, 17, {0: 1}, pieces, [])


@refused_by(audit.REDUCTIONS, "oracle-cuts")
def a_row_asks_for_more_than_the_optimum():
    case = Runs(TRIANGLE, 0).reductions[0]
    return replace(case, run=replace(case.run, cuts=[replace(case.run.cuts[0], right_side=3)]))


@refused_by(audit.REDUCTIONS, "piece-covers", "pieces-are-rewired", "reduction-factor")
def a_piece_takes_every_link():
    case = Runs(TRIANGLE, 0).reductions[0]
    covers = [replace(case.run.covers[0], links=[0, 1, 2])]
    return replace(case, run=replace(case.run, k=10**6, covers=covers))


@refused_by(audit.REDUCTIONS, "free-links")
def a_link_with_a_price_is_taken_as_free():
    return replace(Runs(TRIANGLE, 0).reductions[0], free=[0])


@refused_by(audit.CONTRACTIONS, "bridge-tree")
def the_unit_of_cost_is_lost():
    [case] = Runs(Instance(TRIANGLE.edges, [(1, 2, 3), (2, 3, 6)], 0), 0).contractions
    return replace(case, unit=Fraction(1))


@refused_by(audit.OPTIMA, "oracle", "shadow-minimal-optimum")
def the_oracle_takes_every_link():
    case = Runs(TRIANGLE, 0).solved
    return replace(case, optimum=replace(case.optimum, by_mip=[0, 1, 2]))


@refused_by(audit.OPTIMA, "up-link-cover")
def the_cover_by_up_links_has_no_dual():
    return replace(Runs(TRIANGLE, 0).solved, by_up_links=UpLinkCover([0, 1], [0] * 4))


@refused_by(audit.RESULTS, "feasibility", "certified-result")
def an_answer_misses_a_leaf():
    return with_answer(calls.by_reduce, links=[(1, 2)], link_costs=[1])


@refused_by(audit.REWIRE_RESULTS, "ratio-to-optimum", "proved-ratio")
def rewire_pays_for_every_link():
    return with_answer(calls.by_rewire, cost=Fraction(3))


@refused_by(audit.REWIRE_RESULTS, "returned-cover", "returned-trace")
def rewire_returns_another_run():
    return with_answer(calls.by_rewire, certificate={"solution": [0, 1, 2]})


@refused_by(audit.REWIRE_RESULTS, "printed-factors")
def the_factor_is_rounded_down():
    return with_answer(calls.by_rewire, details={"factor": "1.4577"})


@refused_by(audit.RELAXATIONS, "exact-duals")
def the_value_of_the_odd_lp_is_wrong():
    case = Runs(TRIANGLE, 0).relaxed
    return replace(case, odd=replace(case.odd, value=Fraction(3)))


@refused_by(audit.OPTIMA, "relaxations")
def the_odd_lp_is_above_the_wide_one():
    return replace(Runs(TRIANGLE, 0).solved, relaxed=the_value_of_the_odd_lp_is_wrong())


@refused_by(audit.VALUES, "returned-bounds")
def bounds_gives_another_value():
    return replace(calls.valued(Runs(TRIANGLE, 0)), solved=the_odd_lp_is_above_the_wide_one())


@refused_by(audit.RELAXATIONS, "column-generation")
def the_point_is_not_optimal():
    case = Runs(TRIANGLE, 0).relaxed
    point = point_of_covers(case.wide.point.instance, [(0, 1), (0, 2), (0, 3)])
    return replace(case, wide=replace(case.wide, point=point))


@refused_by(audit.RELAXATIONS, "cheapest-completions")
def a_completion_takes_two_links_for_one():
    case = Runs(in_preorder([0, 1], [(0, 2)]), 0).relaxed
    vars(case)["columns"] = {1: [frozenset([(0, 1), (1, 2)])]}
    return case


@pytest.mark.parametrize(
    ("name", "suite", "forge"), FORGERIES, ids=[f"{n}: {f.__name__}" for n, _, f in FORGERIES]
)
def test_a_forgery_fails_a_comparison(name, suite, forge):
    assert not all(comparison.holds for comparison in suite.checks[name](forge()))


def test_a_pricer_that_skips_the_cheapest_column_fails_a_comparison(monkeypatch):
    class RunnerUp(TablePricer):
        def cheapest(self, price, wanted):
            return super().cheapest(price, wanted)[-1:]

    monkeypatch.setattr(relaxations, "TablePricer", RunnerUp)
    check = audit.RELAXATIONS.checks["exact-pricing"]
    assert not all(comparison.holds for comparison in check(Runs(TRIANGLE, 0).relaxed))


def test_every_invariant_has_a_forgery():
    forged = {name for name, _, _ in FORGERIES}
    assert set(audit.INVARIANTS) - forged == {"exact-pricing", "certificate", "crash"}
