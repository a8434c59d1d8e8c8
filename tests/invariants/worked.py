"""Small subjects that are worked out on paper, and the paper's factors in closed form."""

import math
from dataclasses import replace
from decimal import Context
from fractions import Fraction

from tapcert import Instance
from tapcert.invariants.analysis import Analysis
from tapcert.invariants.runs import Runs
from tapcert.invariants.statements.decompositions import Decomposed
from tapcert.reduction.decomposition import Piece
from tapcert.rewiring.algorithm import Rounding, round_point
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.roundings.rewired import RewiredRounding, SparseMatching
from tapcert.rewiring.roundings.splitting import SplitRounding
from tests.problems import TRIANGLE, point_of_covers, wide

HALF = Fraction(1, 2)


def sqrt(number):
    context = Context(prec=80)
    return Fraction(context.sqrt(context.divide(number.numerator, number.denominator)))


SIMPLE, REFINED = 2 * (sqrt(3) - 1), sqrt(34) / 4


def weighted_ratio(beta):
    return 2 - 4 * beta * (12 * beta - sqrt(144 * beta**2 - 3))


def reduction_factor(alpha, k):
    return Fraction(math.ceil((alpha + (alpha + 8) / sqrt(k)) * 10_000), 10_000)


def within(words, cost, most):
    """The sides of cost <= most, where `most` is rounded down to the denominator of `cost`."""
    return words, cost, "<=", Fraction(math.floor(most * cost.denominator), cost.denominator)


# The worked point. The root has the fork 1 with leaves 2 and 3, the knee 4 with leaf 5, and the
# leaves 6 and 7. The point takes three covers, with the shares P, Q and R. "15" is the link (1, 5).
PARENTS = [0, 1, 1, 0, 4, 0, 0]
LEAVES, CRITICAL_VERTICES = 5, 6
COSTS = {"23": 4, "05": 5, "37": 6, "67": 7, "47": 8, "16": 9, "15": 10, "26": 11}
LEAST, DELTA, GROUPS = 4, Fraction(11, 4), 3  # The groups start at 4, 6 and 9.
COVERS = "12 13 16 47 45", "26 37 05", "23 15 67"
P, Q, R = Fraction(2, 11), Fraction(3, 11), Fraction(6, 11)
X_UP, X_IN, X_NCR, X_CRIT = 3 * P + Q, 3 * P + Q + R, P, P + 2 * Q + 2 * R
C_UP, C_NCR, C_CRIT = (4 + 4 + 5) * P + 5 * Q, 8 * P, 9 * P + (11 + 6) * Q + (10 + 7) * R
C_IN, C_CROSS = C_UP + 4 * R, C_NCR + C_CRIT
X, C = X_IN + X_NCR + X_CRIT, C_IN + C_CROSS
C_A, C_B = 11 + 6 + 5, 4 + 4 + 10 + 7


def links(text):
    return [(int(u), int(v)) for u, v in text.split()]


def worked(shares=(2, 3, 6), cost=None):
    """The worked point and one sample of its rounding. With `cost`, every link costs that."""
    problem = wide(PARENTS, [(*links(ends)[0], c) for ends, c in COSTS.items()]).problem
    instance = WideInstance(replace(problem, costs=[cost] * len(COSTS)) if cost else problem)
    covers = (links(text) for text, share in zip(COVERS, shares, strict=True) for _ in range(share))
    point = point_of_covers(instance, *covers)
    x, y = point.x, dict(point.x)
    y[1, 2] = y[1, 3] = x[1, 2] + y.pop((2, 3))
    z = {link: x[link] for link in links("15 16 26 37 67")}  # A forest, so it is sparse already.
    chosen = {1: "12 13 16", 4: "15", 6: "67", 7: "47"}
    chosen = {top: frozenset(links(text)) for top, text in chosen.items()}
    a = SplitRounding(y, set(links("26 37 05")))
    b = RewiredRounding(chosen, links("15 67"), set(links("12 13 15 67")))
    sparse = SparseMatching(z, links("15 67" if cost else "15 26 67"))
    return Analysis(Rounding(point, a, sparse, b, randomized=True))


def expected_cost(one=(P, Q, R), four=(P, Q, R), six=(P, Q, R), seven=(P, Q, R)):
    """E[c(B)] at the worked point, when each subtree follows the three covers with its shares."""

    def mean(shares, *values):
        return sum(share * value for share, value in zip(shares, values, strict=True))

    local = mean(one, 17, 17, 14) + mean(four, 13, 5, 10) + mean(six, 9, 11, 7)
    at_seven = mean(seven, 8, 6, 7)
    saved = four[2] * mean(one, 9, 0, 10) + one[1] * mean(six, 9, 11, 0) + six[2] * at_seven
    return local + at_seven - saved


def rounded(parents, given, *covers):
    return Analysis(round_point(point_of_covers(wide(parents, given), *map(links, covers))))


def square(costs=(1, 1, 1, 1)):
    """Both perfect matchings of a cycle through four leaves, half each."""
    given = [(*ends, cost) for ends, cost in zip(links("12 34 13 24"), costs, strict=True)]
    return rounded([0] * 4, given, "12 34", "13 24")


def decomposed():
    """For k = 25, edge 1 is light, and edges 2, 3 and 5 have a load of at least 5/4."""
    given = [(0, 2, 3), (3, 4, 14), (2, 3, 5), (6, 7, 13), (0, 5, 7), (7, 8, 4)]
    x = dict(enumerate([1, 1, HALF, 1, Fraction(1, 3), 1]))
    pieces = [Piece(1, [2, 3, 4], 1, [2, 3]), Piece(0, [1, 5, 6, 7, 8], 0, [5])]
    return Decomposed(wide([0, 1, 1, 1, 0, 5, 0, 7], given).problem, 25, x, pieces, [0, 2, 4])


JUST_LIGHT = {"x.2": Fraction(4, 5), "k": 36}  # Edge 1 carries 3, and its lighter side 18.

# In units of 1/2 the costs are 10, 11 and 12. The cut LP takes half of each, and the optimum two.
PRICED = Instance(TRIANGLE.edges, [(1, 2, 5), (1, 3, Fraction(11, 2)), (2, 3, 6)], root=0)
UNIT, CUT_LP, OPTIMUM, ALPHA = HALF, Fraction(33, 2), 21, weighted_ratio(Fraction(12, 10))


def triangle():
    return Runs(PRICED, 0)
