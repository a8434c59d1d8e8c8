"""`reduce`: the paper's algorithm for general trees (Theorem 1). Its cover is returned as is."""

import math
from fractions import Fraction

from tapcert.methods.answer import Answer, Options
from tapcert.methods.rewire import mip_note
from tapcert.model.problem import Problem
from tapcert.reduction.algorithm import Reduction, reduce, without_free_links
from tapcert.search.prover import prove

_LEAST_USEFUL_K = 17  # For a smaller k, a load of 1 already makes an edge heavy.
_SHOWN_PARTS = 10_000
# The bound does not improve the cover, so its proof gets only a share of the time left.
_PROOF_SHARE = 0.25


def run(problem: Problem, options: Options) -> Answer:
    free, priced = without_free_links(problem)
    return answer(problem, free, reduce(priced, options.k, options.deadline.share(0.9)), options)


def answer(problem: Problem, free: list[int], reduction: Reduction, options: Options) -> Answer:
    links = sorted({*free, *problem.lifted(reduction.problem, reduction.links)})
    cost = problem.cost(links)
    proof = prove(problem, links, cost, options.search_deadline(_PROOF_SHARE))
    proved = Fraction(cost, proof.bound) if proof.bound else None if cost else Fraction(1)
    by_mip = sum(cover.by_mip for cover in reduction.covers)
    details = {
        "k": reduction.k,
        "factor": str(reduction.factor),
        "proved_ratio": None if proved is None else str(proved),
        "pieces": len(reduction.pieces),
        "pieces_rewired": len(reduction.covers),
        "heavy_edges": sum(len(piece.core) for piece in reduction.pieces),
        "oracle_cuts": len(reduction.cuts),
        "priced_by_mip": by_mip,
    }
    notes = _notes(reduction, proved)
    if free:
        notes.append("The links of cost 0 were taken first, and Delta is that of the others.")
    if by_mip:
        notes.append(mip_note(by_mip))
    return Answer(links, proof, None, details, tuple(notes))


def _notes(reduction: Reduction, proved: Fraction | None) -> list[str]:
    k, factor = reduction.k, reduction.factor
    shown = "no ratio" if proved is None else math.ceil(proved * _SHOWN_PARTS) / _SHOWN_PARTS
    notes = [
        f"{len(reduction.covers)} of {len(reduction.pieces)} pieces reached rewire.",
        f"The paper's factor for k = {k} is {float(factor)}; the certificate proves {shown}.",
    ]
    if k < _LEAST_USEFUL_K:
        notes.append(f"For k below {_LEAST_USEFUL_K} every edge is heavy, so rewire never runs.")
    if factor >= 2:
        notes.append("This k is too small for the factor to mean anything: two-approx has 2.")
    return notes
