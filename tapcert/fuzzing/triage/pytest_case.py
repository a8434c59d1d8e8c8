"""Writes saved failures as the source of pytest tests."""

import re
from collections.abc import Sequence

from tapcert.errors import InputError
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.model.instance import has_isolated_nodes, link_as_json

_IMPORTS = "from tapcert import Instance\nfrom tapcert.testing import check_instance\n"


def pytest_source(failures: Sequence[Failure], requirements: Requirements) -> str:
    """Write one test for each failure.

    Text from a saved file is quoted or reduced to letters and digits, so it cannot become code.
    """
    return "\n\n".join(
        [_IMPORTS, *(_test(each, requirements.for_replay(each)) for each in failures)]
    )


def _test(failure: Failure, requirements: Requirements) -> str:
    if failure.quantity is not None:
        raise InputError(
            f"{failure.path} is a fault in a value of worst-case, which only triage computes "
            "again; keep it with --promote, or choose the others by --id"
        )
    name = re.sub(r"[\W_]+", "_", f"test {failure.invariant} {failure.id}", flags=re.ASCII)
    instance = failure.instance
    root = "" if instance.root is None else f"        root={instance.root!a},\n"
    nodes = f"        nodes={list(instance.nodes)!a},\n" if has_isolated_nodes(instance) else ""
    return (
        f"def {name}():\n"
        "    instance = Instance(\n"
        f"        edges={list(instance.edges)!a},\n"
        f"        links={[tuple(link_as_json(link)) for link in links_of(instance)]!a},\n"
        f"{root}{nodes}    )\n"
        f"    check_instance({', '.join(_arguments(failure, requirements))})\n"
    )


def _arguments(failure: Failure, requirements: Requirements) -> list[str]:
    arguments = ["instance"]
    if requirements.solver is not None:
        arguments.append(
            f"{requirements.solver.flag.removeprefix('--')}={requirements.solver.name!a}"
        )
    if requirements.connectivity is not None:
        arguments.append(f"connectivity={requirements.connectivity}")
    if requirements.ratio is not None:
        arguments.append(f"ratio={str(requirements.ratio)!a}")
    if requirements.variations:
        arguments.append(f"also={list(requirements.variations)!a}")
    if requirements.seconds != Requirements(requirements.solver).seconds:
        arguments.append(f"timeout={requirements.seconds}")
    if requirements.variations or requirements.solver is None:
        arguments.append(f"seed={failure.seed}")
    return arguments
