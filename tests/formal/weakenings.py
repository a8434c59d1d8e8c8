"""Each entry makes one rule of the proved checker accept more. `make weakenings` tries them."""

# By file under formal/Tapcheck/Internal/: the name of the change, the old text and the new.
WEAKENINGS = {
    "Numbering.lean": [
        ("a node listed twice", "(claim.nodes == List.range n)", "(claim.nodes.length == n)"),
        ("an unknown node", "proof).all (· < n)", "proof).all (· ≤ n)"),
        ("a negative cost", "(0 ≤ ·.cost)", "(-1 ≤ ·.cost)"),
    ],
    "Solution.lean": [
        ("a link chosen twice", "requireDistinct indices", "requireDistinct indices.tail"),
        ("a pair chosen twice", "requireDistinct pairs", "requireDistinct pairs.tail"),
        ("a pair that is no link", "(pair.2 < n)", "(pair.2 ≤ n)"),
        ("a loop as a pair", "(pair.1 < pair.2)", "(pair.1 ≤ pair.2)"),
        ("a cost that is too low", "require (cost = c.cost)", "require (c.cost ≤ cost)"),
    ],
    "Versions.lean": [
        ("a claim above its proof", "(claim.lowerBound ≤ bound)", "(claim.lowerBound ≤ bound + 1)"),
    ],
    "Steps.lean": [
        ("rounding one too far", "(goal.target - 1) < value", "(goal.target - 1) ≤ value"),
        ("the target rounded down", "(target / granularity).ceil", "(target / granularity).floor"),
        ("too coarse a granularity", "multiples.all (·.den == 1)", "multiples.all (·.den ≤ 2)"),
        ("a free link adds nothing", "| none => min reduced 0", "| none => 0"),
        ("a link at 0 adds its weight", "| some false => 0", "| some false => reduced"),
        (
            "a link at 1 adds no less than 0",
            "| some true => reduced",
            "| some true => max reduced 0",
        ),
        ("a negative unit", "require (0 ≤ unit.num)", "require (-1 ≤ unit.num)"),
        (
            "one side of a branch",
            "[case.insert l false, case.insert l true]",
            "[case.insert l false]",
        ),
        ("fixing the wrong way", "e.reduced l * bit (!value)", "e.reduced l * bit value"),
        ("a case left open", "require left.isEmpty", "require left.tail.isEmpty"),
    ],
    "Tree.lean": [
        ("subtrees that overlap", "t.stop v ≤ t.stop (t.parent v) ∧", "t.stop v ≤ t.size ∧"),
        ("a wrong common ancestor", "t.climb (max a b) (min a b) else", "min a b else"),
    ],
    "Version1/SpanningTree.lean": [
        ("an edge that the network lacks", "require (i == 0 ||", "require (i ≤ 1 ||"),
    ],
    "Version1/Claim.lean": [
        ("a bridge left uncovered", "|| 0 < chosen[v]!)", "|| 0 ≤ chosen[v]!)"),
        ("an uncoverable bridge left out", "(0 < links[v]! ||", "(0 ≤ links[v]! ||"),
        ("a coverable bridge as uncoverable", "&& links[v]! == 0)", "&& links[v]! / 2 == 0)"),
        ("another edge as uncoverable", "&& edges[v]! == 1 &&", "&& edges[v]! % 2 == 1 &&"),
        ("a cover row for another edge", "edges[v]! = 1 then", "edges[v]! ≤ 2 then"),
    ],
    "Version1/Scope.lean": [
        ("an uncoverable bridge's row", "require (0 < net.count", "require (0 ≤ net.count"),
        (
            "a lemma that lacks a link",
            "≤ sumOver loads.toList id)",
            "≤ sumOver loads.toList id + 1)",
        ),
        ("a lemma's link twice", "scope.links.requireDistinct", "scope.bridges.requireDistinct"),
        ("a bridge out of scope", "checkEach terms (scope", "checkEach terms.tail (scope"),
        ("a link out of scope", "checkEach row.links (", "checkEach row.links.tail ("),
        ("a right side too high", "(row.bound + 1) / 2", "(row.bound + 2) / 2"),
    ],
    "Version1/OddRows.lean": [
        ("an odd row rounded down", "search bridges).map (·, 1)", "search bridges).map (·, -1)"),
        ("an odd row's right side", "bridges.length + 1 }", "bridges.length + 3 }"),
        ("a search that misses a link", "here.stop ≤ span.start", "here.stop ≤ span.start + 1"),
    ],
    "Version1/Rows.lean": [
        ("an even number of bridges", "(bridges.length % 2 == 1)", "(min bridges.length 1 == 1)"),
        ("an uncoverable bridge in an odd row", "(0 < net.count bridge)", "(0 ≤ net.count bridge)"),
        ("a lemma above its proof", "bound := 2 * bound }", "bound := 2 * bound + 2 }"),
        (
            "a lemma that cites itself",
            "checkRow net whole earlier row\n",
            "checkRow net whole (earlier.push doubled) row\n",
        ),
    ],
    "Version1/Leaves.lean": [
        ("one leaf too many", "top.toList.length + 1) / 2", "top.toList.length + 2) / 2"),
        ("leaves that overlap", "&& disjointBetween t (t.stop v)", "&& disjointBetween t v"),
    ],
    "Version2/Connectivity.lean": [
        ("one path too few", "(k ≤ sent.natAbs)", "(k ≤ sent.natAbs + 1)"),
        ("two paths on one edge", "flow[arc / 2]! ≠ unit", "flow[arc / 2]! ≠ 2 * unit"),
        ("a path with a gap", "labelOf labels tail = start", "labelOf labels tail ≤ start"),
        ("a path that ends elsewhere", "if stop = sink then", "if stop ≤ sink then"),
        ("a group left unchecked", "require (groups.all", "require (groups.tail.all"),
    ],
    "Version2/Claim.lean": [
        ("a node left unchecked", "k [List.range n]", "k [List.range (n - 1)]"),
        ("a weakest cut of all nodes", "!nodes.all cut.contains", "!nodes.isEmpty"),
        ("a weakest cut that reaches K", "require (best < k)", "require (best ≤ k)"),
        ("a plan below the weakest cut", "n bought best", "n bought (best - 1)"),
        ("a link left out", "== setDegrees n owner bought", "== linkDegrees n n owner I"),
    ],
    "Version2/DisjointSets.lean": [
        ("too many pairs across a set", "size * (n - size)", "size * n"),
    ],
    "Version2/Incidence.lean": [
        ("an edge missed at one end", ".modify item.1.2 (item.2 :: ·)", ""),
    ],
    "Version2/ArcIndex.lean": [
        ("a crossing link missed", "tails.stop ≤ span.start", "tails.stop ≤ span.start + 1"),
    ],
    "Version2/CutRows.lean": [
        ("a cut row that no plan meets", "Nat := min (rows.conn", "Nat := max (rows.conn"),
        ("a cut row without the edges", " - rows.edgesAcross[entry + 1]!", ""),
    ],
    "Version2/SparseRow.lean": [
        ("a coefficient rounded down", "else ceilDivide a q", "else a / q"),
        ("no remainders for down", "(row.bound - remainders) q", "row.bound q"),
        ("a right side too high", "(row.bound - remainders) q", "(row.bound - remainders + 1) q"),
    ],
    "Version2/Cuts.lean": [
        ("a divisor of 0", "(0 < row.divisor)", "(0 ≤ row.divisor)"),
    ],
    "Version2/WeakTree.lean": [
        ("a set that needs no link", "edgesAcross[entry + 1]! < k", "edgesAcross[entry + 1]! ≤ k"),
        ("an empty set", "(0 < sizes[entry + 1]!", "(0 ≤ sizes[entry + 1]!"),
        ("a set of all nodes", "sizes[entry + 1]! < n", "sizes[entry + 1]! ≤ n"),
    ],
    "Version2/Spanning.lean": [
        ("the dearest links first", "mergeSort (·.cost ≤ ·.cost)", "mergeSort (·.cost ≥ ·.cost)"),
        ("the edges ignored", "(I.edges.foldl .add", "(I.edges.tail.foldl .add"),
        ("a link that closes a cycle", "components cost rest", "components (cost + 1) rest"),
    ],
    "Version2/Ends.lean": [
        ("listed links", "(I.candidates matches .all)", "(I.candidates matches .all || 0 < n)"),
        ("rounding one too far", "owner weight + 1) / 2", "owner weight + 2) / 2"),
        ("no excess for half", "bit (0 < weight (owner node))", "bit (1 < weight (owner node))"),
    ],
}
