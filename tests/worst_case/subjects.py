"""What the tests of the search share."""

import random
from itertools import islice

from tapcert import Instance
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.worst_case.climbing import climb
from tapcert.worst_case.measuring import Meter
from tapcert.worst_case.subject import GAPS, checked_subject

STAR = [(0, 1), (0, 2), (0, 3)]
TRIANGLE = Instance(STAR, [(1, 2), (1, 3), (2, 3)], 0)


def meter_of(name, weighted=False, max_nodes=16, timeout=None):
    """`name` is a gap's or a method's."""
    quantity, method = (name, None) if name in GAPS else ("ratio", name)
    subject = checked_subject(quantity, method, Requirements(timeout=timeout), weighted, max_nodes)
    return Meter(subject, Runner(None), seed=0)


def readings(meter, seed, steps):
    """The first readings of as many climbs as they take."""
    rng = random.Random(seed)

    def endless():
        while True:
            yield from climb(meter, rng)

    return islice(endless(), steps)
