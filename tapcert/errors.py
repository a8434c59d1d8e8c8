"""Every failure that tapcert reports on purpose."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import islice
from typing import Any, NamedTuple

_SHOWN_CHARACTERS = 60
_SHOWN_ITEMS = 10

Pair = tuple[Hashable, Hashable]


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


class WeakCut(NamedTuple):
    """A set of `nodes` that fewer than `needed` of the `edges` and `links` join to the others."""

    nodes: list[Hashable]
    edges: list[Pair]
    links: list[Pair]
    needed: int

    @property
    def crossing(self) -> int:
        return len(self.edges) + len(self.links)


class InfeasibleError(TapcertError):
    """No link covers the bridges in `uncoverable`. `advice` tells of a cause, if one is known.

    If a connectivity was asked for, `weakest_cut` is a cut that all the links together cannot lift
    to it. Unless bridges are all that is wrong, `uncoverable` then holds the edges across that cut.
    """

    def __init__(
        self,
        uncoverable: Sequence[Pair],
        advice: str = "",
        weakest_cut: WeakCut | None = None,
        labels: Mapping[Any, str] | None = None,
    ) -> None:
        super().__init__(uncoverable)
        self.uncoverable, self.advice, self.weakest_cut = list(uncoverable), advice, weakest_cut
        self.labels = labels or {}

    def __str__(self) -> str:
        if (cut := self.weakest_cut) is None:
            usual = "Add links, or cover the other bridges with --partial"
            return (
                f"no link covers {_bridges(self.uncoverable)}. "
                f"{self.advice or usual} (partial=True in Python)"
            )
        lines = [
            f"connectivity {cut.needed} is out of reach: with all the candidate links, "
            f"the weakest cut has {_shortfall(cut)}",
            *_cut_lines(cut, self.labels),
        ]
        if len(self.uncoverable) > len(cut.edges):
            lines.append(f"In all, no link covers {_bridges(self.uncoverable)}.")
        usual = "Add links across this cut, or lift each cut as far as it goes with --partial"
        return "\n".join([*lines, f"{self.advice or usual} (partial=True in Python)"])


class UnsafePlanError(TapcertError):
    """The plan given to `certify` leaves the bridges in `exposed` unprotected.

    If a connectivity was asked for, `weak_cuts` holds cuts that the plan leaves below it, the
    weakest first, and `exposed` the edges of such cuts. There may be none.
    """

    def __init__(
        self,
        exposed: Sequence[Pair],
        weak_cuts: Sequence[WeakCut] = (),
        labels: Mapping[Any, str] | None = None,
    ) -> None:
        super().__init__(exposed)
        self.exposed, self.weak_cuts, self.labels = list(exposed), list(weak_cuts), labels or {}

    def __str__(self) -> str:
        if not self.weak_cuts:
            return f"the plan is unsafe, as none of its links covers {_bridges(self.exposed)}"
        cut = self.weak_cuts[0]
        start = f"the plan is unsafe, as it leaves a cut with {_shortfall(cut)}"
        return "\n".join([start, *_cut_lines(cut, self.labels)])


def described(node: Hashable, labels: Mapping[Any, str]) -> str:
    """A node for a message: its label and then its id, or the id alone."""
    label = labels.get(node, str(node))
    return shown(node) if label == str(node) else f"{shown(label)} [{shown(node)}]"


def _shortfall(cut: WeakCut) -> str:
    if cut.needed == 1:
        return "no edge or link"
    return f"{cut.crossing} of the {cut.needed} edges or links that it needs"


def _cut_lines(cut: WeakCut, labels: Mapping[Any, str]) -> list[str]:
    def joined(pairs: list[Pair]) -> Iterable[str]:
        return (f"{described(u, labels)} -- {described(v, labels)}" for u, v in pairs)

    rows = (
        ("node", " on one side", len(cut.nodes), (described(node, labels) for node in cut.nodes)),
        ("edge", " across", len(cut.edges), joined(cut.edges)),
        ("link", " across", len(cut.links), joined(cut.links)),
    )
    return [
        f"  {counted(count, noun)}{place}: {_first(texts, count)}"
        if count
        else f"  no {noun}{place}"
        for noun, place, count, texts in rows
    ]


def _bridges(bridges: Sequence[Pair]) -> str:
    count = len(bridges)
    named = _first((f"({shown(u)}, {shown(v)})" for u, v in bridges), count)
    return f"{count} bridge{'s' * (count != 1)}: {named}"


def _first(texts: Iterable[str], count: int) -> str:
    rest = f" and {count - _SHOWN_ITEMS} more" if count > _SHOWN_ITEMS else ""
    return ", ".join(islice(texts, _SHOWN_ITEMS)) + rest
