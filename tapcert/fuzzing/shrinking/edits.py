"""Instances near a given one, most of them smaller and each still feasible."""

import random
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import networkx as nx

from tapcert.fuzzing.finding import links_of
from tapcert.model.costs import Cost
from tapcert.model.instance import Edge, Instance, Link, Node
from tapcert.model.network import contract

_KICKS = 300


@dataclass(frozen=True)
class Editor:
    """Each generator yields its boldest edits first, and None for one that cannot be made."""

    parallel_links: bool
    least_cost: int

    def contractions(self, instance: Instance) -> Iterator[Instance | None]:
        for chunk in _chunks(len(instance.edges)):
            yield self.contracted(instance, chunk)

    def refills(self, instance: Instance) -> Iterator[Instance | None]:
        """Contractions that keep the number of links."""
        for chunk in _chunks(len(instance.edges)):
            smaller = self.contracted(instance, chunk)
            yield self._refilled(smaller, links_of(instance), random.Random(chunk.start))

    def omissions(self, instance: Instance) -> Iterator[Instance | None]:
        links = links_of(instance)
        for chunk in _chunks(len(links)):
            yield _if_feasible(_relinked(instance, links[: chunk.start] + links[chunk.stop :]))

    def detours(self, instance: Instance) -> Iterator[Instance | None]:
        """Two changes at once, for failures that need a count, a parity or a shape kept."""
        edges, links = range(len(instance.edges)), links_of(instance)
        for pair in combinations(edges, 2):
            yield self.contracted(instance, pair)
        chance = random.Random(0)
        for _ in range(_KICKS):
            kicked = self._kicked(instance, chance)
            smaller = self.contracted(kicked, [chance.choice(edges)])
            yield (chance.random() < 0.3 and self._refilled(smaller, links, chance)) or smaller

    def mergers(self, instance: Instance) -> Iterator[Instance | None]:
        """Replace two links by one between ends of theirs."""
        links = links_of(instance)
        # With more links than nodes, it is their number that the failure needs.
        for i, j in combinations(range(len(links)), 2) if len(links) < len(instance.nodes) else ():
            rest = [link for k, link in enumerate(links) if k not in (i, j)]
            for u, v in combinations(dict.fromkeys(links[i][:2] + links[j][:2]), 2):
                merged = self._allowed(instance.edges, [*rest, Link(u, v, links[i].cost)])
                yield _if_feasible(_relinked(instance, merged))

    def discounts(self, instance: Instance) -> Iterator[Instance | None]:
        links, least = links_of(instance), self.least_cost
        costs = [link.cost for link in links]

        def priced(lower: Iterable[Cost]) -> Instance:
            pairs = zip(links, lower, strict=True)
            return _relinked(
                instance, [(u, v, min(c, max(least, new))) for (u, v, c), new in pairs]
            )

        levels = sorted(set(costs))
        yield priced(least for _ in costs)
        yield priced(least + levels.index(cost) for cost in costs)
        for divisor in (1000, 10, 2, 1):
            yield priced(cost // divisor for cost in costs)
        for lower in _below(min(costs, default=least), least):
            yield priced(cost - levels[0] + lower for cost in costs)
        for chunk in _chunks(len(links)):
            yield priced(least if k in chunk else cost for k, cost in enumerate(costs))
        for level in levels:
            for lower in _below(level, least):
                yield priced(lower if cost == level else cost for cost in costs)
        for position, level in enumerate(costs):
            for lower in _below(level, least):
                yield priced(lower if k == position else cost for k, cost in enumerate(costs))

    def nudged(self, instance: Instance, chance: random.Random, most_cost: int) -> Instance:
        """One small random change that keeps the nodes: to a cost, to the links or to the tree."""
        links = list(links_of(instance))
        u, v, cost = links.pop(position := chance.randrange(len(links)))
        scaled = cost * chance.randint(50, 160) // 100 + chance.randint(-1, 1)
        price = min(most_cost, max(self.least_cost, scaled))
        match chance.randrange(8):
            case 0 | 1 | 2 | 3 if most_cost > self.least_cost:
                links.insert(position, Link(u, v, price))
            case 0 | 4:
                links.insert(position, Link(u, v, cost))
                links.append(Link(chance.choice((u, v)), chance.choice(instance.nodes), price))
            case 1 | 5:
                pass  # The link is dropped.
            case _:
                return self._kicked(instance, chance)
        return self._mended(list(instance.edges), links, instance.root)

    def contracted(self, instance: Instance, positions: Collection[int]) -> Instance | None:
        """Contract these edges, and cover again any bridge whose links that made parallel."""
        block = {node: node for node in instance.nodes}
        for position in positions:
            kept, gone = sorted((block[end] for end in instance.edges[position]), key=_by_name)
            block = {node: kept if to == gone else to for node, to in block.items()}
        names = sorted(set(block.values()), key=_by_name)
        if len(names) < (2 if self.parallel_links else 3):
            return None
        # Numbers close ranks, as a solver may use them as indexes.
        rank = {name: name if isinstance(name, str) else k for k, name in enumerate(names)}
        to = {node: rank[name] for node, name in block.items()}
        edges = [(to[u], to[v]) for u, v in instance.edges if to[u] != to[v]]
        links = [Link(to[u], to[v], cost) for u, v, cost in links_of(instance)]
        return self._mended(edges, links, None if instance.root is None else to[instance.root])

    def _allowed(self, edges: Sequence[Edge], links: Iterable[Link]) -> list[Link]:
        taken, allowed = set(map(frozenset, edges)), []
        for link in links:
            if link.u != link.v and (self.parallel_links or frozenset(link[:2]) not in taken):
                taken.add(frozenset(link[:2]))
                allowed.append(link)
        return allowed

    def _mended(self, edges: list[Edge], links: Sequence[Link], root: Node | None) -> Instance:
        cheapest = min((link.cost for link in links), default=self.least_cost)
        instance = Instance(edges, self._allowed(edges, links), root)
        while uncoverable := contract(instance).uncoverable:
            ends = set(edges[uncoverable[0]])
            hop = next((ends ^ set(edge) for edge in edges if len(ends & set(edge)) == 1), ends)
            instance = _relinked(
                instance, [*instance.links, (*sorted(hop, key=_by_name), cheapest)]
            )
        return instance

    def _refilled(
        self, instance: Instance | None, before: Sequence[Link], chance: random.Random
    ) -> Instance | None:
        """Put the links that were lost since `before` somewhere else."""
        if instance is None or len(instance.links) >= len(before):
            return None
        links, nodes = links_of(instance), instance.nodes
        lost = Counter(link.cost for link in before) - Counter(link.cost for link in links)
        taken = {frozenset(pair[:2]) for pair in (*instance.edges, *links)}
        free = [pair for pair in combinations(nodes, 2) if frozenset(pair) not in taken]
        places = chance.sample(free, min(len(free), len(before) - len(links)))
        moved = [(*pair, cost) for pair, cost in zip(places, lost.elements(), strict=False)]
        return _relinked(instance, [*links, *moved])

    def _kicked(self, instance: Instance, chance: random.Random) -> Instance:
        """Move ends of links anywhere, or slide ends of edges along neighbouring edges."""
        edges, links = list(instance.edges), list(links_of(instance))
        for _ in range(chance.randint(1, 3)):
            if links and chance.random() < 0.6:
                k = chance.randrange(len(links))
                stays, moves = chance.choice(links[k][:2]), chance.choice(instance.nodes)
                links[k] = Link(stays, moves, links[k].cost)
                continue
            k = chance.randrange(len(edges))
            stays, moves = chance.sample(edges[k], 2)
            rails = [edge for edge in edges if moves in edge and stays not in edge]
            if rails:
                u, v = chance.choice(rails)
                edges[k] = (v if u == moves else u, stays)
        return self._mended(edges, links, instance.root)


def tidied(instance: Instance) -> Iterator[Instance]:
    """The same instance sorted: with its nodes numbered outward from the first, or as they are."""
    graph = nx.Graph(instance.edges)
    outward = list(
        nx.bfs_tree(graph, instance.nodes[0] if instance.root is None else instance.root)
    )
    for names in (range(len(outward)), outward):
        to = dict(zip(outward, names, strict=True))
        edges = [sorted((to[u], to[v]), key=_by_name) for u, v in instance.edges]
        links = [(*sorted((to[u], to[v]), key=_by_name), c) for u, v, c in links_of(instance)]
        root = None if instance.root is None else to[instance.root]
        yield Instance(sorted(edges, key=_by_ends), sorted(links, key=_by_ends), root)


def _by_ends(pair: Sequence[Any]) -> list[tuple[bool, Node]]:
    return [_by_name(end) for end in pair[:2]]


def _by_name(node: Node) -> tuple[bool, Node]:
    return isinstance(node, str), node


def _chunks(count: int) -> Iterator[range]:
    """Runs of halving length, down to each single position."""
    for halvings in range(1, count.bit_length() + 1):
        length = -(-count // 2**halvings)
        for stop in range(count, 0, -length):
            yield range(max(0, stop - length), stop)


def _below(cost: Cost, least: int) -> Iterator[Cost]:
    """Lower costs, ever closer to this one."""
    step = int(cost - least)
    while step > 0:
        yield cost - step
        step //= 2


def _relinked(instance: Instance, links: Iterable[Sequence[object]]) -> Instance:
    return Instance(instance.edges, links, instance.root)


def _if_feasible(instance: Instance) -> Instance | None:
    return None if contract(instance).uncoverable else instance
