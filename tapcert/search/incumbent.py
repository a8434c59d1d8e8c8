"""The best cover and the best bound so far."""

from collections.abc import Callable
from fractions import Fraction

from tapcert.model.problem import Problem
from tapcert.proof.steps import Combine, Proof


class Standing:
    """`goal` gives the bound that is enough beside a cover of a given cost.

    `whole` is what the verifier will see, if `problem` is only its kernel.
    """

    def __init__(
        self,
        problem: Problem,
        cover: list[int],
        goal: Callable[[int], int],
        progress: Callable[[int, int], None] | None = None,
        whole: Problem | None = None,
    ) -> None:
        self.problem, self.cover, self.whole = problem, cover, whole or problem
        self.cost, self.bound = problem.cost(cover), 0
        self.write_proof: Callable[[], Proof] = lambda: Proof(0, [Combine(Fraction(1), [])])
        self._goal, self._progress = goal, progress

    @property
    def target(self) -> int:
        return min(self.cost, self._goal(self.cost))

    @property
    def settled(self) -> bool:
        return self.bound >= self.target

    def offer_cover(self, links: list[int]) -> None:
        """Links that leave an edge uncovered are ignored. A tie gives the search a new start."""
        cost, earlier = self.problem.cost(links), self.cost
        if cost <= earlier and not self.problem.uncovered(links):
            self.cover, self.cost = links, cost
            if cost < earlier:
                self.report()

    def offer_bound(self, bound: int, write_proof: Callable[[], Proof]) -> None:
        """Most bounds are soon beaten, so a proof is written out only on demand."""
        if bound > self.bound:
            self.bound, self.write_proof = bound, write_proof
            self.report()

    def report(self) -> None:
        if self._progress:
            self._progress(self.cost, self.bound)
