"""The lower bound that the dual of a cover by up-links proves."""

from fractions import Fraction

from tapcert.lp.uplinks import UpLinkCover
from tapcert.model.problem import Problem
from tapcert.proof.steps import Combine, Proof


def halved_duals(problem: Problem, cover: UpLinkCover) -> Proof:
    """A link splits into at most two up-links, so the halved prices are a dual of the cut LP."""
    priced = zip(problem.edge_ids.tolist(), cover.duals, strict=True)
    bridges = [(bridge, price) for bridge, price in priced if price]
    return Proof((sum(cover.duals) + 1) // 2, [Combine(Fraction(1, 2), bridges)])
