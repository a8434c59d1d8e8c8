"""Where the ends of the links must go: a minimal degree specification, after Frank."""

from dataclasses import dataclass

import numpy as np

from tapcert.connectivity.all_pairs import loops
from tapcert.connectivity.all_pairs.loops import NO_SET
from tapcert.connectivity.flows.graph import FlowGraph
from tapcert.model.multigraph import Multigraph
from tapcert.model.tree import Ints, Mask, ints


@dataclass(frozen=True, eq=False)
class Ends:
    """Every cut has as many ends `at_node` inside it as it lacks edges, and no end can be spared.

    All ends lie in disjoint tight sets, which have just as many as they lack. `tight_set` names
    each node's set by one of its nodes, or is `NO_SET`.
    """

    at_node: Ints
    tight_set: Ints


def fewest_ends(graph: Multigraph, minimum_cut: list[int], rng: np.random.Generator) -> Ends:
    """The two sides of the `minimum_cut` are settled apart, as the whole network is no cut.

    That loses nothing: by posimodularity, every set has a part on one side that lacks as much.
    """
    flows = _FlowsToEnds(graph.size, graph.edges)
    is_inside = np.zeros(graph.size, bool)
    is_inside[minimum_cut] = True
    inside = flows.settle(is_inside, graph.connectivity, rng)
    outside = flows.settle(~is_inside, graph.connectivity, rng)
    return Ends(
        np.where(is_inside, inside.at_node, outside.at_node),
        np.where(is_inside, inside.tight_set, outside.tight_set),
    )


def lacking(set_of: Ints, pairs: Ints, need: int) -> Ints:
    """How many pairs too few cross each of the disjoint sets that `set_of` names by nodes."""
    sets = set_of[pairs]
    crossing = sets[sets[:, 0] != sets[:, 1]]
    return ints(need - np.bincount(crossing[crossing != NO_SET], minlength=len(set_of)))


class _FlowsToEnds(FlowGraph):
    def settle(self, side: Mask, need: int, rng: np.random.Generator) -> Ends:
        """The ends for the sets within `side`."""
        # One more than the node itself lacks is enough unless edges are parallel. To start so
        # low spreads the ends over many nodes, which keeps pairs from repeating.
        ends = np.where(side, np.maximum(need - self.degrees(), 0) + 1, need)
        was_short = np.ones(1, bool)
        while was_short[0]:
            was_short[0] = False
            order = rng.permutation(np.flatnonzero(side & (ends > 0)))
            tight_set = np.full(len(side), NO_SET)
            self._run(loops.lower_ends, order, need, ends, tight_set, was_short)
        return Ends(ends, tight_set)
