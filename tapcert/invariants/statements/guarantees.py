"""The guarantees of rounding B and the ratios, on exact expectations and derandomised runs."""

from collections.abc import Iterator
from fractions import Fraction

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.comparison import Comparison, Exact, at_least, at_most, equal
from tapcert.invariants.reference import factors
from tapcert.invariants.reference.rooted import CROSS, IN, Kind
from tapcert.invariants.statements.matchings import squared_over
from tapcert.invariants.suite import Suite

GUARANTEES = Suite[Analysis]()
UNIT_GUARANTEES = Suite[Analysis]()  # These need equal costs, and a tree with an edge.
WEIGHTED_GUARANTEES = Suite[Analysis]()  # These need positive costs, and a tree with an edge.


def within(what: str, cost: Exact, ratio: factors.Factor, bound: Exact) -> Comparison:
    """Compare cost <= ratio * bound exactly, although the ratio may be irrational.

    The right side is rounded down to the denominator of `cost`, which does not change the verdict.
    """
    parts = cost.denominator
    return at_most(what, cost, Fraction(ratio.floor_times(bound * parts), parts))


@GUARANTEES.invariant("expected-rewiring")
def the_expectation_is_that_of_the_samples(analysis: Analysis) -> Iterator[Comparison]:
    tree, point = analysis.tree, analysis.point
    masses = (sum(group.x.values()) for h, group in analysis.groups.items() if h)
    pairs = sum(squared_over(mass, len(tree.critical)) for mass in masses)
    most = point.cost(*IN) + 2 * point.cost(*CROSS) - tree.groups.least_gain * pairs
    yield at_most("E[c(B)], in + 2 cross - the matching bound", analysis.expected_cost, most)
    samples = list(analysis.samples())
    planned = sum(s.probability * analysis.cost_along_matching(s.choice) for s in samples)
    yield equal("the plan's mean over all samples", planned, analysis.expected_cost)
    mean = sum(sample.probability * tree.cost(sample.cover) for sample in samples)
    yield at_most("the mean of c(B) over all samples", mean, analysis.expected_cost)


@GUARANTEES.invariant("derandomisation")
def each_choice_minimises_the_expectation(analysis: Analysis) -> Iterator[Comparison]:
    chosen = analysis.run.b.chosen
    cost = analysis.cost_along_matching(chosen)
    yield at_most("the choice's cost, E[c(B)]", cost, analysis.expected_cost)
    for top, expected in analysis.decisions():
        least = min(expected.values())
        yield equal("the expectation after a choice, the least", expected[chosen[top]], least)


@GUARANTEES.invariant("stated-ratio")
def the_better_rounding_is_within_the_ratio(analysis: Analysis) -> Iterator[Comparison]:
    tree, run, ratio = analysis.tree, analysis.run, analysis.tree.groups.factor
    yield within("the cost, ratio * c(x)", tree.cost(run.cover), ratio, analysis.value)
    expected = min(tree.cost(run.a.cover), analysis.expected_cost)
    yield within("the expected cost, ratio * c(x)", expected, ratio, analysis.value)


@UNIT_GUARANTEES.invariant("simple-guarantee")
def the_analysis_of_lemma_15_holds(analysis: Analysis) -> Iterator[Comparison]:
    alpha = analysis.alpha
    saving = alpha(Kind.CRITICAL) ** 2 / (4 - 2 * alpha(Kind.UP, Kind.NON_CRITICAL))
    yield at_most(
        "E[|B|] / OPT*", analysis.expected_cost / analysis.value, 1 + alpha(*CROSS) - saving
    )
    bound = 1 + min(1 - alpha(Kind.UP, *CROSS), alpha(*CROSS) - saving)
    yield within("the bound at these alphas, 2(sqrt 3 - 1)", bound, factors.SIMPLE, 1)


@UNIT_GUARANTEES.invariant("two-leaf-links")
def few_links_join_two_leaves(analysis: Analysis) -> Iterator[Comparison]:
    point, tree, z = analysis.point, analysis.tree, analysis.run.sparse.z
    leaves = len(tree.leaves)
    yield at_most("|L_2l|, K", len(analysis.two_leaf_links), leaves)
    yield at_most("|supp(z)|, 2K", len(z), 2 * leaves)
    exchanged = point.part(*IN, Kind.NON_CRITICAL) | z
    yield at_least("the least load of z'", min(tree.loads(exchanged).values()), 1)
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL) - _one_leaf_mass(analysis)
    yield at_least("2z'(L) - z'(L_up) - z'(L_ncr) - z'(L_1l), K", ends, leaves)


def _one_leaf_mass(analysis: Analysis) -> Fraction:
    return analysis.point.mass(Kind.CRITICAL) - sum(analysis.two_leaf_links.values())


@UNIT_GUARANTEES.invariant("refined-matching")
def both_leaf_classes_count(analysis: Analysis) -> Iterator[Comparison]:
    two, leaves = analysis.two_leaf_links, len(analysis.tree.leaves)
    pairs = sum(group.expected_size for group in analysis.groups.values())
    of_two, one = squared_over(sum(two.values()), len(two)), _one_leaf_mass(analysis)
    by_class = of_two + squared_over(one, len(analysis.run.sparse.z) - len(two))
    yield at_least("E[matched pairs], by leaf class", pairs, by_class)
    q = leaves - len(two)
    yield at_least("the same, over K - q and K + q", pairs, of_two + squared_over(one, leaves + q))


@UNIT_GUARANTEES.invariant("refined-guarantee")
def the_analysis_of_appendix_e_holds(analysis: Analysis) -> Iterator[Comparison]:
    alpha, expected = analysis.alpha, analysis.expected_cost / analysis.value
    critical, one = alpha(Kind.CRITICAL), _one_leaf_mass(analysis) / analysis.point.mass()
    denominator = 2 - alpha(Kind.UP, Kind.NON_CRITICAL) - one
    bounds = {"first": 1 + alpha(*CROSS) - critical**2 / (2 * denominator)}
    if 2 * one <= critical:
        bounds["second"] = 1 + alpha(*CROSS) - ((critical - one) ** 2 + one**2) / denominator
    for name, bound in bounds.items():
        yield at_most(f"E[|B|] / OPT*, by the {name} refined bound", expected, bound)
    least = min(2 - alpha(Kind.UP, *CROSS), *bounds.values())
    yield within("the bound at these alphas, sqrt(34) / 4", least, factors.REFINED, 1)


@WEIGHTED_GUARANTEES.invariant("weighted-masses")
def costs_bound_the_masses(analysis: Analysis) -> Iterator[Comparison]:
    point, groups, alpha = analysis.point, analysis.tree.groups, analysis.alpha
    value, delta = analysis.value / groups.least, groups.delta
    largest = max((sum(group.x.values()) for group in analysis.groups.values()), default=0)
    yield at_least("x(G_j), x(L_crit) / p", largest, point.mass(Kind.CRITICAL) / groups.count)
    yield at_most("x(L), OPT*", point.mass(), value)
    for kind in CROSS:
        what = f"x of the {kind.name.lower()} cross-links / OPT*"
        yield at_least(what, point.mass(kind) / value, alpha(kind) / delta)
    yield at_least("alpha_up", alpha(Kind.UP), alpha(Kind.NON_CRITICAL) / delta)


@WEIGHTED_GUARANTEES.invariant("weighted-guarantee")
def the_weighted_analysis_holds(analysis: Analysis) -> Iterator[Comparison]:
    point, groups, alpha = analysis.point, analysis.tree.groups, analysis.alpha
    value, p, cross = analysis.value / groups.least, groups.count, alpha(*CROSS)
    squared = point.mass(Kind.CRITICAL) ** 2 / (p**2 * value)
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL)
    beta = p * groups.delta
    savings = {
        "the critical vertices": squared / (3 * len(analysis.tree.critical)),
        "the leaves": squared / (6 * ends),
        "the alphas": alpha(Kind.CRITICAL) ** 2 / (12 * beta**2),
    }
    for name, saving in savings.items():
        yield at_most(
            f"E[c(B)] / OPT*, by {name}",
            analysis.expected_cost / analysis.value,
            1 + cross - saving,
        )
    of_a = 2 - cross - alpha(Kind.NON_CRITICAL) / groups.delta
    yield at_most("c(A) / OPT*", analysis.tree.cost(analysis.run.a.cover) / analysis.value, of_a)
    least = min(of_a, 1 + cross - savings["the alphas"])
    yield within("the bound at these alphas, the weighted ratio", least, factors.weighted(beta), 1)
