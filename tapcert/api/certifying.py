"""Judges a plan that someone else chose: is it safe, and how far is it from the optimum?"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from tapcert.api.graphs import (
    as_instance,
    cut_in_own_nodes,
    in_own_nodes,
    named_plan,
    result_in_own_nodes,
)
from tapcert.api.result import PlanResult, Result, priced_links
from tapcert.api.settings import DEFAULT_TIME_LIMIT, checked_connectivity, checked_options
from tapcert.api.solving import Links, pose
from tapcert.api.task import Progress, Task, Unverified
from tapcert.errors import Pair, SolverError, UnsafePlanError, WeakCut
from tapcert.inputs.plans.matching import PlannedPair, dearer_offers, match_plan, match_plan_to_all
from tapcert.methods.answer import Options
from tapcert.model.instance import Edge, Instance, Link, with_notes
from tapcert.model.plans import cost_of, links_beyond
from tapcert.verifier import Verdict, verify_document

if TYPE_CHECKING:
    import networkx

METHOD = "certify"
_CODES_OF_UNSAFE_PLANS = ("uncovered", "weak-cut", "link-left-out")


def certify(
    graph: "networkx.Graph | Instance",
    links: Links = None,
    plan: Iterable[Iterable[Any]] | None = None,
    *,
    connectivity: int | None = None,
    weight: Hashable = "weight",
    gap: float | Fraction | Decimal | str = 0,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    partial: bool = False,
    seed: int = 0,
) -> PlanResult:
    """Prove that `plan` leaves `graph` without a bridge, and bound the cost of every such plan.

    `plan` holds `(u, v)` pairs. Each means the cheapest of `links` between its ends that the plan
    has not yet used. A plan that leaves a bridge, or a cut below `connectivity` if that is given,
    raises `UnsafePlanError`. The other arguments are those of `solve`, and steer the search for
    the bound and for a cheaper plan.

    >>> import networkx as nx
    >>> offers = [(0, 1, 3), (1, 2, 3), (0, 2, 4)]
    >>> result = certify(nx.path_graph(3), offers, [(0, 1), (1, 2)])
    >>> result.status, result.cost, result.lower_bound
    ('feasible', Fraction(6, 1), Fraction(4, 1))
    >>> result.drop, result.add
    ([(0, 1), (1, 2)], [(0, 2)])
    """
    connectivity = checked_connectivity(connectivity)
    options = checked_options("auto", gap=gap, time_limit=time_limit, seed=seed)
    instance, nodes = as_instance(graph, links, "weight" if weight is None else weight, None)
    pairs = named_plan(plan, instance, nodes)
    instance = with_notes(instance, dearer_offers(instance, pairs))
    task, options = pose(instance, connectivity, options)
    given = Plan.of(task, pairs, partial=partial)
    if not given.is_safe:
        cuts = [cut_in_own_nodes(cut, nodes) for cut in given.weak_cuts]
        raise UnsafePlanError(in_own_nodes(given.exposed, nodes), cuts, instance.labels)
    result = assess(given, search_beside(given, task, options)).result()
    return replace(
        result_in_own_nodes(result, nodes),
        drop=in_own_nodes(result.drop, nodes),
        add=in_own_nodes(result.add, nodes),
    )


@dataclass(frozen=True)
class Plan:
    """`solution` names `links` as a certificate does. The rest is its `Weakness`."""

    links: list[Link]
    solution: list[int] | list[list[Any]]
    exposed: list[Edge]
    weak_cuts: list[WeakCut]

    @classmethod
    def of(cls, task: Task, pairs: Sequence[PlannedPair], *, partial: bool) -> "Plan":
        """With `partial`, a plan need not do what no candidate can."""
        instance = task.instance
        solution: list[int] | list[list[Any]]
        if instance.links == "all":
            links = [Link(u, v) for u, v in match_plan_to_all(instance, pairs)]
            solution = [[u, v] for u, v, _ in links]
        else:
            solution = match_plan(instance, pairs)
            links = [instance.links[position] for position in solution]
        return cls(links, solution, *task.weakness(links, partial=partial))

    @property
    def is_safe(self) -> bool:
        return not self.exposed and not self.weak_cuts

    @property
    def cost(self) -> Fraction:
        return cost_of(self.links)


@dataclass(frozen=True)
class Assessment:
    """`document` is the certificate of the plan, which `verdict` rejects if the plan is unsafe.

    `found` is the search's own plan. Where it is better, which is safe or cheaper, `drop` and
    `add` lead from the user's plan to it.
    """

    plan: Plan
    found: Result
    best_cost: Fraction
    drop: list[Link]
    add: list[Link]
    document: dict[str, Any]
    verdict: Verdict

    def result(self) -> PlanResult:
        if not self.verdict:
            raise UnsafePlanError(self.plan.exposed, self.plan.weak_cuts)
        return PlanResult(
            links=_ends(self.plan.links),
            cost=self.plan.cost,
            lower_bound=self.found.lower_bound,
            uncoverable=self.found.uncoverable,
            method=METHOD,
            link_costs=[Fraction(link.cost) for link in self.plan.links],
            details={},
            notes=self.found.notes,
            certificate=self.document,
            verdict=self.verdict,
            weakest_cut=self.found.weakest_cut,
            best_cost=self.best_cost,
            drop=_ends(self.drop),
            add=_ends(self.add),
        )


def search_beside(
    plan: Plan, task: Task, options: Options, progress: Progress | None = None
) -> Unverified:
    """Search over all candidates. A bound that meets the cost of a safe plan is enough."""
    if plan.is_safe:
        options = replace(options, known_cost=plan.cost / task.unit)
    return task.search("auto", options, progress)


def assess(plan: Plan, searched: Unverified) -> Assessment:
    """Put the plan into the search's certificate, whose proof holds for every plan."""
    found = searched(METHOD)
    document = {
        **found.certificate,
        "solution": plan.solution,
        "claim": {**found.certificate["claim"], "cost": str(plan.cost)},
    }
    drop: list[Link] = []
    add: list[Link] = []
    best_cost = plan.cost
    if not plan.is_safe or found.cost < plan.cost:
        better = priced_links(found)
        drop, add = links_beyond(plan.links, better), links_beyond(better, plan.links)
        best_cost = found.cost
        document["about"] = {**document["about"], "cheaper_solution": found.certificate["solution"]}
    verdict = verify_document(document)
    if verdict.code not in ((None,) if plan.is_safe else _CODES_OF_UNSAFE_PLANS):
        raise SolverError(f"the verifier disagrees about the plan: {verdict}")
    return Assessment(plan, found, best_cost, drop, add, document, verdict)


def _ends(links: list[Link]) -> list[Pair]:
    return [(u, v) for u, v, _ in links]
