"""What the verifier answers, and how a check refuses."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Verdict:
    """Truthy when valid. `code` names the check that refused, and `exit_code` is 1 for a false
    certificate or 2 for one that could not be judged. Only a valid one has the two numbers.
    """

    valid: bool
    reason: str
    code: str | None = None
    exit_code: int = 0
    cost: Fraction | None = None
    lower_bound: Fraction | None = None

    def __bool__(self) -> bool:
        return self.valid


class CheckError(Exception):
    """The certificate says something false."""

    exit_code = 1

    def __init__(self, code: str, template: str, *values: object) -> None:
        self.code, self.reason = code, template.format(*map(shown, values))
        super().__init__(self.reason)

    def verdict(self) -> Verdict:
        return Verdict(False, self.reason, self.code, self.exit_code)


class FormatError(CheckError):
    """The input is unreadable, malformed or past a limit."""

    exit_code = 2


def require(holds: object, code: str, template: str, *values: object) -> None:
    if not holds:
        raise CheckError(code, template, *values)


def shown(value: object) -> str:
    """Quote untrusted data: short, and with nothing that a terminal would obey."""
    try:
        text = str(value) if isinstance(value, Fraction) else ascii(value)
    except (ValueError, RecursionError):
        return "(too large to print)"
    return text if len(text) <= 100 else f"{text[:60]}...{text[-20:]}"
