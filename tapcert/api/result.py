"""What `solve` and `certify` return."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from tapcert.errors import Pair as Pair
from tapcert.errors import WeakCut
from tapcert.model.instance import Link
from tapcert.outputs.atomic import AnyPath
from tapcert.outputs.certificate import save_certificate
from tapcert.verifier import Verdict

_UNCHECKED = Verdict(False, "the result was not built by tapcert", exit_code=2)


@dataclass(frozen=True)
class Result:
    """Links to add, with a certificate that the verifier has accepted.

    `links` cover every bridge outside `uncoverable`, and no such set costs under `lower_bound`.
    `link_costs` runs parallel to `links`. `details` and `notes` tell of the run, uncertified.
    `verdict` is the verifier's, on `certificate`.

    If a connectivity was asked for, `links` lift every cut to it, or else the result is `partial`.
    Then `weakest_cut` shows what all the candidates reach, and `uncoverable` holds the edges of
    the cuts that stay too weak. No edge need cross those, so test `partial` and not `uncoverable`.
    """

    links: list[Pair]
    cost: Fraction
    lower_bound: Fraction
    uncoverable: list[Pair]
    method: str
    link_costs: list[Fraction] = field(repr=False)
    details: Mapping[str, object] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    certificate: dict[str, Any] = field(repr=False)
    verdict: Verdict = field(repr=False, compare=False, default=_UNCHECKED)
    weakest_cut: WeakCut | None = field(repr=False, default=None)

    @property
    def partial(self) -> bool:
        """Whether some cut stays too weak, as the candidates cannot lift it."""
        return self.verdict.partial

    @property
    def status(self) -> Literal["optimal", "feasible"]:
        """`optimal` only when the certificate proves it."""
        return "optimal" if self.cost == self.lower_bound else "feasible"

    @property
    def gap(self) -> Fraction | None:
        """The least G with cost <= (1 + G) * lower_bound, or None when there is none."""
        if self.cost == self.lower_bound:
            return Fraction(0)
        return self.cost / self.lower_bound - 1 if self.lower_bound else None

    def save(self, path: AnyPath) -> None:
        """Write the certificate atomically, gzipped if the name ends in `.gz`."""
        save_certificate(self.certificate, path)


@dataclass(frozen=True, kw_only=True)
class PlanResult(Result):
    """A result whose `links` are the user's own plan.

    The cheapest plan found costs `best_cost`. It is the user's, less `drop` and with `add`.
    """

    best_cost: Fraction
    drop: list[Pair]
    add: list[Pair]


def priced_links(result: Result) -> list[Link]:
    """For a result that is still in an instance's own nodes."""
    priced: Any = zip(result.links, result.link_costs, strict=True)
    return [Link(u, v, cost) for (u, v), cost in priced]
