"""A strict reading of the VIPR specification, for where its own checker is not installed."""

import math
from fractions import Fraction
from typing import NamedTuple

SIGNS = {"G": 1, "L": -1}


class Constraint(NamedTuple):
    """Always left >= side. `sign` is -1 if it was written the other way."""

    left: dict
    side: Fraction
    sign: int
    assumptions: frozenset = frozenset()

    def dominates(self, other):
        absurd = not self.left and self.side > 0
        return absurd or (self.left == other.left and self.side >= other.side)


class Checker:
    """Raises AssertionError, or leaves the verified `lower` and `upper` and the `given` rows.

    `names` has those of all the constraints, and `variables` those of the variables.
    """

    def __init__(self, text):
        self.words = iter(text.split())
        self.expect("VER 1.0 VAR")
        self.variables, self.names = [next(self.words) for _ in range(self.integer())], []
        size = len(self.variables)
        self.expect(f"INT {size} {' '.join(map(str, range(size)))} OBJ min")
        self.objective = self.vector()
        assert self.objective, "viprchk aborts when the bound to prove is a tautology"
        self.expect("CON")
        count, _ = self.integer(), self.integer()
        self.given = [self.constraint() for _ in range(count)]
        self.expect("RTP range")
        self.lower, self.upper = Fraction(next(self.words)), Fraction(next(self.words))
        self.check_solution()
        self.expect("DER")
        self.known = list(self.given)
        for _ in range(self.integer()):
            self.known.append(self.derived())
        assert not self.known[-1].assumptions
        assert self.known[-1].dominates(Constraint(self.objective, self.lower, 1))
        assert next(self.words, None) is None

    def expect(self, words):
        assert [next(self.words) for _ in words.split()] == words.split()

    def integer(self):
        return int(next(self.words))

    def vector(self):
        if (size := next(self.words)) == "OBJ":
            return self.objective
        terms = {self.integer(): Fraction(next(self.words)) for _ in range(int(size))}
        assert len(terms) == int(size)
        return terms

    def constraint(self):
        self.names.append(next(self.words))
        sign, side = SIGNS[next(self.words)], Fraction(next(self.words))
        return Constraint({i: sign * a for i, a in self.vector().items()}, sign * side, sign)

    def check_solution(self):
        self.expect("SOL 1 cover")
        self.solution = x = self.vector()
        assert set(x.values()) <= {1}
        assert all(sum(row.left.get(i, 0) for i in x) >= row.side for row in self.given)
        assert sum(self.objective.get(i, 0) for i in x) <= self.upper

    def derived(self):
        claimed = self.constraint()
        self.expect("{")
        rules = {"asm": self.assumed, "lin": self.added, "rnd": self.rounded, "uns": self.unsplit}
        reached = rules[next(self.words)](claimed)
        assert reached.dominates(claimed), (len(self.known), reached, claimed)
        self.expect("} -1")
        return claimed._replace(assumptions=reached.assumptions)

    def assumed(self, claimed):
        return claimed._replace(assumptions=frozenset([len(self.known)]))

    def added(self, claimed):
        left, side, assumptions = {}, 0, frozenset()
        parts = [(self.known[i], a * self.known[i].sign) for i, a in self.vector().items()]
        assert len({times > 0 for _, times in parts}) <= 1
        for part, times in parts:
            left.update({i: left.get(i, 0) + abs(times) * a for i, a in part.left.items()})
            side, assumptions = side + abs(times) * part.side, assumptions | part.assumptions
        return Constraint({i: a for i, a in left.items() if a}, side, 1, assumptions)

    def rounded(self, claimed):
        total = self.added(claimed)
        assert all(a.denominator == 1 for a in total.left.values())
        return total._replace(side=math.ceil(total.side))

    def unsplit(self, claimed):
        cases = [(self.known[self.integer()], self.integer()) for _ in range(2)]
        one, other = (self.known[assumption] for _, assumption in cases)
        assert one.left == {i: -a for i, a in other.left.items()}
        assert one.side + other.side == 1
        assert all(a.denominator == 1 for a in [one.side, *one.left.values()])
        assert all(case.dominates(claimed) for case, _ in cases)
        rest = [case.assumptions - {assumption} for case, assumption in cases]
        return claimed._replace(assumptions=rest[0] | rest[1])
