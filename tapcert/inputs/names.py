"""Finds the node that another file, or the command line, means."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from tapcert.errors import InputError, described, shown
from tapcert.inputs.graph_file import listed
from tapcert.model.instance import Node
from tapcert.model.limits import MAX_NAME_DIGITS

_INTEGER = re.compile(rf"0|-?[1-9][0-9]{{0,{MAX_NAME_DIGITS - 1}}}")
_NO_LETTER_OR_DIGIT = re.compile(r"[\W_]+")
_MOST_COMPARED = 5000
_LONGEST_COMPARED = 60


def integer_or_text(text: str) -> Node:
    """`7` is an integer. `007` stays text, as reading it as 7 could merge two nodes."""
    return int(text) if _INTEGER.fullmatch(text) else spelling(text)


def spelling(node: Node) -> str:
    """One spelling for an accent or a space, however the system stores it."""
    return unicodedata.normalize("NFC", str(node)).replace("\N{NO-BREAK SPACE}", " ")


class Names:
    """`keys` are further names, each of exactly one node, which outrank ids and labels."""

    def __init__(
        self,
        nodes: Sequence[Node],
        labels: Mapping[Node, str],
        keys: Mapping[Node, Node] | None = None,
    ) -> None:
        self.nodes, self.labels, self.keys = nodes, labels, keys or {}

    @cached_property
    def _ids(self) -> dict[str, list[Node]]:
        return _index((node, node) for node in self.nodes)

    @cached_property
    def _labelled(self) -> dict[str, list[Node]]:
        return _index(self.labels.items())

    def with_id(self, name: Node) -> list[Node]:
        return [self.keys[name]] if name in self.keys else self._ids.get(spelling(name), [])

    def with_label(self, name: Node) -> list[Node]:
        return self._labelled.get(spelling(name), []) if self.labels else []

    def has_id(self, name: Node) -> bool:
        return bool(self.with_id(name))

    def knows(self, name: Node) -> bool:
        return self.has_id(name) or bool(self.with_label(name))

    def clashes(self, name: Node) -> bool:
        """Whether the name is the id of one node and the label of another."""
        labelled = self.with_label(name)
        return bool(labelled and (ids := self.with_id(name)) and set(labelled).difference(ids))

    def by_id(self, name: Node, typed: bool = False) -> Node:
        """`typed` says that the name's source tells 7 from "7"."""
        found = self.with_id(name)
        if typed and name in found:
            return name
        if not found:
            raise InputError(f"unknown node {shown(name)}{self.suggestion(name)}")
        return _only(name, found, "name it in a JSON file")

    def by_label(self, name: Node) -> Node:
        """An id serves where no node has the label."""
        found = [] if name in self.keys else self.with_label(name)
        return _only(name, found, "write its id") if found else self.by_id(name)

    def suggestion(self, name: Node) -> str:
        """What to add to a message about a name that is no id."""
        if labelled := self.with_label(name):
            return f"; it is the label of {listed(labelled)}, so write that id"
        near = _near_name(spelling(name), [*self._labelled, *self._ids])
        return "" if near is None else f"; did you mean {shown(integer_or_text(near))}?"

    def described(self, node: Node) -> str:
        return described(node, self.labels)


def _near_name(name: str, known: list[str]) -> str | None:
    """One that differs in case, accents or punctuation, or else by a slip of the keys."""
    wanted = _bare(name)
    if not wanted:
        return None
    rivals: dict[str, str] = {}
    for other in known:
        bare = _bare(other)
        if bare == wanted:
            return other
        # Comparing is slow, so among many names it is kept for those that start or end alike.
        alike = len(known) <= _MOST_COMPARED or bare[:3] == wanted[:3] or bare[-3:] == wanted[-3:]
        if alike and abs(len(bare) - len(wanted)) <= 2 and len(rivals) < _MOST_COMPARED:
            rivals.setdefault(bare, other)
    if wanted.isdigit() or len(wanted) > _LONGEST_COMPARED:
        return None
    from difflib import get_close_matches

    return next(map(rivals.get, get_close_matches(wanted, rivals, 1, cutoff=0.75)), None)


def _bare(name: str) -> str:
    folded = unicodedata.normalize("NFKD", name.casefold())
    return _NO_LETTER_OR_DIGIT.sub("", folded).lstrip("0")


def _index(spelled: Iterable[tuple[Node, Node]]) -> dict[str, list[Node]]:
    index: dict[str, list[Node]] = {}
    for node, name in spelled:
        index.setdefault(spelling(name), []).append(node)
    return index


def _only(name: Node, found: list[Node], remedy: str) -> Node:
    if len(found) > 1:
        raise InputError(f"{shown(name)} could be any of the nodes {listed(found)}; {remedy}")
    return found[0]
