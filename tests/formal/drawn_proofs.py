"""Draws proofs of version 2 that keep its rules, however little they show.

Solvers write few of the shapes that the format allows. `tighten` then finds the exact bound.
"""

from tests.formal.brute_force import links_of


def drawn_proof(random, document):
    nodes, links = document["instance"]["nodes"], len(links_of(document))
    every_pair = document["instance"]["links"] == "all"
    rule = random.choice(["cuts"] * 8 + ["spanning", "tree"] * 2 + ["ends"] * (1 + 9 * every_pair))
    proof = {"rule": rule, "bound": document["proof"]["bound"]}
    if rule == "cuts":
        trees = [_tree(random, nodes) for _ in range(random.randint(1, 3))]
        sets, rows = sum(map(len, trees)), []
        for _ in range(random.randint(0, 4)):
            divisor = random.choice([1, 2, 2, 3, 5])
            down = random.sample(range(links), random.randint(0, min(links, 3)))
            terms = {"cuts": _terms(random, sets), "rows": _terms(random, len(rows))}
            rows.append({"rule": "rounded", "divisor": divisor, **terms, "down": down})
        steps = _steps(random, list(range(links)), {"cuts": sets, "rows": len(rows)})
        proof |= {"trees": trees, "rows": rows, "steps": steps}
    elif rule == "ends":
        sets = [own for _, own in _tree(random, nodes)]
        halves = random.randint(0, len(sets))
        proof |= {"half": sets[:halves], "whole": sets[halves:]}
    elif rule == "tree":
        tree = _tree(random, nodes)[: random.randint(0, 4)]
        steps = _steps(random, [], {"bridges": len(tree), "rows": 0})
        proof |= {"tree": tree, "rows": [], "steps": [{"rule": "leaves"}] if every_pair else steps}
    return proof


def _tree(random, nodes):
    left, entries, depth = random.sample(nodes, len(nodes)), [], 0
    while left and random.random() < 0.9:
        depth, size = random.randint(1, depth + 1), random.choice([0, 1, 1, 1, 1, 2, 3])
        entries.append([depth, left[:size]])
        left = left[size:]
    return entries


def _terms(random, count):
    size = random.choice([0, 1, 1, 2, 3, 8]) if count else 0
    return [[random.randrange(count), random.choice([0, 1, 1, 1, 2, 3])] for _ in range(size)]


def _steps(random, free, counts):
    """`counts` says how many rows there are under each key of a combination."""
    terms = {key: _terms(random, count) for key, count in counts.items()}
    combination = {"unit": random.choice(["1", "1/2", "1/3", "1/10", "2"]), **terms}
    if not free or random.random() < 0.6:
        return [{"rule": "combine", **combination}]
    link = random.choice(free)
    others = [other for other in free if other != link]
    if random.random() < 0.5:
        zero, one = random.sample([[link], []], 2)
        fix = {"rule": "fix", **combination, "zero": zero, "one": one}
        return [fix, *_steps(random, others, counts)]
    cases = [_steps(random, others, counts) for _ in range(2)]
    return [{"rule": "branch", "link": link}, *cases[0], *cases[1]]
