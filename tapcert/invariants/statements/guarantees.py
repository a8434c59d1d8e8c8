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
    """cost <= ratio * bound, with the right side rounded down to the grid that `cost` is on."""
    parts = cost.denominator
    return at_most(what, cost, Fraction(ratio.floor_times(bound * parts), parts))


@GUARANTEES.invariant("expected-rewiring")
def the_expectation_is_that_of_the_samples(study: Analysis) -> Iterator[Comparison]:
    instance, point = study.instance, study.point
    gain, vertices = instance.groups.least_gain, len(instance.critical)
    pairs = sum(squared_over(sum(g.x.values()), vertices) for h, g in study.groups.items() if h)
    most = point.cost(*IN) + 2 * point.cost(*CROSS) - gain * pairs
    yield at_most("E[c(B)], in + 2 cross - the matching bound", study.expected_cost, most)
    if study.samples:
        planned = sum(p * study.planned_cost(choice) for p, choice in study.samples)
        yield equal("the plan's mean over all samples", planned, study.expected_cost)
        mean = sum(p * instance.cost(rewire_choice(instance, c).cover) for p, c in study.samples)
        yield at_most("the mean of c(B) over all samples", mean, study.expected_cost)


@GUARANTEES.invariant("derandomisation")
def conditioning_never_raises_the_expectation(study: Analysis) -> Iterator[Comparison]:
    chosen = study.run.b.chosen
    yield at_most("the choice's cost, E[c(B)]", study.planned_cost(chosen), study.expected_cost)
    samples = study.samples
    for top in chosen if samples else ():
        before = _mean_cost(study, samples)
        samples = [(p, choice) for p, choice in samples if choice[top] == chosen[top]]
        yield at_most("the expectation after one more choice", _mean_cost(study, samples), before)


def _mean_cost(study: Analysis, samples: list[tuple[Fraction, Choice]]) -> Fraction:
    total = sum((p * study.planned_cost(choice) for p, choice in samples), Fraction(0))
    return total / sum(p for p, _ in samples)


@GUARANTEES.invariant("stated-ratio")
def the_better_rounding_is_within_the_ratio(study: Analysis) -> Iterator[Comparison]:
    instance, run, ratio = study.instance, study.run, study.instance.groups.ratio
    yield within("the cost, ratio * c(x)", instance.cost(run.cover), ratio, study.value)
    expected = min(instance.cost(run.a.cover), study.expected_cost)
    yield within("the expected cost, ratio * c(x)", expected, ratio, study.value)


@UNIT_GUARANTEES.invariant("simple-guarantee")
def the_main_text_analysis_holds(study: Analysis) -> Iterator[Comparison]:
    alpha = study.alpha
    saving = alpha(Kind.CRITICAL) ** 2 / (4 - 2 * alpha(Kind.UP, Kind.NON_CRITICAL))
    yield at_most("E[|B|] / OPT*", study.expected_cost / study.value, 1 + alpha(*CROSS) - saving)
    bound = 1 + min(1 - alpha(Kind.UP, *CROSS), alpha(*CROSS) - saving)
    yield within("the bound at these alphas, 2(sqrt 3 - 1)", bound, SIMPLE_RATIO, 1)


@UNIT_GUARANTEES.invariant("two-leaf-links")
def few_links_join_two_leaves(study: Analysis) -> Iterator[Comparison]:
    point, tree, z = study.point, study.instance.tree, study.run.plan.z
    leaves = len(tree.leaves)
    yield at_most("|L_2l|, K", len(study.two_leaf_links), leaves)
    yield at_most("|supp(z)|, 2K", len(z), 2 * leaves)
    exchanged = point.part(*IN, Kind.NON_CRITICAL) | z
    yield at_least("the least load of z'", min(loads(tree, exchanged).values()), 1)
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL) - _one_leaf_mass(study)
    yield at_least("2z'(L) - z'(L_up) - z'(L_ncr) - z'(L_1l), K", ends, leaves)


def _one_leaf_mass(study: Analysis) -> Fraction:
    return study.point.mass(Kind.CRITICAL) - sum(study.two_leaf_links.values())


@UNIT_GUARANTEES.invariant("refined-matching")
def both_leaf_classes_count(study: Analysis) -> Iterator[Comparison]:
    two, leaves = study.two_leaf_links, len(study.instance.tree.leaves)
    pairs = sum(group.expected_size for group in study.groups.values())
    of_two, one = squared_over(sum(two.values()), len(two)), _one_leaf_mass(study)
    by_class = of_two + squared_over(one, len(study.run.plan.z) - len(two))
    yield at_least("E[matched pairs], by leaf class", pairs, by_class)
    q = leaves - len(two)
    yield at_least("the same, over K - q and K + q", pairs, of_two + squared_over(one, leaves + q))


@UNIT_GUARANTEES.invariant("refined-guarantee")
def the_appendix_analysis_holds(study: Analysis) -> Iterator[Comparison]:
    alpha, expected = study.alpha, study.expected_cost / study.value
    critical, one = alpha(Kind.CRITICAL), _one_leaf_mass(study) / study.point.mass()
    room = 2 - alpha(Kind.UP, Kind.NON_CRITICAL) - one
    bounds = {"first": 1 + alpha(*CROSS) - critical**2 / (2 * room)}
    if 2 * one <= critical:
        bounds["second"] = 1 + alpha(*CROSS) - ((critical - one) ** 2 + one**2) / room
    for name, bound in bounds.items():
        yield at_most(f"E[|B|] / OPT*, by the {name} refined bound", expected, bound)
    least = min(2 - alpha(Kind.UP, *CROSS), *bounds.values())
    yield within("the bound at these alphas, sqrt(34) / 4", least, REFINED_RATIO, 1)


@WEIGHTED_GUARANTEES.invariant("weighted-masses")
def costs_bound_the_masses(study: Analysis) -> Iterator[Comparison]:
    point, groups, alpha = study.point, study.instance.groups, study.alpha
    value, delta = study.value / groups.least, groups.delta
    largest = max((sum(group.x.values()) for group in study.groups.values()), default=0)
    yield at_least("x(G_j), x(L_crit) / p", largest, point.mass(Kind.CRITICAL) / groups.count)
    yield at_most("x(L), OPT*", point.mass(), value)
    for kind in CROSS:
        yield at_least(f"x({kind.value}) / OPT*", point.mass(kind) / value, alpha(kind) / delta)
    yield at_least("alpha_up", alpha(Kind.UP), alpha(Kind.NON_CRITICAL) / delta)


@WEIGHTED_GUARANTEES.invariant("weighted-guarantee")
def the_weighted_analysis_holds(study: Analysis) -> Iterator[Comparison]:
    point, groups, alpha = study.point, study.instance.groups, study.alpha
    value, p, cross = study.value / groups.least, groups.count, alpha(*CROSS)
    squared = point.mass(Kind.CRITICAL) ** 2 / (p**2 * value)
    ends = 2 * point.mass() - point.mass(Kind.UP, Kind.NON_CRITICAL)
    beta = p * groups.delta
    savings = {
        "the critical vertices": squared / (3 * len(study.instance.critical)),
        "the leaves": squared / (6 * ends),
        "the alphas": alpha(Kind.CRITICAL) ** 2 / (12 * beta**2),
    }
    for name, saving in savings.items():
        yield at_most(
            f"E[c(B)] / OPT*, by {name}", study.expected_cost / study.value, 1 + cross - saving
        )
    of_a = 2 - cross - alpha(Kind.NON_CRITICAL) / groups.delta
    yield at_most("c(A) / OPT*", study.instance.cost(study.run.a.cover) / study.value, of_a)
    least = min(of_a, 1 + cross - savings["the alphas"])
    yield within("the bound at these alphas, the weighted ratio", least, weighted_ratio(beta), 1)
