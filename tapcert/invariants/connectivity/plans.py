"""What `solve` and `certify` hand back for any connectivity, against every cut."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from tapcert.api.certifying import certify
from tapcert.api.result import PlanResult
from tapcert.errors import InfeasibleError, UnsafePlanError, WeakCut
from tapcert.invariants.comparison import Comparison, at_most, equal, none_of, same
from tapcert.invariants.connectivity.question import Answered, Question
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.runs import SECONDS
from tapcert.invariants.suite import Suite
from tapcert.model.instance import Instance

QUESTIONS = Suite[Question]()
ANSWERS = Suite[Answered]()
EXACT_ANSWERS = Suite[Answered]()
AUTO_ANSWERS = Suite[Answered]()


@QUESTIONS.invariant("plan-oracle")
def the_oracle_agrees_with_brute_force(question: Question) -> Iterator[Comparison]:
    if question.by_mip is None:
        raise OutOfReachError
    yield none_of("cuts that the oracle leaves weak", question.cuts.broken_rows(question.by_mip))
    least = question.cost(question.by_brute_force)
    yield equal("the oracle's plan, brute force", question.cost(question.by_mip), least)


@QUESTIONS.invariant("out-of-reach")
def only_an_impossible_target_is_refused(question: Question) -> Iterator[Comparison]:
    """Where all is well, this solves without `partial`, which the other checks pass."""
    try:
        question.solve(partial=False)
    except InfeasibleError as error:
        yield equal("refusals", 1, question.is_partial)
        yield from _is_the_weakest_cut(question, error.weakest_cut, "the refusal")
    else:
        yield equal("answers without partial", 1, not question.is_partial)


@QUESTIONS.invariant("judged-plan")
def certify_accepts_just_the_plans(question: Question) -> Iterator[Comparison]:
    """It gets an optimal plan, and that plan without its first link."""
    best = [k for k in question.optimal_plan if question.links[k].u != question.links[k].v]
    for links in (best, best[1:]):
        result, is_plan = _certified(question, links), not any(question.cuts.broken_rows(links))
        yield equal("plans that certify accepts", result is not None, is_plan)
        if result is not None:
            yield equal("the bound of certify, the optimum", result.lower_bound, question.optimum)


@ANSWERS.invariant("lifted-cuts")
def the_links_are_a_plan_and_the_bound_is_true(case: Answered) -> Iterator[Comparison]:
    question, name, solution = case.question, case.name, case.solution
    yield none_of(f"cuts that {name} leaves weak", question.cuts.broken_rows(solution))
    yield equal(f"links of {name}, its different links", len(solution), len(set(solution)))
    yield at_most(f"the bound of {name}, the optimum", case.result.lower_bound, question.optimum)


@ANSWERS.invariant("certified-plan")
def the_certificate_is_of_this_question_and_result(case: Answered) -> Iterator[Comparison]:
    """The verifier judges a certificate alone, and cannot know what was asked or returned."""
    question, result, name = case.question, case.result, case.name
    instance, claim = result.certificate["instance"], result.certificate["claim"]
    written = Instance(instance["edges"], instance["links"], nodes=instance.get("nodes", ()))
    chosen = [question.links[link] for link in case.solution]
    returned = zip(map(frozenset, result.links), result.link_costs, strict=True)
    is_version_1 = question.connectivity == 2 and question.cuts.present > 0
    agreements = {
        "nodes": set(written.nodes) == set(question.instance.nodes)
        or len(question.instance.nodes) == 1,
        "edges": written.edges == question.instance.edges,
        "links": written.links == question.instance.links,
        "connectivity": result.verdict.connectivity == question.connectivity,
        "version": result.certificate["version"] == (1 if is_version_1 else 2),
        "solution": Counter(returned) == Counter((frozenset((u, v)), c) for u, v, c in chosen),
        "cost": result.cost == question.cost(case.solution),
        "bound": result.lower_bound == Fraction(claim["lower_bound"]),
        "partial": result.partial == question.is_partial,
    }
    for part, agrees in agreements.items():
        yield equal(f"certificates of {name} with the right {part}", agrees, 1)
    if question.is_partial:
        yield from _is_the_weakest_cut(question, result.weakest_cut, name)


@EXACT_ANSWERS.invariant("optimal-plan")
def an_exact_method_finds_and_proves_the_optimum(case: Answered) -> Iterator[Comparison]:
    result, name = case.result, case.name
    yield equal(f"the cost of {name}, its bound", result.cost, result.lower_bound)
    yield equal(f"the cost of {name}, the optimum", result.cost, case.question.optimum)


@AUTO_ANSWERS.invariant("monotone")
def a_higher_connectivity_costs_no_less(case: Answered) -> Iterator[Comparison]:
    question, cost = case.question, case.result.cost
    if question.connectivity > 1:
        lower = replace(question, connectivity=question.connectivity - 1).solve()
        yield at_most("the cost of K - 1, that of K", lower.cost, cost)
    higher = replace(question, connectivity=question.connectivity + 1).solve()
    yield at_most("the cost of K, that of K + 1", cost, higher.cost)


def _is_the_weakest_cut(
    question: Question, cut: WeakCut | None, whose: str
) -> Iterator[Comparison]:
    side = question.side(cut.nodes) if cut else 0
    yield equal(f"weakest cuts of {whose}", side != 0, 1)
    if cut and side:
        across = question.cuts.with_all_links(side)
        yield equal(f"the weakest cut of {whose}, the least", across, question.cuts.reachable)
        yield equal(f"the pairs listed across the cut of {whose}", cut.crossing, across)
        due = (e for e in question.instance.edges if (e[0] in cut.nodes) != (e[1] in cut.nodes))
        yield same(f"edges wrongly in or out of the cut of {whose}", cut.edges, due)


def _certified(question: Question, links: list[int]) -> PlanResult | None:
    try:
        return certify(
            question.instance,
            plan=[question.links[link][:2] for link in links],
            connectivity=question.connectivity,
            partial=True,
            time_limit=SECONDS,
        )
    except UnsafePlanError:
        return None
