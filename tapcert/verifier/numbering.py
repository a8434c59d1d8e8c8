"""Gives each node a number, by which lists can be indexed."""

from collections.abc import Iterable, Sequence
from itertools import repeat

from .records import Node
from .tree import packed


class Numbering:
    """Distinct `names` get distinct numbers below `size`. No other node gets one of those.

    Small natural numbers stand for themselves, which may leave some numbers unused. Any other
    names are looked up by their text, because integers can be chosen to hash alike.
    """

    def __init__(self, names: Sequence[Node | None]) -> None:
        self._by_text: dict[str, int] | None = None
        if all(type(name) is int and 0 <= name <= len(names) for name in names):
            self.size = len(names) + 1
            self.of_names = packed(self.numbers(names))
        else:
            by_text: dict[str, int] = {}
            texts = map(ascii, names)
            self.of_names = packed(by_text.setdefault(text, len(by_text)) for text in texts)
            self._by_text, self.size = by_text, len(by_text)

    def numbers(self, nodes: Iterable[Node | None]) -> Iterable[int]:
        """A node that has no number gets `size`."""
        size = self.size
        if self._by_text is None:
            return [node if type(node) is int and 0 <= node < size else size for node in nodes]
        return map(self._by_text.get, map(ascii, nodes), repeat(size))
