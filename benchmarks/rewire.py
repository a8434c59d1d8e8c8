"""How the paper's methods scale: `python -m benchmarks.rewire [FOLDER_OF_NETWORKS]`.

Prints the tables of docs/paper-methods.md. The peer is HiGHS, solving the same file exactly.
"""

import json
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from statistics import median

import numpy as np

from benchmarks.families import instance, leaf_links
from benchmarks.processes import TAPCERT, measure

SEEDS = (1, 2, 3)
SECONDS = 120
NODES = (100, 300, 1000, 3000)
WIDTHS = (2, 4, 8, 12, 16, 32)
LEAVES = 96


def of_width(width, seed):
    """Unit costs, on random principal subtrees with exactly `width` leaves each."""
    rng, parent = np.random.default_rng(seed), [0]
    for _ in range(LEAVES // width):
        leaves = [len(parent)]
        parent.append(0)
        while len(leaves) < width:
            fork = leaves.pop(rng.integers(len(leaves)))
            branches = min(rng.integers(2, 4), width - len(leaves))
            leaves += range(len(parent), len(parent) + branches)
            parent += [fork] * branches
    edges = [[above, v] for v, above in enumerate(parent) if v]
    return {"edges": edges, "links": [link[:2] for link in leaf_links(parent, rng)]}


def compare(document, *options):
    """Return tapcert's run, its answer, the peer's run, and tapcert's cost over the optimum."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        path.write_text(json.dumps(document))
        common = "--time-limit", SECONDS, "-o", Path(folder, "out.cert.json"), "--json"
        ours = measure(*TAPCERT, "solve", path, *options, *common)
        peer = measure(sys.executable, "-m", "benchmarks.peers", "HiGHS", path, 0, SECONDS)
    if ours.code or peer.code:
        raise SystemExit(ours.errors + peer.errors)
    answer = json.loads(ours.output)
    return ours, answer, peer, Fraction(answer["cost"]) / json.loads(peer.output)["cost"]


def rewire_row(label, documents):
    comparisons = [compare(document, "--method", "rewire", "--root", 0) for document in documents]
    runs, answers, peers, ratios = zip(*comparisons, strict=True)
    slowdown = median(run.seconds / peer.seconds for run, peer in zip(runs, peers, strict=True))
    row(
        label,
        f"{median(run.seconds for run in runs):.1f}",
        f"{slowdown:.1f}",
        f"{max(run.peak_bytes for run in runs) / 1e6:.0f}",
        f"{float(max(ratios)):.3f}",
        sum(answer["priced_by_mip"] > 0 for answer in answers),
    )


def reduce_row(path):
    document = json.loads(path.read_text())
    document["links"] = [link[:2] for link in document["links"]]
    run, answer, peer, ratio = compare(document, "--method", "reduce", "--k", 17)
    row(
        path.stem,
        f"{run.seconds:.1f}",
        f"{run.seconds / peer.seconds:.1f}",
        answer["cost"],
        f"{float(ratio):.3f}",
        f"{answer['pieces_rewired']} of {answer['pieces']}",
    )


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*titles):
    print()
    row(*titles)
    print("|---" * len(titles) + "|")


def main(networks=None):
    titles = "Seconds", "Times HiGHS", "Peak MB", "Cost over optimum", "Runs with MIP pricing"
    heading("Input", *titles)
    for family in "wide-unit", "wide-cost":
        for nodes in NODES:
            rewire_row(f"{family}, {nodes:,} nodes", [instance(family, nodes, s) for s in SEEDS])
    for width in WIDTHS:
        rewire_row(f"Width {width}, {LEAVES} leaves", [of_width(width, seed) for seed in SEEDS])
    if networks:
        heading("Network", "Seconds", "Times HiGHS", "Cost", "Over optimum", "Pieces rewired")
        for path in sorted(Path(networks).glob("*.json")):
            reduce_row(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
