"""Gathers the candidates of each `--links`: a file, `nearest:K`, `parallel` or `all`."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, combinations, starmap
from pathlib import Path
from typing import Literal

from tapcert.errors import InputError, LimitError, shown
from tapcert.inputs.candidates.unplaced import named
from tapcert.inputs.graph_file import UNIT_COSTS, Hints
from tapcert.inputs.names import Names
from tapcert.inputs.nodes.places import Places
from tapcert.inputs.paths import AnyPath, about
from tapcert.model.instance import Instance, Link, Node
from tapcert.model.limits import MAX_LINKS, at_most
from tapcert.model.provenance import COORDINATE_UNITS, COUNT_OF_LINKS


@dataclass(frozen=True)
class Candidates:
    """`unit` and `columns` are as in `Provenance`."""

    links: Sequence[Link] | Literal["all"]
    unit: str | None
    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict)


_EVERY_PAIR = Candidates("all", COUNT_OF_LINKS)


def names_a_file(source: AnyPath) -> bool:
    """`--links parallel` has always read a file of that name, and still does if there is one."""
    if source == "parallel":
        return Path(source).exists() and not Path(source).is_dir()
    return not (isinstance(source, str) and re.fullmatch("all|nearest(:.*)?", source))


def source_name(source: AnyPath) -> str:
    """A file is never named like a source that needs none."""
    name = os.fspath(source)
    reserved = re.fullmatch("all|parallel|nearest(:.*)?", name) and names_a_file(source)
    return f"./{name}" if reserved else name


def gather(
    sources: Sequence[AnyPath], path: AnyPath, network: Instance, places: Places, hints: Hints
) -> Candidates:
    """`path` is the network's file. Without sources, its own links serve."""
    if hints.cost not in (None, UNIT_COSTS) and not any(map(names_a_file, sources)):
        with about(path, hints):
            raise InputError(
                f"--cost {shown(hints.cost)} names a column, but --links names no file"
            )
    names = Names(network.nodes, network.labels)
    offers = []
    for source in sources:
        if names_a_file(source):
            offers.append(_from_file(source, network, names, hints))
        else:
            with about(path, hints) as (_, own_hints):
                offers.append(_constructed(str(source), network, places, own_hints))
    if len(offers) > 1:
        return _joined(list(map(source_name, sources)), offers, network.nodes, hints)
    return offers[0] if offers else _own_links(network, hints)


def every_pair(nodes: Sequence[Node]) -> list[Link]:
    """`all`, written out."""
    if len(nodes) * (len(nodes) - 1) // 2 > MAX_LINKS:
        raise LimitError(
            f"all pairs of {len(nodes):,} nodes are too many links to list: "
            f"the limit is {MAX_LINKS:,}"
        )
    return list(starmap(Link, combinations(nodes, 2)))


def _own_links(network: Instance, hints: Hints) -> Candidates:
    if network.links == "all":
        return _EVERY_PAIR
    if hints.cost == UNIT_COSTS:
        return Candidates(_at_cost_1(network.links), COUNT_OF_LINKS)
    return Candidates(network.links, None)


def _at_cost_1(links: Sequence[Link]) -> list[Link]:
    return [Link(u, v) for u, v, _ in links]


def _from_file(source: AnyPath, network: Instance, names: Names, hints: Hints) -> Candidates:
    from tapcert.inputs.candidates.listed import in_network, open_link_file, priced, unit_of

    with about(source, hints) as (path, own_hints):
        if source == "parallel":
            own_hints.note("read as a file; rename it to get a second cable beside each bridge")
        content = open_link_file(path, network, own_hints)
        if isinstance(content, dict) and content.get("links") == "all":
            return _EVERY_PAIR
        file = in_network(content, names, own_hints)
        links, heading = priced(file, own_hints)
    columns = {"link ends": file.columns.get("ends", ()), "cost": (heading,) if heading else ()}
    return Candidates(links, unit_of(heading), {role: x for role, x in columns.items() if x})


def _constructed(source: str, network: Instance, places: Places, hints: Hints) -> Candidates:
    if source == "all":
        return _EVERY_PAIR
    if source == "parallel":
        links = _parallel(network, places, hints)
    else:
        links = _nearest(source, network, places, hints)
    if hints.cost == UNIT_COSTS:
        return Candidates(links, COUNT_OF_LINKS)
    return Candidates(links, "km" if places.geographic else places.unit or COORDINATE_UNITS)


def _nearest(source: str, network: Instance, places: Places, hints: Hints) -> list[Link]:
    from tapcert.inputs.candidates.nearest import nearest_links  # SciPy is slow to load.

    if not (count := re.fullmatch("nearest:0*([1-9][0-9]{0,17})", source)):
        raise InputError(f"--links {shown(source)} needs a whole K of 1 or more, as in nearest:4")
    if not places.points:
        raise InputError(
            "no node has coordinates; give them with --nodes FILE, name their attributes with "
            "--lonlat or --xy, or pass --links FILE or --links all"
        )
    links = _measured(partial(nearest_links, network.edges, int(count[1])), places, hints)
    unplaced = [node for node in network.nodes if node not in places.points]
    hints.note(
        f"{len(links):,} candidate links by {_measure(places)}; "
        f"{len(unplaced):,} of {len(network.nodes):,} nodes have no coordinates"
        + f": {named(network, unplaced)}"
        * bool(unplaced)
    )
    _remark(places, hints)
    return links


def _parallel(network: Instance, places: Places, hints: Hints) -> list[Link]:
    from tapcert.inputs.candidates.parallel import find_bridges, parallel_links

    bridges = find_bridges(network)
    links = _measured(partial(parallel_links, bridges), places, hints)
    if links:
        hints.note(f"{len(links):,} candidate links beside bridges, by {_measure(places)}")
        _remark(places, hints)
    if skipped := len(bridges) - len(links):
        ends = dict.fromkeys(chain.from_iterable(bridges))
        hints.note(
            f"parallel skips {skipped:,} of {len(bridges):,} bridges, as these ends have no "
            f"coordinates: {named(network, [end for end in ends if end not in places.points])}"
        )
    return links


def _measured(build: Callable[[Places], list[Link]], places: Places, hints: Hints) -> list[Link]:
    """Doubt over the coordinates is a refusal only where it reaches the links or their costs."""

    def links_among(reading: Places) -> list[Link]:
        links = build(reading)
        return _at_cost_1(links) if hints.cost == UNIT_COSTS else links

    links = links_among(places)
    if places.doubt and (links or not places.rival):
        rival = places.rival and links_among(Places(places.rival, geographic=True))
        if rival != links:
            raise InputError(places.doubt)
    return links


def _measure(places: Places) -> str:
    if places.geographic:
        return "great-circle km"
    return "straight-line distance" + (f" in {places.unit}" if places.unit else "")


def _remark(places: Places, hints: Hints) -> None:
    if places.remark:
        hints.note(places.remark)


def _joined(
    names: list[str], offers: list[Candidates], nodes: Sequence[Node], hints: Hints
) -> Candidates:
    if all(offer.links == "all" for offer in offers):
        return _EVERY_PAIR
    if repeated := next((name for name in names if names.count(name) > 1), None):
        hints.note(f"--links {repeated} is repeated, so each of its links is offered again")
    links: list[Link] = []
    columns: dict[str, tuple[str, ...]] = {}
    for offer in offers:
        links += every_pair(nodes) if offer.links == "all" else offer.links
        at_most(MAX_LINKS, len(links), "links")
        for role, headings in offer.columns.items():
            columns[role] = tuple(dict.fromkeys([*columns.get(role, ()), *headings]))
    units = {name: offer.unit for name, offer in zip(names, offers, strict=True) if offer.links}
    if len(set(units.values())) > 1:
        each = ", ".join(f"{name} {_counts(unit)}" for name, unit in units.items())
        hints.note(f"costs are added as they stand, though their units may differ: {each}")
        return Candidates(links, None, columns)
    return Candidates(links, next(iter(units.values()), None), columns)


def _counts(unit: str | None) -> str:
    if unit is None:
        return "states none"
    return "costs 1 a link" if unit == COUNT_OF_LINKS else f"is in {unit}"
