"""The strategies that a campaign draws from when it is given a connectivity."""

from dataclasses import dataclass
from functools import partial
from typing import Any

from hypothesis import strategies as st

from tapcert.errors import InputError
from tapcert.fuzzing.drawing.mixture import Strategy, draw_options
from tapcert.fuzzing.judging.requirements import DrawLimits
from tapcert.invariants.reference import cuts
from tapcert.model.instance import Instance
from tapcert_strategies import connectivity_instances

_EXTERNAL_SIZE = (24, 80)
_BUILTIN_SIZE = (12, 40)
_MAX_NODES = 200
_FEW_SPARE_NODES = 4


@dataclass(frozen=True)
class GraphDraws:
    """A named solver gets simple graphs that lack one. The built-in methods get any multigraph."""

    connectivity: int
    limits: DrawLimits
    builtin: bool

    def __post_init__(self) -> None:
        most = cuts.MOST_NODES if self.builtin else _MAX_NODES
        about = f"with connectivity {self.connectivity}{' and no solver named' * self.builtin}"
        if not self._least_nodes <= (self.limits.max_nodes or most) <= most:
            raise InputError(f"{about}, max nodes must be from {self._least_nodes} to {most}")
        if self.most_links < self.connectivity:
            raise InputError(f"{about}, max links must be at least {self.connectivity}")

    @property
    def most_links(self) -> int:
        nodes, links = _BUILTIN_SIZE if self.builtin else _EXTERNAL_SIZE
        return self.limits.max_links or max(links, self.limits.max_nodes or nodes)

    def mixture(self) -> Strategy:
        """Favour small graphs, those with room for two cliques, and the largest ones."""
        least, most = self._least_nodes, self._most_nodes
        sizes = [
            (least, most),
            (max(least, most * 5 // 8), most),
            (least, min(most, least + _FEW_SPARE_NODES)),
            (min(most, max(least, 2 * least - 4)), min(most, 2 * least + _FEW_SPARE_NODES)),
        ]
        parts = [self._graphs(low, high) for low, high in sizes]
        return st.one_of(parts + self._multigraphs() if self.builtin else parts)

    def smaller_than(self, instance: Instance) -> Strategy | None:
        least, most = self._least_nodes, min(self._most_nodes, len(instance.nodes) - 1)
        return self._graphs(max(least, most // 2), most) if least <= most else None

    @property
    def _least_nodes(self) -> int:
        return self.connectivity + 1

    @property
    def _most_nodes(self) -> int:
        nodes, _ = _BUILTIN_SIZE if self.builtin else _EXTERNAL_SIZE
        return min(self.limits.max_nodes or nodes, self.most_links + 1)

    def _multigraphs(self) -> list[Strategy]:
        """From every lower connectivity, whole and partial. Brute force can check half of them."""
        family = partial(self._graphs, 2, self._most_nodes, multigraphs=True, parallel_links=True)
        return [
            family(start=start, partial=is_partial, max_links=links)
            for start in reversed(range(self.connectivity))
            for is_partial in (False, True)
            for links in (min(self.most_links, cuts.MOST_LINKS), self.most_links)
        ]

    def _graphs(self, min_nodes: int, max_nodes: int, **others: Any) -> Strategy:
        options = {"max_links": self.most_links, **draw_options(self.limits), **others}
        return connectivity_instances(
            self.connectivity, min_nodes=min_nodes, max_nodes=max_nodes, **options
        )
