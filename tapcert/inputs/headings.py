"""Recognises the usual names of columns and attributes."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import Literal

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import UNIT_COSTS, Hints, listed

Way = Literal["directed", "undirected", "one-way", "two-way"]

_ENDS = [
    ({"source", "src"}, {"target", "tgt", "dst", "dest", "destination", "sink"}),
    ({"from"}, {"to"}),
    ({"u"}, {"v"}),
    ({"origin", "origine", "origen"}, {"destination", "dest", "destino", "extrémité"}),
    ({"start", "begin", "anfang", "anfangs"}, {"end", "ende", "ziel"}),
    ({"sending"}, {"receiving"}),
    ({"inlet"}, {"outlet"}),
    ({"init"}, {"term"}),
    ({"tail"}, {"head"}),
    ({"parent"}, {"child"}),
    ({"upstream"}, {"downstream"}),
    ({"i"}, {"j"}),
    ({"von", "quelle"}, {"nach", "zu", "bis", "ziel"}),
    ({"van"}, {"naar"}),
]
# These name an end only beside a noun: `node_a`, `Site 2`, `fbus`.
_ENDS_WITH_NOUN = [({"0"}, {"1"}), ({"1"}, {"2"}), ({"a"}, {"b", "z"}), ({"f"}, {"t"})]
_ENDS_WITH_NOUN += [({"us"}, {"ds"}), ({"hv"}, {"lv"})]
_NOUN = re.compile(
    "node|vertex|bus|site|station|city|endpoint|end(?=[12abz]$)|(?<=^[abz])end$|name|id$|^id"
)
# Nodes are often called `router1` or `Pole A`, so these count only beside words such as `from`.
_ANY_NOUN = re.compile(
    f"{_NOUN.pattern}|substation|junction|location|device|router|switch|host|pole|manhole|stop"
    "|town|knoten|(?:number|num|no|nr|code)$"
)
_COSTS = {"cost", "costs", "kosten"}
_MEASURES = _COSTS | {"weight", "weights", "price", "length", "distance", "dist", "km", "w"}
# Beside a length these may well be the cost, though alone they need not be.
_MONEY = re.compile(
    r"[€$£¥]|\b(?:[km]?(?:eur|usd|gbp|chf)|euros?|dollars?|capex|invest\w*|budget|amount|total"
    r"|quote|\w*(?:preis|kosten)|betrag|prix|co[uû]ts?|precio|cost[eo]s?|custos?|prezzo|prijs)\b"
)
_BOOKKEEPING = re.compile("cost(?:cent(?:re|er)|code|type|class|category)")
_EDGE_IDS = re.compile("(?:edge|link|line|branch|pipe|cable)(?:id)?|id|fid|objectid")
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
_MAY_BE_STATES = {"state", "stage", "type", "kind", "category", "lifecycle", "zustand"}
_NOT_IN_USE = {"planned", "proposed", "candidate", "future", "retired", "abandoned", "open"}
_NOT_IN_USE |= {"geplant"}
_MOST_PAIRS = 6
# What each heading says of an edge where its value is true, and where it is false.
_WAYS: dict[str, tuple[Way | None, Way | None]] = {
    **dict.fromkeys(["directed", "isdirected"], ("directed", "undirected")),
    **dict.fromkeys(["undirected", "isundirected"], ("undirected", "directed")),
    **dict.fromkeys(["oneway", "isoneway", "einbahn"], ("one-way", "two-way")),
    **dict.fromkeys(["twoway", "istwoway", "bidirectional", "bidir"], ("two-way", "one-way")),
    **dict.fromkeys(["dir", "dirflag"], (None, "two-way")),
}
_DIRECTION = re.compile(
    r"direct(?:ed|ion)|(?:one|two) ?way|richtung|\b(?:dir|reversed)\b"
    r"|^(?:is )?(?:reverse|backwards?|forwards?)$"
)
_SAID_WAYS: dict[str, Way] = {"directed": "directed", "arc": "directed", "undirected": "undirected"}
_SAID_WAYS |= {"oneway": "one-way", "twoway": "two-way"}
_SAMPLE_VALUES = 200
_TRUE = {"true", "t", "yes", "y", "1", "wahr", "ja"}
_FALSE = {"false", "f", "no", "n", "0", "falsch", "nein"}
_CIRCUITS = re.compile(
    "(?:n|nb|no|nr|num|number)?(?:of)?"
    "(?:parallels?(?:lines|edges|cables|circuits|links)?|circuits|ckts|cables|multiplicity)"
    "|(?:n|nb|no|nr|num|number)(?:of)?lines|(?:circuit|parallel|cable|line)?count|stromkreise"
)
_GEOMETRY = {"geometry", "geom", "thegeom", "wkt", "wkb", "shape"}
_NODE = "node|vertex|bus|site|station|junction|city|stop|point|knoten"
# From the surest heading of a node's id to the least sure.
_NODE_IDS = [
    re.compile(f"(?:{_NODE})(?:id|i|no|nr|number|code|key)|id(?:{_NODE})"),
    re.compile(f"id|osmid|{_NODE}"),
    re.compile(f"|unnamed0|index|key|code|no|nr|number|n|(?:{_NODE})?name"),
    re.compile("label|fid|objectid"),
]
_DEGREES = {"lon", "lng", "long", "longitude", "lat", "latitude"}
_DEGREES |= {"längengrad", "breitengrad", "breite", "latitud"}
_COORDINATES = _DEGREES | {"x", "y", "xcoord", "ycoord", "easting", "northing"}
_COORDINATES |= {"rechtswert", "hochwert", "x0", "y0", "x1", "y1"}
_TOTAL = re.compile(
    r"(?:(?:grand|sub|overall)[ -]?)?(?:totals?|totale|totaal|totalt|sum|summe|summa|suma|somme"
    r"|gesamt|gesamtsumme|gesamtergebnis|insgesamt|ergebnis|average|mean|count|razem|итого|合計"
    r"|合计|\u03a3|∑)(?:[ _](?:général|general|costs?|price|length|km|links|edges|lines|of \w+))?"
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
_RATE = re.compile(r"/|(?<![a-z])(?:per|unit)(?![a-z])", re.I)


@lru_cache(maxsize=256)
def end_columns(headings: tuple[str, ...]) -> tuple[int, int] | None:
    """The positions of the two headings that name an edge's ends, or of the likeliest two."""
    return next(iter(end_column_pairs(headings)), None)


def end_column_pairs(headings: Sequence[str]) -> list[tuple[int, int]]:
    """Every pair of headings that could name the ends, the likeliest first."""
    plain = [_plain(heading) for heading in headings]
    stems = [_ANY_NOUN.sub("", name) for name in plain]
    beside_noun = [_NOUN.sub("", x) if _NOUN.search(x) and x != "fid" else "" for x in plain]
    sure: list[tuple[int, int]] = []
    others: list[tuple[int, int]] = []
    for names, conventions in ((plain, _ENDS), (stems, _ENDS), (beside_noun, _ENDS_WITH_NOUN)):
        present = set(names)
        for starts, finishes in conventions:
            if present.isdisjoint(starts) or present.isdisjoint(finishes):
                continue
            first, second = (
                [i for i, name in enumerate(names) if name in end] for end in (starts, finishes)
            )
            if len(first) == len(second) == 2:  # Each end may have an id and a name.
                ids = [[i for i in end if "name" not in plain[i]] for end in (first, second)]
                first, second = ids if len(ids[0]) == len(ids[1]) == 1 else (first, second)
            if len(first) == len(second) == 1:
                sure.append((first[0], second[0]))
            elif len(first) == len(second):
                others += zip(first, second, strict=True)
            else:
                others += product(first[:3], second[:3])
    return list(dict.fromkeys(sure + others))[:_MOST_PAIRS]


def plainly_name_ends(first: str, second: str) -> bool:
    """Unlike `u` or `node1`, these words are no likely names of nodes."""
    return (_plain(first), _plain(second)) in {("from", "to"), ("source", "target")}


def name_arcs(headings: Sequence[str]) -> bool:
    plain = set(map(_plain, headings))
    return {"tail", "head"} <= plain or not plain.isdisjoint({"arc", "arcid", "initnode"})


@lru_cache(maxsize=256)
def speaks_of_direction(heading: str) -> bool:
    return _plain(heading) in _WAYS or bool(_DIRECTION.search(" ".join(_words(heading))))


def bears_on_direction(heading: str, values: Iterable[str]) -> bool:
    """By its heading, or by one of its first values, as where a `type` is `one-way`."""
    return speaks_of_direction(heading) or any(
        stated_way(heading, value) for value in islice(values, _SAMPLE_VALUES)
    )


def stated_way(heading: str, value: str) -> Way | None:
    """What a value says of its edge. A two-way street may still be listed once for each way."""
    said = _plain(value.removesuffix(".0"))
    if said in _SAID_WAYS:
        return _SAID_WAYS[said]
    if_true, if_false = _WAYS.get(_plain(heading), (None, None))
    if said in ("both", "bidirectional") and speaks_of_direction(heading):
        return "two-way"
    return if_true if said in _TRUE else if_false if said in _FALSE else None


def is_circuits_heading(heading: str) -> bool:
    return bool(_CIRCUITS.fullmatch(_plain(heading)))


def is_geometry_heading(heading: str) -> bool:
    return not _GEOMETRY.isdisjoint(_words(heading))


def is_cost_heading(heading: str) -> bool:
    return _plain(heading) in _MEASURES


def is_measure_heading(heading: str) -> bool:
    """Also where other words stand beside the measure, as in `length_km`."""
    return not _MEASURES.isdisjoint(_words(heading))


def is_serial_heading(heading: str) -> bool:
    return _plain(heading) in _SERIAL_NUMBERS


def is_edge_id_heading(heading: str) -> bool:
    return bool(_EDGE_IDS.fullmatch(_plain(heading)))


def is_row_number_heading(heading: str) -> bool:
    """The numbers that pandas, R and a GIS add on their own."""
    return _plain(heading) in ("", "unnamed0", "index", "fid", "objectid")


def is_unit_heading(heading: str) -> bool:
    return _words(heading)[-1] in ("unit", "units", "currency", "einheit", "währung")


def heads_nodes(headings: Sequence[str]) -> bool:
    return bool(node_id_columns(headings)) and sum(map(is_coordinate_heading, headings)) > 1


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


def is_footnote(cells: Sequence[str]) -> bool:
    return len(cells) == 1 and (cells[0].count(" ") > 2 or ": " in cells[0])


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell))


def note_mixed_status(heading: str, values: Iterable[object], hints: Hints, text: str = "") -> None:
    """An open switch that is listed among the edges closes a cycle, and so hides bridges.

    The `text` that holds the values is much quicker to search than they are to gather.
    """
    surely = _plain(heading) in _STATES
    if not surely and _plain(heading) not in _MAY_BE_STATES:
        return
    if not surely and text and not any(map(text.lower().__contains__, _NOT_IN_USE)):
        return
    states = list(dict.fromkeys(map(str, values)))
    if len(states) > 1 and (surely or not _NOT_IN_USE.isdisjoint(map(str.lower, states))):
        hints.note(
            f"every edge counts, though {shown(heading)} has the values {listed(states)}; "
            "delete those that are out of service"
        )


def cost_heading(headings: Sequence[str], hints: Hints, numeric: Iterable[str]) -> str | None:
    """The heading of the costs, or None when every link costs 1.

    `numeric` yields the heading of each number, and is read only if no heading is a usual one.
    """
    if hints.cost is not None:
        return None if hints.cost == UNIT_COSTS else named_heading(headings, hints.cost, "--cost")
    others = [x for x in headings if not _is_no_cost(x)]
    plain = [x for x in others if _plain(x) in _COSTS]
    likely = plain or list(filter(is_measure_heading, others))
    measures = [x for x in others if is_measure_heading(x) and x not in likely]
    if len(likely) == 1 and _RATE.search(likely[0]) and measures:
        raise InputError(
            f"{shown(likely[0])} is a rate, which may need multiplying by {shown(measures[0])}; "
            "add a column with each link's whole cost, or name the cost with --cost"
        )
    if likely and not plain:
        likely += (x for x in others if x not in likely and _is_money(x))
    if len(likely) == 1:
        evident = plain or (len(others) == 1 and is_cost_heading(likely[0]))
        if not evident or _RATE.search(likely[0]):
            hints.note(f"the costs are those under {shown(likely[0])}, unless you pass --cost")
        return likely[0]
    if doubtful := likely or [x for x in dict.fromkeys(numeric) if not _is_no_cost(x)]:
        raise InputError(
            f"the cost may be in {listed(doubtful)}; name it with --cost, "
            f"or pass --cost {UNIT_COSTS} for a cost of 1 each"
        )
    if others:
        hints.note(f"found no costs under {listed(others)}, so each link costs 1")
    return None


def _is_no_cost(heading: str) -> bool:
    plain = _plain(heading)
    return is_serial_heading(heading) or plain in _GEOMETRY or bool(_BOOKKEEPING.fullmatch(plain))


def _is_money(heading: str) -> bool:
    return bool(_MONEY.search(heading.casefold().replace("_", " ")))


def named_heading(headings: Sequence[str], wanted: str, option: str) -> str:
    found = [x for x in headings if x == wanted] or [x for x in headings if same(x, wanted)]
    if len(found) != 1:
        raise InputError(
            f"{option} {shown(wanted)} must name one column or attribute; "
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
