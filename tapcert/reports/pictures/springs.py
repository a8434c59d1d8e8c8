"""Force-directed layout of a tree whose links pull too, so that they come out short."""

from collections.abc import Sequence

import networkx
import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, sparse
from scipy.sparse.csgraph import laplacian
from scipy.sparse.linalg import splu

from tapcert.verifier.tree import Tree

Floats = NDArray[np.float64]
Pairs = Sequence[tuple[int, int]]

_EXACT_VERTICES = 200  # NetworkX's layouts take quadratic time.
_PULLING_LINKS = 5000  # More could fill the factorisation in.
_LINK_STIFFNESS, _ANCHOR_STIFFNESS = 0.5, 0.02
_CELLS, _ROUNDS = 192, 80


def relaxed(tree: Tree, links: Pairs, start: Floats) -> Floats:
    """The result is turned to lie along its longer axis."""
    start = start + np.random.default_rng(0).normal(scale=1e-3, size=start.shape)
    settle = _by_stress if tree.size <= _EXACT_VERTICES else _by_field
    points = settle(tree, links[:_PULLING_LINKS], start)
    _, _, axes = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)
    return np.asarray(points @ axes.T)


def _by_stress(tree: Tree, links: Pairs, start: Floats) -> Floats:
    graph = networkx.Graph()
    graph.add_edges_from(links, weight=1.5)
    graph.add_edges_from(list(enumerate(tree.parents))[1:], weight=1)
    placed = networkx.kamada_kawai_layout(graph, pos=dict(enumerate(start)))
    return np.array([placed[v] for v in range(tree.size)])


def _by_field(tree: Tree, links: Pairs, points: Floats) -> Floats:
    """Vertices repel through a field on a grid, and one sparse solve balances all the springs."""
    springs = splu(_stiffness(tree, links), "MMD_AT_PLUS_A", options={"SymmetricMode": True})
    offsets = np.mgrid[-_CELLS:_CELLS, -_CELLS:_CELLS]
    push = fft.rfft2(offsets / np.maximum((offsets**2).sum(axis=0), 1) ** 1.25)
    for share in np.linspace(0.5, 0.03, _ROUNDS):
        points = points - points.mean(axis=0)
        points /= np.abs(points).max()
        cells = (points.T + 1) / 2 * (_CELLS - 1)
        crowd = np.histogram2d(cells[0], cells[1], [np.arange(_CELLS + 1) - 0.5] * 2)[0]
        field = fft.irfft2(push * fft.rfft2(crowd, offsets.shape[1:]))[:, _CELLS:, _CELLS:]
        forces = np.column_stack([ndimage.map_coordinates(part, cells, order=1) for part in field])
        balanced = springs.solve(forces)
        balanced -= balanced.mean(axis=0)
        points += share * (balanced * points.std() / balanced.std() - points)
    return points


def _stiffness(tree: Tree, links: Pairs) -> "sparse.csc_array":
    """An edge is stiffer the more vertices hang on it, or trunks would take all the room."""
    below = np.array(tree.subtree_end) - np.arange(tree.size)
    ends = np.array([*enumerate(tree.parents), *links])
    weights = np.r_[np.sqrt(np.minimum(below, tree.size - below)), [_LINK_STIFFNESS] * len(links)]
    springs = sparse.coo_array((weights, ends.T), shape=(tree.size, tree.size))
    return (
        laplacian(springs + springs.T) + _ANCHOR_STIFFNESS * sparse.eye_array(tree.size)
    ).tocsc()
