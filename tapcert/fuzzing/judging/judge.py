"""Checks a solver on one instance."""

import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from tapcert.api.solving import solve
from tapcert.errors import InputError, shown
from tapcert.fuzzing.failures.failure_file import Failure
from tapcert.fuzzing.finding import Finding, finding_of, links_of
from tapcert.fuzzing.isolation.answers import Fault
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.requirements import Terms
from tapcert.fuzzing.judging.variations import VARIATIONS
from tapcert.invariants.comparison import at_most, equal
from tapcert.model.costs import Cost
from tapcert.model.instance import Edge, Instance, Node
from tapcert.model.network import contract
from tapcert.outputs.certificate import instance_as_json

# Past this the ratio is taken against the best cover found, which can only understate it.
_OPTIMUM_SECONDS = 30


@dataclass(frozen=True)
class Judgement:
    """`ratio` is the answer's cost over the optimum. The last three come from our own methods."""

    findings: list[Finding]
    ratio: Fraction | None = None
    cases: frozenset[str] = frozenset()
    slacks: Mapping[str, Fraction] = field(default_factory=dict)
    certificate: dict[str, Any] | None = None


@dataclass(frozen=True)
class _Cover:
    pairs: list[list[Node]]
    cost: Cost


def judge(
    runner: Runner, terms: Terms, instance: Instance, seed: int, *, measure: bool = True
) -> Judgement:
    """Without `measure`, someone else's answer is not compared with the optimum."""
    if terms.solver is None:
        return _judge_ours(runner, terms, instance, seed)
    cover = _cover(runner, terms, instance, seed)
    if isinstance(cover, Finding):
        return Judgement([cover])
    findings = list(_variation_findings(runner, terms, instance, seed, cover))
    if not measure:
        return Judgement(findings)
    best = solve(instance, time_limit=_OPTIMUM_SECONDS)
    if terms.ratio is not None and cover.cost > terms.ratio * best.cost:
        finding = _ratio_finding(instance, seed, cover.cost, terms.ratio, best.cost)
        findings.append(replace(finding, returned=cover.pairs, certificate=best.certificate))
    if best.cost == 0:
        return Judgement(findings, None if cover.cost else Fraction(1))
    return Judgement(findings, cover.cost / best.cost)


def check_fair(instance: Instance, *, ours: bool) -> None:
    """Refuse an instance from outside on which no solver could be blamed for failing."""
    if instance.links == "all":
        raise InputError("the instance must list its links")
    if uncovered := _uncovered(instance):
        raise InputError(f"no link of the instance covers the bridge {shown(uncovered[0])}")
    if not ours and len(instance.edges) != len(instance.nodes) - 1:
        raise InputError("a solver under test takes a tree, and the instance has a cycle")


def check_replayable(failure: Failure) -> None:
    try:
        check_fair(failure.instance, ours=failure.solver is None)
    except InputError as error:
        raise InputError(f"cannot replay {failure.path}: {error}") from None


def _judge_ours(runner: Runner, terms: Terms, instance: Instance, seed: int) -> Judgement:
    audit = runner.audit(instance, seed, terms.seconds)
    if isinstance(audit, Fault):
        return Judgement([_fault_finding(audit, instance, seed)])
    findings = [finding_of(violation, instance, seed) for violation in audit.violations]
    if terms.ratio is not None and audit.ratio is not None and audit.ratio > terms.ratio:
        best = solve(instance, time_limit=_OPTIMUM_SECONDS)
        finding = _ratio_finding(instance, seed, audit.ratio * best.cost, terms.ratio, best.cost)
        findings.append(replace(finding, certificate=best.certificate))
    certificate = audit.certificates.get("rewire") or next(iter(audit.certificates.values()), None)
    return Judgement(findings, audit.ratio, frozenset(audit.cases), audit.slacks, certificate)


def _cover(runner: Runner, terms: Terms, instance: Instance, seed: int) -> _Cover | Finding:
    """The solver's answer, if it is a cover. A pair means its cheapest link, bought once."""
    reply = runner.answer(instance, terms.seconds)
    if isinstance(reply, Fault):
        return _fault_finding(reply, instance, seed)
    pairs = [list(pair) for pair in reply]

    def finding(invariant: str, what: str, culprits: list[Edge], message: str) -> Finding:
        return Finding(
            invariant=invariant,
            cause=what,
            message=message.format(shown(culprits[0])),
            instance=instance,
            seed=seed,
            returned=pairs,
            comparison=equal(what, len(culprits), 0),
        )

    dearest_first = sorted(links_of(instance), key=lambda link: -link.cost)
    offered = {frozenset(link[:2]): link for link in dearest_first}
    if invented := [pair for pair in reply if frozenset(pair) not in offered]:
        return finding("offered", "links not offered", invented, "the link {} was not offered")
    chosen = {offered[frozenset(pair)] for pair in reply}
    if missed := _uncovered(Instance(instance.edges, chosen)):
        return finding("covered", "bridges left", missed, "the bridge {} is not covered")
    return _Cover(pairs, sum(link.cost for link in chosen))


def _uncovered(instance: Instance) -> list[Edge]:
    return [instance.edges[edge] for edge in contract(instance).uncoverable]


def _variation_findings(
    runner: Runner, terms: Terms, instance: Instance, seed: int, cover: _Cover
) -> Iterator[Finding]:
    for name in terms.variations:
        varied, factor = VARIATIONS[name](instance, random.Random(seed))
        other = _cover(runner, terms, varied, seed)
        if isinstance(other, Finding):
            yield other
        elif other.cost != cover.cost * factor:
            comparison = equal(f"cost after {name}", other.cost, cover.cost * factor)
            yield Finding(
                invariant=name,
                cause="the cost changed",
                message=f"after {name} the solver pays {other.cost}, not {comparison.right}",
                instance=instance,
                seed=seed,
                returned=cover.pairs,
                comparison=comparison,
                varied={"instance": instance_as_json(varied), "returned": other.pairs},
            )


def _fault_finding(fault: Fault, instance: Instance, seed: int) -> Finding:
    return Finding(**vars(fault), instance=instance, seed=seed)


def _ratio_finding(
    instance: Instance, seed: int, cost: Cost, ratio: Fraction, least: Fraction
) -> Finding:
    return Finding(
        invariant="ratio",
        cause="too dear",
        message=f"the solver pays {cost} where {least} is enough, which is over {ratio} times that",
        instance=instance,
        seed=seed,
        comparison=at_most(f"cost against {ratio} times the optimum", cost, ratio * least),
    )
