"""What holds on every run of the two roundings, at any feasible point."""

from collections.abc import Iterator

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.comparison import Comparison, at_least, at_most, equal, none_of, same
from tapcert.invariants.reference.optima import heaviest_matching_weight, least_cost_of_shadows
from tapcert.invariants.reference.rooted import CROSS, IN, Kind
from tapcert.invariants.statements.matchings import matched_twice
from tapcert.invariants.statements.points import in_odd_polytope
from tapcert.invariants.suite import Suite

ROUNDINGS = Suite[Analysis]()


@ROUNDINGS.invariant("split-point")
def splitting_keeps_the_odd_rows(analysis: Analysis) -> Iterator[Comparison]:
    point, tree, y = analysis.point, analysis.tree, analysis.run.a.y
    mass = {kind: sum(y[link] for link in y if tree.kind(link) is kind) for kind in Kind}
    yield equal("y of the in-links that are not up-links", mass[Kind.IN_NOT_UP], 0)
    yield equal("y(L_cross)", sum(mass[kind] for kind in CROSS), point.mass(*CROSS))
    yield equal("y(L_up)", mass[Kind.UP], 2 * point.mass(*IN) - point.mass(Kind.UP))
    yield same("loads that splitting changes", tree.loads(y).items(), tree.loads(point.x).items())
    yield from in_odd_polytope("y", tree, y)


@ROUNDINGS.invariant("lossless-rounding")
def rounding_a_costs_no_more_than_y(analysis: Analysis) -> Iterator[Comparison]:
    tree, a = analysis.tree, analysis.run.a
    cost, paid = tree.cost(a.cover), sum(tree.price(link) * y for link, y in a.y.items())
    yield at_most("c(A), c(y)", cost, paid)
    yield none_of("links of A outside supp(y)", a.cover - a.y.keys())
    yield equal("c(A), the optimum on supp(y)", cost, least_cost_of_shadows(tree, a.y, tree.edges))


@ROUNDINGS.invariant("guarantee-of-a")
def rounding_a_pays_twice_for_split_links(analysis: Analysis) -> Iterator[Comparison]:
    point = analysis.point
    most = 2 * point.cost(*IN) - point.cost(Kind.UP) + point.cost(*CROSS)
    yield at_most("c(A), 2 in - up + cross", analysis.tree.cost(analysis.run.a.cover), most)


@ROUNDINGS.invariant("roundings-cover")
def both_roundings_are_covers(analysis: Analysis) -> Iterator[Comparison]:
    run, tree = analysis.run, analysis.tree
    links = [tree.links[link] for link in run.links]
    for name, cover in ("A", run.a.cover), ("B", run.b.cover), ("the result", links):
        yield none_of(f"edges that {name} leaves uncovered", tree.uncovered(cover, tree.edges))


@ROUNDINGS.invariant("rewiring-saves")
def each_rewiring_saves(analysis: Analysis) -> Iterator[Comparison]:
    tree, b, lambdas = analysis.tree, analysis.run.b, analysis.run.point.lambdas
    drawn = (top for top in tree.tops if b.chosen[top] not in lambdas[top])
    yield none_of("chosen local solutions that have no lambda", drawn)
    yield none_of("vertices rewired twice", matched_twice(b.rewired))
    active = analysis.active(b.chosen)
    gains = [gain for link in b.rewired if (gain := analysis.gain(active, link)) is not None]
    yield equal("rewirings whose ends are active for their group", len(gains), len(b.rewired))
    for gain in gains:
        yield at_least("one rewiring's gain", gain, tree.groups.least_gain)
    most = sum(map(tree.cost, b.chosen.values())) - sum(gains)
    yield at_most("c(B), the sum of c(L_i) less the gains", tree.cost(b.cover), most)
    replaced = {(tree.top_of[v], active.get(v)) for link in b.rewired for v in link}
    kept = {link for top in b.chosen for link in b.chosen[top] if (top, link) not in replaced}
    yield same("links wrongly in or out of B", b.cover, {*kept, *b.rewired})


@ROUNDINGS.invariant("maximum-rewiring")
def no_matching_saves_more(analysis: Analysis) -> Iterator[Comparison]:
    tree, b = analysis.tree, analysis.run.b
    planned = analysis.cost_along_matching(b.chosen)
    yield at_most("c(B), the plan's cost", tree.cost(b.cover), planned)
    active = analysis.active(b.chosen)
    critical = (link for link in tree.sources if tree.kind(link) is Kind.CRITICAL)
    gains = {link: gain for link in critical if (gain := analysis.gain(active, link))}
    yield none_of("rewirings off the critical cross-links", set(b.rewired) - gains.keys())
    saved = sum(gain for link, gain in gains.items() if link in b.rewired)
    yield equal("the gain, against the best matching's", saved, heaviest_matching_weight(gains))


@ROUNDINGS.invariant("cheaper-rounding")
def the_cheaper_rounding_is_kept(analysis: Analysis) -> Iterator[Comparison]:
    run, cost = analysis.run, analysis.tree.cost
    yield equal("the cost kept", cost(run.cover), min(cost(run.a.cover), cost(run.b.cover)))
    yield same("links wrongly in or out of the result", run.links, analysis.links)
