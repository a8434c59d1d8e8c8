"""Translates between the user's nodes and the numbered tree that the solvers work on."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from tapcert.api.result import Pair
from tapcert.errors import InputError, shown
from tapcert.model.components import components
from tapcert.model.network import Network
from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, ints
from tapcert.paper.values import as_amount, as_mapping, as_pair
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import Vector
from tapcert.rewiring.shadows import Shadow, end_edges, shadow_of


@dataclass(frozen=True, eq=False)
class UserGraph:
    """What the user gave. `nodes` ascends, and the other fields hold positions in it."""

    nodes: list[Hashable]
    position: dict[Hashable, int]
    by_node_id: Ints
    edges: Ints  # A row of two ends for each edge id.
    links: list[tuple[int, int]]  # By link id.
    unit: Fraction


def user_graph(network: Network, own: Mapping[Hashable, Hashable]) -> UserGraph:
    """`own` is the second result of `as_instance`. Under "all" the network must list its pairs."""
    instance, problem = network.instance, network.problem
    nodes: list[Any] = list(own.values() or instance.nodes)
    with suppress(TypeError):  # Nodes that do not compare keep the graph's order.
        nodes = sorted(nodes)
    position = {node: number for number, node in enumerate(nodes)}
    by_name = {name: position[own.get(name, name)] for name in instance.nodes}
    if instance.links == "all":
        links = [(network.name(problem, u), network.name(problem, v)) for u, v in problem.pairs]
    else:
        links = [(u, v) for u, v, _ in instance.links]
    return UserGraph(
        nodes,
        position,
        ints(list(by_name.values())),
        ints([by_name[end] for edge in instance.edges for end in edge]).reshape(-1, 2),
        [(by_name[u], by_name[v]) for u, v in links],
        network.unit,
    )


class Naming:
    """One rooted contraction of the user's graph. A vertex goes by its least node."""

    def __init__(self, graph: UserGraph, problem: Problem) -> None:
        self.graph, self.problem, self.tree = graph, problem, problem.tree

    @cached_property
    def wide(self) -> WideInstance:
        return WideInstance(self.problem)

    @cached_property
    def _least_beside(self) -> Ints:
        """For each node, the least node that is contracted with it."""
        contracted = np.delete(self.graph.edges, self.problem.edge_ids[1:], axis=0)
        return components(len(self.graph.nodes), contracted[:, 0], contracted[:, 1])

    @cached_property
    def _least_in(self) -> list[int]:
        least: list[int] = self._least_beside[self.graph.by_node_id[self.problem.node_ids]].tolist()
        return least

    @cached_property
    def _vertex_at(self) -> list[int]:
        vertex = {least: v for v, least in enumerate(self._least_in)}
        return [vertex[least] for least in self._least_beside.tolist()]

    # From the solvers' numbers to the user's names. Pairs and collections ascend.

    def vertex(self, v: int) -> Hashable:
        return self.graph.nodes[self._least_in[v]]

    def ascending(self, vertices: Iterable[int]) -> list[int]:
        return sorted(vertices, key=self._least_in.__getitem__)

    def link(self, shadow: Shadow) -> Pair:
        return self._pair(self._ends(shadow))

    def links(self, shadows: Iterable[Shadow]) -> tuple[Pair, ...]:
        return tuple(map(self.link, sorted(shadows, key=self._ends)))

    def vector(self, x: Mapping[Shadow, Fraction]) -> dict[Pair, Fraction]:
        return {self.link(shadow): Fraction(x[shadow]) for shadow in sorted(x, key=self._ends)}

    def bridge(self, edge: int) -> Pair:
        return self._pair(self._bridge_ends(edge))

    def bridges(self, edges: Iterable[int]) -> tuple[Pair, ...]:
        return tuple(map(self.bridge, sorted(edges, key=self._bridge_ends)))

    def given(self, links: Iterable[int]) -> tuple[Pair, ...]:
        """The problem's links as the user wrote them, and in the user's order."""
        ids = self.problem.link_ids[sorted(set(links))].tolist()
        return tuple(self._pair(self.graph.links[link]) for link in ids)

    def cost(self, shadows: Iterable[Shadow]) -> Fraction:
        return self.wide.cost(shadows) * self.graph.unit

    def _ends(self, shadow: Shadow) -> tuple[int, int]:
        return shadow_of(self._least_in[shadow[0]], self._least_in[shadow[1]])

    def _bridge_ends(self, edge: int) -> tuple[int, int]:
        return shadow_of(*self.graph.edges[self.problem.edge_ids[edge]].tolist())

    def _pair(self, ends: tuple[int, int]) -> Pair:
        return self.graph.nodes[ends[0]], self.graph.nodes[ends[1]]

    # From the user's names to the solvers' numbers. Any node of a vertex may stand for it.

    def read_vertex(self, node: Any) -> int:
        try:
            return self._vertex_at[self.graph.position[node]]
        except (KeyError, TypeError):
            raise InputError(f"{shown(node)} is not a node of the graph") from None

    def read_ends(self, link: object) -> Shadow:
        u, v = as_pair(link)
        return shadow_of(self.read_vertex(u), self.read_vertex(v))

    def read_shadow(self, link: object) -> Shadow:
        u, v = shadow = self.read_ends(link)
        if u == v:
            raise InputError(f"link {shown(link)} covers no bridge")
        first, last = map(self.wide.links_over, end_edges(self.tree, shadow))
        if set(first).isdisjoint(last):
            raise InputError(f"link {shown(link)} is neither a given link nor a shadow of one")
        return shadow

    def read_vector(self, x: object) -> Vector:
        """Drop the zeros, and add up the links that join the same two vertices."""
        vector: Vector = defaultdict(Fraction)
        for link, value in as_mapping(x, "x", "from links to numbers").items():
            self.read_ends(link)
            if amount := as_amount(value, f"x at {shown(link)}"):
                vector[self.read_shadow(link)] += amount
        return dict(sorted(vector.items()))
