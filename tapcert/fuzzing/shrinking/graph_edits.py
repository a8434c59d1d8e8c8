"""Small changes to an instance whose network is to reach a given connectivity."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.judging.promises import weak_cuts
from tapcert.fuzzing.shrinking.edits import RANDOM_EDITS, Editor, chunks
from tapcert.model.instance import Edge, Instance, Link, Node
from tapcert_strategies.cuts import Sketch, lowered


@dataclass(frozen=True)
class MultigraphEditor(Editor):
    """For the built-in methods, which take any multigraph and any links."""

    def edge_contractions(self, instance: Instance) -> Iterator[Instance | None]:
        """Besides, delete nodes and edges, which a tree could not spare."""
        nodes, edges = instance.nodes, instance.edges
        for chunk in chunks(len(nodes)):
            yield self._without(instance, nodes[chunk.start : chunk.stop])
        yield from super().edge_contractions(instance)
        for chunk in chunks(len(edges)):
            rest = [*edges[: chunk.start], *edges[chunk.stop :]]
            yield self._repaired(rest, links_of(instance), instance.root, nodes)

    def compound_edits(self, instance: Instance) -> Iterator[Instance | None]:
        for pair in combinations(instance.nodes, 2):
            yield self._merged(instance, [pair])
            yield self._without(instance, pair)
        rng = random.Random(0)
        for _ in range(RANDOM_EDITS if len(instance.nodes) > self._least_nodes else 0):
            perturbed, (u, v) = self._perturbed(instance, rng), rng.sample(instance.nodes, 2)
            merges = rng.random() < 0.5
            yield self._merged(perturbed, [(u, v)]) if merges else self._without(perturbed, [u])

    def _without(self, instance: Instance, nodes: Sequence[Node]) -> Instance | None:
        return self._mapped(instance, {node: node for node in instance.nodes if node not in nodes})

    def _if_feasible(self, instance: Instance) -> Instance | None:
        return instance

    def _repaired(
        self, edges: list[Edge], links: Sequence[Link], root: Node | None, nodes: Sequence[Node]
    ) -> Instance:
        return Instance(edges, links, root, nodes=nodes)


@dataclass(frozen=True)
class GraphEditor(MultigraphEditor):
    """Keeps the graph simple and one short of `connectivity`, with links that lift it."""

    connectivity: int

    @property
    def _least_nodes(self) -> int:
        return self.connectivity + 1

    def _if_feasible(self, instance: Instance) -> Instance | None:
        return None if weak_cuts(instance, links_of(instance), self.connectivity) else instance

    def _repaired(
        self, edges: list[Edge], links: Sequence[Link], root: Node | None, nodes: Sequence[Node]
    ) -> Instance:
        """Add or drop edges as the connectivity demands, and add cheap links across weak cuts."""
        number, size = {node: k for k, node in enumerate(nodes)}, len(nodes)
        graph = Sketch(size)
        for u, v in edges:
            if graph.admits(number[u], number[v], parallel=False):
                graph.add(number[u], number[v])
        _lift(graph, self.connectivity - 1)
        pairs = lowered(size, graph.pairs, self.connectivity - 1)
        given = {frozenset(edge): edge for edge in edges}
        named = [(nodes[u], nodes[v]) for u, v in pairs]
        edges = [given.get(frozenset(edge), edge) for edge in named]

        kept = self._allowed(edges, links)
        both = Sketch(size, [*pairs, *((number[u], number[v]) for u, v, _ in kept)])
        _lift(both, self.connectivity)
        cheapest = min((link.cost for link in links), default=self.least_cost)
        added = [
            Link(nodes[u], nodes[v], cheapest) for u, v in both.pairs[len(pairs) + len(kept) :]
        ]
        return Instance(edges, kept + added, root, nodes=nodes)


def _lift(graph: Sketch, need: int) -> None:
    graph.lift(need, False, lambda free: graph.lightest(free)[0])
