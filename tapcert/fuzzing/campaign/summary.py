"""What a campaign covered, and the file that keeps it."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from pathlib import Path
from types import NoneType
from typing import Any, Literal

from tapcert.errors import InputError, counted, shown
from tapcert.fuzzing.documents import (
    Fields,
    Format,
    connectivity_field,
    exact,
    listed_instance,
    optional_exact,
    optional_text,
    saved_connectivity,
    saved_instance,
    typed,
)
from tapcert.fuzzing.isolation.properties import REJECTED, UNCHECKED
from tapcert.model.instance import Instance
from tapcert.outputs.atomic import AnyPath

FILE_NAME = "campaign.json"
INTERRUPTED = "it was interrupted"
OUT_OF_TIME = "the time limit was reached"
ERROR = "an error stopped it"
UNFINISHED = "it did not finish"

_FORMAT = Format("tapcert-campaign", "a campaign's summary")
_LEAST_TESTED = Fraction(1, 10)
_BINS = Context(prec=3, rounding=ROUND_CEILING)


@dataclass
class Summary:
    """The contents of `campaign.json`.

    `solver` is a label, or None for the built-in methods, and `ratio` is the bound that was
    required. `ratios` counts the draws at each ratio, rounded up to three digits. `cases` counts
    the draws that showed each case, `slacks` holds each invariant's least slack, and `failures`
    lists ids. `planned` is the number of draws asked for, if any. `unreached` names the invariants
    that compared nothing on any draw, and `skipped` counts the draws on which each lacked a
    reference. With `is_property`, `solver` labels a property.
    """

    solver: str | None
    ratio: Fraction | None
    seed: int
    examples: int = 0
    seconds: float = 0.0
    ended: str = ""
    ratios: dict[Fraction, int] = field(default_factory=dict)
    worst_ratio: Fraction | None = None
    worst_instance: Instance | None = None
    cases: dict[str, int] = field(default_factory=dict)
    slacks: dict[str, Fraction] = field(default_factory=dict)
    failures: list[str] = field(default_factory=list)
    planned: int | None = None
    unreached: list[str] = field(default_factory=list)
    skipped: dict[str, int] = field(default_factory=dict)
    is_property: bool = False
    connectivity: int | None = None

    @property
    def rejected(self) -> int:
        return self.cases.get(REJECTED, 0)

    @property
    def is_vacuous(self) -> bool:
        """The property rejected every draw, and so was never put to the test."""
        return 0 < self.examples == self.rejected and not self.failures

    @property
    def doubts(self) -> list[str]:
        """The reasons why a property's pass may say less than it seems to."""
        if self.failures or self.is_vacuous:
            return []
        doubts = []
        if (tested := self.examples - self.rejected) < self.examples * _LEAST_TESTED:
            doubts.append(f"assume let only {tested} of {self.examples} draws through")
        if self.cases.get(UNCHECKED):
            doubts.append(
                "the property returned None, and has no assert and no return that could be False; "
                "if it checks in another function, end it with 'return True'"
            )
        return doubts

    @property
    def skips(self) -> str:
        """A sentence on the comparisons that were left out."""
        listed = (f"{name} on {counted(n, 'draw')}" for name, n in sorted(self.skipped.items()))
        return f"Skipped in part, for want of an independent reference: {', '.join(listed)}."

    @property
    def is_cut_short(self) -> bool:
        """A time limit is the planned end of a campaign that asked for no number of draws."""
        if self.ended == OUT_OF_TIME:
            return self.examples < (self.planned or 1)
        return self.ended in (INTERRUPTED, ERROR, UNFINISHED)

    @property
    def outcome(self) -> Literal["failed", "incomplete", "passed"]:
        if self.failures:
            return "failed"
        return "incomplete" if self.is_cut_short or self.examples == self.rejected else "passed"

    def refuse_if_vacuous(self) -> None:
        if self.is_vacuous:
            raise InputError(
                f"the property was never tested, as assume rejected all {self.examples} draws; "
                "assume less, change the limits on the draws, or give check_property a strategy"
            )

    def count(
        self,
        instance: Instance,
        ratio: Fraction | None,
        cases: Mapping[str, bool],
        slacks: Mapping[str, Fraction],
        unreached: Set[str] = frozenset(),
        skipped: Set[str] = frozenset(),
    ) -> None:
        self.unreached = sorted(unreached & set(self.unreached) if self.examples else unreached)
        self.examples += 1
        for name, occurred in cases.items():
            self.cases[name] = self.cases.get(name, 0) + occurred
        for name in skipped:
            self.skipped[name] = self.skipped.get(name, 0) + 1
        for name, slack in slacks.items():
            self.slacks[name] = min(slack, self.slacks.get(name, slack))
        if ratio is not None:
            rounded = Fraction(_BINS.divide(ratio.numerator, ratio.denominator))
            self.ratios[rounded] = self.ratios.get(rounded, 0) + 1
            if self.worst_ratio is None or ratio > self.worst_ratio:
                self.worst_ratio, self.worst_instance = ratio, instance

    def as_json(self) -> Fields:
        worst = self.worst_instance
        return {
            "outcome": self.outcome,
            "solver": self.solver,
            "property": self.is_property,
            **connectivity_field(self.connectivity, worst),
            "ratio": optional_text(self.ratio),
            "seed": self.seed,
            "examples": self.examples,
            "planned": self.planned,
            "seconds": round(self.seconds, 3),
            "ended": self.ended,
            "ratios": {str(ratio): count for ratio, count in sorted(self.ratios.items())},
            "worst_ratio": optional_text(self.worst_ratio),
            "worst_instance": worst and saved_instance(worst, self.connectivity),
            "cases": self.cases,
            "slacks": {name: str(slack) for name, slack in sorted(self.slacks.items())},
            "unreached": self.unreached,
            "skipped": dict(sorted(self.skipped.items())),
            "failures": self.failures,
        }


def save_summary(directory: AnyPath, summary: Summary) -> None:
    _FORMAT.write(Path(directory, FILE_NAME), summary.as_json())


def load_summary(directory: AnyPath) -> Summary | None:
    """Return the summary of the last campaign in a folder, or None if there was none."""
    path = Path(directory, FILE_NAME)
    return _FORMAT.read(path, _summary) if path.exists() else None


def _summary(fields: Fields) -> Summary:
    worst, slacks = typed(fields, "worst_instance", dict, NoneType), typed(fields, "slacks", dict)
    return Summary(
        solver=typed(fields, "solver", str, NoneType),
        ratio=optional_exact(fields, "ratio"),
        seed=typed(fields, "seed", int),
        examples=_amount(fields, "examples", int),
        seconds=_amount(fields, "seconds", int, float),
        ended=typed(fields, "ended", str),
        ratios={exact(ratio): count for ratio, count in _counts(fields, "ratios").items()},
        worst_ratio=optional_exact(fields, "worst_ratio"),
        worst_instance=None if worst is None else listed_instance(worst),
        connectivity=saved_connectivity(fields),
        cases=_counts(fields, "cases"),
        slacks={name: exact(typed(slacks, name, str)) for name in slacks},
        failures=_names(fields, "failures"),
        planned=None if fields.get("planned") is None else _amount(fields, "planned", int),
        unreached=_names(fields, "unreached") if "unreached" in fields else [],
        skipped=_counts(fields, "skipped") if "skipped" in fields else {},
        is_property=bool(typed(fields, "property", bool, NoneType)),
    )


def _names(fields: Fields, name: str) -> list[str]:
    names: list[str] = typed(fields, name, list)
    if not all(type(each) is str for each in names):
        raise InputError(f"{shown(name)} is {shown(names)}")
    return names


def _counts(fields: Fields, name: str) -> dict[str, int]:
    table = typed(fields, name, dict)
    return {key: _amount(table, key, int) for key in table}


def _amount(fields: Fields, name: str, *kinds: type) -> Any:
    if not 0 <= typed(fields, name, *kinds) < 2**63:
        raise InputError(f"{shown(name)} is {shown(fields[name])}")
    return fields[name]
