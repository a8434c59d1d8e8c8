"""What is required of a solver, and the limits on the instances that it is given."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction

from tapcert.errors import InputError, shown
from tapcert.fuzzing.documents import MAX_CONNECTIVITY
from tapcert.fuzzing.failures.failure_file import MAX_SECONDS, Failure
from tapcert.fuzzing.failures.folder import Origin
from tapcert.fuzzing.finding import links_of
from tapcert.fuzzing.isolation.solvers import Solver
from tapcert.fuzzing.judging.variations import VARIATIONS
from tapcert.model.costs import exact_cost
from tapcert.model.instance import Instance

DEFAULT_COST = 10**6
MAX_NODES = 1000
MAX_LINKS = 10_000
MAX_COST = 10**100
MAX_BUILTIN_CONNECTIVITY = 10  # The invariants go through every cut, so a draw has few nodes.

_EXTERNAL_TIMEOUT = 2.0
_PROPERTY_TIMEOUT = 30.0
_BUILTIN_TIMEOUT = 120.0


@dataclass(frozen=True)
class Requirements:
    """A solver and what it must meet. If `solver` is None, the built-in methods are tested.

    Without a `connectivity`, a solver gets a tree and must leave no bridge.
    """

    solver: Solver | None = None
    ratio: Fraction | None = None
    timeout: float | None = None
    variations: tuple[str, ...] = ()
    connectivity: int | None = None

    @property
    def is_property(self) -> bool:
        return self.solver is not None and self.solver.is_property

    @property
    def seconds(self) -> float:
        if self.is_property:
            return self.timeout or _PROPERTY_TIMEOUT
        default = _BUILTIN_TIMEOUT if self.solver is None else _EXTERNAL_TIMEOUT
        return self.timeout or default

    @property
    def origin(self) -> Origin:
        name, flags = (None, ()) if self.solver is None else (self.solver.name, self.solver.flags)
        return Origin(name, flags, self.ratio, self.seconds, self.is_property, self.connectivity)

    def is_about(self, failure: Failure) -> bool:
        """Tell whether both concern a property, both a named solver, or both the own methods."""
        is_builtin = self.solver is None
        return (is_builtin, self.is_property) == (failure.solver is None, failure.is_property)

    def for_replay(self, failure: Failure) -> "Requirements":
        """Take from a saved failure what these requirements leave open, but never the solver."""
        builtin = failure.solver is None
        extra = [failure.invariant] if failure.invariant in VARIATIONS else []
        return replace(
            self,
            solver=None if builtin else self.solver,
            connectivity=failure.connectivity,
            ratio=self.ratio or failure.ratio,
            timeout=self.timeout or failure.timeout,
            variations=() if builtin else tuple(dict.fromkeys([*self.variations, *extra])),
        )


def checked_requirements(
    solver: Solver | None,
    ratio: object = None,
    timeout: object = None,
    also: Iterable[str] = (),
    connectivity: int | None = None,
) -> Requirements:
    """Build requirements from a user's options, and refuse any that are invalid."""
    variations = tuple(dict.fromkeys([also] if isinstance(also, str) else also))
    for name in variations:
        if name not in VARIATIONS:
            raise InputError(f"unknown check {shown(name)}; choose from {', '.join(VARIATIONS)}")
    if solver is not None and solver.is_property and (variations or ratio is not None):
        option = "--also" if variations else "--ratio"
        raise InputError(
            f"{option} judges the cost of a solver's answer, and a property gives none; "
            "make that comparison inside the property"
        )
    if variations and solver is None:
        raise InputError(f"the check {variations[0]} needs a solver or a command")
    most = MAX_BUILTIN_CONNECTIVITY if solver is None else MAX_CONNECTIVITY
    check_integer("connectivity", connectivity, 1, most)
    seconds = checked_seconds("timeout", timeout)
    return Requirements(solver, _ratio(ratio), seconds, variations, connectivity)


@dataclass(frozen=True)
class DrawLimits:
    """The bounds on each draw. A size of None means the default in `drawing/mixture.py`."""

    weighted: bool = False
    parallel_links: bool = False
    max_nodes: int | None = None
    max_links: int | None = None
    min_cost: int | None = None
    max_cost: int | None = None

    def __post_init__(self) -> None:
        if not self.weighted and (self.min_cost, self.max_cost) != (None, None):
            raise InputError("a range of costs needs weighted draws (--weighted)")
        check_integer("max nodes", self.max_nodes, 3, MAX_NODES)
        check_integer("max links", self.max_links, 1, MAX_LINKS)
        check_integer("min cost", self.min_cost, 0, MAX_COST)
        check_integer("max cost", self.max_cost, self.least_cost, MAX_COST)

    @property
    def least_cost(self) -> int:
        return 1 if self.min_cost is None else self.min_cost

    @property
    def most_cost(self) -> int:
        return max(DEFAULT_COST, self.least_cost) if self.max_cost is None else self.max_cost

    def admit(self, instance: Instance) -> bool:
        """Tell whether an instance lies within these limits."""
        links = links_of(instance)
        least, most = (self.least_cost, self.most_cost) if self.weighted else (1, 1)
        pairs = [frozenset(pair[:2]) for pair in (*instance.edges, *links)]
        return (
            len(instance.nodes) <= (self.max_nodes or MAX_NODES)
            and len(links) <= (self.max_links or MAX_LINKS)
            and all(least <= link.cost <= most for link in links)
            and (self.parallel_links or len(set(pairs)) == len(pairs))
        )


def check_integer(name: str, value: object, least: int, most: int) -> None:
    if value is not None and (type(value) is not int or not least <= value <= most):
        raise InputError(
            f"{name} must be an integer from {least} to {most:.9g}, not {shown(value)}"
        )


def checked_seconds(name: str, value: object) -> float | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not value > 0:
        raise InputError(f"{name} must be a positive number of seconds, not {shown(value)}")
    return float(min(value, MAX_SECONDS))


def _ratio(value: object) -> Fraction | None:
    if value is None:
        return None
    try:
        ratio = Fraction(exact_cost(value))
    except InputError:
        ratio = Fraction(0)
    if ratio < 1:
        raise InputError(f"ratio must be a number of at least 1, not {shown(value)}")
    return ratio
