"""What every reader is told, and what it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tapcert.errors import InputError, shown
from tapcert.inputs.nodes.places import Places
from tapcert.model.instance import Edge, Instance, Node
from tapcert.model.provenance import Doubt

Attributes = Mapping[str, object]

UNIT_COSTS = "none"  # The value of `--cost` that makes every link cost 1.


@dataclass(frozen=True)
class Hints:
    """The user's word on what a file leaves open.

    `note` hears of what was assumed, and `doubt` of guesses that only some connectivities bear.
    """

    cost: str | None = None
    xy: tuple[str, ...] | None = None
    lonlat: tuple[str, ...] | None = None
    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    header: bool | None = None
    links_header: bool | None = None
    two_way: Literal["merge", "keep"] | None = None
    ends: tuple[str, str] | None = None
    links_ends: tuple[str, str] | None = None
    circuits: str | None = None
    match: Literal["id", "label"] | None = None
    junctions: Literal["ends", "vertices"] | None = None
    snap: float | None = None
    sheet: str | None = None
    note: Callable[[str], None] = lambda sentence: None
    doubt: Callable[[Doubt], None] = lambda doubt: None


@dataclass
class GraphFile:
    """A file's nodes and edges, which may stand for a network or for links.

    `edge_attributes` and `lines` run parallel to `edges`, or are empty.
    `why_directed` is the evidence that a refusal shows where `direction` is "directed".
    `typed` says that the format tells the integer 7 from the string "7".
    `columns` says which columns or attributes were read as the "ends", the "cost" and so on.
    `crs` is the coordinate reference system as the file states it.
    """

    edges: list[Edge] = field(default_factory=list)
    nodes: dict[Node, Attributes] = field(default_factory=dict)
    edge_attributes: list[Attributes] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    direction: Literal["undirected", "directed", "unstated"] = "undirected"
    why_directed: str = "the file says that they are directed"
    typed: bool = False
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    crs: str | None = None

    def where(self, edge: int) -> str:
        return f"line {self.lines[edge]}" if self.lines else f"entry {edge + 1}"

    def declare(self, node: Node, attributes: Attributes, where: str) -> None:
        if node in self.nodes:
            raise InputError(f"{where}: node id {shown(node)} is declared twice")
        self.nodes[node] = attributes

    def check_declared(self) -> None:
        """Where nodes are declared, an edge to any other is a slip, and would pass for a leaf."""
        for position, edge in enumerate(self.edges if self.nodes else ()):
            for end in edge:
                if end not in self.nodes:
                    raise InputError(f"{self.where(position)}: undeclared node {shown(end)}")


@dataclass(frozen=True)
class ReadNetwork:
    """`graph` has the attributes of the nodes, unless the file is tapcert's own JSON."""

    instance: Instance
    format: str
    graph: GraphFile | None = None
    places: Places = field(default_factory=Places)
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    declares_nodes: bool = False  # In tapcert's own JSON.


def listed(values: Sequence[object], most: int = 8) -> str:
    return ", ".join(map(shown, values[:most])) + ", ..." * (len(values) > most)
