"""Rounding B (Lemma 12): choose local solutions, and then rewire pairs of cross-links."""

import random
from collections import defaultdict
from dataclasses import dataclass

from tapcert.model.deadline import NEVER, Deadline
from tapcert.rewiring.instance import Kind, WideInstance
from tapcert.rewiring.point import Vector, WidePoint
from tapcert.rewiring.roundings.derandomisation import Choice, active_vertices, derandomise, sample
from tapcert.rewiring.roundings.matching import greedy_matching, heaviest_matching, sparsify
from tapcert.rewiring.shadows import Shadow


@dataclass(frozen=True)
class SparseMatching:
    """Lemma 13 applied to each cost group: the sparse vector z, and its greedy matching M."""

    z: Vector
    matching: list[Shadow]


@dataclass(frozen=True)
class RewiredRounding:
    """The chosen local solutions L_i, and the cover B that Proposition 11 makes of them."""

    chosen: Choice
    rewired: list[Shadow]  # Each takes the place of the cross-links at its two ends.
    cover: set[Shadow]


def sparse_matching(point: WidePoint, deadline: Deadline) -> SparseMatching:
    groups: dict[int, Vector] = defaultdict(dict)
    for shadow, value in point.part(Kind.CRITICAL).items():
        groups[point.instance.group(shadow)][shadow] = value
    parts = [sparsify(x, deadline) for x in groups.values()]
    z = {shadow: value for part in parts for shadow, value in part.items()}
    return SparseMatching(z, [shadow for part in parts for shadow in greedy_matching(part)])


def round_by_rewiring(
    point: WidePoint, sparse: SparseMatching, rng: random.Random | None, deadline: Deadline
) -> RewiredRounding:
    chosen = derandomise(point, sparse.matching) if rng is None else sample(point, rng)
    return rewire_choice(point.instance, chosen, deadline)


def rewire_choice(
    instance: WideInstance, chosen: Choice, deadline: Deadline = NEVER
) -> RewiredRounding:
    """Rewire along a best matching of the active vertices, which saves at least as much as M."""
    active = dict(pair for top in chosen for pair in active_vertices(instance, top, chosen[top]))
    gains = {}
    for shadow in instance.cross_shadows:
        old = [active.get((v, instance.group(shadow))) for v in shadow]
        if all(old) and instance.kind(shadow) is Kind.CRITICAL:
            gains[shadow] = instance.cost(filter(None, old)) - instance.price(shadow)
    rewired = heaviest_matching(gains, deadline)
    # We remove a replaced link only from its own subtree's local solution, because the subtree at
    # its other end may still need it.
    kept = {top: set(column) for top, column in chosen.items()}
    for shadow in rewired:
        for v in shadow:
            kept[instance.top_of[v]].remove(active[v, instance.group(shadow)])
    return RewiredRounding(chosen, rewired, set(rewired).union(*kept.values()))
