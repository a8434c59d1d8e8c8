"""Finds violated halves of sums of rows, by Gaussian elimination modulo 2.

Half of a sum of rows, rounded, is violated if the sum's right side is odd and its loss is below 1.
The loss adds up each row's surplus, and for each link with an odd coefficient, the distance of x
from its nearer bound. We cancel the greatest losses first. Sets are held as the bits of integers.
"""

from collections.abc import Iterator

import numpy as np

from tapcert.connectivity.cutting.relaxation import Relaxation, Solution
from tapcert.connectivity.cutting.rows import Row, rounded_row
from tapcert.lp.covering import NOISE
from tapcert.model.deadline import Deadline
from tapcert.model.tree import Ints, Mask

_MOST_LOSS = 0.9
_MOST_ROWS_IN_A_SUM = 400


def zero_half_rows(
    relaxation: Relaxation, solution: Solution, rng: np.random.Generator, deadline: Deadline
) -> list[Row]:
    x, entries, rows = solution.x, relaxation.entries, relaxation.rows
    surplus = relaxation.surplus(x)
    is_odd = (entries.values % 2 == 1) & (surplus < _MOST_LOSS)[entries.rows]
    at_one = np.bincount(entries.rows[is_odd & (x > 0.5)[entries.columns]], minlength=len(rows))
    distance = np.minimum(x, 1 - x)
    is_loss = is_odd & (distance > NOISE)[entries.columns]
    tried = np.unique(entries.rows[is_loss])
    loose = tried[surplus[tried] > NOISE]

    # A bit stands for a fractional link or for a surplus, and a higher bit for a greater loss.
    links, link_of_entry = np.unique(entries.columns[is_loss], return_inverse=True)
    losses = np.append(distance[links], surplus[loose])
    by_loss = np.lexsort((rng.random(len(losses)), losses.round(6)))
    bit_of = np.argsort(by_loss)
    bits = dict.fromkeys(tried.tolist(), 0)
    owners = np.append(entries.rows[is_loss], loose)
    own_bits = np.append(bit_of[link_of_entry], bit_of[len(links) :])
    for row, bit in zip(owners.tolist(), own_bits.tolist(), strict=True):
        bits[row] |= 1 << bit

    order: list[int] = _short_and_tight_first(relaxation, tried, surplus > NOISE, rng).tolist()
    parities = [(rows[row].bound + int(at_one[row])) % 2 for row in order]
    found = []
    for members in _odd_sums([bits[row] for row in order], parities, losses[by_loss].tolist()):
        if deadline.expired:
            break
        if members.bit_count() <= _MOST_ROWS_IN_A_SUM:
            found.append(rounded_row({rows[order[i]]: 1 for i in _bits(members)}, 2, x))
    return found


def _short_and_tight_first(
    relaxation: Relaxation, tried: Ints, is_loose: Mask, rng: np.random.Generator
) -> Ints:
    lengths = np.bincount(relaxation.entries.rows)[tried] * (1 + rng.random(len(tried)))
    return tried[np.lexsort((lengths, is_loose[tried]))]


def _odd_sums(vectors: list[int], parities: list[int], losses: list[float]) -> Iterator[int]:
    """Reduce each vector by those before it, and yield its best odd sum if that loses little."""
    pivots: dict[int, tuple[int, int, int]] = {}
    for index, (vector, parity) in enumerate(zip(vectors, parities, strict=True)):
        members, best, least = 1 << index, 0, _MOST_LOSS
        while True:
            if parity and (loss := _loss(vector, losses, least)) < least - NOISE:
                best, least = members, loss
            if (pivot := pivots.get(vector.bit_length())) is None:
                break
            vector, parity, members = vector ^ pivot[0], parity ^ pivot[1], members ^ pivot[2]
        if vector:
            pivots[vector.bit_length()] = vector, parity, members
        if best:
            yield best


def _loss(vector: int, losses: list[float], enough: float) -> float:
    total = 0.0
    for bit in _bits(vector):
        if (total := total + losses[bit]) >= enough:
            break
    return total


def _bits(number: int) -> Iterator[int]:
    """From the highest down."""
    while number:
        yield (bit := number.bit_length() - 1)
        number ^= 1 << bit
