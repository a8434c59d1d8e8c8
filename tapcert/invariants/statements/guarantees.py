"""The guarantees of rounding B and the ratios, on exact expectations and derandomised runs."""

from collections.abc import Iterator
from fractions import Fraction

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.comparison import Comparison, Exact, at_least, at_most, equal
from tapcert.invariants.definitions import loads
from tapcert.invariants.statements.matchings import squared_over
from tapcert.invariants.suite import Suite
from tapcert.rewiring.instance import CROSS, IN, Kind
from tapcert.rewiring.ratios import REFINED_RATIO, SIMPLE_RATIO, Ratio, weighted_ratio
from tapcert.rewiring.roundings.derandomisation import Choice
from tapcert.rewiring.roundings.rewired import rewire_choice

GUARANTEES = Suite[Analysis]()
UNIT_GUARANTEES = Suite[Analysis]()  # These need equal costs, and a tree with an edge.
WEIGHTED_GUARANTEES = Suite[Analysis]()  # These need positive costs, and a tree with an edge.


def within(what: str, cost: Exact, ratio: Ratio, bound: Exact) -> Comparison:
    """Compare cost <= ratio * bound exactly, although the ratio may be irrational.

    The right side is rounded down to the denominator of `cost`, which does not change the verdict.
    """
    parts = cost.denominator
    return at_most(what, cost, Fraction(ratio.floor_times(bound * parts), parts))


@GUARANTEES.invariant("expected-rewiring")
def the_expectation_is_that_of_the_samples(analysis: Analysis) -> Iterator[Comparison]:
    instance, point = analysis.instance, analysis.point
    gain, vertices = instance.groups.least_gain, len(instance.critical)
    pairs = sum(squared_over(sum(g.x.values()), vertices) for h, g in analysis.groups.items() if h)
    most = point.cost(*IN) + 2 * point.cost(*CROSS) - gain * pairs
    yield at_most("E[c(B)], in + 2 cross - the matching bound", analysis.expected_cost, most)
    if analysis.samples:
        along_matching = sum(
            p * analysis.cost_along_matching(choice) for p, choice in analysis.samples
        )
        yield equal("the plan's mean over all samples", along_matching, analysis.expected_cost)
        mean = sum(p * instance.cost(rewire_choice(instance, c).cover) for p, c in analysis.samples)
        yield at_most("the mean of c(B) over all samples", mean, analysis.expected_cost)


@GUARANTEES.invariant("derandomisation")
def conditioning_never_raises_the_expectation(analysis: Analysis) -> Iterator[Comparison]:
    chosen = analysis.run.b.chosen
    yield at_most(
        "the choice's cost, E[c(B)]", analysis.cost_along_matching(chosen), analysis.expected_cost
    )
    samples = analysis.samples
    for top in chosen if samples else ():
        before = _mean_cost(analysis, samples)
        samples = [(p, choice) for p, choice in samples if choice[top] == chosen[top]]
        yield at_most(
            "the expectation after one more choice", _mean_cost(analysis, samples), before
        )


def _mean_cost(analysis: Analysis, samples: list[tuple[Fraction, Choice]]) -> Fraction:
    total = sum((p * analysis.cost_along_matching(choice) for p, choice in samples), Fraction(0))
    return total / sum(p for p, _ in samples)


@GUARANTEES.invariant("stated-ratio")
def the_better_rounding_is_within_the_ratio(analysis: Analysis) -> Iterator[Comparison]:
    instance, run, ratio = analysis.instance, analysis.run, analysis.instance.groups.ratio
    yield within("the cost, ratio * c(x)", instance.cost(run.cover), ratio, analysis.value)
    expected = min(instance.cost(run.a.cover), analysis.expected_cost)
    yield within("the expected cost, ratio * c(x)", expected, ratio, analysis.value)


@UNIT_GUARANTEES.invariant("simple-guarantee")
def the_analysis_of_lemma_15_holds(analysis: Analysis) -> Iterator[Comparison]:
    alpha = analysis.alpha
    saving = alpha(Kind.CRITICAL) ** 2 / (4 - 2 * alpha(Kind.UP, Kind.NON_CRITICAL))
    yield at_most(
        "E[|B|] / OPT*", analysis.expected_cost / analysis.value, 1 + alpha(*CROSS) - saving
    )
    bound = 1 + min(1 - alpha(Kind.UP, *CROSS), alpha(*CROSS) - saving)
    yield within("the bound at these alphas, 2(sqrt 3 - 1)", bound, SIMPLE_RATIO, 1)


@UNIT_GUARANTEES.invariant("two-leaf-links")
def few_links_join_two_leaves(analysis: Analysis) -> Iterator[Comparison]:
    point, tree, z = analysis.point, analysis.instance.tree, analysis.run.sparse.z
    leaves = len(tree.leaves)
    yield at_most("|L_2l|, K", len(analysis.two_leaf_links), leaves)
    yield at_most("|supp(z)|, 2K", len(z), 2 * leaves)
    exchanged = point.part(*IN, Kind.NON_CRITICAL) | z
    yield at_least("the least load of z'", min(loads(tree, exchanged).values()), 1)
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL) - _one_leaf_mass(analysis)
    yield at_least("2z'(L) - z'(L_up) - z'(L_ncr) - z'(L_1l), K", ends, leaves)


def _one_leaf_mass(analysis: Analysis) -> Fraction:
    return analysis.point.mass(Kind.CRITICAL) - sum(analysis.two_leaf_links.values())


@UNIT_GUARANTEES.invariant("refined-matching")
def both_leaf_classes_count(analysis: Analysis) -> Iterator[Comparison]:
    two, leaves = analysis.two_leaf_links, len(analysis.instance.tree.leaves)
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
    yield within("the bound at these alphas, sqrt(34) / 4", least, REFINED_RATIO, 1)


@WEIGHTED_GUARANTEES.invariant("weighted-masses")
def costs_bound_the_masses(analysis: Analysis) -> Iterator[Comparison]:
    point, groups, alpha = analysis.point, analysis.instance.groups, analysis.alpha
    value, delta = analysis.value / groups.least, groups.delta
    largest = max((sum(group.x.values()) for group in analysis.groups.values()), default=0)
    yield at_least("x(G_j), x(L_crit) / p", largest, point.mass(Kind.CRITICAL) / groups.count)
    yield at_most("x(L), OPT*", point.mass(), value)
    for kind in CROSS:
        yield at_least(f"x({kind.value}) / OPT*", point.mass(kind) / value, alpha(kind) / delta)
    yield at_least("alpha_up", alpha(Kind.UP), alpha(Kind.NON_CRITICAL) / delta)


@WEIGHTED_GUARANTEES.invariant("weighted-guarantee")
def the_weighted_analysis_holds(analysis: Analysis) -> Iterator[Comparison]:
    point, groups, alpha = analysis.point, analysis.instance.groups, analysis.alpha
    value, p, cross = analysis.value / groups.least, groups.count, alpha(*CROSS)
    squared = point.mass(Kind.CRITICAL) ** 2 / (p**2 * value)
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL)
    beta = p * groups.delta
    savings = {
        "the critical vertices": squared / (3 * len(analysis.instance.critical)),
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
    yield at_most(
        "c(A) / OPT*", analysis.instance.cost(analysis.run.a.cover) / analysis.value, of_a
    )
    least = min(of_a, 1 + cross - savings["the alphas"])
    yield within("the bound at these alphas, the weighted ratio", least, weighted_ratio(beta), 1)
