"""The draws of the seeded suite, which the planted faults are held against too."""

from hypothesis import given, seed, settings

from tapcert_strategies.paper import PAPER_STRATEGIES

SEEDED_DRAWS = 40


def for_each_seeded_draw(strategy, check):
    test = given(PAPER_STRATEGIES[strategy])(check)
    seed(strategy)(settings(max_examples=SEEDED_DRAWS)(test))()


def for_each_random_draw(strategy, check, count):
    settings(max_examples=count)(given(PAPER_STRATEGIES[strategy])(check))()
