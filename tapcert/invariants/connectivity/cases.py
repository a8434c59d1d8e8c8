"""The kinds of question that draws should reach. If one never occurs, nothing is known of it."""

from collections.abc import Callable
from itertools import combinations, islice

from tapcert.invariants.cases import reached
from tapcert.invariants.connectivity.question import Question
from tapcert.model.instance import has_isolated_nodes

_MOST_COMPARED_CUTS = 100


def _minimum_cuts(question: Question) -> list[int]:
    cuts = question.cuts
    minimum = (side for side in cuts.weak if cuts.edges_across[side] == cuts.present > 0)
    return list(islice(minimum, _MOST_COMPARED_CUTS))


def _minimum_cuts_cross(question: Question) -> bool:
    return any(a & b and a & ~b and b & ~a for a, b in combinations(_minimum_cuts(question), 2))


def _minimum_cut_is_inner(question: Question) -> bool:
    return any(1 < side.bit_count() < question.cuts.size - 1 for side in _minimum_cuts(question))


def _has_parallel_edges(question: Question) -> bool:
    edges = [frozenset(edge) for edge in question.instance.edges if edge[0] != edge[1]]
    return len(set(edges)) < len(edges)


_TESTS: dict[str, Callable[[Question], object]] = {
    "disconnected": lambda question: question.cuts.present == 0,
    "an isolated node": lambda question: has_isolated_nodes(question.instance),
    "parallel edges": _has_parallel_edges,
    "a loop": lambda question: any(u == v for u, v in question.instance.edges),
    "crossing minimum cuts": _minimum_cuts_cross,
    "an inner minimum cut": _minimum_cut_is_inner,
    "raised by two or more": lambda question: question.cuts.present < question.connectivity - 1,
    "odd, raised by one": lambda question: question.raises_odd_by_one,
    "partial": lambda question: question.is_partial,
    "oracle brute-forced": lambda question: question.cuts.plans,
}

CASES = tuple(_TESTS)


def cases_of(question: Question) -> frozenset[str]:
    return reached(_TESTS, question)
