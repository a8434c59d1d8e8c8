"""The best cover and proof that can be had in the time allowed."""

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods.answer import Answer, Options
from tapcert.model.problem import Problem
from tapcert.proof.prover import search
from tapcert.proof.uplinks import halved_duals


def run(problem: Problem, options: Options) -> Answer:
    first = cover_by_up_links(problem)
    deadline = options.deadline.share(0.8)
    cover, proof = search(problem, first.links, problem.cost(first.links), deadline)
    return Answer(cover, max(proof, halved_duals(problem, first), key=lambda p: p.bound))
