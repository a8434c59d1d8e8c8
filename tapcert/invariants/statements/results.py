"""What `tapcert.solve` and `tapcert.bounds` hand back, against the runs that were audited."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from tapcert.api.bounds import Bounds
from tapcert.api.result import Result
from tapcert.invariants.comparison import Comparison, at_most, equal, none_of, same
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.bridges import far_sides
from tapcert.invariants.statements.instances import listed_links
from tapcert.invariants.statements.optimum import Solved
from tapcert.invariants.suite import Suite
from tapcert.model.instance import Instance
from tapcert.model.network import Network


@dataclass(frozen=True)
class Returned:
    """The result of one method. Its properties are in the unit of the problem's costs."""

    network: Network
    solved: Solved
    method: str
    result: Result

    @property
    def solution(self) -> list[int]:
        return list(self.result.certificate["solution"])

    @property
    def cost(self) -> Fraction:
        return self.result.cost / self.network.unit

    @property
    def bound(self) -> Fraction:
        return self.result.lower_bound / self.network.unit

    @property
    def optimum(self) -> int:
        return self.solved.optimum.cost

    def is_cover_of_run(self, link_ids: Iterable[int]) -> Comparison:
        what = f"links on which {self.method} and its audited run differ"
        return same(what, self.solution, link_ids)

    def has_details(self, due: Mapping[str, object]) -> Iterator[Comparison]:
        for key, value in due.items():
            wrong = self.result.details[key] != value
            yield equal(f"wrong values of {key} in the details of {self.method}", wrong, 0)

    def states_factor(self, due: Fraction) -> Iterator[Comparison]:
        """No draw comes near a factor, so only this check would notice a wrong one."""
        stated = Fraction(str(self.result.details["factor"]))
        yield equal(f"the factor of {self.method}, the paper's", stated, due)
        notes = sum(f" {float(due)}" in note for note in self.result.notes if "factor" in note)
        yield equal(f"notes of {self.method} that give its factor", notes, 1)


@dataclass(frozen=True)
class Valued:
    network: Network
    solved: Solved
    bounds: Bounds


RESULTS = Suite[Returned]()
EXACT_RESULTS = Suite[Returned]()
TWO_APPROX_RESULTS = Suite[Returned]()
VALUES = Suite[Valued]()


@RESULTS.invariant("feasibility")
def the_links_leave_no_bridge_and_the_bound_is_true(case: Returned) -> Iterator[Comparison]:
    if edges := [*case.network.instance.edges, *case.result.links]:
        yield none_of(f"bridges that {case.method} leaves", far_sides(edges, edges[0][0]))
    yield none_of(f"bridges that {case.method} calls uncoverable", case.result.uncoverable)
    yield at_most(f"the bound of {case.method}, the optimum", case.bound, case.optimum)


@RESULTS.invariant("certified-result")
def the_certificate_is_of_this_instance_and_result(case: Returned) -> Iterator[Comparison]:
    """The verifier judges a certificate alone, and cannot know what was asked or returned."""
    instance, result, document = case.network.instance, case.result, case.result.certificate
    written = Instance(*map(document["instance"].get, ("edges", "links", "root")))
    about = {key: value for key, value in document["about"].items() if key not in ("notes", "read")}
    chosen = [listed_links(instance)[position] for position in case.solution]
    priced = [(*ends, cost) for ends, cost in zip(result.links, result.link_costs, strict=True)]
    agreements = {
        "edges": written.edges == instance.edges,
        "links": written.links == instance.links,
        "root": written.root == instance.root,
        "solution": Counter(priced) == Counter(chosen),
        "method": result.method == case.method,
        "details": about == {"method": case.method, **result.details},
        "notes": tuple(document["about"].get("notes", ())) == result.notes,
        "verdict": result.verdict.valid,
        "status": (result.status == "optimal") == (case.cost == case.bound),
    }
    for part, agrees in agreements.items():
        yield equal(f"certificates of {case.method} with the right {part}", agrees, 1)
    paid, claim = sum(link.cost for link in chosen), document["claim"]
    yield equal(f"the cost that {case.method} reports, its links'", result.cost, paid)
    claimed = Fraction(claim["lower_bound"])
    yield equal(f"the bound that {case.method} reports, its claim", result.lower_bound, claimed)


@EXACT_RESULTS.invariant("ratio-to-optimum")
def an_exact_method_finds_and_proves_the_optimum(case: Returned) -> Iterator[Comparison]:
    yield equal(f"the cost of {case.method}, its bound", case.cost, case.bound)
    yield equal(f"the cost of {case.method}, the optimum", case.cost, case.optimum)


@TWO_APPROX_RESULTS.invariant("returned-cover")
def two_approx_returns_the_cover_by_up_links(case: Returned) -> Iterator[Comparison]:
    yield case.is_cover_of_run(case.network.problem.link_ids[case.solved.by_up_links.links])


@TWO_APPROX_RESULTS.invariant("ratio-to-optimum")
def two_approx_holds_its_factor(case: Returned) -> Iterator[Comparison]:
    yield at_most("two-approx, twice the cut LP", case.cost, 2 * case.solved.relaxed.cut.value)


@TWO_APPROX_RESULTS.invariant("proved-ratio")
def two_approx_proves_its_factor(case: Returned) -> Iterator[Comparison]:
    yield at_most("two-approx, twice its proved bound", case.cost, 2 * case.bound)
    half = math.ceil(Fraction(sum(case.solved.by_up_links.duals), 2))
    yield equal("the bound of two-approx, half its dual", case.bound, half)


@VALUES.invariant("returned-bounds")
def bounds_returns_the_audited_values(case: Valued) -> Iterator[Comparison]:
    lps, given, unit = case.solved.relaxed, case.bounds, case.network.unit
    yield equal("the cut_lp of bounds", given.cut_lp, lps.cut.value * unit)
    yield equal("the odd_lp of bounds", given.odd_lp, lps.odd.value * unit)
    yield equal("the optimum of bounds", given.optimum, case.solved.optimum.cost * unit)
    if lps.wide.by_mip:
        raise OutOfReachError
    yield equal("the wide_lp of bounds", given.wide_lp, lps.point.cost() * unit)
