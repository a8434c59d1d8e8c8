"""The values of the three relaxations and of the optimum, exactly."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

from tapcert.api.solving import find_answer, verified_result
from tapcert.errors import LimitError, TimeLimitError
from tapcert.lp.exact.relaxations import solve_cut_lp, solve_odd_lp
from tapcert.methods.all_pairs import list_leaf_pairs
from tapcert.methods.answer import Options
from tapcert.methods.rewire import wide_instance
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert.model.problem import Problem
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.verifier.text import number_text

_OUT_OF_TIME = "not reached within the time limit"


@dataclass(frozen=True)
class Bound:
    """A value, or the reason why it is out of reach."""

    value: Fraction | None
    reason: str | None = None


def bounds(instance: Instance, options: Options, partial: bool = False) -> dict[str, Bound]:
    """Each value may take half of the time that is left, and the last one all of it."""
    deadline = options.deadline
    first = replace(options, deadline=deadline.share(0.5))
    result = verified_result(*find_answer(instance, "auto", first, partial=partial), "auto")
    least, most = number_text(result.lower_bound), number_text(result.cost)
    between = f"{_OUT_OF_TIME}; it lies between {least} and {most}"
    optimum = Bound(result.cost) if result.status == "optimal" else Bound(None, between)
    network = contract(instance)

    def attempt(value: Callable[[Problem, Deadline], Fraction], share: float) -> Bound:
        try:
            listed = list_leaf_pairs(network) if instance.links == "all" else network
            return Bound(value(listed.problem, deadline.share(share)) * network.unit)
        except TimeLimitError:
            return Bound(None, _OUT_OF_TIME)
        except LimitError as error:
            return Bound(None, str(error).partition(";")[0])

    def wide_lp(problem: Problem, deadline: Deadline) -> Fraction:
        wide = wide_instance(problem, keep_root=instance.root is not None)
        return solve_wide_lp(wide, deadline, allow_mip=False).bound

    return {
        "cut_lp": attempt(lambda *given: solve_cut_lp(*given).value, 0.5),
        "odd_lp": attempt(lambda *given: solve_odd_lp(*given).value, 0.5),
        "wide_lp": attempt(wide_lp, 1),
        "optimum": optimum,
    }
