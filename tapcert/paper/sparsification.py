"""The sparse vector and the matching of Lemmas 13 and 24, on any graph."""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from tapcert.api.result import Pair
from tapcert.errors import InputError, shown
from tapcert.paper.values import Number, as_amount, as_mapping, as_pair
from tapcert.rewiring.roundings import matching
from tapcert.rewiring.shadows import shadow_of


@dataclass(frozen=True)
class Sparsification:
    """The vector `z` without its zeros, and its greedy `matching` from heavy to light."""

    z: dict[Pair, Fraction]
    matching: tuple[Pair, ...]


def sparsify(x: Mapping[Any, Number]) -> Sparsification:
    """Thin a fractional matching to no more edges than it has vertices (Lemmas 13 and 24).

    `x` maps pairs of any vertices to numbers, and its degree d(v) at each vertex is at most 1.
    z is a vertex of the polytope of vectors with those degrees, and names its edges as `x` does.
    The sum of d(u) d(v) over the matching is at least the sum of the squares of z, and so at
    least x(E)^2 / |V|.

    >>> sparse = sparsify({(1, 2): 0.25, (2, 3): 0.5, (3, 4): 0.25, (4, 1): 0.5})
    >>> sparse.z, sparse.matching
    ({(2, 3): Fraction(3, 4), (4, 1): Fraction(3, 4)}, ((4, 1), (2, 3)))
    """
    number: dict[Hashable, int] = {}
    names: dict[matching.Edge, Pair] = {}
    vector: dict[matching.Edge, Fraction] = defaultdict(Fraction)
    degrees: dict[Hashable, Fraction] = defaultdict(Fraction)
    for link, value in as_mapping(x, "x", "from pairs to numbers").items():
        pair, amount = as_pair(link), as_amount(value, f"x at {shown(link)}")
        u, v = (number.setdefault(end, len(number)) for end in pair)
        if u == v and amount:
            raise InputError(f"x has the loop {shown(link)}, which no matching can hold")
        names.setdefault(shadow_of(u, v), pair)
        vector[shadow_of(u, v)] += amount
        for end in pair:
            degrees[end] += amount
    for end, degree in degrees.items():
        if degree > 1:
            raise InputError(f"x has degree {degree} at {shown(end)}, and Lemma 13 allows only 1")
    z = matching.sparsify(vector)
    return Sparsification(
        {pair: z[edge] for edge, pair in names.items() if edge in z},
        tuple(names[edge] for edge in matching.greedy_matching(z)),
    )
