"""A counterexample to each statement in `docs/paper-errata.md`, as the paper prints it."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.point import Point, plainly
from tapcert.invariants.reference.rooted import CROSS, Kind, degrees
from tapcert.invariants.statements.decompositions import Decomposed
from tapcert.reduction.decomposition import decompose
from tapcert.reduction.oracle import wide_part
from tapcert.rewiring.algorithm import rewire, round_point
from tapcert.rewiring.ratios import CostGroups, weighted_ratio
from tapcert.rewiring.roundings.rewired import rewire_choice
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.rewiring.width import width
from tests.problems import point_of_covers, subsets, wide

HALF = Fraction(1, 2)

# Leaf 3 is joined to vertex 1, which has degree 2.
KNEE_LINKS = [(1, 2), (1, 3)]
KNEE = point_of_covers(wide([0, 1, 0], KNEE_LINKS), KNEE_LINKS)


def test_a_link_is_its_own_shadow():
    instance = wide([0, 0], [(0, 1), (0, 2)])
    # Taking s = l_1 leaves the union as it is, so as printed even these two would not qualify.
    assert (0, 1) in instance.in_shadows(1)
    assert not any(plainly(instance.problem).shortenable([(0, 1), (0, 2)]))


def test_ties_in_c_change_the_lp():
    parents = [0, 0, 2, 2, 2, 0, 6, 6, 6, 6]
    middle = [(1, 7), (4, 5), (4, 10), (5, 8), (7, 10), (8, 9)]
    orders = [(1, 3), *middle, (9, 10)], [(9, 10), *middle, (1, 3)]
    values = {solve_wide_lp(wide(parents, links)).point.cost() for links in orders}
    assert values == {Fraction(9, 2), Fraction(14, 3)}


def test_a_vertex_is_active_without_a_critical_cross_link():
    analysis = Analysis(round_point(KNEE))
    assert 3 in KNEE.instance.critical
    assert 3 in analysis.active(analysis.run.b.chosen)
    assert analysis.point.mass(Kind.CRITICAL) == 0


def test_rewiring_can_enlarge_the_union():
    cover = [(1, 2), (1, 5), (3, 4)]
    instance = wide([0, 1, 0, 0, 0], [*cover, (3, 5)])
    chosen = {top: next(iter(d)) for top, d in point_of_covers(instance, cover).lambdas.items()}
    rounding = rewire_choice(instance, chosen)
    assert (len(set().union(*chosen.values())), len(rounding.cover)) == (3, 4)


def test_a_root_of_degree_one_is_no_leaf():
    point = Point(solve_wide_lp(wide([0], [(0, 1)])).point)
    ends_of_the_edge = 2
    assert 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL) == 1 < ends_of_the_edge


def test_summing_over_vertices_counts_an_up_link_twice():
    cover = [(0, 1), (1, 2), (2, 3)]
    point = Point(point_of_covers(wide([0, 1, 2], cover), cover))
    at = degrees(point.part(Kind.UP))
    assert at[1] + at[2] == 4 > point.mass(Kind.UP)


def test_the_saving_of_b_is_in_alpha_crit_not_alpha_cross():
    knees, leaves = range(1, 11, 2), range(11, 16)
    ups = [(knee, knee + 1) for knee in knees]
    parents = [parent for knee in knees for parent in (0, knee)] + [0] * 5
    instance = wide(parents, [*ups, *product(knees, leaves)])
    turns = ([(knee, leaves[(i + turn) % 5]) for i, knee in enumerate(knees)] for turn in range(5))
    point = Point(point_of_covers(instance, *(ups + crossing for crossing in turns)))
    assert point.cost() == solve_wide_lp(instance).bound == 10
    # No link is critical, so B is the union, and each end picks a cross-link on its own.
    assert point.mass(Kind.CRITICAL) == 0
    expected = len(ups) + sum(1 - (1 - x) ** 2 for x in point.part(*CROSS).values())
    cross, spent = point.mass(*CROSS) / 10, point.mass(Kind.UP, Kind.NON_CRITICAL) / 10
    printed = 10 * (1 + cross - cross**2 / (4 - 2 * spent))
    assert (expected, printed) == (14, Fraction(55, 4))


def test_there_are_k_minus_q_two_leaf_links():
    analysis = Analysis(rewire(wide([0, 0], [(1, 2)]))[1])
    leaves, two_leaf = len(analysis.tree.leaves), len(analysis.two_leaf_links)
    q = leaves - two_leaf
    assert two_leaf == 1 != leaves + q


def test_moving_alpha_ncr_into_alpha_crit_lowers_the_refined_bound():
    def second_term(cross, up, ncr):
        return cross - (cross - ncr) ** 2 / (4 - 2 * up - 2 * ncr)

    assert second_term(HALF, HALF / 2, HALF / 2) > second_term(HALF, HALF / 2, 0)


def test_the_refined_ratio_is_a_maximum_not_a_minimum():
    # The printed minimum over alpha_cross is 1, at alpha_cross = 0.
    links = [(1, 3), (1, 7), (2, 4), (2, 6), (3, 7), (6, 7)]
    optimum, rounding = rewire(wide([0, 0, 0, 0, 0, 5, 5], links))
    assert len(rounding.cover) / optimum.point.cost() == Fraction(8, 7)


def test_a_root_with_only_outgoing_edges_gives_a_piece_that_is_too_wide():
    problem = wide([0] * 20, [(leaf, leaf + 1) for leaf in range(1, 20, 2)]).problem
    [piece] = decompose(problem, dict.fromkeys(range(10), 1), 17)
    assert width(wide_part(problem, piece).tree) == 1
    assert width(wide_part(problem, replace(piece, root=1)).tree) == 19


def test_the_overlap_of_the_pieces_is_no_equality():
    problem = wide(range(11), [(v, v + 1) for v in range(11)]).problem
    x = dict.fromkeys(range(11), 1)
    case = Decomposed(problem, 17, x, decompose(problem, x, 17), [])
    peeled, _ = case.pieces
    inside = sum(len(piece.edges) for piece in case.pieces)
    total = sum(case.mass(piece.edges) for piece in case.pieces)
    assert (total, inside + 2 * case.mass([peeled.top])) == (11, 13)


def test_equal_costs_would_have_no_group():
    assert (math.ceil(math.log(1, 1.5)), CostGroups([1]).count) == (0, 1)


def test_rewiring_every_vertex_next_to_a_group_can_raise_the_cost():
    cover = [(1, 2), (3, 4)]
    instance = wide([0, 0, 0, 0], [*cover, (1, 3, 10)])
    analysis = Analysis(round_point(point_of_covers(instance, cover)))
    active = analysis.active(analysis.run.b.chosen)
    assert instance.cost([active[1], active[3]]) < instance.price((1, 3))
    assert analysis.run.b.rewired == cover


def test_without_repricing_no_shadow_minimal_cover_is_optimal():
    instance = wide([0, 1, 2], [(0, 2, 1), (1, 3, 1), (0, 1, 5), (2, 3, 5)])
    tree, problem = plainly(instance.problem), instance.problem
    given = dict(zip(problem.pairs, problem.costs, strict=True))
    least = min(
        sum(given.get(link, instance.price(link)) for link in links)
        for links in subsets(instance.in_shadows(1))
        if not tree.uncovered(links, tree.edges) and not any(tree.shortenable(links))
    )
    assert (least, solve_wide_lp(instance).point.cost()) == (6, 2)


def test_the_oracles_ceiling_needs_integer_costs():
    only_link = Fraction(3, 2)
    assert math.ceil(only_link / weighted_ratio(only_link).rounded_up) > only_link


def test_the_weighted_ratio_cancels_in_floats():
    beta = 10**8
    assert 2 - 4 * beta * (12 * beta - math.sqrt(144 * beta**2 - 3)) == 2
    assert weighted_ratio(Fraction(beta)).rounded_up == Fraction(3, 2)
