"""What `tapcert worst-case` shows while it runs, and when it ends."""

import json
import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import ROUND_FLOOR
from fractions import Fraction

from tapcert.cli.display.campaign import failure_as_json, failure_lines
from tapcert.cli.display.progress import CLEAR_LINE, rounded_text, write_progress
from tapcert.errors import counted, printable
from tapcert.model.deadline import Deadline
from tapcert.outputs.certificate import instance_as_json
from tapcert.worst_case.coordinator import Outcome

_LOG_SECONDS = 2


@contextmanager
def progress() -> Iterator[Callable[[Outcome], None]]:
    """A terminal gets one live line. A log gets a line now and then, if the value has risen."""
    is_terminal = sys.stderr.isatty()
    pause, logged = Deadline(0), Fraction(0)

    def show(outcome: Outcome) -> None:
        nonlocal pause, logged
        if is_terminal:
            write_progress(CLEAR_LINE + _progress_text(outcome))
        elif outcome.best is not None and outcome.best.value > logged and pause.expired:
            write_progress(f"{_progress_text(outcome)}\n")
            pause, logged = Deadline(_LOG_SECONDS), outcome.best.value

    try:
        yield show
    finally:
        write_progress(CLEAR_LINE * is_terminal)


def as_json(outcome: Outcome) -> dict[str, object]:
    subject, best, paths = outcome.settings.subject, outcome.best, outcome.paths
    solver, bound = subject.requirements.solver, _proved_bound(outcome)
    return {
        "quantity": subject.quantity,
        "method": subject.method,
        "solver": solver and solver.name,
        "value": best and str(best.value),
        "optimum": best and str(best.optimum),
        "proved_bound": bound and str(bound),
        "instance": best and instance_as_json(best.instance),
        "path": paths and str(paths[0]),
        "certificate": paths and str(paths[1]),
        "minimal": outcome.minimal,
        "seed": outcome.settings.seed,
        "instances": outcome.instances,
        "climbs": outcome.climbs,
        "seconds": round(outcome.seconds, 2),
        "found_after": best and round(outcome.found_after, 2),
        "ended": outcome.ended,
        "failures": [
            failure_as_json(failure, key == outcome.shrunk)
            for key, failure in outcome.failures.items()
        ],
    }


def as_text(outcome: Outcome) -> str:
    lines = list(_record_lines(outcome))
    for key, failure in outcome.failures.items():
        lines += failure_lines(failure, key == outcome.shrunk, advice="")
    lines.append(
        f"{counted(outcome.instances, 'instance')} in {counted(outcome.climbs, 'climb')} and "
        f"{outcome.seconds:.1f} s with seed {outcome.settings.seed}. Ended because {outcome.ended}."
    )
    if outcome.failures:
        lines.append(
            f"{counted(len(outcome.failures), 'failure')}, saved in {outcome.settings.out}"
        )
    return "\n".join(map(printable, lines))


def _record_lines(outcome: Outcome) -> Iterator[str]:
    subject, best = outcome.settings.subject, outcome.best
    if best is None or outcome.paths is None:
        return
    instance, bound = instance_as_json(best.instance), _proved_bound(outcome)
    path, certificate = (shlex.quote(str(path)) for path in outcome.paths)
    if subject.quantity == "ratio":
        values = f"cost {best.value * best.optimum}, optimum {best.optimum}"
        check = subject.method and f"tapcert solve {path} --method {subject.method}"
    else:
        values = f"optimum {best.optimum}, LP {best.optimum / best.value}"
        check = f"tapcert bounds {path}"
    rows = {
        "values": values,
        "bound": bound and f"proved to be at most {float(bound):g} on this instance",
        "edges": json.dumps(instance["edges"]),
        "links": json.dumps(instance["links"]),
        "root": json.dumps(instance["root"]),
        "note": not outcome.minimal and "shrinking was cut short",
        "file": path,
        "proof": certificate,
        "check": check,
    }
    yield f"Highest {subject.title} found: {_value_text(best.value)}"
    yield from (f"  {name:9}{text}" for name, text in rows.items() if text)
    yield ""


def _proved_bound(outcome: Outcome) -> Fraction | None:
    bound = outcome.best and outcome.settings.subject.proved_bound(outcome.best.instance)
    return bound.rounded_up if bound else None


def _progress_text(outcome: Outcome) -> str:
    parts = [f"{outcome.seconds:5.1f} s", counted(outcome.instances, "instance")]
    if (best := outcome.best) is not None:
        parts.append(f"best {_value_text(best.value)} on {len(best.instance.nodes)} nodes")
    return "  ".join(parts + ["shrinking"] * outcome.is_shrinking)


def _value_text(value: Fraction) -> str:
    """The decimal is rounded down, so that it claims no more than was found."""
    if value.denominator == 1:
        return str(value)
    decimal = rounded_text(value, ROUND_FLOOR)
    return f"{value} ({decimal[1:] if Fraction(decimal[1:]) == value else decimal})"
