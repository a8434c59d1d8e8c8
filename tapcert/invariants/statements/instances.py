"""How the solvers read an instance: its bridge tree, its shadows and their classes."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from tapcert.invariants.comparison import Comparison, equal, none_of, same
from tapcert.invariants.point import plainly
from tapcert.invariants.reference.bridges import far_sides
from tapcert.invariants.reference.rooted import CROSS, IN
from tapcert.invariants.suite import Suite
from tapcert.model.instance import Instance, Link
from tapcert.model.problem import Problem
from tapcert.rewiring.instance import WideInstance


@dataclass(frozen=True)
class Contracted:
    """The user's instance, and the problem that a solver was given for it."""

    instance: Instance
    problem: Problem
    unit: Fraction


CONTRACTIONS = Suite[Contracted]()
INSTANCES = Suite[WideInstance]()


def listed_links(instance: Instance) -> tuple[Link, ...]:
    assert instance.links != "all", "an audited instance lists its links"
    return instance.links


def crossings(problem: Problem) -> set[tuple[int, int, int]]:
    """Each link and bridge on its path, as positions in the user's instance, with its cost."""
    tree = plainly(problem)
    return {
        (problem.link_ids[position], problem.edge_ids[edge], tree.costs[position])
        for position, link in enumerate(tree.links)
        for edge in tree.path(link)
    }


@CONTRACTIONS.invariant("bridge-tree")
def the_problem_is_the_users(case: Contracted) -> Iterator[Comparison]:
    instance, problem, tree = case.instance, case.problem, plainly(case.problem)
    if not instance.edges:
        return
    names = [instance.nodes[node] for node in problem.node_ids]
    sides = far_sides(instance.edges, names[0] if instance.root is None else instance.root)
    bridges = problem.edge_ids.tolist()
    yield same("edges wrongly in or out of the bridge tree", sides.keys(), bridges[1:])
    for name, above in zip(names, tree.above, strict=True):
        due = {bridge for bridge, side in sides.items() if name in side}
        yield same("bridges wrongly above a vertex", due, {bridges[edge] for edge in above})
    found = {(position, bridge, cost * case.unit) for position, bridge, cost in crossings(problem)}
    given = {
        (position, bridge, cost)
        for position, (u, v, cost) in enumerate(listed_links(instance))
        for bridge, side in sides.items()
        if (u in side) != (v in side)
    }
    yield same("links with a wrong bridge or cost", found, given)


@INSTANCES.invariant("repricing")
def shadows_cost_their_cheapest_superlink(instance: WideInstance) -> Iterator[Comparison]:
    tree = plainly(instance.problem)
    wrong = (s for s, source in tree.sources.items() if instance.source(s) != source)
    yield none_of("shadows whose source is not their cheapest superlink", wrong)
    yield none_of(
        "mispriced shadows", (s for s in tree.sources if instance.price(s) != tree.price(s))
    )
    crossing = set(filter(tree.is_cross, tree.sources))
    yield same("shadows wrongly in or out of L_cross", crossing, instance.cross_shadows)
    for top in tree.tops:
        listed = {*instance.cross_shadows_at[top], *instance.in_shadows(top)}
        due = set(tree.touching(top, *IN, *CROSS))
        yield same("shadows wrongly in or out of a subtree's", listed, due)


@INSTANCES.invariant("link-classes")
def links_are_in_their_classes(instance: WideInstance) -> Iterator[Comparison]:
    tree = plainly(instance.problem)
    yield same("vertices wrongly in or out of V_crit", instance.critical, tree.critical)
    misfiled = (s for s in tree.sources if instance.kind(s).name != tree.kind(s).name)
    yield none_of("misfiled links", misfiled)


@INSTANCES.invariant("cost-groups")
def groups_span_three_halves(instance: WideInstance) -> Iterator[Comparison]:
    tree, groups = plainly(instance.problem), instance.groups
    yield equal("Delta", groups.delta, tree.groups.delta)
    yield equal("the number of groups, p", groups.count, tree.groups.count)
    for cost in sorted(set(tree.costs)):
        yield equal("a cost's group", groups.of(cost), tree.groups.of(cost))
