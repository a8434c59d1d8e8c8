"""How degrees are written, and whether bare x and y could be longitude and latitude."""

import re
from collections.abc import Collection, Iterable, Mapping

from tapcert.model.instance import Node, Point

_OPEN_SEA = 4  # No land lies this near to longitude 0, latitude 0.
_SMALL_DRAWING = 10
_HUDDLED = 1 / 4
_NUMBER = r"[0-9]{1,12}(?:\.[0-9]{1,20})?"
_ANGLE = re.compile(
    rf"([-+NSEW]?) ?({_NUMBER}) ?(?:[°º] ?(?:({_NUMBER}) ?['\u2032\u2019] ?"
    rf"(?:({_NUMBER}) ?(?:''|[\"\u2033\u201d]))?)?)? ?([NSEW]?)"
)


def as_decimal(value: object) -> object:
    """A coordinate as people write it. Anything else is returned as it is.

    >>> as_decimal("52,5"), as_decimal("3.25° W"), as_decimal("N 52°7'30''")
    (52.5, -3.25, 52.125)
    """
    if not isinstance(value, str):
        return value
    angle = _ANGLE.fullmatch(value.strip().replace(",", ".").replace("\N{MINUS SIGN}", "-"))
    if not angle or (angle[1] and angle[5]):
        return value
    degrees, minutes, seconds = (float(part or 0) for part in angle.group(2, 3, 4))
    if max(minutes, seconds) > 60:
        return value
    size = degrees + minutes / 60 + seconds / 3600
    return -size if (angle[1] or angle[5]) in ("-", "S", "W") else size


def on_the_globe(points: Iterable[Point]) -> bool:
    """Some files count longitude from 0 to 360."""
    return all(abs(x) <= 360 and abs(y) <= 90 for x, y in points)


def swapped(points: Mapping[Node, Point]) -> dict[Node, Point]:
    return {node: (y, x) for node, (x, y) in points.items()}


def latitude_comes_first(points: Collection[Point]) -> bool:
    return not on_the_globe(points) and all(abs(x) <= 90 and abs(y) <= 180 for x, y in points)


def look_drawn(points: Collection[Point]) -> bool:
    """A drawing lies on a grid or starts at its origin. Places lie far from theirs.

    >>> look_drawn([(2.4, 4.1), (85.0, 49.2)]), look_drawn([(13.4, 52.5), (11.6, 48.1)])
    (True, False)
    """
    if all(x.is_integer() and y.is_integer() for x, y in points):
        return True
    reach = max(max(abs(x), abs(y)) for x, y in points)
    if reach <= _OPEN_SEA:
        return True
    placed = [point for point in points if point != (0, 0)]  # Zeros often stand for "unknown".
    if len(placed) > 2 and max(high - low for low, high in _ranges(placed)) < _HUDDLED * reach:
        return False
    return reach <= _SMALL_DRAWING or all(0 <= low <= high - low for low, high in _ranges(points))


def _ranges(points: Collection[Point]) -> list[tuple[float, float]]:
    return [(min(axis), max(axis)) for axis in zip(*points, strict=True)]
