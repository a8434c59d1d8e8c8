"""The bound that comes free with a cover by up-links."""

from fractions import Fraction

from tapcert.lp.uplinks import UpLinkCover
from tapcert.model.problem import Problem
from tapcert.proof.steps import Combine, Proof


def halved_duals(problem: Problem, cover: UpLinkCover) -> Proof:
    """A link has two halves, so half of each price is a feasible dual of the cut LP."""
    priced = zip(problem.edge_ids.tolist(), cover.duals, strict=True)
    bridges = [(bridge, price) for bridge, price in priced if price]
    return Proof((sum(cover.duals) + 1) // 2, [Combine(Fraction(1, 2), bridges)])
