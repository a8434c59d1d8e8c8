"""What `--method rewire` hands back, against the rounding that was audited."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.comparison import Comparison, at_least, equal
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.factors import Factor
from tapcert.invariants.reference.rooted import Pair
from tapcert.invariants.statements.guarantees import within
from tapcert.invariants.statements.results import Returned
from tapcert.invariants.suite import Suite


@dataclass(frozen=True)
class ByRewire(Returned):
    analysis: Analysis
    randomized: bool

    @property
    def factor(self) -> Factor:
        """Pricing by a MIP is not exact, and then the paper's factor need not hold."""
        if self.solved.relaxed.wide.by_mip:
            raise OutOfReachError
        return self.analysis.tree.groups.factor


REWIRE_RESULTS = Suite[ByRewire]()


@REWIRE_RESULTS.invariant("returned-cover")
def rewire_returns_its_cheaper_rounding(case: ByRewire) -> Iterator[Comparison]:
    analysis = case.analysis
    link_ids = analysis.run.point.instance.problem.link_ids
    yield case.is_cover_of_run(link_ids[link] for link in analysis.links)
    yield from case.has_details(
        {
            "rounding": "A" if analysis.advantage_of_a >= 0 else "B",
            "width": analysis.tree.width(),
            "priced_by_mip": case.solved.relaxed.wide.by_mip,
        }
    )
    if case.network.instance.root is None:
        least = min(map(analysis.tree.width, range(len(analysis.tree.parents))))
        yield equal("the width, the least under any root", analysis.tree.width(), least)


@REWIRE_RESULTS.invariant("returned-trace")
def the_trace_is_of_the_audited_run(case: ByRewire) -> Iterator[Comparison]:
    run, tree = case.analysis.run, case.analysis.tree
    trace, problem = case.result.certificate.get("trace"), run.point.instance.problem
    yield equal("traces", trace is not None, bool(tree.edges))
    if trace is None:
        return
    vertex = {case.network.instance.nodes[node]: v for v, node in enumerate(problem.node_ids)}

    def shadows(entries: Iterable[list[Any]]) -> set[Pair]:
        return {(vertex[u], vertex[v]) for u, v in entries}

    def values(entries: Iterable[list[Any]]) -> dict[Pair, Fraction]:
        return {(vertex[u], vertex[v]): Fraction(value) for u, v, value in entries}

    subtrees = {vertex[entry["top"]]: entry for entry in trace["subtrees"]}
    columns = {
        top: [(frozenset(shadows(c["links"])), Fraction(c["lambda"])) for c in entry["columns"]]
        for top, entry in subtrees.items()
    }
    chosen = {top: columns[top][entry["chosen"]][0] for top, entry in subtrees.items()}
    sources = {
        s: problem.link_ids[tree.sources[s]] for s in (*run.point.x, *run.a.cover, *run.b.cover)
    }
    agreements = {
        "root": vertex[trace["root"]] == 0,
        "randomized": trace["randomized"] is case.randomized,
        "sources": values(trace["sources"]) == sources,
        "x": values(trace["x"]) == run.point.x,
        "lambdas": {top: dict(listed) for top, listed in columns.items()} == run.point.lambdas,
        "local solutions": chosen == run.b.chosen,
        "z": values(trace["z"]) == run.sparse.z,
        "matching": shadows(trace["matching"]) == set(run.sparse.matching),
        "rewired links": shadows(trace["rewired"]) == set(run.b.rewired),
        "a": shadows(trace["a"]) == run.a.cover,
        "b": shadows(trace["b"]) == run.b.cover,
    }
    for part, agrees in agreements.items():
        yield equal(f"traces with the audited run's {part}", agrees, 1)


@REWIRE_RESULTS.invariant("printed-factors")
def rewire_states_the_papers_factor(case: ByRewire) -> Iterator[Comparison]:
    yield from case.states_factor(case.factor.rounded_up())
    hedged = sum("in expectation" in note for note in case.result.notes)
    yield equal("notes that hold the factor only in expectation", hedged, case.randomized)


@REWIRE_RESULTS.invariant("ratio-to-optimum")
def rewire_holds_its_factor(case: ByRewire) -> Iterator[Comparison]:
    if not case.randomized:
        yield within("rewire, ratio * optimum", case.cost, case.factor, case.optimum)


@REWIRE_RESULTS.invariant("proved-ratio")
def rewire_proves_its_factor(case: ByRewire) -> Iterator[Comparison]:
    factor = case.factor
    yield at_least("the bound of rewire, c(x)", case.bound, math.ceil(case.analysis.value))
    if not case.randomized:
        yield within("rewire, ratio * its proved bound", case.cost, factor, case.bound)
