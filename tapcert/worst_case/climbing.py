"""The local search. It keeps the best instance of each niche, and changes the better ones most."""

import math
import random
from collections.abc import Hashable, Iterator

from tapcert.fuzzing.drawing.engine import search
from tapcert.fuzzing.drawing.mixture import with_paper
from tapcert.fuzzing.finding import links_of
from tapcert.model.instance import Instance
from tapcert.worst_case.costs import in_lowest_terms, repriced, rescaled, with_equal_costs
from tapcert.worst_case.measuring import Meter, Reading
from tapcert.worst_case.moves import glued, moved, saturated

_DRAWS = 50
_PATIENCE = 1500  # Attempts without a gain in score, before a restart.
_LEAST_GAIN = 1e-3
# Scores are divided by these, as a share of the best score, to choose a parent and to replace one.
_PARENT_HEAT = 0.05
_RIVAL_HEAT = 0.01
# Small instances are quicker to measure, and leave room to grow.
_NODE_PENALTY = 0.008
_PRUNING = 0.8
_SATURATION = 0.9
_GLUING = 0.15
_REPRICING = 0.3
# Equal costs leave only the shape to search, so even a weighted search spends steps on them.
_EQUAL_COSTS = 0.5


def climb(meter: Meter, rng: random.Random) -> Iterator[Reading]:
    """Start from fresh draws, and yield every reading until the scores stop rising."""
    return _Climb(meter, rng).run()


class _Climb:
    def __init__(self, meter: Meter, rng: random.Random) -> None:
        self._meter, self._subject, self._rng = meter, meter.subject, rng
        self._elites: dict[tuple[Hashable, bool], tuple[float, Reading]] = {}
        self._seen: set[Instance] = set()
        self._top = -math.inf
        self._patience = _PATIENCE

    def run(self) -> Iterator[Reading]:
        for draw in self._draws():
            yield from self._tried(draw)
            yield from self._tried(with_equal_costs(draw))
        while self._patience:
            self._patience -= 1
            weighted = self._subject.weighted and not self._chance(_EQUAL_COSTS)
            breed = self._glued if self._chance(_GLUING) else self._child
            yield from self._tried(breed(weighted))

    def _draws(self) -> list[Instance]:
        draws = []

        def keep(draw: Instance) -> bool:
            draws.append(Instance(draw.edges, draw.links, draw.root or 0))
            return False

        search(with_paper(self._subject.limits), keep, _DRAWS, self._rng.getrandbits(64))
        return draws

    def _tried(self, instance: Instance | None) -> Iterator[Reading]:
        """Measure a candidate. If it shows a loss, perhaps go on to its worst costs."""
        while instance is not None and self._is_new(instance := in_lowest_terms(instance)):
            reading = self._meter.measure(instance)
            yield reading
            self._offer(reading)
            if not self._subject.weighted or reading.value == 1 or not self._chance(_REPRICING):
                return
            instance = repriced(reading, self._rng)

    def _is_new(self, instance: Instance) -> bool:
        return instance not in self._seen and self._subject.admits(instance)

    def _offer(self, reading: Reading) -> None:
        instance = reading.instance
        self._seen.add(instance)
        # The logarithm lets the same steps serve a ratio of 1.1 and one of 1,000.
        score = math.log(reading.value) + reading.hint - _NODE_PENALTY * len(instance.nodes)
        niche = reading.niche, _has_equal_costs(instance)
        rival, _ = self._elites.get(niche, (-math.inf, None))
        if score >= rival - _RIVAL_HEAT * self._rng.expovariate(1):
            self._elites[niche] = score, reading
        if score > self._top + _LEAST_GAIN:
            self._top, self._patience = score, _PATIENCE

    def _parent(self, weighted: bool) -> Reading:
        elites = [elite for (_, equal), elite in self._elites.items() if weighted or equal]
        best = max(score for score, _ in elites)
        odds = [math.exp((score - best) / _PARENT_HEAT) for score, _ in elites]
        return self._rng.choices(elites, odds)[0][1]

    def _child(self, weighted: bool) -> Instance | None:
        parent, subject, rng = self._parent(weighted), self._subject, self._rng
        if weighted and parent.value > 1 and self._chance(_REPRICING):
            return repriced(parent, rng)
        # A gap never falls when the links outside the LP's point go.
        instance = parent.pruned if not parent.paid or self._chance(_PRUNING) else parent.instance
        child = moved(rescaled(instance) if weighted else instance, subject.editor, rng, weighted)
        if child is None or len(child.nodes) > subject.max_nodes:
            return None
        if not self._chance(_SATURATION):
            return child
        return saturated(child, subject, rng, weighted)

    def _glued(self, weighted: bool) -> Instance:
        one, other = (rescaled(self._parent(weighted).pruned) for _ in range(2))
        return glued(one, other)

    def _chance(self, probability: float) -> bool:
        return self._rng.random() < probability


def _has_equal_costs(instance: Instance) -> bool:
    return len({link.cost for link in links_of(instance)}) == 1
