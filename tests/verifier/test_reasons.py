"""A verdict names the right culprit, with the right figures and the right exit code."""

import dataclasses
import json
import sys
from fractions import Fraction

import pytest

from tapcert.verifier import Verdict, records, verify_document, verify_file
from tapcert.verifier.__main__ import main
from tapcert.verifier.proof.combination import Evaluation
from tapcert.verifier.text import number_text, percent_text, shown
from tapcert.verifier.verdict import described
from tests.verifier.documents import (
    CERTIFICATES,
    LEAVES,
    STAR,
    TRIANGLE,
    branch,
    certificate,
    combine,
    fix,
    lemma,
    odd,
    triangle,
)

REFUSALS = {
    *("denominator", "disconnected", "duplicate-key", "missing-key", "negative", "not-a-number"),
    *("not-json", "too-deep", "too-large", "too-many-digits", "too-much-work", "unknown-key"),
    *("unknown-node", "unknown-rule", "unreadable", "version", "wrong-length", "wrong-type"),
    "not-positive",
}
EDGE = [[0, 1]]


def on_star(steps, bound=0, rows=(), solution=(0, 1)):
    return certificate(STAR, TRIANGLE, list(solution), bound, steps, rows)


def claiming(**claim):
    return triangle() | {"claim": triangle()["claim"] | claim}


def test_a_malformed_file_is_refused_and_a_false_one_is_invalid():
    for file in CERTIFICATES.glob("invalid/*"):
        verdict = verify_file(file)
        expected = (
            (2, "REFUSED", "refused") if verdict.code in REFUSALS else (1, "INVALID", "invalid")
        )
        assert (verdict.exit_code, str(verdict).partition(":")[0], verdict.kind) == expected
        assert (verdict.partial, verdict.optimal, verdict.gap) == (False, False, None)
        assert (verdict.bridges, verdict.unprotected, verdict.unconfirmed_labels) == (0, 0, 0)


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (claiming(cost="7/3"), "the claimed cost is 7/3, the true 2"),
        (on_star(None) | {"solution": [0, 3]}, "there is no link 3"),
        (on_star(None) | {"solution": [9, 0]}, "there is no link 9"),
        (on_star([branch(0), branch(1)]), "the steps end with 3 case(s) open"),
        (on_star([combine(), combine()]), "step 1: every case is closed already"),
        (on_star([combine("1/3", [(0, 1), (1, 1), (2, 2)])], 3), "step 0: rows prove 2, not 3"),
        (
            certificate(EDGE, [[0, 1, "0.9"], [0, 1, "1.2"]], [0], 1, [combine("0.5", [(0, 1)])]),
            "step 0: rows prove 0.6, not 1",
        ),
        (on_star([fix(combine(), zero=[2])], 2), "step 0: link 2 may be 1"),
        (on_star([fix(combine(), one=[2])], 2), "step 0: link 2 may be 0"),
        (on_star(None, rows=[odd(0), odd(0, 1)]), "row 1: an odd row lists 2 bridges"),
        (on_star(None, rows=[odd()]), "row 0: an odd row lists 0 bridges"),
        (on_star([combine(1, rows=[(5, 1)])]), "step 0: row 5 is not proved before this use"),
        (certificate(STAR, "all", [[1, 2], [1, 3]], 3), "leaves prove 2, not 3"),
        (certificate([[5, 6], [7, 8]], [], []), "the network has no path from 5 to 7"),
        (certificate([*STAR, [4, 4]], [], []), "the network has no path from 0 to 4"),
        (claiming(first=1, second=2), "claim: key 'first' is unknown"),
        (on_star(None) | {"solution": [0, -2, -3]}, "solution: -2 is negative"),
        (on_star(None) | {"solution": [0, "1", None]}, "solution: '1' is not an integer"),
        (certificate([[0, 1], [2], [3, 4, 5]], [], []), "edges: [2] does not have 2 entries"),
        (certificate([[0, 1], [3, 4, 5], [2]], [], []), "edges: [3, 4, 5] does not have 2 entries"),
    ],
)
def test_a_rejection_gives_the_first_culprit_and_its_figures(document, reason):
    assert verify_document(document).reason == reason


@pytest.mark.parametrize(
    ("document", "code"),
    [
        *[(triangle() | {"version": version}, "version") for version in (0, 3, "1", 1.0, 2.0)],
        *[(triangle() | {"format": name}, "version") for name in ("a", "z", None)],
        *[
            (certificate(EDGE, [], []) | {"instance": {"edges": EDGE, "links": word}}, "wrong-type")
            for word in "az"
        ],
        *[(certificate(EDGE, [link], []), "wrong-length") for link in ([0], [0, 1, 1, 1])],
        (certificate(EDGE, [], [], uncoverable=EDGE), None),
        (certificate(EDGE, [], [], uncoverable=EDGE) | {"solution": [0]}, "solution-range"),
        (certificate([], [["a", "a"]], [0]), None),
        (certificate([], [["a", "b"]], []), "unknown-node"),
        (certificate(EDGE, "all", EDGE, steps=[]), "leaves-only"),
        (certificate(EDGE, "all", EDGE, steps=[LEAVES] * 2), "leaves-only"),
        (certificate(EDGE, "all", EDGE, rows=[odd(0)]), "leaves-only"),
        (on_star(None, rows=[lemma([], [0, 1], [1], 0, [combine()])]), "lemma-weights"),
        (on_star(None, rows=[lemma([], [0], [1, 1], 0, [combine()])]), "lemma-weights"),
    ],
)
def test_a_check_holds_on_both_sides_of_its_value(document, code):
    assert verify_document(document).code == code


def test_counts_and_names_are_compared_by_value():
    """Python shares its integers only up to 256, and a parsed string is never shared."""
    leaves = range(1, 302)
    edges, indices = [[0, leaf] for leaf in leaves], [leaf - 1 for leaf in leaves]
    links = edges + [[0, 1]] * 300
    whole = lemma(indices, list(range(601)), [0] * 601, 0, [combine()])
    listed = certificate(edges, links, indices, rows=[odd(*indices), whole])
    nothing = certificate(edges, [], [], uncoverable=edges)
    loop = certificate(edges, "all", [*edges, [301, 301]])
    documents = json.loads(json.dumps([listed, certificate(edges, "all", edges), nothing, loop]))
    verdicts = list(map(verify_document, documents))
    assert [verdict.code for verdict in verdicts] == [None, None, None, "solution-loop"]
    assert "301 of 301 bridges left unprotected; cost" in described(verdicts[2])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ('{"a": 1, "b": 2, "b": 3}', "key 'b' occurs twice in one object"),
        (None, "cannot be read: 'No such file or directory'"),
        ("0" * 4001, "past the limit of 4000 digits in a row"),
    ],
    ids=["key", "absent", "digits"],
)
def test_a_file_that_cannot_be_parsed_says_why(tmp_path, text, reason):
    if text:
        (tmp_path / "file").write_text(text)
    assert verify_file(tmp_path / "file").reason == reason


def test_any_failure_to_read_is_a_refusal(tmp_path):
    (tmp_path / "garbled").write_bytes(b"\x1f\x8b\x08" + bytes(7) + b"\xff" * 9)
    assert {verify_file(tmp_path / name).code for name in ("garbled", "nul\0")} == {"unreadable"}


@pytest.mark.parametrize(
    ("links", "reason"),
    [
        ([[1, 2], [3, 1, 0.5]], "link 1 is (3, 1, 0.5), but the certificate has (1, 3, 1)"),
        (TRIANGLE[:2], "link 2 is None, but the certificate has (2, 3, 1)"),
        ("all", "link 0 is 'all', but the certificate has (1, 2, 1)"),
    ],
)
def test_a_link_that_differs_from_the_instance_file_is_shown(tmp_path, links, reason):
    (tmp_path / "instance").write_text(json.dumps({"edges": STAR, "links": links}))
    assert verify_document(triangle(), tmp_path / "instance").reason == f"instance file: {reason}"


def test_only_labels_that_the_instance_file_lacks_are_unconfirmed(tmp_path):
    document = triangle()
    labels = [[1, "a"], [0, "hub"]]
    (tmp_path / "instance").write_text(json.dumps(document["instance"] | {"labels": labels}))
    no_labels = [[0], [0, "x", "y"], [0, 5], [[0], "x"], "0x", 7]
    document["instance"]["labels"] = [[1, "a"], [2, "b"], [3, "c"], ["3", "d"], *no_labels]
    verdict = verify_document(document, tmp_path / "instance")
    assert described(verdict).endswith(
        "; checked against your own files, which cannot confirm 3 of its labels"
    )
    assert verify_document(document).unconfirmed_labels == 0


def test_a_valid_verdict_counts_the_bridges_and_compares_by_its_claim():
    edges = [[v, v + 1] for v in range(5)]
    verdict = verify_document(certificate(edges, [[0, 3, 7]], [0], uncoverable=edges[3:]))
    assert (verdict.bridges, verdict.unprotected, verdict.exit_code) == (5, 2, 0)
    reason = (
        "cost 7, lower bound 0, not proved optimal; partial, as no link covers 2 of the bridges"
    )
    assert str(verdict) == f"valid: {reason}"
    assert verdict == Verdict(True, reason, None, 0, 7, 0, 9, 9, True, 9)
    assert verify_document(triangle()).reason == "cost 2, lower bound 2, optimal"


@pytest.mark.parametrize(
    ("cost", "bound", "gap"), [(3, 1, 2), (1, "1/4", 3), (1, 0, None), (1, "-1/2", None), (0, 0, 0)]
)
def test_the_gap_is_the_least_factor_that_the_bound_allows(cost, bound, gap):
    assert Verdict(True, "", cost=Fraction(cost), lower_bound=Fraction(bound)).gap == gap


def test_nothing_that_was_checked_can_be_changed_afterwards():
    kinds = [kind for kind in vars(records).values() if dataclasses.is_dataclass(kind)]
    assert records.Certificate in kinds
    for kind in [*kinds, Verdict, Evaluation]:
        with pytest.raises(dataclasses.FrozenInstanceError):
            kind(*dataclasses.fields(kind)).note = ""


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (10**20, "1" + "0" * 20),
        (10**21, "1e21"),
        (123 * 10**20, "123" + "0" * 20),
        (123 * 10**21, "1.23e23"),
        (1 - Fraction(1, 10**2000), "0." + "9" * 2000),
        (1 - Fraction(1, 10**2001), "9" * 2001 + "/1" + "0" * 2001),
        (Fraction(1, 3**10_000), "(too large to print)"),
    ],
    ids=range(7),
)
def test_a_number_changes_its_form_at_20_zeros_and_at_2000_digits(number, text):
    assert number_text(number) == text


@pytest.mark.parametrize(
    ("gap", "text"),
    [(10**9 - 1, "99999999900%"), (10**9, "1.00e11%"), (10**9 + 1, "1.01e11%"), (9, "900%")],
)
def test_a_gap_from_a_billion_on_has_three_digits(gap, text):
    assert percent_text(Fraction(gap)) == text


def test_a_quotation_keeps_100_characters_or_else_its_first_60_and_last_20():
    assert shown(10**85) == "1" + "0" * 85
    assert shown(10**99) == "1" + "0" * 99
    assert shown(int("1" * 60 + "2" * 21 + "3" * 20)) == "1" * 60 + "..." + "3" * 20
    nested = []
    for _ in range(200_000):
        nested = [nested]
    assert shown(10**5000) == shown(nested) == "(too large to print)"


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        (["--instance", "star", "--instance", "star"], 0, "; checked against"),
        (["--instance", "star", "--instance", "other"], 2, "--instance takes one file"),
        (["--gap", "x"], 2, "'x' is not a finite number"),
        (["absent"], 2, "'absent': REFUSED"),
    ],
)
def test_the_command_says_what_it_did(tmp_path, monkeypatch, capsys, flags, code, message):
    (tmp_path / "file").write_text(json.dumps(triangle()))
    (tmp_path / "star").write_text(json.dumps(triangle()["instance"]))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["verifier", "file", *flags])
    with pytest.raises(SystemExit) as stop:
        sys.exit(main())
    assert stop.value.code == code
    assert message in "".join(capsys.readouterr())


@pytest.mark.parametrize("figure", ["cost", "lower_bound"])
def test_one_figure_alone_shows_no_gap(figure):
    verdict = Verdict(True, "half", **{figure: Fraction(1)})
    assert (verdict.gap, described(verdict)) == (None, "valid: half")
