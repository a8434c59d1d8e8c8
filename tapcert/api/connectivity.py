"""From an instance to a verified result, for a connectivity that version 1 cannot speak of.

The steps are those of `solving.py`: prepare, run a method, and verify its answer.
"""

import time
from dataclasses import replace
from importlib import import_module
from typing import Any

from tapcert.api.result import Result
from tapcert.api.solving import Progress, result_of, with_time_to_finish
from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.request import Request
from tapcert.methods.answer import Options
from tapcert.model.components import components
from tapcert.model.instance import Instance
from tapcert.model.multigraph import numbered
from tapcert.outputs.certificate_2 import certificate
from tapcert.verifier.collector import collector_paused


def is_tree_augmentation(instance: Instance, connectivity: int) -> bool:
    """Whether the question is the one that is asked without a connectivity."""
    if connectivity != 2:
        return False
    graph, _ = numbered(instance, connectivity)
    return not components(graph.size, graph.edges[:, 0], graph.edges[:, 1]).any()


@collector_paused()
def prepare(instance: Instance, connectivity: int, options: Options) -> tuple[Request, Options]:
    started = time.monotonic()
    request = Request.of(instance, connectivity)
    return request, with_time_to_finish(instance, options, time.monotonic() - started)


def run_method(
    request: Request, method: str, options: Options, progress: Progress | None = None
) -> Augmentation:
    if method == "auto":  # It always has an answer, even if a signal comes while it loads.
        options = replace(options, deadline=options.search_deadline())
    if progress is not None:
        unit = request.unit
        options = replace(options, progress=lambda cost, bound: progress(cost * unit, bound * unit))
    module = import_module(f"tapcert.connectivity.{method}")
    found: Augmentation = module.run(request.graph, request.groups, options)
    return found


@collector_paused()
def verified_result(request: Request, found: Augmentation, method: str) -> Result:
    document: dict[str, Any] = certificate(request, found, method)
    return result_of(request.instance, document, method, found.details, found.notes)
