"""Runs Hypothesis outside a test suite: silently, from a seed, and with no files of its own."""

import os
from collections.abc import Callable

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.errors import Flaky, FlakyStrategyDefinition

from tapcert.fuzzing.drawing.mixture import Strategy
from tapcert.model.instance import Instance


class StopSearch(BaseException):
    """Ends a search from within. Hypothesis would take an `Exception` for a failure."""


class _FailedError(Exception):
    pass


def search(
    strategy: Strategy,
    fails: Callable[[Instance], bool],
    count: int,
    seed: int,
    *,
    targeted: bool = False,
    as_guest: bool = False,
) -> None:
    """Pass `count` draws to `fails`. Once one fails, pass simpler ones instead.

    With `targeted`, half of the draws are changes to those that scored best in `hypothesis.target`.
    `as_guest` is for a user's process and strategy. It changes no global setting, and hides no
    fault of the strategy.
    """
    if not as_guest:
        set_hypothesis_home_dir(os.devnull)
    errors = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=count,
        phases=[Phase.generate, Phase.shrink, *[Phase.target] * targeted],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @hypothesis.given(strategy)
    def passes(instance: Instance) -> None:
        try:
            failed = fails(instance)
        except Exception as error:
            errors.append(error)
            raise StopSearch from None
        if failed:
            raise _FailedError

    try:
        passes()
    except (StopSearch, _FailedError, Flaky) as ending:
        if as_guest and isinstance(ending, FlakyStrategyDefinition):
            raise
    if errors:
        raise errors[0]
