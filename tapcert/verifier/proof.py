"""Checks that every cover costs at least the proof's bound. One function per rule."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from types import SimpleNamespace as Record

from .network import Network
from .rows import Scope
from .verdict import CheckError, require

Table = list[Record]  # The rows proved so far.
Fixed = dict[int, int]  # The current case: 0 or 1 by link position, in the order of fixing.


def check_proof(network: Network, proof: Record) -> None:
    if network.every_pair:
        _leaves(network, proof)
        return
    costs = [network.costs[link] for link in network.paths]
    whole = Scope(network.tree, network.edge_of, network.paths, costs)
    whole.grain /= network.denominator if any(costs) else 1
    table: Table = []
    for row in proof.rows:
        with _at(f"row {len(table)}"):
            if row.rule == "odd":
                _odd(whole, row)
            else:
                _lemma(whole, table, row)
        table.append(row)
    _run(whole, table, proof)


def _leaves(network: Network, proof: Record) -> None:
    alone = not proof.rows and [step.rule for step in proof.steps] == ["leaves"]
    require(alone, "leaves-only", 'with "all" links a proof is one leaves step and no rows')
    tree = network.tree
    degrees = Counter([*tree.parents[1:], *range(1, tree.size)])
    half = (list(degrees.values()).count(1) + 1) // 2
    require(proof.bound <= half, "leaves-short", "leaves prove {}, not {}", half, proof.bound)


def _odd(whole: Scope, row: Record) -> None:
    count = len(_distinct_edges(whole, row.bridges))
    require(count % 2, "odd-even", "an odd row lists {} bridges", count)


def _lemma(whole: Scope, table: Table, row: Record) -> None:
    sizes = len(row.links), len(row.weights)
    require(sizes[0] == sizes[1], "lemma-weights", "{} links have {} weights", *sizes)
    require(len(set(row.links)) == sizes[0], "lemma-repeat", "a link repeats in {}", row.links)
    kept = sorted(zip(_distinct_edges(whole, row.bridges), row.bridges, strict=True))
    tree, block = whole.tree.contracted([edge for edge, _ in kept])
    listed = ((link, whole.paths[whole.position(link)]) for link in row.links)
    paths = {link: (block(u), block(v), block(apex)) for link, (u, v, apex) in listed}
    scope = Scope(tree, {bridge: i for i, (_, bridge) in enumerate(kept, 1)}, paths, row.weights)
    for found, (edge, bridge) in zip(scope.covers[1:], kept, strict=True):
        wording = "the lemma lists {} of the {} links that cover bridge {}"
        covers = whole.covers[edge]
        require(found == covers, "lemma-incomplete", wording, found, covers, bridge)
    _run(scope, table, row)


def _distinct_edges(whole: Scope, bridges: list[int]) -> list[int]:
    require(len(set(bridges)) == len(bridges), "bridge-repeat", "a bridge repeats in {}", bridges)
    return whole.edges(bridges)


def _run(scope: Scope, table: Table, goal: Record) -> None:
    """Walk the branch tree. `waiting` has the link and depth of each case x = 1 to come."""
    fixed: Fixed = {}
    waiting: list[tuple[int, int]] = []
    is_open = True
    for number, step in enumerate(goal.steps):
        with _at(f"step {number}"):
            require(is_open, "step-left-over", "every case is closed already")
            require(step.rule != "leaves", "leaves-misplaced", 'leaves needs "links": "all"')
            if step.rule == "branch":
                waiting.append((_assume(scope, fixed, step.link, 0), len(fixed) - 1))
            elif step.rule == "fix":
                _fix(scope, table, fixed, step, goal.bound)
            else:
                _combine(scope, table, fixed, step, goal.bound)
                if is_open := bool(waiting):
                    position, depth = waiting.pop()
                    while len(fixed) > depth:
                        fixed.popitem()
                    fixed[position] = 1
    require(not is_open, "case-open", "the steps end with {} case(s) open", len(waiting) + 1)


def _assume(scope: Scope, fixed: Fixed, link: int, value: int) -> int:
    position = scope.position(link)
    require(position not in fixed, "link-fixed", "link {} is fixed already", link)
    fixed[position] = value
    return position


def _combine(scope: Scope, table: Table, fixed: Fixed, step: Record, target: Fraction) -> None:
    value, _, scale = _combination(scope, table, fixed, step)
    bound = math.ceil(Fraction(value, scale)) * scope.grain
    require(bound >= target, "combine-short", "the rows prove {}, not {}", bound, target)


def _fix(scope: Scope, table: Table, fixed: Fixed, step: Record, target: Fraction) -> None:
    value, reduced, scale = _combination(scope, table, fixed, step)
    needed = math.ceil(target / scope.grain)
    for kept, links in enumerate((step.zero, step.one)):
        for link in links:
            cost = reduced[_assume(scope, fixed, link, kept)]
            grains = -(-(value - min(0, cost) + cost * (1 - kept)) // scale)
            if grains < needed:
                wording, bound = (
                    "with link {} at {} the rows prove {}, not {}",
                    grains * scope.grain,
                )
                raise CheckError("fix-short", wording, link, 1 - kept, bound, target)


def _combination(
    scope: Scope, table: Table, fixed: Fixed, step: Record
) -> tuple[int, list[int], int]:
    """A bound on the case, and each link's reduced weight. Both count grains times the scale."""
    on_edges, on_links, right = [0] * scope.tree.size, [0] * len(scope.paths), 0
    edges = scope.edges(bridge for bridge, _ in step.bridges)
    for edge, (_, multiple) in zip(edges, step.bridges, strict=True):
        on_edges[edge] += 2 * multiple
        right += 2 * multiple
    for index, multiple in step.rows:
        edges, terms, side = scope.row(table, index)
        for edge in edges:
            on_edges[edge] += multiple
        for position, coefficient in terms:
            on_links[position] += multiple * coefficient
        right += multiple * side
    unit, scale = (step.unit / scope.grain / 2).as_integer_ratio()
    columns = zip(scope.weights, scope.tree.path_sums(on_edges, scope.paths), on_links, strict=True)
    reduced = [weight * scale - unit * (along + direct) for weight, along, direct in columns]
    value = unit * right + sum(cost for cost in reduced if cost < 0)
    value += sum(reduced[i] * x - min(0, reduced[i]) for i, x in fixed.items())
    return value, reduced, scale


@contextmanager
def _at(place: str) -> Iterator[None]:
    try:
        yield
    except CheckError as error:
        error.reason = f"{place}: {error.reason}"
        raise
