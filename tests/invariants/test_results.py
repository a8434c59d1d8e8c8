"""Whatever a method or the API does to the answer after its inner run, an invariant notices."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from importlib import import_module

import pytest

from tapcert import Instance
from tapcert.api import solving
from tapcert.api.settings import METHODS
from tapcert.invariants import calls
from tapcert.invariants.audit import audit
from tapcert.methods.answer import Options
from tapcert.proof.steps import Combine, Proof
from tests.faults.run import seeded_draws
from tests.problems import TRIANGLE

# The invariant that ties each method's answer to its run. An exact method's run is the optimum.
TIES = dict.fromkeys(METHODS, "returned-cover") | dict.fromkeys(["auto", "mip"], "ratio-to-optimum")
RIVALS = dict.fromkeys(METHODS, "two-approx") | {"two-approx": "reduce"}


@cache
def first_hundred_draws():
    return [Instance(*draw) for draw in seeded_draws()[:100]]


def module_of(method):
    return import_module(f"tapcert.methods.{method.replace('-', '_')}")


def alter(monkeypatch, method, change):
    """Make the method return `change(problem, answer)`, and list each answer that this alters."""
    run, altered = module_of(method).run, []

    def faulty(problem, options):
        answer = run(problem, options)
        changed = change(problem, answer)
        altered.extend([changed] * (changed != answer))
        return changed

    monkeypatch.setattr(module_of(method), "run", faulty)
    return altered


def failed_at_first_alteration(altered):
    for instance in first_hundred_draws():
        failed = {violation.invariant for violation in audit(instance).violations}
        if altered:
            return failed
        assert not failed
    pytest.fail("no answer was altered in 100 draws")


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_returns_all_links_is_caught(method, monkeypatch):
    def all_links(problem, answer):
        every_link = list(range(len(problem.costs)))
        return replace(answer, cover=max(answer.cover, every_link, key=problem.cost))

    assert TIES[method] in failed_at_first_alteration(alter(monkeypatch, method, all_links))


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_returns_anothers_worse_cover_is_caught(method, monkeypatch):
    def worse_cover(problem, answer):
        rival = module_of(RIVALS[method]).run(problem, Options()).cover
        return replace(answer, cover=max(answer.cover, rival, key=problem.cost))

    assert TIES[method] in failed_at_first_alteration(alter(monkeypatch, method, worse_cover))


def failed_on_a_triangle():
    return {violation.invariant for violation in audit(TRIANGLE).violations}


@pytest.mark.parametrize("method", METHODS)
def test_a_method_that_proves_nothing_is_caught(method, monkeypatch):
    nothing = Proof(0, [Combine(Fraction(1), [])])
    alter(monkeypatch, method, lambda problem, answer: replace(answer, proof=nothing))
    exact = method in ("auto", "mip")
    assert ("ratio-to-optimum" if exact else "proved-ratio") in failed_on_a_triangle()


@pytest.mark.parametrize("method", METHODS)
def test_an_answer_that_the_verifier_rejects_is_caught(method, monkeypatch):
    alter(monkeypatch, method, lambda problem, answer: replace(answer, cover=answer.cover[1:]))
    assert "certificate" in failed_on_a_triangle()


@pytest.mark.parametrize(
    ("change", "failed"),
    [
        (lambda r: replace(r, links=[*r.links[:-1], r.links[0]]), {"feasibility"}),
        (lambda r: replace(r, link_costs=[2] * len(r.links)), set()),
        (lambda r: replace(r, method="other"), set()),
        (lambda r: replace(r, details={**r.details, "more": 1}), set()),
    ],
    ids=["links", "link costs", "method", "details"],
)
def test_a_result_that_strays_from_its_certificate_is_caught(change, failed, monkeypatch):
    monkeypatch.setattr(calls, "solve", lambda *a, **given: change(solving.solve(*a, **given)))
    assert failed_on_a_triangle() == {"certified-result", *failed}


def test_a_certificate_that_is_spoilt_after_its_verdict_is_caught(monkeypatch):
    def spoilt(*arguments, **options):
        result = solving.solve(*arguments, **options)
        result.certificate["claim"]["cost"] = "1"
        return result

    monkeypatch.setattr(calls, "solve", spoilt)
    outcome = audit(TRIANGLE)
    assert [violation.invariant for violation in outcome.violations] == ["certificate"]
    assert not outcome.certificates.keys() & METHODS


def test_a_valid_certificate_of_another_instance_is_caught(monkeypatch):
    other = replace(TRIANGLE, links=TRIANGLE.links[::-1])
    monkeypatch.setattr(calls, "solve", lambda _, **options: solving.solve(other, **options))
    assert "certified-result" in failed_on_a_triangle()
