"""Writes certificates from their parts, without any solver."""

from fractions import Fraction
from pathlib import Path

CERTIFICATES = Path(__file__).parents[2] / "certificates"
STAR = [[0, 1], [0, 2], [0, 3]]
TRIANGLE = [[1, 2], [1, 3], [2, 3]]
LEAVES = {"rule": "leaves"}


def price(link):
    return Fraction(str(link[2])) if len(link) == 3 else Fraction(1)


def combine(unit=1, bridges=(), rows=()):
    terms = {"bridges": list(map(list, bridges)), "rows": list(map(list, rows))}
    return {"rule": "combine", "unit": str(unit), **terms}


def fix(reason, zero=(), one=()):
    return {**reason, "rule": "fix", "zero": list(zero), "one": list(one)}


def branch(link):
    return {"rule": "branch", "link": link}


def odd(*bridges):
    return {"rule": "odd", "bridges": list(bridges)}


def lemma(bridges, links, weights, bound, steps):
    parts = {"bridges": bridges, "links": links, "weights": weights, "bound": bound}
    return {"rule": "lemma", **parts, "steps": steps}


def certificate(edges, links, solution, bound=0, steps=None, rows=(), uncoverable=()):
    """The claimed cost is the true one. Without steps, the proof is the empty one of 0."""
    every_pair = links == "all"
    cost = len(solution) if every_pair else sum(price(links[index]) for index in solution)
    claim = {"cost": str(cost), "lower_bound": str(bound)}
    if uncoverable:
        claim["uncoverable"] = list(uncoverable)
    if steps is None:
        steps = [LEAVES if every_pair else combine()]
    return {
        "format": "tapcert",
        "version": 1,
        "instance": {"edges": edges, "links": links},
        "solution": solution,
        "claim": claim,
        "proof": {"bound": str(bound), "rows": list(rows), "steps": steps},
    }


def triangle():
    """Two of the three links cover the star, and an odd row shows that fewer cannot."""
    edges, links = [list(edge) for edge in STAR], [list(link) for link in TRIANGLE]
    return certificate(edges, links, [0, 1], 2, [combine(rows=[(0, 1)])], [odd(0, 1, 2)])


def subtree(top, *columns, chosen=0):
    """The columns share the probability equally."""
    share = str(Fraction(1, len(columns)))
    listed = [{"lambda": share, "links": column} for column in columns]
    return {"top": top, "columns": listed, "chosen": chosen}


def star_run(leaves, links, support, pairs):
    """A run on a star: x is uniform on the regular graph `support`, and rounds to `pairs`.

    Every link, and the shadow from the centre to each leaf, has a source.
    """
    ends = [link[:2] for link in links]
    at = {leaf: [] for leaf in range(1, leaves + 1)}
    for pair in support:
        for leaf in pair:
            at[leaf].append(pair)
    edges = [[0, leaf] for leaf in at]
    document = certificate(edges, links, [ends.index(pair) for pair in pairs])
    document["trace"] = {
        "root": 0,
        "randomized": False,
        "sources": [[*pair, index] for index, pair in enumerate(ends)]
        + [[0, leaf, ends.index(at[leaf][0])] for leaf in at],
        "x": [[*pair, str(Fraction(1, len(at[1])))] for pair in support],
        "subtrees": [subtree(leaf, *([pair] for pair in at[leaf])) for leaf in at],
        "z": [[*pair, "1"] for pair in pairs],
        **{key: list(pairs) for key in ("matching", "rewired", "a", "b")},
    }
    return document
