"""Strategies whose seeded draws do not depend on which modules are loaded.

Hypothesis mixes the literals of the loaded modules into its draws, and under xdist that set varies
from run to run. It takes floats, text, bytes and integers from 100 on, and no setting stops it.
So these are all built from integers below 100.
"""

import math
import struct
from decimal import Decimal
from fractions import Fraction
from random import Random

from hypothesis import strategies as st

_BASE = 100


def integers(low=-(2**70), high=2**70):
    """Of every length, with both ends likely. They shrink towards 0, or the end nearest to it."""
    simplest = min(max(0, low), high)

    def number(sign, digits):
        distance = sum(digit * _BASE**place for place, digit in enumerate(digits))
        return low + (simplest - low + sign * distance) % (high - low + 1)

    lengths = st.integers(1, (len(str(high - low)) + 1) // 2)
    digits = lengths.flatmap(lambda length: st.tuples(*[st.integers(0, _BASE - 1)] * length))
    return st.builds(number, st.sampled_from([1, -1]), digits)


@st.composite
def fractions(draw, low=-(2**70), high=2**70, max_denominator=2**70):
    denominator = draw(integers(1, max_denominator))
    return Fraction(draw(integers(low * denominator, high * denominator)), denominator)


def decimals(low, high, places):
    whole = integers(low * 10**places, high * 10**places)
    return whole.map(lambda number: Decimal(f"{number}e-{places}"))


def binary(max_size, min_size=0):
    return st.lists(integers(0, 255), min_size=min_size, max_size=max_size).map(bytes)


def floats():
    special = st.sampled_from([0.0, -0.0, 1.0, 0.5, math.inf, -math.inf, math.nan])
    return special | binary(8, min_size=8).map(lambda bits: struct.unpack("d", bits)[0])


def text(alphabet=None, max_size=None):
    """With no alphabet, any character but a surrogate."""
    codes = st.integers(0, 99) | integers(0, 0xD7FF) | integers(0xE000, 0x10FFFF)
    characters = st.sampled_from(alphabet) if alphabet else codes.map(chr)
    return st.lists(characters, max_size=max_size).map("".join)


def randoms():
    """Ordinary generators with a drawn seed."""
    return integers(0, 2**64).map(Random)
