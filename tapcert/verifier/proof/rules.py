"""Checks that every cover costs at least the proof's bound. One function per rule."""

import math
from collections import Counter
from fractions import Fraction
from operator import add
from types import SimpleNamespace as Record

from ..network import Network
from ..verdict import require, within
from .scope import Scope


def check_proof(network: Network, proof: Record) -> None:
    if network.every_pair:
        return _leaves(network, proof)
    whole = Scope(network.tree, network.edge_of, network.paths, network.budget)
    table: list[Record] = []  # The rows proved so far.
    for row in proof.rows:
        with within(f"row {len(table)}"):
            edges = {whole.edge(bridge): bridge for bridge in row.bridges}
            require(len(edges) == len(row.bridges), "bridge-repeat", "{} has repeats", row.bridges)
            if row.rule == "odd":
                require(len(edges) % 2, "odd-even", "an odd row lists {} bridges", len(edges))
            else:
                _lemma(whole, table, row, sorted(edges.items()))
        network.budget.items += len(row.bridges)
        table.append(row)
    costs = [network.costs[link] for link in network.paths]
    return Goal(whole, table, costs, network.denominator, proof.bound).prove(proof.steps)


def _leaves(network: Network, proof: Record) -> None:
    alone = not proof.rows and [step.rule for step in proof.steps] == ["leaves"]
    require(alone, "leaves-only", 'with "all" links a proof is one leaves step and no rows')
    degrees = Counter([*network.tree.parents[1:], *range(1, network.tree.size)])
    half = (list(degrees.values()).count(1) + 1) // 2
    require(proof.bound <= half, "leaves-short", "leaves prove {}, not {}", half, proof.bound)


def _lemma(whole: Scope, table: list[Record], row: Record, kept: list[tuple[int, int]]) -> None:
    tree, block = whole.tree.contracted([edge for edge, _ in kept])
    listed = ((link, whole.paths[whole.position(link)]) for link in row.links)
    paths = {link: (block(u), block(v), block(apex)) for link, (u, v, apex) in listed}
    paired = len(paths) == len(row.links) == len(row.weights)
    require(paired, "lemma-weights", "the links {} need one weight each, and no repeat", row.links)
    scope = Scope(tree, {bridge: i for i, (_, bridge) in enumerate(kept, 1)}, paths, whole.budget)
    for found, (edge, bridge) in zip(scope.covers[1:], kept, strict=True):
        require(found == whole.covers[edge], "lemma-incomplete", "bridge {} has more links", bridge)
    Goal(scope, table, row.weights, 1, row.bound).prove(row.steps)


class Goal:
    """To show that every cover weighs `target` or more, where link i weighs `weights[i] / per`.

    Every sum of weights is a multiple of `grain`, so bounds are rounded up to whole grains.
    """

    def __init__(
        self, scope: Scope, table: list[Record], weights: list[int], per: int, target: Fraction
    ) -> None:
        self.scope, self.table, self.target = scope, table, target
        divisor = math.gcd(*weights) or per
        self.weights, self.grain = [w // divisor for w in weights], Fraction(divisor, per)
        self.needed = math.ceil(target / self.grain)
        self.fixed: dict[int, int] = {}  # The current case: 0 or 1 by position, oldest first.

    def prove(self, steps: list[Record]) -> None:
        """Walk the branch tree. `waiting` has the link and depth of each case x = 1 to come."""
        waiting: list[tuple[int, int]] = []
        is_open = True
        for number, step in enumerate(steps):
            with within(f"step {number}"):
                require(is_open, "step-left-over", "every case is closed already")
                require(step.rule != "leaves", "leaves-misplaced", 'leaves needs "links": "all"')
                if step.rule == "branch":
                    waiting.append((self._assume(step.link, 0), len(self.fixed) - 1))
                elif step.rule == "fix":
                    self._fix(step)
                else:
                    self._combine(step)
                    if is_open := bool(waiting):
                        position, depth = waiting.pop()
                        while len(self.fixed) > depth:
                            self.fixed.popitem()
                        self.fixed[position] = 1
        require(not is_open, "case-open", "the steps end with {} case(s) open", len(waiting) + 1)

    def _assume(self, link: int, value: int) -> int:
        position = self.scope.position(link)
        require(position not in self.fixed, "link-fixed", "link {} is fixed already", link)
        self.fixed[position] = value
        return position

    def _combine(self, step: Record) -> None:
        value, _, scale = self._bound(step)
        bound = -(-value // scale) * self.grain
        require(bound >= self.target, "combine-short", "rows prove {}, not {}", bound, self.target)

    def _fix(self, step: Record) -> None:
        value, reduced, scale = self._bound(step)
        for kept, links in enumerate((step.zero, step.one)):
            for link in links:
                cost = reduced[self._assume(link, kept)]
                grains = -(-(value - min(0, cost) + cost * (1 - kept)) // scale)
                require(grains >= self.needed, "fix-short", "link {} may be {}", link, 1 - kept)

    def _bound(self, step: Record) -> tuple[int, list[int], int]:
        """A bound on the case and each link's reduced weight, in grains times the scale."""
        scope, budget = self.scope, self.scope.budget
        budget.items += len(step.bridges) + len(step.rows)
        on_edges, on_links, right = [0] * scope.tree.size, [0] * len(scope.paths), 0
        for bridge, multiple in step.bridges:
            on_edges[scope.edge(bridge)] += 2 * multiple
            right += 2 * multiple
        for index, multiple in step.rows:
            edges, links, coefficients, side = scope.row(self.table, index)
            budget.spend(1 + len(edges) + len(links), multiple, side, max(coefficients, default=0))
            for edge in edges:
                on_edges[edge] += multiple
            for position, coefficient in zip(links, coefficients, strict=True):
                on_links[position] += multiple * coefficient
            right += multiple * side
        unit, scale = (step.unit / self.grain / 2).as_integer_ratio()
        largest = max(on_edges + on_links + self.weights)
        budget.spend(len(on_edges) + len(on_links), unit, scale, largest, right)
        on_paths = map(add, scope.tree.path_sums(on_edges, scope.paths), on_links)
        reduced = [w * scale - unit * paid for w, paid in zip(self.weights, on_paths, strict=True)]
        value = unit * right + sum(cost for cost in reduced if cost < 0)
        value += sum(reduced[i] * x - min(0, reduced[i]) for i, x in self.fixed.items())
        return value, reduced, scale
