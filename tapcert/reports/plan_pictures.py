"""The pictures of a certificate's page: its plan, and the changes that lead to a better one."""

from dataclasses import dataclass

from tapcert.model.instance import Edge, Instance, Link
from tapcert.reports.better_plan import BetterPlan
from tapcert.reports.pictures.cuts import draw_cuts
from tapcert.reports.pictures.drawing import Drawing, Stroke, draw
from tapcert.reports.pictures.scene import Scene, graph_scene, network_scene
from tapcert.reports.weak_cuts import WeakCuts, weak_cuts_of
from tapcert.reports.wording import priced


@dataclass(frozen=True)
class Pictures:
    """`bridge_at` gives each bridge's place in the data of a drawing."""

    plan: Drawing
    changes: Drawing | None
    bridge_at: dict[Edge, int]
    on_map: bool
    unplaced: int


def bridge_pictures(
    instance: Instance, chosen: list[Link], better: BetterPlan | None, unit: str | None
) -> Pictures:
    scene, changes = network_scene(instance, chosen + (better.add if better else [])), None
    if better:
        changed = _changes(better, unit)
        changes = draw(scene, changed, cover=changed[len(better.drop) :])
    strokes = _strokes(chosen, "chosen", unit)
    return _pictures(instance, scene, draw(scene, strokes, cover=strokes), changes)


def cut_pictures(
    instance: Instance,
    chosen: list[Link],
    cuts: WeakCuts,
    better: BetterPlan | None,
    unit: str | None,
) -> Pictures:
    scene, changes = graph_scene(instance, chosen + (better.add if better else [])), None
    if better:
        its_cuts = weak_cuts_of(instance, better.add + better.keep, cuts.connectivity)
        changes = draw_cuts(scene, instance, _changes(better, unit), its_cuts, len(better.drop))
    plan = draw_cuts(scene, instance, _strokes(chosen, "chosen", unit), cuts)
    return _pictures(instance, scene, plan, changes)


def _pictures(instance: Instance, scene: Scene, plan: Drawing, changes: Drawing | None) -> Pictures:
    on_map = scene.layout.shape == "map"
    return Pictures(
        plan=plan,
        changes=changes,
        bridge_at={bridge: place for place, bridge in enumerate(scene.bridges)},
        on_map=on_map,
        unplaced=on_map * sum(node not in instance.coordinates for node in instance.nodes),
    )


def _changes(better: BetterPlan, unit: str | None) -> list[Stroke]:
    """The links come in the order of the table's rows."""
    return [
        *_strokes(better.drop, "drop", unit, "drop"),
        *_strokes(better.add, "add", unit, "add"),
        *_strokes(better.keep, "keep", unit),
    ]


def _strokes(links: list[Link], style: str, unit: str | None, tag: str = "") -> list[Stroke]:
    return [Stroke(u, v, style, f"cost {priced(cost, unit)}", tag) for u, v, cost in links]
