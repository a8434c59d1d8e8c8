"""The program of a certificate of version 2: the rows that its proof cites, written out.

Every plan satisfies them, so a bound on the program is a bound on every plan.
"""

from collections.abc import Iterable
from fractions import Fraction
from urllib.parse import quote

from networkx.utils import UnionFind

from tapcert.errors import LimitError
from tapcert.outputs.vipr.program import Constraint, Program, half_of_each_leaf
from tapcert.outputs.vipr.syntax import MAX_TERMS, Number, check_size, terms_of_name
from tapcert.verifier.limits import MAX_NODES_TO_LIST_PAIRS
from tapcert.verifier.network import Network
from tapcert.verifier.records import Combination, Combine, Node, Proof
from tapcert.verifier.version2.graph import Edge, Graph
from tapcert.verifier.version2.records import (
    Certificate,
    CutsProof,
    EndsProof,
    Entry,
    SpanningProof,
    TreeProof,
)
from tapcert.verifier.version2.sets import SetTree
from tapcert.verifier.version2.views import tree_instance

Rows = dict[int, Constraint]


def cuts_program(certificate: Certificate) -> Program:
    graph, proof = Graph(certificate.instance), certificate.proof
    names, costs, solution = _variables(graph, certificate)
    cuts = _CutRows(graph, certificate.claim.connectivity)
    scope = list(range(len(names)))
    translated: Proof | CutsProof
    match proof:
        case CutsProof():
            rows, translated = cuts.of_trees(proof.trees, _cited_sets(proof)), proof
        case TreeProof():
            network = Network(tree_instance(certificate.instance, proof), None)
            rows, translated = cuts.of_trees([proof.tree], set(network.edge_of)), proof
            if network.every_pair:
                translated = half_of_each_leaf(network, proof.bound)
            else:  # The granularity of the costs is that of these links.
                scope = network.useful
        case SpanningProof():
            rows, translated = _kruskals_dual(graph, proof)
        case EndsProof():
            halves = list(enumerate([1] * len(proof.half) + [2] * len(proof.whole)))
            sets = [(1, nodes) for nodes in proof.half + proof.whole]
            rows = cuts.of_trees([sets], set(range(len(sets))))
            translated = Proof(proof.bound, [], [Combine(Fraction(1, 2), halves, [])])
    return Program(names, costs, rows, scope, solution, translated)


def _variables(graph: Graph, certificate: Certificate) -> tuple[list[str], list[Number], list[int]]:
    """Their names and costs, and the solution. With "all", this lists the pairs in `graph`."""
    if (links := certificate.instance.links) is not None:
        names = [f"link{index}" for index in range(len(links))]
        return names, [cost for _, _, cost in links], certificate.chosen_links
    if graph.size > MAX_NODES_TO_LIST_PAIRS:
        raise LimitError(
            f"too large for VIPR: it lists every pair of {graph.size:,} nodes, and the limit is "
            f"{MAX_NODES_TO_LIST_PAIRS:,} nodes. tapcert verify checks the certificate as it is"
        )
    graph.list_every_pair()
    words = list(map(_word, graph.names))
    check_size(graph.size * sum(map(terms_of_name, words)), "it names every pair of nodes")
    chosen = {(min(pair), max(pair)) for pair in graph.pairs(certificate.chosen_pairs)}
    solution = [index for index, pair in enumerate(graph.links) if pair in chosen]
    return (
        [f"pair({words[u]},{words[v]})" for u, v in graph.links],
        [1] * len(graph.links),
        solution,
    )


def _word(node: Node) -> str:
    """A name in VIPR ends at white space.

    >>> _word(7), _word("7"), _word("New York")
    ('7', "'7'", "'New%20York'")
    """
    return str(node) if isinstance(node, int) else f"'{quote(node, '', errors='surrogatepass')}'"


def _cited_sets(proof: CutsProof) -> set[int]:
    combinations = (step for step in proof.steps if isinstance(step, Combination))
    cited = [*(row.cuts for row in proof.rows), *(step.cuts for step in combinations)]
    return {index for terms in cited for index, _ in terms}


class _CutRows:
    def __init__(self, graph: Graph, connectivity: int) -> None:
        self._graph, self._connectivity, self._terms = graph, connectivity, 0
        self._words = list(map(_word, graph.names))
        graph.budget.earn(MAX_TERMS)  # The limit on terms bounds the work, not the verifier's.

    def of_trees(self, trees: list[list[Entry]], wanted: set[int]) -> Rows:
        """The sets are numbered through all the trees."""
        rows, first = {}, 0
        for entries in trees:
            edges = [edge for edge in range(1, len(entries) + 1) if first + edge - 1 in wanted]
            if edges:
                sets = SetTree(self._graph, entries)
                end = sets.tree.subtree_end
                self._count(sum(sets.a[e] + sets.size[e] + end[e] - e for e in edges))
                for edge in edges:
                    below = entries[edge - 1 : end[edge] - 1]
                    nodes = self._graph.numbers([node for _, own in below for node in own])
                    rows[first + edge - 1] = self._row(nodes, sets, edge)
            first += len(entries)
        return rows

    def _row(self, nodes: Iterable[int], sets: SetTree, edge: int) -> Constraint:
        name = f"cut({','.join(self._words[v] for v in sorted(nodes))})"
        self._count(terms_of_name(name))
        return Constraint(name, sorted(sets.crossing(edge)), sets.b(edge, self._connectivity))

    def _count(self, terms: int) -> None:
        self._terms += terms
        check_size(self._terms, "it lists the nodes of every cut, and the links that cross it")


def _kruskals_dual(graph: Graph, proof: SpanningProof) -> tuple[Rows, Proof]:
    """One partition row for each cost that Kruskal's algorithm pays, into the components of the
    edges and the cheaper links. Its multiple is the rise in cost, so no link is charged more than
    it costs, and the right sides add up to the cost of the forest.
    """
    forest, parts = UnionFind(), UnionFind()
    for edge in graph.edges:
        forest.union(*edge)
        parts.union(*edge)
    taken = []
    for link in sorted(range(len(graph.links)), key=graph.costs.__getitem__):
        if _are_apart(forest, graph.links[link]):
            forest.union(*graph.links[link])
            taken.append(link)
    rows: Rows = {}
    multiples, between, paid, terms = [], list(range(len(graph.links))), 0, 0
    for joined, link in enumerate(taken):
        if (cost := graph.costs[link]) > paid:
            between = [other for other in between if _are_apart(parts, graph.links[other])]
            terms += len(between)
            check_size(terms, "it lists the links between the parts of a partition for each cost")
            name = f"partition_below_{Fraction(cost, graph.denominator)}"
            rows[joined] = Constraint(name, between, len(taken) - joined)
            multiples.append((joined, cost - paid))
            paid = cost
        parts.union(*graph.links[link])
    return rows, Proof(proof.bound, [], [Combine(Fraction(1, graph.denominator), multiples, [])])


def _are_apart(parts: UnionFind, pair: Edge) -> bool:
    return bool(parts[pair[0]] != parts[pair[1]])
