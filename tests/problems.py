"""Small problems for the solvers' tests, and answers to them by exhaustion."""

from fractions import Fraction
from itertools import combinations

from benchmarks import families
from tapcert.invariants.point import plainly
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import WidePoint

TRIANGLE = Instance([(0, 1), (0, 2), (0, 3)], [(1, 2), (1, 3), (2, 3)], root=0)


def problem_of(instance):
    return contract(instance).problem


def in_preorder(parents, links):
    """An instance whose node v is vertex v of its problem. `parents` starts with node 1's."""
    instance = Instance([(parent, v) for v, parent in enumerate(parents, 1)], links, root=0)
    assert problem_of(instance).node_ids.tolist() == list(range(len(parents) + 1))
    return instance


def wide(parents, links):
    return WideInstance(problem_of(in_preorder(parents, links)))


def point_of_covers(instance, *covers):
    """The average of shadow-minimal covers, as a point of the k-wide LP."""
    lambdas = {top: {} for top in instance.tops}
    for cover in covers:
        for top, shares in lambdas.items():
            column = frozenset(s for s in cover if top in (instance.top_of[v] for v in s))
            shares[column] = shares.get(column, 0) + Fraction(1, len(covers))
    return WidePoint(instance, lambdas)


def brute_force_optimum(problem):
    links = zip(problem.pairs, problem.costs, strict=True)
    return least_cover_cost(problem.tree, links, problem.tree.edges)


def scaled_to_cover(problem):
    """The costs as weights, scaled until the least load is 1: a point of the cut LP."""
    tree = plainly(problem)
    weights = tree.by_ends(dict(enumerate(problem.costs)))
    least = min(tree.loads(weights).values())
    return {link: Fraction(weight, least) for link, weight in weights.items()}


def subsets(items):
    return (subset for size in range(len(items) + 1) for subset in combinations(items, size))


def least_cover_cost(tree, priced_links, edges):
    """`priced_links` holds (ends, cost)."""
    least = {frozenset(): 0}
    for ends, cost in priced_links:
        for covered, paid in list(least.items()):
            more = covered | set(tree.path(*ends)).intersection(edges)
            least[more] = min(least.get(more, paid + cost), paid + cost)
    return least[frozenset(edges)]


def generated(family, nodes, seed=0):
    """A benchmark instance, with its names and order shuffled."""
    return Instance(**families.shuffled(families.instance(family, nodes, seed), seed))
