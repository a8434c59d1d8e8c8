"""Checks a solver on one instance."""

import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from tapcert.api.result import Result
from tapcert.api.solving import solve
from tapcert.errors import shown
from tapcert.fuzzing.documents import saved_instance
from tapcert.fuzzing.finding import Finding, finding_of, links_of
from tapcert.fuzzing.isolation.answers import Fault
from tapcert.fuzzing.isolation.runner import Runner
from tapcert.fuzzing.judging.promises import uncovered, weak_cuts
from tapcert.fuzzing.judging.requirements import Requirements
from tapcert.fuzzing.judging.variations import VARIATIONS
from tapcert.invariants.comparison import at_most, equal
from tapcert.model.costs import Cost
from tapcert.model.instance import Instance, Node

# After this long, the best cover found stands in for the optimum. That can only understate a ratio.
_OPTIMUM_SECONDS = 30


@dataclass(frozen=True)
class Judgement:
    """What the checks found on one instance.

    `ratio` is the answer's cost over the optimum. The built-in methods give `cases`, `slacks`,
    a `certificate`, `unreached`, the invariants that had nothing to compare, and `skipped`, those
    that lacked a reference for some comparison. A property's one case is how it did not fail.
    """

    findings: list[Finding]
    ratio: Fraction | None = None
    cases: frozenset[str] = frozenset()
    slacks: Mapping[str, Fraction] = field(default_factory=dict)
    certificate: dict[str, Any] | None = None
    unreached: frozenset[str] = frozenset()
    skipped: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Cover:
    pairs: list[list[Node]]
    cost: Cost


def judge(
    runner: Runner,
    requirements: Requirements,
    instance: Instance,
    seed: int,
    *,
    measure: bool = True,
) -> Judgement:
    """Run the solver on an instance, and check its answer against the requirements.

    Without `measure`, an external solver's cost is not compared with the optimum, which saves
    solving the instance.
    """
    if requirements.solver is None:
        return _judge_builtin(runner, requirements, instance, seed)
    if requirements.is_property:
        ruling = runner.ruling(instance, requirements.seconds, requirements.connectivity)
        if isinstance(ruling, Fault):
            return Judgement([fault_finding(ruling, instance, seed)])
        return Judgement([], cases=frozenset([ruling]))
    cover = checked_cover(runner, requirements, instance, seed)
    if isinstance(cover, Finding):
        return Judgement([cover])
    findings = list(_variation_findings(runner, requirements, instance, seed, cover))
    if not measure:
        return Judgement(findings)
    best = _best(instance, requirements.connectivity)
    if requirements.ratio is not None and cover.cost > requirements.ratio * best.cost:
        finding = _ratio_finding(instance, seed, cover.cost, requirements.ratio, best.cost)
        findings.append(replace(finding, returned=cover.pairs, certificate=best.certificate))
    if best.cost == 0:
        return Judgement(findings, None if cover.cost else Fraction(1))
    return Judgement(findings, cover.cost / best.cost)


def _judge_builtin(
    runner: Runner, requirements: Requirements, instance: Instance, seed: int
) -> Judgement:
    from tapcert.invariants.audit import INVARIANTS
    from tapcert.invariants.connectivity.audit import invariants_of

    connectivity = requirements.connectivity
    invariants = INVARIANTS if connectivity is None else invariants_of(connectivity)
    unreached = {*invariants, *["ratio"] * (requirements.ratio is not None)} - {"crash"}
    audit = runner.audit(instance, seed, requirements.seconds, connectivity)
    if isinstance(audit, Fault):
        return Judgement([fault_finding(audit, instance, seed)], unreached=frozenset(unreached))
    findings = [finding_of(violation, instance, seed) for violation in audit.violations]
    if (
        requirements.ratio is not None
        and audit.ratio is not None
        and audit.ratio > requirements.ratio
    ):
        best = _best(instance, connectivity)
        finding = _ratio_finding(
            instance, seed, audit.ratio * best.cost, requirements.ratio, best.cost
        )
        findings.append(replace(finding, certificate=best.certificate))
    certificate = audit.certificates.get("rewire") or next(iter(audit.certificates.values()), None)
    unreached -= audit.checked | {finding.invariant for finding in findings}
    if certificate is not None:
        unreached.discard("certificate")
    if audit.ratio is not None:
        unreached.discard("ratio")
    skipped = frozenset(audit.skipped)
    if "ratio" in unreached and "ratio-to-optimum" in skipped:
        skipped |= {"ratio"}
    return Judgement(
        findings, audit.ratio, audit.cases, audit.slacks, certificate, frozenset(unreached), skipped
    )


def checked_cover(
    runner: Runner, requirements: Requirements, instance: Instance, seed: int
) -> Cover | Finding:
    """Return the solver's answer if it is a cover, and otherwise what is wrong with it.

    A pair means the cheapest link between its ends, bought once.
    """
    reply = runner.answer(instance, requirements.seconds, requirements.connectivity)
    if isinstance(reply, Fault):
        return fault_finding(reply, instance, seed)
    pairs = [list(pair) for pair in reply]

    def finding(invariant: str, what: str, offenders: Sequence[object], message: str) -> Finding:
        return Finding(
            invariant=invariant,
            cause=what,
            message=message.format(shown(offenders[0])),
            instance=instance,
            seed=seed,
            returned=pairs,
            comparison=equal(what, len(offenders), 0),
        )

    dearest_first = sorted(links_of(instance), key=lambda link: -link.cost)
    offered = {frozenset(link[:2]): link for link in dearest_first}
    if invented := [pair for pair in reply if frozenset(pair) not in offered]:
        return finding("offered", "links not offered", invented, "the link {} was not offered")
    chosen = {offered[frozenset(pair)] for pair in reply}
    if (need := requirements.connectivity) is None:
        if missed := uncovered(Instance(instance.edges, chosen)):
            return finding("covered", "bridges left", missed, "the bridge {} is not covered")
    elif sides := weak_cuts(instance, chosen, need):
        message = f"the cut around the nodes {{}} is not lifted to connectivity {need}"
        return finding("covered", "weak cuts found", sides, message)
    return Cover(pairs, sum(link.cost for link in chosen))


def _best(instance: Instance, connectivity: int | None) -> Result:
    """Only the built-in methods get partial instances, and only with a connectivity."""
    partial = connectivity is not None
    return solve(instance, connectivity=connectivity, partial=partial, time_limit=_OPTIMUM_SECONDS)


def _variation_findings(
    runner: Runner, requirements: Requirements, instance: Instance, seed: int, cover: Cover
) -> Iterator[Finding]:
    for name in requirements.variations:
        varied, factor = VARIATIONS[name](instance, random.Random(seed))
        other = checked_cover(runner, requirements, varied, seed)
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
                varied={
                    "instance": saved_instance(varied, requirements.connectivity),
                    "returned": other.pairs,
                },
            )


def fault_finding(fault: Fault, instance: Instance, seed: int) -> Finding:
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
