"""Runs every algorithm on one instance, and keeps each step for the invariants to inspect."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from tapcert.errors import LimitError
from tapcert.invariants.analysis import Analysis
from tapcert.invariants.statements.decompositions import Decomposed
from tapcert.invariants.statements.optimum import Solved
from tapcert.invariants.statements.reductions import Reduced
from tapcert.lp.exact.relaxations import solve_cut_lp, solve_odd_lp
from tapcert.methods import auto, mip, reduce, rewire, two_approx
from tapcert.methods.answer import Answer, Options
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert.model.problem import Problem
from tapcert.reduction import algorithm as reduction
from tapcert.reduction.decomposition import decompose
from tapcert.rewiring.algorithm import round_point
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import WidePoint, mixture
from tapcert.rewiring.wide_lp.column_generation import WideOptimum, solve_wide_lp
from tapcert.rewiring.wide_lp.enumeration import enumerated_value

_SECONDS = 60  # No draw takes this long. The limit turns an endless loop into a violation.
_ENUMERATED_COLUMNS = 400
_PERTURBED_OPTIMA = 2
_LARGEST_K = 40
_HUGE_K, _LEAVES_FOR_HUGE_K = 10**6, 10


class Runs:
    """Each step runs on first use, so that a fault is reported at the step that has it."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self.network = contract(instance)
        self._problem = self.network.problem
        self._keep_root = instance.root is not None
        self._seed = f"{seed} {instance!r}"
        self._options = Options(deadline=Deadline(_SECONDS))

    @cached_property
    def wide(self) -> WideOptimum:
        instance = rewire.wide_instance(self._problem, self._keep_root)
        return solve_wide_lp(instance, self._options.deadline)

    @cached_property
    def perturbed(self) -> list[WideOptimum]:
        problem, rng = self.wide.point.instance.problem, self._random("costs")
        others = [WideInstance(_perturbed(problem, rng)) for _ in range(_PERTURBED_OPTIMA)]
        return [solve_wide_lp(other, self._options.deadline) for other in others]

    @cached_property
    def points(self) -> list[WidePoint]:
        """The optimum, and its mixture with optima under other costs, which is more fractional."""
        points = [optimum.point for optimum in (self.wide, *self.perturbed)]
        return [self.wide.point, mixture(self.wide.point.instance, points)]

    @cached_property
    def derandomised(self) -> list[Analysis]:
        return [Analysis(round_point(point)) for point in self.points]

    @cached_property
    def sampled(self) -> Analysis:
        return Analysis(round_point(self.points[-1], self._random("sample")))

    @cached_property
    def decompositions(self) -> list[Decomposed]:
        """The reduction's own decomposition, and another at a mixed point with a random k."""
        run, rng = self._reduction[1], self._random("decomposition")
        problem, k = run.problem, rng.randint(1, _LARGEST_K)
        if not problem.costs:
            return []
        total = Counter(run.x) + Counter(solve_cut_lp(_perturbed(problem, rng)).x)
        x = {link: Fraction(value, 2) for link, value in total.items()}
        pieces = decompose(problem, x, k)
        return [
            Decomposed(problem, run.k, run.x, run.pieces, run.heavy_cover),
            Decomposed(problem, k, x, pieces, reduction.cover_cores(problem, pieces)),
        ]

    @cached_property
    def reduced(self) -> Reduced:
        return self._with_optima(self._reduction[1])

    @cached_property
    def reductions(self) -> list[Reduced]:
        """A small tree also runs with a k at which the factor is below 3/2."""
        problem = self._reduction[1].problem
        if len(problem.tree.leaves) > _LEAVES_FOR_HUGE_K:
            return [self.reduced]
        run = reduction.reduce(problem, _HUGE_K, self._options.deadline)
        return [self.reduced, self._with_optima(run)]

    def _with_optima(self, run: reduction.Reduction) -> Reduced:
        parts = [run.problem.restricted(cut.edges) for cut in run.cuts]
        optima = [part.cost(self._oracle(part)) for part in parts]
        return Reduced(run, self._problem.cost(self._best), optima)

    @cached_property
    def answers(self) -> dict[str, Answer]:
        problem, options = self._problem, self._options
        answers = {
            "rewire": rewire.answer(problem, self.wide, self.derandomised[0].run, options),
            "reduce": reduce.answer(problem, *self._reduction, options),
            "two-approx": two_approx.run(problem, options),
            "auto": auto.run(problem, options),
        }
        if mip.is_exact_on(problem):
            answers["mip"] = mip.answer(problem, self._best, options)
        return answers

    @cached_property
    def sampled_answer(self) -> Answer:
        """The answer from rounding the mixture, which gives the verifier a fractional trace."""
        return rewire.answer(self._problem, self.wide, self.sampled.run, self._options)

    @cached_property
    def solved(self) -> Solved:
        problem, deadline = self._problem, self._options.deadline
        try:
            enumerated = enumerated_value(self.wide.point.instance, _ENUMERATED_COLUMNS)
        except LimitError:
            enumerated = None
        cut, odd = solve_cut_lp(problem, deadline), solve_odd_lp(problem, deadline)
        return Solved(
            problem, self._best, cut, odd, self.wide, self.perturbed, enumerated, self.answers
        )

    @cached_property
    def _reduction(self) -> tuple[list[int], reduction.Reduction]:
        free, priced = reduction.without_free_links(self._problem)
        return free, reduction.reduce(priced, self._options.k, self._options.deadline)

    @cached_property
    def _best(self) -> list[int]:
        return self._oracle(self._problem)

    def _oracle(self, problem: Problem) -> list[int]:
        """Find an optimum with python-mip, or with `auto` if the costs are too far apart.

        The verifier checks the proof of `auto`, so its optimum can be trusted too.
        """
        if mip.is_exact_on(problem):
            return mip.optimum(problem, self._options.deadline)
        return auto.run(problem, self._options).cover

    def _random(self, purpose: str) -> random.Random:
        return random.Random(f"{purpose} {self._seed}")


def _perturbed(problem: Problem, rng: random.Random) -> Problem:
    return replace(problem, costs=[(cost or 1) * rng.randint(4, 12) for cost in problem.costs])
