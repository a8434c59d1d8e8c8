"""`rewire` as a method, and what every method owes its callers."""

from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import pytest

import tapcert
from tapcert import Instance
from tapcert.api.settings import METHODS
from tapcert.errors import LimitError, SolverError, TimeLimitError
from tapcert.methods import reduce, rewire
from tapcert.methods.answer import Options
from tapcert.model.deadline import Deadline
from tapcert.rewiring.wide_lp import table_pricing
from tapcert.rewiring.wide_lp.mip_pricing import MipPricer
from tapcert.search.prover import prove
from tests.problems import TRIANGLE, problem_of

# Its k-wide LP is 7/2 at root 0, so every optimal point is fractional.
FRACTIONAL = Instance(
    [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (5, 6), (5, 7)],
    [(1, 3), (1, 7), (2, 4), (2, 6), (3, 7), (6, 7)],
    root=0,
)
SPOKES = [(0, leaf) for leaf in (1, 2, 3, 4)]
PAIRS = Instance(SPOKES, [*SPOKES, (1, 2), (3, 4)], root=0)


def rewired(graph, links=None, **options):
    return tapcert.solve(graph, links, method="rewire", **options)


def test_it_picks_the_narrowest_root_unless_given_one():
    star, links = nx.star_graph([0, *"abcd"]), [("a", "b"), ("c", "d")]
    for root, used, width in (None, 0, 1), ("a", "a", 3):
        result = rewired(star, links, root=root)
        assert (result.certificate["trace"]["root"], result.details["width"]) == (used, width)


def test_a_tree_too_wide_is_refused_with_its_width_and_a_way_out():
    tree = nx.balanced_tree(2, 7)
    with pytest.raises(LimitError, match=r"width 64\b.*--method reduce"):
        rewired(tree, list(tree.edges))
    with pytest.raises(LimitError, match=r"width 40 \(another root gives 1\)"):
        rewired(nx.star_graph(41), [(0, leaf) for leaf in range(1, 42)], root=1)


def test_the_seed_decides_the_sample():
    traces = [rewired(FRACTIONAL, randomized=True, seed=s).certificate["trace"] for s in range(6)]
    assert traces[0] == rewired(FRACTIONAL, randomized=True, seed=0).certificate["trace"]
    assert len({str(trace["subtrees"]) for trace in traces}) > 1


def test_a_free_link_leaves_the_factor_at_three_halves():
    result = rewired(Instance(TRIANGLE.edges, [(1, 2, 0), (1, 3, 2), (2, 3, 3)]))
    assert (result.cost, Fraction(result.details["factor"])) == (2, Fraction(3, 2))
    assert any("Delta is undefined" in note for note in result.notes)


def test_a_proof_cut_short_claims_only_what_it_proves(monkeypatch):
    monkeypatch.setattr(rewire, "prove", lambda *given: prove(*given[:-1], Deadline(0)))
    result = rewired(FRACTIONAL)
    assert result.lower_bound < 4
    assert any("did not reach" in note for note in result.notes)


@pytest.mark.parametrize("method", ["rewire", "reduce", "mip"])
def test_no_answer_in_time_is_an_error(method):
    with pytest.raises(TimeLimitError):
        tapcert.solve(FRACTIONAL, method=method, time_limit=0)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_recurses_on_the_depth(method):
    links = [(v, v + 2) for v in range(0, 1200, 2)]
    assert tapcert.solve(nx.path_graph(1201), links, method=method).cost == 600


@pytest.mark.parametrize("method", METHODS)
def test_a_network_without_a_bridge_needs_nothing(method):
    result = tapcert.solve(nx.cycle_graph(4), [(0, 2)], method=method)
    assert (result.links, result.status) == ([], "optimal")


def test_a_time_out_gives_the_width():
    with pytest.raises(TimeLimitError, match=r"at width 2\b.*--method reduce"):
        rewired(FRACTIONAL, time_limit=0)


@pytest.mark.parametrize("randomized", [False, True])
def test_a_factor_from_pricing_in_floats_is_stated_only_if_proved(monkeypatch, randomized):
    monkeypatch.setattr(table_pricing, "_MAX_ANTICHAINS", 0)
    assert rewired(PAIRS, randomized=randomized).details["factor"] == "7289/5000"
    blind_the_mip_pricer(monkeypatch)
    result = rewired(PAIRS, randomized=randomized)
    assert (result.cost, result.details["factor"]) == (4, None)
    assert "is not established" in result.notes[0]


def test_the_oracle_adds_no_row_that_rests_on_floats(monkeypatch):
    monkeypatch.setattr(table_pricing, "_MAX_ANTICHAINS", 0)
    blind_the_mip_pricer(monkeypatch)
    with pytest.raises(SolverError, match="priced in floats"):
        tapcert.solve(PAIRS, method="reduce", k=10**6)


def blind_the_mip_pricer(monkeypatch):
    """It never finds a cross-link, as when floats lose the prices."""
    cheapest = MipPricer.cheapest

    def blind(pricer, price, wanted):
        [(_, column)] = cheapest(pricer, lambda shadow: 100 if shadow[0] else 1, wanted)
        return [(sum(map(price, column)), column)]

    monkeypatch.setattr(MipPricer, "cheapest", blind)


def test_an_ordinary_run_has_one_note():
    assert rewired(PAIRS).notes == (
        "Width 1; rounding A was kept. The paper's factor of 1.4578 holds.",
    )


def test_the_note_on_pricing_by_mip_counts_the_subtrees(monkeypatch):
    monkeypatch.setattr(table_pricing, "_MAX_ANTICHAINS", 2)
    assert "priced 1 wide principal subtree, so" in rewired(FRACTIONAL).notes[-1]


@pytest.mark.parametrize(
    ("method", "search", "shares"),
    [(rewire, "rewire", [0.9, 0.8]), (reduce, "reduce", [0.9, 0.25])],
)
def test_the_search_leaves_time_for_the_proof_and_that_for_the_file(
    monkeypatch, method, search, shares
):
    """The clock stands still, so each deadline shows its share of the whole."""
    monkeypatch.setattr("tapcert.model.deadline.time", SimpleNamespace(monotonic=lambda: 0))
    allowed = []

    def spy_on(name):
        function = getattr(method, name)

        def spy(*given):
            allowed.extend(each.remaining / 100 for each in given if isinstance(each, Deadline))
            return function(*given)

        monkeypatch.setattr(method, name, spy)

    spy_on(search)
    spy_on("prove")
    method.run(problem_of(TRIANGLE), Options(Deadline(100)))
    assert allowed == pytest.approx(shares)
