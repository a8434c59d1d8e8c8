"""Ways to weaken the verifier, each of which tests/verifier must notice.

An entry is (name, module, old text, new text). The old text occurs once in the module.
"""


def _in(module, *faults):
    return [(name, f"tapcert.verifier.{module}", old, new) for name, old, new in faults]


VERIFIER_FAULTS = [
    *_in(
        "claim",
        ("a claimed cost may be too high", "cost == claim.cost", "cost <= claim.cost"),
        ("the claim may exceed its proof", "bound <= proof.bound", "bound <= proof.bound + 1"),
        ("a bridge may stay uncovered", "require(not missed,", "require(len(missed) < 2,"),
        ("any bridge may be excused", "require(not extra,", "require(True,"),
        ("an uncoverable bridge may be hidden", "require(not missing,", "require(True,"),
        ("the trace is not read", "if trace:", "if False:"),
        ("--instance ignores costs", "same = a == b or", "same = (a and b and a[:2] == b[:2]) or"),
    ),
    *_in(
        "network",
        ("a doubled edge is a bridge", "if not cycles[v]]", "if cycles[v] < 2]"),
        ("an uncoverable bridge has a row", "for v in bridges if covers[v]]", "for v in bridges]"),
    ),
    *_in(
        "proof.rules",
        ("a row may repeat a bridge", "len(edges) == len(row.bridges)", "True"),
        ("an odd row may be even", "require(len(edges) % 2,", "require(True,"),
        ("a lemma may omit links", "found == whole.covers[edge]", "found <= whole.covers[edge]"),
        ("a lemma may repeat a link", "len(paths) == len(row.links) ==", "len(row.links) =="),
        ("a lemma may cite itself", "_lemma(whole, table, row,", "_lemma(whole, proof.rows, row,"),
        ("a lemma is proved one short", "1, row.bound)", "1, row.bound - 1)"),
        (
            "bounds round past a multiple",
            "bound = -(-value // scale)",
            "bound = (value // scale + 1)",
        ),
        ("the target rounds down", "math.ceil(target / self.grain)", "target // self.grain"),
        ("the grain is an integer", "Fraction(divisor, per)", "Fraction(divisor)"),
        ("negative reduced costs are free", " + sum(cost for cost in reduced if cost < 0)", ""),
        ("a branch needs only its first side", "is_open := bool(waiting)", "is_open := False"),
        ("a fixing outlives its branch", "while len(self.fixed) > depth:", "while False:"),
        ("both sides of a branch fix 0", "self.fixed[position] = 1", "self.fixed[position] = 0"),
        ("cases may stay open", "require(not is_open,", "require(True,"),
        ("steps may trail the proof", "require(is_open,", "require(True,"),
        ("a link may be fixed twice", "position not in self.fixed", "True"),
        ("fix checks the wrong side", "cost * (1 - kept)", "abs(cost)"),
        (
            "fix may fall one short",
            'grains >= self.needed, "fix',
            'grains + 1 >= self.needed, "fix',
        ),
        ("half the leaves is rounded too far", ".count(1) + 1) // 2", ".count(1) + 2) // 2"),
    ),
    *_in(
        "proof.scope",
        ("an odd row is not rounded up on the left", "[1] * len(links)", "[0] * len(links)"),
        ("an odd row's right side is too large", "len(edges) + 1", "len(edges) + 2"),
        ("a lemma is cited with half its weights", "[2 * w for w in row.weights]", "row.weights"),
        ("the search misses a link", "if first <= i <= last]", "if first <= i < max(last, 1)]"),
    ),
    *_in(
        "syntax.grammar",
        ("multipliers may be negative", "if value < 0]", "if value < -9]"),
        ("true is an integer", '_typed("an integer", int)', '_typed("an integer", int, bool)'),
    ),
    *_in(
        "syntax.reading",
        ("decimals are read as floats", "parse_float=Verbatim", "parse_float=float"),
        ("NaN is JSON", "parse_constant=_bare", "parse_constant=float"),
        ("a key may repeat", "< len(pairs):", "< 0:"),
    ),
    *_in("limits", ("work is not added up", "self._spent +=", "self._spent =")),
    *_in(
        "trace.checks",
        ("the unit ratio is 3/2", "<= 34 * lp**2", "<= 36 * lp**2"),
        ("the weighted ratio is 3/2", "(square - 3)", "square"),
        ("rounding b need save nothing", '"critical")) - saving', '"critical"))'),
        ("a shadow may pass its link's top", "w >= apex and ", ""),
        ("columns need not be minimal", "loads[block(tip)] == 1", "loads[block(tip)] >= 1"),
        (
            "x need not be the mixture",
            "mixture == touching[top]",
            "set(mixture) == set(touching[top])",
        ),
        ("rewiring may cross groups", "group_at.get(v) == run.group(s)", "v in group_at"),
        ("rewiring may ignore the matching", "saved >= planned", "saved >= 0"),
        ("an end may be rewired twice", "[active.pop(v)]", "[active[v]]"),
        ("a shadow may have two sources", "for source in sources]", "for source in sources[:1]]"),
    ),
]
