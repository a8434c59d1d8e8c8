"""Distances on a map: metres between degrees, or else the map's own unit."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from tapcert.errors import LimitError
from tapcert.model.instance import Point
from tapcert.model.limits import MAX_FILE_VALUES
from tapcert.model.tree import Floats

_EARTH_RADIUS = 6_371_008.8
_DEGREE = math.radians(_EARTH_RADIUS)
_ROUNDING = 1e-13  # Some hundreds of times a float's relative error.
_BATCH = 4096


@dataclass(frozen=True)
class Surface:
    """Points no farther apart than `noise` differ only by the rounding of floats."""

    geographic: bool
    noise: float

    @classmethod
    def around(cls, points: Iterable[Point], geographic: bool) -> "Surface":
        extent = _EARTH_RADIUS if geographic else max((math.hypot(*x) for x in points), default=0)
        return cls(geographic, extent * _ROUNDING)

    def shown(self, distance: float) -> str:
        number = f"{distance:.3g}" if distance < 100 else f"{distance:,.0f}"
        return f"{number} m" if self.geographic else number

    def distances(self, first: Sequence[Point], second: Sequence[Point]) -> list[float]:
        """Between degrees these are chords, which over short gaps are as long as arcs."""
        apart = self._in_space(first) - self._in_space(second)
        return list(map(float, np.linalg.norm(apart, axis=1)))

    def near_pairs(self, points: Sequence[Point], reach: float) -> list[tuple[Point, Point]]:
        tree = KDTree(self._in_space(points))
        _check_crowding(tree.count_neighbors(tree, reach))
        return [(points[i], points[j]) for i, j in sorted(tree.query_pairs(reach))]

    def nearest(self, points: Sequence[Point], among: Sequence[Point]) -> list[tuple[float, Point]]:
        distances, found = KDTree(self._in_space(among)).query(self._in_space(points))
        return [(float(gap), among[i]) for gap, i in zip(distances, found, strict=True)]

    def near_segments(
        self, points: Sequence[Point], segments: Sequence[tuple[Point, Point]], reach: float
    ) -> Iterator[tuple[float, int, float, Point]]:
        """Each gap of at most `reach` from a segment to a point, and how far along it lies."""
        places, ends = np.array(points), np.array(segments)
        start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
        scale = np.ones_like(places)
        if self.geographic:
            scale[:, 0] = np.maximum(np.cos(np.radians(places[:, 1])), 0.01)
            scale *= _DEGREE
        tree, middles = KDTree(places), start + step / 2
        radii = np.linalg.norm(step, axis=1) / 2 + reach / scale.min()
        _check_crowding(tree.query_ball_point(middles, radii, return_length=True).sum())
        for first in range(0, len(segments), _BATCH):
            batch = slice(first, first + _BATCH)
            found = tree.query_ball_point(middles[batch], radii[batch])
            segment = first + np.repeat(np.arange(len(found)), list(map(len, found)))
            point = np.concatenate(found).astype(np.int64)
            offset = (places[point] - start[segment]) * scale[point]
            along = step[segment] * scale[point]
            squared = np.maximum((along * along).sum(axis=1), np.finfo(float).tiny)
            share = np.clip((offset * along).sum(axis=1), 0, squared) / squared
            gap = np.linalg.norm(offset - share[:, None] * along, axis=1)
            for i in np.flatnonzero(gap <= reach).tolist():
                yield float(gap[i]), int(segment[i]), float(share[i]), points[point[i]]

    def _in_space(self, points: Sequence[Point]) -> Floats:
        flat = np.array(points, dtype=float).reshape(-1, 2)
        if not self.geographic:
            return flat
        longitude, latitude = np.radians(flat).T
        ring = np.cos(latitude)
        sphere = [ring * np.cos(longitude), ring * np.sin(longitude), np.sin(latitude)]
        return np.asarray(_EARTH_RADIUS * np.column_stack(sphere))


def within_boxes(
    points: Sequence[Point], shapes: Iterable[set[Point]], most: int
) -> Iterator[list[Point]]:
    """The points in each shape's bounding box, or none if over `most` lie that near its centre."""
    tree = KDTree(points)
    for shape in shapes:
        corners = np.array(list(shape))
        low, high = corners.min(axis=0), corners.max(axis=0)
        reach = np.nextafter((high - low).max() / 2, np.inf)
        found = tree.query((low + high) / 2, most + 1, p=np.inf, distance_upper_bound=reach)[1]
        near = [points[i] for i in sorted(found) if i < len(points)]
        yield [x for x in near if (low <= x).all() and (x <= high).all()] * (len(near) <= most)


def rounded_up(distance: float) -> str:
    """A round value of --snap that spans the distance."""
    step = 10.0 ** math.floor(math.log10(max(distance, 1e-300)))
    return f"{(math.floor(distance / step * 1.001) + 1) * step:g}"


def _check_crowding(pairs: int) -> None:
    if pairs > MAX_FILE_VALUES:
        raise LimitError(
            f"too many lines and ends lie near each other: the limit is {MAX_FILE_VALUES:,} "
            "pairs; pass --junctions ends and a smaller --snap, or name the ends with --ends"
        )
