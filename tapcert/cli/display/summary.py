"""A result as a person reads it, and as a program does."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from tapcert.api.result import Result, priced_links
from tapcert.api.task import Task
from tapcert.cli.display.overview import overview_as_json
from tapcert.errors import Pair, WeakCut, counted, printable
from tapcert.model.instance import Instance, Link
from tapcert.verifier.text import number_text, percent_text
from tapcert.verifier.verdict import headline

_LISTED = 20
_LISTED_NODES = 10


def as_json(result: Result, certificate: Path) -> dict[str, object]:
    fields: dict[str, object] = {
        "verdict": result.verdict.kind,
        "status": result.status,
        "partial": result.verdict.partial,
        "cost": str(result.cost),
        "lower_bound": str(result.lower_bound),
        "gap": None if result.gap is None else str(result.gap),
        "links": result.links,
        "uncoverable": result.uncoverable,
        "method": result.method,
        "certificate": str(certificate),
        "notes": result.notes,
    }
    return fields | {key: value for key, value in result.details.items() if key not in fields}


def no_plan_as_json(
    status: str, uncoverable: Sequence[Pair], method: str, notes: Sequence[str]
) -> dict[str, object]:
    """The fields of `as_json`, for a run that ends without a safe plan."""
    return {
        "verdict": status,
        "status": status,
        "partial": None,
        "cost": None,
        "lower_bound": None,
        "gap": None,
        "links": [],
        "uncoverable": uncoverable,
        "method": method,
        "certificate": None,
        "notes": notes,
    }


def task_as_json(task: Task, weakest_cut: WeakCut | None) -> dict[str, object]:
    """What was read, and if a connectivity was asked for, how much of it the candidates reach."""
    read = {"read": overview_as_json(task)}
    if task.connectivity is None:
        return {**read}
    return {
        "connectivity": task.connectivity,
        "reached": weakest_cut and weakest_cut.crossing,
        "weakest_cut": weakest_cut and weakest_cut._asdict(),
        **read,
    }


def as_lines(result: Result, instance: Instance, certificate: Path) -> Iterator[str]:
    yield headline(result.verdict)
    if result.links:
        yield f"Add {counted(len(result.links), 'link')}:"
        yield from priced_listing(priced_links(result), instance.labels)
    elif result.verdict.version > 1 and not result.partial:
        yield f"The network has connectivity {result.verdict.connectivity}, so it needs no link."
    elif not result.partial:
        yield "The network has no bridge, so it needs no link."
    yield from closing_lines(result, instance, certificate)


def uncoverable_lines(result: Result, instance: Instance) -> Iterator[str]:
    if result.verdict.version > 1 and (cut := result.weakest_cut):
        yield f"Connectivity {cut.needed} is NOT reached. With all the links, the weakest cut is:"
        yield from cut_lines(cut, instance.labels)
        title = f"Cuts below {cut.needed} remain at {counted(len(result.uncoverable), 'edge')}:"
    else:
        title = f"No link covers {counted(len(result.uncoverable), 'bridge')}:"
    if result.uncoverable:
        yield title
        yield from listing(result.uncoverable, instance.labels)


def cut_lines(cut: WeakCut, labels: Mapping[Any, str]) -> Iterator[str]:
    nodes = ", ".join(_name(node, labels) for node in cut.nodes[:_LISTED_NODES])
    if len(cut.nodes) > _LISTED_NODES:
        nodes += f" and {len(cut.nodes) - _LISTED_NODES:,} more"
    yield f"  around {nodes}: it has {cut.crossing} of {cut.needed}"
    for kind, pairs in ("edge", cut.edges), ("link", cut.links):
        yield from (f"    {kind} {_joined(u, v, labels)}" for u, v in pairs)


def closing_lines(result: Result, instance: Instance, certificate: Path) -> Iterator[str]:
    yield from uncoverable_lines(result, instance)
    gap = "unbounded" if result.gap is None else percent_text(result.gap)
    lifted = "what the links can lift" if result.verdict.version > 1 else "the other bridges"
    scope = f" for {lifted}" * result.partial
    yield f"cost         {number_text(result.cost)}"
    yield f"lower bound  {number_text(result.lower_bound)}"
    yield f"gap          {gap}" + f" (proved optimal{scope})" * (result.gap == 0)
    yield f"certificate  {printable(str(certificate))}"


def listing(pairs: Sequence[Pair], labels: Mapping[Any, str]) -> Iterator[str]:
    return _shortened([_joined(u, v, labels) for u, v in pairs[:_LISTED]], len(pairs))


def priced_listing(links: Sequence[Link], labels: Mapping[Any, str]) -> Iterator[str]:
    rows = [(_joined(u, v, labels), number_text(cost)) for u, v, cost in links[:_LISTED]]
    width = max((len(ends) for ends, _ in rows), default=0)
    return _shortened([f"{ends:{width}}  {cost}" for ends, cost in rows], len(links))


def _joined(u: Hashable, v: Hashable, labels: Mapping[Any, str]) -> str:
    return f"{_name(u, labels)} -- {_name(v, labels)}"


def _name(node: Hashable, labels: Mapping[Any, str]) -> str:
    # Quotes tell the string "1" from the integer 1, and show stray spaces.
    plain = not isinstance(node, str) or _is_words(node)
    text = str(node) if plain or node in labels else f'"{node}"'
    label = labels.get(node, text)
    return printable(text if label == text else f"{label} [{text}]")


def _is_words(name: str) -> bool:
    return name == name.strip(" -") and name.replace("-", "_").replace(" ", "_").isidentifier()


def _shortened(items: list[str], total: int) -> Iterator[str]:
    yield from (f"  {item}" for item in items)
    if total > len(items):
        yield f"  ... and {total - len(items):,} more, which --json lists"
