"""The reader is not proved, so it is held to the page's grammar and limits here."""

import gzip
import json
import random
from fractions import Fraction

import pytest

from tapcert.verifier import verify_file
from tests.formal.program import check, needs_checker, run
from tests.verifier.documents import certificate, triangle

pytestmark = needs_checker

TEXT = json.dumps(triangle())


def with_extra(value):
    return f'{TEXT[:-1]}, "extra": {value}}}'


def with_cost(cost, claimed=1):
    """One bridge, and one link that covers it."""
    document = certificate([[0, 1]], [[0, 1, 777]], [0])
    document["claim"]["cost"] = str(claimed)
    return json.dumps(document).replace("777", cost, 1)


def with_names(in_edge, in_link):
    text = json.dumps(certificate([["first", "end"]], [["second", "end"]], [0]))
    return text.replace('"first"', in_edge).replace('"second"', in_link)


def code_of(data):
    verdict = check(data.encode() if isinstance(data, str) else data)
    assert verdict.exit_code == (0 if verdict.code is None else 2), verdict.line
    return verdict.code


BY_CODE = {
    None: [
        "\ufeff" + TEXT + " \t\r\n",
        with_extra("[" * 31 + "]" * 31),
        with_extra(json.dumps(["\\", '"' + "[" * 99])),
        with_extra("9" * 4000),
        with_extra('[1e999999999, -0.0, null, true, false, {}, "\x7f"]'),
        TEXT.replace('"claim"', '"cl\\u0061im"'),
        TEXT.replace('"solution": [0', '"solution": [-0'),
    ],
    "unreadable": [gzip.compress(TEXT.encode())],
    "not-json": [
        *["", " ", TEXT[:-1], TEXT + TEXT, TEXT + "\0", "\ufeff\ufeff" + TEXT, "\f" + TEXT],
        TEXT.encode("utf-16"),
        *map(with_extra, ["01", "1.", ".5", "+1", "-", "1e", "1e+", "0x1", "tru", "'a'", "/**/1"]),
        *map(with_extra, ["[1,]", "[,1]", "[1 2]", "[1}", '{"a":1,}', '{"a" 1}', "{1:1}"]),
        *map(with_extra, ['"\n"', '"\\x41"', '"\\u12"', '"\\u12g4"', '"\\u+123"', '"\\', '"\0"']),
        *[
            with_extra('"?"').encode().replace(b"?", bad)
            for bad in (b"\xff", b"\xc0\xaf", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe2\x82")
        ],
    ],
    "duplicate-key": [with_extra('{"a": 1, "\\u0061": 1}'), with_extra('1, "version": 1')],
    "version": [
        *[TEXT.replace('"version": 1', f'"version": {v}') for v in ("true", "1.0", '"1"', 0, 3)],
        TEXT.replace("tapcert", "other"),
        "{}",
    ],
    "wrong-type": [
        "[]",
        *[with_names(name, name) for name in ("1.0", "1e0", "true", "null", "[1]")],
        with_cost("true"),
    ],
    "too-deep": [with_extra("[" * 32 + "]" * 32), "[" * 1_000_000, '{"a":' * 100_000],
    "too-many-digits": [
        with_extra("9" * 4001),
        "9" * 5_000_000,
        *map(with_cost, ["1" + "0" * 400, "1e400", "1e-400", "0e1201", "0e-1201", "1e999999999"]),
        with_cost('"' + "0" * 1201 + '"'),
        with_cost('"1e' + "9" * 500 + '"'),
    ],
    "not-a-number": [
        *map(with_extra, ["NaN", "Infinity", "[-Infinity]"]),
        *[
            with_cost(json.dumps(text))
            for text in [
                "",
                ".",
                "-",
                " 1",
                "1\n",
                "1_0",
                "\u0661",
                "1/0",
                "1/-2",
                "1/",
                "/2",
                "--1",
            ]
        ],
        *[
            with_cost(f'"{text}"')
            for text in ["1.5/2", "1/2e1", "e1", "1e", "1e1.0", "1.2.3", "inf"]
        ],
    ],
    "negative": [with_cost("-0.5"), with_cost('"-1/2"')],
}


@pytest.mark.parametrize("code", BY_CODE)
def test_bytes_are_read_strictly(code):
    for data in BY_CODE[code]:
        assert code_of(data) == code, data[-200:]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *[(text, Fraction(1, 10)) for text in ("0.1", "1E-1", '".1"', '"+01/010"', '"1.e-01"')],
        *[(text, 0) for text in ("-0", "-0.0", '"-0/5"', "0e1200", '"' + "0" * 1200 + '"')],
        ("12.5e+2", 1250),
        ("1e-399", Fraction(1, 10**399)),
        *[(str(value), value) for value in (10**18 - 1, 10**18, 2**64 + 1, 3**200, 10**400 - 1)],
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_number_is_read_exactly(text, value):
    assert f"it costs {value}," in check(with_cost(text, value).encode()).line


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("0", "-0", True),
        ('"\\u00E9\\u20ac"', '"é€"', True),
        ('"\\ud83d\\ude00"', '"😀"', True),
        ('"\\ud83d\\u0041"', '"\\uD83DA"', True),
        (
            '"\\"\\\\\\/\\b\\f\\n\\r\\t"',
            '"\\u0022\\u005c/\\u0008\\u000c\\u000a\\u000d\\u0009"',
            True,
        ),
        ("1", '"1"', False),
        ("1", "-1", False),
        ("0", str(2**64), False),
        ('"\\ud800"', '"\\ud801"', False),
        ('"\\ud800"', '"\\ufffd"', False),
        ('"\\ude00\\ud83d"', '"😀"', False),
        ('"a"', '"a\\u0000"', False),
        ('"é"', '"e\\u0301"', False),
    ],
)
def test_names_are_equal_when_their_code_points_are(first, second, same):
    assert code_of(with_names(first, second)) == (None if same else "unknown-node")


def test_a_message_holds_no_control_character_from_the_file():
    line = check(with_names("0", '"\\u001b[2J\\nfile: valid"').encode()).line
    assert line.isprintable()
    assert line.endswith('no node "?[2J?file: valid"')


def test_damaged_bytes_get_the_verdict_that_the_python_verifier_gives(tmp_path):
    draw, whole = random.Random(1), with_extra('["\\u00e9é", -1.5e+3, null]').encode()
    files = [tmp_path / f"{number}.json" for number in range(1500)]
    for file in files:
        start = draw.randrange(len(whole))
        new = bytes(draw.choices(b'{}[]",:\\u019-+.eE/ \n\0\xc3', k=draw.randrange(3)))
        file.write_bytes(whole[:start] + new + whole[start + draw.randrange(3) :])
    accepted = [": valid: " in line for line in run(*files).stdout.decode().splitlines()]
    assert accepted == [verify_file(file).valid for file in files]
    assert 100 < sum(accepted) < 1000
