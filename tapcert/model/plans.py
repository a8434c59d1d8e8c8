"""What a list of chosen links costs, and how it differs from another."""

from collections import Counter
from fractions import Fraction

from tapcert.model.instance import Link


def cost_of(links: list[Link]) -> Fraction:
    return Fraction(sum(link.cost for link in links))


def links_beyond(links: list[Link], others: list[Link]) -> list[Link]:
    """The links for which `others` has none with the same ends and cost."""
    unmatched = Counter((frozenset((u, v)), cost) for u, v, cost in others)
    extra = []
    for link in links:
        key = frozenset((link.u, link.v)), link.cost
        unmatched[key] -= 1
        if unmatched[key] < 0:
            extra.append(link)
    return extra
