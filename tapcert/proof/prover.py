"""Searches for a cover and a lower bound until they meet."""

from functools import partial

from tapcert.model.deadline import Deadline
from tapcert.model.problem import Problem
from tapcert.proof.bounding import Bounder
from tapcert.proof.branching import Brancher
from tapcert.proof.prices import Case, Prices
from tapcert.proof.standing import Standing
from tapcert.proof.steps import Proof
from tapcert.proof.table import RowTable

_PATIENCE = 10
_FIRST_CASES = 50
# Checking a case takes the verifier a pass over the instance, and it allows only so many.
_MAX_WORK = 20_000_000


def prove(problem: Problem, cover: list[int], enough: int, deadline: Deadline) -> Proof:
    """The best proof found in time, stopping once its bound is `enough` or the optimum."""
    standing = Standing(problem, cover, lambda _: enough)
    search(standing, deadline)
    return standing.write_proof()


def search(standing: Standing, deadline: Deadline, seed: int = 0) -> None:
    """Cut, then branch. Each restart keeps the cuts and the cover, and may branch twice as much."""
    if standing.settled or deadline.expired:
        return
    bounder = Bounder(standing, deadline, seed)
    prices, cases = bounder.relaxation.zoom.prices, _FIRST_CASES
    while True:
        prices = _cut(bounder, prices)
        if standing.settled or deadline.expired:
            return
        if proof := Brancher(bounder).prove(prices, cases):
            standing.offer_bound(proof.bound, lambda: proof)
            return
        cases *= 2


def _cut(bounder: Bounder, prices: Prices) -> Prices:
    standing = bounder.standing
    everything = Case.every_cover(standing.problem)
    for number, latest in enumerate(bounder.rounds(everything, prices, _PATIENCE)):
        prices = latest.prices
        bound = prices.bound(everything)
        standing.offer_bound(bound, partial(_by_prices, standing.problem, prices, bound))
        if not standing.settled and (number or bounder.deadline.expired):
            bounder.dive(latest.point)
    return prices


def _by_prices(problem: Problem, prices: Prices, bound: int) -> Proof:
    table = RowTable(problem)
    return Proof(bound, [table.combine(prices)], table.rows)
