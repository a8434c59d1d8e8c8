"""The limits are those of the format's page, and work is charged and earned as it says."""

import gzip
import json
from fractions import Fraction
from random import Random

import pytest

from tapcert.verifier import limits, verify_document, verify_file
from tapcert.verifier.network import common_denominator
from tapcert.verifier.proof.odd_links import LinkEnds
from tapcert.verifier.tree import Tree
from tapcert.verifier.verdict import FormatError
from tests.verifier.documents import (
    STAR,
    TRIANGLE,
    certificate,
    combine,
    lemma,
    odd,
    star_run,
    triangle,
)


def test_the_limits_are_those_of_the_manual():
    mebibyte = 1024 * 1024
    assert (512 * mebibyte, 64_000_000) == (limits.MAX_BYTES, limits.MAX_VALUES)
    assert (4 * mebibyte, 64) == (limits.FREE_BYTES, limits.MAX_EXPANSION)


def test_a_gzip_file_may_unpack_to_4_mebibytes_and_64_times_its_size(tmp_path):
    text, size, file = json.dumps(triangle()).encode(), 5000, tmp_path / "packed"
    for beyond, code in (0, None), (1, "too-large"):
        packed = gzip.compress(text.ljust(4 * 2**20 + 64 * size + beyond))
        file.write_bytes(packed.ljust(size, b"\0"))
        assert verify_file(file).code == code


def test_the_work_may_reach_30_million_and_50_for_each_item():
    budget = limits.Budget(3)
    budget.earn(4)
    budget.earn(5)
    budget.spend(30_000_600)
    with pytest.raises(FormatError) as refusal:
        budget.spend(1)
    assert refusal.value.reason.startswith("past the limit of 30,000,600 operations")


@pytest.mark.parametrize(
    ("bits", "weight"), [(511, 1), (512, 2), (1023, 4), (1024, 5), (5120, 101)]
)
def test_an_operation_on_n_bits_counts_as_one_and_the_square_of_n_over_512(account, bits, weight):
    assert account(limits.Budget(0).spend, 7, 2 ** (bits - 101), 2**99).spent == 7 * weight


def test_a_list_of_numbers_may_hold_2_to_the_32_bits():
    limits.check_room(2**26, 2**39, 2**23)
    with pytest.raises(FormatError):
        limits.check_room(2**32 + 1, 1)


@pytest.mark.parametrize(
    ("rows", "step", "spent", "items"),
    [
        ([], combine(), 7, 6),
        ([], combine(0, [(0, 1), (1, 1), (0, 1)]), 7, 9),
        # The row has three bridges and a right side, and no link meets it an odd number of times.
        ([odd(0, 1, 2)], combine(0, [(0, 1)], [(0, 1)] * 3), 7 + 3 * 4, 6 + 3 + 4),
        # Finding the two links of this row takes one operation for each.
        ([odd(0)], combine(0, rows=[(0, 1)] * 3), 7 + 2 + 3 * 4, 6 + 1 + 3),
        ([lemma([0], [0, 1], [1, 1], 0, [combine()])], combine(0, rows=[(0, 1)]), 4 + 7 + 3, 8),
    ],
)
def test_a_step_is_charged_for_its_scope_and_the_rows_that_it_cites(
    account, rows, step, spent, items
):
    document = certificate(STAR, TRIANGLE, [0, 1], 0, [step], rows)
    assert account(verify_document, document) == (spent, items)


def test_a_trace_is_charged_for_its_entries_and_the_vertices_of_its_columns(account):
    cycle, pairs = [[1, 2], [2, 3], [3, 4], [1, 4]], [[1, 2], [3, 4]]
    document = star_run(4, cycle, cycle, pairs)
    columns, sources, x, z = 8, 8, 4, 2
    numbers, shadows = columns + x + z, columns + sources
    spent = 9 + 50 * numbers + 40 * shadows + 10 * columns
    assert account(verify_document, document) == (spent, 8 + numbers + shadows)


def test_a_common_denominator_may_have_just_so_many_digits():
    assert common_denominator([Fraction(1, 27), 5, Fraction(2, 37)], 3) == 999
    assert common_denominator([4, 5], 3) == 1
    with pytest.raises(FormatError):
        common_denominator([Fraction(1, 8), Fraction(1, 125)], 3)


def drawn_tree(random, size, stay):
    """In preorder. Each vertex hangs from the one before it with probability `stay`."""
    parents = [0]
    for v in range(1, size):
        parent = v - 1
        while random.random() > stay:
            parent = parents[parent]
        parents.append(parent)
    return Tree(parents)


def above(tree, v):
    return [v, *above(tree, tree.parents[v])] if v else [0]


@pytest.mark.parametrize("seed", range(12))
def test_a_heavy_path_goes_on_into_the_child_with_over_half_of_the_subtree(seed):
    """This is what keeps the search for an apex logarithmic."""
    tree = drawn_tree(Random(seed), 5 + 3 * seed, 0.6)
    vertices = range(tree.size)
    size = [sum(v in above(tree, u) for u in vertices) for v in vertices]
    light = {v for v in vertices if v == 0 or 2 * size[v] <= size[tree.parents[v]]}
    tops = [next(u for u in above(tree, v) if u in light) for v in vertices]
    assert list(tree._heavy_top) == tops


@pytest.mark.parametrize("stay", [0.2, 0.5, 0.8])
@pytest.mark.parametrize("count", [99, 1600], ids=["by climbing", "by table"])
def test_an_apex_is_the_lowest_vertex_above_both_ends(count, stay):
    random = Random(count)
    tree = drawn_tree(random, 40, stay)
    first, second = (random.choices(range(40), k=count) for _ in range(2))
    assert list(tree.paths(first, second)) == [
        (u, v, max({*above(tree, u)} & {*above(tree, v)}))
        for u, v in zip(first, second, strict=True)
    ]


@pytest.mark.parametrize("count", [1, 2, 3, 33, 64, 150])
def test_an_odd_rows_links_are_found_and_charged_in_the_quicker_way(account, monkeypatch, count):
    random, searches, search = Random(count), [], LinkEnds._links_through
    monkeypatch.setattr(LinkEnds, "_links_through", lambda *a: searches.append(1) or search(*a))
    tree = drawn_tree(random, count + 5, 0.9)
    lower = random.choices(range(1, tree.size), k=count)
    paths = tree.paths([tree.parents[v] for v in lower], lower)
    ends, levels = LinkEnds(tree, paths), 1 + (2 * count - 1).bit_length()
    for size in [1, 1, 3, 5] * 15:
        edges = random.sample(range(1, tree.size), size)
        odd_ends = sum(len({*above(tree, v)} & {*edges}) % 2 for path in paths for v in path[:2])
        links = [link for link, path in enumerate(paths) if path[1] in edges]
        by_side, by_search = min(odd_ends, 2 * count - odd_ends), 2 * levels * len(links)
        assert sorted(ends.odd_links(edges, len(links), limits.Budget(0))) == links
        searches.clear()
        charged = account(ends.odd_links, edges, len(links), limits.Budget(0)).spent
        assert (charged, bool(searches)) == (min(by_side, by_search), by_search < by_side)


@pytest.mark.parametrize("count", range(1, 24))
def test_the_search_knows_the_least_apex_of_each_run_of_ends(count):
    """Too low a value would give the same links, after more work than was charged."""
    random, tree = Random(count), Tree([0, *range(29)])
    paths = tree.paths(*zip(*(random.sample(range(30), 2) for _ in range(count)), strict=True))
    ends = sorted(((v, path[2]) for path in paths for v in path[:2]), key=lambda end: end[0])
    apexes = [apex for _, apex in ends]
    for level, least in enumerate(LinkEnds(tree, paths)._least_apex):
        assert least == [min(apexes[i : i + 2**level]) for i in range(0, 2 * count, 2**level)]


@pytest.mark.parametrize(("bits", "weight"), [(508, 1), (509, 2)])
def test_a_long_multiple_makes_each_term_of_its_row_dearer(account, bits, weight):
    """The row's right side adds 3 bits. The step itself works on just under 1,024."""
    step = combine(0, rows=[(0, 2 ** (bits - 1))])
    document = certificate(STAR, TRIANGLE, [0, 1], 0, [step], [odd(0, 1, 2)])
    assert account(verify_document, document).spent == 4 * weight + 7 * 4
