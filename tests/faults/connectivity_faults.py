"""Mistakes in solving for any connectivity that the verifier lets through.

An entry is (name, module, old text, new text), as in `paper_faults.py`. Each is listed under the
invariant that must notice it.
"""

_NEST = "parents, innermost = flows.nest_minimum_cuts(order, need)"
_NEST_WITHOUT_LAST = (
    f"{_NEST}; last = len(parents) - 1; "
    "parents, innermost = parents[: max(1, last)], np.where(innermost == last, 0, innermost)"
)
_NUMBERED = "graph, unit = numbered(instance, connectivity)"

_BY_INVARIANT = {
    "plan-oracle": [("CBC is not told the costs", "methods.mip", "obj=cost", "obj=1")],
    "out-of-reach": [
        (
            "any weak cut passes for the weakest",
            "connectivity.reach",
            "crossing = min(found.capacities)",
            "crossing = max(found.capacities)",
        ),
    ],
    "judged-plan": [
        (
            "certify excuses no cut of a partial plan",
            "api.weak_cuts",
            "if partial and request.weakest_cut:",
            "if False:",
        ),
    ],
    "lifted-cuts": [
        (
            "the connectivity stops at 3",
            "api.connectivity",
            _NUMBERED,
            "graph, unit = numbered(instance, min(connectivity, 3))",
        ),
    ],
    "certified-plan": [
        (
            "a partial result lacks its weakest cut",
            "api.connectivity",
            "weakest_cut=weakest_of_all(request)",
            "weakest_cut=None",
        ),
    ],
    "optimal-plan": [
        (
            "the search stops at half the cost",
            "connectivity.cutting.incumbent",
            "return self.bound >= self.target",
            "return 2 * self.bound >= self.target",
        ),
        (
            "a spanning forest proves nothing",
            "connectivity.spanning",
            "SpanningProof(graph.cost(plan))",
            "SpanningProof(0)",
        ),
        (
            "the rows of mip ask for one more",
            "connectivity.mip",
            "min(lacking,",
            "min(lacking + 1,",
        ),
    ],
    "monotone": [
        (
            "the connectivity wraps round after 3",
            "api.connectivity",
            _NUMBERED,
            "graph, unit = numbered(instance, (connectivity - 1) % 3 + 1)",
        ),
    ],
    "methods-that-apply": [
        (
            "auto stands in for the paper's methods",
            "api.connectivity_methods",
            "raise InputError(_why_not(method, graph.connectivity))",
            'method = "auto"',
        ),
    ],
    "minimum-cuts": [
        ("the tree lacks a minimum cut", "connectivity.minimum_cuts", _NEST, _NEST_WITHOUT_LAST),
    ],
    "covers-are-plans": [
        ("the tree has too many covers", "connectivity.minimum_cuts", _NEST, _NEST_WITHOUT_LAST),
    ],
    "factor-on-the-graph": [
        (
            "every link over the tree is bought",
            "api.connectivity_methods",
            "plan = problem.link_ids[cover]",
            "plan = problem.link_ids",
        ),
    ],
    # This is one of the paper's, which must also run on the tree of minimum cuts.
    "returned-cover": [
        (
            "two-approx buys every link of the tree",
            "methods.two_approx",
            "Answer(cover.links,",
            "Answer(list(range(len(problem.costs))),",
        ),
    ],
}

NOTICED_BY = {fault[0]: name for name, faults in _BY_INVARIANT.items() for fault in faults}
CONNECTIVITY_FAULTS = [
    (name, f"tapcert.{module}", old, new)
    for faults in _BY_INVARIANT.values()
    for name, module, old, new in faults
]
