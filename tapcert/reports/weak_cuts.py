"""A bounded choice of a network's weak cuts, which explains a plan for any connectivity.

A network can have far more weak cuts than nodes. Flows find the ones to show, and what crosses
each is then counted on the instance itself.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tapcert.connectivity.flows.graph import FlowGraph, Order
from tapcert.connectivity.incidence import Incidence
from tapcert.connectivity.reach import find_groups, smaller_side, weakest_cut
from tapcert.model.instance import Instance, Link, Node
from tapcert.model.multigraph import Multigraph, are_parted, numbered
from tapcert.model.tree import Ints, ints

MAX_CUTS = 10_000  # Of each kind.
_SEARCH_STEPS = 2_000_000_000  # At worst, of all the searches for the cuts that need a link.
# The cuts of one search hold so many nodes in all. On a long chain they would be quadratic.
_SEARCHED_NODES, _SEARCHED_PER_NODE = 1_000_000, 20


@dataclass(frozen=True)
class Cut:
    """`nodes` is the smaller side. The `edges` and the chosen `links` across go by position.

    The edges alone are `need` short of the connectivity. If the plan leaves the cut weak, `unused`
    counts the candidates across it that are not chosen.
    """

    nodes: list[Node]
    edges: list[int]
    links: list[int]
    need: int
    unused: int = 0

    @property
    def lacking(self) -> int:
        return self.need - len(self.links)


@dataclass(frozen=True)
class WeakCuts:
    """The plan leaves the `exposed` cuts weak by its own fault, and the cuts `beyond` although it
    takes all of their candidates. Each list has a cut if the network has such a one.

    `reasons` gives a link the place in `listed` of a cut that cannot do without it. No cut needs
    the `spare` links, and the limits left no time for any others.

    `before` and `after` are the connectivity without and with the plan, counted up to the target.
    `weak_edges` and `exposed_edges` are all the edges that cross a weak cut, then and now.
    Unless the search was `complete`, some such edges and cuts may be missing.
    """

    connectivity: int
    before: int
    after: int
    exposed: list[Cut]
    beyond: list[Cut]
    lifted: list[Cut]
    reasons: dict[int, int]
    spare: set[int]
    weak_edges: list[int]
    exposed_edges: list[int]
    complete: bool

    @property
    def listed(self) -> list[Cut]:
        return self.exposed + self.beyond + self.lifted


def weak_cuts_of(instance: Instance, chosen: list[Link], connectivity: int) -> WeakCuts:
    """No candidate may be chosen twice."""
    candidates, _ = numbered(instance, connectivity)
    number = {node: v for v, node in enumerate(instance.nodes)}
    plan = candidates.with_links(ints([number[end] for link in chosen for end in (link.u, link.v)]))
    counter = _CutCounter(instance, plan, candidates)
    before, after = _Weakness.of(plan.with_links(ints([]))), _Weakness.of(plan)

    left = sorted(counter.distinct(after.sides), key=lambda cut: -cut.lacking)
    exposed = [cut for cut in left if cut.unused][:MAX_CUTS]
    beyond = [cut for cut in left if not cut.unused][:MAX_CUTS]
    listed = exposed + beyond
    reasons = {link: place for place, cut in enumerate(listed) for link in cut.links}
    lifted, spare = _explain_links(plan, counter, reasons, first_place=len(listed))

    shown = {edge for cut in listed + lifted for edge in cut.edges}
    for cut in counter.distinct(before.sides):
        if cut.lacking <= 0 and not (cut.edges and shown.issuperset(cut.edges)):
            lifted.append(cut)
            shown.update(cut.edges)
    return WeakCuts(
        connectivity=connectivity,
        before=before.connectivity,
        after=after.connectivity,
        exposed=exposed,
        beyond=beyond,
        lifted=lifted[:MAX_CUTS],
        reasons=reasons,
        spare=spare,
        weak_edges=sorted(shown.union(before.edges, after.edges)),
        exposed_edges=sorted({edge for cut in left for edge in cut.edges}),
        complete=before.complete and after.complete,
    )


@dataclass(frozen=True)
class _Weakness:
    """Of a network with all its links. Any two nodes that a weak cut parts, one of `sides` parts.

    So if a plan leaves out a candidate across a weak cut, that candidate crosses one of `sides`.
    """

    connectivity: int
    sides: list[Ints]
    edges: list[int]
    complete: bool = True

    @classmethod
    def of(cls, graph: Multigraph) -> "_Weakness":
        pairs = np.concatenate([graph.edges, graph.links])
        weakest = weakest_cut(graph.size, pairs, graph.connectivity) if graph.size > 1 else None
        if weakest is None:
            return cls(graph.connectivity, [], [])
        groups = find_groups(graph, _most_nodes(graph))
        edges = np.flatnonzero(are_parted(graph.edges, groups.of_node)).tolist()
        sides = [ints(weakest.nodes), *groups.cuts]
        complete = sum(map(len, groups.cuts)) <= _most_nodes(graph)
        return cls(weakest.crossing, sides, edges, complete)


def _most_nodes(graph: Multigraph) -> int:
    return _SEARCHED_NODES + _SEARCHED_PER_NODE * graph.size


class _CutCounter:
    def __init__(self, instance: Instance, plan: Multigraph, candidates: Multigraph) -> None:
        self._names, self._candidates = instance.nodes, candidates
        self._edges = Incidence(plan.size, plan.edges)
        self._chosen = Incidence(plan.size, plan.links)
        self._seen: set[tuple[int, ...]] = set()

    def distinct(self, sides: Iterable[Ints]) -> Iterator[Cut]:
        """The cuts among these that were not counted before."""
        for side in sides:
            if self._key(side) not in self._seen:
                yield self.counted(side)

    def counted(self, side: Ints) -> Cut:
        self._seen.add(nodes := self._key(side))
        inside = list(nodes)
        edges, links = (pairs.across(inside).tolist() for pairs in (self._edges, self._chosen))
        need = self._candidates.connectivity - len(edges)
        cut = Cut([self._names[v] for v in nodes], edges, links, need)
        return replace(cut, unused=self._offered(inside) - len(links)) if cut.lacking > 0 else cut

    def _key(self, side: Ints) -> tuple[int, ...]:
        """The smaller side, and of two halves the one with the first node."""
        size = self._candidates.size
        if 2 * len(side) == size and 0 not in side:
            side = np.setdiff1d(np.arange(size), side)
        return tuple(sorted(smaller_side(size, side).tolist()))

    def _offered(self, side: list[int]) -> int:
        if self._candidates.every_pair:
            return len(side) * (self._candidates.size - len(side))
        return len(self._links.across(side))

    @cached_property
    def _links(self) -> Incidence:
        return Incidence(self._candidates.size, self._candidates.links)


def _explain_links(
    plan: Multigraph, counter: _CutCounter, reasons: dict[int, int], first_place: int
) -> tuple[list[Cut], set[int]]:
    """Add to `reasons`, and return the new cuts and the spare links.

    A link is needed just when it crosses a cut that has no more than the connectivity.
    """
    k, cuts, spare = plan.connectivity, list[Cut](), set[int]()
    if not len(plan.links):
        return cuts, spare
    flows = FlowGraph(plan.size, np.concatenate([plan.edges, plan.links]))
    degrees, nodes_left = flows.degrees().tolist(), _most_nodes(plan)
    searches_left = _SEARCH_STEPS // (2 * (k + 1) * (len(plan.edges) + len(plan.links)))
    for link, ends in enumerate(plan.links.tolist()):
        u, v = sorted(ends, key=degrees.__getitem__)
        if link in reasons or len(cuts) == MAX_CUTS:
            continue
        if u == v:
            side = None
        elif degrees[u] <= k:
            side = ints([u])
        elif searches_left > 0 and nodes_left > 0:
            side = _small_cut_between(flows, plan.size, u, v, k)
            searches_left -= 1
            nodes_left -= 0 if side is None else len(side)
        else:
            continue
        if side is None:
            spare.add(link)
        elif (cut := counter.counted(side)).lacking == 0:
            for across in cut.links:
                reasons.setdefault(across, first_place + len(cuts))
            cuts.append(cut)
    return cuts, spare


def _small_cut_between(flows: FlowGraph, size: int, u: int, v: int, most: int) -> Ints | None:
    """The smaller of the minimum cuts nearest to u and to v, if at most `most` pairs cross it."""
    sides: list[Ints] = []
    for sink, source in (v, u), (u, v):
        found = flows.weak_cuts(Order(ints([sink, source]), np.array([True, False])), most + 1)
        if not found.cuts:
            return None
        sides.append(smaller_side(size, found.cuts[0]))
    return min(sides, key=len)
