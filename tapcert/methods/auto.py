"""`auto`: the best cover and proof that the search finds in the time allowed."""

import math

from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods.answer import Answer, Options
from tapcert.model.kernel import kernel
from tapcert.model.problem import Problem
from tapcert.proof.uplinks import halved_duals
from tapcert.search.incumbent import Incumbent
from tapcert.search.prover import search


def run(problem: Problem, options: Options) -> Answer:
    def enough(cost: int) -> int:
        """The gap is owed to the known cover, until a cheaper one shows that it cannot hold."""
        if options.known_cost is not None:
            for_known = math.ceil(options.known_cost / (1 + options.gap))
            if for_known <= cost:
                return for_known
        return math.ceil(cost / (1 + options.gap))

    deadline = options.search_deadline()
    core = kernel(problem)
    first = cover_by_up_links(core)
    incumbent = Incumbent(core, first.links, enough, options.progress, whole=problem)
    halved = halved_duals(core, first)
    incumbent.offer_bound(halved.bound, lambda: halved)
    search(incumbent, deadline, options.seed)
    return Answer(problem.lifted(core, incumbent.cover), incumbent.write_proof())
