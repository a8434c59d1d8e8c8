"""Metamorphic checks: changes to an instance that should not change what a solver buys."""

import random
from collections.abc import Callable
from typing import NamedTuple

from tapcert.fuzzing.finding import links_of
from tapcert.model.instance import Instance

_FACTORS = (2, 3, 10, 1000)


class Variation(NamedTuple):
    """The changed instance, and the factor by which its costs grew."""

    instance: Instance
    factor: int = 1


def _renamed(instance: Instance, rng: random.Random) -> Variation:
    nodes = instance.nodes
    name = dict(zip(nodes, rng.sample(nodes, len(nodes)), strict=True))
    edges = [(name[u], name[v]) for u, v in instance.edges]
    links = [(name[u], name[v], cost) for u, v, cost in links_of(instance)]
    return Variation(Instance(edges, links, nodes=nodes))


def _reordered(instance: Instance, rng: random.Random) -> Variation:
    links = links_of(instance)
    return Variation(Instance(instance.edges, rng.sample(links, len(links)), nodes=instance.nodes))


def _scaled(instance: Instance, rng: random.Random) -> Variation:
    factor = rng.choice(_FACTORS)
    links = [(u, v, cost * factor) for u, v, cost in links_of(instance)]
    return Variation(Instance(instance.edges, links, nodes=instance.nodes), factor)


VARIATIONS: dict[str, Callable[[Instance, random.Random], Variation]] = {
    "renaming": _renamed,
    "reordering": _reordered,
    "scaling": _scaled,
}
