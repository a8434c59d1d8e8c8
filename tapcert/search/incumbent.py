"""The incumbent: the cheapest cover found so far, together with the best proved bound."""

from collections.abc import Callable
from fractions import Fraction

from tapcert.model.problem import Problem
from tapcert.proof.steps import Combine, Proof


class Incumbent:
    """Keeps the best cover and the best bound that the search has offered it.

    `goal` maps the cost of a cover to the lower bound at which the search may stop. If `problem`
    is a kernel, `whole` is the problem that the verifier will see.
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
        """The lower bound that would end the search, given the present cover."""
        return min(self.cost, self._goal(self.cost))

    @property
    def is_gap_closed(self) -> bool:
        return self.bound >= self.target

    def offer_cover(self, links: list[int]) -> None:
        """Keep `links` if they are a cover and cost no more than the present one.

        A cover of equal cost is kept too, because it gives the heuristics a new starting point.
        """
        cost, earlier = self.problem.cost(links), self.cost
        if cost <= earlier and not self.problem.uncovered(links):
            self.cover, self.cost = links, cost
            if cost < earlier:
                self.report()

    def offer_bound(self, bound: int, write_proof: Callable[[], Proof]) -> None:
        """Keep a higher bound. Most are soon beaten, so the proof is written only on demand."""
        if bound > self.bound:
            self.bound, self.write_proof = bound, write_proof
            self.report()

    def report(self) -> None:
        if self._progress:
            self._progress(self.cost, self.bound)
