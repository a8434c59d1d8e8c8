"""tapcert beside HiGHS, CBC and NetworkX, each a whole process.

Run `make bench` on an idle machine. It rewrites the tables and the plot of docs/benchmarks.md.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from fractions import Fraction
from itertools import product
from pathlib import Path
from statistics import median

from benchmarks.groups import GROUPS
from benchmarks.peers import PEERS
from benchmarks.processes import TAPCERT, measure
from benchmarks.results import Input, Run
from benchmarks.solver_page import rewrite_page, tables

_MAX_BYTES = 4 * 2**30
_PEER_SECONDS = {"HiGHS": 30, "CBC": 10, "NetworkX": 10}
_GRACE_SECONDS = 2
_UNSEEDED = ("path",)


def inputs(group, folder, networks, seeds, strings=False):
    """Each generated file lasts until the next is asked for."""
    for network in sorted(networks.glob(group.files)) if networks and group.files else ():
        yield Input(group, network.stem, None, network)
    flags = ["--strings" if strings else "--shuffle"] * group.shuffled
    path = folder / "instance.json"
    for family, nodes in product(group.families, group.sizes):
        name = family if len(group.sizes) == 1 else f"{family}-{nodes}"
        for seed in [None] if family in _UNSEEDED else seeds:
            _generate(path, family, nodes, seed or 0, *flags)
            yield Input(group, name, seed, path)


def _generate(path, *arguments):
    """In a process of its own, as whatever this one holds would count as its children's memory."""
    command = [sys.executable, "-m", "benchmarks.families", *map(str, arguments)]
    with path.open("w") as file:
        subprocess.run(command, stdout=file, check=True)


def run_tapcert(given, folder):
    """The reference runs before and after each solve, so that both meet the same load."""
    certificate, group = folder / "bench.cert.json", given.group
    limits = "--gap", group.gap, "--time-limit", group.seconds
    command = *TAPCERT, "solve", given.path, *limits, "-o", certificate, "--json"
    solves, references = [], _reference_seconds(given)
    for _ in range(group.repeats):
        solves.append(_succeeded(measure(*command)))
        references += _reference_seconds(given)
    checked = _succeeded(measure(*TAPCERT, "verify", certificate))
    answer = json.loads(solves[-1].output)
    return Run(
        given,
        "tapcert",
        median(done.seconds for done in solves),
        max(done.peak_bytes for done in solves),
        cost=Fraction(answer["cost"]),
        bound=Fraction(answer["lower_bound"]),
        certificate_bytes=certificate.stat().st_size,
        verify_seconds=checked.seconds,
        reference_seconds=median(references) if references else None,
    )


def _reference_seconds(given):
    """One measurement, or none if the group has no reference."""
    target = given.group.target
    if not (target and target.reference):
        return []
    return [_succeeded(measure(sys.executable, "-c", target.reference.script, given.path)).seconds]


def run_peer(given, peer, seconds):
    command = sys.executable, "-m", "benchmarks.peers", peer, given.path, given.group.gap, seconds
    done = measure(*command, max_seconds=seconds + _GRACE_SECONDS, max_bytes=_MAX_BYTES)
    if done.code:
        failure = f"out of {done.stopped}" if done.stopped else "failed"
        return Run(given, peer, done.seconds, done.peak_bytes, failure=failure)
    answer = json.loads(done.output.splitlines()[-1])
    return Run(given, peer, done.seconds, done.peak_bytes, answer["cost"], answer["lower_bound"])


def _succeeded(done):
    if done.code:
        raise SystemExit(f"a benchmark step exited with {done.code}:\n{done.errors}{done.output}")
    return done


def _options(arguments):
    parser = argparse.ArgumentParser(description=__doc__)
    networks = os.environ.get("TAPCERT_NETWORKS") or None
    parser.add_argument("--networks", type=Path, default=networks, help="Real instance files.")
    parser.add_argument("--seeds", type=int, nargs="+", default=[2026])
    parser.add_argument("--full", action="store_true", help="Give each peer tapcert's limits.")
    parser.add_argument("--strings", action="store_true", help="Name shuffled nodes by text.")
    parser.add_argument("--page", type=Path, default=Path("docs/benchmarks.md"))
    parser.add_argument(
        "--groups",
        nargs="+",
        choices=GROUPS,
        metavar="GROUP",
        help=f"Run only these, print their tables and leave the page: {', '.join(GROUPS)}.",
    )
    options = parser.parse_args(arguments)
    if options.networks and not any(options.networks.glob("*.json")):
        parser.error(f"{options.networks} holds no .json file")
    for name in options.groups or ():
        files = GROUPS[name].files
        if files and not (options.networks and any(options.networks.glob(files))):
            parser.error(f"the group {name} needs --networks, with files named {files}")
    if not options.groups and not options.page.is_file():
        parser.error(f"{options.page} does not exist; start from a copy of docs/benchmarks.md")
    return options


def _runs(given, folder, full):
    runs = [run_tapcert(given, folder)]
    for peer in PEERS if full else given.group.peers:
        runs.append(run_peer(given, peer, given.group.seconds if full else _PEER_SECONDS[peer]))
    times = ", ".join(f"{run.solver} {run.seconds:.1f} s" for run in runs)
    print(f"{given.group.title}: {given.label}: {times}", flush=True)
    return runs


def main(arguments=None):
    options, runs = _options(arguments), []
    groups = [group for name, group in GROUPS.items() if name in (options.groups or GROUPS)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for group in groups:
            for given in inputs(group, folder, options.networks, options.seeds, options.strings):
                runs += _runs(given, folder, options.full)
    print(tables(runs) if options.groups else rewrite_page(options.page, runs))


if __name__ == "__main__":
    main()
