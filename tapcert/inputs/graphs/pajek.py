"""Reads Pajek networks.

NetworkX's reader merges vertices that share a label, takes the title of a second section of edges
for an edge, keeps only the first neighbour in a list, and rounds costs to floats.
"""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints
from tapcert.inputs.graphs.structure import set_direction
from tapcert.model.limits import (
    MAX_EDGES,
    MAX_FILE_VALUES,
    MAX_LINES,
    MAX_NODES,
    MAX_ROW_CHARACTERS,
    at_most,
)

_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*+|\.\d++)(?:[eE][-+]?\d++)?", re.A)
_ZERO = re.compile(r"[-+]?[0.,]+(?:[eE].*)?")
_VERTEX = re.compile(r"\+?(\d{1,18})", re.A)
_TITLE = re.compile(r"\*\s*([a-z]*)(.*)", re.I)
_SIZES = re.compile(r"\s*(\d{1,18})(?:\s+(\d{1,18}))?\s*(?:%.*)?", re.A)
_CHARACTER_REFERENCE = re.compile(r"&#\d{1,7};")
# A project file holds these beside its network, each with a *Vertices line of its own.
_OTHER_OBJECTS = {"partition", "vector", "permutation", "cluster", "hierarchy"}
# Parameters that only say how a line is drawn: `w` is its width, and no weight.
_DRAWING = {"w", "c", "p", "s", "a", "ap", "l", "lp", "lr", "lphi", "lc", "la", "fos", "font"}
_DRAWING |= {"h1", "h2", "a1", "a2", "k1", "k2", "size"}


@dataclass
class _Section:
    """`detail` is what follows the keyword on the section's first line."""

    line: int
    keyword: str
    detail: str
    texts: list[tuple[int, str]] = field(default_factory=list)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        for line, text in self.texts:
            plain = '"' not in text
            yield line, text.split() if plain else [x or y for x, y in _WORD.findall(text)]


def read_pajek(text: str, hints: Hints) -> GraphFile:
    at_most(MAX_LINES, text.count("\n"), "lines")
    at_most(MAX_FILE_VALUES, text.count(" ") + text.count("\t"), "values")
    vertices, *others = _network_sections(text)
    reader = _Reader(vertices, hints)
    for section in others:
        reader.add(section)
    return reader.finish()


def _network_sections(text: str) -> list[_Section]:
    """The *Vertices section, and then those that hold edges."""
    sections: list[_Section] = []
    for line, row in enumerate(map(str.strip, text.split("\n")), 1):
        at_most(MAX_ROW_CHARACTERS, len(row), "characters in one line")
        if title := _TITLE.match(row):
            sections.append(_Section(line, title[1].lower(), title[2]))
        elif row and not row.startswith(("%", "#", "/*")):
            if not sections:
                raise InputError(f"line {line}: expected Pajek's *Vertices, not {shown(row)}")
            sections[-1].texts.append((line, row))
    kept: list[_Section] = []
    in_network = True
    for section in sections:
        if section.keyword == "network" or section.keyword in _OTHER_OBJECTS:
            in_network = section.keyword == "network"
        elif section.keyword != "vertices" or in_network:
            if section.keyword == "vertices" and kept:
                raise InputError(f"line {section.line}: a second network; keep one in each file")
            kept.append(section)
    if not kept or kept[0].keyword != "vertices":
        raise InputError("a Pajek network must start with *Vertices")
    return kept


class _Reader:
    def __init__(self, vertices: _Section, hints: Hints) -> None:
        if not (sizes := _SIZES.fullmatch(vertices.detail)):
            raise InputError(f"line {vertices.line}: *Vertices needs the number of vertices")
        self._size, self._first_mode = int(sizes[1]), int(sizes[2] or 0)
        at_most(MAX_NODES, self._size, "nodes")
        self._hints = hints
        self._graph = GraphFile()
        self._is_arc: list[bool] = []
        self._attributes: list[dict[str, object]] = []
        self._relations: set[str] = set()
        self._timed = False
        self._declare(vertices)

    def add(self, section: _Section) -> None:
        self._relations.update(re.findall(r"^\s*:?\s*(\d+)", section.detail))
        if section.keyword in ("edges", "arcs"):
            self._add_pairs(section)
        elif section.keyword in ("edgeslist", "arcslist"):
            self._add_lists(section)
        elif section.keyword == "matrix":
            self._add_matrix(section)
        else:
            raise InputError(f"line {section.line}: cannot read {shown('*' + section.keyword)}")

    def finish(self) -> GraphFile:
        if len(self._relations) > 1:
            self._hints.note(f"the edges of all {len(self._relations)} relations count")
        if self._timed:
            self._hints.note("times are ignored, so every edge counts")
        if any("weight" in edge for edge in self._attributes):
            for edge in self._attributes:
                edge.setdefault("weight", "1")
        self._graph.edge_attributes += self._attributes
        set_direction(self._graph, self._is_arc)
        return self._graph

    def _declare(self, vertices: _Section) -> None:
        graph = self._graph
        unplaced = []
        for line, (first, *words) in vertices.rows():
            if not (number := _VERTEX.fullmatch(first)):
                raise InputError(f"line {line}: expected a vertex's number, not {shown(first)}")
            attributes = _vertex_attributes(words)
            graph.declare(int(number[1]), attributes, f"line {line}")
            if words[1:4] == ["0.0", "0.0", "ellipse"]:
                unplaced.append(attributes)
        # NetworkX writes this for each node that has no coordinates.
        for attributes in unplaced if len(unplaced) > 1 else ():
            del attributes["x"], attributes["y"]
        # A full list may number its vertices as it likes. Any other counts from 1.
        if len(graph.nodes) != self._size:
            graph.nodes = {**dict.fromkeys(range(1, self._size + 1), {}), **graph.nodes}  # noqa: RUF024
        if len(graph.nodes) != self._size:
            raise InputError(
                f"line {vertices.line}: *Vertices promises the numbers 1 to {self._size}, "
                "but others follow"
            )

    @cached_property
    def _labelled(self) -> dict[object, list[int | str]]:
        labelled: dict[object, list[int | str]] = {}
        for node, attributes in self._graph.nodes.items():
            labelled.setdefault(attributes.get("label"), []).append(node)
        return labelled

    def _vertex(self, word: str, line: int) -> int | str:
        if number := _VERTEX.fullmatch(word):
            if int(number[1]) in self._graph.nodes:
                return int(number[1])
        elif len(found := self._labelled.get(word, [])) == 1:
            return found[0]
        raise InputError(f"line {line}: undeclared node {shown(word)}")

    def _add(self, line: int, u: str, v: str, attributes: dict[str, object], arc: bool) -> None:
        self._graph.edges.append((self._vertex(u, line), self._vertex(v, line)))
        self._graph.lines.append(line)
        self._attributes.append(attributes)
        self._is_arc.append(arc)
        at_most(MAX_EDGES, len(self._is_arc), "edges or links")

    def _add_pairs(self, section: _Section) -> None:
        for line, words in section.rows():
            if words[0].endswith(":"):
                self._relations.add(words.pop(0)[:-1])
            if len(words) < 2:
                raise InputError(f"line {line}: expected two vertices")
            u, v, *rest = words
            self._timed = self._timed or any(word.startswith("[") for word in rest)
            self._add(line, u, v, _edge_attributes(rest, line), section.keyword == "arcs")

    def _add_lists(self, section: _Section) -> None:
        """Lists of neighbours often give an edge from both ends, so they count as arcs."""
        for line, words in section.rows():
            u, *neighbours = (word.removeprefix("-") for word in words)
            for v in neighbours:
                self._add(line, u, v, {}, arc=True)

    def _add_matrix(self, section: _Section) -> None:
        """In a network of two modes, the rows are the first mode and the columns the second."""
        nodes = list(map(str, sorted(self._graph.nodes)))
        heads, columns = nodes[: self._first_mode or None], nodes[self._first_mode :]
        entries: dict[tuple[int, int], tuple[int, str]] = {}
        count = 0
        for line, words in section.rows():
            for word in words:
                if not _NUMBER.fullmatch(word):
                    raise InputError(f"line {line}: {shown(word)} in the matrix is not a number")
                if columns and not _ZERO.fullmatch(word):
                    entries[divmod(count, len(columns))] = line, word
                count += 1
            at_most(MAX_EDGES, len(entries), "edges or links")
        if count != len(heads) * len(columns):
            raise InputError(
                f"line {section.line}: the matrix needs {len(heads)} rows of {len(columns)} "
                f"numbers, but has {count} numbers"
            )
        symmetric = not self._first_mode and all(
            entries.get((j, i), (0, ""))[1] == value for (i, j), (_, value) in entries.items()
        )
        halved = symmetric and self._hints.two_way != "keep"
        if halved and any(value not in ("1", "1.0") for _, value in entries.values()):
            self._hints.note("each entry of the matrix is one edge's weight, and no count of edges")
        for (i, j), (line, value) in entries.items():
            if i <= j or not halved:
                self._add(line, heads[i], columns[j], {"weight": value}, arc=not halved)


def _vertex_attributes(words: list[str]) -> dict[str, object]:
    """A label, up to three coordinates, a shape, and then named parameters; each is optional."""
    if not words:
        return {}
    label, *rest = words
    numbers = next((i for i, word in enumerate(rest) if not _NUMBER.fullmatch(word)), len(rest))
    parameters = rest[numbers + (len(rest) - numbers) % 2 :]
    attributes: dict[str, object] = {
        "label": _CHARACTER_REFERENCE.sub(lambda found: html.unescape(found[0]), label)
    }
    if numbers >= 2:
        attributes.update(x=rest[0], y=rest[1])
    for key, value in zip(parameters[::2], parameters[1::2], strict=True):
        attributes.setdefault(key, value)
    return attributes


def _edge_attributes(words: list[str], line: int) -> dict[str, object]:
    """A weight, and then named parameters; each is optional."""
    attributes: dict[str, object] = {}
    if words and (not words[0][:1].isalpha() or len(words) == 1) and words[0][:1] != "[":
        attributes["weight"] = words.pop(0)
        if words and _NUMBER.fullmatch(words[0]):
            raise InputError(
                f"line {line}: an edge has two vertices and one weight; "
                "lists of neighbours belong under *Edgeslist"
            )
    for key, value in zip(words[::2], words[1::2], strict=False):
        if key[:1].isalpha() and key.lower() not in _DRAWING:
            attributes[key] = value
    return attributes
