"""`rewire`: the paper's algorithm for k-wide trees (Theorem 4). Its cover is returned as is."""

import math
import random
from functools import partial

from tapcert.errors import TimeLimitError
from tapcert.methods.answer import Answer, Options
from tapcert.model.problem import Problem
from tapcert.rewiring.algorithm import Rounding, rewire
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.trace import trace
from tapcert.rewiring.wide_lp.column_generation import WideOptimum
from tapcert.rewiring.width import narrowest_root, refuse_if_too_wide, width
from tapcert.search.prover import prove


def run(problem: Problem, options: Options) -> Answer:
    rng = random.Random(options.seed) if options.randomized else None
    instance = wide_instance(problem, options.keep_root)
    try:
        optimum, rounding = rewire(instance, options.deadline.share(0.9), rng)
    except TimeLimitError:
        raise TimeLimitError(
            f"no answer within the time limit at width {width(instance.tree)}; raise the limit, "
            "or use --method reduce or --method auto"
        ) from None
    return answer(problem, optimum, rounding, options)


def wide_instance(problem: Problem, keep_root: bool) -> WideInstance:
    rooted = problem if keep_root else problem.rooted_at(narrowest_root(problem.tree))
    refuse_if_too_wide(rooted.tree)
    return WideInstance(rooted)


def answer(problem: Problem, optimum: WideOptimum, rounding: Rounding, options: Options) -> Answer:
    """Try to prove the bound c(x), so that the certificate's claim alone shows the ratio."""
    instance, links = rounding.point.instance, rounding.links
    aim = min(math.ceil(optimum.point.cost()), problem.cost(links))
    proof = prove(problem, links, aim, options.search_deadline(0.8))
    ratio = instance.groups.ratio.rounded_up
    stands = not optimum.by_mip or _shows_factor(proof.bound, rounding)
    winner = "A" if rounding.cover is rounding.a.cover else "B"
    details = {
        "width": width(instance.tree),
        "factor": str(ratio) if stands else None,
        "rounding": winner,
        "priced_by_mip": optimum.by_mip,
    }
    holds = "holds in expectation" if rounding.randomized else "holds"
    notes = [
        f"Width {details['width']}; rounding {winner} was kept. "
        f"The paper's factor of {float(ratio)} {holds if stands else 'is not established'}."
    ]
    if instance.groups.has_free_links:
        notes.append("A link costs 0, so Delta is undefined and the factor is that of 3/2.")
    if optimum.by_mip:
        notes.append(mip_note(optimum.by_mip))
    if proof.bound < aim:
        notes.append("The proof did not reach the LP's value, and claims only its own.")
    return Answer(
        links, proof, partial(trace, rounding) if problem.costs else None, details, tuple(notes)
    )


def _shows_factor(bound: int, rounding: Rounding) -> bool:
    if rounding.randomized:
        return rounding.point.cost() <= bound
    instance = rounding.point.instance
    return instance.problem.cost(rounding.links) <= instance.groups.ratio.floor_times(bound)


def mip_note(subtrees: int) -> str:
    return (
        f"A MIP over all shadow-minimal covers priced {subtrees} wide principal "
        f"subtree{'s' * (subtrees != 1)}, so the LP's value may differ from the paper's."
    )
