"""Writes saved failures as the source of pytest tests."""

import re
from collections.abc import Sequence

from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.judging.requirements import Terms
from tapcert.model.instance import link_as_json

_IMPORTS = "from tapcert import Instance\nfrom tapcert.testing import check_instance\n"


def pytest_source(failures: Sequence[Failure], terms: Terms) -> str:
    """Whatever comes from a file is quoted or reduced to letters, so none of it becomes code."""
    return "\n\n".join([_IMPORTS, *(_test(each, terms.for_replay(each)) for each in failures)])


def _test(failure: Failure, terms: Terms) -> str:
    name = re.sub(r"[\W_]+", "_", f"test {failure.invariant} {failure.id}", flags=re.ASCII)
    instance = failure.instance
    root = "" if instance.root is None else f"        root={instance.root!a},\n"
    return (
        f"def {name}():\n"
        "    instance = Instance(\n"
        f"        edges={list(instance.edges)!a},\n"
        f"        links={[tuple(link_as_json(link)) for link in links_of(instance)]!a},\n"
        f"{root}    )\n"
        f"    check_instance({', '.join(_arguments(failure, terms))})\n"
    )


def _arguments(failure: Failure, terms: Terms) -> list[str]:
    arguments = ["instance"]
    if terms.solver is not None:
        arguments.append(f"{terms.solver.flag.removeprefix('--')}={terms.solver.name!a}")
    if terms.ratio is not None:
        arguments.append(f"ratio={str(terms.ratio)!a}")
    if terms.variations:
        arguments.append(f"also={list(terms.variations)!a}")
    if terms.seconds != Terms(terms.solver).seconds:
        arguments.append(f"timeout={terms.seconds}")
    if terms.variations or terms.solver is None:
        arguments.append(f"seed={failure.seed}")
    return arguments
