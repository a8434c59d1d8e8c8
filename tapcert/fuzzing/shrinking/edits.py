"""Small changes to an instance. Each keeps it feasible, and most make it smaller."""

import random
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations
from typing import Any

import networkx as nx

from tapcert.fuzzing.finding import links_of
from tapcert.model.costs import Cost
from tapcert.model.instance import Edge, Instance, Link, Node
from tapcert.model.network import contract

RANDOM_EDITS = 300
_SMALL_SCALES = 24
_PAIRED_LEVELS = 6


@dataclass(frozen=True)
class Editor:
    """Edits instances within what the solver was promised about parallel links and costs.

    Each generator yields its largest edits first, and None for an edit that cannot be made.
    """

    parallel_links: bool
    least_cost: int

    def edge_contractions(self, instance: Instance) -> Iterator[Instance | None]:
        for chunk in chunks(len(instance.edges)):
            yield self.contracted(instance, chunk)

    def contractions_keeping_links(self, instance: Instance) -> Iterator[Instance | None]:
        """Contract edges, and add links elsewhere so that their number stays the same."""
        for chunk in chunks(len(instance.edges)):
            smaller = self.contracted(instance, chunk)
            yield self._with_links_restored(smaller, links_of(instance), random.Random(chunk.start))

    def link_deletions(self, instance: Instance) -> Iterator[Instance | None]:
        links = links_of(instance)
        for chunk in chunks(len(links)):
            rest = links[: chunk.start] + links[chunk.stop :]
            yield self._if_feasible(_with_links(instance, rest))

    def compound_edits(self, instance: Instance) -> Iterator[Instance | None]:
        """Make two changes at once, for failures that depend on a count, a parity or a shape."""
        edges, links = range(len(instance.edges)), links_of(instance)
        for pair in combinations(edges, 2):
            yield self.contracted(instance, pair)
        rng = random.Random(0)
        for _ in range(RANDOM_EDITS):
            perturbed = self._perturbed(instance, rng)
            smaller = self.contracted(perturbed, [rng.choice(edges)])
            yield (rng.random() < 0.3 and self._with_links_restored(smaller, links, rng)) or smaller

    def link_merges(self, instance: Instance) -> Iterator[Instance | None]:
        """Replace two links by one that joins two of their ends."""
        links = links_of(instance)
        # If this many links survived deletion, the failure needs their number, so none can merge.
        for i, j in combinations(range(len(links)), 2) if len(links) < len(instance.nodes) else ():
            rest = [link for k, link in enumerate(links) if k not in (i, j)]
            for u, v in combinations(dict.fromkeys(links[i][:2] + links[j][:2]), 2):
                merged = self._allowed(instance.edges, [*rest, Link(u, v, links[i].cost)])
                yield self._if_feasible(_with_links(instance, merged))

    def cost_reductions(self, instance: Instance, parts: int = 1) -> Iterator[Instance | None]:
        """Lower all costs at once, then groups, then each alone. The least step is 1 / `parts`."""
        links, least = links_of(instance), self.least_cost
        costs = [link.cost for link in links]

        def priced(lower: Iterable[Cost]) -> Instance:
            pairs = zip(links, lower, strict=True)
            return _with_links(
                instance, [(u, v, min(c, max(least, new))) for (u, v, c), new in pairs]
            )

        levels = sorted(set(costs))
        yield priced(least for _ in costs)
        yield priced(least + levels.index(cost) for cost in costs)
        for divisor in (1000, 10, 2, 1):
            yield priced(cost // divisor for cost in costs)
        if len(levels) > 1:
            # These keep the costs' ratios. The few small scales that do so closely enough are
            # scattered, so each is tried.
            small = range(least + 1, min(int(levels[-1]), least + _SMALL_SCALES))
            for top in chain(small, _below(levels[-1], least, parts)):
                yield priced(round(Fraction(cost * top, levels[-1])) for cost in costs)
        for lower in _below(min(costs, default=least), least, parts):
            yield priced(cost - levels[0] + lower for cost in costs)
        for chunk in chunks(len(links)):
            yield priced(least if k in chunk else cost for k, cost in enumerate(costs))
        for level in levels:
            for lower in _below(level, least, parts):
                yield priced(lower if cost == level else cost for cost in costs)
        for position, level in enumerate(costs):
            for lower in _below(level, least, parts):
                yield priced(lower if k == position else cost for k, cost in enumerate(costs))
        for pair in combinations(levels, 2) if len(levels) <= _PAIRED_LEVELS else ():
            for lower in _below(pair[0], least, parts):
                yield priced(cost - (pair[0] - lower) * (cost in pair) for cost in costs)

    def mutated(self, instance: Instance, rng: random.Random, most_cost: int) -> Instance:
        """Make one small random change to a cost, to the links or to the tree. The nodes stay."""
        links = list(links_of(instance))
        u, v, cost = links.pop(position := rng.randrange(len(links)))
        scaled = cost * rng.randint(50, 160) // 100 + rng.randint(-1, 1)
        price = min(most_cost, max(self.least_cost, scaled))
        match rng.randrange(8):
            case 0 | 1 | 2 | 3 if most_cost > self.least_cost:
                links.insert(position, Link(u, v, price))
            case 0 | 4:
                links.insert(position, Link(u, v, cost))
                links.append(Link(rng.choice((u, v)), rng.choice(instance.nodes), price))
            case 1 | 5:
                pass  # The link is dropped.
            case _:
                return self._perturbed(instance, rng)
        return self._repaired(list(instance.edges), links, instance.root, instance.nodes)

    def contracted(self, instance: Instance, positions: Collection[int]) -> Instance | None:
        """Contract these edges, and repair the instance if that leaves a bridge uncovered."""
        return self._merged(instance, [instance.edges[position] for position in positions])

    @property
    def _least_nodes(self) -> int:
        return 2 if self.parallel_links else 3

    def _merged(self, instance: Instance, pairs: Iterable[Edge]) -> Instance | None:
        block = {node: node for node in instance.nodes}
        for pair in pairs:
            kept, gone = sorted((block[end] for end in pair), key=_by_name)
            block = {node: kept if to == gone else to for node, to in block.items()}
        return self._mapped(instance, block)

    def _mapped(self, instance: Instance, block: Mapping[Node, Node]) -> Instance | None:
        """Move each node to its `block`. One that has none goes, with its edges and links."""
        names = sorted(set(block.values()), key=_by_name)
        if len(names) < self._least_nodes:
            return None
        # Integer nodes are renumbered without gaps, as a solver may use them as indexes.
        rank = {name: name if isinstance(name, str) else k for k, name in enumerate(names)}
        to = {node: rank[name] for node, name in block.items()}
        edges = [(to[u], to[v]) for u, v in instance.edges if u in to and v in to]
        links = [Link(to[u], to[v], c) for u, v, c in links_of(instance) if u in to and v in to]
        root = None if instance.root is None else to.get(instance.root)
        return self._repaired(edges, links, root, list(rank.values()))

    def _if_feasible(self, instance: Instance) -> Instance | None:
        return None if contract(instance).uncoverable else instance

    def _allowed(self, edges: Sequence[Edge], links: Iterable[Link]) -> list[Link]:
        """Drop loops, and also parallel links unless they are allowed."""
        taken, allowed = set(map(frozenset, edges)), []
        for link in links:
            if link.u != link.v and (self.parallel_links or frozenset(link[:2]) not in taken):
                taken.add(frozenset(link[:2]))
                allowed.append(link)
        return allowed

    def _repaired(
        self, edges: list[Edge], links: Sequence[Link], root: Node | None, nodes: Sequence[Node]
    ) -> Instance:
        """Drop loops, and add a short, cheap link over each bridge that no allowed link covers."""
        edges = [(u, v) for u, v in edges if u != v]
        cheapest = min((link.cost for link in links), default=self.least_cost)
        instance = Instance(edges, self._allowed(edges, links), root, nodes=nodes)
        while uncoverable := contract(instance).uncoverable:
            ends = set(edges[uncoverable[0]])
            hop = next((ends ^ set(edge) for edge in edges if len(ends & set(edge)) == 1), ends)
            instance = _with_links(
                instance, [*instance.links, (*sorted(hop, key=_by_name), cheapest)]
            )
        return instance

    def _with_links_restored(
        self, instance: Instance | None, before: Sequence[Link], rng: random.Random
    ) -> Instance | None:
        """Put the links that were lost since `before` somewhere else."""
        if instance is None or len(instance.links) >= len(before):
            return None
        links, nodes = links_of(instance), instance.nodes
        lost = Counter(link.cost for link in before) - Counter(link.cost for link in links)
        taken = {frozenset(pair[:2]) for pair in (*instance.edges, *links)}
        free = [pair for pair in combinations(nodes, 2) if frozenset(pair) not in taken]
        places = rng.sample(free, min(len(free), len(before) - len(links)))
        moved = [(*pair, cost) for pair, cost in zip(places, lost.elements(), strict=False)]
        return _with_links(instance, [*links, *moved])

    def _perturbed(self, instance: Instance, rng: random.Random) -> Instance:
        """Move ends of links anywhere, or slide ends of edges along neighbouring edges."""
        edges, links = list(instance.edges), list(links_of(instance))
        for _ in range(rng.randint(1, 3) if edges or links else 0):
            if links and (rng.random() < 0.6 or not edges):
                k = rng.randrange(len(links))
                stays, moves = rng.choice(links[k][:2]), rng.choice(instance.nodes)
                links[k] = Link(stays, moves, links[k].cost)
                continue
            k = rng.randrange(len(edges))
            stays, moves = rng.sample(edges[k], 2)
            neighbouring = [edge for edge in edges if moves in edge and stays not in edge]
            if neighbouring:
                u, v = rng.choice(neighbouring)
                edges[k] = (v if u == moves else u, stays)
        return self._repaired(edges, links, instance.root, instance.nodes)


def normalised(instance: Instance) -> Iterator[Instance]:
    """Yield the instance sorted, first with its nodes renumbered breadth-first and then without."""
    graph = nx.Graph(instance.edges)
    graph.add_nodes_from(instance.nodes)
    outward: list[Node] = []
    for start in instance.nodes if instance.root is None else (instance.root, *instance.nodes):
        if start not in outward:
            outward += nx.bfs_tree(graph, start)
    for names in (range(len(outward)), outward):
        to = dict(zip(outward, names, strict=True))
        edges = [sorted((to[u], to[v]), key=_by_name) for u, v in instance.edges]
        links = [(*sorted((to[u], to[v]), key=_by_name), c) for u, v, c in links_of(instance)]
        root = None if instance.root is None else to[instance.root]
        yield Instance(sorted(edges, key=_by_ends), sorted(links, key=_by_ends), root, nodes=names)


def _by_ends(pair: Sequence[Any]) -> list[tuple[bool, Node]]:
    return [_by_name(end) for end in pair[:2]]


def _by_name(node: Node) -> tuple[bool, Node]:
    return isinstance(node, str), node


def chunks(count: int) -> Iterator[range]:
    """Yield ranges of halving length, down to single positions, as in delta debugging."""
    for halvings in range(1, count.bit_length() + 1):
        length = -(-count // 2**halvings)
        for stop in range(count, 0, -length):
            yield range(max(0, stop - length), stop)


def _below(cost: Cost, least: int, parts: int) -> Iterator[Cost]:
    """Yield lower costs, each closer to this one than the last."""
    step = int((cost - least) * parts)
    while step > 0:
        yield cost - Fraction(step, parts)
        step //= 2


def _with_links(instance: Instance, links: Iterable[Sequence[object]]) -> Instance:
    return Instance(instance.edges, links, instance.root, nodes=instance.nodes)
