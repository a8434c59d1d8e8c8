"""Notices that the gap has stopped moving, and says how to stop waiting for it."""

from decimal import ROUND_CEILING, Context
from fractions import Fraction

from tapcert.verifier.text import number_text, percent_text

_PATIENCE_SECONDS = 5
_LEAST_MOVE = Fraction(1, 20)  # Of the gap itself, as is the next.
_LEAST_NEWS = Fraction(1, 4)
_ADVISED_DIGITS = 2


class StallWatch:
    """`asked` is the user's `--gap`. `plan_cost` is that of a safe plan given to `certify`.

    A run that is not `certifiable`, as its plan is unsafe, ends without a certificate.
    """

    def __init__(
        self, asked: Fraction, plan_cost: Fraction | None = None, *, certifiable: bool = True
    ) -> None:
        self._asked, self._plan_cost, self._certifiable = asked, plan_cost, certifiable
        self._gap: Fraction | None = None
        self._last_told: Fraction | None = None
        self._moved_to: Fraction | None = None
        self._moved_at = 0.0

    def hear(self, cost: Fraction, bound: Fraction, now: float) -> None:
        if bound <= 0:  # No --gap would be wide enough.
            return
        # `certify` owes --gap to the user's plan. If that is far from the optimum, its gap hardly
        # shows the search's progress, so movement is judged on the cheaper of the two covers.
        owed = cost if self._plan_cost is None else self._plan_cost
        self._gap = owed / bound - 1
        closing = min(cost, owed) / bound - 1
        if self._moved_to is None or closing <= self._moved_to * (1 - _LEAST_MOVE):
            self._moved_to, self._moved_at = closing, now

    def notice(self, now: float) -> str | None:
        """What there is to say now. The same thing is not said twice."""
        gap = self._gap
        if gap is None or gap <= self._asked or now - self._moved_at < _PATIENCE_SECONDS:
            return None
        if self._last_told is not None and gap > self._last_told * (1 - _LEAST_NEWS):
            return None
        self._last_told = gap
        way_out = "writes the best certificate so far" if self._certifiable else "ends the search"
        return (
            f"the gap has stopped moving, at {percent_text(gap)}. "
            f"--gap {_rounded_up(gap)} would have ended the run, and Ctrl-C {way_out}"
        )


def _rounded_up(gap: Fraction) -> str:
    upwards = Context(prec=_ADVISED_DIGITS, rounding=ROUND_CEILING)
    return number_text(Fraction(upwards.divide(gap.numerator, gap.denominator)))
