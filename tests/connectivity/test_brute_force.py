"""On small random multigraphs, the cost and the bound equal those of brute force.

The graphs are the same in every run. `--multigraphs N` sets their number.
"""

import random
from collections import Counter
from fractions import Fraction

import pytest

from tapcert import Instance
from tapcert.invariants.connectivity.question import Question

CONNECTIVITIES = (1, 2, 3, 4)


def multigraph(rng, connectivity):
    """Any pairs at all, so with loops, parallel edges and isolated nodes."""
    every_pair = rng.random() < 0.25
    size = rng.randint(2, 6 if every_pair else 7)

    def pair():
        return [rng.randrange(size)] * 2 if rng.random() < 0.05 else rng.sample(range(size), 2)

    edges = [pair() for _ in range(rng.randint(0, size * (connectivity + 1) // 2))]
    if every_pair:
        return Instance(edges, "all", nodes=range(size))
    prices = rng.choice([[1], range(4), range(1, 100), [Fraction(n, 6) for n in range(13)]])
    prices = [10**17 + price for price in prices] if rng.random() < 0.1 else prices
    count = max(rng.randint(0, 15), rng.randint(0, 15))
    return Instance(edges, [(*pair(), rng.choice(prices)) for _ in range(count)], nodes=range(size))


@pytest.mark.parametrize("connectivity", CONNECTIVITIES)
def test_cost_and_bound_equal_brute_force(connectivity, request):
    rng, kinds = random.Random(connectivity), Counter()
    for _ in range(request.config.getoption("multigraphs") // len(CONNECTIVITIES)):
        question = Question(multigraph(rng, connectivity), connectivity)
        answer, least = question.answer("auto"), question.cost(question.by_brute_force)
        result, instance = answer.result, question.instance
        assert result.cost == result.lower_bound == question.cost(answer.solution) == least, (
            instance
        )
        assert not any(question.cuts.broken_rows(answer.solution)), instance
        assert result.partial == question.is_partial, instance
        kinds["all" if instance.links == "all" else "listed", result.partial] += 1
    print(f"K = {connectivity}: {kinds.total()} multigraphs, by links and partial: {dict(kinds)}")
    # Every pair together falls short only of a connectivity that is no less than the nodes.
    assert len(kinds) >= (3 if connectivity < 3 else 4)
