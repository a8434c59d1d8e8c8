"""Writes the runs of the solver benchmark into its page, as tables and a plot."""

import platform
import re
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

import psutil

from benchmarks.results import GAP_COSTS, GAP_UNIT, LARGE, SMALL

_FIRST_LINE, _LAST_LINE = "<!-- Written by make bench -->", "<!-- End of what make bench writes -->"
_MARKERS = {"tapcert": "o", "HiGHS": "s", "CBC": "^"}


def rewrite_page(page, runs):
    """Replace what stands between the page's two marks, and return the summary."""
    before, _, rest = page.read_text().partition(_FIRST_LINE)
    groups = list(dict.fromkeys(run.given.group for run in runs))
    by_group = {group: [run for run in runs if run.given.group == group] for group in groups}
    plot = page.with_suffix(".png")
    _plot({group: by_group[group] for group in (SMALL, GAP_COSTS, GAP_UNIT)}, plot)
    summary = _table([_summary(group, by_group[group]) for group in groups])
    parts = [_machine(), summary, _scaling(by_group), f"![Seconds to the gap]({plot.name})"]
    for group in groups:
        rows = [_details(found) for found in _by_input(by_group[group])]
        parts += [f"### {group.title}, `--gap {group.gap}`", _table(rows)]
    after = rest.partition(_LAST_LINE)[2] or "\n"
    page.write_text(before + "\n\n".join([_FIRST_LINE, *parts, _LAST_LINE]) + after)
    return summary


def _by_input(runs):
    found = {}
    for run in runs:
        found.setdefault(run.given, {})[run.solver] = run
    return list(found.values())


def _summary(group, runs):
    inputs = _by_input(runs)
    own = [found["tapcert"] for found in inputs]
    row = {
        "Input": group.title,
        "Gap": f"{float(group.gap):.2%}",
        "Proved": f"{sum(run.reached for run in own)} of {len(own)}",
        "Longest": f"{max(run.seconds for run in own):.1f} s",
        "Most memory": _megabytes(max(run.peak_bytes for run in own)),
        "Longest verify": f"{max(run.verify_seconds for run in own):.1f} s",
    }
    for peer in "HiGHS", "CBC":
        pairs = [(found["tapcert"], found[peer]) for found in inputs if peer in found]
        row[f"Time / {peer}'s"] = _ratio(pairs) if pairs else "not run"
    return row


def _ratio(pairs):
    """A peer that stopped short of the gap would have needed longer."""
    ratio = geometric_mean(own.seconds / peer.seconds for own, peer in pairs)
    return ("" if all(peer.reached for _, peer in pairs) else "under ") + f"{ratio:.2f}"


def _scaling(by_group):
    small = {
        run.given.label: run.verify_seconds
        for run in by_group[GAP_COSTS] + by_group[GAP_UNIT]
        if run.solver == "tapcert"
    }
    large = [run for run in by_group[LARGE] if run.solver == "tapcert"]
    most = max(run.verify_seconds / small[run.given.label] for run in large)
    return f"From 10,000 to 100,000 nodes, verifying takes at most {most:.1f} times as long."


def _details(found):
    own = found.pop("tapcert")
    row = {
        "Input": own.given.label,
        "Cost": f"{float(own.cost):,.12g}",
        "Proved gap": "optimal" if own.gap == 0 else f"{float(own.gap):.2%}",
        "Time": f"{own.seconds:.1f} s",
        "Memory": _megabytes(own.peak_bytes),
        "Certificate": f"{own.certificate_bytes / 1e3:,.0f} kB",
        "Verify": f"{own.verify_seconds:.1f} s",
    }
    return row | {peer: _peer_cell(run, own) for peer, run in found.items()}


def _peer_cell(run, own):
    parts = [f"{run.seconds:.1f} s", _megabytes(run.peak_bytes)]
    if run.cost is None:
        return ", ".join([*parts, run.failure or "no cover"])
    parts.append(f"x{float(run.cost / own.cost):.4f}" if own.cost else f"cost {run.cost}")
    if run.gap is not None and not run.reached:
        parts.append(f"stopped at {run.gap:.2%}")
    return ", ".join(parts)


def _megabytes(count):
    return f"{count / 1e6:,.0f} MB"


def _table(rows):
    lines = [rows[0], ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _machine():
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    packages = ", ".join(f"{name} {version(name)}" for name in ("highspy", "mip", "networkx"))
    return (
        f"{named[1] if named else platform.machine()}, {psutil.cpu_count()} cores, "
        f"{platform.system()}, Python {platform.python_version()}, {packages}."
    )


def _plot(by_group, path):
    from matplotlib.figure import Figure  # Only now, as it would count as the solvers' memory.

    figure = Figure(figsize=(8, 7), layout="constrained")
    names = {
        group: list(dict.fromkeys(r.given.name for r in by_group[group])) for group in by_group
    }
    heights = [len(listed) for listed in names.values()]
    panels = figure.subplots(len(by_group), sharex=True, height_ratios=heights)
    for panel, (group, runs) in zip(panels, by_group.items(), strict=True):
        for number, (solver, marker) in enumerate(_MARKERS.items()):
            own, colour = [run for run in runs if run.solver == solver], f"C{number}"
            panel.scatter(
                [run.seconds for run in own],
                [names[group].index(run.given.name) for run in own],
                marker=marker,
                facecolors=[colour if run.reached else "none" for run in own],
                edgecolors=colour,
                label=solver,
            )
        panel.set_yticks(range(len(names[group])), names[group])
        panel.set(xscale="log", ylim=(len(names[group]) - 0.5, -0.5))
        panel.set_title(f"{group.title}, to a gap of {float(group.gap):.2%}", loc="left")
        panel.grid(alpha=0.3)
    panels[-1].set_xlabel("Seconds for the whole process (hollow: stopped short of the gap)")
    panels[-1].set_xticks(ticks := [0.3, 1, 3, 10, 30], map(str, ticks))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper right", ncols=3)
    figure.savefig(path, dpi=100)
