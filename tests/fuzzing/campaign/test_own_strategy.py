"""`check_property` on a user's strategy shows only what that strategy can draw."""

import threading
from itertools import count

import pytest
from hypothesis import strategies as st

from tapcert import InputError, Instance
from tapcert.fuzzing.campaign.summary import load_summary
from tapcert.fuzzing.failures.folder import load_failures
from tapcert.testing import check_property
from tapcert_strategies import instances
from tests.cli.running import run
from tests.fuzzing import properties
from tests.fuzzing.helpers import path_of


def star(leaves):
    ends = [f"leaf {k}" for k in range(leaves)]
    links = [(ends[k - 1], ends[k], "7/2") for k in range(leaves)]
    return Instance([("hub", end) for end in ends], links)


STARS = st.integers(3, 30).map(star)


def test_the_counterexample_is_the_least_draw_and_is_saved_once(tmp_path, monkeypatch):
    lock = threading.Lock()  # The strategy need not be one that can be pickled.
    moves = []
    monkeypatch.setattr("tapcert.fuzzing.drawing.engine.set_hypothesis_home_dir", moves.append)
    for _ in range(2):
        with pytest.raises(AssertionError, match="returned False"):
            check_property(properties.is_small, STARS.filter(lambda _: lock), out=tmp_path)
    assert [failure.instance for failure in load_failures(tmp_path)] == [star(4)]
    assert not moves, "the caller keeps its own database of examples"

    name = "tests.fuzzing.properties:is_small"
    done = run("triage", tmp_path, "--property", name, "--runs", 1, "--json")
    assert [each["status"] for each in done.json] == ["failing"]

    # Neither another strategy nor tapcert's own draws could have given the saved star.
    check_property(properties.is_small, st.just(path_of(3)), out=tmp_path)
    assert load_summary(tmp_path).examples == 1
    check_property(lambda instance: 0 in instance.nodes, examples=1, weighted=True, out=tmp_path)


def test_a_threshold_on_costs_is_reached():
    with pytest.raises(AssertionError, match="a link costs 100 "):
        check_property(properties.is_cheap, instances(max_nodes=4, max_cost=10**4))


def test_a_death_is_isolated_and_shrunk():
    with pytest.raises(AssertionError, match=r"crash: .* exit status 3\n.*\[\[0, 3\]\]\)$"):
        check_property(properties.dies, st.integers(3, 5).map(path_of))


def test_a_strategy_that_tests_nothing_is_an_error():
    calls = count()
    unsteady = STARS.flatmap(lambda each: st.integers(0, next(calls) + 1).map(lambda _: each))
    for strategy, complaint in [
        (instances, "expected a Hypothesis strategy"),
        (st.just(0), "drew 0"),
        (st.just(Instance([(0, 1), (1, 2)], "all")), "list their links"),
        (st.nothing(), "strategy"),
        (st.booleans().filter(lambda _: False), "reject too much"),
        (unsteady, "cannot draw"),
    ]:
        with pytest.raises(InputError, match=complaint):
            check_property(properties.holds, strategy)
    with pytest.raises(InputError, match="set them in your strategy"):
        check_property(properties.holds, STARS, max_nodes=5)
    with pytest.raises(InputError, match="assume rejected all 5 draws"):
        check_property(properties.rejects_everything, STARS, 5)
