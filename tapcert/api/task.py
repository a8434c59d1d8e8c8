"""What `solve` and `certify` need of a prepared instance, whichever connectivity is asked."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple, Protocol

from tapcert.api.result import Result
from tapcert.errors import InfeasibleError, WeakCut
from tapcert.methods.answer import Options
from tapcert.model.instance import Edge, Instance, Link

Progress = Callable[[Fraction, Fraction], None]  # Hears each cost and bound, in the user's unit.
Unverified = Callable[[str], Result]  # Given the method's name, has a finished answer verified.


class Weakness(NamedTuple):
    """Where a plan falls short. Cuts are found only if a connectivity was asked for."""

    exposed: list[Edge]
    cuts: list[WeakCut]


class Task(Protocol):
    @property
    def instance(self) -> Instance: ...

    @property
    def unit(self) -> Fraction:
        """A cost of the search times this is the user's cost."""

    @property
    def connectivity(self) -> int | None:
        """As the user gave it."""

    def count_bridges(self) -> int: ...

    def count_components(self) -> int: ...

    def infeasible(self) -> InfeasibleError | None:
        """Why all the links together are too few, if they are."""

    def search(self, method: str, options: Options, progress: Progress | None = None) -> Unverified:
        """Find a plan and a bound. The plan is partial if the task is infeasible."""

    def weakness(self, plan: list[Link], *, partial: bool) -> Weakness:
        """With `partial`, a plan need not do what no candidate can."""
