"""What holds on every run of the two roundings, at any feasible point."""

from collections.abc import Iterator

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of
from tapcert.invariants.definitions import brute_force_matching, uncovered
from tapcert.invariants.statements.matchings import matched_twice
from tapcert.invariants.statements.points import in_odd_polytope
from tapcert.invariants.suite import Suite
from tapcert.rewiring.instance import CROSS, IN, Kind

ROUNDINGS = Suite[Analysis]()

_BRUTE_FORCE_PAIRS = 40


@ROUNDINGS.invariant("split-point")
def splitting_keeps_the_odd_rows(analysis: Analysis) -> Iterator[Comparison]:
    point, y = analysis.point, analysis.run.a.y
    mass = {
        kind: sum(y[link] for link in y if analysis.instance.kind(link) is kind) for kind in Kind
    }
    yield equal("y of the in-links that are not up-links", mass[Kind.IN_NOT_UP], 0)
    yield equal("y(L_cross)", sum(mass[kind] for kind in CROSS), point.mass(*CROSS))
    yield equal("y(L_up)", mass[Kind.UP], 2 * point.mass(*IN) - point.mass(Kind.UP))
    yield from in_odd_polytope("y", analysis.instance.tree, y)


@ROUNDINGS.invariant("lossless-rounding")
def rounding_a_costs_no_more_than_y(analysis: Analysis) -> Iterator[Comparison]:
    instance, a = analysis.instance, analysis.run.a
    paid = sum(instance.price(link) * value for link, value in a.y.items())
    yield at_most("c(A), c(y)", instance.cost(a.cover), paid)


@ROUNDINGS.invariant("guarantee-of-a")
def rounding_a_pays_twice_for_split_links(analysis: Analysis) -> Iterator[Comparison]:
    point = analysis.point
    most = 2 * point.cost(*IN) - point.cost(Kind.UP) + point.cost(*CROSS)
    yield at_most("c(A), 2 in - up + cross", analysis.instance.cost(analysis.run.a.cover), most)


@ROUNDINGS.invariant("roundings-cover")
def both_roundings_are_covers(analysis: Analysis) -> Iterator[Comparison]:
    run, tree = analysis.run, analysis.instance.tree
    links = [analysis.instance.problem.pairs[link] for link in run.links]
    for name, cover in ("A", run.a.cover), ("B", run.b.cover), ("the result", links):
        yield none_of(f"edges that {name} leaves uncovered", uncovered(tree, cover, tree.edges))


@ROUNDINGS.invariant("rewiring-saves")
def each_rewiring_saves(analysis: Analysis) -> Iterator[Comparison]:
    instance, b = analysis.instance, analysis.run.b
    drawn = (top for top in instance.tops if b.chosen[top] not in analysis.point.lambdas[top])
    yield none_of("chosen local solutions that have no lambda", drawn)
    yield none_of("vertices rewired twice", matched_twice(b.rewired))
    active = analysis.active(b.chosen)
    gains = [analysis.gain(active, link) for link in b.rewired]
    yield equal("rewirings at a vertex that is not active for their group", gains.count(None), 0)
    for gain in gains:
        yield at_least("one rewiring's gain", gain or 0, instance.groups.least_gain)
    most = sum(map(instance.cost, b.chosen.values())) - sum(gain or 0 for gain in gains)
    yield at_most("c(B), the sum of c(L_i) less the gains", instance.cost(b.cover), most)


@ROUNDINGS.invariant("maximum-rewiring")
def no_matching_saves_more(analysis: Analysis) -> Iterator[Comparison]:
    instance, b = analysis.instance, analysis.run.b
    active = analysis.active(b.chosen)
    critical = (link for link in instance.cross_shadows if instance.kind(link) is Kind.CRITICAL)
    gains = {link: gain for link in critical if (gain := analysis.gain(active, link))}
    yield none_of("rewirings off the critical cross-links", set(b.rewired) - gains.keys())
    if len(gains) <= _BRUTE_FORCE_PAIRS:
        saved = sum(gains.get(link, 0) for link in b.rewired)
        yield equal("the gain, against the best matching's", saved, brute_force_matching(gains))
    yield at_most(
        "c(B), the plan's cost", instance.cost(b.cover), analysis.cost_along_matching(b.chosen)
    )


@ROUNDINGS.invariant("cheaper-rounding")
def the_cheaper_rounding_is_kept(analysis: Analysis) -> Iterator[Comparison]:
    run, cost = analysis.run, analysis.instance.cost
    yield equal("the cost kept", cost(run.cover), min(cost(run.a.cover), cost(run.b.cover)))
    paid = analysis.instance.problem.cost(run.links)
    yield at_most("the links' cost, against their shadows'", paid, cost(run.cover))
