"""`two-approx`: the classical factor 2, which its own certificate proves."""

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods.answer import Answer, Options
from tapcert.model.problem import Problem
from tapcert.proof.uplinks import halved_duals


def run(problem: Problem, options: Options) -> Answer:
    cover = cover_by_up_links(problem)
    return Answer(cover.links, halved_duals(problem, cover))
