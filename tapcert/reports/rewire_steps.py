"""A verified trace, retold as pictures from the LP point to the rewired cover."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import cast

from tapcert.model.instance import Instance
from tapcert.reports.pictures.drawing import Drawing, Stroke, draw
from tapcert.reports.pictures.scene import Scene, captioned_scene, tree_scene
from tapcert.reports.wording import first_few, node_names, priced
from tapcert.verifier import records
from tapcert.verifier.network import Network
from tapcert.verifier.text import number_text
from tapcert.verifier.trace.run import Run, Shadow, Vector
from tapcert.verifier.version2.records import Certificate as Certificate2
from tapcert.verifier.version2.records import TreeProof
from tapcert.verifier.version2.views import tree_instance


@dataclass(frozen=True)
class Steps:
    """`drawings` and `costs` go by step. A shadow in two local solutions costs twice in `local`."""

    root: str
    randomized: bool
    drawings: dict[str, Drawing]
    costs: dict[str, Fraction]
    counts: dict[str, int]


def rewire_steps(
    instance: Instance, certificate: records.Certificate | Certificate2, unit: str | None
) -> Steps | None:
    if (trace := certificate.trace) is None:
        return None
    if isinstance(certificate, Certificate2):
        network, scene = _tree_of_cuts(instance, certificate, trace)
    else:
        network = Network(certificate.instance, trace.root)
        scene = tree_scene(instance, network, trace.b)
    run = Run(network, trace.sources)
    x, z, matching, rewired, a, b = (
        run.vector(getattr(trace, key)) for key in ("x", "z", "matching", "rewired", "a", "b")
    )
    columns = [run.vector(entry.columns[entry.chosen].links) for entry in trace.subtrees]
    local: Vector = {shadow: 1 for column in columns for shadow in column}
    critical = run.part(x, "critical")

    def strokes(
        style: str, shadows: Iterable[Shadow], values: Vector | None = None
    ) -> list[Stroke]:
        return [stroke(style, shadow, values[shadow] if values else None) for shadow in shadows]

    def stroke(style: str, shadow: Shadow, value: records.Number | None) -> Stroke:
        u, v = (scene.members[end][0] for end in shadow)
        note = f"cost {priced(run.cost({shadow: 1}), unit)}"
        if value is None:
            return Stroke(u, v, style, note)
        tag = number_text(value)
        return Stroke(u, v, style, f"value {tag}, {note}", tag, float(value))

    layers = {
        "point": [stroke(run.kind(shadow), shadow, value) for shadow, value in x.items()],
        "a": strokes("chosen", a),
        "local": strokes("local", local),
        "sparse": strokes("dropped", (s for s in critical if s not in z))
        + strokes("sparse", (s for s in z if s not in matching), z)
        + strokes("matched", matching, z),
        "rewiring": strokes("local", (s for s in b if s not in rewired))
        + strokes("removed", (s for s in local if s not in b))
        + strokes("rewired", rewired),
        "b": strokes("chosen", b),
    }
    vectors = {"x": x, "critical": critical, "z": z, "matching": matching, "rewired": rewired}
    return Steps(
        root=scene.caption(0),
        randomized=trace.randomized,
        drawings={step: draw(scene, drawn) for step, drawn in layers.items()},
        costs={
            "point": run.cost(x),
            "a": run.cost(a),
            "b": run.cost(b),
            "local": sum(map(run.cost, columns), Fraction(0)),
        },
        counts={"subtrees": len(columns), **{key: len(each) for key, each in vectors.items()}},
    )


def _tree_of_cuts(
    instance: Instance, certificate: Certificate2, trace: records.Trace
) -> tuple[Network, Scene]:
    """The tree of which the trace speaks. Each vertex is named by the user's nodes in it."""
    proof = cast("TreeProof", certificate.proof)  # No other may have a trace.
    network = Network(tree_instance(certificate.instance, proof), trace.root)
    entry_of = {node: entry for entry, (_, nodes) in enumerate(proof.tree, 1) for node in nodes}
    vertices = network.vertices(entry_of.get(node, 0) for node in instance.nodes)
    members: list[list[str]] = [[] for _ in range(network.tree.size)]
    for name, v in zip(node_names(instance).values(), vertices, strict=True):
        members[v].append(name)
    captions = [first_few(names[:1], len(names)) or "(no node)" for names in members]
    near = [(u, v) for u, v, _ in network.paths_between(trace.b)]
    return network, captioned_scene(network.tree, captions, near)
