"""The matching that rounding B plans, and the rewirings that it makes."""

from collections import defaultdict

from ..records import Number
from ..verdict import require
from .run import Run, Shadow, Vector


def check_sparse_matching(run: Run, x: Vector, z: Vector, matching: Vector) -> None:
    """In each cost group, z and the matching are as in the proof of Lemma 13."""
    require(run.part(z, "critical") == z, "trace-z", "z is not on critical cross-links alone")
    x_in, z_in, matching_in = map(run.by_group, (run.part(x, "critical"), z, matching))
    for group in sorted({*x_in, *z_in, *matching_in}):
        _check_group(run, group, _degrees(x_in[group]), z_in[group], matching_in[group])


def _check_group(run: Run, group: int, d: dict[int, Number], z: Vector, matching: Vector) -> None:
    require(_degrees(z) == d, "trace-degrees", "z changes a degree in group {}", group)
    require(len(z) <= len(run.critical), "trace-support", "z has support {}", len(z))
    shares_no_end = len(_degrees(matching)) == 2 * len(matching)
    is_matching = shares_no_end and matching.keys() <= z.keys()
    require(is_matching, "trace-matching", "group {} has no matching in the support of z", group)
    weight, least = sum(d[u] * d[v] for u, v in matching), sum(value**2 for value in z.values())
    require(weight >= least, "trace-greedy", "the matching weighs {}, below {}", weight, least)


def _degrees(vector: Vector) -> dict[int, Number]:
    degrees: dict[int, Number] = defaultdict(int)
    for (u, v), value in vector.items():
        degrees[u] += value
        degrees[v] += value
    return degrees


def check_rewiring(
    run: Run, chosen: dict[int, Vector], matching: Vector, rewired: Vector, b: Vector
) -> None:
    """Each rewired link replaces two cross-links of the chosen columns (Proposition 11)."""
    critical = run.part(rewired, "critical") == rewired
    require(critical, "trace-rewired", "a rewired link is not critical")
    active = _active_vertices(run, chosen)
    savings = {
        shadow: sum(run.price[active[end]] for end in shadow) - run.price[shadow]
        for shadow in [*matching, *rewired]
        if all(end in active and run.group(active[end]) == run.group(shadow) for end in shadow)
    }

    kept = {top: set(column) for top, column in chosen.items()}
    for shadow in rewired:
        for end in shadow:
            replaces = shadow in savings and end in active
            require(replaces, "trace-inactive", "a rewired end is not active")
            kept[run.top[end]].remove(active.pop(end))
    is_b = set(b) == set(rewired).union(*kept.values())
    require(is_b, "trace-b", "b is not the columns, rewired")

    saved = sum(savings[shadow] for shadow in rewired)
    planned = sum(savings.get(shadow, 0) for shadow in matching)
    require(saved >= planned, "trace-saving", "rewiring saves less than the matching would")


def _active_vertices(run: Run, chosen: dict[int, Vector]) -> dict[int, Shadow]:
    """Each vertex at which its own subtree's chosen column has a cross-link, with that link."""
    return {
        end: shadow
        for top, column in chosen.items()
        for shadow in run.part(column, "cross", "critical")
        for end in shadow
        if run.top[end] == top
    }
