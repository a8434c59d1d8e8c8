"""How surely `tapcert fuzz` finds known faults in 2,000 draws, and how far it shrinks them.

Run `python -m benchmarks.fault_detection` from the root of the repository. It exits 1 on a miss.
"""

import argparse
import tempfile

from benchmarks.broken_solvers import SMALLEST
from benchmarks.campaign import CORRECT, fuzz, tapcert

NETWORKX_NODES = 7
SPARE_NODES = 2
MOST_SECONDS = 120
# With one job, the draws of the shorter campaign are the first ones of the longer.
BUDGETS = (400, 2000)


def campaign(solver, out, seed, invariants):
    """Draw until these invariants have all failed or, if none is named, until any has."""
    if not invariants:
        return fuzz(("--solver", solver), out, seed, "--examples", BUDGETS[-1], "--fail-fast")
    for budget in BUDGETS:
        outcome = fuzz(("--solver", solver), out, seed, "--examples", budget)
        if invariants <= {failure["invariant"] for failure in outcome[0]["failures"]}:
            break
    return outcome


def detects(name, solver, seed, invariants, most_nodes):
    """Print one row. The failures must be small, and must not reproduce on a correct solver."""
    with tempfile.TemporaryDirectory() as out:
        result, _, seconds = campaign(solver, out, seed, invariants)
        statuses = {replay["status"] for replay in tapcert("triage", out, *CORRECT)[0]}
    sizes = [(each["invariant"], len(each["instance"]["edges"]) + 1) for each in result["failures"]]
    found = ", ".join(f"{invariant} at {nodes} nodes" for invariant, nodes in sizes)
    print(f"| {name} | {seed} | {result['examples']} | {seconds:.0f} | {found} |", flush=True)
    is_small = all(nodes <= most_nodes for _, nodes in sizes)
    return (
        is_small
        and seconds <= MOST_SECONDS
        and invariants <= dict(sizes).keys()
        and statuses == {"fixed"}
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solvers", nargs="*", help=f"any of networkx, {', '.join(SMALLEST)}")
    parser.add_argument("--seed", type=int, default=1, help="NetworkX gets ten, from this one on")
    options = parser.parse_args()
    print("| Solver | Seed | Draws | Seconds | Failures |\n|---|---|---|---|---|")
    held = []
    for name in options.solvers or ["networkx", *SMALLEST]:
        if name == "networkx":
            solver, both = "examples.networkx_adapter:augment", {"ratio", "crash"}
            seeds = range(options.seed, options.seed + 10)
            held += [detects(name, solver, seed, both, NETWORKX_NODES) for seed in seeds]
        else:
            solver, least = f"benchmarks.broken_solvers:{name}", SMALLEST[name]
            label = f"{name} (from {least} nodes)"
            held.append(detects(label, solver, options.seed, set(), least + SPARE_NODES))
    print(f"{sum(held)} of {len(held)} found and shrunk")
    raise SystemExit(not all(held))


if __name__ == "__main__":
    main()
