"""Finds the node that another file, or the command line, means."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import listed
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NAME_DIGITS

_INTEGER = re.compile(rf"0|-?[1-9][0-9]{{0,{MAX_NAME_DIGITS - 1}}}")


def integer_or_text(text: str) -> Node:
    """`7` is an integer. `007` stays text, as reading it as 7 could merge two nodes."""
    return int(text) if _INTEGER.fullmatch(text) else spelling(text)


def spelling(node: Node) -> str:
    """One spelling for an accent or a space, however the system stores it."""
    return unicodedata.normalize("NFC", str(node)).replace("\N{NO-BREAK SPACE}", " ")


class Names:
    def __init__(self, nodes: Sequence[Node], labels: Mapping[Node, str]) -> None:
        self.labels = labels
        self._nodes = nodes

    @cached_property
    def _ids(self) -> dict[str, list[Node]]:
        return _index((node, node) for node in self._nodes)

    @cached_property
    def _labelled(self) -> dict[str, list[Node]]:
        return _index(self.labels.items())

    def has_id(self, name: Node) -> bool:
        return spelling(name) in self._ids

    def with_label(self, name: Node) -> list[Node]:
        return self._labelled.get(spelling(name), [])

    def knows(self, name: Node) -> bool:
        return self.has_id(name) or bool(self.with_label(name))

    def by_id(self, name: Node, typed: bool = False) -> Node:
        """`typed` says that the name's source tells 7 from "7"."""
        found = self._ids.get(spelling(name), [])
        if typed and name in found:
            return name
        if not found:
            labelled = self.with_label(name)
            hint = f"; it is the label of {listed(labelled)}, so write that id" if labelled else ""
            raise InputError(f"unknown node {shown(name)}{hint}")
        return _only(name, found, "name it in a JSON file")

    def by_label(self, name: Node) -> Node:
        found = self.with_label(name)
        return _only(name, found, "write its id") if found else self.by_id(name)


def _index(spelled: Iterable[tuple[Node, Node]]) -> dict[str, list[Node]]:
    index: dict[str, list[Node]] = {}
    for node, name in spelled:
        index.setdefault(spelling(name), []).append(node)
    return index


def _only(name: Node, found: list[Node], remedy: str) -> Node:
    if len(found) > 1:
        raise InputError(f"{shown(name)} could be any of the nodes {listed(found)}; {remedy}")
    return found[0]
