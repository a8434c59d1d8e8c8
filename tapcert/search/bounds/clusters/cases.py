"""Splits the choices of a few links into cases, each of which one given combination closes."""

from collections.abc import Callable, Iterator

import numpy as np

from tapcert.proof.prices import Exact
from tapcert.proof.steps import Branch, Combine, Fix, Step


def closing_steps(
    links: list[int], reduced: Exact, surplus: Exact, combination: Callable[[int], Combine]
) -> Iterator[Step]:
    """Combination i closes the choices x with `surplus[i]` + `reduced[i]` . x >= 0.

    Every choice must be closed by some combination. Each step costs the verifier the whole scope,
    so we prefer `fix`, which does the work of many branches.
    """
    gains = np.maximum(-reduced, 0).T, np.maximum(reduced, 0).T  # From fixing a link to 0, or to 1.
    cases = [(-surplus + gains[0].sum(axis=0), abs(reduced))]
    while cases:
        shortfall, stakes = cases.pop()
        if shortfall[best := int(shortfall.argmin())] <= 0:
            yield combination(best)
            continue
        decisive = stakes >= shortfall[:, None]
        best, left = int(decisive.sum(axis=1).argmax()), stakes.copy()
        if axes := np.flatnonzero(decisive[best]).tolist():
            fixed: tuple[list[int], list[int]] = [], []
            for axis in axes:
                value = int(reduced[best, axis] < 0)
                fixed[value].append(links[axis])
                shortfall, left[:, axis] = shortfall - gains[value][axis], 0
            yield Fix(combination(best), *fixed)
            cases.append((shortfall, left))
        else:
            axis = _most_promising(shortfall, stakes)
            left[:, axis] = 0
            yield Branch(links[axis])
            cases += [(shortfall - gains[1][axis], left), (shortfall - gains[0][axis], left)]


def _most_promising(shortfall: Exact, stakes: Exact) -> int:
    """The free link that matters most to the combinations that are nearest to closing the case."""
    total = stakes.sum(axis=1)
    hopeful = total >= shortfall
    nearness = np.array(1 - shortfall[hopeful] / total[hopeful] / 2, float)
    shares = np.array(stakes[hopeful] / shortfall[hopeful, None], float)
    return int((nearness**4 @ shares**2).argmax())
