"""What NetworkX loads for `backend="tapcert"`. We have no graph type, so nothing is converted."""

from typing import Any

import networkx as nx

from tapcert.api.networkx.augmenting import k_edge_augmentation

__all__ = ["convert_from_nx", "convert_to_nx", "k_edge_augmentation"]


def convert_from_nx(graph: nx.Graph, *_: Any, **__: Any) -> nx.Graph:
    # NetworkX would cache the graph inside itself, and then warn that the copy may be stale.
    caches = getattr(graph, "__networkx_cache__", None) or {}
    caches.get("backends", {}).pop("tapcert", None)
    return graph


def convert_to_nx(result: Any, *, name: str | None = None) -> Any:
    return result
