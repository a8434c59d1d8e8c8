"""Prints what rounding B did, from a certificate of `tapcert solve --method rewire`.

Usage: python examples/show_rewiring.py CERTIFICATE
"""

import json
import sys
from pathlib import Path


def names(links):
    return " ".join(f"{u}-{v}" for u, v in links) or "none"


def main(path):
    certificate = json.loads(Path(path).read_text(encoding="utf-8"))
    trace = certificate.get("trace")
    if trace is None:
        sys.exit(f"{path} has no trace; solve with --method rewire")
    if certificate["version"] > 1:
        print("The numbers are vertices of the proof's tree of cuts, not nodes of the network.")
    total = 0
    for subtree in trace["subtrees"]:
        links = subtree["columns"][subtree["chosen"]]["links"]
        total += len(links)
        print(f"subtree {subtree['top']} chose {names(links)}")
    print(f"rewired: {names(trace['rewired'])}")
    print(f"links: {total} chosen, {len(trace['b'])} after rewiring")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
