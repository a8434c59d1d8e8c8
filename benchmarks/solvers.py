"""tapcert beside HiGHS, CBC and NetworkX, each a whole process on one thread.

Run `make bench` on an idle machine. It rewrites the tables and the plot of docs/benchmarks.md.
"""

import argparse
import json
import os
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from benchmarks.peers import PEERS
from benchmarks.processes import TAPCERT, measure
from benchmarks.results import GAP_COSTS, GAP_UNIT, LARGE, PATH, REAL, SMALL, Input, Run
from benchmarks.solver_page import rewrite_page

_SHAPES = ("geo", "binary", "random", "wide")
_COSTS, _UNIT = ([f"{shape}-{costs}" for shape in _SHAPES] for costs in ("cost", "unit"))
_MAX_BYTES = 4 * 2**30
_PEER_SECONDS = {"HiGHS": 30, "CBC": 10, "NetworkX": 10}
_GRACE_SECONDS = 2


def inputs(folder, networks, seeds):
    for network in sorted(networks.glob("*.json")) if networks else ():
        yield Input(REAL, network.stem, None, network)
    for group, families in (
        (SMALL, _COSTS + _UNIT),
        (GAP_COSTS, _COSTS),
        (GAP_UNIT, _UNIT),
        (LARGE, _COSTS + _UNIT),
    ):
        for family in families:
            for seed in seeds:
                yield Input(group, family, seed, _generated(folder, family, group.nodes, seed))
    yield Input(PATH, "path", None, _generated(folder, "path", PATH.nodes, 0))


def _generated(folder, family, nodes, seed):
    """In a process of its own, as whatever this one holds would count as its children's memory."""
    done = _succeeded(measure(sys.executable, "-m", "benchmarks.families", family, nodes, seed))
    path = folder / f"{family}.json"
    path.write_text(done.output)
    return path


def run_tapcert(given, folder):
    certificate, group = folder / "bench.cert.json", given.group
    limits = "--gap", group.gap, "--time-limit", group.seconds
    done = _succeeded(measure(*TAPCERT, "solve", given.path, *limits, "-o", certificate, "--json"))
    checked = _succeeded(measure(*TAPCERT, "verify", certificate))
    answer = json.loads(done.output)
    return Run(
        given,
        "tapcert",
        done.seconds,
        done.peak_bytes,
        cost=Fraction(answer["cost"]),
        bound=Fraction(answer["lower_bound"]),
        certificate_bytes=certificate.stat().st_size,
        verify_seconds=checked.seconds,
    )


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


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    networks = os.environ.get("TAPCERT_NETWORKS") or None
    parser.add_argument("--networks", type=Path, default=networks, help="Real instance files.")
    parser.add_argument("--seeds", type=int, nargs="+", default=[2026])
    parser.add_argument("--full", action="store_true", help="Give each peer tapcert's limits.")
    parser.add_argument("--page", type=Path, default=Path("docs/benchmarks.md"))
    options = parser.parse_args()
    if options.networks and not any(options.networks.glob("*.json")):
        parser.error(f"{options.networks} holds no .json file")
    if not options.page.is_file():
        parser.error(f"{options.page} does not exist; start from a copy of docs/benchmarks.md")

    runs = []
    with tempfile.TemporaryDirectory() as folder:
        for given in inputs(Path(folder), options.networks, options.seeds):
            latest = [run_tapcert(given, Path(folder))]
            for peer in PEERS if options.full or given.group.with_peers else ():
                seconds = given.group.seconds if options.full else _PEER_SECONDS[peer]
                latest.append(run_peer(given, peer, seconds))
            times = ", ".join(f"{run.solver} {run.seconds:.1f} s" for run in latest)
            print(f"{given.group.title}: {given.label}: {times}", flush=True)
            runs += latest
    print(rewrite_page(options.page, runs))


if __name__ == "__main__":
    main()
