"""Checks every invariant of a connectivity on one instance."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from tapcert.invariants import audit as on_trees
from tapcert.invariants.audit import Audit
from tapcert.invariants.connectivity.cases import cases_of
from tapcert.invariants.connectivity.minimum_cuts import (
    CUT_TREES,
    OTHER_QUESTIONS,
    PAPER_ANSWERS,
    PAPER_METHODS,
    CutTree,
)
from tapcert.invariants.connectivity.plans import ANSWERS, AUTO_ANSWERS, EXACT_ANSWERS, QUESTIONS
from tapcert.invariants.connectivity.question import Answered, Question
from tapcert.invariants.reference import OutOfReachError
from tapcert.invariants.reference.outline import Outline
from tapcert.invariants.suite import Suite
from tapcert.model.instance import Instance

# With more, CBC takes seconds over the ties among all pairs, and most of all for connectivity 1.
_MOST_NODES_FOR_EVERY_PAIR, _MOST_NODES_TO_CONNECT = 9, 6


def invariants_of(connectivity: int) -> tuple[str, ...]:
    """The invariants that can apply. For connectivity 2 the tree of minimum cuts is the paper's."""
    suites: list[Suite[Any]] = [QUESTIONS, ANSWERS, EXACT_ANSWERS, AUTO_ANSWERS, OTHER_QUESTIONS]
    shared: tuple[str, ...] = ("certificate", "crash")
    if connectivity % 2 == 0:
        suites.append(PAPER_ANSWERS)
        if connectivity > 2:
            suites.append(CUT_TREES)
            shared = on_trees.INVARIANTS
    return (*(name for suite in suites for name in suite.checks), *shared)


def audit(instance: Instance, connectivity: int, seed: int = 0) -> Audit:
    """The instance lists its links, and may be partial. A small one is also tried with "all"."""
    outcome, listed = Audit(), Question(instance, connectivity, seed)
    questions = [listed]
    most = _MOST_NODES_TO_CONNECT if connectivity == 1 else _MOST_NODES_FOR_EVERY_PAIR
    if len(instance.nodes) <= most:
        every_pair = Instance(instance.edges, "all", nodes=instance.nodes)
        questions.append(replace(listed, instance=every_pair))
    for question in questions:
        for stage in _STAGES:
            with outcome.reporting_errors_as("crash"):
                stage(outcome, question)
    with outcome.reporting_errors_as("crash"):
        outcome.cases = cases_of(listed)
    return outcome


def _check_question(outcome: Audit, question: Question) -> None:
    outcome.check(QUESTIONS, [question])


def _check_auto(outcome: Audit, question: Question) -> None:
    _check_answer(outcome, question.answer("auto"), EXACT_ANSWERS, AUTO_ANSWERS)


def _check_mip(outcome: Audit, question: Question) -> None:
    if question.by_mip is not None:
        _check_answer(outcome, question.answer("mip"), EXACT_ANSWERS)


def _check_paper_methods(outcome: Audit, question: Question) -> None:
    if not question.raises_odd_by_one:
        outcome.check(OTHER_QUESTIONS, [question])
        return
    answers = [question.answer(method) for method in PAPER_METHODS]
    for answer in answers:
        _check_answer(outcome, answer, PAPER_ANSWERS)
    if question.connectivity > 2:
        outlines = (Outline(answer.result.certificate["proof"]["tree"]) for answer in answers)
        trees = [CutTree(question, outline) for outline in outlines]
        outcome.check(CUT_TREES, trees)
        if question.instance.links != "all" and question.cuts.weak and not question.is_partial:
            outcome.include(on_trees.audit(trees[0].instance, question.seed))
    if question.instance.links != "all":
        with suppress(OutOfReachError):
            outcome.ratio = answers[0].result.cost / question.optimum if question.optimum else None


def _check_answer(outcome: Audit, answer: Answered, *suites: Suite[Answered]) -> None:
    for suite in (ANSWERS, *suites):
        outcome.check(suite, [answer])
    outcome.verify(answer.name, answer.result)


_STAGES: tuple[Callable[[Audit, Question], None], ...] = (
    _check_question,
    _check_auto,
    _check_mip,
    _check_paper_methods,
)
