"""A network from where lines meet on the map. No doubtful junction may change the answer."""

from collections.abc import Hashable, Sequence
from itertools import chain, combinations, islice, pairwise
from statistics import median

from tapcert.errors import InputError
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.graphs.geojson.features import Features, Line, Path, point_name
from tapcert.inputs.graphs.geojson.junctions import Joined, cuts_of, join
from tapcert.inputs.graphs.geojson.surface import Surface, rounded_up, within_boxes
from tapcert.model.instance import Point
from tapcert.model.provenance import Doubt

# Ends nearly meet within a hundredth of the median line. On the Earth that is at least
# five metres, unless the lines themselves are hardly longer.
_NEAR_SHARE = 0.01
_NEAR_METRES = 5.0
_LARGEST_NEAR_SHARE = 0.1
# On a map of long lines, a dead end often lies within that share of a line that merely passes.
_NEAR_MIDWAY = 30.0
_SAME_LEVEL = 1.0
_MOST_IN_A_YARD = 30


def route_of(path: Path) -> Path:
    """The same for a line and for its reverse."""
    return min(path, path[::-1])


def edges_by_geometry(
    features: Features, surface: Surface, hints: Hints
) -> tuple[list[tuple[Line, Path]], dict[Point, Point]]:
    """Each edge's feature and path from node to node, and the node that each point belongs to."""
    if bare := next((line for line in features.lines if not line.parts), None):
        raise InputError(
            f"feature {bare.number} has no geometry; delete it, or name the ends with --ends A,B"
        )
    # A route counts once, so that a line drawn twice hides no bridge from the comparisons.
    drawn = [(line, part, route_of(part)) for line in features.lines for part in line.parts]
    routes = list(dict.fromkeys(route for _, _, route in drawn))
    sites = {site.point for site in features.sites}
    joined = join(routes, sites, surface, hints.junctions == "vertices", hints.snap or 0)
    _check_other_readings(joined, routes, sites, surface, hints)
    if joined.gaps:
        widest = surface.shown(max(joined.gaps).distance)
        hints.note(f"--snap closed {len(joined.gaps):,} gaps of up to {widest}")
    pieces = dict(zip(routes, joined.pieces, strict=True))
    edges = [
        (line, piece if part == route else piece[::-1])
        for line, part, route in drawn
        for piece in pieces[route]
    ]
    _check_heights(edges, hints)
    _check_outlines(features, joined)
    if hints.snap is None and features.outlines:
        _check_yards(features, joined, surface, hints)
    return edges, joined.nodes


def _check_other_readings(
    chosen: Joined, routes: list[Path], sites: set[Point], surface: Surface, hints: Hints
) -> None:
    at_vertices, snap = hints.junctions == "vertices", hints.snap or 0
    if hints.junctions is None:
        other = join(routes, sites, surface, True, snap)
        if split := next((pieces for pieces in other.pieces if len(pieces) > 1), None):
            place = f"a line meets another line or a point midway, at {point_name(split[0][-1])}"
            _weigh(
                f"{place}, and such junctions change",
                "pass --junctions vertices to join them there, "
                "or --junctions ends to join lines only at their ends",
                chosen.changed_bridges(other, set()),
                hints,
            )
            hints.note(f"{place}; lines join only at their ends, unless --junctions vertices")
    if hints.snap is not None:
        return
    lengths = _lengths(routes, surface)
    near = _near(lengths, surface)
    # A short line between two ends is no gap, though to join them would swallow it.
    short = {number for number, length in enumerate(lengths) if length <= 2 * near}
    for midway in [at_vertices] if hints.junctions else [False, True]:
        reach = min(near, _NEAR_MIDWAY) if midway and not at_vertices else near
        other = join(routes, sites, surface, midway, reach)
        changed = bool(other.gaps) and chosen.changed_bridges(other, short)
        if changed or (other.gaps and chosen.changed_junctions(other, short)):
            gap, flags = max(other.gaps), " --junctions vertices" * (midway and not at_vertices)
            _weigh(
                f"the end at {point_name(gap.point)} misses another line by "
                f"{surface.shown(gap.distance)}, and such gaps change",
                f"pass --snap {rounded_up(gap.distance)}{flags} to close them, "
                "or --snap 0 to keep them",
                changed,
                hints,
            )


def _weigh(start: str, way_out: str, changes_bridges: bool, hints: Hints, least: int = 3) -> None:
    """Refuse a guess now, or else for a connectivity of `least` or more."""
    if changes_bridges:
        raise InputError(f"{start} the bridges; {way_out}")
    hints.doubt(Doubt(f"{start} the cuts; {way_out}", least))


def _lengths(routes: Sequence[Path], surface: Surface) -> list[float]:
    segments = [segment for route in routes for segment in pairwise(route)]
    steps = iter(surface.distances([u for u, _ in segments], [v for _, v in segments]))
    return [sum(islice(steps, len(route) - 1)) for route in routes]


def _near(lengths: list[float], surface: Surface) -> float:
    usual = median([length for length in lengths if length] or [0.0])
    least = min(_NEAR_METRES, usual * _LARGEST_NEAR_SHARE) if surface.geographic else 0
    return max(usual * _NEAR_SHARE, least)


def _check_heights(edges: list[tuple[Line, Path]], hints: Hints) -> None:
    """Ends at different altitudes may be a road and its overpass, or just a rough survey."""
    ground: dict[Point, float] = {}
    stacked: list[Point] = []

    def on_its_level(line: Line, end: Point) -> Hashable:
        height = line.heights.get(end)
        if height is None or abs(height - ground.setdefault(end, height)) <= _SAME_LEVEL:
            return end
        stacked.append(end)
        return end, height

    once = {route_of(path): (line, path) for line, path in edges if line.heights}
    levels = {
        route: (on_its_level(line, path[0]), on_its_level(line, path[-1]))
        for route, (line, path) in once.items()
    }
    if not stacked or hints.snap is not None:
        return
    routes = list(dict.fromkeys(route_of(path) for _, path in edges))
    flat = cuts_of([(route[0], route[-1]) for route in routes])
    spatial = cuts_of([levels.get(route, (route[0], route[-1])) for route in routes])
    place = f"lines end at different altitudes at {point_name(stacked[0])}"
    # Without a connectivity, a reading that falls apart is none that the user can have meant.
    falls_apart = spatial.components != flat.components
    _weigh(
        f"{place}, and to join them changes",
        "pass --snap 0 to join what meets on the map, or name the ends with --ends A,B",
        spatial != flat and not falls_apart,
        hints,
        least=1 if falls_apart else 3,
    )
    hints.note(f"{place}; altitude is ignored, so they join")


def _check_outlines(features: Features, joined: Joined) -> None:
    """A polygon that lines reach at two corners may be a ring of the network, or one site."""
    ends = {end for piece in chain.from_iterable(joined.pieces) for end in (piece[0], piece[-1])}
    for number, corners in features.outlines.items():
        if len({joined.nodes[x] for x in corners if joined.nodes.get(x) in ends}) > 1:
            raise InputError(
                f"feature {number} is a polygon on whose outline lines end; "
                "turn it into a line if it is part of the network, or else delete it"
            )


def _check_yards(features: Features, joined: Joined, surface: Surface, hints: Hints) -> None:
    """Lines that stop at different spots in a substation's polygon may well be joined there."""
    edges = [(piece[0], piece[-1]) for piece in chain.from_iterable(joined.pieces)]
    nodes = list(dict.fromkeys(chain.from_iterable(edges)))
    merged: dict[Point, Point] = {}
    gaps = []
    whole = set(map(frozenset, edges))
    outlines = {number: corners for number, corners in features.outlines.items() if corners}
    for number, inside in zip(
        outlines, within_boxes(nodes, outlines.values(), _MOST_IN_A_YARD), strict=True
    ):
        # A polygon with a whole line inside is a district, or a yard whose wiring is drawn.
        if len(inside) > 1 and whole.isdisjoint(map(frozenset, combinations(inside, 2))):
            merged |= dict.fromkeys(inside, inside[0])
            gaps.append((max(surface.distances(inside, [inside[0]] * len(inside))), number))
    if gaps:
        gap, number = max(gaps)
        _weigh(
            f"lines end {surface.shown(gap)} apart at the polygon of feature {number}, "
            "and to join them changes",
            f"pass --snap {rounded_up(gap)} to join them, or --snap 0 to keep them apart",
            cuts_of(edges) != cuts_of([(merged.get(u, u), merged.get(v, v)) for u, v in edges]),
            hints,
        )
