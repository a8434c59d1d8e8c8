"""Reads files that a test spells out."""

import os
import tempfile
from pathlib import Path

import pytest

from tapcert.inputs.graph_file import Hints
from tapcert.inputs.reading import read_instance


def read(network, links=None, *, name="net.csv", links_name="links.csv", notes=None, **hints):
    """`links` is a file's content, `nearest:K` or `all`. `notes` collects what was assumed."""
    root = hints.pop("root", None)
    with tempfile.TemporaryDirectory() as folder:
        if links is not None and not str(links).startswith(("all", "nearest")):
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
