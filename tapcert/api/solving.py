"""From an instance to a verified result."""

import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from importlib import import_module
from typing import TYPE_CHECKING, Any

from tapcert.api.graphs import as_instance
from tapcert.api.result import Pair, Result
from tapcert.api.settings import DEFAULT_TIME_LIMIT, checked_options
from tapcert.errors import InfeasibleError, SolverError
from tapcert.methods.all_pairs import leaves_proof, list_leaf_pairs, pair_leaves
from tapcert.methods.answer import Answer, Options, Trace
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance, Node
from tapcert.model.network import Network, contract
from tapcert.outputs.certificate import certificate
from tapcert.verifier import verify_document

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

    `graph` is a connected NetworkX graph or multigraph, or an `Instance`. It is not changed.
    `links` holds `(u, v)` at cost 1, `(u, v, cost)` or `(u, v, {weight: cost})`, or maps
    `(u, v)` to a cost. `"all"` allows every pair at cost 1, and so does None for a graph.

    `auto` stops once cost <= (1 + gap) * lower_bound, or after `time_limit` seconds.
    `partial` leaves out the bridges that no link covers, rather than raise `InfeasibleError`.
    `k` is the parameter of `reduce`. `randomized` makes `rewire` sample.

    >>> import networkx as nx
    >>> result = solve(nx.star_graph(4), [(1, 3, 0.1), (2, 4, 0.2), (3, 4, 1000)])
    >>> result.links, result.cost, result.status
    ([(1, 3), (2, 4)], Fraction(3, 10), 'optimal')
    >>> solve(nx.path_graph(4), [(0, 2)], partial=True).uncoverable
    [(2, 3)]
    """
    options = checked_options(
        method, gap=gap, time_limit=time_limit, k=k, randomized=randomized, seed=seed
    )
    instance, nodes = as_instance(graph, links, "weight" if weight is None else weight, root)

    def own(pairs: list[Pair]) -> list[Pair]:
        return [(nodes.get(u, u), nodes.get(v, v)) for u, v in pairs]

    try:
        result = certify(*find_answer(instance, method, options, partial=partial), method)
    except InfeasibleError as error:
        raise InfeasibleError(own(error.uncoverable)) from None
    return replace(result, links=own(result.links), uncoverable=own(result.uncoverable))


def find_answer(
    instance: Instance,
    method: str,
    options: Options,
    *,
    partial: bool = False,
    progress: Callable[[Fraction, Fraction], None] | None = None,
) -> tuple[Network, Answer]:
    """Run a method, leaving time to certify. `progress` hears costs and bounds in user units."""
    started = time.monotonic()
    network = contract(instance)
    if network.uncoverable and not partial:
        raise InfeasibleError(_uncoverable(network))
    left = options.deadline.remaining * (1 - _FINISHING_SHARE)
    reserve = min(_FINISHING_FACTOR * (time.monotonic() - started), left / 2)
    options = replace(
        options, deadline=Deadline(left - reserve), keep_root=instance.root is not None
    )
    if progress is not None:
        unit = network.unit
        options = replace(options, progress=lambda cost, bound: progress(cost * unit, bound * unit))

    if instance.links != "all":
        return network, _run(method, network, options)
    if method == "auto":
        return pair_leaves(network)
    network = list_leaf_pairs(network)
    answer = _run(method, network, options)
    trace = answer.trace and _without_sources(answer.trace)
    return network, replace(answer, proof=leaves_proof(network), trace=trace)


def certify(network: Network, answer: Answer, method: str) -> Result:
    """Build the certificate and have it verified, so that nothing rests on a solver's word."""
    document: dict[str, Any] = certificate(network, answer, method)
    verdict = verify_document(document)
    if not verdict.valid:
        raise SolverError(f"the verifier rejected the answer of {method}: {verdict.reason}")
    links = network.instance.links
    if links == "all":
        chosen = [(u, v, 1) for u, v in document["solution"]]
    else:
        chosen = [links[index] for index in document["solution"]]
    return Result(
        links=[(u, v) for u, v, _ in chosen],
        cost=Fraction(document["claim"]["cost"]),
        lower_bound=Fraction(document["claim"]["lower_bound"]),
        uncoverable=_uncoverable(network),
        method=method,
        link_costs=[Fraction(cost) for _, _, cost in chosen],
        details=answer.details,
        notes=answer.notes,
        certificate=document,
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
