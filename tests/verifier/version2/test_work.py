"""A proof of version 2 is charged as its page says, and cannot make the verifier run long."""

import pytest

from tapcert.verifier import limits, verify_document
from tapcert.verifier.version2 import connectivity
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
)

EVERY_NODE = singletons(range(4))
ROW = rounded(2, [(0, 1)])  # On links 0 and 2.
STEP, TREE = 1 + 3, 5 * 2 * (4 + 3)


@pytest.mark.parametrize(
    ("trees", "rows", "step", "spent", "items"),
    [
        ([], [], combine(), STEP, 0),
        ([singletons([2])], [], combine(), STEP + 5 * 3, 2),
        ([EVERY_NODE], [], combine(), STEP + TREE, 8),
        # The set's two links are found once, and added twice.
        ([EVERY_NODE], [], combine(0, [(0, 1)] * 2), STEP + TREE + 2 + 2 * 2, 10),
        # Here it is quicker to go through the tree's five vertices and three links.
        ([EVERY_NODE], [], combine(0, [(0, 1)] * 5), STEP + TREE + 5 + 3, 13),
        ([EVERY_NODE], [ROW], combine(), STEP + TREE + 2 + 2 + 4 * 3, 9),
        ([EVERY_NODE], [ROW], combine(0, rows=[(0, 1)] * 2), STEP + TREE + 16 + 2 * 3, 11),
        # A term on 600 bits counts twice. The step has that number on both sides, so 6 times.
        ([EVERY_NODE], [ROW], combine(0, rows=[(0, 2**600)]), 6 * STEP + TREE + 16 + 2 * 3, 10),
        ([EVERY_NODE], [], combine(0, [(0, 2**600)]), 6 * STEP + TREE + 2 + 2 * 2, 9),
    ],
)
def test_a_proof_is_charged_for_what_it_touches(account, trees, rows, step, spent, items):
    document = on_ring(cuts(0, trees, [step], rows))
    assert account(verify_document, document) == (spent, 4 + 4 + 3 + items)


def on_cycle(size, proof):
    return certificate(range(size), ring(size), "all", [], 2, proof)


def test_every_pair_is_listed_for_at_most_1000_nodes():
    assert limits.MAX_NODES_TO_LIST_PAIRS == 1000
    assert verify_document(on_cycle(1001, cuts(0, [], [combine()]))).code == "too-large"
    assert verify_document(on_cycle(1001, ends(0)))


def growing_rows(count):
    return [ROW] + [rounded(1, rows=[(row, 10**3999)]) for row in range(count)]


@pytest.mark.parametrize(
    "document",
    [
        on_ring(cuts(0, [EVERY_NODE], [combine()], growing_rows(300))),
        on_cycle(100, cuts(0, [singletons([0])] * 3000, [combine()])),
        on_cycle(100, cuts(0, [], [*map(branch, range(300)), *[combine()] * 301])),
    ],
    ids=["growing multiples", "many trees", "many steps"],
)
def test_a_short_proof_that_asks_for_much_work_is_refused(monkeypatch, document):
    monkeypatch.setattr(limits, "FREE_WORK", 100_000)
    assert verify_document(document).code == "too-much-work"


def test_integers_that_hash_alike_are_never_keys():
    """As keys of one dictionary, these would take minutes."""
    names = [v * (2**61 - 1) for v in range(50_000)]
    edges = [[names[0], name] for name in names]
    proof = cuts(0, [[[1, names]]], [combine()], [rounded(1, down=names)])
    assert verify_document(certificate(names, edges, [], [], 1, proof)).code == "link-scope"


@pytest.mark.parametrize("padding", [[], [[0, 0]] * 999, [[0, 1]] * 999])
def test_loops_and_repeats_buy_no_longer_check_of_connectivity(monkeypatch, padding):
    monkeypatch.setattr(limits, "FREE_WORK", 0)
    monkeypatch.setattr(connectivity, "ITEMS_PER_CONNECTION", 0.1)
    document = certificate(range(50), ring(50) + padding, [], [], 2)
    assert verify_document(document).code == "too-much-work"
