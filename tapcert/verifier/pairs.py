"""Compares lists of node pairs, in which neither the order nor a pair's direction matters."""

from collections import Counter
from collections.abc import Iterable

from .records import Pair
from .text import Verbatim


def unordered(pairs: Iterable[Pair]) -> Counter[str]:
    """How often each pair occurs. `ascii` tells 1 from "1", and gives distinct nodes distinct
    texts. The keys are text because integers can be chosen to hash alike, which is slow.
    """
    return Counter("({}, {})".format(*sorted(map(ascii, pair))) for pair in pairs)


def beyond(first: Counter[str], second: Counter[str]) -> list[Verbatim]:
    """The pairs that occur more often in `first` than in `second`."""
    return list(map(Verbatim, first - second))
