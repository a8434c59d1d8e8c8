"""Makes the network from a table or a graph file, and from a file of nodes beside it."""

from dataclasses import replace
from itertools import chain

from tapcert.errors import InputError
from tapcert.inputs.coordinates import (
    find_labels,
    find_places,
    has_named_coordinates,
    label_attribute,
)
from tapcert.inputs.directions import undirected_edges
from tapcert.inputs.graph_file import GraphFile, Hints, ReadNetwork
from tapcert.inputs.headings import note_mixed_status
from tapcert.inputs.names import Names
from tapcert.inputs.nodes.line_ends import nodes_on_lines
from tapcert.inputs.nodes.listing import describe, open_nodes
from tapcert.inputs.nodes.matching import note_second_names
from tapcert.inputs.nodes.places import Places
from tapcert.inputs.paths import AnyPath, about
from tapcert.inputs.tables.edge_list import read_edge_table
from tapcert.inputs.tables.rows import Table
from tapcert.model.instance import Instance, amended


def network_of(content: Table | GraphFile, format_name: str, hints: Hints) -> ReadNetwork:
    graph = read_edge_table(content, hints) if isinstance(content, Table) else content
    if not graph.edges and not graph.nodes:
        raise InputError("the file has no edges")
    for key in dict.fromkeys(chain.from_iterable(graph.edge_attributes)):
        note_mixed_status(key, (own[key] for own in graph.edge_attributes if key in own), hints)
    edges = undirected_edges(graph, hints)
    if isinstance(content, Table) and not graph.nodes:
        graph.nodes = nodes_on_lines(content, graph)
    instance = Instance(edges, (), nodes=graph.nodes, labels=find_labels(graph.nodes))
    columns = {role: names for role, names in graph.columns.items() if role != "cost"}
    if instance.labels and (label := label_attribute(graph.nodes)):
        columns["labels"] = (label,)
        note_second_names(graph, Names(instance.nodes, instance.labels), hints)
    return ReadNetwork(instance, format_name, graph, columns=columns)


def described(
    network: ReadNetwork, path: AnyPath, nodes: AnyPath | None, hints: Hints
) -> ReadNetwork:
    """`--lonlat` and `--xy` speak of the file of nodes if it has those columns."""
    if nodes is None:
        with about(path, hints):
            return replace(network, places=_own_places(network, hints))
    instance, unnamed = network.instance, replace(hints, lonlat=None, xy=None)
    names = Names(instance.nodes, instance.labels)
    with about(nodes, hints) as (file, own_hints):
        listing = open_nodes(file, names, own_hints)
    of_network = (
        (hints.lonlat or hints.xy)
        and network.graph
        and has_named_coordinates(network.graph.nodes, hints)
        and not has_named_coordinates(listing.nodes, hints)
    )
    with about(path, hints):
        places = _own_places(network, hints if of_network else unnamed)
    with about(nodes, unnamed if of_network else hints) as (_, own_hints):
        crs = network.graph.crs if network.graph else None
        found = describe(listing, names, places, crs, own_hints)
    return replace(
        network,
        instance=amended(instance, labels=found.labels),
        places=places if of_network else found.places,
        columns={**network.columns, **found.columns},
    )


def _own_places(network: ReadNetwork, hints: Hints) -> Places:
    if network.graph:
        return find_places(network.graph.nodes, hints, network.graph.crs)
    if hints.lonlat or hints.xy:
        raise InputError('its nodes have no attributes; give "coordinates" and "geographic"')
    return network.places
