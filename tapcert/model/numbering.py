"""Numbers the nodes in the order in which they are first named."""

from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tapcert.model.instance import Node

# From here on a dictionary outgrows the processor's cache, and a table is worth loading NumPy.
_MANY_NAMES = 2**16
_SLOTS_PER_NAME = 4


def number_nodes(
    names: Sequence["Node"], references: Sequence["Node"]
) -> tuple[tuple["Node", ...], "array[int]"]:
    """Return each of `names` once, and the position there of each name and then each reference.

    A reference to no node raises `KeyError`.

    >>> number_nodes(["a", 7, "a", "7"], [7, "a"])
    (('a', 7, '7'), array('I', [0, 1, 0, 2, 1, 0]))
    """
    if len(names) >= _MANY_NAMES and (numbered := _by_table(names, references)):
        return numbered
    number: defaultdict[Node, int] = defaultdict(count().__next__)
    numbers = array("I", map(number.__getitem__, names))
    number.default_factory = None
    numbers.extend(map(number.__getitem__, references))
    return tuple(number), numbers


def _by_table(
    names: Sequence["Node"], references: Sequence["Node"]
) -> tuple[tuple["Node", ...], "array[int]"] | None:
    """The same, or None unless all are known integers that lie close together."""
    try:
        packed = array("q", names) + array("q", references)  # type: ignore[type-var]
    except (TypeError, OverflowError):
        return None
    import numpy as np

    values = np.frombuffer(packed, np.int64)
    least = int(values.min())
    size = int(values.max()) - least + 1
    if size > _SLOTS_PER_NAME * len(names):
        return None
    slots, unnamed = values - least, len(names)
    first_named = np.full(size, unnamed, np.uintc)
    np.minimum.at(first_named, slots[: len(names)], np.arange(len(names), dtype=np.uintc))
    firsts = np.sort(first_named[first_named != unnamed])
    number = np.full(size, unnamed, np.uintc)
    number[slots[firsts]] = np.arange(len(firsts))
    numbers = number[slots]
    if (numbers == unnamed).any():
        return None
    return tuple(values[firsts].tolist()), array("I", numbers.tobytes())
