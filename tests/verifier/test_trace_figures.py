"""The terms of a trace, and the figures in its rejections, against the format's own formulas."""

from decimal import Decimal, localcontext
from fractions import Fraction

import pytest

from tapcert.verifier.network import Network
from tapcert.verifier.syntax.grammar import parse_instance
from tapcert.verifier.trace import guarantees, rewiring
from tapcert.verifier.trace.run import Run
from tapcert.verifier.verdict import CheckError

# Three leaves below 1, a path through 5 down to 6, and the leaves 7 and 8. So V is 7.
EDGES = [[0, 1], [1, 2], [1, 3], [1, 4], [0, 5], [5, 6], [0, 7], [0, 8]]
UP, IN, CROSS, CRITICAL, OTHER, THIRD = (0, 2), (3, 4), (5, 7), (6, 8), (2, 7), (3, 8)
SHADOWS = [UP, IN, CROSS, CRITICAL, OTHER, THIRD]


def run_with(*costs):
    """The first shadows have these costs, and the others the last of them."""
    costs = [*costs, *costs[-1:] * len(SHADOWS)]
    links = [[*pair, str(cost)] for pair, cost in zip(SHADOWS, costs, strict=False)]
    network = Network(parse_instance({"edges": EDGES, "links": links}), 0)
    return Run(network, [(*pair, index) for index, pair in enumerate(SHADOWS)])


def vector(run, values):
    return run.vector([(*pair, Fraction(value)) for pair, value in values.items()])


def reason_of(check, *arguments):
    try:
        check(*arguments)
    except CheckError as error:
        return error.reason
    return None


def test_each_shadow_has_its_kind():
    run = run_with(1)
    kinds = [run.kind(shadow) for shadow in vector(run, dict.fromkeys(SHADOWS, 1))]
    assert kinds == ["up", "in", "cross", "critical", "critical", "critical"]


@pytest.mark.parametrize(
    ("costs", "groups"),
    [
        ([0, 4, 5, 6, 9, 14], [0, 1, 1, 2, 3, 4]),
        ([4, 4, 5, 6, 8, 9], [1, 1, 1, 2, 2, 2]),
        ([0, 1, 1, 1, 2, 2], [0, 1, 1, 1, 2, 2]),
        ([0, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0]),
    ],
)
def test_groups_grow_by_three_halves_from_the_least_positive_cost(costs, groups):
    run = run_with(*costs)
    assert [run.group(shadow) for shadow in vector(run, dict.fromkeys(SHADOWS, 1))] == groups


def weighted_ratio(b):
    return 2 - 12 * b / (12 * b + (144 * b * b - 3).sqrt())


@pytest.mark.parametrize(
    ("costs", "ratio"),
    [
        ([0, 3], lambda: Decimal("1.5")),
        ([1000], lambda: Decimal(34).sqrt() / 4),
        (["1/3"], lambda: Decimal(34).sqrt() / 4),
        ([4, 5], lambda: weighted_ratio(Decimal("1.25"))),
        (["2/7", "6/7"], lambda: weighted_ratio(Decimal(3 * 3))),
    ],
)
def test_the_ratio_holds_to_thirty_digits(costs, ratio):
    run = run_with(*costs)
    x, c_x = vector(run, {THIRD: "7/11"}), Fraction(7, 11) * Fraction(costs[-1])
    with localcontext(prec=50):
        most, little = Fraction(ratio()) * c_x, Fraction(1, 10**30)
    for cost in 0, c_x, most - little, *[most] * (costs[0] == 0):
        assert reason_of(guarantees.check_ratio, run, x, cost) is None
    for cost in most + little, 2 * c_x, 1000 * c_x:
        assert reason_of(guarantees.check_ratio, run, x, cost)
    assert reason_of(guarantees.check_ratio, run, {}, Fraction(0)) is None


@pytest.mark.parametrize(
    ("costs", "saving"),
    [
        ([1000], Fraction(1000, 7) * 12**2),
        (["1/3"], Fraction(1, 3 * 7) * 12**2),
        (["2/5", 9, 9, "2/5", "1/2", 9], Fraction(2, 5 * 3 * 7) * (7**2 + 5**2)),
        ([2, 2, 2, 0, 2, 5], Fraction(2, 3 * 7) * (4**2 + 5**2)),
    ],
)
def test_rounding_b_may_cost_just_what_the_lemma_allows(costs, saving):
    run, values = run_with(*costs), dict(zip(SHADOWS, [50, 1, 2, 3, 4, 5], strict=True))
    paid = [Fraction(c) * v for c, v in zip(costs * 6, values.values(), strict=False)]
    most = (sum(paid) + sum(paid[2:]) - saving) / Fraction(costs[0])
    at, beyond = (vector(run, {UP: most + more}) for more in (0, Fraction(1, 10**30)))
    assert reason_of(guarantees.check_b_bound, run, vector(run, values), at) is None
    assert reason_of(guarantees.check_b_bound, run, vector(run, values), beyond)


@pytest.mark.parametrize(("a", "reason"), [(5, None), (12, None), (13, "a costs 39, over 36")])
def test_rounding_a_pays_twice_for_in_links_alone(a, reason):
    run = run_with(3)
    x = vector(run, {UP: 1, IN: 3, CROSS: 1, CRITICAL: 4})
    assert reason_of(guarantees.check_a_bound, run, x, vector(run, {UP: a})) == reason


@pytest.mark.parametrize(
    ("z", "matching", "reason"),
    [
        ({OTHER: 3}, [OTHER], None),
        ({OTHER: 3}, [], "the matching weighs 0, below 9"),
        ({CRITICAL: 3, THIRD: 4}, [THIRD], None),
        ({CRITICAL: 3, THIRD: 4}, [CRITICAL], "the matching weighs 21, below 25"),
        ({CRITICAL: 3, THIRD: 4}, [CRITICAL, THIRD], "group 1 has no matching in the support of z"),
        ({OTHER: 1, THIRD: 1}, [OTHER, THIRD], None),
    ],
)
def test_the_matching_weighs_at_least_the_squares_of_z(z, matching, reason):
    run = run_with(1)
    z, matching = vector(run, z), run.vector(matching)
    assert reason_of(rewiring.check_sparse_matching, run, z, z, matching) == reason


def test_with_every_pair_allowed_all_costs_are_1():
    run = Run(Network(parse_instance({"edges": EDGES, "links": "all"}), 0), [])
    x = vector(run, {CRITICAL: 7000})
    assert (run.cost(x), list(run.by_group(x))) == (7000, [1])
    assert reason_of(guarantees.check_ratio, run, x, Fraction(10_204)) is None
    assert reason_of(guarantees.check_ratio, run, x, Fraction(10_205))
