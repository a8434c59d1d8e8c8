"""Reduces whatever a solver produced to plain values, inside the solver's own process."""

import numbers
import traceback
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations, islice
from pathlib import Path

from tapcert.errors import shown
from tapcert.model.instance import Edge, Instance, Node

MAX_PAIRS = 100_000
HANG = "hang"
TRIVIAL = Instance([(0, 1), (0, 2)], [(1, 2)])

_SHOWN_CHARACTERS = 300


@dataclass(frozen=True)
class Fault:
    """A call that gave no list of pairs, or a property that did not hold.

    `returned` is the start of a malformed answer.
    """

    invariant: str
    cause: str
    message: str
    returned: str | None = None


Reply = list[Edge] | Fault


def trivial(connectivity: int | None) -> Instance:
    """The least instance that a solver may be given: a clique that lacks one edge."""
    if connectivity is None:
        return TRIVIAL
    *edges, link = combinations(range(connectivity + 1), 2)
    return Instance(edges, [link], nodes=link)


def in_order(nodes: Iterable[Node]) -> list[Node]:
    return sorted(nodes, key=lambda node: (isinstance(node, str), node))


def read_answer(answer: object) -> Reply:
    if isinstance(answer, str | bytes) or not isinstance(answer, Iterable):
        return malformed("not a list", f"expected a list of pairs, not {shown(answer)}", answer)
    items = list(islice(answer, MAX_PAIRS + 1))
    if len(items) > MAX_PAIRS:
        return malformed("too long", f"the answer has over {MAX_PAIRS} items", items[:10])
    pairs = []
    for item in items:
        is_listed = isinstance(item, Iterable) and not isinstance(item, str | bytes | dict)
        match [_node(end) for end in islice(item, 3)] if is_listed else None:
            case [int() | str() as u, int() | str() as v]:
                pairs.append((u, v))
            case _:
                return malformed("not a pair", f"{shown(item)} is not a pair of nodes", items)
    return pairs


def malformed(cause: str, message: str, answer: object) -> Fault:
    return Fault("malformed", cause, message, shown(answer))


def crash(error: BaseException) -> Fault:
    """Describe an exception. The cause omits the message and line, which vary with the instance."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    # The stack runs out in whichever function happens to be on top.
    where = "" if isinstance(error, RecursionError) else f" in {frame.name}"
    place = f"{Path(frame.filename).name}, line {frame.lineno}"
    return Fault("crash", f"{type(error).__name__}{where}", f"{summary(error)} ({place})")


def summary(error: BaseException) -> str:
    described = traceback.TracebackException(type(error), error, None)
    return f"{type(error).__name__}: {described}".removesuffix(": ")[:_SHOWN_CHARACTERS]


def _node(value: object) -> Node | None:
    """Return the value as a node, or None. NumPy's integers and strings become Python's own."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        return int(value) if int(value).bit_length() <= 1024 else None
    return "".join(value) if isinstance(value, str) else None
