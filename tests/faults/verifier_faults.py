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
