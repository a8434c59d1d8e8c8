"""Small random instances, and their optima by enumeration."""

from fractions import Fraction
from itertools import combinations

import numpy as np

import tapcert

COSTS = {
    "unit": lambda rng: 1,
    "small": lambda rng: rng.randint(0, 9),
    "floats": lambda rng: rng.uniform(1, 2),
    "close": lambda rng: 10**30 + rng.randint(0, 9),
    "spread": lambda rng: rng.randint(1, 9) * 10 ** rng.choice([0, 0, 20, 60, 390]),
}


def random_instance(rng, costs):
    size = rng.randint(1, 7)

    def pair():
        return rng.randrange(size), rng.randrange(size)

    ring = [(v, (v + 1) % size) for v in range(size)] if rng.random() < 0.5 else []
    edges = ring + [pair() for _ in range(rng.randint(0, size))]
    links = [(*pair(), COSTS[costs](rng)) for _ in range(rng.randint(0, 13))]
    return tapcert.Instance(edges, links, nodes=range(size))


def optimum(instance, connectivity):
    """The least cost of lifting each cut as far as it can be lifted."""
    links = instance.links
    subsets = np.arange(2 ** len(links))[:, None] >> np.arange(len(links)) & 1
    for count in range(1, len(instance.nodes)):
        for side in combinations(instance.nodes[1:], count):
            edges = sum((u in side) != (v in side) for u, v in instance.edges)
            crossing = np.array([(u in side) != (v in side) for u, v, _ in links], int)
            subsets = subsets[subsets @ crossing >= min(connectivity - edges, crossing.sum())]
    unit = Fraction(1, max((link.cost.denominator for link in links), default=1) * 10**17)
    costs = np.array([int(link.cost / unit) for link in links], object)
    return min(subsets.astype(object) @ costs) * unit


def ring_with_chords(rng, size, reach, costs):
    """Its minimum cuts cross, which leaves the LP far from the optimum."""
    ring = [(v, (v + 1) % size) for v in range(size)]
    pairs = [(v, (v + step) % size) for v in range(size) for step in range(1, reach + 1)]
    return tapcert.Instance(ring, [(u, v, COSTS[costs](rng)) for u, v in pairs])
