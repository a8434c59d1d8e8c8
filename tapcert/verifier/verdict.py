"""What the verifier answers, and how a check refuses."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from .text import number_text, percent_text, shown

Kind = Literal["optimal", "within-gap", "no-bound", "partial", "invalid", "refused"]


@dataclass(frozen=True)
class Verdict:
    """Truthy when valid, and only then has it a `cost` and a `lower_bound`.

    Valid means that the certificate's claim is true, however little it claims. `kind` tells how
    much that is. Of the network's `bridges`, the plan leaves `unprotected` ones that no link
    covers. `instance_checked` says that the certificate was compared with the user's own files,
    which give no label to `unconfirmed_labels` of the nodes that it labels.

    `connectivity` is the K of the claim, which in `version` 1 of the format is always 2. A partial
    plan of version 2 has the connectivity `reached`, and no set of links has more.
    """

    valid: bool
    reason: str
    code: str | None = None  # The check that refused.
    exit_code: int = 0  # 1 for a false certificate, 2 for one that could not be judged.
    cost: Fraction | None = None
    lower_bound: Fraction | None = None
    bridges: int = field(default=0, compare=False)
    unprotected: int = field(default=0, compare=False)
    instance_checked: bool = field(default=False, compare=False)
    unconfirmed_labels: int = field(default=0, compare=False)
    connectivity: int = 2
    reached: int | None = None
    version: int = field(default=1, compare=False)

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return f"{('valid', 'INVALID', 'REFUSED')[self.exit_code]}: {self.reason}"

    @property
    def partial(self) -> bool:
        return self.unprotected > 0 or self.reached is not None

    @property
    def optimal(self) -> bool:
        """No cheaper plan lifts the same bridges or cuts, which in a partial plan are not all."""
        return self.gap == 0

    @property
    def gap(self) -> Fraction | None:
        """The least G with cost <= (1 + G) * lower_bound, or None when there is none."""
        if self.cost is None or self.lower_bound is None:
            return None
        if self.cost == self.lower_bound:
            return Fraction(0)
        return self.cost / self.lower_bound - 1 if self.lower_bound > 0 else None

    @property
    def kind(self) -> Kind:
        if not self.valid:
            return "invalid" if self.exit_code == 1 else "refused"
        if self.partial:
            return "partial"
        if self.gap is None:
            return "no-bound"
        return "optimal" if self.optimal else "within-gap"


class Demands(NamedTuple):
    """What a person may ask of a certificate beyond its validity. Each has an option's name."""

    gap: Fraction | None = None
    complete: bool = False
    connectivity: int | None = None

    def unmet_by(self, verdict: Verdict) -> list[str]:
        """The options that a valid certificate falls short of."""
        gap, k = self.gap, self.connectivity
        is_unmet = {
            "--connectivity": k is not None and verdict.connectivity != k,
            "--complete": self.complete and verdict.partial,
            "--gap": gap is not None and (verdict.gap is None or verdict.gap > gap),
        }
        return [option for option, unmet in is_unmet.items() if unmet]


NO_DEMANDS = Demands()


def headline(verdict: Verdict) -> str:
    """What a valid certificate proves. Each kind starts with a word of its own."""
    if verdict.optimal:
        quality = "proved optimal"
    elif verdict.gap is None:
        quality = "no useful bound"
    else:
        quality = f"within {percent_text(verdict.gap)} of the optimum"
    proviso = "" if verdict.optimal else ", not proved optimal"
    if verdict.reached is not None:
        return f"PARTIAL, {reach_text(verdict)}; for what the links can lift, {quality}{proviso}"
    if verdict.version > 1:
        return f"{quality.upper()} for {reach_text(verdict)}{proviso}"
    if not verdict.partial:
        return quality.upper() + proviso
    left = f"PARTIAL, {verdict.unprotected:,} of {verdict.bridges:,} bridges left unprotected"
    if verdict.unprotected == verdict.bridges:
        return left + proviso
    return f"{left}; for the others, {quality}{proviso}"


def reach_text(verdict: Verdict) -> str:
    if verdict.reached is None:
        return f"connectivity {verdict.connectivity}"
    return f"the links reach connectivity {verdict.reached}, not {verdict.connectivity}"


def described(verdict: Verdict, demands: Demands = NO_DEMANDS) -> str:
    """One line for a person, who may have demanded more than validity."""
    if verdict.cost is None or verdict.lower_bound is None:
        return str(verdict)
    unmet = " and ".join(demands.unmet_by(verdict))
    status = f"REJECTED by {unmet}, though valid" if unmet else "valid"
    figures = f"cost {number_text(verdict.cost)}, lower bound {number_text(verdict.lower_bound)}"
    files = f"{'checked' if verdict.instance_checked else 'not checked'} against your own files"
    if verdict.unconfirmed_labels:
        files += f", which cannot confirm {verdict.unconfirmed_labels:,} of its labels"
    return f"{status}: {headline(verdict)}; {figures}; {files}"


def exit_code(verdict: Verdict, demands: Demands) -> int:
    """0 just when the certificate is valid and meets the demands."""
    return verdict.exit_code or int(bool(demands.unmet_by(verdict)))


class CheckError(Exception):
    """The certificate says something false."""

    exit_code = 1

    def __init__(self, code: str, template: str, *values: object) -> None:
        self.code, self.reason = code, template.format(*map(shown, values))


class FormatError(CheckError):
    """The input is unreadable, malformed or past a limit."""

    exit_code = 2


def require(holds: object, code: str, template: str, *values: object) -> None:
    """Reject the certificate unless `holds`. The format's page gives each check by its code."""
    if not holds:
        raise CheckError(code, template, *values)


class within:  # noqa: N801 - It is used like a function, and is quicker than a generator.
    """Start the reason of a rejection with the place where it happened."""

    def __init__(self, place: str) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, CheckError):
            error.reason = f"{self._place}: {error.reason}"
