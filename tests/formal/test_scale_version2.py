"""Plans and proofs of version 2 that are too large for brute force, or for a quadratic check."""

import json
from random import Random

import networkx as nx
import pytest

from tests.formal.program import check, needs_checker
from tests.verifier.documents import branch
from tests.verifier.version2.documents import (
    certificate,
    combine,
    cuts,
    ends,
    on_ring,
    ring,
    rounded,
    singletons,
    spanning,
)
from tests.verifier.version2.test_connectivity import HONEST

pytestmark = needs_checker

SIZE = 10_000
NODES = range(SIZE)


def code_of(document):
    return check(json.dumps(document).encode()).code


@pytest.mark.parametrize("family", HONEST)
def test_the_connectivity_of_a_large_network_is_within_the_budget(family):
    """One more node has no edge, which makes it the weakest cut of a partial claim."""
    edges, k, groups = HONEST[family](SIZE)
    partial = [SIZE], list(map(list, groups))
    assert code_of(certificate(range(SIZE + 1), edges, [], [], k, partial=partial)) is None


@pytest.mark.parametrize("seed", range(20))
def test_a_thin_ring_has_the_connectivity_that_networkx_finds(seed):
    """Its searches go far enough to turn round, which those of a small network never do."""
    random, size = Random(seed), 80
    edges = ring(size) + ring(size, 2) + random.sample(ring(size, 3), 70)
    graph = nx.Graph(random.sample(edges, len(edges) - random.randint(0, 20)))
    k, nodes = nx.edge_connectivity(graph), random.sample(list(graph), size)
    codes = [code_of(certificate(nodes, list(graph.edges), [], [], k + more)) for more in (0, 1)]
    assert codes == [None, "weak-cut"]


def rounded_rows(bound):
    """Every node needs a link. A deep tree, many small ones and many rows stand beside that."""
    trees = [singletons(NODES), [[node + 1, [node]] for node in NODES]]
    trees += [singletons([node]) for node in range(2000)]
    rows = [rounded(2, [(node, 1), (SIZE + node, 1)]) for node in NODES]
    step = combine("1/2", [(node, 1) for node in NODES], [(node, 0) for node in NODES])
    return cuts(bound, trees, [step], rows)


@pytest.mark.parametrize(
    ("edges", "links", "k", "proof", "optimum", "code"),
    [
        ([], "all", 1, spanning, SIZE - 1, "spanning-short"),
        ([], ring(SIZE), 1, spanning, SIZE - 1, "spanning-short"),
        ([], "all", 2, lambda bound: ends(bound, [[node] for node in NODES]), SIZE, "ends-short"),
        (ring(SIZE), ring(SIZE), 4, rounded_rows, SIZE, "combine-short"),
    ],
    ids=["spanning with every pair", "spanning", "ends", "cuts"],
)
def test_a_large_proof_shows_the_optimum_and_no_more(edges, links, k, proof, optimum, code):
    solution = ring(SIZE)[:optimum] if links == "all" else list(range(optimum))
    documents = [certificate(NODES, edges, links, solution, k, proof(optimum + n)) for n in (0, 1)]
    assert list(map(code_of, documents)) == [None, code]


def with_every_pair(size, proof):
    return certificate(range(size), ring(size), "all", [], 2, proof)


GROWING_ROWS = [rounded(1, [(0, 1)]), *(rounded(1, rows=[(row, 10**3999)]) for row in range(300))]
EVERY_NODE = singletons(range(300))
LONG_ROW = rounded(1, [(node, 1) for node in range(300)])


@pytest.mark.parametrize(
    "document",
    [
        on_ring(cuts(0, [singletons([0])], [combine()], GROWING_ROWS)),
        with_every_pair(300, cuts(0, [EVERY_NODE] * 100, [combine()])),
        with_every_pair(300, cuts(0, [], [*map(branch, range(1000)), *[combine()] * 1001])),
        with_every_pair(300, cuts(0, [EVERY_NODE], [combine(rows=[(0, 1)] * 1000)], [LONG_ROW])),
    ],
    ids=["growing multiples", "many trees", "many steps", "a row cited again and again"],
)
def test_a_small_file_cannot_ask_for_much_work(document):
    assert code_of(document) == "too-much-work"


def test_every_pair_is_listed_for_at_most_1000_nodes():
    assert code_of(with_every_pair(1001, cuts(0, [], [combine()]))) == "too-large"
