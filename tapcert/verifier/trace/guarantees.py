"""The paper's inequalities between the point x and its two roundings."""

from fractions import Fraction

from ..verdict import require
from .run import Run, Vector


def check_ratio(run: Run, x: Vector, cost: Fraction) -> None:
    """The cheaper rounding costs at most R c(x) (Theorems 4 and 26)."""
    c_x = run.cost(x)
    if run.cheapest == 0:
        holds = 2 * cost <= 3 * c_x
    elif run.cheapest == run.dearest:
        holds = 16 * cost**2 <= 34 * c_x**2  # R is sqrt(34) / 4.
    else:
        # With t = 12 B and q = sqrt(t^2 - 3), R is 1 + q / (t + q). So the excess e over c(x)
        # must have e t <= q (c(x) - e), which may be squared if the right side is not negative.
        t = Fraction(12 * len(run.group_floors) * run.dearest, run.cheapest)
        excess = max(cost - c_x, Fraction(0))
        holds = excess <= c_x and (excess * t) ** 2 <= (t**2 - 3) * (c_x - excess) ** 2
    require(holds, "trace-ratio", "cost {} over the point's {} breaks the stated ratio", cost, c_x)


def check_b_bound(run: Run, x: Vector, b: Vector) -> None:
    """Rounding B pays twice for cross-links, less what rewiring saves (Lemmas 12 and 13)."""
    c0 = run.group_floors[0] / run.network.denominator
    s = c0 if run.cheapest == run.dearest else c0 / 3
    groups = run.by_group(run.part(x, "critical"))
    squares = sum(sum(part.values()) ** 2 for group, part in groups.items() if group >= 1)
    saving = s * squares / max(len(run.critical), 1)
    most = run.cost(x) + run.cost(run.part(x, "cross", "critical")) - saving
    require(run.cost(b) <= most, "trace-b-bound", "b costs {}, over {}", run.cost(b), most)


def check_a_bound(run: Run, x: Vector, a: Vector) -> None:
    """Rounding A pays twice for in-links, and once for the rest (Corollary 6)."""
    most = run.cost(x) + run.cost(run.part(x, "in"))
    require(run.cost(a) <= most, "trace-a-bound", "a costs {}, over {}", run.cost(a), most)


def check_up_links(run: Run, x: Vector) -> None:
    """Up-links outweigh the cross-links that are not critical (Lemma 14)."""
    up, cross = sum(run.part(x, "up").values()), sum(run.part(x, "cross").values())
    require(up >= cross, "trace-up", "x(up) is {}, below x(non-critical cross), {}", up, cross)
