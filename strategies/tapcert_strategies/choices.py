"""The one source of randomness. Zero is always the simplest choice, which is how draws shrink."""

import random
from collections.abc import Sequence
from typing import TypeVar

from hypothesis import strategies as st

T = TypeVar("T")

# Hypothesis discards an example that makes a few thousand choices. So after this many, the rest
# come from an ordinary generator with a drawn seed.
_MOST_DRAWS = 600
# On longer ranges Hypothesis is far from uniform, and mixes in constants from whichever modules
# are loaded. So we draw large numbers one digit at a time, in this base.
_BASE = 100
# A range that lies this many times its length from zero is drawn uniformly, and holds no constant.
_FAR = 2**64
_RANDOMS = st.randoms(use_true_random=False)


class Choices:
    def __init__(self, draw: st.DrawFn) -> None:
        # Drawing each integer as a strategy is slower, and Hypothesis would then spend six
        # examples in seven on copying one of them over another.
        self._source = draw(_RANDOMS)
        self._draws = 0

    def below(self, bound: int) -> int:
        value, reach = 0, 1
        while reach < bound:
            base = min(_BASE, -(-bound // reach))
            value, reach = value * base + self._source.randrange(base), reach * base
            self._draws += 1
            if self._draws == _MOST_DRAWS:
                self._source = random.Random(self.below(_BASE**5))
        return value % bound

    def unbroken(self, bound: int) -> int:
        """Like `below`, as one choice. It shrinks to an exact threshold, which digits do not."""
        start = _FAR * bound
        return self._source.randrange(start, start + bound) - start

    def between(self, low: int, high: int) -> int:
        return low + self.below(high - low + 1)

    def size(self, low: int, high: int) -> int:
        """Like `between`, but `high` itself comes up about one time in five."""
        return min(high, self.between(low, high + (high - low) // 4))

    def pick(self, options: Sequence[T]) -> T:
        return options[self.below(len(options))]

    def shuffled(self, items: Sequence[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.below(len(left))) for _ in items]
