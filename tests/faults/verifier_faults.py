"""Ways to weaken the verifier, each of which tests/verifier must notice.

An entry is (name, module, old text, new text). The old text occurs once in the module.
"""


def _in(module, *faults):
    return [(name, f"tapcert.verifier.{module}", old, new) for name, old, new in faults]


VERIFIER_FAULTS = [
    *_in(
        "claim",
        ("a claimed cost may be too high", "cost == claimed", "cost <= claimed"),
        ("the claim may exceed its proof", "claimed <= proved", "claimed <= proved + 1"),
        ("a bridge may stay uncovered", "require(not missed,", "require(len(missed) < 2,"),
        ("any bridge may be excused", "require(not extra,", "require(True,"),
        ("an uncoverable bridge may be hidden", "require(not missing,", "require(True,"),
    ),
    *_in("judging", ("the trace is not read", "if trace:", "if False:")),
    *_in(
        "instance_match",
        (
            "--instance ignores costs",
            "theirs != ours and",
            "(theirs or [])[:2] != (ours or [])[:2] and",
        ),
    ),
    *_in("instance_match", ("--instance ignores labels", "label) in confirmed:", "label):")),
    *_in(
        "verdict",
        ("--gap allows any bound", "verdict.gap is None or verdict.gap >", "(verdict.gap or 0) >"),
        ("--gap is strict", "verdict.gap > gap", "verdict.gap >= gap"),
        ("one unprotected bridge is complete", "self.unprotected > 0", "self.unprotected > 1"),
    ),
    *_in("spanning", ("a doubled edge is a bridge", "if not cycles[v]]", "if cycles[v] < 2]")),
    *_in(
        "numbering",
        ("a negative name counts from the end", "0 <= node < size", "-size <= node < size"),
        ("an unknown name is the first node", "repeat(size)", "repeat(0)"),
    ),
    *_in(
        "tree",
        ("a climb passes the shared heavy path", "top[u] > shared_top", "top[u] >= shared_top > 0"),
        ("the table of apexes is shared", "table[self.parents[v]][:]", "table[self.parents[v]]"),
    ),
    *_in(
        "network",
        ("one edge is never contracted", "spanning.tree.size - 1:", "spanning.tree.size - 2:"),
        ("an uncoverable bridge has a row", "for v in bridges if covers[v]]", "for v in bridges]"),
    ),
    *_in(
        "proof.rules",
        ("a row may repeat a bridge", "len(edges) == len(row.bridges)", "True"),
        ("an odd row may be even", "k % 2 == 1", "True"),
        ("a lemma may omit links", "== whole.count_covering", "<= whole.count_covering"),
        ("a lemma may repeat a link", "len(set(lemma.links)) == len(", "len("),
        ("a lemma may cite itself", "check_lemma(whole, proved,", "check_lemma(whole, proof.rows,"),
        ("a lemma is proved one short", "1, lemma.bound)", "1, lemma.bound - 1)"),
        ("cases may stay open", "cases.count == 0", "True"),
        ("steps may trail the proof", "cases.count > 0", "True"),
        ("a link may be fixed twice", "position not in cases.top", "True"),
        ("fix checks the wrong side", "(position, opposite)", "(position, value)"),
        ("fix may fall one short", "closes(v + ", "closes(v + evaluated.scale + "),
        ("half the leaves is rounded too far", "leaves()) + 1) // 2", "leaves()) + 2) // 2"),
    ),
    *_in(
        "proof.cases",
        ("a branch needs only its first side", "self.count -= 1", "self.count = 0"),
        ("a fixing outlives its branch", "while len(self.top) > shared:", "while False:"),
        ("both sides of a branch fix 0", "fix_in_top(position, 1)", "fix_in_top(position, 0)"),
    ),
    *_in(
        "proof.combination",
        ("bounds round past a multiple", "+ denominator - 1)", "+ denominator)"),
        ("the target rounds down", "math.ceil(target / self.g)", "target // self.g"),
        ("the granularity is an integer", "Fraction(divisor, denominator)", "Fraction(divisor)"),
        ("negative reduced costs are free", " + sum(r for r in self.r if r < 0)", ""),
        ("fixing a link always gains", "r * x - min(r, 0)", "abs(r)"),
    ),
    *_in(
        "proof.scope",
        ("an odd row is not rounded up on the left", "[1] * len(odd)", "[0] * len(odd)"),
        ("an odd row's right side is too large", "len(edges) + 1", "len(edges) + 2"),
        ("a lemma is cited with half its weights", "[2 * w for w in", "[w for w in"),
    ),
    *_in(
        "proof.odd_links",
        ("the search misses a link", "if first <= i <= last]", "if first <= i < max(last, 1)]"),
    ),
    *_in("syntax.shapes", ("multipliers may be negative", "numerator < 0]", "numerator < -9]")),
    *_in(
        "syntax.grammar", ("true is an integer", '"an integer", int)', '"an integer", int, bool)')
    ),
    *_in(
        "syntax.reading",
        ("decimals are read as floats", "parse_float=Verbatim", "parse_float=float"),
        ("NaN is JSON", "parse_constant=_refuse_constant", "parse_constant=float"),
        ("a key may repeat", "< len(pairs):", "< 0:"),
    ),
    *_in("limits", ("work is not added up", "self._spent +=", "self._spent =")),
    *_in(
        "instance_match",
        (
            "--instance may have other nodes",
            'not (extra or missing), "other-nodes"',
            'not extra, "other-nodes"',
        ),
        (
            "--instance may lack nodes",
            'not (extra or missing), "other-nodes"',
            'not missing, "other-nodes"',
        ),
    ),
    *_in(
        "verdict",
        ("no nodes reached is complete", "or self.reached is not None", "or bool(self.reached)"),
    ),
    *_in(
        "version2.grammar",
        ("a divisor may be 0", "default=1)) < 1", "default=1)) < 0"),
        ("K has no limit", "at_most(MAX_CONNECTIVITY,", "at_most(2 * MAX_CONNECTIVITY,"),
    ),
    *_in(
        "version2.graph",
        ("a node may be listed twice", "len(self._number) < self.size", "False"),
        ("sets may overlap", "v not in owner", "True"),
        ("the listed pairs are at no node", 'pop("links_at",', 'get("links_at",'),
    ),
    *_in(
        "version2.claim",
        ("the plan may fall one short", "[range(graph.size)], k)", "[range(graph.size)], k - 1)"),
        ("a partial plan may reach less", "graph.size)], reached)", "graph.size)], 0)"),
        ("a group need not reach K", "partial.groups)), k)", "partial.groups)), reached)"),
        ("the weakest cut may be no cut", "require(sets.is_cut(1),", "require(True,"),
        ("the weakest cut may reach K", "most < k", "most <= k"),
        ("one link may be left out", "require(not missing,", "require(missing < 2,"),
        (
            "nodes in no group are one group",
            "u not in group_of or group_of[u] !=",
            "group_of.get(u) !=",
        ),
        ("the cost is not checked", "check_cost(claim.cost, cost)", "check_cost(cost, cost)"),
        (
            "the claim may exceed the proof",
            "bound(claim.lower_bound,",
            "bound(certificate.proof.bound,",
        ),
    ),
    *_in(
        "version2.connectivity",
        ("paths may share an edge", "room[u][v] -= amount", "pass"),
        ("a flow is never rerouted", "room[v][u] += amount", "pass"),
        ("turning round keeps the flow", "sink, source, -sent,", "sink, source, sent,"),
        ("the last node is not checked", "for node in others:", "for node in others[:-1]:"),
        ("a merge forgets the flow", ".get(into, 0) + inwards", ".get(into, 0) + outwards"),
        (
            "searching is free",
            "spend(_OPERATIONS_PER_SEARCH + ahead.work + behind.work)",
            "spend(0)",
        ),
    ),
    *_in(
        "version2.sets",
        (
            "a cut must reach K without links",
            "min(k - self.d[edge], self.a[edge])",
            "k - self.d[edge]",
        ),
        ("a strong cut has a negative need", "return max(0, min(", "return max(-9, min("),
        ("all nodes are a cut", "self.size[edge] < self._graph.size", "self.size[edge]"),
        ("no nodes are a cut", "0 < self.size[edge] <", "self.size[edge] <"),
        ("a depth may be 0", "1 <= depth <=", "0 <= depth <="),
        (
            "a depth may be skipped",
            "depth <= len(open_at_depth)",
            "depth <= len(open_at_depth) + 1",
        ),
        (
            "a set that is cited twice counts once",
            "on_edges[edge] += multiple",
            "on_edges[edge] = multiple",
        ),
    ),
    *_in(
        "version2.cuts",
        ("rounding down is free", "right_side - remainders", "right_side"),
        ("every coefficient is rounded down", "else ceil_divide(a, q)", "else a // q"),
        ("a right side is rounded too far", "- remainders, q)", "- remainders + 1, q)"),
        ("a link may go down twice", "len(down) == len(row.down)", "True"),
        (
            "a link past the last is in scope",
            "link < len(self.w_over_g)",
            "link <= len(self.w_over_g)",
        ),
        ("a cited row is added once on the left", "+= multiple * coefficient", "+= coefficient"),
        ("long numbers are cheap", "len(row.links), multiple, row.largest)", "len(row.links))"),
    ),
    *_in(
        "version2.rules",
        ("a strong cut is a tree's edge", "sets.d[edge] < k", "sets.d[edge] <= k"),
        ("a tree's proof is not read", "version_1.check_proof(network, proof)", "pass"),
        ("a tree's trace is not read", "if trace:", "if False:"),
        ("a trace may be anywhere", "require(placed,", "require(True,"),
        ("the forest is not the cheapest", "key=graph.costs.__getitem__", "key=None"),
        ("every component needs a link", "graph.size - joins - 1", "graph.size - joins"),
        ("ends may speak of listed links", "require(graph.every_pair,", "require(True,"),
        ("whole sets may buy a pair twice", "b_whole - p -", "b_whole -"),
        ("sets of both kinds may buy a pair twice", " - Fraction(w * h, 2)", ""),
    ),
    *_in(
        "trace.guarantees",
        ("the unit ratio is 3/2", "<= 34 * c_x**2", "<= 36 * c_x**2"),
        ("the weighted ratio is 3/2", "(t**2 - 3)", "t**2"),
        ("rounding b need save nothing", '"critical")) - saving', '"critical"))'),
    ),
    *_in(
        "trace.run",
        ("a shadow may pass its link's top", "v >= apex and ", ""),
        ("a shadow may have two sources", "_ in sources])", "_ in sources[:1]])"),
    ),
    *_in(
        "trace.columns",
        ("columns need not be minimal", "loads[block(edge)] == 1", "loads[block(edge)] >= 1"),
        ("x need not be the mixture", "mixture == local_x", "set(mixture) == set(local_x)"),
    ),
    *_in(
        "trace.rewiring",
        ("rewiring may cross groups", " and run.group(active[end]) == run.group(shadow)", ""),
        ("rewiring may ignore the matching", "saved >= planned", "saved >= 0"),
        ("an end may be rewired twice", ".remove(active.pop(end))", ".discard(active[end])"),
    ),
]
