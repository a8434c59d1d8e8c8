"""The cheapest plan found so far, together with the best proved bound."""

from tapcert.methods.answer import Options
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints


class Incumbent:
    def __init__(self, graph: Multigraph, plan: Ints, options: Options) -> None:
        self._graph, self._options = graph, options
        self.plan, self.cost, self.bound = plan, graph.cost(plan), 0
        self.target = options.enough(self.cost)  # The lower bound that would end the search.
        self._report()

    @property
    def is_gap_closed(self) -> bool:
        return self.bound >= self.target

    def offer_plan(self, plan: Ints) -> None:
        if (cost := self._graph.cost(plan)) < self.cost:
            self.plan, self.cost, self.target = plan, cost, self._options.enough(cost)
            self._report()

    def raise_bound(self, bound: int) -> None:
        if bound > self.bound:
            self.bound = bound
            self._report()

    def _report(self) -> None:
        if self._options.progress:
            self._options.progress(self.cost, self.bound)
