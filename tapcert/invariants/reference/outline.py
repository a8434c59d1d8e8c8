"""A certificate's tree of sets, read as `docs/certificate-format-2.md` defines it."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import takewhile


@dataclass(frozen=True)
class Outline:
    entries: Sequence[tuple[int, Sequence[Hashable]]]

    @property
    def sets(self) -> list[set[Hashable]]:
        return [self._set(position) for position in range(len(self.entries))]

    @property
    def edges(self) -> list[tuple[int, int]]:
        """Those of the tree instance, whose vertex i + 1 is entry i."""
        depths = [0, *(depth for depth, _ in self.entries)]
        return [
            (max(u for u in range(v) if depths[u] < depths[v]), v) for v in range(1, len(depths))
        ]

    def vertex(self, node: Hashable) -> int:
        return next((v for v, (_, own) in enumerate(self.entries, 1) if node in own), 0)

    def _set(self, position: int) -> set[Hashable]:
        depth, own = self.entries[position]
        below = takewhile(lambda entry: entry[0] > depth, self.entries[position + 1 :])
        return set(own).union(*(nodes for _, nodes in below))
