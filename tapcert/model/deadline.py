"""The time left for a piece of work."""

import math
import time

from tapcert.errors import TimeLimitError


class Deadline:
    def __init__(self, seconds: float = math.inf) -> None:
        self._end = time.monotonic() + seconds

    @property
    def remaining(self) -> float:
        return max(0.0, self._end - time.monotonic())

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    def share(self, fraction: float) -> "Deadline":
        """An earlier deadline, after `fraction` of the time that is left."""
        return Deadline(self.remaining * fraction)

    def expire(self) -> None:
        self._end = -math.inf

    def spend(self, work: int) -> None:
        """Hear of work done, in steps, so that a search beside this one can keep pace."""

    def check(self) -> None:
        if self.expired:
            raise TimeLimitError("no answer within the time limit; raise it, or use --method auto")


class EarlyDeadline(Deadline):
    """Ends `reserve` seconds before `final`, even if that is cut short, or when told to expire."""

    def __init__(self, final: Deadline, reserve: float = 0) -> None:
        self.final, self.reserve, self._is_cut_short = final, reserve, False

    @property
    def remaining(self) -> float:
        return 0.0 if self._is_cut_short else max(0.0, self.final.remaining - self.reserve)

    def expire(self) -> None:
        self._is_cut_short = True

    def spend(self, work: int) -> None:
        self.final.spend(work)


NEVER = Deadline()
