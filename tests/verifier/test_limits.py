"""Untrusted bytes: each limit holds at its edge, and no small file asks for much."""

import gzip
import json
import math

import pytest

from tapcert.verifier import limits, verify_document, verify_file
from tapcert.verifier.syntax import reading
from tapcert.verifier.verdict import FormatError
from tests.verifier.documents import branch, certificate, combine, lemma, odd, star_run, triangle

TEXT = json.dumps(triangle())


@pytest.fixture
def code_of(tmp_path):
    def judge(data):
        file = tmp_path / "any.cert.json"
        file.write_bytes(data.encode() if isinstance(data, str) else data)
        return verify_file(file).code

    return judge


def with_extra(value):
    return f'{TEXT[:-1]}, "extra": {value}}}'


def with_cost(cost):
    return TEXT.replace("[2, 3]]", f"[2, 3], [1, 1, {cost}]]")


@pytest.mark.parametrize(
    ("data", "code"),
    [
        ("\ufeff" + TEXT + "\r\n", None),
        (gzip.compress(TEXT.encode()), None),
        (gzip.compress(TEXT.encode()) + b"garbage", "unreadable"),
        (gzip.compress(TEXT.encode()) * 2, "not-json"),
        (TEXT + TEXT, "not-json"),
        (TEXT + "\0", "not-json"),
        (TEXT[:-1], "not-json"),
        (TEXT.encode("utf-16"), "not-json"),
        ("", "not-json"),
        ("[]", "wrong-type"),
        (TEXT.replace('"version": 1', '"version": true'), "version"),
        (TEXT.replace("[0, 1], [0, 2]", "[0, 1.0], [0, 2]"), "wrong-type"),
        (with_extra("[" * 31 + "]" * 31), None),
        (with_extra("[" * 32 + "]" * 32), "too-deep"),
        (with_extra('{"a":' * 32 + "0" + "}" * 32), "too-deep"),
        (with_extra(json.dumps(["\\", '"' + "[" * 99, "{" * 99])), None),
        (with_extra('["]",' * 40 + "0" + "]" * 40), "too-deep"),
        ("[" * 100_000, "too-deep"),
        (with_extra("9" * 4000), None),
        (with_extra("9" * 4001), "too-many-digits"),
        (with_cost("9" * 400), None),
        (with_cost("1" + "0" * 400), "too-many-digits"),
        (with_cost("1e400"), "too-many-digits"),
        (with_cost("1e-399"), None),
        (with_cost("1e-400"), "too-many-digits"),
        (with_cost("0e1200"), None),
        (with_cost("0e1201"), "too-many-digits"),
        (with_cost("0e-1201"), "too-many-digits"),
        (with_cost('"' + "0" * 1200 + '"'), None),
        (with_cost('"' + "0" * 1201 + '"'), "too-many-digits"),
        (with_cost("1e-999999999"), "too-many-digits"),
        (with_cost('"0e' + "9" * 500 + '"'), "too-many-digits"),
        (TEXT.replace('"bound": "2"', '"bound": "1e999999999"'), "too-many-digits"),
        (with_cost("NaN"), "not-a-number"),
        (with_cost("Infinity"), "not-a-number"),
        (with_extra("NaN"), "not-a-number"),
        (with_extra("[-Infinity]"), "not-a-number"),
        (with_cost('" 1"'), "not-a-number"),
        (with_cost('"\\r1e9999"'), "not-a-number"),
        (with_cost('"1\\n"'), "not-a-number"),
        (with_cost('"1_0"'), "not-a-number"),
        (with_cost('"\u0661"'), "not-a-number"),
        (with_cost("-0.5"), "negative"),
        (with_cost("true"), "wrong-type"),
        (with_cost("null"), "wrong-type"),
    ],
    ids=lambda value: value if value is None or len(value) < 16 else "text",
)
def test_bytes_are_read_strictly(code_of, data, code):
    assert code_of(data) == code


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_size_is_counted_after_unpacking(code_of, monkeypatch, pack):
    monkeypatch.setattr(reading, "MAX_BYTES", 1000)
    assert code_of(pack(TEXT.ljust(1000).encode())) is None
    assert code_of(pack(TEXT.ljust(1001).encode())) == "too-large"


def test_values_are_counted_before_they_are_parsed(code_of, monkeypatch):
    monkeypatch.setattr(reading, "MAX_VALUES", 100)
    assert code_of(TEXT) is None
    assert code_of(with_extra([0] * 100) + "never parsed") == "too-large"


def test_the_limits_leave_room_for_millions_of_nodes():
    nodes, links = 3_000_000, 6_000_000
    assert 6 * nodes + 4 * links < limits.MAX_VALUES
    assert 40 * nodes + 30 * links < limits.MAX_BYTES


def cheap_steps(count):
    return [step for link in range(count) for step in (branch(link), combine())] + [combine()]


def cites(count):
    return [combine(0, rows=[(0, 1)] * count)]


LINKS = 500
WORK = {
    "steps": lambda count: ([], cheap_steps(count)),
    "steps of a lemma": lambda count: (
        [lemma([0], list(range(LINKS)), [1] * LINKS, 0, cheap_steps(count))],
        [combine()],
    ),
    "one row cited again and again": lambda count: ([odd(0)], cites(count)),
    "long numbers": lambda count: ([], [combine(f"1/{7 ** (10 * count)}", [(0, 1)])]),
}


@pytest.mark.parametrize("kind", WORK)
def test_work_is_bounded_by_what_the_certificate_lists(monkeypatch, kind):
    monkeypatch.setattr(limits, "FREE_WORK", 0)
    for count, code in (5, None), (400, "too-much-work"):
        rows, steps = WORK[kind](count)
        document = certificate([[0, 1]], [[0, 1]] * LINKS, [0], 0, steps, rows)
        assert verify_document(document).code == code


def test_a_long_denominator_is_charged_while_it_is_being_found(monkeypatch):
    calls, lcm = [], math.lcm
    monkeypatch.setattr(math, "lcm", lambda *numbers: calls.append(1) or lcm(*numbers))
    document = star_run(2, [[1, 2]], [[1, 2]], [[1, 2]])
    document["trace"]["x"] = [[1, 2, f"1/{7**3200}"], *[[1, 2, "1e-1200"]] * 20_000]
    assert verify_document(document).code == "too-much-work"
    assert len(calls) < 10_000


@pytest.mark.parametrize(
    ("cost", "odd_one_out", "unit"),
    [("1e399", "1e-399", "1"), (1, "1e-399", "1"), ("1e399", 1, "1"), (1, 1, "1e-399")],
    ids=["both", "a long denominator", "long costs", "a long multiplier"],
)
def test_a_long_number_for_every_link_is_refused(monkeypatch, cost, odd_one_out, unit):
    monkeypatch.setattr(limits, "MAX_BITS_HELD", 100_000)
    for count, code in (20, None), (100, "too-large"):
        links = [[0, 1, cost]] * count + [[0, 1, odd_one_out]]
        document = certificate([[0, 1]], links, [0], 0, [combine(unit, [(0, 1)])])
        assert verify_document(document).code == code


def test_the_most_links_may_have_costs_of_a_hundred_digits():
    limits.check_room(6_000_000, 10**100, 10**100)
    with pytest.raises(FormatError):
        limits.check_room(4_000_000, 10**399, 10**399)


def test_an_integer_past_pythons_own_digits_is_a_refusal():
    verdict = verify_document(certificate([[0, 10**5000]], [], []))
    assert (verdict.valid, verdict.code, verdict.exit_code) == (False, "exhausted", 2)
