"""Runs a method for a connectivity: on the tree of minimum cuts where there is one, or directly."""

from dataclasses import replace
from importlib import import_module

import numpy as np

from tapcert.api import solving
from tapcert.api.task import Progress
from tapcert.connectivity.augmentation import Augmentation
from tapcert.connectivity.minimum_cuts import CutTree, tree_of_minimum_cuts
from tapcert.connectivity.request import Request
from tapcert.errors import InputError
from tapcert.methods.answer import Options
from tapcert.model.network import contract
from tapcert.model.tree import ints
from tapcert.proof.connectivity import TreeProof

_FOR_ANY_CONNECTIVITY = ("auto", "mip")


def run_method(
    request: Request, method: str, options: Options, progress: Progress | None = None
) -> Augmentation:
    graph = request.graph
    if method == "auto":  # It always has an answer, even if a signal comes while it loads.
        options = replace(options, deadline=options.search_deadline())
    # As the oracle, `mip` must not rest on the tree. Pairing nodes is exact and quick without it.
    skips_tree = method == "mip" or (method == "auto" and graph.every_pair)
    if not skips_tree and (cut_tree := tree_of_minimum_cuts(graph)):
        return _run_on_tree(request, cut_tree, method, options, progress)
    if method not in _FOR_ANY_CONNECTIVITY:
        raise InputError(_why_not(method, graph.connectivity))
    if progress is not None:
        unit = request.unit
        options = replace(options, progress=lambda cost, bound: progress(cost * unit, bound * unit))
    module = import_module(f"tapcert.connectivity.{method}")
    found: Augmentation = module.run(graph, request.groups, options)
    return found


def _run_on_tree(
    request: Request, cut_tree: CutTree, method: str, options: Options, progress: Progress | None
) -> Augmentation:
    instance = cut_tree.instance(request)
    network, answer = solving.run_method(contract(instance), method, options, progress)
    problem, cover = network.problem, ints(answer.cover)
    plan = problem.link_ids[cover]
    if request.graph.every_pair:
        ends = np.column_stack([problem.first[cover], problem.second[cover]])
        plan = cut_tree.a_node_of(np.array(instance.nodes)[problem.node_ids[ends]])
    trace = None if answer.trace is None else answer.trace(instance.nodes)
    proof = TreeProof(cut_tree.outline(), answer.proof)
    return Augmentation(plan, proof, answer.details, answer.notes, trace)


def _why_not(method: str, connectivity: int) -> str:
    if connectivity % 2:
        cause = f"so it cannot aim for an odd one such as {connectivity}"
    else:
        cause = f"and this network's connectivity is below {connectivity - 1}"
    return f"{method} only raises an odd connectivity by one, {cause}; only auto and mip apply here"
