"""The rows and the combinations of a `cuts` proof. Its steps are those of version 1."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..limits import check_room
from ..proof.combination import Evaluation, Goal, ceil_divide
from ..records import Combination, Term
from ..tree import packed
from ..verdict import require, within
from .graph import Graph
from .records import CutsProof, RoundedRow
from .sets import SetTree

_OPERATIONS_PER_ROUNDING = 4


class Inequality(NamedTuple):
    """The sum of each coefficient times the x of its link is at least `right_side`."""

    links: Sequence[int]
    coefficients: list[int]
    right_side: int
    largest: int  # No number of the row is longer.


class CutsGoal(Goal):
    """To show that every plan costs `proof.bound` or more. The scope is every link, in order.

    `sets` has the tree and the edge of each set. `rows` has the rounded rows derived so far, which
    are the only ones that may be cited.
    """

    def __init__(self, graph: Graph, k: int, proof: CutsProof) -> None:
        super().__init__(graph.costs, graph.denominator, proof.bound)
        self._k, self._budget = k, graph.budget
        self.sets: list[tuple[SetTree, int]] = []
        self.rows: list[Inequality] = []
        for index, entries in enumerate(proof.trees):
            with within(f"tree {index}"):
                tree = SetTree(graph, entries)
            self.sets += [(tree, edge) for edge in range(1, len(entries) + 1)]
        for index, row in enumerate(proof.rows):
            with within(f"row {index}"):
                self.rows.append(self._rounded(row))

    def position(self, link: int) -> int:
        require(link < len(self.w_over_g), "link-scope", "there is no link {}", link)
        return link

    def evaluate(self, combination: Combination) -> Evaluation:
        """With the multiples' rows summed to A and B, and unit / g = `factor` / `scale`,

        r(l)       = w(l) - A(l) unit = (scale * w(l) / g - factor * A(l)) * g / scale
        sum of y b = B unit           = (factor * B) * g / scale
        """
        total = [0] * len(self.w_over_g)
        right_side = self._add_up(combination.cuts, combination.rows, total)
        factor, scale = (combination.unit / self.g).as_integer_ratio()
        largest = max(max(total, default=0), max(self.w_over_g, default=0))
        self._budget.spend(1 + len(total), factor, scale, largest, right_side)
        check_room(len(total), max(factor, scale), largest)
        r = [scale * w - factor * a for w, a in zip(self.w_over_g, total, strict=True)]
        return Evaluation(self, scale, r, sum_yb=factor * right_side)

    def _rounded(self, row: RoundedRow) -> Inequality:
        """Lower the coefficients of `down` to multiples of q, divide by q, and round up."""
        q, down = row.divisor, set(map(self.position, row.down))
        require(len(down) == len(row.down), "down-repeat", "{} has repeats", row.down)
        total: dict[int, int] = defaultdict(int)
        right_side = self._add_up(row.cuts, row.rows, total)
        largest = max(abs(right_side), max(total.values(), default=0))
        self._budget.spend(_OPERATIONS_PER_ROUNDING * (1 + len(total)), largest, q)

        remainders = sum(a % q for link, a in total.items() if link in down)
        rounded = {link: a // q if link in down else ceil_divide(a, q) for link, a in total.items()}
        right_side = ceil_divide(right_side - remainders, q)
        largest = max(abs(right_side), max(rounded.values(), default=0))
        return Inequality(packed(rounded), list(rounded.values()), right_side, largest)

    def _add_up(self, cuts: list[Term], rows: list[Term], total: list[int] | dict[int, int]) -> int:
        """Add each multiple times its row's left side to `total`, and return the right side."""
        self._budget.earn(len(cuts) + len(rows))
        right_side = 0
        terms_of: dict[SetTree, list[Term]] = defaultdict(list)
        for index, multiple in cuts:
            require(index < len(self.sets), "cut-range", "there is no set {}", index)
            tree, edge = self.sets[index]
            terms_of[tree].append((edge, multiple))
            right_side += multiple * tree.b(edge, self._k)
        for tree, terms in terms_of.items():
            tree.add_cut_rows(terms, total)
        for index, multiple in rows:
            proved = index < len(self.rows)
            require(proved, "row-order", "row {} is not proved before this use", index)
            row = self.rows[index]
            self._budget.spend(1 + len(row.links), multiple, row.largest)
            for link, coefficient in zip(row.links, row.coefficients, strict=True):
                total[link] += multiple * coefficient
            right_side += multiple * row.right_side
        return right_side
