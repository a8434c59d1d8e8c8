"""Every failure that tapcert reports on purpose."""

from collections.abc import Hashable, Sequence
from decimal import Decimal

_SHOWN_CHARACTERS = 60
_SHOWN_BRIDGES = 10


def shown(value: object) -> str:
    """Quote a user's value for a message: short, and with control characters escaped."""
    try:
        text = str(value) if isinstance(value, Decimal) else repr(value)
    except (ValueError, RecursionError):
        return "a value too large to print"
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "..."


def printable(text: str) -> str:
    """Spell out control characters, so that a user's text cannot drive a terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str = "") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}" if noun else f"{count:,}"


class TapcertError(Exception):
    """The base of all of tapcert's exceptions."""


class InputError(TapcertError, ValueError):
    """A network, link, cost or option is malformed."""


class LimitError(InputError):
    """The input is well formed, but past a stated limit."""


class OutputError(TapcertError, OSError):
    """A file could not be written. An earlier file of that name is intact."""


class TimeLimitError(TapcertError):
    """The method had no answer when its time ran out."""


class SolverError(TapcertError):
    """A solver failed to load or to run, or its answer did not survive the exact checks."""


class RejectedAnswerError(SolverError):
    """The verifier rejected a method's certificate. Users catch it as a `SolverError`."""


class InfeasibleError(TapcertError):
    """No link covers the bridges in `uncoverable`. `advice` tells of a cause, if one is known."""

    def __init__(self, uncoverable: Sequence[tuple[Hashable, Hashable]], advice: str = "") -> None:
        super().__init__(uncoverable)
        self.uncoverable, self.advice = list(uncoverable), advice

    def __str__(self) -> str:
        usual = "Add links, or cover the other bridges with --partial"
        return (
            f"no link covers {_bridges(self.uncoverable)}. "
            f"{self.advice or usual} (partial=True in Python)"
        )


class UnsafePlanError(TapcertError):
    """The plan given to `certify` leaves the bridges in `exposed` unprotected."""

    def __init__(self, exposed: Sequence[tuple[Hashable, Hashable]]) -> None:
        super().__init__(exposed)
        self.exposed = list(exposed)

    def __str__(self) -> str:
        return f"the plan is unsafe, as none of its links covers {_bridges(self.exposed)}"


def _bridges(bridges: Sequence[tuple[Hashable, Hashable]]) -> str:
    count = len(bridges)
    named = ", ".join(f"({shown(u)}, {shown(v)})" for u, v in bridges[:_SHOWN_BRIDGES])
    rest = f" and {count - _SHOWN_BRIDGES} more" if count > _SHOWN_BRIDGES else ""
    return f"{count} bridge{'s' * (count != 1)}: {named}{rest}"
