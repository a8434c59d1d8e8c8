"""Lists of edges or links in JSON: pairs, objects, and the tables that pandas writes."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.graphs.structure import named_keys
from tapcert.inputs.headings import end_column_pairs, end_columns
from tapcert.model.components import components
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_EDGES, at_most
from tapcert.model.tree import ints

_NO_HINTS = Hints()
_OWN_ENDS = ("source", "target")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?:\d\d")
_NESTED_ATTRIBUTES = ("attributes", "data", "metadata", "properties")


def read_json_list(entries: object, hints: Hints = _NO_HINTS) -> GraphFile:
    graph = read_records(entries, hints)
    check_rival_ends(graph, hints)
    return graph


def read_records(entries: object, hints: Hints) -> GraphFile:
    """Each entry is `[u, v]`, `[u, v, cost]`, or an object that names its two ends."""
    if not isinstance(entries, list):
        raise InputError(f"expected a list of node pairs, not {shown(entries)}")
    at_most(MAX_EDGES, len(entries), "edges or links")
    if _is_matrix(entries):
        raise InputError("the list looks like an adjacency matrix; write one [u, v] for each edge")
    graph = GraphFile(typed=True, direction="unstated")
    layouts: dict[tuple[str, ...], tuple[str, str]] = {}
    nested = _nesting_keys(entries)
    for position, entry in enumerate(entries, 1):
        if isinstance(entry, list) and len(entry) in (2, 3) and not hints.ends:
            u, v, cost = (*entry, 1)[:3]
            attributes = cost if isinstance(cost, dict) else {"cost": cost}
        elif isinstance(entry, dict):
            attributes = _flattened(entry, nested) if nested else dict(entry)
            if (keys := tuple(attributes)) not in layouts:
                layouts[keys] = _end_keys(keys, hints, position)
            first, second = layouts[keys]
            u, v = attributes.pop(first), attributes.pop(second)
        else:
            wanted = listed(hints.ends) if hints.ends else "source and target"
            raise InputError(f"entry {position}, {shown(entry)}, has no {wanted}")
        graph.edges.append((node_name(u), node_name(v)))
        graph.edge_attributes.append(attributes)
    if layouts:
        graph.columns["ends"] = next(iter(layouts.values()))
    _check_spellings(graph, hints)
    return graph


def check_rival_ends(graph: GraphFile, hints: Hints) -> None:
    """Refuse records in which two other usual keys form a network too, and a different one."""
    own = graph.columns.get("ends")
    if own is None or own == _OWN_ENDS or hints.ends:
        return
    keys = tuple(graph.edge_attributes[0])
    for rival in ((keys[i], keys[j]) for i, j in end_column_pairs(keys)):
        pairs = [tuple(record.get(key) for key in rival) for record in graph.edge_attributes]
        if _is_another_network(graph, pairs):
            raise InputError(
                f"the nodes could be under {listed(own)} or under {listed(rival)}; pass --ends "
                f"{','.join(own)} or --ends {','.join(rival)}, or for links --links-ends"
            )


def _is_another_network(graph: GraphFile, pairs: list[tuple[Any, ...]]) -> bool:
    values = list(chain.from_iterable(pairs))
    if not set(map(type, values)) <= {int, str} or any(_DATE.match(str(x)) for x in values):
        return False
    if graph.nodes:
        return graph.nodes.keys() >= set(values) and any(
            {*pair} != {*edge} for pair, edge in zip(pairs, graph.edges, strict=True)
        )
    described = set(zip(chain.from_iterable(graph.edges), values, strict=True))
    if set(values[0::2]).isdisjoint(values[1::2]):
        return False
    if len(described) == len(dict(described)):  # They only say more of the same nodes.
        return False
    return _is_connected(pairs) or not _is_connected(graph.edges)


def _is_connected(pairs: Sequence[tuple[Any, ...]]) -> bool:
    number: dict[object, int] = {}
    ends = ints([number.setdefault(name, len(number)) for name in chain.from_iterable(pairs)])
    return not components(len(number), ends[0::2], ends[1::2]).any()


def node_name(value: object) -> Node:
    if type(value) is int or type(value) is str:
        return value
    if value is None or isinstance(value, dict) or (isinstance(value, Decimal) and value.is_nan()):
        raise InputError(f"a node needs a name, not {shown(value)}")
    # NetworkX writes a node such as (0, 1) as a list.
    return json.dumps(value, default=float, ensure_ascii=False)


def usual_ends(keys: tuple[str, ...]) -> tuple[str, str] | None:
    """`source` and `target` are the formats' own keys, so they outrank any attribute."""
    if set(_OWN_ENDS) <= set(keys):
        return _OWN_ENDS
    ends = end_columns(keys)
    return (keys[ends[0]], keys[ends[1]]) if ends else None


def flat_records(entries: list[Any]) -> list[Any]:
    """Some writers keep a record's attributes in an object of their own."""
    nested = _nesting_keys(entries)
    if not nested:
        return entries
    return [_flattened(entry, nested) if isinstance(entry, dict) else entry for entry in entries]


def table_records(document: dict[str, Any], hints: Hints) -> list[Any] | None:
    """The rows of a table that pandas wrote by `columns`, `index`, `split` or `table`."""
    rows, headings, parts = document.get("data"), document.get("columns"), list(document.values())
    if isinstance(rows, list) and "schema" in document:
        return rows
    if isinstance(rows, list) and isinstance(headings, list):
        if all(isinstance(row, list) and len(row) == len(headings) for row in rows):
            return [dict(zip(map(str, headings), row, strict=True)) for row in rows]
    elif parts and all(isinstance(part, dict) for part in parts):
        # An adjacency map has the same shape, but its values are objects, or its keys nodes.
        if any(part.keys() != parts[0].keys() for part in parts):
            return None
        if _has_ends(tuple(parts[0]), hints):
            return parts
        if _has_ends(tuple(document), hints):
            return [{key: part[row] for key, part in document.items()} for row in parts[0]]
    return None


def _has_ends(keys: tuple[str, ...], hints: Hints) -> bool:
    if hints.ends:
        return {end.lower() for end in hints.ends} <= {key.lower() for key in keys}
    return usual_ends(keys) is not None


def _end_keys(keys: tuple[str, ...], hints: Hints, position: int) -> tuple[str, str]:
    if hints.ends:
        try:
            return named_keys(keys, hints.ends)
        except InputError as error:
            raise InputError(f"entry {position}: {error}") from None
    if not (ends := usual_ends(keys)):
        raise InputError(
            f"entry {position} has no source and target among {listed(keys) or 'its keys'}; "
            "name the two ends with --ends A,B, or those of links with --links-ends A,B"
        )
    return ends


def _nesting_keys(entries: list[Any]) -> list[str]:
    objects = [entry for entry in entries[:100] if isinstance(entry, dict)]
    return [key for key in _NESTED_ATTRIBUTES if any(isinstance(x.get(key), dict) for x in objects)]


def _flattened(entry: dict[str, Any], nested: list[str]) -> dict[str, Any]:
    """A record's own keys, and so its own ends, outrank those inside it."""
    flat = dict(entry)
    for key in nested:
        if isinstance(flat.get(key), dict):
            inner = flat.pop(key)
            rivals = usual_ends(tuple(inner)) or () if usual_ends(tuple(flat)) else ()
            flat |= {x: value for x, value in inner.items() if x not in flat and x not in rivals}
    return flat


def _is_matrix(rows: list[Any]) -> bool:
    """Three rows of three would otherwise pass for three edges with costs."""
    size = len(rows)
    if size < 3 or not all(isinstance(row, list) and len(row) == size for row in rows):
        return False
    if not all(isinstance(cell, int | Decimal) for row in rows for cell in row):
        return False
    return size > 3 or all(
        rows[i][i] == 0 and rows[i][j] == rows[j][i] for i in range(size) for j in range(size)
    )


def _check_spellings(graph: GraphFile, hints: Hints) -> None:
    """A column with one gap or one word makes pandas write 7 as 7.0, or as "7"."""
    if len(set(map(type, chain.from_iterable(graph.edges)))) < 2:
        return
    names = dict.fromkeys(chain.from_iterable(graph.edges))
    for number in (name for name in names if isinstance(name, int)):
        if f"{number}.0" in names:
            raise InputError(f"the nodes {number} and {number}.0 may be one; spell them alike")
        if str(number) in names:
            hints.note(f'{number} and "{number}" count as two nodes')
            return
