"""What does each step of the paper make of your input? The names in `__all__` are public.

`rooted_tree` prepares a graph and its links, and the other steps take that tree with plain
dictionaries and pairs in the graph's own nodes. Each step checks its input against what its lemma
needs, and raises `InputError` otherwise. All values are exact.

>>> import networkx as nx
>>> tree = rooted_tree(nx.star_graph(3), [(1, 2), (1, 3), (2, 3)])
>>> point = wide_lp(tree)
>>> point.cost, round_a(tree, point.x).cost, round_b(tree, point.lambdas).cost
(Fraction(2, 1), Fraction(2, 1), Fraction(2, 1))
"""

from tapcert.paper.decomposition import Decomposition, Piece, decompose
from tapcert.paper.points import Point, as_point, mix, wide_lp
from tapcert.paper.roundings import Rewiring, RoundingA, RoundingB, rewire, round_a, round_b
from tapcert.paper.sparsification import Sparsification, sparsify
from tapcert.paper.tree import RootedTree, rooted_tree

__all__ = [
    "Decomposition",
    "Piece",
    "Point",
    "Rewiring",
    "RootedTree",
    "RoundingA",
    "RoundingB",
    "Sparsification",
    "as_point",
    "decompose",
    "mix",
    "rewire",
    "rooted_tree",
    "round_a",
    "round_b",
    "sparsify",
    "wide_lp",
]


def __dir__() -> list[str]:
    return __all__
