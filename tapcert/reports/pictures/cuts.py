"""The picture of a whole multigraph, with its weak cuts and the links that lift them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tapcert.errors import counted
from tapcert.model.instance import Instance
from tapcert.reports.pictures.drawing import Drawing, Layer, Stroke, dots, draw, lines
from tapcert.reports.pictures.scene import Scene
from tapcert.reports.weak_cuts import Cut, WeakCuts
from tapcert.reports.wording import first_few

MAX_LIT_NODES = 250  # The sides of all the cuts together could be quadratic.


def draw_cuts(
    scene: Scene, instance: Instance, strokes: Sequence[Stroke], cuts: WeakCuts, first: int = 0
) -> Drawing:
    """`scene` is a `graph_scene`. The plan of `cuts` is the strokes from the place `first` on."""
    drawing = draw(replace(scene, other_edges=[]), list(_fanned_out(strokes)))
    edges, vertex, names = instance.edges, scene.vertex, scene.names
    place = {edge: place for place, edge in enumerate(cuts.weak_edges)}

    def entry(cut: Cut) -> list[object]:
        lit = [vertex[node] for node in cut.nodes] if len(cut.nodes) <= MAX_LIT_NODES else []
        around = first_few([names[node] for node in cut.nodes[:2]], len(cut.nodes))
        across = [place[edge] for edge in cut.edges], [first + link for link in cut.links]
        return [around, _facts(cut, cuts.connectivity), lit, *across]

    data = {
        **drawing.data,
        "bridges": [
            [vertex[u], vertex[v], f"{names[u]} \N{EN DASH} {names[v]}"]
            for u, v in map(edges.__getitem__, cuts.weak_edges)
        ],
        "cuts": list(map(entry, cuts.listed)),
        "reasons": [[first + link, cut] for link, cut in cuts.reasons.items()],
        "spare": [first + link for link in sorted(cuts.spare)],
    }
    layers = [layer for layer in _edge_layers(scene, instance, cuts) if layer.path]
    return replace(drawing, layers=layers + drawing.layers, data=data)


def _edge_layers(scene: Scene, instance: Instance, cuts: WeakCuts) -> list[Layer]:
    edges, weak, exposed = instance.edges, set(cuts.weak_edges), set(cuts.exposed_edges)
    copies = Counter(frozenset(edge) for edge in edges if edge[0] != edge[1])
    red = lines(scene, (edges[edge] for edge in cuts.exposed_edges))
    # These have no edge that could be marked.
    islands = {node for cut in cuts.exposed + cuts.beyond if not cut.edges for node in cut.nodes}
    marked = dots(scene.layout.points[v] for v in sorted(map(scene.vertex.__getitem__, islands)))
    return [
        Layer("rim", red + marked),
        Layer("halo", red + marked),
        Layer("parallel", lines(scene, (edge for edge in edges if copies[frozenset(edge)] > 1))),
        Layer("edge", lines(scene, (edge for i, edge in enumerate(edges) if i not in weak))),
        Layer("bridge", lines(scene, (edges[edge] for edge in sorted(weak - exposed)))),
        Layer("exposed", red + marked),
    ]


def _fanned_out(strokes: Sequence[Stroke]) -> Iterator[Stroke]:
    """Links between the same two nodes bend to either side in turn, and ever further."""
    earlier: Counter[frozenset[object]] = Counter()
    for stroke in strokes:
        further, side = divmod(earlier[ends := frozenset(stroke[:2])], 2)
        earlier[ends] += 1
        yield stroke._replace(bend=(1 + further) * (-1) ** side)


def _facts(cut: Cut, connectivity: int) -> str:
    across = f"{counted(len(cut.edges), 'edge')} and {counted(len(cut.links), 'link')} cross it"
    return f"{across}, {cut.lacking} short of {connectivity}" if cut.lacking > 0 else across
