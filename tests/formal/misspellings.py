"""Changes a certificate's bytes, to other spellings of its JSON and to near misses."""

import re

INTEGER = re.compile(rb"(?<=[\[ ])-?\d+(?=[,\]}])")
NUMBER = re.compile(rb'(?:(?<="cost": )|(?<=bound": )|(?<="unit": ))"([^"]*)"')
STRING = re.compile(rb'"([^"]+)"')
KEY = re.compile(rb'"[^"]+": ')
PUNCTUATION = re.compile(rb"[\[\]{},:]")
INTEGERS = [b"%b.0", b"%be0", b"0%b", b"-%b", b"+%b", b'"%b"', b"%b.", b"%b" + b"0" * 4000]
NUMBERS = [
    *(b"%b", b"%b.0", b"%be0", b"%b0E-1", b"%b.e0", b"%be+00", b"%be1201", b"%be-9999999999"),
    *(b'"+%b"', b'"00%b"', b'"%b."', b'".%be1"', b'"%b/1"', b'"%b/01"', b'"%b/0"', b'"%b/-1"'),
    *(b'" %b"', b'"%b\\n"', b'"%b_0"', b'"%be"', b'"%be-1200"', b'"%be1200"', b'"-%b"', b'"0x%b"'),
    *(b'"%b.' + b"0" * 3999 + b'"', b'"%b.' + b"0" * 4001 + b'"', '"%b\u0660"'.encode()),
]
SPACES = [b" ", b"\t", b"\r\n", b"\x0b", b"\x0c", b"\x00", b"\xc2\xa0", b",", b"/**/"]
VALUES = [
    *(b"null", b"NaN", b"-Infinity", b"1e999999", b"-0", b"-", b"tru", b"[1,]", b"{,}", b"'a'"),
    *(b'{"a": 1, "\\u0061": 2}', b'{"\\ud83d\\ude00": 1, "\xf0\x9f\x98\x80": 2}', b"9" * 4001),
    *(b'"\\ud800"', b'"\\x41"', b'"\\u12"', b'"\\/\\b"', b'"\t"', b'"\x7f"', b'"[[[\\"{"'),
    *(b'"\xff"', b'"\xc0\x80"', b'"\xed\xa0\x80"', b'"\xf4\x90\x80\x80"', b'"\xe2\x82"'),
    *(b"[" * depth + b"]" * depth for depth in (29, 30, 31, 32, 100_000)),
]
BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def _replace(random, data, pattern, replacement):
    match = random.choice(list(pattern.finditer(data)))
    return data[: match.start()] + replacement(match) + data[match.end() :]


def respell_integer(random, data):
    return _replace(random, data, INTEGER, lambda match: random.choice(INTEGERS) % match[0])


def respell_number(random, data):
    return _replace(random, data, NUMBER, lambda match: random.choice(NUMBERS) % match[1])


def escape_character(random, data):
    escape = random.choice([b'"\\u%04x%b"', b'"\\u%04X%b"', b'"\\U%04x%b"'])
    return _replace(random, data, STRING, lambda match: escape % (match[1][0], match[1][1:]))


def add_space(random, data):
    return _replace(random, data, PUNCTUATION, lambda match: match[0] + random.choice(SPACES))


def repeat_key(random, data):
    return _replace(random, data, KEY, lambda match: match[0] + b"0, " + match[0])


def add_ignored_value(random, data):
    """No claim rests on it, but it must be JSON within the limits."""
    start = random.choice([b"{", b'"instance": {'])
    return data.replace(start, start + b'"note": ' + random.choice(VALUES) + b", ", 1)


def change_ends(random, data):
    marks = [BYTE_ORDER_MARK * times + data for times in (1, 2)]
    endings = [data + ending for ending in (b"\n", b"{}", b"\x00", BYTE_ORDER_MARK)]
    return random.choice([*marks, *endings, data[: random.randrange(len(data))], b"[%b]" % data])


def change_byte(random, data):
    at = random.randrange(len(data))
    new = random.choice([b"", bytes([data[at] ^ 1 << random.randrange(8)]), data[at : at + 1] * 2])
    return data[:at] + new + data[at + 1 :]


MISSPELLINGS = {
    respell_integer: 2,
    respell_number: 4,
    escape_character: 1,
    add_space: 1,
    repeat_key: 1,
    add_ignored_value: 3,
    change_ends: 1,
    change_byte: 3,
}


def misspelled(random, data):
    (misspelling,) = random.choices(list(MISSPELLINGS), list(MISSPELLINGS.values()))
    return misspelling(random, data)
