"""What the name of a coordinate reference system says about distances."""

import re
from typing import NamedTuple


class System(NamedTuple):
    """`unit` is that of a projection's axes, where it is known."""

    geographic: bool
    unit: str | None = None
    stretches: bool = False


_DEGREES = System(True)
_WEB_MERCATOR = System(False, stretches=True)
_CODE = re.compile(r"(?:epsg|srid|esri)\W{1,6}(?:[0-9.]{1,8}[:/])?([0-9]{4,6})\b|^([0-9]{4,6})$")
_WKT_UNIT = re.compile(r'unit\s*\[\s*"([^"]{1,40})"')
_PROJ_UNIT = re.compile(r"\+units=([a-z-]+)")
_UNIT_NAMES = {"m": "m|met(re|er)s?", "km": "km|kilomet(re|er)s?", "ft": ".*(ft|foot|feet).*"}

# EPSG's codes, as (first, last). The projections come first, as a few lie among the 4000s.
_MERCATOR_CODES = (3395, 3785, 3857, 102100, 102113, 900913)
_METRIC_CODES = [
    *[(32601, 32660), (32701, 32760), (25828, 25838), (26901, 26923), (23028, 23038)],  # UTM
    *[(28348, 28358), (7846, 7859), (31965, 31985), (6330, 6348)],  # UTM on other datums
    *[(31466, 31469), (4491, 4554), (6669, 6692), (3942, 3950), (2176, 2180)],  # National zones
    *((code, code) for code in (2056, 2154, 2157, 2193, 3006, 3034, 3035, 3067, 3347, 3763, 4647)),
    *((code, code) for code in (4839, 5070, 5179, 5514, 21781, 27700, 28992, 31287, 31370)),
]
_FOOT_CODES = [(2222, 2290), (3734, 3735)]
_GEOGRAPHIC_CODES = [
    *[(4120, 4216), (4218, 4329), (4490, 4490), (4600, 4646), (4657, 4765), (4979, 4979)],
    *[(6318, 6319), (6668, 6668), (6706, 6706), (7843, 7844), (9057, 9057)],
]


def reference_system(name: str | None) -> System | None:
    """The name may be an EPSG code in any spelling, a PROJ string or WKT. None if it tells nothing.

    >>> reference_system("urn:ogc:def:crs:EPSG::25832").unit
    'm'
    """
    text = (name or "").strip().casefold()
    if re.search(r"pseudo.mercator|web.mercator|\+proj=(web)?merc\b", text):
        return _WEB_MERCATOR
    # A projection's WKT holds that of its geographic system, so its own unit is the last.
    if re.search(r"proj(cs|crs)\s*\[", text):
        return System(False, _unit(_WKT_UNIT.findall(text)))
    if re.search(r"geog(cs|crs)\s*\[|\+proj=(longlat|latlong|lonlat|latlon)\b|crs:?8[34]\b", text):
        return _DEGREES
    if "+proj=" in text:
        return System(False, _unit(_PROJ_UNIT.findall(text)))
    if code := _CODE.search(text):
        return _coded(int(code[1] or code[2]))
    if re.search(r"\butm", text):
        return System(False, "m")
    return _DEGREES if re.fullmatch(r"(wgs|nad|etrs)[ _-]?(19)?8[349]", text) else None


def _coded(code: int) -> System | None:
    if code in _MERCATOR_CODES:
        return _WEB_MERCATOR
    for system, spans in (
        (System(False, "m"), _METRIC_CODES),
        (System(False, "ft"), _FOOT_CODES),
        (_DEGREES, _GEOGRAPHIC_CODES),
    ):
        if any(first <= code <= last for first, last in spans):
            return system
    return None


def _unit(names: list[str]) -> str | None:
    last = names[-1] if names else ""
    return next((unit for unit, name in _UNIT_NAMES.items() if re.fullmatch(name, last)), None)
