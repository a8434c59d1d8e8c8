"""Recognises the usual names of columns and attributes."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints, listed

UNIT_COSTS = "none"

_ENDS = [
    ({"source", "src"}, {"target", "tgt", "dst", "dest", "destination", "sink"}),
    ({"from"}, {"to"}),
    ({"u"}, {"v"}),
    ({"origin"}, {"destination", "dest"}),
    ({"start", "begin"}, {"end"}),
    ({"tail"}, {"head"}),
    ({"parent"}, {"child"}),
    ({"upstream"}, {"downstream"}),
    ({"i"}, {"j"}),
    ({"von", "quelle"}, {"nach", "zu", "bis", "ziel"}),
]
# These name an end only beside a noun: `node_a`, `Site 2`, `fbus`.
_ENDS_WITH_NOUN = [({"0"}, {"1"}), ({"1"}, {"2"}), ({"a"}, {"b", "z"}), ({"f"}, {"t"})]
_NOUN = re.compile("node|vertex|bus|site|station|city|endpoint|end(?=[12abz]$)|name|id$|^id")
_COSTS = {"cost", "costs", "kosten"}
_MEASURES = _COSTS | {"weight", "weights", "price", "length", "distance", "dist", "km", "w"}
_SERIAL_NUMBERS = {"", "id", "key", "index", "no", "nr", "edgeid", "linkid", "unnamed0", "label"}
_SERIAL_NUMBERS |= {"fid", "objectid", "edge", "link", "line", "branch", "pipe"}
_STATES = {
    "status",
    "brstatus",
    "initialstatus",
    "inservice",
    "active",
    "enabled",
    "open",
    "closed",
}
_NODE = "node|vertex|bus|site|station|junction|city|stop|point|knoten"
# From the surest heading of a node's id to the least sure.
_NODE_IDS = [
    re.compile(f"(?:{_NODE})(?:id|i|no|nr|number|code|key)|id(?:{_NODE})"),
    re.compile(f"id|osmid|{_NODE}"),
    re.compile(f"|unnamed0|index|key|code|no|nr|number|n|(?:{_NODE})?name"),
    re.compile("label|fid|objectid"),
]
_DEGREES = {"lon", "lng", "long", "longitude", "lat", "latitude"}
_COORDINATES = _DEGREES | {"x", "y", "xcoord", "ycoord", "easting", "northing"}
_TOTAL = re.compile(
    r"(?:(?:grand|sub|overall)[ -]?)?(?:totals?|totale|totaal|totalt|sum|summe|summa|suma|somme"
    r"|gesamt|gesamtsumme|gesamtergebnis|insgesamt|ergebnis|average|mean|count|razem|итого|合計"
    r"|合计|σ|∑)(?:[ _](?:général|general|costs?|price|length|km|links|edges|lines|of \w+))?"
    r" ?(?:\(.{1,20}\))?[:.]?",
    re.I,
)
_ONE_UNIT = (
    r"(?:[kKmM]|Mio\.? ?)?(?:EUR|USD|GBP|CHF|[€$£¥])|[kcm]?m|mi|ft|[kMG]?(?:V|W|VA|A|Hz|bps|bit)"
    r"|(?i:(?:kilo)?met(?:er|re)s?|miles?|feet|euros?|dollars?|deg(?:rees?)?|ohms?|units?|ids?"
    r"|names?|nodes?|bus|text|str(?:ing)?|int(?:eger)?|float|number|no\.|p\.?u\.?|min|eur|usd)"
    r"|[hs%°Ω]|[-\u2013\u2014]+"
)
_UNIT = re.compile(rf"\[.{{0,20}}\]|\(.{{0,20}}\)|(?:in )?(?:{_ONE_UNIT})(?:/(?:{_ONE_UNIT}))?")
_RATE = re.compile(r"/|(?<![a-z])per(?![a-z])", re.I)


@lru_cache(maxsize=256)
def end_columns(headings: tuple[str, ...]) -> tuple[int, int] | None:
    """The positions of the two headings that name an edge's ends."""
    plain = [_plain(heading) for heading in headings]
    stems = [_NOUN.sub("", name) for name in plain]
    beside_noun = [stem if stem != name else "" for stem, name in zip(stems, plain, strict=True)]
    for names, conventions in ((plain, _ENDS), (stems, _ENDS), (beside_noun, _ENDS_WITH_NOUN)):
        for convention in conventions:
            first, second = ([i for i, x in enumerate(names) if x in end] for end in convention)
            if len(first) == len(second) == 2:  # Each end has an id and a name.
                first, second = ([i for i in x if "name" not in plain[i]] for x in (first, second))
            if len(first) == len(second) == 1:
                return first[0], second[0]
    return None


def is_cost_heading(heading: str) -> bool:
    return _plain(heading) in _MEASURES


def is_serial_heading(heading: str) -> bool:
    return _plain(heading) in _SERIAL_NUMBERS


def node_id_columns(headings: Sequence[str]) -> dict[int, int]:
    """The columns that may hold the ids in a table of nodes, each with a rank; 0 is the surest."""
    return {
        column: rank
        for column, heading in enumerate(headings)
        for rank, pattern in enumerate(_NODE_IDS)
        if pattern.fullmatch(_plain(heading)) and (heading or not column)
    }


def is_label_heading(heading: str) -> bool:
    return _plain(heading).endswith(("name", "label"))


def is_coordinate_heading(heading: str) -> bool:
    return _plain(heading) in _COORDINATES or _words(heading)[-1] in _COORDINATES


def is_degrees_heading(heading: str) -> bool:
    return not _DEGREES.isdisjoint(_words(heading))


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(cell))


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell))


def note_mixed_status(heading: str, values: Iterable[object], hints: Hints) -> None:
    """An open switch that is listed among the edges closes a cycle, and so hides bridges."""
    if _plain(heading) in _STATES and len(states := list(dict.fromkeys(map(str, values)))) > 1:
        hints.note(
            f"every edge counts, though {shown(heading)} has the values {listed(states)}; "
            "delete those that are out of service"
        )


def cost_heading(headings: Sequence[str], hints: Hints, numeric: Iterable[str]) -> str | None:
    """The heading of the costs, or None when every link costs 1.

    `numeric` yields the heading of each number, and is read only if no heading is a usual one.
    """
    if hints.cost is not None:
        return _named_cost(headings, hints.cost)
    others = [x for x in headings if not is_serial_heading(x)]
    plain = [x for x in others if _plain(x) in _COSTS]
    likely = plain or [x for x in others if _MEASURES.intersection(_words(x))]
    if len(likely) == 1:
        evident = plain or (len(others) == 1 and is_cost_heading(likely[0]))
        if not evident or _RATE.search(likely[0]):
            hints.note(f"the costs are those under {shown(likely[0])}, unless you pass --cost")
        return likely[0]
    if doubtful := likely or [x for x in dict.fromkeys(numeric) if not is_serial_heading(x)]:
        raise InputError(
            f"the cost may be in {listed(doubtful)}; name it with --cost, "
            f"or pass --cost {UNIT_COSTS} for a cost of 1 each"
        )
    if others:
        hints.note(f"found no costs under {listed(others)}, so each link costs 1")
    return None


def _named_cost(headings: Sequence[str], wanted: str) -> str | None:
    if wanted == UNIT_COSTS:
        return None
    found = [x for x in headings if x == wanted] or [x for x in headings if same(x, wanted)]
    if len(found) != 1:
        raise InputError(
            f"--cost {shown(wanted)} must name one column or attribute; "
            f"the file has {listed(headings) or 'none'}"
        )
    return found[0]


def _words(heading: str) -> list[str]:
    """`LinkCost` and `link_cost` have the same. A unit in brackets is none."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", _without_unit(heading))
    return re.split(r"[\W_]+", spaced.casefold())


def _without_unit(heading: str) -> str:
    return re.split(r"[(\[]", heading, maxsplit=1)[0]


def same(heading: str, name: str) -> bool:
    return heading.strip().casefold() == name.strip().casefold()


def _plain(heading: str) -> str:
    """Without case, punctuation, or a unit in brackets."""
    return re.sub(r"[\W_]+", "", _without_unit(heading).casefold())
