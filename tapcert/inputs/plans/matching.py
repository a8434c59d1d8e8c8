"""Finds the candidates that the pairs of a plan mean."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from tapcert.errors import InputError, shown
from tapcert.inputs.names import Names
from tapcert.model.instance import Edge, Instance, Node
from tapcert.verifier.text import number_text


class PlannedPair(NamedTuple):
    """The ends are the instance's own nodes. `where` starts a message, as `plan.csv: line 3`."""

    u: Node
    v: Node
    where: str


def match_plan(instance: Instance, pairs: Sequence[PlannedPair]) -> list[int]:
    """For each pair, the position of the cheapest link between its ends that is still unused."""
    links = instance.links
    if links == "all":
        raise ValueError('"all" has no positions; use match_plan_to_all')
    _check_nodes(instance, pairs)
    wanted = {ends for u, v, _ in pairs for ends in ((u, v), (v, u))}
    offers = defaultdict(list)
    for position, (u, v, _) in enumerate(links):
        if (u, v) in wanted:
            offers[frozenset((u, v))].append(position)
    for positions in offers.values():
        positions.sort(key=lambda position: links[position].cost)
    used: defaultdict[frozenset[Node], list[PlannedPair]] = defaultdict(list)
    chosen = []
    for pair in pairs:
        offered, earlier = offers[frozenset(pair[:2])], used[frozenset(pair[:2])]
        if len(earlier) == len(offered):
            raise _not_offered(instance, pair, earlier)
        chosen.append(offered[len(earlier)])
        earlier.append(pair)
    return chosen


def dearer_offers(instance: Instance, pairs: Sequence[PlannedPair]) -> list[str]:
    """A note, if the planner may have meant a dearer candidate than a pair is taken for."""
    links = instance.links
    if links == "all":
        return []
    chosen = match_plan(instance, pairs)
    dearest = {frozenset(links[x][:2]): x for x in sorted(chosen, key=lambda x: links[x].cost)}
    for u, v, cost in links:
        taken = dearest.get(frozenset((u, v)))
        if taken is not None and cost > links[taken].cost:
            return [
                f"{pairs[chosen.index(taken)].where}: this pair is offered at several costs, and "
                f"means the cheapest unused offer, at {number_text(links[taken].cost)}"
            ]
    return []


def match_plan_to_all(instance: Instance, pairs: Sequence[PlannedPair]) -> list[Edge]:
    """`all` offers each pair of two different nodes once."""
    _check_nodes(instance, pairs)
    used: dict[frozenset[Node], PlannedPair] = {}
    for pair in pairs:
        ends = frozenset(pair[:2])
        if len(ends) == 1 or ends in used:
            raise _not_offered(instance, pair, [used[ends]] if ends in used else [])
        used[ends] = pair
    return [(u, v) for u, v, _ in pairs]


def _check_nodes(instance: Instance, pairs: Sequence[PlannedPair]) -> None:
    nodes = set(instance.nodes)
    for pair in pairs:
        for end in pair[:2]:
            if end not in nodes:
                near = Names(instance.nodes, instance.labels).suggestion(end)
                raise InputError(f"{pair.where}: unknown node {shown(end)}{near}")


def _not_offered(instance: Instance, pair: PlannedPair, earlier: list[PlannedPair]) -> InputError:
    described = Names(instance.nodes, instance.labels).described
    start = f"{pair.where}: {described(pair.u)} -- {described(pair.v)}"
    if earlier:
        return InputError(
            f"{start} is in the plan {len(earlier) + 1} times, but is offered only "
            f"{'once' if len(earlier) == 1 else f'{len(earlier)} times'}; "
            f"it is first at {earlier[0].where}"
        )
    if pair.u == pair.v:
        return InputError(f"{start} is no candidate link, as it joins a node to itself")
    is_edge = {(pair.u, pair.v), (pair.v, pair.u)}.intersection(instance.edges)
    return InputError(
        f"{start} is no candidate link; "
        + "it is an edge of the network, and a plan lists only the new links; " * bool(is_edge)
        + "to offer it, list it with its cost in a further --links FILE"
    )
