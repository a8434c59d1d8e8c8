"""Finds a plan for a simple graph on `range(size)`, and has the verifier check it."""

import math
import numbers
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from tapcert.api.connectivity_methods import run_method
from tapcert.connectivity.all_pairs.solving import pair_nodes
from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.flows.graph import FlowGraph
from tapcert.connectivity.reach import out_of_reach
from tapcert.connectivity.request import Request
from tapcert.connectivity.spanning import connect
from tapcert.errors import RejectedAnswerError
from tapcert.methods.answer import Options
from tapcert.model.costs import Cost, exact_cost
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.model.multigraph import numbered
from tapcert.model.tree import Ints, ints
from tapcert.outputs.certificate_2 import certificate
from tapcert.proof.connectivity import SpanningProof
from tapcert.verifier.collector import collector_paused
from tapcert.verifier.verdict import CheckError
from tapcert.verifier.version2.claim import check_claim
from tapcert.verifier.version2.grammar import parse_certificate

Pairs = list[tuple[int, int]]

# The caller can set no limit, and expects no long wait for the last fraction of a percent.
_SECONDS, _SECONDS_PER_LINK, _MOST_SECONDS = 10, 1e-4, 60
_MOST_LINKS_FOR_THE_OPTIMUM, _GAP_FOR_MORE_LINKS = 3000, Fraction(1, 100)
_GAP_FOR_FLOATS = Fraction(1, 10**9)


def plan_from_complement(size: int, edges: Pairs, k: int) -> Pairs:
    """The fewest pairs that are no edges. There must be more than k nodes."""
    request = _request(Instance(edges, "all", nodes=range(size)), k)
    if k == 1:
        plan = connect(request.graph).plan
    else:
        options = Options(Deadline(_SECONDS))
        plan = pair_nodes(request.graph, request.groups, options, bar_edges=True).plan
    _verify(request, plan)
    pairs = np.sort(np.array(request.instance.nodes)[plan], axis=1)
    return sorted((u, v) for u, v in pairs.tolist())


def plan_from_links(
    size: int, edges: Pairs, links: Pairs, weights: list[Any], k: int, *, partial: bool
) -> list[int] | None:
    """The positions of the chosen links, or None if they are too few and `partial` is not set."""

    def posed(positions: list[int]) -> Request:
        costs = _costs([weights[i] for i in positions], k)
        priced = [(*links[i], cost) for i, cost in zip(positions, costs, strict=True)]
        return _request(Instance(edges, priced, nodes=range(size)), k)

    used = [i for i, weight in enumerate(weights) if weight != math.inf]
    request = posed(used)
    if request.weakest_cut and len(used) < len(links):  # Infinite weights are a last resort.
        request = posed(used := list(range(len(links))))
    if request.weakest_cut and not partial:
        return None
    own_weights = [weights[i] for i in used]
    plan = run_method(request, "auto", _options(own_weights)).plan
    if k > 1:
        plan = _without_spare_free_links(request, plan, own_weights)
    _verify(request, plan)
    return [used[i] for i in sorted(plan.tolist())]


def _request(instance: Instance, k: int) -> Request:
    graph, unit = numbered(instance, k)
    return Request(instance, graph, unit, out_of_reach(graph))


def _costs(weights: list[Any], k: int) -> list[Cost]:
    """The solvers take only finite costs of 0 or more."""
    if k == 1:  # A minimum spanning forest depends on the order alone.
        return list(np.argsort(sorted(range(len(weights)), key=weights.__getitem__)).tolist())
    costs = [exact_cost(weight) if 0 < weight < math.inf else 0 for weight in weights]
    if math.inf not in weights:
        return costs
    dearest = 1 + sum(costs)
    return [dearest if w == math.inf else cost for w, cost in zip(weights, costs, strict=True)]


def _options(weights: list[Any]) -> Options:
    if len(weights) > _MOST_LINKS_FOR_THE_OPTIMUM:
        gap = _GAP_FOR_MORE_LINKS
    elif all(isinstance(weight, numbers.Rational) or weight == math.inf for weight in weights):
        gap = Fraction(0)
    else:
        gap = _GAP_FOR_FLOATS
    return Options(Deadline(min(_SECONDS + _SECONDS_PER_LINK * len(weights), _MOST_SECONDS)), gap)


def _without_spare_free_links(request: Request, plan: Ints, weights: list[Any]) -> Ints:
    """Weights of 0 or less all cost the solver nothing. Keep the lightest that the plan needs."""
    graph = request.graph
    free = [i for i, weight in enumerate(weights) if weight <= 0]
    if not free:
        return plan
    free.sort(key=weights.__getitem__, reverse=True)
    links = np.concatenate([np.setdiff1d(plan, free), ints(free)])
    flows = FlowGraph(graph.size, np.concatenate([graph.edges, graph.links[links]]))
    last = len(graph.edges) + len(links)
    flows.prune(np.arange(last - len(free), last), graph.connectivity, graph.size)
    return links[flows.capacities[len(graph.edges) :] > 0]


@collector_paused()
def _verify(request: Request, plan: Ints) -> None:
    """The caller is told of no bound, so the certificate claims none."""
    document: dict[str, Any] = certificate(request, Augmentation(plan, SpanningProof(0)), "auto")
    try:
        # The limit on the connectivity guards against strangers' files, so set ours after parsing.
        parsed = parse_certificate({**document, "claim": {**document["claim"], "connectivity": 1}})
        claim = replace(parsed.claim, connectivity=request.graph.connectivity)
        check_claim(replace(parsed, claim=claim))
    except CheckError as error:
        raise RejectedAnswerError(f"the verifier rejected the answer: {error.reason}") from None
