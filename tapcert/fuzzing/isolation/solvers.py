"""The ways to name a solver under test, and what its own process does to call it."""

import os
import pickle
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import cache, partial, reduce
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, Literal

from tapcert.errors import InputError, shown
from tapcert.fuzzing.isolation.answers import Reply, crash, in_order, read_answer, summary
from tapcert.fuzzing.isolation.command import Command
from tapcert.fuzzing.isolation.properties import Property, Ruling
from tapcert.model.instance import Instance

_FunctionFlag = Literal["--solver", "--property"]


@dataclass(frozen=True)
class Solver:
    """An external solver or a property, given as `flag name` in the directory `folder`.

    One from `tapcert.testing` also has the caller's import `path`. If it was passed as a function,
    `pickled` holds it.
    """

    flag: Literal["--solver", "--command", "--property"]
    name: str
    folder: str = field(default_factory=os.getcwd)
    pickled: bytes | None = None
    path: tuple[str, ...] = ()

    @property
    def flags(self) -> tuple[str, str]:
        return self.flag, self.name

    @property
    def is_property(self) -> bool:
        return self.flag == "--property"


def named_solver(
    function: str | None, command: str | None, property: str | None = None
) -> Solver | None:
    if property is not None:
        if (function, command) != (None, None):
            raise InputError(
                "name either a property or a solver, not both: a property gets only the "
                "instance, and calls any solver itself"
            )
        return _named_function("--property", property)
    if function is not None and command is not None:
        raise InputError("name either a solver or a command, not both")
    if command is not None:
        if not command.strip():
            raise InputError("the command is empty")
        return Solver("--command", command)
    return None if function is None else _named_function("--solver", function)


def _named_function(flag: _FunctionFlag, name: str) -> Solver:
    module, _, attribute = name.partition(":")
    if not module or not attribute or "/" in module:
        raise InputError(f"the {flag[2:]} {shown(name)} is not of the form MODULE:FUNCTION")
    return Solver(flag, name)


def pickled_solver(function: object, flag: _FunctionFlag = "--solver") -> Solver:
    """Pickle a function for another process, with its code if no import finds its module."""
    import cloudpickle

    if not callable(function):
        raise InputError(f"the {flag[2:]} {shown(function)} is not a function")
    inner = function.func if isinstance(function, partial) else function
    home = getattr(inner, "__module__", None) or ""
    name = f"{home}:{getattr(inner, '__qualname__', type(inner).__name__)}"
    with ExitStack() as cleanup:
        # pytest can load a test file by its path, under a name that no import finds.
        if home in sys.modules and not _is_importable(home):
            cloudpickle.register_pickle_by_value(sys.modules[home])
            cleanup.callback(cloudpickle.unregister_pickle_by_value, sys.modules[home])
        try:
            pickled = cloudpickle.dumps(function)
        except Exception as error:
            raise InputError(
                f"cannot send {name} to another process ({summary(error)}); "
                "name it as 'module:function' instead"
            ) from None
    return Solver(flag, name, pickled=pickled, path=tuple(sys.path))


def _is_importable(module: str) -> bool:
    top = module.partition(".")[0]
    spec = PathFinder.find_spec(top)
    if spec is None:
        return False
    folders = spec.submodule_search_locations or [str(Path(spec.origin or "").parent)]
    file = Path(getattr(sys.modules[module], "__file__", None) or "")
    return any(file.is_relative_to(folder) for folder in folders)


def load(solver: Solver) -> None:
    _loaded(solver)


def ask(solver: Solver, instance: Instance, connectivity: int | None = None) -> Reply:
    reply: Reply = _loaded(solver)(instance, connectivity)
    return reply


def ask_property(solver: Solver, instance: Instance) -> Ruling:
    ruling: Ruling = _loaded(solver)(instance)
    return ruling


@cache
def _loaded(solver: Solver) -> Callable[..., Any]:
    # A cluster's worker may lack the caller's folder, and then stays in its own.
    with suppress(OSError):
        os.chdir(solver.folder)
    if solver.flag == "--command":
        return Command(solver.name)
    # Cached bytecode could outlast an edit made within the second, as under git bisect.
    sys.dont_write_bytecode = True
    sys.path[:0] = [*solver.path, str(Path.cwd())]
    try:
        # NetworkX is imported after the path is set, as a checkout of it may be under test.
        networkx = import_module("networkx")
        function = pickle.loads(solver.pickled) if solver.pickled else _imported(solver.name)
    except BaseException as error:
        raise InputError(f"cannot import {shown(solver.name)}: {summary(error)}") from None
    if not callable(function):
        raise InputError(f"the {solver.flag[2:]} {shown(solver.name)} is not a function")
    if solver.is_property:
        return Property(function, solver.name)
    return partial(_call, function, networkx.Graph)


def _imported(name: str) -> object:
    module, _, attribute = name.partition(":")
    return reduce(getattr, attribute.split("."), import_module(module))


def _call(
    function: Callable[..., object],
    new_graph: Callable[[], Any],
    instance: Instance,
    connectivity: int | None,
) -> Reply:
    graph = new_graph()
    graph.add_nodes_from(in_order(instance.nodes))
    graph.add_edges_from(instance.edges)
    if connectivity is not None:
        graph.graph["connectivity"] = connectivity
    try:
        return read_answer(function(graph, [tuple(link) for link in instance.links]))
    except BaseException as error:
        return crash(error)
