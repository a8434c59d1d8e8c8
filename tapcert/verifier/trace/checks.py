"""Rechecks the paper's statements on the record of a `rewire` run. None supports the claim."""

from bisect import bisect_right
from collections import defaultdict
from fractions import Fraction
from types import SimpleNamespace as Record
from typing import Any

from ..limits import MAX_DIGITS
from ..network import Network
from ..syntax.grammar import common_denominator
from ..verdict import require

Shadow = tuple[int, int]  # Two vertices of the tree, the lesser first.
Vector = dict[Shadow, Any]  # A set of shadows has the value 1 on each.


class Run:
    """The tree as the paper sees it, and the trace's shadows with their prices."""

    def __init__(self, network: Network, sources: list[Any]) -> None:
        self.network, self.tree = network, network.tree
        self.children: list[list[int]] = [[] for _ in range(self.tree.size)]
        self.top = list(range(self.tree.size))  # The root's child above each vertex.
        for v, parent in enumerate(self.tree.parents[1:], 1):
            self.children[parent].append(v)
            self.top[v] = self.top[parent] or v
        self.critical = {v for v in range(1, self.tree.size) if len(self.children[v]) != 1}
        self.price: defaultdict[Shadow, int] = defaultdict(lambda: 1)  # 1 is for "all" links.
        for *names, link in sources:
            u, v = sorted(network.vertices(names))
            *ends, apex = network.paths.get(link, (0, 0, 1))
            on_path = [w >= apex and any(self.tree.is_above(w, e) for e in ends) for w in (u, v)]
            require(all(on_path), "trace-source", "{} is no shadow of link {}", names, link)
            self.price[u, v] = network.costs[link]
        self.vector([source[:2] for source in sources])  # A shadow has one price, so one source.
        costs = sorted(network.costs[link] for link in network.paths) or [1]
        self.cheapest, self.dearest = costs[0], costs[-1]
        self.floors = [Fraction(next(filter(None, costs), 1))]  # Of the cost groups 1, ..., p.
        while (floor := self.floors[-1] * 3 / 2) < self.dearest:
            self.floors.append(floor)

    def vector(self, entries: list[Any]) -> Vector:
        found = {}
        for entry in entries:
            u, v = sorted(self.network.vertices(entry[:2]))
            require(u != v and (u, v) not in found, "trace-repeat", "{} repeats or loops", entry)
            priced = self.network.every_pair or (u, v) in self.price
            require(priced, "trace-unsourced", "{} has no source", entry[:2])
            found[u, v] = entry[2] if len(entry) == 3 else 1
        return {shadow: value for shadow, value in found.items() if value}

    def cost(self, vector: Vector) -> Fraction:
        paid = sum(self.price[shadow] * value for shadow, value in vector.items())
        return Fraction(paid, self.network.denominator)

    def group(self, shadow: Shadow) -> int:
        return bisect_right(self.floors, self.price[shadow])

    def kind(self, shadow: Shadow) -> str:
        if self.tree.is_above(*shadow):
            return "up"
        if self.top[shadow[0]] == self.top[shadow[1]]:
            return "in"
        return "critical" if self.critical.issuperset(shadow) else "cross"

    def part(self, vector: Vector, *kinds: str) -> Vector:
        return {shadow: value for shadow, value in vector.items() if self.kind(shadow) in kinds}

    def by_group(self, vector: Vector) -> defaultdict[int, Vector]:
        groups: defaultdict[int, Vector] = defaultdict(dict)
        for shadow, value in vector.items():
            groups[self.group(shadow)][shadow] = value
        return groups


def check_trace(network: Network, trace: Record) -> None:
    columns = [column for entry in trace.subtrees for column in entry.columns]
    values = [*(vars(c)["lambda"] for c in columns), *(entry[2] for entry in trace.x + trace.z)]
    items = len(values) + len(trace.sources) + sum(len(column.links) for column in columns)
    network.budget.items += items
    denominator = common_denominator(values, MAX_DIGITS, network.budget)
    network.budget.spend(40 * items, denominator, int(max(values + network.costs, default=0)))
    run = Run(network, trace.sources)
    x, a, b, matching = map(run.vector, (trace.x, trace.a, trace.b, trace.matching))
    for name, cover in ("a", a), ("b", b):
        loads = run.tree.loads(run.tree.path(*shadow) for shadow in cover)
        require(all(loads[1:]), "trace-cover", "rounding {} leaves a bridge uncovered", name)
    groups = run.by_group(run.part(x, "critical"))
    if not trace.randomized:
        _derandomized(run, x, groups, run.cost(a), run.cost(b))
    most = run.cost(x) + run.cost(run.part(x, "in"))
    require(run.cost(a) <= most, "trace-a-bound", "a costs {}, over {}", run.cost(a), most)
    up, cross = (sum(run.part(x, kind).values()) for kind in ("up", "cross"))
    require(up >= cross, "trace-up", "x(up) is {}, below x(non-critical cross), {}", up, cross)
    chosen = _mixtures(run, x, trace.subtrees)
    _sparse_matching(run, groups, run.vector(trace.z), matching)
    _rewiring(run, chosen, matching, run.vector(trace.rewired), b)


def _derandomized(run: Run, x: Vector, groups: dict[int, Vector], a: Fraction, b: Fraction) -> None:
    cost, lp, unweighted = min(a, b), run.cost(x), run.cheapest == run.dearest
    if run.cheapest == 0:
        holds = 2 * cost <= 3 * lp
    elif unweighted:
        holds = 16 * cost**2 <= 34 * lp**2
    else:
        square = Fraction(12 * len(run.floors) * run.dearest, run.cheapest) ** 2
        excess = max(cost, lp) - lp
        holds = excess <= lp and (lp - excess) ** 2 * (square - 3) >= square * excess**2
    require(holds, "trace-ratio", "cost {} over the point's {} breaks the stated ratio", cost, lp)
    gain = run.floors[0] / (1 if unweighted else 3) / run.network.denominator
    squares = sum(sum(part.values()) ** 2 for group, part in groups.items() if group)
    saving = gain * squares / max(len(run.critical), 1)
    most = lp + run.cost(run.part(x, "cross", "critical")) - saving
    require(b <= most, "trace-b-bound", "b costs {}, over {}", b, most)


def _mixtures(run: Run, x: Vector, subtrees: list[Record]) -> dict[int, Vector]:
    """Check x against the columns, and return each principal subtree's chosen one."""
    tops = run.network.vertices(entry.top for entry in subtrees)
    require(sorted(tops) == run.children[0], "trace-subtrees", "not one entry per root's child")
    touching: defaultdict[int, Vector] = defaultdict(dict)
    for (u, v), value in x.items():
        touching[run.top[u]][u, v] = touching[run.top[v]][u, v] = value
    chosen = {}
    for top, entry in zip(tops, subtrees, strict=True):
        shares = [vars(column)["lambda"] for column in entry.columns]
        require(all(shares) and sum(shares) == 1, "trace-lambda", "{} is no distribution", shares)
        columns = [_column(run, top, column.links) for column in entry.columns]
        mixture: Vector = defaultdict(int)
        for share, column in zip(shares, columns, strict=True):
            mixture.update({shadow: mixture[shadow] + share for shadow in column})
        require(mixture == touching[top], "trace-mixture", "x is no mixture under {}", entry.top)
        require(entry.chosen < len(columns), "trace-chosen", "no column {}", entry.chosen)
        chosen[top] = columns[entry.chosen]
    return chosen


def _column(run: Run, top: int, links: list[Any]) -> Vector:
    """`tips` gathers each shadow's first and last edge, which no other may run through."""
    run.network.budget.spend(10 * (run.tree.ends[top] - top))
    column, tips = run.vector(links), set()
    for u, v in column:
        below = run.children[u]
        tips |= {v, below[bisect_right(below, v) - 1] if run.tree.is_above(u, v) else u}
    tree, block = run.tree.contracted(sorted(tips.union(range(top, run.tree.ends[top]))))
    loads = tree.loads(tree.path(block(u), block(v)) for u, v in column)
    require(all(loads[1:]), "trace-column-cover", "column {} leaves a bridge uncovered", links)
    minimal = all(loads[block(tip)] == 1 for tip in tips)
    require(minimal, "trace-minimal", "column {} is not shadow-minimal", links)
    return column


def _sparse_matching(run: Run, groups: dict[int, Vector], z: Vector, matching: Vector) -> None:
    require(run.part(z, "critical") == z, "trace-z", "z is not on critical cross-links alone")
    sparse, matched = run.by_group(z), run.by_group(matching)
    for group in sorted({*groups, *sparse, *matched}):
        part, pairs, degree = sparse[group], matched[group], _degrees(groups.get(group, {}))
        require(_degrees(part) == degree, "trace-degrees", "z changes a degree in group {}", group)
        require(len(part) <= len(run.critical), "trace-support", "z has support {}", len(part))
        inside = len(_degrees(pairs)) == 2 * len(pairs) and pairs.keys() <= part.keys()
        require(inside, "trace-matching", "group {} has no matching in the support of z", group)
        sums = sum(degree[u] * degree[v] for u, v in pairs), sum(y * y for y in part.values())
        require(sums[0] >= sums[1], "trace-greedy", "the matching weighs {}, below {}", *sums)


def _rewiring(run: Run, chosen: dict[int, Vector], plan: Vector, new: Vector, b: Vector) -> None:
    require(run.part(new, "critical") == new, "trace-rewired", "a rewired link is not critical")
    crossing = ((top, s) for top in chosen for s in run.part(chosen[top], "cross", "critical"))
    active = {v: shadow for top, shadow in crossing for v in shadow if run.top[v] == top}
    group_at = {v: run.group(shadow) for v, shadow in active.items()}
    ready = [s for s in [*plan, *new] if all(group_at.get(v) == run.group(s) for v in s)]
    gain = {s: sum(run.price[active[v]] for v in s) - run.price[s] for s in ready}
    for shadow, v in ((s, v) for s in new for v in s):
        require(shadow in gain and v in active, "trace-inactive", "a rewired end is not active")
        del chosen[run.top[v]][active.pop(v)]
    require(set(b) == set(new).union(*chosen.values()), "trace-b", "b is not the columns, rewired")
    saved, planned = (sum(gain.get(shadow, 0) for shadow in links) for links in (new, plan))
    require(saved >= planned, "trace-saving", "rewiring saves less than the matching would")


def _degrees(vector: Vector) -> dict[int, Fraction]:
    degrees: dict[int, Fraction] = defaultdict(Fraction)
    for (u, v), value in vector.items():
        degrees[u], degrees[v] = degrees[u] + value, degrees[v] + value
    return degrees
