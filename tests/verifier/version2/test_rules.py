"""Each check of version 2 at its boundary, and the ways in which a proof might be forged."""

import json
import re

import pytest

from tapcert.verifier import verify_document
from tapcert.verifier.judging import parse_any_version
from tapcert.verifier.verdict import Demands, described
from tapcert.verifier.version2 import views
from tests.verifier import documents as version_1
from tests.verifier.documents import CERTIFICATES, LEAVES, STAR, branch, fix, star_run
from tests.verifier.version2.documents import (
    RING,
    certificate,
    clique,
    combine,
    cuts,
    ends,
    on_ring,
    ring,
    rounded,
    singletons,
    spanning,
    tree,
)

TRIANGLE = clique(range(3))
BOTH = singletons([2, 3])
ONCE = combine(1, [(0, 1)])
PAID = combine(1, [(0, 3), (1, 4)])


def doubled_triangle(bound, unit):
    """Each node lacks two links, so the odd row's right side is 3, and not (3 + 1) / 2 + 2."""
    rows, steps = [rounded(2, [(0, 1), (1, 1), (2, 1)])], [combine(unit, rows=[(0, 1)])]
    proof = cuts(bound, [singletons(range(3))], steps, rows)
    return certificate(range(3), [], TRIANGLE * 2, [0, 1, 2], 2, proof)


def islands(proof, k=1, links="all"):
    solution = clique(range(4)) if links == "all" else [0, 1, 2]
    return certificate(range(4), [], links, solution, k, proof)


def stub(solution, partial, proof=None):
    """A triangle, and node 3 that only link 0 can reach. Link 2 is a loop."""
    return certificate(range(4), TRIANGLE, [[0, 3], [0, 1], [3, 3]], solution, 2, proof, partial)


def traced(proof):
    """Doubling each edge of a star makes that star the tree of its weak cuts."""
    cycle = [[1, 2], [2, 3], [3, 4], [1, 4]]
    run = star_run(4, cycle, cycle, [[1, 2], [3, 4]])
    edges = run["instance"]["edges"] * 2
    return certificate(range(5), edges, cycle, run["solution"], 3, proof) | {"trace": run["trace"]}


STAR_TREE = tree(0, singletons(range(1, 5)), [version_1.combine()])
DEAR = [[0, 1, 5], [1, 2, "1/2"], [2, 3, 2], [0, 3, 1]]
CASES = {
    "no nodes": (certificate([], [], "all", [], 100, spanning(0)), None),
    "no nodes, and a bound": (certificate([], [], "all", [], 1, spanning(1)), "spanning-short"),
    "one node": (certificate("a", [], [], [], 100, cuts(0, [[]], [combine()])), None),
    "K is 101": (certificate("a", [], [], [], 101), "too-large"),
    "K is 0": (on_ring(k=0), "not-positive"),
    "K is true": (on_ring(k=True), "wrong-type"),
    "K is one more": (on_ring(k=4), "weak-cut"),
    "an isolated node": (certificate(range(5), RING, [], [], 1), "weak-cut"),
    "1 is not '1'": (certificate([1, "1"], [[1, 1], ["1", "1"]], [], [], 1), "weak-cut"),
    "an edge's node is unknown": (certificate(range(3), RING, [], [], 1), "unknown-node"),
    "a node twice": (certificate([0, 0], [], [], [], 1), "node-repeat"),
    "a claim past its proof": (on_ring() | {"proof": spanning(-1)}, "bound"),
    "a link goes down twice": (
        on_ring(cuts(7, [BOTH], [PAID], [rounded(1, down=[2, 2])])),
        "down-repeat",
    ),
    "ends with listed links": (on_ring(ends(0)), "ends-misplaced"),
    "a link twice": (certificate(range(2), [], [[0, 1]], [0, 0], 2), "solution-repeat"),
    "a pair twice": (certificate(range(2), [], "all", [[0, 1], [1, 0]], 2), "solution-repeat"),
    "a pair beside an edge": (certificate(range(2), [[0, 1]], "all", [[1, 0]], 2), None),
    "partial": (stub([0], ([3], [[0, 1, 2]])), None),
    "a group is missing": (stub([0], ([3], [])), "link-left-out"),
    "two groups": (stub([0], ([3], [[0], [1]])), "link-left-out"),
    "a group too large": (stub([0], ([3], [[0, 1, 3]])), "weak-cut"),
    "a weaker cut exists": (stub([], ([3], [[0, 1, 2]])), "weak-cut"),
    "the weakest cut is empty": (stub([0, 1], ([], [])), "weakest-cut"),
    "the weakest cut is all": (stub([0, 1], ([0, 1, 2, 3], [])), "weakest-cut"),
    "the weakest cut can reach K": (stub([0, 1], ([2], [])), "weakest-cut"),
    "the weakest cut repeats": (stub([0, 1], ([3, 3], [])), "weakest-cut"),
    "partial with every pair": (
        certificate(range(3), [], "all", TRIANGLE, 3, None, ([0], [])),
        None,
    ),
    "partial with every pair, by cuts": (
        certificate(
            range(2), [], "all", [[0, 1]], 2, cuts(1, [singletons([0])], [ONCE]), ([0], [])
        ),
        None,
    ),
    "a pair is left out": (
        certificate(range(3), TRIANGLE[2:], "all", TRIANGLE[:2], 3, None, ([0], [])),
        "link-left-out",
    ),
    "a row that no plan meets": (
        stub([0], ([3], [[0, 1, 2]]), cuts(2, [singletons([3])], [combine(9, [(0, 1)])])),
        "combine-short",
    ),
    "the row of all nodes": (
        on_ring(cuts(1, [[[1, [0, 1, 2, 3]]]], [combine(1, [(0, 9)])])),
        "combine-short",
    ),
    "an odd row": (doubled_triangle(3, 1), None),
    "an odd row rounded too far": (doubled_triangle(4, 1), "combine-short"),
    "a row cites itself": (
        on_ring(cuts(7, [BOTH], [PAID], [rounded(1, [], [(0, 1)])])),
        "row-order",
    ),
    "the last link goes down": (on_ring(cuts(7, [BOTH], [PAID], [rounded(1, down=[2])])), None),
    "no such link goes down": (
        on_ring(cuts(7, [BOTH], [PAID], [rounded(1, down=[3])])),
        "link-scope",
    ),
    "divisor 0": (on_ring(cuts(7, [BOTH], [PAID], [rounded(0)])), "not-positive"),
    "a branch": (on_ring(cuts(7, [BOTH], [branch(2), PAID, PAID])), None),
    "half a branch": (on_ring(cuts(7, [BOTH], [branch(2), PAID])), "case-open"),
    "a fix": (on_ring(cuts(7, [BOTH], [fix(combine(1, [(0, 7)]), one=[0]), PAID])), None),
    "a false fix": (on_ring(cuts(7, [BOTH], [fix(combine(), zero=[0]), PAID])), "fix-short"),
    "leaves among cuts": (islands(cuts(0, [], [LEAVES])), "unknown-rule"),
    "depth 0": (on_ring(cuts(0, [[[0, [1]]]], [combine()])), "tree-depth"),
    "a tree's set is empty": (islands(tree(1, [[1, []]], [LEAVES])), "tree-cut"),
    "a tree's set is all": (islands(tree(1, [[1, [0, 1, 2, 3]]], [LEAVES])), "tree-cut"),
    "a tree's set has K edges": (on_ring(tree(0, BOTH, [version_1.combine()]), k=2), "tree-cut"),
    "a trace": (traced(STAR_TREE), None),
    "a false trace": (
        traced(STAR_TREE) | {"trace": traced(None)["trace"] | {"a": []}},
        "trace-cover",
    ),
    "a trace without a tree": (traced(None), "trace-misplaced"),
    "the cheapest forest": (islands(spanning("7/2"), links=DEAR), None),
    "a dearer forest": (islands(spanning("3.51"), links=DEAR), "spanning-short"),
    "whole sets": (islands(ends(6, whole=[[0], [1], [2]]), k=3), None),
    "whole sets, too far": (islands(ends(7, whole=[[0], [1], [2]]), k=3), "ends-short"),
    "both kinds": (islands(ends(6, [[0], [1]], [[2], [3]]), k=3), None),
    "both kinds, too far": (islands(ends(7, [[0], [1]], [[2], [3]]), k=3), "ends-short"),
    "a set of both kinds": (islands(ends(0, [[0]], [[0]])), "ends-overlap"),
}


@pytest.mark.parametrize("case", CASES)
def test_a_check_holds_on_both_sides_of_its_value(case):
    document, code = CASES[case]
    assert verify_document(document).code == code


def test_the_example_of_the_page_is_proved_optimal():
    page = (CERTIFICATES.parent / "docs" / "certificate-format-2.md").read_text()
    verdict = verify_document(json.loads(re.findall(r"```json(.*?)```", page, re.DOTALL)[0]))
    assert (verdict.kind, verdict.cost, verdict.connectivity) == ("optimal", 7, 3)


@pytest.mark.parametrize(
    ("document", "kind", "reached", "start"),
    [
        (on_ring(cuts(7, [BOTH], [PAID])), "optimal", None, "PROVED OPTIMAL for connectivity 3;"),
        (on_ring(k=2), "no-bound", None, "NO USEFUL BOUND for connectivity 2, not proved optimal;"),
        (
            on_ring(cuts(5, [BOTH], [PAID])),
            "within-gap",
            None,
            "WITHIN 40% OF THE OPTIMUM for connectivity 3, not proved optimal;",
        ),
        (
            certificate(range(2), [], [], [], 1, None, ([0], [])),
            "partial",
            0,
            "PARTIAL, the links reach connectivity 0, not 1; for what the links can lift, proved",
        ),
    ],
)
def test_a_verdict_shows_the_connectivity(document, kind, reached, start):
    verdict, k = verify_document(document), document["claim"]["connectivity"]
    assert (verdict.kind, verdict.connectivity, verdict.reached) == (kind, k, reached)
    assert described(verdict).startswith(f"valid: {start}")
    assert described(verdict, Demands(complete=True)).startswith("REJECTED") == (kind == "partial")
    assert str(verdict).endswith(f" {k}")


def test_a_weak_cut_is_given_by_its_nodes():
    document = certificate(range(7), ring(7) + clique(range(4)) + clique(range(4, 7)), [], [], 3)
    reason = "fewer than 3 edges and chosen links leave the nodes [4, 5, 6]"
    assert verify_document(document).reason == reason
    assert views.weak_cut(parse_any_version(document)) == [4, 5, 6]
    assert views.weak_cut(parse_any_version(on_ring())) is None


def test_the_tree_instance_moves_each_end_to_its_entry():
    entries = [[1, [1]], [2, [3]], [1, [2]]]
    links = [[0, 3, 7], [2, 1, 8]]
    parsed = parse_any_version(certificate(range(4), STAR, links, [], 1, tree(0, entries, [])))
    instance = views.tree_instance(parsed.instance, parsed.proof)
    assert (instance.edges, instance.links) == ([(1, 0), (2, 1), (3, 0)], [(0, 2, 7), (3, 1, 8)])
