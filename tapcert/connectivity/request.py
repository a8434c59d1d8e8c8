"""An instance with the connectivity that is asked of it, and whether its links can reach that."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tapcert.connectivity.reach import Groups, WeakestCut, find_groups
from tapcert.model.instance import Instance
from tapcert.model.multigraph import Multigraph


@dataclass(frozen=True, eq=False)
class Request:
    """A cost of `graph` times `unit` is the user's cost.

    There is a `weakest_cut` just when all the links together fall short, so that a plan is partial.
    """

    instance: Instance
    graph: Multigraph
    unit: Fraction
    weakest_cut: WeakestCut | None

    @cached_property
    def groups(self) -> Groups:
        return find_groups(self.graph) if self.weakest_cut else Groups.whole(self.graph.size)
