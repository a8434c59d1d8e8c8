"""Draws tiny optimal certificates whose proofs lean on every rule, and alters them."""

import copy
import math
from fractions import Fraction

from scipy.optimize import linprog

from tests.verifier.documents import LEAVES, branch, certificate, combine, fix, lemma, odd
from tests.verifier.reference import DenseScope, Truth, useful_costs

COSTS = [[1], [2, 3], [0, 1, 5], ["1/10", "3/10", "1/2"], [4, 6, 10]]
LARGEST_MULTIPLIER = 1000


def optimal_certificate(random):
    nodes = [0, 1, "1", 3, "hub", 5, 6, 7][: random.randint(3, 8)]
    edges = [
        [random.choice(nodes[: random.choice([1, i])]), nodes[i]] for i in range(1, len(nodes))
    ]
    edges += [random.choices(nodes, k=2) for _ in range(random.choice([0, 0, 1]))]
    random.shuffle(edges)
    if len(nodes) < 7 and random.random() < 0.2:
        truth = Truth({"edges": edges, "links": "all"})
        cost, chosen = truth.optimum()
        return certificate(edges, "all", [truth.links[link] for link in chosen], cost, [LEAVES])
    costs = random.choice(COSTS)
    links = [[*random.sample(nodes[1:], 2), random.choice(costs)] for _ in range(len(nodes) + 1)]
    truth = Truth({"edges": edges, "links": links})
    rows = []
    for _ in range(random.randint(0, 3) if truth.covering else 0):
        rows.append(_row(random, truth, rows))
    cost, chosen = truth.optimum()
    scope = DenseScope(truth, rows, truth.covering, useful_costs(truth), cost)
    return certificate(
        edges, links, chosen, cost, drawn_steps(random, scope, {}), rows, truth.uncoverable
    )


def _row(random, truth, earlier):
    bridges = random.sample(list(truth.covering), random.randint(1, len(truth.covering)))
    if random.random() < 0.5:
        return odd(*bridges[1 - len(bridges) % 2 :])
    links = sorted(set().union(*map(truth.covering.get, bridges)))
    like_costs = random.random() < 0.7
    weights = {i: int(10 * truth.costs[i]) if like_costs else random.randint(0, 3) for i in links}
    bound, _ = truth.best(weights, bridges)
    steps = drawn_steps(random, DenseScope(truth, earlier, bridges, weights, bound), {})
    return lemma(bridges, links, list(weights.values()), bound, steps)


def drawn_steps(random, scope, fixed):
    free = [link for link in scope.weights if link not in fixed]
    step = _duals(scope, fixed)
    if scope.closes(step, fixed) and (not free or random.random() < 0.6 + len(fixed) / 5):
        return [step]
    if not scope.closes(step, fixed) or random.random() < 0.2:
        flips = [(i, x) for i in free for x in (0, 1) if scope.closes(step, {**fixed, i: 1 - x})]
        if kept := dict(random.sample(flips, min(len(flips), 3))):
            zero, one = ([link for link in kept if kept[link] == x] for x in (0, 1))
            return [fix(step, zero, one), *drawn_steps(random, scope, {**fixed, **kept})]
    link = random.choice(free)
    without, with_it = (drawn_steps(random, scope, {**fixed, link: x}) for x in (0, 1))
    return [branch(link), *without, *with_it]


def _duals(scope, fixed):
    """A dear slack in each row keeps the LP feasible, so that an empty case has duals too."""
    rows, links = [*scope.covers.values(), *scope.rows.values()], list(scope.weights)
    if not rows:
        return combine()
    result = linprog(
        [float(scope.weights[link]) for link in links] + [LARGEST_MULTIPLIER] * len(rows),
        [
            [-left.get(link, 0) for link in links] + [-(i == j) for j in range(len(rows))]
            for i, (left, _) in enumerate(rows)
        ],
        [-right for _, right in rows],
        bounds=[(fixed.get(link, 0), fixed.get(link, 1)) for link in links]
        + [(0, None)] * len(rows),
    )
    duals = [Fraction(-dual).limit_denominator(1000) for dual in result.ineqlin.marginals]
    common = math.lcm(*(dual.denominator for dual in duals))
    multiples = (int(dual * common) for dual in duals)
    bridges, cited = (
        [(key, m) for key in keys if (m := next(multiples))] for keys in (scope.covers, scope.rows)
    )
    return combine(Fraction(1, common), bridges, cited)


def rules_used(document):
    """A row counts only where a step cites it."""
    proof = document["proof"]
    steps = proof["steps"] + [step for row in proof["rows"] for step in row.get("steps", [])]
    cited = [proof["rows"][index] for step in steps for index, _ in step.get("rows", [])]
    return {part["rule"] for part in steps + cited}


def places(value):
    """Every (container, key) under a JSON value."""
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        yield value, key
        yield from places(value[key])


def altered(random, document):
    """A copy with small changes that mostly keep the grammar, and often a raised bound."""
    forged = copy.deepcopy(document)
    for _ in range(random.randint(0, 2)):
        part = random.choice(
            ["instance", "instance", "proof", "proof", "proof", "solution", "claim"]
        )
        if spots := list(places(forged[part])):
            _change(random, *random.choice(spots))
    if random.random() < 0.4:
        step = random.choice([Fraction(1, 100), Fraction(1, 10), 1])
        raised = str(Fraction(document["claim"]["lower_bound"]) + step)
        forged["claim"]["lower_bound"] = forged["proof"]["bound"] = raised
    return forged


def _change(random, container, key):
    value = container[key]
    if type(value) is int:
        container[key] = random.choice(
            [value + 1, max(value - 1, 0), 2 * value, random.randrange(8)]
        )
    elif type(value) is str and value[0].isdigit():
        container[key] = str(Fraction(value) * random.choice([0, Fraction(1, 2), 2]))
    elif type(value) is list and value and random.random() < 0.6:
        if random.random() < 0.5:
            value.pop(random.randrange(len(value)))
        else:
            value.insert(random.randint(0, len(value)), copy.deepcopy(random.choice(value)))
    elif type(value) is list and value:
        random.shuffle(value)
    elif type(value) is list:
        value.append(random.randrange(8))
    elif type(container) is list:
        del container[key]
