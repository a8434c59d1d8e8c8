"""A plan may list more than it builds, and mark the chosen links in a column or an attribute."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

from tapcert.errors import InputError, shown
from tapcert.inputs.graph_file import GraphFile, Hints, listed
from tapcert.inputs.headings import is_cost_heading, is_serial_heading, speaks_of_direction

_CHOICE = re.compile(
    r"(?:is|to|in)?[ _]?(?:added|add|selected|select|chosen|choose|build|built|buy|bought|used?"
    r"|included?|pick(?:ed)?|approved|plan|solution|decision|x"
    r"|bauen|gewählt|auswahl)\??(?: ?\(.{1,10}\))?",
    re.I,
)
_YES = {"true", "t", "yes", "y", "x", "✓", "✔", "wahr", "ja", "oui", "vrai"}
_NO = {"false", "f", "no", "n", "", "-", "none", "falsch", "nein", "non", "faux"}
_SOLVER_TOLERANCE = 1e-5


def may_mark(heading: str, values: Iterable[object]) -> bool:
    if is_cost_heading(heading) or is_serial_heading(heading) or speaks_of_direction(heading):
        return False
    return bool(_CHOICE.fullmatch(heading)) or all(_mark(x) is not None for x in values)


def chosen_edges(plan: GraphFile, hints: Hints) -> Sequence[int]:
    """The positions of the plan's links. `solve --graphml` marks its own as `added`."""
    columns = {}
    for key in dict.fromkeys(chain.from_iterable(plan.edge_attributes)):
        values = [own.get(key, "") for own in plan.edge_attributes]
        if may_mark(str(key), values) and any(value != "" for value in values):
            columns[str(key)] = list(map(_mark, values))
    # A column that says neither yes nor no, such as a reactance `x`, chooses nothing.
    choices = [x for x, marks in columns.items() if _CHOICE.fullmatch(x) and {*marks} != {None}]
    if not choices:
        for key in [key for key, marks in columns.items() if {True, False} == set(marks)][:1]:
            hints.note(
                f"every link counts, though {shown(key)} marks only some; "
                "name it 'selected' if the plan is those alone"
            )
        return range(len(plan.edges))
    key, marks = choices[0], columns[choices[0]]
    if any(columns[other] != marks for other in choices):
        raise InputError(f"{listed(choices)} mark different links as chosen; keep one of them")
    if None in marks:
        position = marks.index(None)
        raise InputError(
            f"{plan.where(position)}: {shown(plan.edge_attributes[position][key])} under "
            f"{shown(key)} is neither yes nor no; correct it, or rename a column that marks nothing"
        )
    chosen = [edge for edge, mark in enumerate(marks) if mark]
    if len(chosen) < len(marks):
        hints.note(
            f"the plan is the {len(chosen):,} of its {len(marks):,} edges that are {shown(key)}"
        )
    return chosen


def _mark(value: object) -> bool | None:
    word = str(value).strip().casefold()
    if word in _YES or word in _NO:
        return word in _YES
    try:
        number = float(word.replace(",", "."))
    except ValueError:
        return None
    return next((bool(x) for x in (0, 1) if abs(number - x) < _SOLVER_TOLERANCE), None)
