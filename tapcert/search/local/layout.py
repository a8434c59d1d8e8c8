"""Lays out a problem and a cover for the steps of `row_weighting`."""

import numpy as np
from numpy.typing import NDArray

from tapcert.model.problem import Problem
from tapcert.model.tree import Ints, Tree
from tapcert.search.compiled.row_weighting import BLOCK, EDGE, LINK, RANDOM_MODULUS, TOTALS, State

_COST_BITS = 40
_NEARLY_FREE = 1e-6


def first_state(problem: Problem, cover: list[int], seed: int) -> State:
    """The state in which `cover` is taken, and is the best cover. Every weight is 1."""
    place = _heavy_first(problem.tree)
    taken = np.zeros(len(problem.costs), np.int64)
    taken[cover] = 1
    loads = problem.loads(taken)
    links = _links(problem, place, cover)
    links["loss"], links["in_best"] = problem.path_sums((loads == 1) * 1), taken
    heap = np.lexsort((links["loss"] * links["thrift"], -taken))
    links["slot"][heap[: len(cover)]] = np.arange(len(cover))

    ends = np.concatenate([links["first"], links["second"]])
    by_vertex = np.argsort(ends, kind="stable")
    end_links = by_vertex % len(links)
    edges = _edges(problem.tree, place, ends[by_vertex])
    edges["load"][place] = loads
    edges["owners"][place] = problem.loads(taken * np.arange(len(taken)))

    totals, bits = np.zeros(1, TOTALS), len(edges).bit_length() // 2
    totals["heap"], totals["block_bits"], totals["step"] = len(cover), bits, 10
    totals["cost"] = totals["best_cost"] = links["cost"][cover].sum()
    totals["least_cost"], totals["random"] = links["cost"].min(), 1 + seed % (RANDOM_MODULUS - 1)
    return State(
        totals,
        edges,
        np.zeros((len(edges) >> bits) + 1, BLOCK),
        links,
        heap.astype(np.int32),
        np.zeros(len(edges), np.int32),
        np.zeros(len(links), np.int32),
        end_links.astype(np.int32),
        _minima(links["apex"][end_links]),
        np.zeros(4 * len(edges).bit_length() + 4, np.int32),
    )


def _heavy_first(tree: Tree) -> Ints:
    """Each vertex's place in the preorder that visits larger subtrees first."""
    sizes = tree.end - np.arange(tree.size)
    order = 1 + np.lexsort((-sizes[1:], tree.parent[1:]))
    before = np.cumsum(sizes[order]) - sizes[order]
    eldest = np.searchsorted(tree.parent[order], tree.parent[order])
    after_parent = np.zeros(tree.size, np.int64)
    after_parent[order] = 1 + before - before[eldest]
    return tree.root_path_sums(after_parent)


def _edges(tree: Tree, place: Ints, sorted_ends: Ints) -> NDArray[np.void]:
    vertices, old = np.arange(tree.size), np.argsort(place)
    parent, sizes = place[tree.parent[old]], tree.end[old] - old
    edges = np.zeros(tree.size, EDGE)
    edges["top"] = np.maximum.accumulate(np.where(parent == vertices - 1, 0, vertices))
    edges["above"], edges["slot"], edges["weight"] = parent[edges["top"]], -1, 1
    edges["ends_start"] = sorted_ends.searchsorted(vertices)
    edges["ends_stop"] = sorted_ends.searchsorted(vertices + sizes)
    return edges


def _links(problem: Problem, place: Ints, cover: list[int]) -> NDArray[np.void]:
    """Long costs lose their last digits here. The caller judges a cover by its exact cost."""
    links, ceiling = np.zeros(len(problem.costs), LINK), problem.cost(cover)
    links["first"], links["second"] = place[problem.first], place[problem.second]
    links["apex"], links["slot"] = place[problem.apex], -1
    dropped_bits = max(0, ceiling.bit_length() - _COST_BITS)
    links["cost"] = np.minimum(np.array(problem.costs, object), ceiling) >> dropped_bits
    links["thrift"] = 1 / np.maximum(links["cost"], _NEARLY_FREE)
    return links


def _minima(values: NDArray[np.int32]) -> NDArray[np.int32]:
    """A segment tree: node i is the least of nodes 2i and 2i + 1. The leaves end in some -1."""
    level = np.full(1 << len(values).bit_length(), -1, np.int32)
    level[: len(values)] = values
    levels = [level]
    while len(level) > 1:
        levels.append(level := np.minimum(level[::2], level[1::2]))
    return np.concatenate([level, *reversed(levels)])
