"""Chvátal-Gomory cuts from the tableau, for the gap that odd-set rows leave.

The floats from HiGHS only suggest the multiples. The cut is summed and rounded in integers, so it
is valid even if those floats are wrong.
"""

import numpy as np

from tapcert.lp.covering import NOISE, CoveringProgram, Point
from tapcert.lp.cuts.cut import Cut, Derivation, combined
from tapcert.model.deadline import Deadline
from tapcert.model.tree import Floats, Ints, ints

_DENOMINATORS = np.arange(2, 129)
_MAX_BOUND = 400
_MAX_TRIES = 500
_TRIES_PER_LINK = 3
_VIOLATION = 0.05


def gomory_cuts(program: CoveringProgram, point: Point, deadline: Deadline) -> list[Cut]:
    """Return violated cuts, trying only a few tableau rows for each group of fractional links."""
    rows, links = program.basis_rows(), point.fractional
    links = links[rows[links] >= 0]
    links = links[np.argsort(abs(point.x[links] - 0.5), kind="stable")]
    tried, tries = np.zeros(len(point.x), np.int64), 0
    cuts: dict[bytes, Cut] = {}
    for link in links.tolist():
        if tried[link] >= _TRIES_PER_LINK:
            continue
        if (tries := tries + 1) > _MAX_TRIES or deadline.expired:
            break
        if derivation := _derivation(program, int(rows[link]), point.x[link]):
            cut = _rounded(program, derivation, point.x)
            tried[cut.links] += 1
            violation = cut.bound - cut.weights @ point.x[cut.links]
            if violation > _VIOLATION and cut.bound <= _MAX_BOUND and cut.support.size:
                cuts[cut.links.tobytes() + cut.weights.tobytes()] = cut
    return list(cuts.values())


def _derivation(program: CoveringProgram, row: int, value: float) -> Derivation | None:
    """Derive a cut from a tableau row, or return None if no small denominator fits the row."""
    on_edges, on_cuts = program.multipliers(row)
    edges, cited = np.flatnonzero(abs(on_edges) > NOISE), np.flatnonzero(abs(on_cuts) > NOISE)
    cuts = [program.cuts[index] for index in cited.tolist()]
    # An odd-set row is stored doubled, so its surplus is even.
    sizes = ints([1 if cut.derivation else 2 for cut in cuts])
    factors = np.concatenate([on_edges[edges], on_cuts[cited] * sizes])
    if (fit := whole_multiples(factors, value)) is None:
        return None
    denominator, multiples = fit
    for_edges, for_cuts = 2 * multiples[: len(edges)], 2 * multiples[len(edges) :] // sizes
    return Derivation(
        2 * denominator,
        edges[for_edges > 0],
        for_edges[for_edges > 0],
        {cut: multiple for cut, multiple in zip(cuts, for_cuts.tolist(), strict=True) if multiple},
    )


def whole_multiples(factors: Floats, value: float) -> tuple[int, Ints] | None:
    """A small denominator and the multiples over it, for a tableau row with these multipliers.

    We take the multiple of the row whose right side gains most from rounding up, and keep the
    fractional parts of its multipliers.
    """
    scaled = np.outer(_DENOMINATORS, np.unique(np.round(factors % 1, 9)))
    fitting = _DENOMINATORS[(abs(scaled - np.rint(scaled)) < 10 * NOISE).all(axis=1)]
    if not fitting.size:
        return None
    denominator = int(fitting[0])
    times = np.arange(1, denominator)
    best = times[(-times * round(value * denominator) % denominator).argmax()]
    return denominator, ints(np.rint(factors * denominator)) * best % denominator


def _rounded(program: CoveringProgram, derivation: Derivation, x: Floats) -> Cut:
    """Round each coefficient up, or down where x is 1 by using the bound x <= 1."""
    on_edges = np.zeros(program.problem.tree.size, np.int64)
    on_edges[derivation.edges] = derivation.edge_multiples
    coefficients, side = combined(program.problem, on_edges, derivation.cuts)
    mentioned = coefficients > 0
    for cut in derivation.cuts:
        mentioned[cut.links] = True
    links = np.flatnonzero(mentioned)
    weights, rest = np.divmod(coefficients[links], derivation.denominator)
    full = x[links] > 1 - NOISE
    bound = -((int(rest[full].sum()) - side) // derivation.denominator)
    return Cut(links, weights + ((rest > 0) & ~full), ints([]), bound, derivation)
