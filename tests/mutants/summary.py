"""What `make mutants` prints."""

import json
from collections import Counter
from dataclasses import asdict
from fractions import Fraction

from tests.mutants.mutant import AREAS, area_of

DEATHS = ("invariant", "crash", "test")
LEAST_RATE = Fraction(95, 100)


def line(mutant, death, evidence):
    place = f"{mutant.file.removeprefix('tapcert/')}:{mutant.line}"
    return f"{mutant.name} {place:44} {death:10} {evidence[:150]}"


def survivor(mutant):
    """Its diff, in the form that equivalent.toml takes."""
    fields = {key: value for key, value in asdict(mutant).items() if (key, value) != ("repeat", 0)}
    entries = (f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in fields.items())
    return "\n".join([f"[[mutant]]  # {mutant.name}, line {mutant.line}", *entries])


def _counts(deaths, areas):
    return Counter(death for mutant, death in deaths.items() if area_of(mutant.file) in areas)


def _share(counts, deaths):
    return sum(counts[death] for death in deaths), counts.total() - counts["equivalent"]


def _share_text(counts, deaths):
    part, whole = _share(counts, deaths)
    return f"{part} of {whole}" + (f" ({1000 * part // whole / 10}%)" if whole else "")


def totals(deaths):
    columns = (*DEATHS, "survived", "equivalent")
    rows = {area: _counts(deaths, [area]) for area in AREAS} | {"all": _counts(deaths, AREAS)}
    yield f"{'':10}" + "".join(f"{column:>12}" for column in columns) + "   killed"
    for area, counts in rows.items():
        cells = "".join(f"{counts[column]:>12}" for column in columns)
        yield f"{area:10}{cells}   {_share_text(counts, DEATHS)}"
    overall, paper = (_share_text(rows[area], ["invariant"]) for area in ("all", "paper"))
    yield f"The invariants alone, within 100 draws: {overall}; in the paper's code {paper}"


def is_enough(deaths):
    killed, whole = _share(_counts(deaths, AREAS), DEATHS)
    return bool(deaths) and killed >= LEAST_RATE * whole
