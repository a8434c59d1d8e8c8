"""Measures a candidate exactly but without proof, and says how promising it looks."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from tapcert.api.solving import run_method
from tapcert.errors import TimeLimitError
from tapcert.fuzzing.finding import PROVED_BOUND, Finding, links_of
from tapcert.fuzzing.isolation.answers import HANG
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.judge import checked_cover
from tapcert.invariants.comparison import Comparison, at_least, at_most, equal
from tapcert.lp.exact.linear_system import Exact
from tapcert.lp.exact.relaxations import solve_cut_lp, solve_odd_lp
from tapcert.methods.answer import Options
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert.model.problem import Problem
from tapcert.rewiring.algorithm import rewire
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import WidePoint
from tapcert.rewiring.wide_lp.column_generation import solve_wide_lp
from tapcert.worst_case.optimum import CoverTable
from tapcert.worst_case.subject import GAPS, Subject

# The weights of the hints, against 1 for the value itself.
_FEW_OPTIMA = 0.01
_WEAKER_GAP = 0.2
_ROUNDING_A = 0.2
_ROUNDING_B = 0.5
_FRACTIONAL = 0.05
# Rounding A is easy to mislead, which is no use beyond the ratios that B reaches.
_USEFUL_LOSS = 0.4

Point = Mapping[int, Exact]


class FailedError(Exception):
    def __init__(self, finding: Finding) -> None:
        super().__init__(finding.message)
        self.finding = finding


@dataclass(frozen=True)
class Reading:
    """The value of an instance, and what the search may learn from the run that gave it.

    Most changes leave the value as it was, so `hint` ranks the instances of one value. `niche`
    says what kind of run it was. The value is high while `point` is cheap and all of `paid` are
    dear. For a gap `paid` is empty, as every cover must be dear. `used` holds the links that
    played a part.
    """

    instance: Instance
    value: Fraction
    hint: float
    niche: Hashable
    point: Point
    paid: list[list[int]]
    used: frozenset[int]

    @property
    def pruned(self) -> Instance:
        """The instance with only the links that played a part, in their order."""
        links = links_of(self.instance)
        kept = [links[link] for link in sorted(self.used)]
        return Instance(self.instance.edges, kept, self.instance.root)


class Meter:
    """Measures rooted trees with positive integer costs, and raises `FailedError` on a fault."""

    def __init__(self, subject: Subject, runner: Runner, seed: int) -> None:
        self.subject, self.runner, self.seed = subject, runner, seed

    def measure(self, instance: Instance) -> Reading:
        optimum = CoverTable.of(instance)
        if not self.subject.is_builtin:
            return _ratio_reading(instance, optimum, self.solver_cover(instance))
        with self.guarded(instance) as deadline:
            if self.subject.method is None:
                reading = self._gap_reading(instance, optimum, deadline)
            elif self.subject.method == "rewire":
                reading = self._rewire_reading(instance, optimum, deadline)
            else:
                options = Options(deadline, keep_root=True)
                network, answer = run_method(contract(instance), self.subject.method, options)
                self._require_cover(instance, network.problem, answer.cover)
                reading = _ratio_reading(instance, optimum, answer.cover)
        self.require_possible(instance, reading.value)
        return reading

    @contextmanager
    def guarded(self, instance: Instance) -> Iterator[Deadline]:
        """Give tapcert's own code the time for one answer, and blame it for any exception."""
        seconds = self.subject.own_seconds
        deadline = Deadline(seconds)
        try:
            yield deadline
            deadline.check()
        except TimeLimitError:
            message = f"no answer within {seconds:g} s"
            raise self._failure(instance, HANG, "time limit", message) from None
        except FailedError:
            raise
        except Exception as error:
            cause = type(error).__name__
            raise self._failure(instance, "crash", cause, f"{cause}: {error}") from None

    def require_possible(self, instance: Instance, value: Fraction) -> None:
        title = self.subject.title
        self.require(instance, PROVED_BOUND, at_least(f"the {title} against 1", value, 1))
        bound = self.subject.proved_bound(instance)
        if bound is not None and value.numerator > bound.floor_times(value.denominator):
            # The bound may be irrational. It is shown rounded up, unless that hides the excess.
            most = bound.rounded_up
            if most >= value:
                most = Fraction(bound.floor_times(value.denominator), value.denominator)
            what = f"the {title} against its proved bound"
            self.require(instance, PROVED_BOUND, at_most(what, value, most))

    def require(self, instance: Instance, invariant: str, claim: Comparison) -> None:
        if not claim.holds:
            raise self._failure(instance, invariant, claim.what, str(claim), claim)

    def _failure(
        self,
        instance: Instance,
        invariant: str,
        cause: str,
        message: str,
        comparison: Comparison | None = None,
    ) -> FailedError:
        """Beside a named solver, tapcert computes only the optimum, as it does for `auto`."""
        return FailedError(
            Finding(
                invariant=invariant,
                cause=cause,
                message=message,
                instance=instance,
                seed=self.seed,
                comparison=comparison,
                quantity=self.subject.quantity,
                method=self.subject.method if self.subject.is_builtin else "auto",
            )
        )

    def _require_cover(self, instance: Instance, problem: Problem, cover: list[int]) -> None:
        left = len(problem.uncovered(cover))
        self.require(instance, "feasibility", equal("bridges left", left, 0))

    def solver_cover(self, instance: Instance) -> list[int]:
        cover = checked_cover(self.runner, self.subject.requirements, instance, self.seed)
        if isinstance(cover, Finding):
            raise FailedError(cover)
        chosen = set(map(frozenset, cover.pairs))
        return [k for k, link in enumerate(links_of(instance)) if frozenset(link[:2]) in chosen]

    def _gap_reading(self, instance: Instance, optimum: CoverTable, deadline: Deadline) -> Reading:
        """Solve the LPs from the weakest on. Once one is exact, so are the dearer ones."""
        problem, gaps = contract(instance).problem, []
        for solve in (_cut_lp, _odd_lp, _wide_lp)[: GAPS.index(self.subject.quantity) + 1]:
            point = solve(problem, deadline)
            gaps.append(optimum.cost / _cost(instance, point))
            if gaps[-1] == 1:
                break
        hint = _few_optima(optimum) + _WEAKER_GAP * sum(float(gap - 1) for gap in gaps[:-1])
        parts = math.lcm(*(share.denominator for share in point.values()))
        niche = len(optimum.cover), parts, sum(gap > 1 for gap in gaps)
        return Reading(instance, gaps[-1], hint, niche, point, [], frozenset(point))

    def _rewire_reading(
        self, instance: Instance, optimum: CoverTable, deadline: Deadline
    ) -> Reading:
        """The cheaper rounding is returned, so a loss of either alone is a step on the way."""
        problem = contract(instance).problem
        wide = WideInstance(problem)
        _, rounding = rewire(wide, deadline)
        self._require_cover(instance, problem, rounding.links)
        paid = [sorted(set(map(wide.source, each.cover))) for each in (rounding.a, rounding.b)]
        a, b = (float(cover_cost(instance, cover) / optimum.cost - 1) for cover in paid)
        point, size = _on_links(rounding.point), len(optimum.cover)
        fractional = sum(float(x * (1 - x)) for x in rounding.point.x.values()) / size
        return Reading(
            instance,
            value=cover_cost(instance, rounding.links) / optimum.cost,
            hint=_ROUNDING_A * min(a, _USEFUL_LOSS) + _ROUNDING_B * b + _FRACTIONAL * fractional,
            niche=(size, a > 0, b > 0, frozenset(map(wide.kind, rounding.point.x))),
            point=point,
            paid=paid,
            used=frozenset(point).union(optimum.cover, *paid),
        )


def _ratio_reading(instance: Instance, optimum: CoverTable, cover: list[int]) -> Reading:
    return Reading(
        instance,
        value=cover_cost(instance, cover) / optimum.cost,
        hint=_few_optima(optimum),
        niche=(len(optimum.cover), len(cover)),
        point=dict.fromkeys(optimum.cover, 1),
        paid=[cover],
        used=frozenset([*optimum.cover, *cover]),
    )


def _few_optima(optimum: CoverTable) -> float:
    return -_FEW_OPTIMA * math.log(optimum.ties) / len(optimum.cover)


def _cut_lp(problem: Problem, deadline: Deadline) -> Point:
    return solve_cut_lp(problem, deadline).x


def _odd_lp(problem: Problem, deadline: Deadline) -> Point:
    return solve_odd_lp(problem, deadline).x


def _wide_lp(problem: Problem, deadline: Deadline) -> Point:
    return _on_links(solve_wide_lp(WideInstance(problem), deadline, allow_mip=False).point)


def _on_links(point: WidePoint) -> Point:
    """Move each shadow's share to the link that sets its price, which keeps the cost."""
    shares: dict[int, Exact] = defaultdict(int)
    for shadow, share in point.x.items():
        shares[point.instance.source(shadow)] += share
    return dict(shares)


def _cost(instance: Instance, point: Point) -> Fraction:
    links = links_of(instance)
    return Fraction(sum(links[link].cost * share for link, share in point.items()))


def cover_cost(instance: Instance, cover: Iterable[int]) -> Fraction:
    return _cost(instance, dict.fromkeys(cover, 1))
