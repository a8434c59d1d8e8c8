"""Chooses costs. Once the LP's point and the returned covers are fixed, the worst solve an LP."""

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import permutations

from tapcert.fuzzing.finding import links_of
from tapcert.lp.exact.program import ExactProgram
from tapcert.model.instance import Instance, Link
from tapcert.worst_case.measuring import Reading
from tapcert.worst_case.optimum import CoverTable

# The cost of a cover. It has many divisors, so that the usual vertices are met exactly.
_SCALE = 55_440
_ROUNDS = 60
_TOLERANCE = 1e-4
# A solver's answer holds only nearby, so only some costs change, by at most one of these factors.
_REACHES = (1.1, 1.5, 4, 30)
# The LP's own costs lie on ties, which a step that stops short of them avoids.
_STEPS = (0.9, 0.995, 1)
_KEEPING_ORDER = 0.85


def rescaled(instance: Instance) -> Instance:
    """Scale the costs so that small changes are possible, and no run of them can overflow."""
    costs = [int(link.cost) for link in links_of(instance)]
    if (most := max(costs)) > _SCALE:
        return _priced(instance, (cost * _SCALE / most / 2 for cost in costs))
    return _priced(instance, (cost * max(1, _SCALE // 2 // most) for cost in costs))


def with_equal_costs(instance: Instance) -> Instance:
    return _priced(instance, (1 for _ in instance.links))


def in_lowest_terms(instance: Instance) -> Instance:
    costs = [int(link.cost) for link in links_of(instance)]
    divisor = math.gcd(*costs)
    return _priced(instance, (cost // divisor for cost in costs)) if divisor > 1 else instance


def repriced(reading: Reading, rng: random.Random) -> Instance | None:
    """Keep the links in use, and make the point as cheap as it can be against the covers."""
    instance, used = reading.pruned, sorted(reading.used)
    links = links_of(instance)
    parts = math.lcm(*(share.denominator for share in reading.point.values()))
    point = [int(reading.point.get(link, 0) * parts) for link in used]
    program = ExactProgram(max(point))
    program.add_columns((share, {}) for share in point)
    if not reading.paid:
        program.add_rows(({k: 1}, 1) for k in range(len(used)))
        costs = _with_every_cover(program, instance, parts, [0] * len(used), _SCALE)
        return None if costs is None else _priced(instance, costs)
    paid = [[used.index(link) for link in cover] for cover in reading.paid]
    least = min(sum(links[k].cost for k in cover) for cover in paid)
    now = [float(link.cost * _SCALE / least) for link in links]
    reach, step = rng.choice(_REACHES), rng.choice(_STEPS)
    program.add_rows((dict.fromkeys(cover, 1), _SCALE) for cover in paid)
    free = rng.sample(range(len(now)), rng.randint(1, len(now)))
    for k, cost in enumerate(now):
        factor = reach if k in free else 1
        program.add_rows([({k: 1}, math.ceil(cost / factor)), ({k: -1}, -math.ceil(cost * factor))])
    program.add_rows(row for row in _orders(links, point) if rng.random() < _KEEPING_ORDER)
    costs = _with_every_cover(program, instance, parts, point, 0)
    if costs is None:
        return None
    return _priced(instance, (a + step * (b - a) for a, b in zip(now, costs, strict=True)))


def _orders(links: Sequence[Link], point: list[int]) -> Iterator[tuple[dict[int, int], int]]:
    """Rows that keep each link outside the point as tempting as its dearer neighbours in it."""
    for (j, decoy), (k, rival) in permutations(enumerate(links), 2):
        if point[k] > point[j] == 0 and decoy.cost <= rival.cost and {*decoy[:2]} & {*rival[:2]}:
            yield {k: 1, j: -1}, 0


def _with_every_cover(
    program: ExactProgram, instance: Instance, parts: int, point: list[int], extra: int
) -> list[float] | None:
    """Solve with the rows c(cover) >= c(point / parts) + extra, adding those that are violated."""
    for _ in range(_ROUNDS):
        if (solution := program.solve_in_floats()) is None:
            return None
        costs = [solution.point.get(k, 0) for k in range(len(point))]
        cover = set(CoverTable.of(_priced(instance, costs)).cover)
        row = {k: parts * (k in cover) - share for k, share in enumerate(point)}
        if _product(row, costs) >= parts * (extra - _TOLERANCE * _SCALE):
            return costs
        program.add_rows([(row, parts * extra)])
    return None


def _product(row: Mapping[int, int], costs: list[float]) -> float:
    return sum(coefficient * costs[k] for k, coefficient in row.items())


def _priced(instance: Instance, costs: Iterable[float]) -> Instance:
    priced = zip(links_of(instance), costs, strict=True)
    links = [(u, v, max(1, round(cost))) for (u, v, _), cost in priced]
    return Instance(instance.edges, links, instance.root)
