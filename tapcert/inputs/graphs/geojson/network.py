"""Reads a map's lines as a network, and its points as the names of nodes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import chain, compress

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.graphs.geojson.by_geometry import edges_by_geometry, route_of
from tapcert.inputs.graphs.geojson.by_names import (
    NamedEnds,
    as_name,
    check_against_map,
    named_ends,
    site_id,
    site_label,
    site_name,
)
from tapcert.inputs.graphs.geojson.features import Features, Path, Site, point_name
from tapcert.inputs.graphs.geojson.surface import Surface
from tapcert.inputs.graphs.structure import set_direction
from tapcert.inputs.headings import node_id_columns
from tapcert.model.instance import Node, Point


def read_network(features: Features, hints: Hints) -> GraphFile:
    if not features.lines:
        raise InputError("the map has no LineString or MultiLineString; export the network's lines")
    geographic = features.in_degrees()
    if not geographic and not features.crs:
        hints.note("the coordinates cannot be degrees, so they are read as planar")
    ends = (part[end] for line in features.lines for part in line.parts for end in (0, -1))
    surface = Surface.around(ends, geographic)
    named = named_ends(features.lines, hints)
    if named and (hints.ends or not hints.junctions):
        if not hints.ends:
            check_against_map(named, surface, hints)
        graph = _by_names(features, named, surface, hints)
    else:
        graph = _by_geometry(features, named, surface, hints)
    if features.outlines:
        count, first = len(features.outlines), next(iter(features.outlines))
        hints.note(f"polygons are no edges: skipped {count:,}, from feature {first}")
    graph.crs = features.crs
    return graph


def read_sites(features: Features, hints: Hints) -> GraphFile:
    """The points alone, each under its id or else its label. Without any, the lines' nodes."""
    if not features.sites:
        return read_network(features, hints)
    graph, surface = GraphFile(crs=features.crs), Surface(features.in_degrees(), noise=0)
    for position, site in enumerate(features.sites, 1):
        attributes = _attributes(site.point, site_label(site), surface)
        graph.declare(site_name(site), attributes, f"point {position}")
    return graph


def _by_names(features: Features, named: NamedEnds, surface: Surface, hints: Hints) -> GraphFile:
    if hints.junctions or hints.snap:
        hints.note(f"the ends go by {listed(named.keys)}, so --junctions and --snap join nothing")
    graph = GraphFile(edges=list(named.edges), columns={"ends": named.keys})
    for line in features.lines:
        graph.edge_attributes.append(
            {key: value for key, value in line.properties.items() if key not in named.keys}
        )
    nodes = dict.fromkeys(chain.from_iterable(named.edges))
    places = named.places()
    sites = _sites_of(nodes, places, features.sites)
    for node in nodes:
        site = sites.get(node)
        point = site.point if site else places.get(node)
        graph.nodes[node] = _attributes(point, site_label(site), surface)
    used = {site.point for site in sites.values()}
    _note_unused([site for site in features.sites if site.point not in used], hints)
    paths = [tuple(chain.from_iterable(line.parts)) for line in features.lines]
    _set_direction(graph, paths, hints)
    return graph


def _by_geometry(
    features: Features, named: NamedEnds | None, surface: Surface, hints: Hints
) -> GraphFile:
    edges, node_at = edges_by_geometry(features, surface, hints)
    points = dict.fromkeys(path[end] for _, path in edges for end in (0, -1))
    sites = {node_at[site.point]: site for site in reversed(features.sites)}
    _note_unused([site for site in features.sites if node_at[site.point] not in points], hints)
    ids = {point: site_id(site) for point, site in sites.items()}
    uses = Counter(ids.values())
    written = {node_at.get(point): node for node, point in named.placed_ends()} if named else {}
    graph = GraphFile()
    names: dict[Point, Node] = {}
    for point in points:
        own = ids.get(point)
        names[point] = own if own is not None and uses[own] == 1 else point_name(point)
        label = site_label(sites.get(point))
        attributes = _attributes(point, written.get(point) if label is None else label, surface)
        graph.declare(names[point], attributes, point_name(point))
    graph.edges = [(names[path[0]], names[path[-1]]) for _, path in edges]
    graph.edge_attributes = [line.properties for line, _ in edges]
    _set_direction(graph, [path for _, path in edges], hints)
    return graph


def _set_direction(graph: GraphFile, paths: Sequence[Path], hints: Hints) -> None:
    """One route drawn both ways may be one cable. Two routes are two, however they run."""
    drawn = Counter(zip(graph.edges, map(route_of, paths), strict=True))
    is_arc = [
        u != v and ((v, u), route_of(path)) in drawn
        for (u, v), path in zip(graph.edges, paths, strict=True)
    ]
    arcs = set(graph.edges)
    opposed = {frozenset(edge) for edge in arcs if edge[0] != edge[1] and edge[::-1] in arcs}
    by_route = all(paths) and (any(is_arc) or len(opposed) <= 1)
    if by_route:
        set_direction(graph, is_arc)
    if not by_route or any(is_arc):
        # Straight lines show no route, so as in a table only their number can give arcs away.
        winds = by_route and any(len(path) > 2 for path in compress(paths, is_arc))
        graph.direction = "directed" if winds else "unstated"
        graph.why_directed = "the map draws one route both ways"
    opposed -= set(map(frozenset, compress(graph.edges, is_arc)))
    if opposed and hints.two_way == "merge" and by_route and any(is_arc):
        kept = next(edge for edge in graph.edges if frozenset(edge) in opposed)
        hints.note(f"opposite lines on different routes stay two edges, as at {shown(kept)}")
    if twice := next((edge for (edge, route), n in drawn.items() if n > 1 and route), None):
        hints.note(f"the line {shown(twice)} is drawn twice, and counts as parallel edges")


def _sites_of(
    nodes: Mapping[Node, None], places: dict[Node, Point], sites: list[Site]
) -> dict[Node, Site]:
    """By a property that names the nodes and never contradicts their places, or else by place."""
    at = {site.point: site for site in reversed(sites)}
    found = {node: at[point] for node, point in places.items() if point in at}
    keys = list(dict.fromkeys(chain.from_iterable(site.properties for site in sites)))
    ranks = node_id_columns(keys)
    for key in [*(keys[column] for column in sorted(ranks, key=ranks.__getitem__)), None]:
        names = {as_name(x.id if key is None else x.properties.get(key)): x for x in sites}
        matched = {node: names[node] for node in nodes if node in names}
        # A lone line shows nothing of its direction, so there the points have the last word.
        agrees = all(found.get(node, site).point == site.point for node, site in matched.items())
        if 2 * len(matched) > min(len(nodes), len(sites)) and (agrees or len(nodes) == 2):
            return found | matched
    return found


def _attributes(point: Point | None, label: Node | None, surface: Surface) -> dict[str, object]:
    axes = ("lon", "lat") if surface.geographic else ("x", "y")
    attributes: dict[str, object] = dict(zip(axes, point or (), strict=False))
    return attributes if label is None else {**attributes, "label": label}


def _note_unused(sites: list[Site], hints: Hints) -> None:
    if sites:
        names = [site_label(site) or point_name(site.point) for site in sites[:9]]
        hints.note(f"points at which no line ends are no nodes: skipped {listed(names)}")
