"""The paper's methods, which raise an odd connectivity by one through the tree of minimum cuts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from tapcert.errors import InputError
from tapcert.invariants.comparison import Comparison, at_most, equal, same
from tapcert.invariants.connectivity.question import Answered, Question
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.cuts import Cuts
from tapcert.invariants.reference.factors import Costs, of_reduction
from tapcert.invariants.reference.outline import Outline
from tapcert.invariants.runs import DEFAULT_K
from tapcert.invariants.statements.guarantees import within
from tapcert.invariants.suite import Suite
from tapcert.model.instance import Instance

PAPER_METHODS = ("rewire", "reduce", "two-approx")


@dataclass(frozen=True)
class CutTree:
    """The tree of minimum cuts that a certificate gives for a question."""

    question: Question
    outline: Outline

    @cached_property
    def instance(self) -> Instance:
        vertex = self.outline.vertex
        links = [(vertex(u), vertex(v), cost) for u, v, cost in self.question.links]
        return Instance(self.outline.edges, links, nodes=[0])


OTHER_QUESTIONS = Suite[Question]()
CUT_TREES = Suite[CutTree]()
PAPER_ANSWERS = Suite[Answered]()


@OTHER_QUESTIONS.invariant("methods-that-apply")
def the_papers_methods_refuse_any_other_question(question: Question) -> Iterator[Comparison]:
    for method in PAPER_METHODS:
        refusal = ""
        try:
            question.solve(method)
        except InputError as error:
            refusal = str(error)
        names_both = "auto" in refusal and "mip" in refusal
        yield equal(f"refusals of {method} that name auto and mip", names_both, 1)


@CUT_TREES.invariant("minimum-cuts")
def the_sets_of_the_tree_are_the_minimum_cuts(tree: CutTree) -> Iterator[Comparison]:
    sides, due = list(map(tree.question.side, tree.outline.sets)), tree.question.cuts.weak
    yield same("sets wrongly in or out of the tree of minimum cuts", sides, due)
    yield equal("edges of the tree, minimum cuts", len(sides), len(due))


@CUT_TREES.invariant("covers-are-plans")
def the_covers_of_the_tree_are_the_plans(tree: CutTree) -> Iterator[Comparison]:
    question, outline = tree.question, tree.outline
    links = [(outline.vertex(u), outline.vertex(v)) for u, v, _ in question.links]
    covers = Cuts(len(outline.edges) + 1, outline.edges, links, connectivity=2).plans
    yield same("sets of links that are only a cover or only a plan", covers, question.cuts.plans)


@PAPER_ANSWERS.invariant("factor-on-the-graph")
def a_method_keeps_its_factor_against_the_graphs_optimum(case: Answered) -> Iterator[Comparison]:
    question, cost, optimum = case.question, case.result.cost, case.question.optimum
    what = f"{case.name}, its factor times the optimum"
    if case.method == "two-approx":
        yield at_most(what, cost, 2 * optimum)
        return
    if case.result.details.get("priced_by_mip"):
        raise OutOfReachError
    useful = [
        price
        for link, price in enumerate(question.whole_costs)
        if any(across >> link & 1 for across, _ in question.cuts.rows)
    ]
    if case.method == "rewire":
        yield within(what, cost, Costs(useful).factor, optimum)
    else:
        factor = of_reduction(Costs([price for price in useful if price]).factor, DEFAULT_K)
        yield at_most(what, cost, factor * optimum)
