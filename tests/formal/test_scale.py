"""Long lists, deep trees and many rows are checked, and small files that ask for much are not."""

import json

import pytest

from tests.formal.program import check, needs_checker
from tests.verifier.documents import branch, certificate, combine, lemma, odd

pytestmark = needs_checker


def code_of(document):
    return check(json.dumps(document).encode()).code


def stars_on_a_path(count, row):
    """Each star has three leaves and a link between every two. One long link covers the path."""
    edges, links, solution, rows = [], [], [], []
    for star in range(count):
        centre, first = 4 * star, 3 * star
        edges += [[centre, centre + leaf] for leaf in (1, 2, 3)]
        links += [[centre + u, centre + v] for u, v in ((1, 2), (1, 3), (2, 3))]
        solution += [first, first + 1]
        rows += row([first, first + 1, first + 2], len(rows))
    edges += [[4 * star, 4 * star + 4] for star in range(count - 1)]
    links.append([0, 4 * count - 4])
    each = len(rows) // count
    step = combine(1, [(3 * count, 1)], [(index, 1) for index in range(each - 1, len(rows), each)])
    return certificate(edges, links, [*solution, 3 * count], 2 * count + 1, [step], rows)


def odd_row(three, _):
    return [odd(*three)]


def odd_row_in_a_lemma(three, index):
    return [odd(*three), lemma(three, three, [1, 1, 1], 2, [combine(rows=[(index, 1)])])]


@pytest.mark.parametrize("row", [odd_row, odd_row_in_a_lemma])
def test_many_rows_on_a_deep_tree(row):
    document = stars_on_a_path(10_000, row)
    assert code_of(document) is None
    document["proof"]["bound"] = 20_002
    assert code_of(document) == "combine-short"


def parallel_links(count, steps, rows=()):
    return certificate([[0, 1]], [[0, 1]] * count, [0], 0, steps, rows)


def test_a_branch_tree_may_be_as_deep_as_there_are_links():
    assert code_of(parallel_links(50_000, list(map(branch, range(50_000))))) == "case-open"
    assert code_of(parallel_links(500, [*map(branch, range(500)), *[combine()] * 501])) is None


def test_names_that_agree_in_their_low_bits_do_not_slow_the_numbering():
    edges = [[node << 64, node + 1 << 64] for node in range(50_000)]
    assert code_of(certificate(edges, [[0, 50_000 << 64]], [0])) is None


LINKS = 20_000
EVERY_LINK = list(range(LINKS))


@pytest.mark.parametrize(
    ("steps", "rows"),
    [
        ([*map(branch, EVERY_LINK), *[combine()] * (LINKS + 1)], []),
        ([combine(0, rows=[(0, 1)] * LINKS)], [odd(0)]),
        (
            [combine(0, rows=[(0, 1)] * LINKS)],
            [lemma([0], EVERY_LINK, [0] * LINKS, 0, [combine()])],
        ),
        ([combine(0, rows=[(0, 10**3999)] * 200)], [odd(0)]),
    ],
    ids=["steps", "an odd row cited again and again", "a lemma likewise", "long numbers"],
)
def test_a_small_file_cannot_ask_for_much_work(steps, rows):
    assert code_of(parallel_links(LINKS, steps, rows)) == "too-much-work"
