"""The syntax of VIPR 1.0: constraints numbered in order, each derived one with its reason."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Literal

from tapcert.errors import LimitError

MAX_TERMS = 20_000_000
_BITS_PER_TERM = 64
_CHARACTERS_PER_TERM = 20

Number = int | Fraction
Terms = Mapping[int, Number]  # By variable in a constraint, by constraint in a reason.
Sense = Literal["G", "L"]


def check_size(terms: int, cause: str) -> None:
    if terms > MAX_TERMS:
        raise LimitError(
            f"too large for VIPR: {cause}, which takes over {MAX_TERMS:,} terms. "
            "tapcert verify checks the certificate as it is"
        )


def terms_of_name(name: str) -> int:
    return len(name) // _CHARACTERS_PER_TERM


class ViprText:
    """A minimisation over 0/1 variables. Every method that adds a constraint returns its number."""

    def __init__(self, names: list[str], objective: Terms) -> None:
        self._names, self._objective = names, objective
        self._given: list[str] = []
        self._derived: list[str] = []
        self._terms = 0
        self.lower = [self.given(f"lo_{x}", "G", 0, {i: 1}) for i, x in enumerate(names)]
        self.upper = [self.given(f"up_{x}", "L", 1, {i: 1}) for i, x in enumerate(names)]

    def count(self, terms: int) -> None:
        self._terms += terms
        cause = "it writes out every row, and names every link again in each case of the proof"
        check_size(self._terms, cause)

    def _count_digits(self, numbers: Iterable[Number]) -> None:
        """A long number counts as many terms, so that the limit also bounds the bytes."""
        lengths = (n.numerator.bit_length() + n.denominator.bit_length() for n in numbers)
        self._terms += sum(bits // _BITS_PER_TERM for bits in lengths)
        check_size(self._terms, "it repeats long numbers for every link in each case of the proof")

    def given(self, name: str, sense: Sense, side: Number, left: Terms) -> int:
        self._given.append(f"{name} {sense} {side} {self._vector(left)}")
        return len(self._given) - 1

    def assume(self, sense: Sense, side: Number, left: Terms) -> int:
        return self._derive(sense, side, self._vector(left), "asm")

    def add_up(self, sense: Sense, side: Number, left: Terms, parts: Terms) -> int:
        return self._derive(sense, side, self._vector(left), f"lin {self._vector(parts)}")

    def round(self, sense: Sense, side: Number, left: Terms, parts: Terms) -> int:
        return self._derive(sense, side, self._vector(left), f"rnd {self._vector(parts)}")

    def unsplit(self, side: Number, left: Terms, *cases: tuple[int, int]) -> int:
        """Each of the two cases is a constraint, and the assumption that it rests on."""
        numbers = " ".join(f"{constraint} {assumption}" for constraint, assumption in cases)
        return self._derive("G", side, self._vector(left), f"uns {numbers}")

    def finish(self, solution: list[int], cost: Number, bound: Number, parts: Terms) -> str:
        """`parts` add up to objective >= bound."""
        self._derive("G", bound, "OBJ", f"lin {self._vector(parts)}")
        size = len(self._names)
        lines = [
            "VER 1.0",
            f"VAR {size}",
            " ".join(self._names),
            f"INT {size}",
            " ".join(map(str, range(size))),
            "OBJ min",
            self._vector(self._objective),
            f"CON {len(self._given)} {2 * size}",
            *self._given,
            f"RTP range {bound} {cost}",
            "SOL 1",
            f"cover {self._vector(dict.fromkeys(solution, 1))}",
            f"DER {len(self._derived)}",
            *self._derived,
        ]
        return "\n".join(lines) + "\n"

    def _derive(self, sense: Sense, side: Number, left: str, reason: str) -> int:
        self._count_digits([side])
        number = len(self._given) + len(self._derived)
        self._derived.append(f"d{number} {sense} {side} {left} {{ {reason} }} -1")
        return number

    def _vector(self, terms: Terms) -> str:
        self.count(len(terms))
        self._count_digits(terms.values())
        entries = [f"{index} {value}" for index, value in terms.items() if value]
        return " ".join([str(len(entries)), *entries])
