"""From an instance to a verified result."""

import time
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from tapcert.api.graphs import as_instance, error_in_own_nodes, result_in_own_nodes
from tapcert.api.result import Result
from tapcert.api.settings import DEFAULT_TIME_LIMIT, checked_connectivity, checked_options
from tapcert.api.task import Progress, Task, Unverified, Weakness
from tapcert.errors import InfeasibleError, Pair, RejectedAnswerError
from tapcert.inputs.candidates.unplaced import advice
from tapcert.methods.all_pairs import leaves_proof, list_leaf_pairs, pair_leaves
from tapcert.methods.answer import Answer, Options, Trace
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance, Link, Node, amended, link_columns, with_notes
from tapcert.model.network import Network, contract
from tapcert.outputs.certificate import certificate
from tapcert.verifier import verify_document
from tapcert.verifier.collector import collector_paused

if TYPE_CHECKING:
    import networkx

Links = Iterable[Iterable[Any]] | Mapping[Any, Any] | str | None

# Verifying and writing take about this many times as long as contracting did.
_FINISHING_FACTOR = 8
_FINISHING_SHARE = 0.02


def solve(
    graph: "networkx.Graph | Instance",
    links: Links = None,
    *,
    connectivity: int | None = None,
    weight: Hashable = "weight",
    method: str = "auto",
    gap: float | Fraction | Decimal | str = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    partial: bool = False,
    root: Hashable | None = None,
    k: int | None = None,
    randomized: bool = False,
    seed: int = 0,
) -> Result:
    """Choose links that leave `graph` without a bridge, and prove a bound on the least cost.

    With `connectivity=K` the links lift every cut to K edges, so that any K - 1 may fail.
    Only then may the graph be disconnected.

    `graph` is a NetworkX graph or multigraph, or an `Instance`. It is not changed.
    `links` holds `(u, v)` at cost 1, `(u, v, cost)` or `(u, v, {weight: cost})`, or maps
    `(u, v)` to a cost. `"all"` allows every pair at cost 1, and so does None for a graph.

    `auto` stops once cost <= (1 + gap) * lower_bound, or after `time_limit` seconds.
    `partial` does what the links can, rather than raise `InfeasibleError` if they are too few.
    `k` is the width for `reduce`, not a connectivity. `randomized` makes `rewire` sample.

    >>> import networkx as nx
    >>> result = solve(nx.star_graph(4), [(1, 3, 0.1), (2, 4, 0.2), (3, 4, 1000)])
    >>> result.links, result.cost, result.status
    ([(1, 3), (2, 4)], Fraction(3, 10), 'optimal')
    >>> solve(nx.path_graph(4), [(0, 2)], partial=True).uncoverable
    [(2, 3)]
    >>> solve(nx.empty_graph(3), [(0, 1, 5), (1, 2, 6), (0, 2, 7)], connectivity=1).links
    [(0, 1), (1, 2)]
    """
    connectivity = checked_connectivity(connectivity)
    ignored: list[str] = []
    options = checked_options(
        method,
        gap=gap,
        time_limit=time_limit,
        k=k,
        randomized=randomized,
        seed=seed,
        note=ignored.append,
    )
    for sentence in ignored:
        warnings.warn(sentence, stacklevel=2)
    instance, nodes = as_instance(graph, links, "weight" if weight is None else weight, root)
    task, options = pose(with_notes(instance, ignored), connectivity, options)
    if not partial and (error := task.infeasible()):
        raise error_in_own_nodes(error, nodes)
    return result_in_own_nodes(task.search(method, options)(method), nodes)


def pose(instance: Instance, connectivity: int | None, options: Options) -> tuple[Task, Options]:
    """Prepare the instance, and bring the deadline forward to leave time for the certificate."""
    if connectivity is None:
        network, options = prepare(instance, options)
        return BridgeTask(network), options
    from tapcert.api.connectivity import pose_connectivity

    return pose_connectivity(instance, connectivity, options)


@dataclass(frozen=True)
class BridgeTask:
    """The `Task` of covering the bridges of a connected network."""

    network: Network
    connectivity: None = None

    @property
    def instance(self) -> Instance:
        return self.network.instance

    @property
    def unit(self) -> Fraction:
        return self.network.unit

    def count_bridges(self) -> int:
        return len(self.network.problem.tree.edges) + len(self.network.uncoverable)

    def count_components(self) -> int:
        return 1

    def infeasible(self) -> InfeasibleError | None:
        return infeasible(self.network) if self.network.uncoverable else None

    def search(self, method: str, options: Options, progress: Progress | None = None) -> Unverified:
        network, answer = run_method(self.network, method, options, progress)
        return lambda name: verified_result(network, answer, name)

    def weakness(self, plan: list[Link], *, partial: bool) -> Weakness:
        left = contract(amended(self.instance, links=tuple(plan))).uncoverable
        excused = set(self.network.uncoverable if partial else ())
        return Weakness([self.instance.edges[edge] for edge in left if edge not in excused], [])


def find_answer(
    instance: Instance,
    method: str,
    options: Options,
    *,
    partial: bool = False,
    progress: Progress | None = None,
) -> tuple[Network, Answer]:
    network, options = prepare(instance, options)
    if network.uncoverable and not partial:
        raise infeasible(network)
    return run_method(network, method, options, progress)


@collector_paused()
def prepare(instance: Instance, options: Options) -> tuple[Network, Options]:
    """Find the bridges, and bring the deadline forward to leave time for the certificate."""
    started = time.monotonic()
    network = contract(instance)
    finishing = _FINISHING_FACTOR * (time.monotonic() - started)
    return network, with_time_to_finish(instance, options, finishing)


def with_time_to_finish(instance: Instance, options: Options, seconds: float) -> Options:
    """The options for a search that leaves so many seconds for the certificate."""
    left = options.deadline.remaining * (1 - _FINISHING_SHARE)
    reserve = min(seconds, left / 2)
    return replace(options, deadline=Deadline(left - reserve), keep_root=instance.root is not None)


def infeasible(network: Network) -> InfeasibleError:
    bridges = _uncoverable(network)
    return InfeasibleError(bridges, advice(network.instance, bridges))


def run_method(
    network: Network, method: str, options: Options, progress: Progress | None = None
) -> tuple[Network, Answer]:
    """The answer, with the network whose links it names. Under "all" that lists some pairs."""
    if method == "auto":  # It always has an answer, even if a signal comes while it loads.
        options = replace(options, deadline=options.search_deadline())
    if progress is not None:
        unit = network.unit
        options = replace(options, progress=lambda cost, bound: progress(cost * unit, bound * unit))

    if network.instance.links != "all":
        return network, _run(method, network, options)
    if method == "auto":
        return pair_leaves(network)
    network = list_leaf_pairs(network)
    answer = _run(method, network, options)
    trace = answer.trace and _without_sources(answer.trace)
    return network, replace(answer, proof=leaves_proof(network), trace=trace)


@collector_paused()
def verified_result(network: Network, answer: Answer, method: str) -> Result:
    document = certificate(network, answer, method)
    result = result_of(network.instance, document, method, answer.details, answer.notes)
    return replace(result, uncoverable=_uncoverable(network))


def result_of(
    instance: Instance,
    document: dict[str, Any],
    method: str,
    details: Mapping[str, object],
    notes: Sequence[str],
) -> Result:
    """Have the certificate verified, so that nothing rests on a solver's word."""
    verdict = verify_document(document)
    if not verdict.valid:
        raise RejectedAnswerError(f"the verifier rejected the answer of {method}: {verdict.reason}")
    solution = document["solution"]
    if instance.links == "all":
        pairs, costs = [(u, v) for u, v in solution], [Fraction(1)] * len(solution)
    else:
        links = link_columns(instance)
        pairs = [(links.u[index], links.v[index]) for index in solution]
        costs = list(map(cache(Fraction), (links.cost[index] for index in solution)))
    return Result(
        links=pairs,
        cost=Fraction(document["claim"]["cost"]),
        lower_bound=Fraction(document["claim"]["lower_bound"]),
        uncoverable=[],
        method=method,
        link_costs=costs,
        details=details,
        notes=(*instance.notes, *notes),
        certificate=document,
        verdict=verdict,
    )


def _run(method: str, network: Network, options: Options) -> Answer:
    module = import_module(f"tapcert.methods.{method.replace('-', '_')}")
    answer: Answer = module.run(network.problem, options)
    return answer


def _uncoverable(network: Network) -> list[Pair]:
    return [network.instance.edges[edge] for edge in network.uncoverable]


def _without_sources(trace: Trace) -> Trace:
    """`sources` indexes the instance's links, and `"all"` lists none."""

    def emptied(names: tuple[Node, ...]) -> dict[str, object]:
        fields = trace(names)
        return {**fields, "sources": []} if "sources" in fields else fields

    return emptied
