"""The values of the three relaxations and of the optimum, exactly."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from tapcert.api.graphs import as_instance, error_in_own_nodes
from tapcert.api.settings import DEFAULT_TIME_LIMIT, checked_seconds
from tapcert.api.solving import Links, find_answer, infeasible, verified_result
from tapcert.errors import LimitError, TimeLimitError
from tapcert.lp.exact.relaxations import solve_cut_lp, solve_odd_lp
from tapcert.methods.all_pairs import list_leaf_pairs
from tapcert.methods.answer import Options
from tapcert.methods.rewire import wide_instance
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.model.network import Network, contract
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.verifier.text import number_text

if TYPE_CHECKING:
    import networkx

_OUT_OF_TIME = "not reached within the time limit"
_NAMES = ("cut_lp", "odd_lp", "wide_lp", "optimum")

_Compute = Callable[[Network, Deadline], Fraction]


@dataclass(frozen=True, eq=False, repr=False)
class Bounds:
    """What `bounds` returns: cut_lp <= odd_lp <= wide_lp <= optimum, in the unit of the costs.

    Each value is computed when it is first read, and is then kept, also in a pickle. A value that
    is out of reach raises `LimitError` or `TimeLimitError`, and leaves the others readable.
    """

    _network: Network
    _seconds: float

    @cached_property
    def cut_lp(self) -> Fraction:
        """The least cost of a fractional cover."""
        return self._read("cut_lp", _cut_lp)

    @cached_property
    def odd_lp(self) -> Fraction:
        """The cut LP with all {0, 1/2}-Chvatal-Gomory cuts."""
        return self._read("odd_lp", _odd_lp)

    @cached_property
    def wide_lp(self) -> Fraction:
        """The paper's k-wide LP. It is the only value that depends on the root."""
        return self._read("wide_lp", _wide_lp)

    @cached_property
    def optimum(self) -> Fraction:
        """The least cost of a cover, from a certificate that the verifier has accepted."""
        return self._read("optimum", _optimum)

    def _read(self, name: str, compute: _Compute) -> Fraction:
        with reaching(name):
            return compute(self._network, Deadline(self._seconds))

    def __repr__(self) -> str:
        """Printing computes nothing."""
        known = vars(self)
        values = (f"{name}={known.get(name, '?')}" for name in _NAMES)
        return f"<Bounds {', '.join(values)}>"


def bounds(
    graph: "networkx.Graph | Instance",
    links: Links = None,
    *,
    weight: Hashable = "weight",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    partial: bool = False,
    root: Hashable | None = None,
) -> Bounds:
    """The exact values of the paper's three LPs and of the optimum, each computed on first use.

    The arguments are those of `solve`. They are checked and copied now, so later changes to the
    graph have no effect. Each value has `time_limit` seconds from the moment that it is read.

    >>> import networkx as nx
    >>> values = bounds(nx.star_graph(3), [(1, 2), (1, 3), (2, 3)])
    >>> values.optimum / values.cut_lp
    Fraction(4, 3)
    >>> values
    <Bounds cut_lp=3/2, odd_lp=?, wide_lp=?, optimum=2>
    """
    seconds = checked_seconds(time_limit)
    instance, nodes = as_instance(graph, links, "weight" if weight is None else weight, root)
    return Bounds(feasible_network(instance, partial, nodes), seconds)


@dataclass(frozen=True)
class Attempt:
    """A value, or the reason why it is out of reach."""

    value: Fraction | None
    reason: str | None = None


def attempt_all(instance: Instance, deadline: Deadline, partial: bool) -> dict[str, Attempt]:
    """Each value may take half of the time that is left, and the last one all of it."""
    network = feasible_network(instance, partial, {})

    def attempt(compute: _Compute, share: float) -> Attempt:
        try:
            return Attempt(compute(network, deadline.share(share)))
        except (TimeLimitError, LimitError) as error:
            return Attempt(None, str(error))

    optimum = attempt(_optimum, 0.5)
    return {
        "cut_lp": attempt(_cut_lp, 0.5),
        "odd_lp": attempt(_odd_lp, 0.5),
        "wide_lp": attempt(_wide_lp, 1),
        "optimum": optimum,
    }


def feasible_network(
    instance: Instance, partial: bool, nodes: Mapping[Hashable, Hashable]
) -> Network:
    """`nodes` is the second result of `as_instance`."""
    network = contract(instance)
    if network.uncoverable and not partial:
        raise error_in_own_nodes(infeasible(network), nodes)
    return network


def with_listed_links(network: Network) -> Network:
    return list_leaf_pairs(network) if network.instance.links == "all" else network


@contextmanager
def reaching(what: str) -> Iterator[None]:
    """Make a sentence of the reason that `without_advice` leaves."""
    try:
        yield
    except TimeLimitError as error:
        raise TimeLimitError(f"{what} was {error}") from None
    except LimitError as error:
        raise LimitError(f"{what} is out of reach: {error}") from None


@contextmanager
def without_advice() -> Iterator[None]:
    """The solvers' errors end by advising another method, which is no help to this caller."""
    try:
        yield
    except TimeLimitError:
        raise TimeLimitError(_OUT_OF_TIME) from None
    except LimitError as error:
        raise LimitError(str(error).partition(";")[0]) from None


@without_advice()
def _cut_lp(network: Network, deadline: Deadline) -> Fraction:
    return solve_cut_lp(with_listed_links(network).problem, deadline).value * network.unit


@without_advice()
def _odd_lp(network: Network, deadline: Deadline) -> Fraction:
    return solve_odd_lp(with_listed_links(network).problem, deadline).value * network.unit


@without_advice()
def _wide_lp(network: Network, deadline: Deadline) -> Fraction:
    keep_root = network.instance.root is not None
    wide = wide_instance(with_listed_links(network).problem, keep_root)
    return solve_wide_lp(wide, deadline, allow_mip=False).bound * network.unit


def _optimum(network: Network, deadline: Deadline) -> Fraction:
    found = find_answer(network.instance, "auto", Options(deadline), partial=True)
    result = verified_result(*found, "auto")
    if result.status != "optimal":
        least, most = number_text(result.lower_bound), number_text(result.cost)
        raise TimeLimitError(f"{_OUT_OF_TIME}; it lies between {least} and {most}")
    return result.cost
