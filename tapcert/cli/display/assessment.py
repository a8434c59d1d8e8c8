"""What `tapcert certify` says about a plan, to a person and to a program."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from tapcert.api.certifying import METHOD, Assessment, Plan
from tapcert.api.task import Task
from tapcert.cli.display import summary
from tapcert.errors import Pair, WeakCut, counted, printable
from tapcert.model.instance import Instance
from tapcert.verifier.text import number_text
from tapcert.verifier.verdict import Verdict, headline

_LISTED_CUTS = 10


def as_json(assessment: Assessment, certificate: Path) -> dict[str, object]:
    plan, found = assessment.plan, assessment.found
    if not plan.is_safe:
        fields = unsafe_as_json(plan, found.uncoverable, [*found.notes, *_stale(certificate)])
    else:
        fields = summary.as_json(assessment.result(), certificate)
    return fields | {
        "lower_bound": str(found.lower_bound),
        "exposed": plan.exposed,
        "best_cost": str(assessment.best_cost),
        "drop": [link[:2] for link in assessment.drop],
        "add": [link[:2] for link in assessment.add],
    }


def unsafe_as_json(
    plan: Plan, uncoverable: Sequence[Pair], notes: Sequence[str]
) -> dict[str, object]:
    """All that is known without a search."""
    return summary.no_plan_as_json("unsafe", uncoverable, METHOD, notes) | {
        "cost": str(plan.cost),
        "links": [link[:2] for link in plan.links],
        "exposed": plan.exposed,
        "best_cost": None,
        "drop": [],
        "add": [],
    }


def task_as_json(task: Task, weakest_cut: WeakCut | None, plan: Plan) -> dict[str, object]:
    cuts = {"weak_cuts": [cut._asdict() for cut in plan.weak_cuts]} if task.connectivity else {}
    return cuts | summary.task_as_json(task, weakest_cut)


def unsafe_lines(plan: Plan, instance: Instance) -> Iterator[str]:
    if cuts := plan.weak_cuts:
        yield f"UNSAFE: the plan leaves cuts below connectivity {cuts[0].needed}, such as these:"
        for cut in cuts[:_LISTED_CUTS]:
            yield from summary.cut_lines(cut, instance.labels)
        if len(cuts) > _LISTED_CUTS:
            yield f"  ... and {len(cuts) - _LISTED_CUTS:,} more, which --json lists"
        title = f"That leaves {counted(len(plan.exposed), 'edge')} exposed:"
    else:
        title = f"UNSAFE: the plan leaves {counted(len(plan.exposed), 'bridge')} exposed:"
    if plan.exposed:
        yield title
        yield from summary.listing(plan.exposed, instance.labels)


def as_lines(assessment: Assessment, instance: Instance, certificate: Path) -> Iterator[str]:
    """For an unsafe plan these follow `unsafe_lines`, which need not wait for the search."""
    plan, best = assessment.plan, number_text(assessment.best_cost)
    if not plan.is_safe:
        found = assessment.found
        better = "plan that protects them" if found.partial else "safe plan"
        yield f"The best {better} that was found costs {best}."
        yield from _changes(assessment, instance)
        yield from summary.uncoverable_lines(found, instance)
        yield f"cost         {number_text(plan.cost)}"
        yield f"lower bound  {number_text(found.lower_bound)} for a {better}"
        yield printable("; ".join(["certificate  not written", *_stale(certificate)]))
        return
    yield headline(assessment.verdict)
    yield f"The plan of {counted(len(plan.links), 'link')} {_achievement(assessment.verdict)}."
    if saving := plan.cost - assessment.best_cost:
        yield f"A cheaper plan costs {best}, and saves {number_text(saving)}."
        yield from _changes(assessment, instance)
    yield from summary.closing_lines(assessment.result(), instance, certificate)


def _achievement(verdict: Verdict) -> str:
    if verdict.version == 1:
        return "protects every bridge" + " that a candidate covers" * verdict.partial
    proviso = ", or as far as the candidates go" * verdict.partial
    return f"lifts every cut to {verdict.connectivity}{proviso}"


def _stale(certificate: Path) -> list[str]:
    return [f"{certificate} is from an earlier run"] * certificate.is_file()


def _changes(assessment: Assessment, instance: Instance) -> Iterator[str]:
    for verb, links in ("drops", assessment.drop), ("adds", assessment.add):
        if links:
            yield f"It {verb} {counted(len(links), 'link')}:"
            yield from summary.priced_listing(links, instance.labels)
