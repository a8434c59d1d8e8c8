"""Decides a claim of either version by trying every cut and every set of links.

It follows `Claim.Holds` in formal/Tapcheck/Statement.lean, and shares nothing with either checker.
"""

from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from math import lcm

import numpy as np

MOST_NODES, MOST_LINKS = 9, 16


def nodes_of(document):
    instance = document["instance"]
    if document["version"] == 2:
        return instance["nodes"]
    named = instance["edges"] + ([] if instance["links"] == "all" else instance["links"])
    return list(dict.fromkeys(node for pair in named for node in pair[:2]))


def links_of(document):
    """Each as `(u, v, cost)`."""
    links = document["instance"]["links"]
    listed = combinations(nodes_of(document), 2) if links == "all" else links
    return [(u, v, Fraction(cost[0] if cost else 1)) for u, v, *cost in listed]


def is_small(document):
    return len(nodes_of(document)) <= MOST_NODES and len(links_of(document)) <= MOST_LINKS


def crossing(side, pairs):
    return sum((pair[0] in side) != (pair[1] in side) for pair in pairs)


def cuts_of(nodes):
    """One side of each cut."""
    return [set(side) for size in range(1, len(nodes)) for side in combinations(nodes[1:], size)]


@lru_cache(maxsize=4096)
def optimum(nodes, edges, links, k):
    """The least cost of a plan. Bit l of a number says whether its set has link l."""
    plans = np.arange(2 ** len(links))
    for side in cuts_of(nodes):
        across = sum(crossing(side, [link]) << index for index, link in enumerate(links))
        need = min(k - crossing(side, edges), across.bit_count())
        if need > 0:
            plans = plans[np.bitwise_count(plans & across) >= need]
    denominator = lcm(*(cost.denominator for _, _, cost in links))
    costs = np.zeros(1, dtype=object)
    for _, _, cost in links:
        costs = np.concatenate([costs, costs + int(cost * denominator)])
    return Fraction(costs[plans].min(), denominator)


def chosen_links(document):
    links, solution = links_of(document), document["solution"]
    if document["instance"]["links"] == "all":
        return [link for link in links if set(link[:2]) in map(set, solution)]
    return [link for index, link in enumerate(links) if index in solution]


def holds(document):
    claim, nodes, links = document["claim"], nodes_of(document), links_of(document)
    edges, chosen = list(map(tuple, document["instance"]["edges"])), chosen_links(document)
    k, cuts = claim.get("connectivity", 2), cuts_of(nodes)
    reaches = _reaches_in_version_1 if document["version"] == 1 else _reaches_in_version_2
    return (
        len(set(nodes)) == len(nodes)
        and all(pair[0] in nodes and pair[1] in nodes for pair in edges + links)
        and all(crossing(s, edges + chosen) >= min(k, crossing(s, edges + links)) for s in cuts)
        and reaches(claim, cuts, edges, edges + chosen, edges + links)
        and sum(cost for _, _, cost in chosen) == Fraction(claim["cost"])
        and Fraction(claim["lower_bound"]) <= optimum(tuple(nodes), tuple(edges), tuple(links), k)
    )


def _reaches_in_version_1(claim, cuts, edges, _, with_all):
    lone = [side for side in cuts if crossing(side, with_all) == 1]
    uncoverable = {frozenset(edge) for edge in edges for side in lone if crossing(side, [edge])}
    listed = set(map(frozenset, claim.get("uncoverable", [])))
    return listed == uncoverable and all(crossing(side, edges) for side in cuts)


def _reaches_in_version_2(claim, cuts, _, with_chosen, with_all):
    k = claim["connectivity"]
    weak = [side for side in cuts if crossing(side, with_chosen) < k]
    if "partial" not in claim:
        return not weak
    weakest, groups = set(claim["partial"]["weakest_cut"]), claim["partial"]["groups"]
    nodes = set().union(*cuts)  # All but the first, which is on the other side of each cut.
    return (
        (weakest in cuts or (not weakest <= nodes and nodes - weakest in cuts))
        and min((crossing(side, with_chosen) for side in weak), default=None)
        == crossing(weakest, with_all)
        and all(len({node in side for node in group}) < 2 for side in weak for group in groups)
    )
