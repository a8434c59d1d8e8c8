"""Cuts: inequalities that every cover satisfies, in addition to the cover rows."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tapcert.model.problem import Problem
from tapcert.model.tree import Ints


@dataclass(frozen=True, eq=False)
class Derivation:
    """How a Chvátal-Gomory cut is derived from cover rows and earlier cuts.

    Each row is multiplied by its multiple over `denominator`, and the sum is rounded.
    """

    denominator: int
    edges: Ints
    edge_multiples: Ints
    cuts: Mapping["Cut", int]

    @cached_property
    def support(self) -> Ints:
        edges = np.concatenate([self.edges, *(cut.support for cut in self.cuts)])
        return np.flatnonzero(np.bincount(edges))


@dataclass(frozen=True, eq=False)
class Cut:
    """The row `weights` . x(`links`) + s(`edges`) >= `bound`, where s_e = x(cov(e)) - 1.

    A cut without a `derivation` is the odd-set row of `edges`, doubled to stay in integers. A cut
    with one is a Chvátal-Gomory cut. It has no `edges`, and `links` lists every link in the rows
    that it is derived from, even those whose weight is 0.
    """

    links: Ints
    weights: Ints
    edges: Ints
    bound: int
    derivation: Derivation | None = None

    @property
    def support(self) -> Ints:
        """The edges whose cover rows it comes from."""
        return self.derivation.support if self.derivation else self.edges


def summed_coefficients(
    problem: Problem, multiples: Mapping[Cut, Any], dtype: type
) -> tuple[NDArray[Any], NDArray[Any]]:
    """The coefficients of the links and of the slacks in a sum of cuts."""
    on_links: NDArray[Any] = np.zeros(len(problem.costs), dtype)
    on_edges: NDArray[Any] = np.zeros(problem.tree.size, dtype)
    if multiples:
        factors: NDArray[Any] = np.array(list(multiples.values()), dtype)
        links, edges = [cut.links for cut in multiples], [cut.edges for cut in multiples]
        weights = np.concatenate([cut.weights for cut in multiples])
        np.add.at(on_links, np.concatenate(links), factors.repeat(list(map(len, links))) * weights)
        np.add.at(on_edges, np.concatenate(edges), factors.repeat(list(map(len, edges))))
    return on_links, on_edges


def combined(
    problem: Problem, edges: NDArray[Any], cuts: Mapping[Cut, int]
) -> tuple[NDArray[Any], int]:
    """The coefficient of each link, and the right side, in a sum of cover rows and cuts."""
    on_links, on_edges = summed_coefficients(problem, cuts, edges.dtype.type)
    on_edges += edges
    side = int(on_edges.sum()) + sum(multiple * cut.bound for cut, multiple in cuts.items())
    return on_links + problem.path_sums(on_edges), side
