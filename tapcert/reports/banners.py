"""Which of its banners a certificate's page opens with."""

from fractions import Fraction
from typing import Literal

from tapcert.verifier import Verdict

Banner = Literal[
    "optimal", "within-gap", "wide-gap", "no-bound", "partial", "nothing", "unsafe", "invalid"
]
Files = Literal["checked", "unchecked", "mismatch"]

_WIDE_GAP = Fraction(1, 10)


def banner_of(verdict: Verdict, *, exposed: bool = False) -> Banner:
    """The verdict's kind, with the worst case of three kinds set apart.

    A weak cut may also refute a false account of a sound plan. The plan itself is at fault if it
    leaves a cut `exposed`: weak, with a candidate across it unused.
    """
    match verdict.kind:
        case "invalid" if exposed and verdict.code in ("weak-cut", "link-left-out"):
            return "unsafe"
        case "invalid" | "refused":
            return "unsafe" if verdict.code == "uncovered" else "invalid"
        case "partial" if verdict.version == 1 and verdict.unprotected == verdict.bridges:
            return "nothing"
        case "within-gap" if is_loose(verdict):
            return "wide-gap"
        case kind:
            return kind


def is_loose(verdict: Verdict) -> bool:
    """Whether the bound is so far from the cost that the page warns of it."""
    return verdict.gap is None or verdict.gap > _WIDE_GAP


def files_of(verdict: Verdict, *, given: bool) -> Files:
    """How the comparison with the user's files went, if any were `given` to the verifier."""
    if verdict.code in ("other-nodes", "other-edges", "other-links", "other-labels"):
        return "mismatch"
    # The verifier compares first, so any other false claim is about the user's own network.
    passed = verdict.instance_checked or (given and verdict.kind == "invalid")
    return "checked" if passed else "unchecked"
