"""Costs that are equal, close or far apart."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from tapcert_strategies.choices import Choices

# A style gets the span of the allowed costs and each link's length. It returns how far each link's
# cost lies above the least allowed cost.
_Style = Callable[[Choices, int, list[int]], list[int]]

_PARTS = (1, 2, 3, 10, 12)
_HEADROOM = 1000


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


def _against_length(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    longest = max(lengths)
    return _by_length(choices, span, [longest + 1 - length for length in lengths])


def _band(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    """Many different costs, from within a thousandth to within a half of the dearest."""
    top = choices.between(0, _scale(choices, span))
    width = top // choices.pick((2, 10, 100, 1000))
    return [top - choices.between(0, width) for _ in lengths]


def _few_prices(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    prices = _spread(choices, span, [0] * choices.between(2, 3))
    return [choices.pick(prices) for _ in lengths]


def _outlier(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    """One link is far dearer than the others, or far cheaper."""
    steps = _small(choices, span, lengths)
    steps[choices.below(len(steps))] = scale = _scale(choices, span)
    return [max(0, scale - step) for step in steps] if choices.below(2) else steps


def _ordered(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    return sorted(_spread(choices, span, lengths), reverse=bool(choices.below(2)))


def _near_powers(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    """Costs next to powers of two, where fixed-width integers overflow."""
    return [
        min(span, max(0, step + choices.between(-1, 1))) for step in _powers(choices, span, lengths)
    ]


def _highest(choices: Choices, span: int, lengths: list[int]) -> list[int]:
    """Shrinking the tree garbles the later choices. This style needs none, so costs survive it."""
    return [span] * len(lengths)


_STYLES: tuple[_Style, ...] = (
    _spread,
    _small,
    _cheap_or_dear,
    _equal,
    _close,
    _powers,
    _cheap_or_dear,
    _by_length,
    _against_length,
    _band,
    _few_prices,
    _outlier,
    _ordered,
    _near_powers,
)


class Ceilings(NamedTuple):
    """Limits that almost never bind when drawn. Shrinking lowers them, to where a failure begins.

    A style's own choices are too coarse for that: costs within 2 of 1000 have no way down to 100.
    """

    cheapest: int
    others: int
    dearest: int

    def lowered(self, steps: list[int]) -> list[int]:
        """Lower all steps alike, then all but the dearest, then the dearest too."""
        shift = max(0, min(steps) - self.cheapest)
        steps, top = [step - shift for step in steps], steps.index(max(steps))
        return [
            min(step, self.dearest, step if position == top else self.others)
            for position, step in enumerate(steps)
        ]


@dataclass(frozen=True)
class CostRange:
    least: int
    most: int
    fractions: bool

    def ceilings(self, choices: Choices) -> Ceilings | None:
        if self.least == self.most:
            return None
        bound = (self.most - self.least) * (max(_PARTS) if self.fractions else 1) * _HEADROOM
        return Ceilings(*(choices.unbroken(bound) for _ in Ceilings._fields))

    def draw(
        self, choices: Choices, lengths: list[int], ceilings: Ceilings | None = None
    ) -> list[Fraction]:
        """One cost for each link, given the number of tree edges that it covers."""
        if self.least == self.most:
            return [Fraction(self.least)] * len(lengths)
        parts = choices.pick(_PARTS) if self.fractions else 1
        styles = _STYLES if ceilings is None else (_highest, *_STYLES)
        steps = choices.pick(styles)(choices, (self.most - self.least) * parts, lengths)
        if ceilings is not None:
            steps = ceilings.lowered(steps)
        return [self.least + Fraction(step, parts) for step in steps]
