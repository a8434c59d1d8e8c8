"""Bounds a cluster's table from below by a few linear inequalities, by sequential lifting."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tapcert.proof.prices import Exact


@dataclass(frozen=True, eq=False)
class Inequality:
    """The cost inside a cluster, plus the `weights` of its boundary links, is at least `bound`."""

    weights: list[int]
    bound: int


def inequalities(least: Exact, needed: Exact) -> Iterator[tuple[Inequality, Exact]]:
    """Yield inequalities until each entry of `needed` is shown. None may be above `least`.

    Each comes with the table of the costs inside that it shows. A cost of 0 needs no showing.
    """
    exact, needed = least.ravel(), needed.ravel()
    unmet = np.flatnonzero(needed > 0)
    while unmet.size:
        spare = exact[unmet] - needed[unmet]
        tightest = unmet[spare == spare.min()]
        inequality, shown = _lifted(exact, least.ndim, int(tightest[exact[tightest].argmax()]))
        yield inequality, shown.reshape(least.shape)
        unmet = unmet[shown[unmet] < needed[unmet]]


def _lifted(exact: Exact, links: int, choice: int) -> tuple[Inequality, Exact]:
    """Start from the one entry `choice`, and free one link at a time at the best valid slope.

    No weight is negative, because taking a link on the boundary never raises the cost inside.
    """
    taken = [choice >> (links - 1 - axis) & 1 for axis in range(links)]
    order = sorted(range(links), key=taken.__getitem__)
    # The first 2**n of these differ from `choice` only in the first n links of `order`.
    entries = np.arange(2**links).reshape((2,) * links).transpose(order[::-1]).ravel() ^ choice
    values = exact[entries]
    weights, bound = [0] * links, int(values[0])
    for freed, axis in enumerate(order):
        done, flipped = values[: 2**freed], values[2**freed : 2 ** (freed + 1)]
        slope = int((flipped - done).min())
        flipped[:] = done + slope
        weights[axis] = slope if taken[axis] else -slope
        bound += slope * taken[axis]
    shown = np.empty_like(values)
    shown[entries] = values
    return Inequality(weights, bound), shown
