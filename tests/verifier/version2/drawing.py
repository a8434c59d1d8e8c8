"""Draws tiny valid certificates of version 2, each with the best bound that its rule can prove."""

from tests.verifier import reference as version_1
from tests.verifier.documents import LEAVES
from tests.verifier.drawing import COSTS, drawn_steps
from tests.verifier.version2 import documents
from tests.verifier.version2.reference import (
    CutsScope,
    Truth,
    ends_bound,
    half_the_leaves,
    sets_of,
    spanning_bound,
    tree_instance,
)

RULES = "cuts", "tree", "spanning", "ends"


def drawn_truth(random, *, every_pair):
    """Any multigraph: it may have loops, parallel edges, several components and isolated nodes."""
    nodes = random.sample([0, 1, "1", 3, "hub"], random.randint(2, 4 if every_pair else 5))
    edges = [random.choices(nodes, k=2) for _ in range(random.randint(0, 2 * len(nodes)))]
    costs = random.choice(COSTS)
    links = [[*random.sample(nodes, 2), random.choice(costs)] for _ in range(random.randint(2, 6))]
    links += [[nodes[0], nodes[0], costs[0]]] * (random.random() < 0.2)
    instance = {"nodes": nodes, "edges": edges, "links": "all" if every_pair else links}
    return Truth(instance, random.randint(1, 4))


def drawn_certificate(random, rule):
    truth = drawn_truth(random, every_pair=rule == "ends" or random.random() < 0.2)
    chosen = sorted(min(truth.plans(), key=truth.cost))
    proof = _PROOFS[rule](random, truth, truth.cost(chosen))
    links = "all" if truth.every_pair else truth.links
    solution = [truth.links[link] for link in chosen] if truth.every_pair else chosen
    partial = _partial(truth)
    return documents.certificate(truth.nodes, truth.edges, links, solution, truth.k, proof, partial)


def _partial(truth):
    weak = [cut for cut in truth.cuts if truth.strength(cut, truth.costs) < truth.k]
    if not weak:
        return None
    weakest, groups = min(weak, key=lambda cut: truth.strength(cut, truth.costs)), {}
    for node in truth.nodes:
        groups.setdefault(tuple(node in cut for cut in weak), []).append(node)
    return [node for node in truth.nodes if node in weakest], list(groups.values())


def drawn_tree(random, nodes):
    """It may leave nodes out, and have entries without nodes of their own."""
    depths = [1]
    for _ in range(random.randint(0, len(nodes))):
        depths.append(random.randint(1, depths[-1] + 1))
    place = {node: random.randint(-1, len(depths) - 1) for node in nodes}
    return [[depth, [v for v in nodes if place[v] == i]] for i, depth in enumerate(depths)]


def drawn_rows(random, truth, sets):
    rows = []
    for index in range(random.randint(0, 4)):
        cuts = [(random.randrange(sets), random.randint(1, 3)) for _ in range(random.randint(1, 4))]
        earlier = [(random.randrange(index), random.randint(0, 2)) for _ in range(min(index, 2))]
        down = [link for link in truth.costs if random.random() < 0.25]
        rows.append(documents.rounded(random.randint(1, 4), cuts, earlier, down))
    return rows


def _cuts(random, truth, optimum):
    """Two drawn trees, and then one for each set that they miss, so that the steps can succeed."""
    trees = [drawn_tree(random, truth.nodes) for _ in range(2)]
    known = [truth.cut_row(nodes) for entries in trees for nodes in sets_of(entries)]
    for cut, row in zip(truth.cuts, truth.rows, strict=True):
        if row[1] and row not in known:
            known.append(row)
            trees.append([[1, [node for node in truth.nodes if node in cut]]])
    rows = drawn_rows(random, truth, len(known))
    steps = drawn_steps(random, CutsScope(truth, trees, rows, optimum), {})
    return documents.cuts(optimum, trees, list(map(documents.with_cuts, steps)), rows)


def _tree(random, truth, _):
    def is_weak(nodes):
        return nodes in truth.cuts and truth.strength(nodes, ()) < truth.k

    trees = (drawn_tree(random, truth.nodes) for _ in range(30))
    entries = max((t for t in trees if all(map(is_weak, sets_of(t)))), key=len, default=[])
    instance = tree_instance(truth, entries)
    if truth.every_pair:
        return documents.tree(half_the_leaves(instance), entries, [LEAVES])
    inner = version_1.Truth(instance)
    bound, _ = inner.optimum()
    scope = version_1.DenseScope(inner, [], inner.covering, version_1.useful_costs(inner), bound)
    return documents.tree(bound, entries, drawn_steps(random, scope, {}))


def _ends(random, truth, _):
    sets = [nodes for _, nodes in drawn_tree(random, truth.nodes)]
    split = random.randint(0, len(sets))
    half, whole = sets[:split], sets[split:]
    return documents.ends(ends_bound(truth, half, whole), half, whole)


_PROOFS = {
    "cuts": _cuts,
    "tree": _tree,
    "spanning": lambda _, truth, __: documents.spanning(spanning_bound(truth)),
    "ends": _ends,
}
