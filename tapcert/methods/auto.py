"""`auto`: the best cover and proof that the search finds in the time allowed."""

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods.answer import Answer, Options
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.proof.uplinks import halved_duals
from tapcert.search.incumbent import Incumbent
from tapcert.search.prover import search


def run(problem: Problem, options: Options) -> Answer:
    deadline = options.search_deadline()
    core = kernel(problem)
    first = cover_by_up_links(core)
    incumbent = Incumbent(core, first.links, options.enough, options.progress, whole=problem)
    halved = halved_duals(core, first)
    incumbent.offer_bound(halved.bound, lambda: halved)
    search(incumbent, deadline, options.seed)
    return Answer(problem.lifted(core, incumbent.cover), incumbent.write_proof())
