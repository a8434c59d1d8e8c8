"""What `tapcert fuzz` shows while it runs, and when it ends."""

import json
import string
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from tapcert.cli.display.progress import rounded_text, short_text
from tapcert.errors import printable
from tapcert.fuzzing.campaign.results import DRAWS, Results
from tapcert.fuzzing.campaign.summary import INTERRUPTED, Summary
from tapcert.fuzzing.documents import connectivity_field, saved_instance
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.failures.folder import certificate_path
from tapcert.fuzzing.junit import Case, Outcome, case_of
from tapcert.model.instance import has_isolated_nodes
from tapcert.verifier.text import number_text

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
            description = f"{_pace(results.summary, short_text)}, {found}"
            bar.update(task, completed=results.summary.examples, description=description)

        yield show


def as_json(results: Results) -> dict[str, object]:
    failures = [failure_as_json(each, each.key in results.minimal) for each in _failures(results)]
    return {**results.summary.as_json(), "failures": failures}


def failure_as_json(failure: Failure, minimal: bool) -> dict[str, object]:
    return {
        "id": failure.id,
        "invariant": failure.invariant,
        "cause": failure.cause,
        "message": failure.message,
        "path": str(failure.path),
        **connectivity_field(failure.connectivity, failure.instance),
        "instance": saved_instance(failure.instance, failure.connectivity),
        "minimal": minimal,
        "certificate": failure.certificate and str(certificate_path(failure)),
        "replay": failure.replay,
    }


def as_cases(results: Results) -> list[Case]:
    summary = results.summary
    cases = [case_of(failure, "failure", failure.text) for failure in _failures(results)]
    if summary.is_cut_short or summary.outcome == "incomplete":
        is_error = summary.ended == INTERRUPTED or summary.is_vacuous
        outcome: Outcome = "error" if is_error else "skipped"
        cases.append(Case("campaign", "every check", outcome, _shortfall(summary), summary.seconds))
    elif summary.outcome == "passed":
        name = "every check that a draw reached" if summary.unreached else "every check"
        cases.append(Case("campaign", name, "passed", seconds=summary.seconds))
    return cases + [
        Case("campaign", name, "skipped", "no draw reached this check")
        for name in summary.unreached
    ]


def as_text(results: Results) -> str:
    summary = results.summary
    lines = [
        line
        for failure in _failures(results)
        for line in failure_lines(failure, failure.key in results.minimal)
    ]
    lines.append(
        f"{_counted(summary.examples, 'draw')} in {summary.seconds:.1f} s "
        f"with seed {summary.seed}: {_pace(summary, _ratio_text)}"
    )
    width = max(map(len, summary.cases), default=0)
    lines += [
        f"  {name:{width}} {count:7} {count / summary.examples:5.0%}"
        for name, count in summary.cases.items()
    ]
    if summary.solver is None and summary.examples:
        lines.append(f"Certificates: {results.folder / DRAWS}")
    if summary.unreached:
        lines.append(f"No draw reached these checks: {', '.join(summary.unreached)}")
    if summary.skipped:
        lines.append(summary.skips)
    if summary.outcome != "incomplete":
        lines.append(f"Ended because {summary.ended}.")
    lines.append(_verdict(results))
    return "\n".join(map(printable, lines))


def _verdict(results: Results) -> str:
    if results.failures:
        return f"{_counted(len(results.failures), 'failure')}, saved in {results.folder}"
    if results.summary.outcome == "incomplete":
        return f"INCOMPLETE: {_shortfall(results.summary)}."
    return "No failure."


def _shortfall(summary: Summary) -> str:
    if summary.is_vacuous:
        return "assume rejected every draw"
    if not summary.is_cut_short:
        return "no draw was judged"
    if summary.planned:
        return f"{summary.ended} after {summary.examples} of {_counted(summary.planned, 'draw')}"
    return f"{summary.ended} after {_counted(summary.examples, 'draw')}"


def _failures(results: Results) -> list[Failure]:
    return [failure for _, failure in sorted(results.failures.items())]


def failure_lines(
    failure: Failure, minimal: bool, advice: str = "; fuzz again to go on"
) -> Iterator[str]:
    instance = saved_instance(failure.instance, failure.connectivity)
    needs_root = (failure.is_property or failure.quantity is not None) and "root" in instance
    rows = {
        "target": failure.connectivity and f"connectivity {failure.connectivity}",
        "nodes": has_isolated_nodes(failure.instance) and json.dumps(instance["nodes"]),
        "edges": json.dumps(instance["edges"]),
        "links": json.dumps(instance["links"]),
        "root": needs_root and json.dumps(instance["root"]),
        "returned": failure.returned is not None and _cut(json.dumps(failure.returned)),
        "note": not minimal and "shrinking was cut short" + advice,
        "proof": failure.certificate and str(certificate_path(failure)),
        "replay": failure.replay,
    }
    yield f"FAILED {failure.invariant} [{failure.id}]: {failure.text}"
    yield from (f"  {name:9}{text}" for name, text in rows.items() if text)
    yield ""


def _pace(summary: Summary, ratio_text: Callable[[Fraction], str]) -> str:
    rate = f"{summary.examples / max(summary.seconds, 1e-3):.0f} draws/s"
    worst = summary.worst_ratio
    return rate if worst is None else f"{rate}, worst ratio {ratio_text(worst)}"


def _ratio_text(ratio: Fraction) -> str:
    """Exact, with a decimal beside a fraction, whose size is hard to see."""
    exact = number_text(ratio)
    return f"{exact} ({rounded_text(ratio)})" if "/" in exact else exact


def _cut(text: str) -> str:
    """Shorten a long text, but never within a number."""
    if len(text) <= _SHOWN_CHARACTERS:
        return text
    return text[:_SHOWN_CHARACTERS].rstrip(string.digits) + "..."


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
