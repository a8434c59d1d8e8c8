"""What `tapcert fuzz` shows while it runs, and when it ends."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tapcert.errors import printable
from tapcert.fuzzing.campaign.results import DRAWS, Results
from tapcert.fuzzing.campaign.summary import Summary
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.failures.folder import certificate_path
from tapcert.fuzzing.junit import Case, case_of
from tapcert.outputs.certificate import instance_as_json

_SHOWN_CHARACTERS = 400


@contextmanager
def progress_bar(examples: int | None) -> Iterator[Callable[[Results], None]]:
    if not sys.stderr.isatty():
        yield lambda results: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    columns = (BarColumn(20), MofNCompleteColumn(), "{task.description}")
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=examples)

        def show(results: Results) -> None:
            found = (
                _counted(len(results.failures), "failure") + ", shrinking" * results.is_shrinking
            )
            description = f"{_pace(results.summary)}, {found}"
            bar.update(task, completed=results.summary.examples, description=description)

        yield show


def as_json(results: Results) -> dict[str, object]:
    failures = [
        {
            "id": failure.id,
            "invariant": failure.invariant,
            "cause": failure.cause,
            "message": failure.message,
            "path": str(failure.path),
            "instance": instance_as_json(failure.instance),
            "minimal": failure.key in results.minimal,
            "certificate": failure.certificate and str(certificate_path(failure)),
            "replay": failure.replay,
        }
        for failure in _failures(results)
    ]
    return {**results.summary.as_json(), "failures": failures}


def as_cases(results: Results) -> list[Case]:
    cases = [case_of(failure, failure.message) for failure in _failures(results)]
    return cases or [Case("campaign", "every check", results.summary.seconds)]


def as_text(results: Results) -> str:
    summary = results.summary
    lines = [line for failure in _failures(results) for line in _described(failure, results)]
    lines.append(
        f"{_counted(summary.examples, 'draw')} in {summary.seconds:.1f} s "
        f"with seed {summary.seed}: {_pace(summary)}"
    )
    width = max(map(len, summary.cases), default=0)
    lines += [
        f"  {name:{width}} {count:7} {count / summary.examples:5.0%}"
        for name, count in summary.cases.items()
    ]
    if summary.solver is None and summary.examples:
        lines.append(f"Certificates: {results.folder / DRAWS}")
    lines.append(f"Ended because {summary.ended}.")
    found = _counted(len(results.failures), "failure")
    lines.append(f"{found}, saved in {results.folder}" if results.failures else "No failure.")
    return "\n".join(map(printable, lines))


def _failures(results: Results) -> list[Failure]:
    return [failure for _, failure in sorted(results.failures.items())]


def _described(failure: Failure, results: Results) -> Iterator[str]:
    instance = instance_as_json(failure.instance)
    rows = {
        "edges": json.dumps(instance["edges"]),
        "links": json.dumps(instance["links"]),
        "returned": failure.returned is not None and _cut(json.dumps(failure.returned)),
        "note": failure.key not in results.minimal
        and "shrinking was cut short; fuzz again to go on",
        "proof": failure.certificate and str(certificate_path(failure)),
        "replay": failure.replay,
    }
    yield f"FAILED {failure.invariant} [{failure.id}]: {failure.message}"
    yield from (f"  {name:9}{text}" for name, text in rows.items() if text)
    yield ""


def _pace(summary: Summary) -> str:
    rate = f"{summary.examples / max(summary.seconds, 1e-3):.0f} draws/s"
    worst = summary.worst_ratio
    return rate if worst is None else f"{rate}, worst ratio {float(worst):.4g}"


def _cut(text: str) -> str:
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "..."


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
