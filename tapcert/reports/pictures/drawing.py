"""One picture: a few long SVG paths, and the data that `drawing.js` needs for hovering.

The number of elements does not grow with the network, which keeps a large one quick to show.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tapcert.model.instance import Edge, Node
from tapcert.reports.pictures.layout import SIDE, Point
from tapcert.reports.pictures.scene import Scene

_MARGIN = SIDE / 16
_DENSITIES = ((150, "sparse"), (1500, "medium"))


class Stroke(NamedTuple):
    """A link to draw. `tag` stands beside it, `note` shows on hover, and `weight` is up to 1.

    `bend` scales how far it curves, and to which side.
    """

    u: Node
    v: Node
    style: str
    note: str = ""
    tag: str = ""
    weight: float = 1
    bend: int = 1


class Layer(NamedTuple):
    style: str
    path: str
    weight: float = 1


@dataclass(frozen=True)
class Drawing:
    view: tuple[float, float, float, float]
    density: str
    layers: list[Layer]
    data: dict[str, object]

    @property
    def styles(self) -> list[str]:
        return [layer.style for layer in self.layers]


def draw(scene: Scene, strokes: Sequence[Stroke], cover: Sequence[Stroke] | None = None) -> Drawing:
    """The bridges that `cover` misses are marked."""
    points = scene.layout.points
    ends = [(scene.vertex[stroke.u], scene.vertex[stroke.v]) for stroke in strokes]
    controls = [_control(scene, stroke) for stroke in strokes]
    curves: dict[tuple[str, float], list[str]] = defaultdict(list)
    for stroke, (u, v), control in zip(strokes, ends, controls, strict=True):
        curve = f"M{_at(points[u])}Q{_at(control)} {_at(points[v])}"
        curves[stroke.style, round(stroke.weight, 1)].append(curve)
    layers = [
        *_edge_layers(scene, cover),
        *(Layer(style, "".join(paths), weight) for (style, weight), paths in curves.items()),
        Layer(
            "block", dots(at for at, nodes in zip(points, scene.members, strict=True) if nodes[1:])
        ),
        Layer("node", dots(points)),
    ]
    middles = [_middle(points[u], c, points[v]) for (u, v), c in zip(ends, controls, strict=True)]
    return Drawing(
        view=_view(points + middles),
        density=next((name for most, name in _DENSITIES if len(points) <= most), "dense"),
        layers=[layer for layer in layers if layer.path],
        data=_hover_data(scene, strokes, controls),
    )


def _hover_data(
    scene: Scene, strokes: Sequence[Stroke], controls: list[Point]
) -> dict[str, object]:
    def pair(u: Node, v: Node) -> tuple[int, int, str]:
        return scene.vertex[u], scene.vertex[v], f"{scene.names[u]} \N{EN DASH} {scene.names[v]}"

    bridges = zip(scene.bridges, scene.tree.subtree_end[1:], strict=True)
    links = zip(strokes, controls, strict=True)
    return {
        "points": scene.layout.points,
        "names": [scene.caption(v) for v in range(len(scene.members))],
        "block": scene.block,
        "bridges": [[*pair(*bridge), end] for bridge, end in bridges],
        "links": [[*pair(s.u, s.v), control, s.note, s.tag] for s, control in links],
    }


def _edge_layers(scene: Scene, cover: Sequence[Stroke] | None) -> list[Layer]:
    exposed = dict.fromkeys(() if cover is None else scene.exposed(cover))
    return [
        # Their round ends also mark a bridge between two nodes that share a place.
        Layer("rim", lines(scene, exposed)),
        Layer("halo", lines(scene, exposed)),
        Layer("edge", lines(scene, scene.other_edges)),
        Layer(
            "bridge", lines(scene, (bridge for bridge in scene.bridges if bridge not in exposed))
        ),
        Layer("exposed", lines(scene, exposed)),
    ]


def lines(scene: Scene, edges: Iterable[Edge]) -> str:
    points, vertex = scene.layout.points, scene.vertex
    return "".join(f"M{_at(points[vertex[u]])}L{_at(points[vertex[v]])}" for u, v in edges)


def _control(scene: Scene, stroke: Stroke) -> Point:
    """Links are bent, so that one beside an edge or another link stays visible."""
    (x1, y1), (x2, y2) = sorted(scene.layout.points[scene.vertex[end]] for end in stroke[:2])
    x, y, across, down = (x1 + x2) / 2, (y1 + y2) / 2, x2 - x1, y2 - y1
    bend = stroke.bend * (0.3 if scene.layout.shape == "layers" else 0.15)
    return round(x - bend * down, 2), round(y + bend * across, 2)


def _middle(first: Point, control: Point, second: Point) -> Point:
    x, y = ((a + 2 * c + b) / 4 for a, c, b in zip(first, control, second, strict=True))
    return x, y


def _view(points: list[Point]) -> tuple[float, float, float, float]:
    xs, ys = zip(*points, strict=True)
    width, height = max(max(xs) - min(xs), SIDE), max(max(ys) - min(ys), SIDE / 4)
    width, height = round(width + 3 * _MARGIN), round(height + 2 * _MARGIN)
    left, top = (min(xs) + max(xs) - width) / 2, (min(ys) + max(ys) - height) / 2
    return round(left), round(top), width, height


def dots(points: Iterable[Point]) -> str:
    return "".join(f"M{_at(point)}h0" for point in points)


def _at(point: Point) -> str:
    return f"{point[0]:g} {point[1]:g}"
