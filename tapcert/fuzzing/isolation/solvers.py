"""The ways to name a solver under test, and what its own process does to call it."""

import os
import pickle
import sys
import traceback
from collections.abc import Callable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from functools import cache, partial, reduce
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from typing import Any, Literal

from tapcert.errors import InputError, shown
from tapcert.fuzzing.isolation.answers import Fault, Reply, read_answer
from tapcert.fuzzing.isolation.command import Command
from tapcert.model.instance import Instance

_SHOWN_CHARACTERS = 300


@dataclass(frozen=True)
class Solver:
    """An external solver, given as `--solver name` or `--command name` in the directory `folder`.

    One from `tapcert.testing` also has the caller's import `path`. If it was passed as a function,
    `pickled` holds it.
    """

    flag: Literal["--solver", "--command"]
    name: str
    folder: str = field(default_factory=os.getcwd)
    pickled: bytes | None = None
    path: tuple[str, ...] = ()

    @property
    def flags(self) -> tuple[str, str]:
        return self.flag, self.name


def named_solver(function: str | None, command: str | None) -> Solver | None:
    if function is not None and command is not None:
        raise InputError("name either a solver or a command, not both")
    if command is not None:
        if not command.strip():
            raise InputError("the command is empty")
        return Solver("--command", command)
    if function is None:
        return None
    module, _, attribute = function.partition(":")
    if not module or not attribute or "/" in module:
        raise InputError(f"the solver {shown(function)} is not of the form MODULE:FUNCTION")
    return Solver("--solver", function)


def pickled_solver(function: object) -> Solver:
    """Pickle a function for another process, with its code if no import finds its module."""
    import cloudpickle

    if not callable(function):
        raise InputError(f"the solver {shown(function)} is not a function")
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
                f"cannot send {name} to another process ({_summary(error)}); "
                "name it as 'module:function' instead"
            ) from None
    return Solver("--solver", name, pickled=pickled, path=tuple(sys.path))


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


def ask(solver: Solver, instance: Instance) -> Reply:
    return _loaded(solver)(instance)


@cache
def _loaded(solver: Solver) -> Callable[[Instance], Reply]:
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
        raise InputError(f"cannot import {shown(solver.name)}: {_summary(error)}") from None
    if not callable(function):
        raise InputError(f"the solver {shown(solver.name)} is not a function")
    return partial(_call, function, networkx.Graph)


def _imported(name: str) -> object:
    module, _, attribute = name.partition(":")
    return reduce(getattr, attribute.split("."), import_module(module))


def _call(function: Callable[..., object], graph: Callable[[], Any], instance: Instance) -> Reply:
    tree = graph()
    tree.add_nodes_from(sorted(instance.nodes, key=lambda node: (isinstance(node, str), node)))
    tree.add_edges_from(instance.edges)
    try:
        return read_answer(function(tree, [tuple(link) for link in instance.links]))
    except BaseException as error:
        return _crash(error)


def _crash(error: BaseException) -> Fault:
    """Describe an exception. The cause omits the message and line, which vary with the instance."""
    frame = traceback.extract_tb(error.__traceback__)[-1]
    # The stack runs out in whichever function happens to be on top.
    where = "" if isinstance(error, RecursionError) else f" in {frame.name}"
    place = f"{Path(frame.filename).name}, line {frame.lineno}"
    return Fault("crash", f"{type(error).__name__}{where}", f"{_summary(error)} ({place})")


def _summary(error: BaseException) -> str:
    described = traceback.TracebackException(type(error), error, None)
    return f"{type(error).__name__}: {described}".removesuffix(": ")[:_SHOWN_CHARACTERS]
