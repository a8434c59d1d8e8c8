"""Two slow judges that share nothing with the verifier.

`Truth` decides a claim by brute force. `proves` follows docs/certificate-format.md with dense rows.
"""

import math
from fractions import Fraction
from itertools import combinations

from tests.verifier.documents import price


def side(edges, start):
    reached, size = {start}, 0
    while size < len(reached):
        size = len(reached)
        reached.update(node for edge in edges if not reached.isdisjoint(edge) for node in edge)
    return reached


class Truth:
    """`covering` takes each coverable bridge to the links that cover it."""

    def __init__(self, instance):
        self.edges, self.links = instance["edges"], instance["links"]
        nodes = list(dict.fromkeys(node for edge in self.edges for node in edge))
        self.every_pair = self.links == "all"
        if self.every_pair:
            self.links = [list(pair) for pair in combinations(nodes, 2)]
        self.costs = dict(enumerate(map(price, self.links)))
        self.covering, self.uncoverable = {}, []
        for index, (u, v) in enumerate(self.edges):
            near = side(self.edges[:index] + self.edges[index + 1 :], u)
            links = {
                i for i, link in enumerate(self.links) if (link[0] in near) != (link[1] in near)
            }
            if links:
                self.covering[index] = links
            elif v not in near:
                self.uncoverable.append([u, v])

    def best(self, weights, bridges):
        """The weight and the links of a lightest cover of `bridges`."""
        if not bridges:
            return 0, []
        options = []
        for link in self.covering[bridges[0]]:
            weight, rest = self.best(weights, [b for b in bridges if link not in self.covering[b]])
            options.append((weights[link] + weight, [link, *rest]))
        return min(options)

    def optimum(self):
        return self.best(self.costs, list(self.covering))

    def holds(self, solution, claim):
        if self.every_pair:
            solution = [list(map(set, self.links)).index(set(pair)) for pair in solution]
        listed = set(map(frozenset, claim.get("uncoverable", [])))
        return (
            listed == set(map(frozenset, self.uncoverable))
            and all(links.intersection(solution) for links in self.covering.values())
            and sum(self.costs[link] for link in set(solution)) == Fraction(claim["cost"])
            and Fraction(claim["lower_bound"]) <= self.optimum()[0]
        )

    def row(self, row):
        """The coefficients by link, and the right-hand side."""
        if row["rule"] == "lemma":
            return dict(zip(row["links"], row["weights"], strict=True)), row["bound"]
        met = [link for bridge in row["bridges"] for link in self.covering[bridge]]
        return {link: (met.count(link) + 1) // 2 for link in met}, (len(row["bridges"]) + 1) // 2


class DenseScope:
    """A lookup error means that a step names something that is out of scope."""

    def __init__(self, truth, table, bridges, weights, target):
        self.weights, self.target = weights, Fraction(target)
        self.covers = {bridge: (dict.fromkeys(truth.covering[bridge], 1), 1) for bridge in bridges}
        self.rows = {
            index: truth.row(row)
            for index, row in enumerate(table)
            if (
                set(row["bridges"]) <= set(bridges)
                if row["rule"] == "odd"
                else set(row["links"]) <= set(weights)
            )
        }
        common = math.lcm(*(weight.denominator for weight in weights.values()))
        self.grain = Fraction(math.gcd(*(int(w * common) for w in weights.values())), common) or 1

    def closes(self, step, fixed):
        terms = [(self.covers[bridge], multiple) for bridge, multiple in step["bridges"]]
        terms += [(self.rows[index], multiple) for index, multiple in step["rows"]]
        unit = Fraction(step["unit"])
        bound = unit * sum(multiple * right for (_, right), multiple in terms)
        for link, weight in self.weights.items():
            reduced = weight - unit * sum(m * left.get(link, 0) for (left, _), m in terms)
            bound += reduced * fixed[link] if link in fixed else min(reduced, 0)
        return math.ceil(bound / self.grain) * self.grain >= self.target

    def proved_by(self, steps):
        cases = [{}]
        for step in steps:
            fixed = cases.pop()
            free = self.weights.keys() - fixed.keys()
            if step["rule"] == "branch" and step["link"] in free:
                cases += [{**fixed, step["link"]: 1}, {**fixed, step["link"]: 0}]
            elif step["rule"] == "fix":
                kept = {**dict.fromkeys(step["zero"], 0), **dict.fromkeys(step["one"], 1)}
                if len(free & kept.keys()) < len(step["zero"] + step["one"]) or not all(
                    self.closes(step, {**fixed, link: 1 - value}) for link, value in kept.items()
                ):
                    return False
                cases.append({**fixed, **kept})
            elif step["rule"] != "combine" or not self.closes(step, fixed):
                return False
        return not cases


def useful_costs(truth):
    return {link: truth.costs[link] for link in sorted(set().union(*truth.covering.values()))}


def proves(truth, proof):
    rows, costs = proof["rows"], useful_costs(truth)
    try:
        return all(
            _row_holds(truth, rows[:index], row) for index, row in enumerate(rows)
        ) and DenseScope(truth, rows, truth.covering, costs, proof["bound"]).proved_by(
            proof["steps"]
        )
    except LookupError:
        return False


def _row_holds(truth, earlier, row):
    bridges = row["bridges"]
    needed = set().union(*(truth.covering[bridge] for bridge in bridges))
    if len(set(bridges)) < len(bridges):
        return False
    if row["rule"] == "odd":
        return len(bridges) % 2 == 1
    if not len(set(row["links"])) == len(row["links"]) == len(row["weights"]):
        return False
    weights, bound = truth.row(row)
    scope = DenseScope(truth, earlier, bridges, weights, bound)
    return needed <= weights.keys() <= useful_costs(truth).keys() and scope.proved_by(row["steps"])
