"""Costs that are equal, close or far apart."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from tapcert_strategies.choices import Choices

# Given the span of the allowed costs and each link's length, how far above the least each lies.
_Style = Callable[[Choices, int, list[int]], list[int]]


def _scale(choices: Choices, span: int) -> int:
    """An order of magnitude, each as likely as the next."""
    power: int = 10 ** choices.between(1, len(str(span)))
    return min(span, power - 1)


def _spread(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    scale = _scale(choices, span)
    return [choices.between(0, scale) for _ in lengths]


def _small(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    return [choices.between(0, min(span, 3)) for _ in lengths]


def _equal(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    return [choices.between(0, _scale(choices, span))] * len(lengths)


def _close(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    floor = max(0, _scale(choices, span) - 2)
    return [choices.between(floor, min(span, floor + 2)) for _ in lengths]


def _cheap_or_dear(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    prices = [0] * choices.between(1, 3) + [_scale(choices, span)]
    return [choices.pick(prices) for _ in lengths]


def _powers(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    return [min(span, (1 << choices.between(0, span.bit_length())) - 1) for _ in lengths]


def _by_length(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    rate = choices.pick((1, 3, 10))
    return [min(span, rate * length - choices.below(2)) for length in lengths]


_STYLES: tuple[_Style, ...] = (
    _spread,
    _small,
    _cheap_or_dear,
    _equal,
    _close,
    _powers,
    _cheap_or_dear,
    _by_length,
)


@dataclass(frozen=True)
class Prices:
    least: int
    most: int
    fractions: bool

    def draw(self, choices: Choices, lengths: list[int]) -> list[Fraction]:
        """One cost for each link, given the number of tree edges that it covers."""
        if self.least == self.most:
            return [Fraction(self.least)] * len(lengths)
        parts = choices.pick((1, 2, 3, 10, 12)) if self.fractions else 1
        steps = choices.pick(_STYLES)(choices, (self.most - self.least) * parts, lengths)
        return [self.least + Fraction(step, parts) for step in steps]
