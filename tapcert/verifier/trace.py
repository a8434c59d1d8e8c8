"""Rechecks the paper's statements on the record of a `rewire` run. None supports the claim."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from types import SimpleNamespace as Record
from typing import Any

from .network import Network
from .parsing import common_denominator
from .reading import MAX_DIGITS
from .verdict import require

Shadow = tuple[int, int]  # Two vertices of the tree, the lesser first.
Vector = dict[Shadow, Fraction]


class Run:
    """The tree as the paper sees it, and the trace's shadows with their costs."""

    def __init__(self, network: Network, trace: Record) -> None:
        self.network, self.tree = network, network.tree
        self.children: list[list[int]] = [[] for _ in range(self.tree.size)]
        self.top = list(range(self.tree.size))  # The root's child above each vertex.
        for v, parent in enumerate(self.tree.parents[1:], 1):
            self.children[parent].append(v)
            self.top[v] = self.top[parent] or v
        self.critical = {v for v in range(1, self.tree.size) if len(self.children[v]) != 1}
        self.names: dict[Shadow, Sequence[Any]] = {}
        self.price: dict[Shadow, Fraction] = {}
        for shadow, (u, v, link) in self.shadows(trace.sources, priced=False).items():
            ends = network.paths.get(link, (0, 0, 0))
            inside = all(self._lies_on(w, *ends) for w in shadow)
            require(inside, "trace-source", "{} is no shadow of link {}", [u, v], link)
            self.price[shadow] = Fraction(network.costs[link], network.denominator)
        costs = {Fraction(network.costs[link], network.denominator) for link in network.paths}
        self.costs = costs or {Fraction(1)}
        self.floors = [min(self.costs - {0}, default=Fraction(1))]  # Of the cost groups 1, ..., p.
        dearest = max(self.costs)
        while self.floors[-1] * 3 / 2 < dearest:
            self.floors.append(self.floors[-1] * 3 / 2)

    def _lies_on(self, w: int, u: int, v: int, apex: int) -> bool:
        return w >= apex and (self.tree.is_above(w, u) or self.tree.is_above(w, v))

    def shadows(self, entries: list[Any], priced: bool = True) -> dict[Shadow, Any]:
        found = {}
        for entry in entries:
            u, v = sorted(map(self.network.vertex, name := list(entry[:2])))
            require(u != v and (u, v) not in found, "trace-repeat", "{} repeats or is empty", name)
            if priced and self.network.every_pair:
                self.price[u, v] = Fraction(1)
            require(not priced or (u, v) in self.price, "trace-unsourced", "{} has no source", name)
            found[u, v], self.names[u, v] = entry, name
        return found

    def vector(self, entries: list[Any]) -> Vector:
        return {shadow: entry[2] for shadow, entry in self.shadows(entries).items() if entry[2]}

    def cost(self, shadows: Iterable[Shadow]) -> Fraction:
        return sum((self.price[shadow] for shadow in shadows), Fraction(0))

    def group(self, shadow: Shadow) -> int:
        return bisect_right(self.floors, self.price[shadow])

    def kind(self, shadow: Shadow) -> str:
        u, v = shadow
        if self.tree.is_above(u, v):
            return "up"
        if self.top[u] == self.top[v]:
            return "in"
        return "critical" if self.critical.issuperset(shadow) else "cross"

    def by_group(self, vector: Vector) -> defaultdict[int, Vector]:
        groups: defaultdict[int, Vector] = defaultdict(dict)
        for shadow, value in vector.items():
            groups[self.group(shadow)][shadow] = value
        return groups


def check_trace(network: Network, trace: Record, claimed: Fraction) -> None:
    shares = [vars(column)["lambda"] for entry in trace.subtrees for column in entry.columns]
    common_denominator([*shares, *(entry[2] for entry in trace.x + trace.z)], MAX_DIGITS)
    run = Run(network, trace)
    x, a, b = run.vector(trace.x), set(run.shadows(trace.a)), set(run.shadows(trace.b))
    for name, cover in ("a", a), ("b", b):
        loads = run.tree.loads(run.tree.path(*shadow) for shadow in cover)
        require(all(loads[1:]), "trace-cover", "rounding {} leaves a bridge uncovered", name)
    best = min(run.cost(a), run.cost(b))
    require(claimed <= best, "trace-cost", "the cost is {}, but a rounding costs {}", claimed, best)
    groups = run.by_group({s: value for s, value in x.items() if run.kind(s) == "critical"})
    if not trace.randomized:
        _ratio(run, best, sum((run.price[s] * value for s, value in x.items()), Fraction(0)))
    _guarantees(run, x, groups, run.cost(a), None if trace.randomized else run.cost(b))
    chosen = _mixtures(run, x, trace.subtrees)
    _sparse_matching(run, groups, run.vector(trace.z), run.shadows(trace.matching))
    _rewiring(run, chosen, set(run.shadows(trace.rewired)), b)


def _ratio(run: Run, cost: Fraction, lp: Fraction) -> None:
    if 0 in run.costs:
        holds = 2 * cost <= 3 * lp
    elif len(run.costs) == 1:
        holds = 16 * cost**2 <= 34 * lp**2
    else:
        square = (12 * len(run.floors) * max(run.costs) / min(run.costs)) ** 2
        room = max(2 * lp - cost, Fraction(0))
        holds = cost <= lp or room**2 * (square - 3) >= square * (cost - lp) ** 2
    require(holds, "trace-ratio", "cost {} over the point's {} breaks the stated ratio", cost, lp)


def _guarantees(
    run: Run, x: Vector, groups: dict[int, Vector], a: Fraction, b: Fraction | None
) -> None:
    mass: defaultdict[str, Fraction] = defaultdict(Fraction)
    paid: defaultdict[str, Fraction] = defaultdict(Fraction)
    for shadow, value in x.items():
        mass[run.kind(shadow)] += value
        paid[run.kind(shadow)] += value * run.price[shadow]
    total = sum(paid.values())
    most = total + paid["in"]
    require(a <= most, "trace-a-bound", "rounding a costs {}, over its bound {}", a, most)
    gain = run.floors[0] / (1 if len(run.costs) == 1 else 3) / max(len(run.critical), 1)
    saving = gain * sum(sum(part.values()) ** 2 for group, part in groups.items() if group)
    most = total + paid["cross"] + paid["critical"] - saving
    require(b is None or b <= most, "trace-b-bound", "rounding b costs {}, over {}", b, most)
    up, cross = mass["up"], mass["cross"]
    require(up >= cross, "trace-up", "x(up) is {}, below x(non-critical cross), {}", up, cross)


def _mixtures(run: Run, x: Vector, subtrees: list[Record]) -> dict[int, set[Shadow]]:
    """Check x against the columns, and return each principal subtree's chosen one."""
    tops = [run.network.vertex(entry.top) for entry in subtrees]
    require(sorted(tops) == run.children[0], "trace-subtrees", "not one entry per root's child")
    touching: defaultdict[int, Vector] = defaultdict(dict)
    for (u, v), value in x.items():
        touching[run.top[u]][u, v] = touching[run.top[v]][u, v] = value
    chosen = {}
    for top, entry in zip(tops, subtrees, strict=True):
        shares = [vars(column)["lambda"] for column in entry.columns]
        wording = "the lambdas under {} must be positive and sum to 1; they sum to {}"
        require(all(shares) and sum(shares) == 1, "trace-lambda", wording, entry.top, sum(shares))
        columns = [_column(run, top, column.links) for column in entry.columns]
        mixture: Vector = defaultdict(Fraction)
        for share, column in zip(shares, columns, strict=True):
            for shadow in column:
                mixture[shadow] += share
        require(mixture == touching[top], "trace-mixture", "x is no mixture under {}", entry.top)
        require(entry.chosen < len(columns), "trace-chosen", "no column {}", entry.chosen)
        chosen[top] = columns[entry.chosen]
    return chosen


def _column(run: Run, top: int, links: list[Any]) -> set[Shadow]:
    column, tips = set(run.shadows(links)), set()
    for u, v in column:
        touches = top in (run.top[u], run.top[v])
        require(touches, "trace-foreign", "{} misses its column's subtree", run.names[u, v])
        below = run.children[u]
        tips |= {v, below[bisect_right(below, v) - 1] if run.tree.is_above(u, v) else u}
    tree, block = run.tree.contracted(sorted(tips.union(range(top, run.tree.ends[top]))))
    loads = tree.loads(tree.path(block(u), block(v)) for u, v in column)
    require(all(loads[1:]), "trace-column-cover", "column {} leaves a bridge uncovered", links)
    minimal = all(loads[block(tip)] == 1 for tip in tips)
    require(minimal, "trace-minimal", "column {} is not shadow-minimal", links)
    return column


def _sparse_matching(
    run: Run, groups: defaultdict[int, Vector], z: Vector, matching: Iterable[Shadow]
) -> None:
    critical = all(run.kind(shadow) == "critical" for shadow in z)
    require(critical, "trace-z-critical", "z is not on critical cross-links alone")
    require(z.keys() >= set(matching), "trace-z-matching", "the matching leaves the support of z")
    sparse, matched = run.by_group(z), run.by_group(dict.fromkeys(matching, Fraction(1)))
    for group in sorted({*groups, *sparse}):
        part, pairs, degree = sparse[group], matched[group], _degrees(groups[group])
        require(_degrees(part) == degree, "trace-degrees", "z changes a degree in group {}", group)
        sizes = len(part), len(run.critical)
        require(sizes[0] <= sizes[1], "trace-support", "z has support {}, over {}", *sizes)
        require(
            _is_matching(pairs), "trace-matching", "group {} is matched twice at a vertex", group
        )
        sums = sum(degree[u] * degree[v] for u, v in pairs), sum(y * y for y in part.values())
        require(sums[0] >= sums[1], "trace-greedy", "the matching weighs {}, below {}", *sums)


def _rewiring(run: Run, chosen: dict[int, set[Shadow]], new: set[Shadow], b: set[Shadow]) -> None:
    sound = _is_matching(new) and all(run.kind(shadow) == "critical" for shadow in new)
    require(sound, "trace-rewired", "the rewired links are no matching of critical cross-links")
    active = {
        v: shadow
        for top, column in chosen.items()
        for shadow in column
        for v in shadow
        if run.top[v] == top and run.kind(shadow) in ("cross", "critical")
    }
    for shadow in new:
        for v in shadow:
            require(v in active, "trace-inactive", "{} has an inactive end", run.names[shadow])
            same = run.group(active[v]) == run.group(shadow)
            require(same, "trace-group", "{} replaces a link of another group", run.names[shadow])
            chosen[run.top[v]].remove(active[v])
    # What is left of the columns, plus the new links, costs their first sum less the gains.
    cost, most = run.cost(b), sum(map(run.cost, chosen.values()), run.cost(new))
    require(cost <= most, "trace-gain", "rounding b costs {}, but rewiring leaves {}", cost, most)
    require(b == new.union(*chosen.values()), "trace-b", "b is not the chosen columns, rewired")


def _degrees(vector: Vector) -> dict[int, Fraction]:
    degrees: dict[int, Fraction] = defaultdict(Fraction)
    for shadow, value in vector.items():
        for v in shadow:
            degrees[v] += value
    return degrees


def _is_matching(shadows: Iterable[Shadow]) -> bool:
    return set(Counter(v for shadow in shadows for v in shadow).values()) <= {1}
