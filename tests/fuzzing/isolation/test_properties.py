"""What a property may take and return. Nothing but True and None passes."""

import functools
from fractions import Fraction
from unittest import mock

import hypothesis
import numpy as np
import pytest

from tapcert import InputError
from tapcert.fuzzing.isolation.properties import HELD, REJECTED, UNCHECKED, Property
from tapcert_strategies import instances
from tests.fuzzing import properties
from tests.fuzzing.helpers import path_of


def ruling(function):
    return Property(function, "mine:claim")(path_of(3))


def passed_through(function):
    return functools.wraps(function)(lambda *arguments: function(*arguments))


@pytest.mark.parametrize("value", [True, np.True_, None])
def test_true_and_none_pass(value):
    assert ruling(lambda instance: value) == HELD


@pytest.mark.parametrize("value", [False, np.False_])
def test_false_fails(value):
    fault = ruling(lambda instance: value)
    assert (fault.invariant, fault.message) == ("property", "mine:claim returned False")


@pytest.mark.parametrize(
    "value",
    [0, 1, "", "wrong", Fraction(4, 3), [False], (False, "why"), np.array([True]), iter(())],
)
def test_any_other_value_is_malformed(value):
    assert ruling(lambda instance: value).invariant == "malformed"


def test_an_assertion_fails_the_property_and_another_error_is_a_crash():
    def bare(instance):
        raise AssertionError

    fault = Property(properties.is_cheap, "mine:claim")(path_of(3, cost=120))
    assert fault.invariant == "property"
    assert fault.message.startswith("a link costs 120 (properties.py, line ")
    assert ruling(bare).message.startswith("raise AssertionError (test_properties.py")
    assert ruling(lambda instance: len(3)).invariant == "crash"
    assert ruling(lambda instance: pytest.skip()).invariant == "crash"


@pytest.mark.filterwarnings("error")
def test_assume_rejects_the_draw():
    assert ruling(properties.rejects_everything) == REJECTED
    assert ruling(lambda instance: hypothesis.reject()) == REJECTED
    assert ruling(properties.stars_are_small) == HELD


def test_none_from_code_that_cannot_fail_is_told_apart():
    def forgets_false(instance):
        if len(instance.nodes) > 5:
            return True
        return None

    def returns_only_false(instance):
        if len(instance.nodes) > 5:
            return False
        return None

    def asserts_elsewhere(instance):
        np.testing.assert_equal(len(instance.nodes), 3)

    assert {ruling(properties.forgets_to_return), ruling(forgets_false)} == {UNCHECKED}
    assert set(map(ruling, [returns_only_false, asserts_elsewhere, properties.is_cheap])) == {HELD}


def test_a_function_whose_body_would_not_run_is_refused():
    def generator(instance):
        yield False

    async def coroutine(instance):
        return False

    async def both(instance):
        yield False

    for function in (generator, coroutine, both, functools.partial(generator)):
        with pytest.raises(InputError, match="generator or a coroutine"):
            ruling(function)
    assert ruling(passed_through(generator)).invariant == "malformed"


@pytest.mark.parametrize(
    "function",
    [
        properties.takes_two,
        lambda: True,
        lambda *, instance: True,
        passed_through(properties.takes_two),
        functools.cache(properties.takes_two),
        hypothesis.given(instances())(properties.forgets_to_return),
    ],
)
def test_the_wrong_arguments_are_refused(function):
    with pytest.raises(InputError, match="must take one argument"):
        ruling(function)


def test_defaults_and_arguments_that_a_decorator_supplies_are_accepted():
    assert ruling(lambda instance, bound=2: True) == HELD
    assert ruling(mock.patch("os.getcwd")(properties.takes_two)) == HELD


@pytest.mark.parametrize("wrap", [passed_through, functools.cache, functools.partial])
def test_a_wrapper_does_not_hide_that_nothing_is_checked(wrap):
    assert ruling(wrap(properties.forgets_to_return)) == UNCHECKED
    assert ruling(wrap(properties.is_cheap)) == HELD


def test_a_method_is_read_too_and_a_wrapper_s_own_check_counts():
    class Claim:
        def __call__(self, instance):
            properties.is_small(instance)

    @functools.wraps(properties.forgets_to_return)
    def checking(instance):
        assert properties.forgets_to_return(instance) is None

    assert {ruling(Claim()), ruling(Claim().__call__)} == {UNCHECKED}
    assert ruling(checking) == HELD
