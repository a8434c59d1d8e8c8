"""Links that can be exchanged for others, without weakening any cut that is known to matter."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from tapcert.connectivity.all_pairs.bound import members
from tapcert.connectivity.all_pairs.ends import lacking
from tapcert.connectivity.all_pairs.loops import NO_SET
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Mask

Pair = tuple[int, int]


def pair_keys(size: int, pairs: Ints) -> Ints:
    """One number for each pair, whichever way round it is."""
    keys: Ints = np.minimum(*pairs.T) * size + np.maximum(*pairs.T)
    return keys


class Pairing:
    """Link i joins `ends[2 * i]` and `ends[2 * i + 1]`. It may be a loop, or repeat another.

    The known cuts are numbered: the single nodes, then the tight sets, then those that were added.
    The `surplus` of one is how many edges and links cross it beyond the connectivity.
    """

    def __init__(self, graph: Multigraph, tight_set: Ints, links: Ints) -> None:
        self._graph, self._size, self.tight_set = graph, graph.size, tight_set
        self.ends = array("q", links.tobytes())
        self._copies = Counter(pair_keys(graph.size, links).tolist())
        self._tight_members = {int(tight_set[nodes[0]]): nodes for nodes in members(tight_set)}
        self._added_cuts: list[Ints] = []
        self._added_cuts_at: defaultdict[int, list[int]] = defaultdict(list)
        pairs, nodes = self.with_edges(), np.arange(graph.size)
        of_nodes = -lacking(nodes, pairs, graph.connectivity)
        of_sets = np.where(tight_set == nodes, -lacking(tight_set, pairs, graph.connectivity), 0)
        self.surplus: list[int] = np.concatenate([of_nodes, of_sets]).tolist()

    def links(self) -> Ints:
        return np.array(self.ends, np.int64).reshape(-1, 2)

    def with_edges(self) -> Ints:
        return np.concatenate([self._graph.edges, self.links()])

    def link(self, index: int) -> Pair:
        return self.ends[2 * index], self.ends[2 * index + 1]

    def key(self, u: int, v: int) -> int:
        return u * self._size + v if u < v else v * self._size + u

    def copies(self, u: int, v: int) -> int:
        return self._copies[self.key(u, v)]

    def add_cut(self, nodes: Ints, crossing: int) -> None:
        for node in nodes.tolist():
            self._added_cuts_at[node].append(len(self.surplus))
        self._added_cuts.append(nodes)
        self.surplus.append(crossing - self._graph.connectivity)

    def weak_cuts(self) -> list[int]:
        return [cut for cut, surplus in enumerate(self.surplus) if surplus < 0]

    def side(self, cut: int) -> Mask:
        is_inside = np.zeros(self._size, bool)
        if cut < self._size:
            is_inside[cut] = True
        elif cut < 2 * self._size:
            is_inside[self._tight_members[cut - self._size]] = True
        else:
            is_inside[self._added_cuts[cut - 2 * self._size]] = True
        return is_inside

    def places_for_end(self, node: int) -> Sequence[int]:
        """Where an end at this node might go instead. It cannot leave a set without surplus."""
        name = int(self.tight_set[node])
        if name == NO_SET or self.surplus[self._size + name] > 0:
            return range(self._size)
        return self._tight_members[name]

    def exchange(self, changes: dict[int, Pair]) -> bool:
        """Give these links new ends, unless a known cut would lose a link that it needs."""
        gains: defaultdict[int, int] = defaultdict(int)
        for index, pair in changes.items():
            for cut in self._crossed(*self.link(index)):
                gains[cut] -= 1
            for cut in self._crossed(*pair):
                gains[cut] += 1
        if any(gain < 0 and self.surplus[cut] + gain < 0 for cut, gain in gains.items()):
            return False
        for index, pair in changes.items():
            self._count(self.link(index), -1)
            self._count(pair, 1)
            self.ends[2 * index], self.ends[2 * index + 1] = pair
        return True

    def add(self, pair: Pair) -> None:
        self._count(pair, 1)
        self.ends.extend(pair)

    def remove(self, index: int) -> None:
        """The last link takes its place."""
        self._count(self.link(index), -1)
        self.ends[2 * index : 2 * index + 2] = self.ends[-2:]
        del self.ends[-2:]

    def _count(self, pair: Pair, change: int) -> None:
        self._copies[self.key(*pair)] += change
        for cut in self._crossed(*pair):
            self.surplus[cut] += change

    def _crossed(self, u: int, v: int) -> set[int]:
        return self._cuts_at(u) ^ self._cuts_at(v)

    def _cuts_at(self, node: int) -> set[int]:
        cuts = {node, *self._added_cuts_at.get(node, ())}
        if (name := int(self.tight_set[node])) != NO_SET:
            cuts.add(self._size + name)
        return cuts
