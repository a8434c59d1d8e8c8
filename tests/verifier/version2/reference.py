"""Two slow judges of version 2 that share nothing with the verifier.

`Truth` decides a claim from every set of nodes and every set of links. `accepts` follows
docs/certificate-format-2.md with explicit sets and dense rows.
"""

import math
from fractions import Fraction
from itertools import combinations

from tests.verifier import reference
from tests.verifier.documents import LEAVES, price


def subsets(items):
    return [set(chosen) for size in range(len(items) + 1) for chosen in combinations(items, size)]


def distinct(items):
    return len(set(items)) == len(items)


def crossing(pairs, nodes):
    return {index for index, (u, v, *_) in enumerate(pairs) if (u in nodes) != (v in nodes)}


class Truth:
    def __init__(self, instance, k):
        self.nodes, self.edges, self.links = (instance[key] for key in ("nodes", "edges", "links"))
        self.k, self.every_pair = k, self.links == "all"
        if self.every_pair:
            self.links = [list(pair) for pair in combinations(self.nodes, 2)]
        self.costs = dict(enumerate(map(price, self.links)))
        self.cuts = subsets(self.nodes)[1:-1]
        self.rows = [self.cut_row(cut) for cut in self.cuts]

    def strength(self, nodes, chosen):
        return len(crossing(self.edges, nodes)) + len(crossing(self.links, nodes) & set(chosen))

    def connectivity(self, chosen):
        return min((self.strength(cut, chosen) for cut in self.cuts), default=math.inf)

    def cut_row(self, nodes):
        links = crossing(self.links, nodes)
        return dict.fromkeys(links, 1), max(0, min(self.k - self.strength(nodes, ()), len(links)))

    def is_plan(self, chosen):
        return all(len(chosen.intersection(left)) >= right for left, right in self.rows)

    def plans(self):
        return filter(self.is_plan, subsets(self.costs))

    def cost(self, chosen):
        return sum(self.costs[link] for link in chosen)

    def indices(self, solution):
        if not self.every_pair:
            return solution
        pairs = list(map(set, self.links))
        return [pairs.index(set(pair)) if set(pair) in pairs else -1 for pair in solution]

    def holds(self, solution, claim, reached):
        """Whether all that a valid verdict says is so. `reached` is None unless it says partial."""
        chosen = set(self.indices(solution))
        if reached is None:
            reaches = self.connectivity(chosen) >= self.k
        else:
            reaches = self.connectivity(chosen) == self.connectivity(self.costs) == reached < self.k
        return (
            reaches
            and self.is_plan(chosen)
            and self.cost(chosen) == Fraction(claim["cost"])
            and Fraction(claim["lower_bound"]) <= min(map(self.cost, self.plans()))
        )


def accepts(document):
    """For a document that keeps the grammar, and names only nodes of its instance."""
    claim, proof = document["claim"], document["proof"]
    if not distinct(document["instance"]["nodes"]):
        return False
    truth = Truth(document["instance"], claim["connectivity"])
    chosen = truth.indices(document["solution"])
    if not (distinct(chosen) and set(chosen) <= truth.costs.keys()):
        return False
    try:
        return (
            _reaches(truth, chosen, claim.get("partial"))
            and truth.cost(chosen) == Fraction(claim["cost"])
            and Fraction(claim["lower_bound"]) <= Fraction(proof["bound"])
            and _RULES[proof["rule"]](truth, proof)
        )
    except LookupError:  # Something is named that does not exist, or not yet.
        return False


def _reaches(truth, chosen, partial):
    if partial is None:
        return truth.connectivity(chosen) >= truth.k
    weakest, groups = set(partial["weakest_cut"]), list(map(set, partial["groups"]))
    splitting = [cut for cut in truth.cuts if any(g & cut and g - cut for g in groups)]
    left_out = [set(link[:2]) for index, link in enumerate(truth.links) if index not in chosen]
    return (
        distinct(partial["weakest_cut"])
        and weakest in truth.cuts
        and truth.connectivity(chosen) >= truth.strength(weakest, truth.costs) < truth.k
        and distinct([node for group in partial["groups"] for node in group])
        and all(truth.strength(cut, chosen) >= truth.k for cut in splitting)
        and all(len(ends) == 1 or any(ends <= group for group in groups) for ends in left_out)
    )


def sets_of(entries):
    depths = [0, *(depth for depth, _ in entries)]
    if not all(1 <= depths[i + 1] <= depths[i] + 1 for i in range(len(entries))):
        raise LookupError
    if not distinct([node for _, nodes in entries for node in nodes]):
        raise LookupError
    sets = []
    for index, (depth, nodes) in enumerate(entries):
        sets.append(set(nodes))
        for deeper, more in entries[index + 1 :]:
            if deeper <= depth:
                break
            sets[-1].update(more)
    return sets


class CutsScope(reference.DenseScope):
    """Cut rows stand where version 1 has cover rows."""

    def __init__(self, truth, trees, rows, target):
        super().__init__(truth, [], [], truth.costs, target)
        sets = [nodes for entries in trees for nodes in sets_of(entries)]
        self.covers = dict(enumerate(map(truth.cut_row, sets)))
        for index, row in enumerate(rows):
            self.rows[index] = self._rounded(row)

    def _rounded(self, row):
        terms = [(self.covers[index], multiple) for index, multiple in row["cuts"]]
        terms += [(self.rows[index], multiple) for index, multiple in row["rows"]]
        q, down = Fraction(row["divisor"]), row["down"]
        a = {link: sum(m * left.get(link, 0) for (left, _), m in terms) for link in self.weights}
        b = sum(m * right for (_, right), m in terms) - sum(a[link] % q for link in down)
        if not distinct(down):
            raise LookupError
        left = {link: (math.floor if link in down else math.ceil)(a[link] / q) for link in a}
        return left, math.ceil(b / q)


def _cuts(truth, proof):
    steps = [{**step, "bridges": step.get("cuts")} for step in proof["steps"]]
    return CutsScope(truth, proof["trees"], proof["rows"], proof["bound"]).proved_by(steps)


def tree_instance(truth, entries):
    depths = [0, *(depth for depth, _ in entries)]
    edges = [[v, max(u for u in range(v) if depths[u] < depths[v])] for v in range(1, len(depths))]
    place = {node: index + 1 for index, (_, nodes) in enumerate(entries) for node in nodes}
    moved = [[place.get(u, 0), place.get(v, 0), *cost] for u, v, *cost in truth.links]
    return {"edges": edges, "links": "all" if truth.every_pair else moved}


def half_the_leaves(instance):
    ends = [end for edge in instance["edges"] for end in edge]
    return math.ceil(sum(ends.count(end) == 1 for end in ends) / 2)


def _tree(truth, proof):
    if not all(s in truth.cuts and truth.strength(s, ()) < truth.k for s in sets_of(proof["tree"])):
        return False
    instance = tree_instance(truth, proof["tree"])
    if not truth.every_pair:
        return reference.proves(reference.Truth(instance), proof)
    alone = (proof["rows"], proof["steps"]) == ([], [LEAVES])
    return alone and Fraction(proof["bound"]) <= half_the_leaves(instance)


def spanning_bound(truth):
    pairs, cost = list(truth.edges), 0
    for link in sorted(truth.costs, key=truth.costs.get):
        u, v, *_ = truth.links[link]
        if v not in reference.side(pairs, u):
            pairs.append([u, v])
            cost += truth.costs[link]
    return cost


def ends_bound(truth, half, whole):
    """From the rows themselves, and not by the page's formula."""
    terms = [(truth.cut_row(nodes), Fraction(1, 2)) for nodes in half]
    terms += [(truth.cut_row(nodes), 1) for nodes in whole]
    loads = [sum(y * left.get(link, 0) for (left, _), y in terms) for link in truth.costs]
    return math.ceil(sum(y * right for (_, right), y in terms) - sum(max(0, a - 1) for a in loads))


def _ends(truth, proof):
    return (
        truth.every_pair
        and distinct([node for nodes in proof["half"] + proof["whole"] for node in nodes])
        and Fraction(proof["bound"]) <= ends_bound(truth, proof["half"], proof["whole"])
    )


_RULES = {
    "cuts": _cuts,
    "tree": _tree,
    "spanning": lambda truth, proof: Fraction(proof["bound"]) <= spanning_bound(truth),
    "ends": _ends,
}
