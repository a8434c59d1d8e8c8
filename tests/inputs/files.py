"""Reads files that a test spells out."""

import json
import os
import tempfile
from itertools import pairwise
from pathlib import Path

import pytest

from tapcert.inputs.graph_file import Hints
from tapcert.inputs.reading import read_instance


def read(network, links=None, *, name="net.csv", links_name="links.csv", notes=None, **hints):
    """`links` is a file's content, `nearest:K` or `all`. `notes` collects what was assumed."""
    root = hints.pop("root", None)
    with tempfile.TemporaryDirectory() as folder:
        if links is not None and not str(links).startswith(("all", "nearest", "parallel")):
            links = _saved(Path(folder, links_name), links)
        note = ([] if notes is None else notes).append
        path = _saved(Path(folder, name), network)
        return read_instance(path, links, root, Hints(note=note, **hints))


def edges(network, **options):
    return list(read(network, "all", **options).edges)


def shared(folder):
    """A folder of real data beside the networks, or a skip."""
    networks = os.environ.get("TAPCERT_NETWORKS")
    if not networks or not (Path(networks).parent / folder).is_dir():
        pytest.skip("TAPCERT_NETWORKS does not lead to the real networks")
    return Path(networks).parent / folder


def _saved(path, content):
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def saved(folder, **contents):
    """The paths of new files. `net_gml="..."` writes `net.gml`."""
    paths = [_saved(folder / name.replace("_", "."), text) for name, text in contents.items()]
    return paths if len(paths) > 1 else paths[0]


def gml(labels, edges=None, costs=None):
    """Ids count from 0, as NetworkX writes them. Without `edges`, the nodes form a path."""
    pairs = pairwise(range(len(labels))) if edges is None else edges
    nodes = "".join(f'node [ id {i} label "{label}" ]\n' for i, label in enumerate(labels))
    cost = "" if costs is None else f"cost {costs}"
    lines = "".join(f"edge [ source {u} target {v} {cost} ]\n" for u, v in pairs)
    return f"graph [\n{nodes}{lines}]"


def placed_path(*attributes, **graph):
    """Node-link JSON of a path whose nodes have these attributes."""
    nodes = [{"id": node, **own} for node, own in enumerate(attributes)]
    edges = [{"source": u, "target": v} for u, v in pairwise(range(len(nodes)))]
    return json.dumps({"graph": graph, "nodes": nodes, "edges": edges})
