"""One function for each rule of "The proof" in `docs/certificate-format-2.md`, in that order."""

import math
from fractions import Fraction

from ..network import Network
from ..proof import rules as version_1
from ..records import Instance, Trace
from ..trace.checks import check_trace
from ..verdict import require
from .cuts import CutsGoal
from .graph import Edge, Graph
from .records import Certificate, CutsProof, EndsProof, SpanningProof, TreeProof
from .sets import SetTree


def check_proof(graph: Graph, certificate: Certificate) -> None:
    """Reject the certificate unless every plan costs at least `proof.bound`."""
    k, proof, trace = certificate.claim.connectivity, certificate.proof, certificate.trace
    placed = trace is None or isinstance(proof, TreeProof)
    require(placed, "trace-misplaced", "a trace needs a tree proof")
    if isinstance(proof, CutsProof):
        check_cuts(graph, k, proof)
    elif isinstance(proof, TreeProof):
        check_tree(graph, k, proof, trace)
    elif isinstance(proof, SpanningProof):
        check_spanning(graph, proof)
    else:
        check_ends(graph, k, proof)


def check_cuts(graph: Graph, k: int, proof: CutsProof) -> None:
    """The steps close every case, from cut rows and the rows that are rounded from those."""
    if graph.every_pair:
        graph.list_every_pair()
    version_1.check_steps(CutsGoal(graph, k, proof), proof.steps)


def check_tree(graph: Graph, k: int, proof: TreeProof, trace: Trace | None) -> None:
    """Every plan is a cover of the tree instance, and the proof bounds the cost of those."""
    sets = SetTree(graph, proof.tree)
    for edge in range(1, sets.tree.size):
        weak = sets.is_cut(edge) and sets.d[edge] < k
        require(weak, "tree-cut", "set {} is not a cut with fewer than {} edges", edge - 1, k)
    network = Network(tree_instance(graph, sets), root=trace.root if trace else None)
    version_1.check_proof(network, proof)
    if trace:
        check_trace(network, trace)


def tree_instance(graph: Graph, sets: SetTree) -> Instance:
    edges = list(enumerate(sets.tree.parents))[1:]
    if graph.instance.links is None:
        return Instance(edges, None)
    priced = zip(graph.links, graph.instance.links, strict=True)
    return Instance(edges, [(sets.vertex(u), sets.vertex(v), link[2]) for (u, v), link in priced])


def check_spanning(graph: Graph, proof: SpanningProof) -> None:
    """A plan joins the ends of every link, and Kruskal's algorithm does that most cheaply."""
    components = _Components(graph.size)
    joins = sum(map(components.join, graph.edges))
    if graph.every_pair:
        least = Fraction(max(0, graph.size - joins - 1))
    else:
        by_cost = sorted(range(len(graph.links)), key=graph.costs.__getitem__)
        taken = [link for link in by_cost if components.join(graph.links[link])]
        least = Fraction(sum(graph.costs[link] for link in taken), graph.denominator)
    message = "joining the components proves {}, not {}"
    require(proof.bound <= least, "spanning-short", message, least, proof.bound)


class _Components:
    """Union-find with path halving."""

    def __init__(self, size: int) -> None:
        self._parent = list(range(size))

    def join(self, pair: Edge) -> bool:
        """Whether the two ends were apart until now."""
        u, v = map(self._root, pair)
        self._parent[u] = v
        return u != v

    def _root(self, v: int) -> int:
        parent = self._parent
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        return v


def check_ends(graph: Graph, k: int, proof: EndsProof) -> None:
    """Disjoint sets need so many ends of links. A link has two, and is bought at most once."""
    require(graph.every_pair, "ends-misplaced", 'ends needs "links": "all"')
    sets = SetTree.of_disjoint(graph, proof.half + proof.whole, "ends-overlap")
    half = range(1, 1 + len(proof.half))
    whole = range(half.stop, sets.tree.size)
    h, w = sum(map(len, proof.half)), sum(map(len, proof.whole))
    p = pairs_apart(w, list(map(len, proof.whole)))
    b_half, b_whole = (sum(sets.b(edge, k) for edge in edges) for edges in (half, whole))
    least = math.ceil(Fraction(b_half, 2) + b_whole - p - Fraction(w * h, 2))
    require(proof.bound <= least, "ends-short", "the ends prove {}, not {}", least, proof.bound)


def pairs_apart(nodes: int, sizes: list[int]) -> int:
    """How many pairs of so many nodes are not within one of some disjoint sets of these sizes."""
    return math.comb(nodes, 2) - sum(math.comb(size, 2) for size in sizes)
