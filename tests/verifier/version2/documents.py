"""Writes certificates of version 2 from their parts, without any solver."""

from itertools import combinations

from tests.verifier import documents
from tests.verifier.documents import price

RING = [[0, 1], [1, 2], [2, 3], [3, 0]]
CHORDS = [[0, 2, 3], [1, 3, 4], [0, 1, 5]]


def ring(size, step=1):
    return [[v, (v + step) % size] for v in range(size)]


def clique(nodes):
    return [list(pair) for pair in combinations(nodes, 2)]


def singletons(nodes):
    return [[1, [node]] for node in nodes]


def with_cuts(step):
    """A step of version 1, in the words of version 2."""
    return {"cuts" if key == "bridges" else key: value for key, value in step.items()}


def combine(unit=1, cuts=(), rows=()):
    return with_cuts(documents.combine(unit, cuts, rows))


def rounded(divisor, cuts=(), rows=(), down=()):
    terms = {"cuts": list(map(list, cuts)), "rows": list(map(list, rows))}
    return {"rule": "rounded", "divisor": divisor, **terms, "down": list(down)}


def cuts(bound, trees, steps, rows=()):
    return {"rule": "cuts", "bound": str(bound), "trees": trees, "rows": list(rows), "steps": steps}


def tree(bound, entries, steps, rows=()):
    return {
        "rule": "tree",
        "bound": str(bound),
        "tree": entries,
        "rows": list(rows),
        "steps": steps,
    }


def spanning(bound):
    return {"rule": "spanning", "bound": str(bound)}


def ends(bound, half=(), whole=()):
    return {"rule": "ends", "bound": str(bound), "half": list(half), "whole": list(whole)}


def certificate(nodes, edges, links, solution, k, proof=None, partial=None):
    """The claimed cost is the true one. `partial` is the weakest cut and the groups."""
    proof = proof or spanning(0)
    cost = len(solution) if links == "all" else sum(price(links[index]) for index in solution)
    claim = {"connectivity": k, "cost": str(cost), "lower_bound": proof["bound"]}
    if partial:
        claim["partial"] = dict(zip(("weakest_cut", "groups"), partial, strict=True))
    return {
        "format": "tapcert",
        "version": 2,
        "instance": {"nodes": list(nodes), "edges": edges, "links": links},
        "solution": solution,
        "claim": claim,
        "proof": proof,
    }


def on_ring(proof=None, solution=(0, 1), k=3, partial=None):
    """The page's own example: a ring of four nodes needs both diagonals, at cost 7."""
    return certificate(range(4), RING, CHORDS, list(solution), k, proof, partial)
