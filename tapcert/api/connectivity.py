"""From an instance to a verified result, for a connectivity that version 1 cannot speak of.

The steps are those of `solving.py`: prepare, run a method, and verify its answer.
"""

import functools
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from tapcert.api.connectivity_methods import run_method
from tapcert.api.result import Result
from tapcert.api.solving import BridgeTask, result_of, with_time_to_finish
from tapcert.api.task import Progress, Task, Unverified, Weakness
from tapcert.api.weak_cuts import uncoverable_edges, weakest_of_all, weakness_of
from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.reach import out_of_reach
from tapcert.connectivity.request import Request
from tapcert.errors import InfeasibleError
from tapcert.inputs.candidates.parallel import find_bridges
from tapcert.inputs.candidates.unplaced import cut_advice
from tapcert.methods.answer import Options
from tapcert.model.components import components
from tapcert.model.instance import Instance, Link, with_notes
from tapcert.model.multigraph import Multigraph, numbered
from tapcert.model.network import contract
from tapcert.outputs.certificate_2 import certificate
from tapcert.verifier.collector import collector_paused

# To write and verify a certificate, where each node needs K paths to others.
_SECONDS_PER_ITEM, _ITEMS_PER_PATH = 6e-6, 3
_PARALLEL_NOTE = (
    "parallel offers one link beside each bridge, whatever the connectivity, "
    "and none beside the edges of other cuts"
)


@collector_paused()
def pose_connectivity(
    instance: Instance, connectivity: int, options: Options
) -> tuple[Task, Options]:
    graph, unit = numbered(instance, connectivity)
    bridges = None
    if connectivity == 2 and _count_components(graph) <= 1:
        bridges = BridgeTask(contract(instance))
    elif instance.provenance:
        instance.provenance.refuse_doubts(connectivity)
        if connectivity > 2 and "parallel" in instance.provenance.sources:
            instance = with_notes(instance, [_PARALLEL_NOTE])
    weakest = None if bridges and not bridges.network.uncoverable else out_of_reach(graph)
    task = CutTask(Request(instance, graph, unit, weakest), bridges)
    items = len(graph.edges) + len(graph.links) + _ITEMS_PER_PATH * connectivity * graph.size
    return task, with_time_to_finish(instance, options, _SECONDS_PER_ITEM * items)


@dataclass(frozen=True)
class CutTask:
    """The `Task` of lifting every cut. Where it is that of `bridges`, they give the certificate."""

    request: Request
    bridges: BridgeTask | None

    @property
    def instance(self) -> Instance:
        return self.request.instance

    @property
    def unit(self) -> Fraction:
        return self.request.unit

    @property
    def connectivity(self) -> int:
        return self.request.graph.connectivity

    def count_bridges(self) -> int:
        return self.bridges.count_bridges() if self.bridges else len(find_bridges(self.instance))

    def count_components(self) -> int:
        return _count_components(self.request.graph)

    def infeasible(self) -> InfeasibleError | None:
        if (cut := weakest_of_all(self.request)) is None:
            return None
        if self.bridges and (error := self.bridges.infeasible()):
            return InfeasibleError(error.uncoverable, error.advice, cut, self.instance.labels)
        return InfeasibleError(cut.edges, cut_advice(self.instance, cut), cut, self.instance.labels)

    def search(self, method: str, options: Options, progress: Progress | None = None) -> Unverified:
        request = self.request
        if self.bridges:
            verified = self.bridges.search(method, options, progress)
        else:
            found = run_method(request, method, options, progress)
            verified = functools.partial(verified_result, request, found)
        return lambda name: replace(
            verified(name),
            uncoverable=uncoverable_edges(request),
            weakest_cut=weakest_of_all(request),
        )

    def weakness(self, plan: list[Link], *, partial: bool) -> Weakness:
        return weakness_of(self.request, plan, partial=partial)


def _count_components(graph: Multigraph) -> int:
    return len(set(components(graph.size, graph.edges[:, 0], graph.edges[:, 1]).tolist()))


@collector_paused()
def verified_result(request: Request, found: Augmentation, method: str) -> Result:
    document: dict[str, Any] = certificate(request, found, method)
    return result_of(request.instance, document, method, found.details, found.notes)
