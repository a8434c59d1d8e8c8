"""Weighs which two columns hold the ends, where more than one pair could."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, zip_longest

import numpy as np

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import Hints
from tapcert.inputs.headings import is_coordinate_heading, is_label_heading
from tapcert.inputs.names import Names
from tapcert.inputs.tables.matrices import counts_up
from tapcert.inputs.tables.rows import Table
from tapcert.model.components import components

Columns = tuple[int, int]
Pairs = list[tuple[str, str]]

_DATE_OR_MEASURE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*|\d\d?:\d\d.*|-?\d+[.,]\d*[1-9]\d*"
)
_YEAR = re.compile(r"(?:19|20)\d\d|")
_COUNTERPARTS = (["ab"], ["az"], ["01"], ["12"], ["pq"])
_TOO_LONG_FOR_CHANCE = 12
_MOST_COLUMNS = 12
_MOST_RIVALS = 6


@dataclass(frozen=True)
class EndChoice:
    """The rows from `start` on. `network` is None where they are the network's own edges."""

    table: Table
    start: int
    header: list[str]
    network: Names | None
    hints: Hints

    def among_named(self, candidates: Sequence[Columns], line: int) -> Columns:
        """The usual headings name several pairs, the likeliest first."""
        read = {columns: self.pairs(columns) for columns in candidates}
        possible = [columns for columns in candidates if self._could_be_ends(read[columns])]
        first, *rivals = possible or candidates[:1]
        for rival in rivals:
            if not self._yields(rival, read[rival], read[first]):
                raise InputError(
                    f"line {line}: the nodes could be under {self._shown(first)} or under "
                    f"{self._shown(rival)}; pass {self.option(first)} or {self.option(rival)}"
                )
        other = next(columns for columns in candidates if columns != first)
        self.hints.note(
            f"line {line}: the nodes are under {self._shown(first)}, not {self._shown(other)}, "
            f"unless you pass --{self._flag}"
        )
        return first

    def check_first_two(self, free: Sequence[int], line: int) -> None:
        """The first free column may only name the rows, as in `cable,left,right`."""
        if self._are_headed_alike((free[0], free[1])):
            return
        first_two = free[0], free[1]
        rivals = [x for x in self.likeliest(free) if x != first_two][:_MOST_RIVALS]
        # The top rows rule out most rivals, which spares a long table its passes.
        plausible = _is_plausible(self._top_pairs(first_two))
        rivals = [
            rival
            for rival in rivals
            if self._are_headed_alike(rival)
            or not (_has_loop(self._top_pairs(rival)) or (plausible and free[0] in rival))
        ]
        own = [pair for pair in self.pairs(first_two) if all(pair)] if rivals else []
        for rival in rivals:
            pairs = [pair for pair in self.pairs(rival) if any(pair)]
            if self._are_headed_alike(rival):
                outweighs = self._could_be_ends(pairs) and len(pairs) >= len(own)
            else:
                outweighs = len(pairs) >= len(own) > 1 and self._outweighs(pairs, own)
            if outweighs and {*map(frozenset, pairs)} != {*map(frozenset, own)}:
                what = "may only number the rows" if not self.header else "may hold no nodes"
                doubted = free[1] if free[0] in rival else free[0]
                raise InputError(
                    f"line {line}: column {doubted + 1} {what}, as {self._shown(rival)} also form "
                    f"a network; pass {self.option(rival)} or {self.option(first_two)}"
                )

    def likeliest(self, free: Sequence[int]) -> list[Columns]:
        """Pairs of columns, first those headed alike and those that share the most names."""

        def likeness(columns: Columns) -> tuple[bool, int]:
            if self._are_headed_alike(columns):
                return True, 0
            pairs = self._top_pairs(columns)
            shared = {u for u, _ in pairs} & {v for _, v in pairs}
            return False, len(shared) - 2 * sum(u == v for u, v in pairs)

        return sorted(combinations(free[:_MOST_COLUMNS], 2), key=likeness, reverse=True)

    def unusual_rivals(self, named: Columns) -> list[Columns]:
        """`from` and `to` may hold years or posts, while `Mast A` and `Mast B` hold the nodes."""
        own = self._top_pairs(named)
        if self.network is not None or len(own) < 3:
            return []
        # A pair further right is a rival only if the named one forms no network.
        stop = min(named) if _share_a_name(own) else len(self.header)
        free = [
            column
            for column, name in enumerate(self.header[:stop])
            if column not in named and not is_coordinate_heading(name)
        ]
        return [
            rival
            for rival in filter(self._are_headed_alike, combinations(free[:_MOST_COLUMNS], 2))
            if _share_a_name(pairs := self._top_pairs(rival)) and not _has_loop(pairs)
        ]

    @property
    def _flag(self) -> str:
        return "ends" if self.network is None else "links-ends"

    def option(self, columns: Columns) -> str:
        names = [self.header[column] for column in columns] if self.header else []
        if not names or any(self.header.count(x) > 1 or "," in x or not x for x in names):
            names = [str(column + 1) for column in columns]
        both = ",".join(names)
        return (
            f"--{self._flag} {both if re.fullmatch('[A-Za-z0-9_,]{1,60}', both) else shown(both)}"
        )

    def _shown(self, columns: Columns) -> str:
        if self.header:
            return " and ".join(shown(self.header[column]) for column in columns)
        return f"columns {columns[0] + 1} and {columns[1] + 1}"

    def pairs(self, columns: Columns) -> Pairs:
        first, second = columns
        return [
            (row[first] if first < len(row) else "", row[second] if second < len(row) else "")
            for _, row in self.table.rows(self.start)
        ]

    def _top_pairs(self, columns: Columns) -> Pairs:
        first, second = columns
        rows = (row for _, row in self.table.top[self.start :] if len(row) > max(columns))
        return [(row[first], row[second]) for row in rows if row[first] and row[second]]

    def _are_headed_alike(self, columns: Columns) -> bool:
        """As `A` and `B` are, or `Mast 1` and `Mast 2`."""
        if not self.header:
            return False
        first, second = (self.header[column].casefold() for column in columns)
        differences = [a + b for a, b in zip_longest(first, second, fillvalue="") if a != b]
        return differences in _COUNTERPARTS or (first, second) == ("left", "right")

    def _could_be_ends(self, pairs: Pairs) -> bool:
        names = set(chain.from_iterable(filter(any, pairs)))
        if self.network is not None:
            return bool(names) and all(map(self.network.knows, names))
        dates = sum(bool(_DATE_OR_MEASURE.fullmatch(name)) for name in names)
        return 2 * dates < len(names) - 1 or len(names - {""}) > 1 > dates

    def _yields(self, rival: Columns, pairs: Pairs, own: Pairs) -> bool:
        """Whether the rival columns say the same as the first pair, or only describe its nodes."""
        if all({*a} == {*b} for a, b in zip(pairs, own, strict=True)):
            return True
        if any(self.header.count(self.header[column]) > 1 for column in rival):
            return False
        described = set(zip(chain.from_iterable(own), chain.from_iterable(pairs), strict=True))
        describes = len(described) == len({node for node, _ in described})
        if self.network is not None:
            return describes and not all(self.network.has_id(x) for _, x in described)
        if describes or all(is_label_heading(self.header[column]) for column in rival):
            return describes or _share_a_name(own)
        rows = [pair for pair in pairs if any(pair)]
        if _are_years(rows) and not _are_years(own) and _share_a_name(own):
            return _is_connected(own)
        gaps = len(rows) < sum(map(all, own)) or not all(map(all, rows))
        return _is_connected([pair for pair in own if all(pair)]) and (
            gaps or not _is_connected(rows) or (_share_a_name(own) and not _share_a_name(rows))
        )

    def _outweighs(self, pairs: Pairs, own: Pairs) -> bool:
        """A weight beside each edge can look like a node, so this takes strong evidence."""
        names = set(chain.from_iterable(pairs))
        if "" in names or _has_loop(pairs) or not self._could_be_ends(pairs):
            return False
        if len({v for _, v in pairs}) == 1:
            return False
        if self.network is not None:
            return _has_loop(own) or not self._could_be_ends(own)
        if not _is_connected(pairs):
            # Both readings may be of islands, so only the names can tell them apart.
            if _is_connected(own) or not _share_a_name(pairs):
                return False
            firsts = [u for u, _ in own]
            if counts_up(firsts) or not (_share_a_name(own) or all(map(str.isdecimal, firsts))):
                return True
        elif _has_loop(own) or not _is_connected(own):
            return _share_a_name(pairs) or not _share_a_name(own)
        if not _share_a_name(own):
            return _share_a_name(pairs) and bool(self.header)
        numbers = sorted(int(name) for name in names if name.isdecimal() and len(name) < 19)
        return (
            len({u for u, _ in own}) == len(own)
            and len(numbers) == len(names) == numbers[-1] - numbers[0] + 1
            and numbers[0] <= 1
            and 3 * len({v for _, v in pairs}) >= len(names)
            and (
                len(own) >= _TOO_LONG_FOR_CHANCE or (len(own) > 3 and "0" in {v for _, v in pairs})
            )
        )


def _is_plausible(pairs: Pairs) -> bool:
    return _share_a_name(pairs) and 4 * sum(u == v for u, v in pairs) < len(pairs)


def _are_years(pairs: Pairs) -> bool:
    return all(map(_YEAR.fullmatch, chain.from_iterable(pairs)))


def _has_loop(pairs: Pairs) -> bool:
    return any(u == v for u, v in pairs)


def _share_a_name(pairs: Pairs) -> bool:
    return not {u for u, _ in pairs}.isdisjoint(v for _, v in pairs)


def _is_connected(pairs: Iterable[tuple[str, str]]) -> bool:
    number: dict[str, int] = {}
    numbered = (number.setdefault(name, len(number)) for name in chain.from_iterable(pairs))
    ends = np.fromiter(numbered, np.int64)
    return not components(len(number), ends[0::2], ends[1::2]).any()
