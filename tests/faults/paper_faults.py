"""Plausible mistakes in the paper's algorithms, each of which an invariant must notice.

An entry is (name, module, old text, new text). The old text occurs once in the module.
"""

_BY_MODULE = {
    "rewiring.roundings.rewired": [
        ("rewiring is skipped", "rewired = heaviest_matching(gains, deadline)", "rewired = []"),
        (
            "rewiring is merely maximal",
            "= heaviest_matching(gains, deadline)",
            "= greedy_matching(gains)",
        ),
        (
            "rewiring matches in the wrong graph",
            "for shadow in instance.cross_shadows:",
            "for shadow in active.values():",
        ),
        (
            "non-critical vertices are rewired",
            "all(old) and instance.kind(shadow) is Kind.CRITICAL",
            "all(old)",
        ),
        (
            "a replaced link leaves both subtrees",
            "kept[instance.top_of[v]].remove(active[v, instance.group(shadow)])",
            "[links.discard(active[v, instance.group(shadow)]) for links in kept.values()]",
        ),
        ("replaced links stay", "union(*kept.values())", "union(*chosen.values())"),
        ("the planned matching is empty", "in greedy_matching(part)]", "in []]"),
        ("z is found across cost groups", "groups[point.instance.group(shadow)]", "groups[1]"),
    ],
    "rewiring.roundings.matching": [
        ("sparsification returns its input", "dict(sorted(sparse.items()))", "dict(x)"),
        ("sparsification drops an edge unpaid", "+= step * rate", "+= step * min(rate, 0)"),
        ("the greedy matching starts light", "reverse=True", "reverse=False"),
    ],
    "rewiring.roundings.derandomisation": [
        ("the derandomisation takes the worst branch", "= min(expected,", "= max(expected,"),
        (
            "the derandomisation ignores the matching",
            "_ConditionalExpectation(point, matching)",
            "_ConditionalExpectation(point, [])",
        ),
        (
            "the derandomisation ignores close costs",
            "price(old) - price(new)",
            "price(new) - price(new)",
        ),
        (
            "the derandomisation forgets its choices",
            "{choice[top]: Fraction(1)}",
            "distribution",
        ),
    ],
    "rewiring.algorithm": [
        ("the worse rounding is kept", "return min(self.a.cover", "return max(self.a.cover"),
    ],
    "rewiring.roundings.splitting": [
        ("an in-link keeps one half", "for end in shadow:", "for end in shadow[:1]:"),
        ("in-links split at the root", "instance.tree.apex(*shadow)", "0"),
    ],
    "rewiring.roundings.lossless": [
        ("leaves never share a cross-link", ", *walks.in_pairs())", ",)"),
        ("a branching takes a walk per child", "tree.children[v][1:]", "tree.children[v]"),
        ("no walk ends at a branching", "(*walks.to_branchings(), ", "(*(), "),
    ],
    "rewiring.wide_lp.far_ends": [
        (
            "shadow-minimality is ignored at far ends",
            "best, cases = None, [chains]",
            "best, cases = [chain[0] for chain in chains], []",
        ),
        ("far ends need only one leaf each", "if contested is None:", "if True:"),
    ],
    "rewiring.wide_lp.table_pricing": [
        ("far ends clash only when equal", "range(first, last)", "range(far, far + 1)"),
        (
            "R has at most two links",
            "for a in antichains if not a or",
            "for a in antichains if not a or len(a) < 2 and",
        ),
    ],
    "rewiring.wide_lp.completions": [
        (
            "C(i, R) is not shortened",
            "u, v = self._span(own)",
            "u, v = self._span(self._path(link))",
        ),
        ("C(i, R) is not the cheapest", "best[edges] = min(", "best[edges] = max("),
    ],
    "rewiring.wide_lp.column_generation": [
        ("columns are never generated", "if price < to_beat]", "if False]"),
    ],
    "rewiring.wide_lp.master": [
        ("odd rows are dropped", "if odd_set not in self.odd_rows]", "if not odd_set]"),
        ("a cross-link is paid twice", "return sum(self.weight(shadow) *", "return sum(2 *"),
        ("subtrees need not agree", "= 1 if instance.top_of[u] == top else -1", "= 0"),
    ],
    "rewiring.instance": [
        (
            "given links are not repriced",
            "        if shadow not in self._sources:\n",
            "        if shadow in self.problem.pairs:\n"
            "            return self.problem.pairs.index(shadow)\n"
            "        if shadow not in self._sources:\n",
        ),
        ("a shadow takes its first superlink", "key=problem.costs.__getitem__", "key=None"),
        (
            "cross-links lack the shadows that end at a top",
            "return sorted(sources)",
            "return sorted(s for s in sources if s in pairs or s[0] not in self.tops)",
        ),
        ("only leaves are critical", "len(tree.children[v]) != 1", "not tree.children[v]"),
    ],
    "rewiring.ratios": [
        (
            "a group's limit belongs to the group below",
            "(self._floors, cost)",
            "(self._floors, cost - 1) or cost and 1",
        ),
        ("a full last group opens another", "/ 2) < self.least", "/ 2) <= self.least"),
        ("cost groups span a factor of 2", "floor * 3 / 2", "floor * 2"),
        (
            "the stated factor ignores costs",
            "REFINED_RATIO if self.are_equal else",
            "REFINED_RATIO if self.count else",
        ),
        ("the stated factor leaves p out", "(self.count * self.delta)", "(self.delta)"),
        ("the stated factor ignores free links", "if self.has_free_links:", "if False:"),
        ("the stated factor is sqrt(35) / 4", "Fraction(34, 16)", "Fraction(35, 16)"),
        ("the stated factor is rounded down", "below if exact else", "below if True else"),
        ("the oracle rounds down", "bound + (self.floor_times(bound) < cost)", "bound"),
    ],
    "lp.exact.odd_sets": [
        ("separation looks at components only", "if part & odd:", "if False:"),
    ],
    "lp.uplinks": [
        ("the up-link cover keeps every tight link", "if not covered[edge]:", "if True:"),
    ],
    "methods.reduce": [
        (
            "reduce returns every link",
            "    cost = problem.cost(links)",
            "    cost = problem.cost(links := list(range(len(problem.costs))))",
        ),
        ("reduce ignores k", "priced, options.k,", "priced, 17,"),
    ],
    "methods.rewire": [
        (
            "rewire always returns rounding A",
            "instance, rounding.links",
            "instance, sorted(set(map(rounding.point.instance.source, rounding.a.cover)))",
        ),
        ("rewire never samples", "if options.randomized else", "if False else"),
    ],
    "methods.mip": [
        ("the oracle ignores costs", "obj=cost)", "obj=1)"),
    ],
    "reduction.decomposition": [
        ("the root rule as printed", "[below > above][-1]", "[below <= above][-1]"),
        ("a piece is rooted at its top", "[below > above][-1]", "[0]"),
        ("no edge is ever split", "if is_light(through[v], lighter, k):", "if False:"),
        ("one heavy side is enough to split", "lighter = min(", "lighter = max("),
        ("an edge that is just light stays", "**2 <= lighter_side", "**2 < lighter_side"),
        ("an edge that is just heavy is not", "** 2 >= k", "** 2 > k"),
        ("gamma is 1 / k", "k * through**2", "k**2 * through**2"),
        ("lightness ignores costs", "amounts * np.array(problem.costs, object)", "amounts"),
        ("heaviness counts costs", "problem.loads(amounts) ** 2", "problem.loads(lp_costs) ** 2"),
        ("the core has every heavy edge", " and tree.parents[edge] in reached", ""),
    ],
    "reduction.oracle": [
        (
            "the oracle's row forgets alpha",
            "self.ratio.least_bound(problem.cost(links))",
            "problem.cost(links)",
        ),
        ("a piece keeps the tree's root", ".rooted_at(0 if root", ".rooted_at(0 if True or root"),
    ],
    "reduction.algorithm": [
        ("the stated factor covers the cores at half price", "+ 8) / root", "+ 4) / root"),
        ("the oracle never cuts", "if not violated:", "if True:"),
        ("the heavy core is left uncovered", "set(self.heavy_cover).union(", "set().union("),
    ],
}

PAPER_FAULTS = [
    (name, f"tapcert.{module}", old, new)
    for module, faults in _BY_MODULE.items()
    for name, old, new in faults
]
