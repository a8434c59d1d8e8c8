import random
from fractions import Fraction

from tapcert import Instance
from tapcert.worst_case.costs import in_lowest_terms, repriced
from tests.worst_case.subjects import STAR, TRIANGLE, meter_of


def test_the_worst_costs_of_a_triangle_are_equal():
    uneven = Instance(STAR, [(1, 2, 4), (0, 1, 9), (1, 3, 5), (2, 3, 6)], 0)
    reading = meter_of("cut-gap").measure(uneven)
    assert reading.value == Fraction(6, 5)
    assert in_lowest_terms(repriced(reading, random.Random(0))) == TRIANGLE


def test_repricing_leads_a_method_to_its_bound():
    meter, rng = meter_of("two-approx"), random.Random(0)
    reading = meter.measure(Instance(STAR[:2], [(0, 1, 6), (0, 2, 7), (1, 2, 10)], 0))
    assert reading.value == Fraction(13, 10)
    for _ in range(60):
        if instance := repriced(reading, rng):
            reading = max(reading, meter.measure(instance), key=lambda each: each.value)
    assert reading.value > Fraction(199, 100)
