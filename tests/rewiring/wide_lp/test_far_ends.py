"""The search over far ends, against trying every choice."""

from itertools import combinations, product
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from tapcert.model.deadline import NEVER
from tapcert.rewiring.wide_lp.far_ends import PricedCrossLink, cheapest_cross_links
from tests import steady

# The sets of leaves below the vertices of a binary tree.
BELOW = [range(start, start + size) for size in (1, 2, 4, 8) for start in range(0, 8, size)]
PRICES = st.integers(-4, 4) | steady.integers(10**30, 10**30 + 3)
CROSS_LINKS = st.builds(
    PricedCrossLink, PRICES, st.sampled_from(BELOW), st.just((0, 1)), st.just(1)
)
CHAINS = st.lists(CROSS_LINKS, min_size=1, max_size=5).map(
    lambda c: sorted(c, key=lambda e: e.price)
)


@settings(max_examples=300)
@given(st.lists(CHAINS, max_size=5), st.none() | st.integers(-8, 8))
def test_it_finds_the_cheapest_cross_links_that_share_no_leaf(chains, under):
    totals = [
        sum(option.price for option in chosen)
        for chosen in product(*chains)
        if all(set(a.far_leaves).isdisjoint(b.far_leaves) for a, b in combinations(chosen, 2))
    ]
    least = min((total for total in totals if under is None or total < under), default=None)
    found = cheapest_cross_links(chains, under, NEVER)
    assert (None if found is None else sum(option.price for option in found)) == least


@pytest.mark.parametrize("seed", range(30))
def test_chains_that_want_the_same_leaves_get_the_cheapest_assignment(seed):
    """Every chain prefers the first leaves, so a newcomer displaces several others."""
    rng, leaves = Random(seed), range(7)
    prices = [[rng.randint(-30, 30) + 20 * leaf for leaf in leaves] for _ in leaves]
    chains = [
        sorted(
            (
                PricedCrossLink(price, range(leaf, leaf + 1), (0, 1), 1)
                for leaf, price in enumerate(row)
            ),
            key=lambda option: option.price,
        )
        for row in prices
    ]
    least = sum(prices[i][j] for i, j in zip(*linear_sum_assignment(prices), strict=True))
    assert sum(option.price for option in cheapest_cross_links(chains, None, NEVER)) == least
