"""Where the nodes are, and how sure that is."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from tapcert.model.instance import Node, Point


@dataclass(frozen=True)
class Places:
    """`geographic` points are (longitude, latitude) in degrees. Others are in `unit`, if known.

    A picture can do with any points. Whoever measures them must heed the rest: `doubt` says why
    they cannot be measured, unless the `rival` reading in degrees gives the same result, and
    `remark` is a note that goes with any distance.
    """

    points: Mapping[Node, Point] = field(default_factory=dict)
    geographic: bool = False
    columns: tuple[str, ...] = ()
    unit: str | None = None
    doubt: str | None = None
    rival: Mapping[Node, Point] | None = None
    remark: str | None = None
