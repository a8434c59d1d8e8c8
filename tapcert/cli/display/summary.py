"""A result as a person reads it, and as a program does."""

import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

from tapcert.api.result import Pair, Result
from tapcert.errors import printable
from tapcert.outputs.plans import exact_text

_LISTED = 20


def as_json(result: Result, certificate: Path) -> dict[str, object]:
    fields: dict[str, object] = {
        "status": result.status,
        "cost": str(result.cost),
        "lower_bound": str(result.lower_bound),
        "gap": None if result.gap is None else str(result.gap),
        "links": result.links,
        "uncoverable": result.uncoverable,
        "method": result.method,
        "certificate": str(certificate),
    }
    return fields | {key: value for key, value in result.details.items() if key not in fields}


def infeasible_as_json(uncoverable: list[Pair], method: str) -> dict[str, object]:
    return {
        "status": "infeasible",
        "cost": None,
        "lower_bound": None,
        "gap": None,
        "links": [],
        "uncoverable": uncoverable,
        "method": method,
        "certificate": None,
    }


def as_lines(result: Result, labels: Mapping[Any, str], certificate: Path) -> Iterator[str]:
    def name(node: Hashable) -> str:
        # Quotes tell the string "1" from the integer 1, and show stray spaces.
        plain = not isinstance(node, str) or _is_words(node)
        text = str(node) if plain or node in labels else f'"{node}"'
        label = labels.get(node, text)
        return printable(text if label == text else f"{label} [{text}]")

    def joined(pairs: Sequence[Pair]) -> list[str]:
        return [f"{name(u)} -- {name(v)}" for u, v in pairs[:_LISTED]]

    links = joined(result.links)
    width = max(map(len, links), default=0)
    priced = zip(links, result.link_costs, strict=False)
    if links:
        yield f"Add {_counted(len(result.links), 'link')}:"
        yield from _listing([f"{x:{width}}  {exact_text(c)}" for x, c in priced], len(result.links))
    elif not result.uncoverable:
        yield "The network has no bridge, so it needs no link."
    if result.uncoverable:
        yield f"No link covers {_counted(len(result.uncoverable), 'bridge')}:"
        yield from _listing(joined(result.uncoverable), len(result.uncoverable))
    yield f"cost         {exact_text(result.cost)}"
    yield f"lower bound  {exact_text(result.lower_bound)}"
    yield f"gap          {gap_text(result.gap)}" + " (proved optimal)" * (result.gap == 0)
    yield f"certificate  {printable(str(certificate))}"
    yield from map(printable, result.notes)


def gap_text(gap: Fraction | None) -> str:
    """Rounded up, so that it never claims more than is proved."""
    if gap is None:
        return "unbounded"
    return f"{exact_text(Fraction(math.ceil(gap * 100_000), 1000))}%"


def _is_words(name: str) -> bool:
    return name == name.strip(" -") and name.replace("-", "_").replace(" ", "_").isidentifier()


def _listing(items: list[str], total: int) -> Iterator[str]:
    yield from (f"  {item}" for item in items)
    if total > len(items):
        yield f"  ... and {total - len(items):,} more, which --json lists"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
