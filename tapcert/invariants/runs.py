"""Runs every algorithm on one instance, and keeps each step for the invariants to inspect."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from tapcert.invariants.analysis import Analysis
from tapcert.invariants.point import Point, plainly
from tapcert.invariants.statements.decompositions import Decomposed
from tapcert.invariants.statements.instances import Contracted
from tapcert.invariants.statements.optimum import Optimum, Solved
from tapcert.invariants.statements.reductions import Reduced
from tapcert.invariants.statements.relaxations import Relaxed
from tapcert.lp.exact.relaxations import solve_cut_lp, solve_odd_lp
from tapcert.lp.uplinks import cover_by_up_links
from tapcert.methods import mip, rewire
from tapcert.model.deadline import Deadline
from tapcert.model.instance import Instance
from tapcert.model.network import contract
from tapcert.model.problem import Problem
from tapcert.reduction import algorithm as reduction
from tapcert.reduction import decomposition
from tapcert.rewiring.algorithm import round_point
from tapcert.rewiring.instance import WideInstance
from tapcert.rewiring.point import mixture
from tapcert.rewiring.wide_lp.column_generation import WideOptimum, solve_wide_lp

SECONDS = 60  # No draw takes this long. The limit turns an endless loop into a violation.
DEFAULT_K, HUGE_K = 17, 10**6
LEAVES_FOR_HUGE_K = 10
RANDOM_KS = range(1, 41)
_PERTURBED_OPTIMA = 2
_PERTURBATIONS = range(4, 13)


class Runs:
    """Each step runs on first use, so that a fault is reported at the step that has it."""

    def __init__(self, instance: Instance, seed: int) -> None:
        self.network = contract(instance)
        self.seed = seed
        self._problem = self.network.problem
        self._deadline = Deadline(SECONDS)

    @cached_property
    def wide_instance(self) -> WideInstance:
        return rewire.wide_instance(self._problem, self.network.instance.root is not None)

    @property
    def contractions(self) -> list[Contracted]:
        problems = dict.fromkeys([self._problem, self.wide_instance.problem])
        return [Contracted(self.network.instance, each, self.network.unit) for each in problems]

    @cached_property
    def wide(self) -> WideOptimum:
        return solve_wide_lp(self.wide_instance, self._deadline)

    @cached_property
    def perturbed(self) -> list[WideOptimum]:
        problem, rng = self.wide_instance.problem, self._random("costs")
        others = [WideInstance(_perturbed(problem, rng)) for _ in range(_PERTURBED_OPTIMA)]
        return [solve_wide_lp(other, self._deadline) for other in others]

    @cached_property
    def points(self) -> list[Point]:
        """The optimum, and its mixture with optima under other costs, which is more fractional."""
        optima = [optimum.point for optimum in (self.wide, *self.perturbed)]
        return [Point(self.wide.point), Point(mixture(self.wide_instance, optima))]

    @cached_property
    def derandomised(self) -> list[Analysis]:
        return [Analysis(round_point(point.found)) for point in self.points]

    @cached_property
    def sampled(self) -> list[Analysis]:
        """Both points, rounded as `rewire --randomized` does with the audit's seed."""
        return [Analysis(round_point(p.found, random.Random(self.seed))) for p in self.points]

    @cached_property
    def decompositions(self) -> list[Decomposed]:
        """The reduction's own decomposition, and others at a mixed point.

        One has a random k. Two more have, where there is such a k, an edge that is only just heavy
        and one that is only just light.
        """
        run, rng = self.reductions[0].run, self._random("decomposition")
        if not run.problem.costs:
            return []
        total = Counter(run.x) + Counter(solve_cut_lp(_perturbed(run.problem, rng)).x)
        x = {link: Fraction(value, 2) for link, value in total.items()}
        mixed = _decomposed(run.problem, x, rng.choice(RANDOM_KS))
        ks = [rng.choice(whole) for whole in mixed.thresholds() if whole]
        own = Decomposed(run.problem, run.k, run.x, run.pieces, run.heavy_cover)
        return [own, mixed, *(_decomposed(run.problem, x, k) for k in ks)]

    @cached_property
    def reductions(self) -> list[Reduced]:
        """A small tree also runs with a k at which the factor is below 3/2."""
        free, priced = reduction.without_free_links(self._problem)
        is_small = len(plainly(priced).leaves) <= LEAVES_FOR_HUGE_K
        ks = [DEFAULT_K, HUGE_K] if is_small else [DEFAULT_K]
        return [self._reduced(free, priced, k) for k in ks]

    def _reduced(self, free: list[int], priced: Problem, k: int) -> Reduced:
        run = reduction.reduce(priced, k, self._deadline)
        cut_optima = [self._optimum(run.problem.restricted(cut.edges)) for cut in run.cuts]
        return Reduced(self._problem, free, k, run, self.optimum, cut_optima)

    @cached_property
    def relaxed(self) -> Relaxed:
        problem, deadline = self._problem, self._deadline
        cut, odd = solve_cut_lp(problem, deadline), solve_odd_lp(problem, deadline)
        return Relaxed(problem, cut, odd, self.wide, self.perturbed)

    @cached_property
    def solved(self) -> Solved:
        return Solved(self.optimum, self.relaxed, cover_by_up_links(self._problem))

    @cached_property
    def optimum(self) -> Optimum:
        return self._optimum(self._problem)

    def _optimum(self, problem: Problem) -> Optimum:
        cover = mip.optimum(problem, self._deadline) if mip.is_exact_on(problem) else None
        return Optimum(plainly(problem), cover)

    def _random(self, purpose: str) -> random.Random:
        return random.Random(f"{purpose} {self.seed} {self.network.instance!r}")


def _perturbed(problem: Problem, rng: random.Random) -> Problem:
    costs = [(cost or 1) * rng.choice(_PERTURBATIONS) for cost in problem.costs]
    return replace(problem, costs=costs)


def _decomposed(problem: Problem, x: decomposition.Point, k: int) -> Decomposed:
    pieces = decomposition.decompose(problem, x, k)
    return Decomposed(problem, k, x, pieces, reduction.cover_cores(problem, pieces))
