"""What acceptance means: the cover, its cost, the bound, and the instance it is about."""

import json
from fractions import Fraction

import pytest

from tapcert.verifier import claim, verify_document, verify_file
from tests.verifier.documents import STAR, TRIANGLE, certificate, combine, triangle


@pytest.mark.parametrize("bound", ["2", "199/100", "0", "-1", 1, 1.5])
def test_a_claim_weaker_than_its_proof_is_valid(bound):
    document = triangle()
    document["claim"]["lower_bound"] = bound
    verdict = verify_document(document)
    assert (verdict.cost, verdict.lower_bound) == (2, Fraction(bound))
    assert verdict.reason.endswith("not proved optimal") == (bound != "2")


@pytest.mark.parametrize(
    ("key", "value", "code"),
    [
        ("lower_bound", f"{2 * 10**30 + 1}/{10**30}", "bound"),
        ("cost", "3", "cost"),
        ("cost", "1.99999999999999999999", "cost"),
        ("uncoverable", [[1, 2]], "uncoverable-false"),
    ],
)
def test_a_claim_that_is_off_by_however_little_is_false(key, value, code):
    document = triangle()
    document["claim"][key] = value
    verdict = verify_document(document)
    assert (verdict.code, verdict.exit_code) == (code, 1)


@pytest.mark.parametrize(
    ("edges", "links", "solution", "code"),
    [
        ([[0, 1], [0, 1], [1, 2]], [[1, 2]], [0], None),
        ([[0, 1], [1, 1]], [[0, 1]], [], "uncovered"),
        ([[0, 1], [1, 2]], [[0, 1], [1, 2]], [0, 1], None),
        ([[0, 1], [1, "1"]], [[0, 1], [0, "1"]], [0], "uncovered"),
        ([[0, 1]], [[0, 0], [0, 1]], [0], "uncovered"),
        ([[0, 1], [1, 2], [2, 0], [2, 3]], [[0, 3]], [0], None),
        ([], [], [], None),
        ([], "all", [], None),
        ([[0, 1]], "all", [[1, 0]], None),
        ([[0, 1]], "all", [[0, 1], [1, 0]], "solution-repeat"),
        ([[0, 1]], "all", [[0, 2]], "unknown-node"),
        (STAR, "all", [[1, 2]], "uncovered"),
    ],
)
def test_the_bridges_are_those_of_the_multigraph(edges, links, solution, code):
    assert verify_document(certificate(edges, links, solution)).code == code


def test_an_uncoverable_bridge_is_listed_once():
    document = certificate([[0, 1]], [], [], uncoverable=[[0, 1], [1, 0]])
    assert verify_document(document).code == "uncoverable-false"


def test_decimals_in_a_file_are_read_exactly(tmp_path):
    document = certificate(
        [[0, 1], [1, 2]], [[0, 1, 0.1], [1, 2, "0.20000000000000000001"]], [0, 1]
    )
    file = tmp_path / "decimals.cert.json"
    file.write_text(
        json.dumps(document).replace('"0.20000000000000000001"', "0.20000000000000000001")
    )
    assert verify_file(file).cost == Fraction("0.30000000000000000001")


def test_costs_that_are_one_float_stay_apart():
    links = [[0, 1, 10**17 + 1], [0, 1, 10**17]]
    forged = certificate([[0, 1]], links, [0], 10**17 + 1, [combine(10**17 + 1, [(0, 1)])])
    assert verify_document(forged).code == "combine-short"


def test_free_links_round_to_whole_numbers_whatever_a_link_out_of_scope_costs():
    links = [[0, 1, 0], [0, 1, 0], [0, 0, "1/10"]]
    assert verify_document(certificate([[0, 1]], links, [0], 0, [combine("1/2", [(0, 1)])]))
    assert not verify_document(certificate([[0, 1]], links, [0], 0, [combine(1, [(0, 1)])]))


def test_a_deep_tree_with_long_links_needs_no_recursion_and_no_walk():
    half = 10_000
    edges = [[v, v + 1] for v in range(2 * half)]
    links = [[v, v + half] for v in range(half + 1)]
    steps = [combine(1, [(0, 1), (2 * half - 1, 1)])]
    assert verify_document(certificate(edges, links, [0, half], 2, steps)).lower_bound == 2


@pytest.mark.parametrize(
    ("edges", "links", "code"),
    [
        ([[3, 0], [0, 1], [2, 0]], [[2, 1, 1.0], [1, 3, "2/2"], [2, 3]], None),
        ([*STAR, [0, 1]], TRIANGLE, "other-edges"),
        ([[0, "1"], [0, 2], [0, 3]], TRIANGLE, "other-edges"),
        (STAR, [[1, 2], [1, 3], [2, 3, 2]], "other-links"),
        (STAR, [[1, 2], [1, 3], [0, 3]], "other-links"),
        (STAR, TRIANGLE[:2], "other-links"),
        (STAR, [*TRIANGLE, [2, 3]], "other-links"),
        (STAR, TRIANGLE[::-1], "other-links"),
        (STAR, "all", "other-links"),
        (STAR, None, "wrong-type"),
    ],
)
def test_the_certificate_must_be_about_the_instance_file(tmp_path, edges, links, code):
    (tmp_path / "cert").write_text(json.dumps(triangle()))
    (tmp_path / "instance").write_text(json.dumps({"edges": edges, "links": links, "root": 2}))
    verdict = verify_file(tmp_path / "cert", tmp_path / "instance")
    assert verdict.code == code
    assert verdict or verdict.reason.startswith("instance file: ")


@pytest.mark.parametrize(
    ("in_certificate", "in_file", "code"),
    [
        ([[1, "a"], [2, "b"]], [[2, "b"], [1, "a"]], None),
        ([[1, "b"], [2, "a"]], [[1, "a"], [2, "b"]], "other-labels"),
        ([[1, "b"], [1, "a"]], [[1, "a"]], "other-labels"),
        ([[1, "a"], [1, "b"]], [[1, "a"]], "other-labels"),
        ([[2, "a"]], [[1, "a"]], "other-labels"),
        ([[1, "a"], [2, "a"]], [[1, "a"], [2, "a"]], None),
        ([[1, "a"], [1, "b"]], [[1, "a"], [1, "b"]], None),
        ([[2, "b"]], [[1, "a"]], None),
        ([[1, "b"], [2, "a"]], None, None),
        (None, [[1, "a"]], None),
        ({"1": "b"}, [[1, "a"]], None),
    ],
)
def test_a_label_may_not_contradict_the_instance_file(tmp_path, in_certificate, in_file, code):
    document = triangle()
    (tmp_path / "instance").write_text(json.dumps({**document["instance"], "labels": in_file}))
    document["instance"]["labels"] = in_certificate
    verdict, alone = verify_document(document, tmp_path / "instance"), verify_document(document)
    assert (verdict.code, verdict.instance_checked) == (code, code is None)
    assert (alone.valid, alone.instance_checked) == (True, False)


def test_running_out_of_memory_is_a_refusal(monkeypatch):
    def exhaust(*_):
        raise MemoryError

    monkeypatch.setattr(claim, "check_proof", exhaust)
    verdict = verify_document(triangle())
    assert (verdict.code, verdict.exit_code) == ("exhausted", 2)


def test_a_hostile_name_reaches_the_terminal_short_and_inert():
    name = "\x1b[2J{0}" + "x" * 10_000
    reason = verify_document(certificate([[0, name]], [[0, name]], [])).reason
    assert reason.isprintable()
    assert len(reason) < 200


@pytest.mark.parametrize("link", [[0, 2], [2, 0], [1, 3], [3, 1], [2, 3], [3, 2]])
def test_a_link_covers_its_path_in_either_direction(link):
    edges = [[0, 1], [1, 2], [0, 3]]
    others = [
        edge for edge, far in zip(edges, [None, 2, 3], strict=True) if far and far not in link
    ]
    assert verify_document(certificate(edges, [link], [0], uncoverable=others))
