"""Writes the runs of the solver benchmark into its page, as tables and a plot."""

import platform
import re
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

import psutil

from benchmarks.groups import GAP_COSTS, GAP_UNIT, LARGE, SMALL
from benchmarks.results import misses

_FIRST_LINE, _LAST_LINE = "<!-- Written by make bench -->", "<!-- End of what make bench writes -->"
_MARKERS = {"tapcert": "o", "HiGHS": "s", "CBC": "^"}


def rewrite_page(page, runs):
    """Replace what stands between the page's two marks, and return the summary."""
    before, _, rest = page.read_text().partition(_FIRST_LINE)
    by_group = _by_group(runs)
    plot = page.with_suffix(".png")
    _plot({group: by_group[group] for group in (SMALL, GAP_COSTS, GAP_UNIT)}, plot)
    summary = _summaries(by_group)
    parts = [_machine(), summary, _scaling(by_group), f"![Seconds to the gap]({plot.name})"]
    after = rest.partition(_LAST_LINE)[2] or "\n"
    written = [_FIRST_LINE, *parts, *_sections(by_group), _LAST_LINE]
    page.write_text(before + "\n\n".join(written) + after)
    return summary


def tables(runs):
    """The page's tables, for any choice of groups."""
    by_group = _by_group(runs)
    return "\n\n".join([_machine(), _summaries(by_group), *_sections(by_group)])


def _by_group(runs):
    found = {}
    for run in runs:
        found.setdefault(run.given.group, []).append(run)
    return found


def _summaries(by_group):
    plain = [_summary(group, runs) for group, runs in by_group.items() if not group.target]
    targeted = [_target_summary(group, runs) for group, runs in by_group.items() if group.target]
    return "\n\n".join(_table(rows) for rows in (plain, targeted) if rows)


def _sections(by_group):
    for group, runs in by_group.items():
        yield f"### {group.title}, `--gap {group.gap}`"
        yield _table([_details(found) for found in _by_input(runs)])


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
    return row | {f"Time / {peer}'s": _ratio(inputs, peer) for peer in ("HiGHS", "CBC")}


def _target_summary(group, runs):
    inputs = _by_input(runs)
    own = [found["tapcert"] for found in inputs]
    met = sum(not misses(found["tapcert"], found.get("HiGHS")) for found in inputs)
    ratios = [run.ratio_to_reference for run in own if run.reference_seconds]
    return {
        "Input": group.title,
        "Target": _target_text(group),
        "Met": f"{met} of {len(own)}",
        "Widest gap": _gap_text(max(run.gap for run in own)),
        "Longest": f"{max(run.seconds for run in own):.1f} s",
        "Most memory": _megabytes(max(run.peak_bytes for run in own)),
        "Most time / reference's": f"{max(ratios):.2f}" if ratios else "",
        "Time / HiGHS's": _ratio(inputs, "HiGHS"),
    }


def _target_text(group):
    target = group.target
    parts = [f"A gap of {float(target.gap):.1%}" if float(target.gap) else "Optimal"]
    if target.reference:
        parts.append(f" in {target.ratio} times the time of {target.reference.name}")
    else:
        parts.append(f" in {target.seconds or group.seconds} s")
    if target.gigabytes:
        parts.append(f", in {target.gigabytes} GB")
    if target.cost_of_highs:
        parts.append(", at no more than HiGHS's cost")
    return "".join(parts)


def _gap_text(gap):
    return "optimal" if gap == 0 else f"{float(gap):.2%}"


def _ratio(inputs, solver):
    """A peer that stopped short of the gap would have needed longer, and so would tapcert."""
    pairs = [(found["tapcert"], found[solver]) for found in inputs if solver in found]
    if not pairs:
        return "not run"
    ratio = geometric_mean(own.seconds / peer.seconds for own, peer in pairs)
    own_reached, peer_reached = (
        all(run.reached for run in side) for side in zip(*pairs, strict=True)
    )
    if own_reached:
        return f"{ratio:.2f}" if peer_reached else f"under {ratio:.2f}"
    return f"over {ratio:.2f}" if peer_reached else f"{ratio:.2f}, both stopped short"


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
        "Proved gap": _gap_text(own.gap),
        "Time": f"{own.seconds:.1f} s",
        "Memory": _megabytes(own.peak_bytes),
        "Certificate": f"{own.certificate_bytes / 1e3:,.0f} kB",
        "Verify": f"{own.verify_seconds:.1f} s",
    }
    if own.reference_seconds:
        row["Time"] = f"{own.seconds:.2f} s"
        row["Reference"] = f"{own.reference_seconds:.2f} s"
        row["Time / reference's"] = f"{own.ratio_to_reference:.2f}"
    if own.given.group.target:
        missed = misses(own, found.get("HiGHS"))
        row["Target"] = f"missed: {', '.join(missed)}" if missed else "met"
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
