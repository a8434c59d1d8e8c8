"""Translates a verified certificate into VIPR, as `docs/vipr.md` describes."""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from tapcert.errors import LimitError
from tapcert.outputs.vipr.cuts_program import cuts_program
from tapcert.outputs.vipr.program import Program, covering_program
from tapcert.outputs.vipr.syntax import Number, ViprText
from tapcert.verifier.judging import parse_any_version
from tapcert.verifier.records import (
    Branch,
    Certificate,
    Combination,
    Fix,
    Lemma,
    OddRow,
    Proof,
    Step,
    Term,
)
from tapcert.verifier.version2.records import Certificate as Certificate2
from tapcert.verifier.version2.records import CutsProof, RoundedRow

Case = dict[int, tuple[int, int]]  # For a fixed link, its value and the constraint that says so.


class Row(NamedTuple):
    number: int
    left: dict[int, int]
    side: int


class Inequality(NamedTuple):
    """left >= side, as a sum of constraints that is not yet written down."""

    left: dict[int, int]
    side: int
    parts: dict[int, int]


def as_vipr(document: object) -> str:
    """The certificate must be valid: nothing here checks it."""
    certificate = parse_any_version(document)
    try:
        claim = certificate.claim
        return _Translation(_program(certificate)).text(claim.cost, claim.lower_bound)
    except LimitError:
        raise
    except ValueError:  # Python's own limit on printing an integer.
        raise LimitError("too large for VIPR: a multiplier has too many digits to write") from None


def _program(certificate: Certificate | Certificate2) -> Program:
    if isinstance(certificate, Certificate):
        program = covering_program(certificate)
    else:
        program = cuts_program(certificate)
    if any(program.costs):
        return program
    # VIPR's checker aborts on an objective of no terms. A variable in no row changes no optimum.
    return program._replace(names=[*program.names, "unused"], costs=[*program.costs, 1])


class _Translation:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.out = ViprText(program.names, dict(enumerate(program.costs)))
        self._given = {
            index: self.out.given(name, "G", side, dict.fromkeys(links, 1))
            for index, (name, links, side) in program.constraints.items()
        }
        self._rows: list[Row] = []

    def text(self, cost: Fraction, lower_bound: Fraction) -> str:
        program, proof = self.program, self.program.proof
        for row in proof.rows:
            if isinstance(row, OddRow):
                halved = RoundedRow(2, [(bridge, 1) for bridge in row.bridges], rows=[], down=[])
                self._rows.append(self._rounded(halved))
            else:
                self._rows.append(
                    self._lemma(row) if isinstance(row, Lemma) else self._rounded(row)
                )
        weights = {link: program.costs[link] for link in program.scope}
        parts = _Refutation(self, weights, proof).parts
        for link, price in enumerate(program.costs):
            if link not in weights:
                parts[self.out.lower[link]] = price
        return self.out.finish(program.solution, cost, lower_bound, parts)

    def added(self, constraints: list[Term], rows: list[Term]) -> Inequality:
        """The sum of multiples of the program's constraints and of the proof's rows."""
        left: dict[int, int] = defaultdict(int)
        parts: dict[int, int] = defaultdict(int)
        side = 0
        terms = chain(
            ((self._constraint(index), times) for index, times in constraints),
            ((self._rows[index], times) for index, times in rows),
        )
        for row, times in terms:
            self.out.count(len(row.left))
            parts[row.number] += times
            side += times * row.side
            for link, coefficient in row.left.items():
                left[link] += times * coefficient
        return Inequality(left, side, parts)

    def _constraint(self, index: int) -> Row:
        _, links, side = self.program.constraints[index]
        return Row(self._given[index], dict.fromkeys(links, 1), side)

    def _rounded(self, row: RoundedRow) -> Row:
        """Each link's bound makes its coefficient a multiple of the divisor q."""
        q, down = row.divisor, set(row.down)
        left, side, parts = self.added(row.cuts, row.rows)
        for link, coefficient in left.items():
            if remainder := coefficient % q:
                if link in down:
                    change, bound = -remainder, self.out.upper[link]
                    side -= remainder
                else:
                    change, bound = q - remainder, self.out.lower[link]
                left[link], parts[bound] = coefficient + change, change
        left = {link: coefficient // q for link, coefficient in left.items()}
        side = math.ceil(Fraction(side, q))
        shares = {number: Fraction(times, q) for number, times in parts.items()}
        return Row(self.out.round("G", side, left, shares), left, side)

    def _lemma(self, lemma: Lemma) -> Row:
        left = dict(zip(lemma.links, lemma.weights, strict=True))
        parts = _Refutation(self, dict(left), lemma).parts
        return Row(self.out.add_up("G", lemma.bound, left, parts), left, lemma.bound)


class _Refutation:
    """Proves a goal by assuming that the weight falls short by the weights' granularity, and
    closing each case with an absurdity. `parts` then add up to weight >= bound.
    """

    def __init__(
        self, whole: _Translation, weights: dict[int, Number], goal: Proof | CutsProof | Lemma
    ) -> None:
        self.whole, self.out = whole, whole.out
        per = math.lcm(*(weight.denominator for weight in weights.values()))
        self.granularity = Fraction(math.gcd(*(int(w * per) for w in weights.values())) or 1, per)
        self.weights = {link: weight // self.granularity for link, weight in weights.items()}
        self.needed = math.ceil(goal.bound / self.granularity)
        self.short = self.out.assume("L", self.needed - 1, self.weights)
        absurd = self._refute(goal.steps)
        enough = self.out.assume("G", self.needed, self.weights)
        reached = self.out.unsplit(
            self.needed, self.weights, (absurd, self.short), (enough, enough)
        )
        self.parts: dict[int, Number] = {reached: self.granularity}

    def _refute(self, steps: list[Step]) -> int:
        case: Case = {}
        # Per open branch: its link, the size of the case before it, and its closed sides.
        branches: list[tuple[int, int, list[tuple[int, int]]]] = []
        for step in steps:
            if isinstance(step, Branch):
                branches.append((step.link, len(case), []))
                case[step.link] = 0, self.out.assume("L", 0, {step.link: 1})
            elif isinstance(step, Fix):
                self._fix(step, case)
            elif isinstance(step, Combination):
                absurd = self._absurdity(self._without(self._combination(step), [], case))
                while branches:
                    link, depth, sides = branches[-1]
                    sides.append((absurd, case[link][1]))
                    while len(case) > depth:
                        case.popitem()
                    if len(sides) == 1:
                        case[link] = 1, self.out.assume("G", 1, {link: 1})
                        break
                    absurd = self.out.unsplit(1, {}, *branches.pop()[2])
        return absurd

    def _combination(self, step: Combination) -> Inequality:
        """The step's rows less the assumed weight, scaled to integers."""
        unit, scale = (step.unit / self.granularity).as_integer_ratio()
        rows = self.whole.added(step.bridges, step.rows)
        left = {link: unit * rows.left.get(link, 0) - scale * w for link, w in self.weights.items()}
        parts = {self.short: -scale} | {row: unit * times for row, times in rows.parts.items()}
        return Inequality(left, unit * rows.side - scale * (self.needed - 1), parts)

    def _without(self, whole: Inequality, kept: list[int], case: Case) -> Inequality:
        """Cancel every link but `kept` against its bound in the case."""
        left, side, parts = {link: whole.left[link] for link in kept}, whole.side, dict(whole.parts)
        for link, coefficient in whole.left.items():
            if link not in left:
                value = int(coefficient > 0)
                number = (self.out.upper if value else self.out.lower)[link]
                if link in case and case[link][0] != value:
                    value, number = case[link]
                parts[number] = -coefficient
                side -= coefficient * value
        return Inequality(left, side, parts)

    def _absurdity(self, closed: Inequality) -> int:
        return self.out.add_up("G", closed.side, {}, closed.parts)

    def _fix(self, step: Fix, case: Case) -> None:
        combination = self._combination(step)
        values = {**dict.fromkeys(step.zero, 0), **dict.fromkeys(step.one, 1)}
        closed = self._without(combination, [], case)
        if closed.side > 0:
            absurd = self._absurdity(closed)
            for link, value in values.items():
                case[link] = (
                    value,
                    self.out.add_up("G" if value else "L", value, {link: 1}, {absurd: 1}),
                )
        elif values:
            self._isolate(combination, list(values), case)

    def _isolate(self, whole: Inequality, links: list[int], case: Case) -> None:
        """Halving takes n log n terms to fix n links, where one sum for each would take n**2."""
        part = self._without(whole, links, case)
        number = self.out.add_up("G", part.side, part.left, part.parts)
        if len(links) > 1:
            written, middle = Inequality(part.left, part.side, {number: 1}), len(links) // 2
            self._isolate(written, links[:middle], case)
            self._isolate(written, links[middle:], case)
            return
        [(link, coefficient)] = part.left.items()
        value, share = int(coefficient > 0), {number: Fraction(1, coefficient)}
        case[link] = value, self.out.round("G" if value else "L", value, {link: 1}, share)
