"""What the verifier answers, and how a check refuses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Verdict:
    """Truthy when valid, and only then has it a `cost` and a `lower_bound`."""

    valid: bool
    reason: str
    code: str | None = None  # The check that refused.
    exit_code: int = 0  # 1 for a false certificate, 2 for one that could not be judged.
    cost: Fraction | None = None
    lower_bound: Fraction | None = None

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        return f"{('valid', 'INVALID', 'REFUSED')[self.exit_code]}: {self.reason}"


class CheckError(Exception):
    """The certificate says something false."""

    exit_code = 1

    def __init__(self, code: str, template: str, *values: object) -> None:
        self.code, self.reason = code, template.format(*map(shown, values))


class FormatError(CheckError):
    """The input is unreadable, malformed or past a limit."""

    exit_code = 2


class Verbatim(str):
    """Text that prints without quotes, such as a JSON decimal, which must not be rounded."""

    __repr__ = str.__str__


def require(holds: object, code: str, template: str, *values: object) -> None:
    """Reject the certificate unless `holds`. The format's page gives each check by its code."""
    if not holds:
        raise CheckError(code, template, *values)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Start the reason of a rejection with the place where it happened."""
    try:
        yield
    except CheckError as error:
        error.reason = f"{place}: {error.reason}"
        raise


def shown(value: object) -> str:
    """Quote untrusted data: short, and with nothing that a terminal would obey."""
    try:
        text = str(value) if isinstance(value, Fraction) else ascii(value)
    except (ValueError, RecursionError):
        return "(too large to print)"
    return text if len(text) <= 100 else f"{text[:60]}...{text[-20:]}"
