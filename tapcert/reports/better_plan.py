"""The plan that `certify` offers in place of the user's: a cheaper one, or a safe one."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.model.instance import Instance, Link
from tapcert.model.plans import cost_of, links_beyond
from tapcert.reports.contents import about, chosen_links
from tapcert.verifier import Verdict, verify_document
from tapcert.verifier.judging import parse_any_version
from tapcert.verifier.verdict import CheckError

KEY = "cheaper_solution"


@dataclass(frozen=True)
class BetterPlan:
    """`saving` is negative where safety costs more than the unsafe plan."""

    verdict: Verdict
    saving: Fraction
    keep: list[Link]
    drop: list[Link]
    add: list[Link]


def better_plan(
    document: Mapping[str, Any], instance: Instance, plan: list[Link], *, safe: bool
) -> BetterPlan | None:
    """None unless the verifier accepts the offer now, and it beats a `safe` plan on cost."""
    if KEY not in about(document):
        return None
    offer = {**document, "solution": about(document)[KEY]}
    offer.pop("trace", None)  # It is about the other solution.
    try:
        links = chosen_links(instance, parse_any_version(offer))
        offer["claim"] = {**document["claim"], "cost": str(cost_of(links))}
    except (CheckError, ValueError):  # The latter is Python's own limit on an integer's digits.
        return None
    saving = cost_of(plan) - cost_of(links)
    if (safe and saving <= 0) or not (verdict := verify_document(offer)):
        return None
    drop = links_beyond(plan, links)
    return BetterPlan(verdict, saving, links_beyond(plan, drop), drop, links_beyond(links, plan))
