"""The names that points and lines give to nodes, and whether the map bears them out."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.graphs.geojson.features import Line, Site, point_name
from tapcert.inputs.graphs.geojson.junctions import cuts_of
from tapcert.inputs.graphs.geojson.surface import Surface
from tapcert.inputs.graphs.json_records import node_name
from tapcert.inputs.graphs.structure import named_keys
from tapcert.inputs.headings import end_column_pairs, node_id_columns, same
from tapcert.inputs.names import integer_or_text
from tapcert.model.instance import Edge, Node, Point
from tapcert.model.provenance import Doubt

_STRAY_SHARE = 0.25  # Of a line's span: an end any farther from its node is somewhere else.
_MOST_PLACES = 100  # Of one name, to compare an end with.


@dataclass
class NamedEnds:
    """`edges` and `spans` run parallel to the lines. A span has the points of an edge's ends."""

    keys: tuple[str, str]
    edges: list[Edge]
    spans: list[tuple[Point, Point] | None]

    def places(self) -> dict[Node, Point]:
        """Each node lies where most of its lines end."""
        votes = Counter(self.placed_ends())
        return {node: point for (node, point), _ in reversed(votes.most_common())}

    def placed_ends(self) -> list[tuple[Node, Point]]:
        pairs = zip(self.edges, self.spans, strict=True)
        return [end for edge, span in pairs if span for end in zip(edge, span, strict=True)]


def as_name(value: object) -> Node | None:
    """A map's attribute table has one type for each column, so 7, 7.0 and "7" are one name."""
    if isinstance(value, Decimal) and not value.is_finite():
        return None
    if value is None or isinstance(value, dict) or not (text := str(node_name(value)).strip()):
        return None
    return integer_or_text(text.removesuffix(".0") if isinstance(value, Decimal) else text)


def site_id(site: Site) -> Node | None:
    """Writers number the features by themselves, so that number gives way to a label."""
    keys = list(site.properties)
    ranked = sorted((rank, keys[column]) for column, rank in node_id_columns(keys).items())
    if ranked and ranked[0][0] <= 1:
        return as_name(site.properties[ranked[0][1]])
    return as_name(site.id) if site_label(site) is None else None


def site_label(site: Site | None) -> Node | None:
    given = site.properties.items() if site else ()
    labels = (as_name(x) for name in ("label", "name") for key, x in given if same(key, name))
    return next((label for label in labels if label is not None), None)


def site_name(site: Site) -> Node:
    """The id, or else the label, or else the place."""
    names = (site_id(site), site_label(site))
    return next((name for name in names if name is not None), point_name(site.point))


def named_ends(lines: Sequence[Line], hints: Hints) -> NamedEnds | None:
    """By the user's word, or else by the likeliest usual names that every line fills in."""
    present = tuple(dict.fromkeys(chain.from_iterable(line.properties for line in lines)))
    if hints.ends:
        return _named_by(named_keys(present, hints.ends), lines)
    faults = []
    for first, second in end_column_pairs(present):
        try:
            return _named_by((present[first], present[second]), lines)
        except InputError as fault:
            faults.append(fault)
    if faults:
        hints.note(f"{faults[0]}, so the ends go by coordinates")
    return None


def _named_by(keys: tuple[str, str], lines: Sequence[Line]) -> NamedEnds:
    edges = []
    for line in lines:
        u, v = (as_name(line.properties.get(key)) for key in keys)
        if u is None or v is None:
            raise InputError(f"feature {line.number} has no {shown(keys[u is not None])}")
        edges.append((u, v))
    return NamedEnds(keys, edges, _spans(lines, edges))


def _spans(lines: Sequence[Line], edges: list[Edge]) -> list[tuple[Point, Point] | None]:
    """A line may be drawn against its names. The other lines at its nodes show which way."""
    spans = [
        line.ends() or (line.parts[0][0], line.parts[-1][-1]) if line.parts else None
        for line in lines
    ]
    seen = Counter(
        (node, point)
        for edge, span in zip(edges, spans, strict=True)
        for node in set(edge)
        for point in set(span or ())
    )
    for position, ((u, v), span) in enumerate(zip(edges, spans, strict=True)):
        if span and seen[u, span[1]] + seen[v, span[0]] > seen[u, span[0]] + seen[v, span[1]]:
            spans[position] = span[1], span[0]
    return spans


def check_against_map(named: NamedEnds, surface: Surface, hints: Hints) -> None:
    """`from` and `to` may also be years, chainages, far termini, or one word for every tee."""
    drawn = [(edge, span) for edge, span in zip(named.edges, named.spans, strict=True) if span]
    # Each pair counts once too, as lines drawn both ways would hide every bridge from both.
    distinct = {(frozenset(edge), frozenset(span)): (edge, span) for edge, span in drawn}.values()
    shared, strays = _shared_place(named), _stray_ends(named, surface)
    if not shared and not strays:
        return
    places = named.places()
    conflict = shared or next(
        f"{shown(node)} lies at both {point_name(places[node])} and {point_name(point)}"
        for node, point in strays
    )
    by_name, by_map = (cuts_of([line[part] for line in distinct]) for part in (0, 1))
    in_doubt, falls_apart = by_name != by_map, False
    if not shared and by_name.components == 1 < by_map.components:
        # The map has gaps, so its rival is the names with a node for each place of a name.
        by_place = cuts_of(
            [((u, strays.get((u, a))), (v, strays.get((v, b)))) for (u, v), (a, b) in distinct]
        )
        falls_apart = by_place.components > 1
        in_doubt = not falls_apart and by_place != by_name
    first, second = named.keys
    refusal = (
        f"the properties {shown(first)} and {shown(second)} give other "
        f"{'bridges' if in_doubt else 'cuts'} than the map: {conflict}; "
        f"pass --ends {first},{second} to go by them, or --junctions ends to go by the map"
    )
    if in_doubt:
        raise InputError(refusal)
    hints.doubt(Doubt(refusal, 1 if falls_apart else 3))
    hints.note(f"the ends go by {shown(first)} and {shown(second)}, though {conflict}")


def _shared_place(named: NamedEnds) -> str | None:
    nodes: dict[Point, Node] = {}
    for node, point in named.placed_ends():
        if nodes.setdefault(point, node) != node:
            return f"{shown(nodes[point])} and {shown(node)} both lie at {point_name(point)}"
    return None


def _stray_ends(named: NamedEnds, surface: Surface) -> dict[tuple[Node, Point], Point]:
    """Each end that lies far from its node, with the place where that name lies again."""
    places, ends = named.places(), named.placed_ends()
    points = [point for _, point in ends]
    lengths = surface.distances(points[0::2], points[1::2])
    gaps = surface.distances(points, [places[node] for node, _ in ends])
    strays: dict[tuple[Node, Point], Point] = {}
    further: dict[Node, list[Point]] = defaultdict(list)
    for position, (node, point) in enumerate(ends):
        reach = max(_STRAY_SHARE * lengths[position // 2], surface.noise)
        if gaps[position] <= reach or (node, point) in strays:
            continue
        known = further[node][-_MOST_PLACES:]
        apart = surface.distances([point] * len(known), known)
        near = (place for place, gap in zip(known, apart, strict=True) if gap <= reach)
        strays[node, point] = place = next(near, point)
        if place == point:
            further[node].append(point)
    return strays
