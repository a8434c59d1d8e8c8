"""Reads a map's lines as links. A feature is one link, whatever it passes on its way."""

from collections import defaultdict
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.graphs.geojson.by_names import NamedEnds, named_ends, site_name
from tapcert.inputs.graphs.geojson.features import Features, Line, point_name
from tapcert.inputs.graphs.geojson.surface import Surface, rounded_up
from tapcert.inputs.names import Names, spelling
from tapcert.model.instance import Edge, Instance, Node, Point

_NAME_THEM = "name the ends with --links-ends A,B"


def read_links(features: Features, hints: Hints, network: Instance) -> GraphFile:
    lines = features.lines
    if not lines and (features.sites or features.outlines):
        raise InputError("the map has no LineString or MultiLineString; export the links as lines")
    if features.outlines:
        hints.note(f"polygons are no links: skipped {len(features.outlines):,}")
    named = named_ends(lines, hints) if lines else None
    graph = GraphFile(crs=features.crs)
    if named and (hints.ends or _goes_by_names(named, lines, network, hints)):
        graph.edges, graph.columns["ends"] = named.edges, named.keys
    else:
        graph.edges, graph.typed = _by_place(features, network, hints), True
    keys = named.keys if named else ()
    for line in lines:
        graph.edge_attributes.append({x: y for x, y in line.properties.items() if x not in keys})
    return graph


def _goes_by_names(named: NamedEnds, lines: list[Line], network: Instance, hints: Hints) -> bool:
    """Names count if the network knows any, and no link is drawn between two other nodes."""
    names = Names(network.nodes, network.labels)
    if not any(map(names.knows, chain.from_iterable(named.edges))):
        if not network.coordinates or not all(named.spans):
            return True
        hints.note(f"the network has no node named in {listed(named.keys)}, so links go by place")
        return False
    nodes_at = _nodes_by_place(network)
    for line, edge, span in zip(lines, named.edges, named.spans, strict=True):
        if not span or not all(point in nodes_at for point in span):
            continue
        drawn = [node for point in span for node in nodes_at[point]]
        known = {
            spelling(name) for node in drawn for name in (node, network.labels.get(node, node))
        }
        if not known.issuperset(map(spelling, edge)):
            raise InputError(
                f"feature {line.number} names {listed(edge)}, but is drawn between "
                f"{listed(drawn)}; pass --links-ends {','.join(named.keys)} to go by the names, "
                "or delete these properties"
            )
    return True


def _by_place(features: Features, network: Instance, hints: Hints) -> list[Edge]:
    lines, spans = features.lines, []
    for line in lines:
        if (span := line.ends()) is None:
            raise InputError(f"feature {line.number} is not one line with two ends; {_NAME_THEM}")
        spans.append(span)
    nodes_at = _nodes_by_place(network)
    if not nodes_at or not spans:
        return _by_own_points(features, spans, network)
    surface = Surface.around(nodes_at, network.geographic)
    points = list(dict.fromkeys(chain.from_iterable(spans)))
    nearest = dict(zip(points, surface.nearest(points, list(nodes_at)), strict=True))

    def node(line: Line, point: Point) -> Node:
        gap, place = nearest[point]
        found, where = nodes_at[place], f"feature {line.number} ends at {point_name(point)}"
        if gap > max(hints.snap or 0, surface.noise):
            raise InputError(
                f"{where}, which is no node; the nearest is {shown(found[0])}, "
                f"{surface.shown(gap)} away. If that is meant, pass --snap {rounded_up(gap)}"
            )
        if len(found) > 1:
            raise InputError(f"{where}, where the nodes {listed(found)} lie; {_NAME_THEM}")
        return found[0]

    return [(node(line, u), node(line, v)) for line, (u, v) in zip(lines, spans, strict=True)]


def _by_own_points(
    features: Features, spans: list[tuple[Point, Point]], network: Instance
) -> list[Edge]:
    """A network without coordinates may know an end by the name of the point there."""
    names = Names(network.nodes, network.labels)
    called: dict[Point, list[Node]] = defaultdict(list)
    for site in features.sites:
        called[site.point].append(site_name(site))

    def name(line: Line, point: Point) -> Node:
        known = {x for x in (point_name(point), *called[point]) if names.knows(x)}
        if len(known) != 1:
            raise InputError(
                f"feature {line.number} ends at {point_name(point)}, but the network has no "
                f"coordinates; give them with --nodes FILE, or {_NAME_THEM}"
            )
        return known.pop()

    pairs = zip(features.lines, spans, strict=True)
    return [(name(line, first), name(line, last)) for line, (first, last) in pairs]


def _nodes_by_place(network: Instance) -> dict[Point, list[Node]]:
    nodes: dict[Point, list[Node]] = defaultdict(list)
    for node, point in network.coordinates.items():
        nodes[point].append(node)
    return dict(nodes)
