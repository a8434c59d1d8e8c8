"""Changes a certificate's values, so that it lands on either side of what a checker accepts."""

import copy
from contextlib import suppress
from fractions import Fraction
from math import gcd, lcm

from tapcert.verifier import verify_document
from tests.formal.brute_force import chosen_links, links_of, nodes_of
from tests.formal.drawn_proofs import drawn_proof
from tests.verifier.drawing import places

LEAST_STEP = Fraction(1, 10**30)
NUMBER_KEYS = ("cost", "lower_bound", "bound", "unit")
COSTS = [0, 1, 2, "1/2", "0.3", 7, 2**64]
# These are on either side of the limits on a cost, and on the costs' common denominator.
LONG_COSTS = ["1e399", "1e400", "1e-399", "1e-400", f"1/{10**400 - 3}", str(LEAST_STEP)]
OTHER_TYPES = [None, True, False, 1.0, -1, 0, 2**70, "", "1", "all", [], [[]], [0, 0], {}]
RULES = ["odd", "lemma", "rounded", "combine", "branch", "fix", "leaves", "cuts", "tree", "ends"]
KEYS = ["trace", "partial", "uncoverable", "connectivity", "nodes", "rule", "down", "cuts", "other"]
# What a helper raises when an earlier mutation has broken the grammar.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ZeroDivisionError)


def _place(random, document, wanted):
    """A container and key, in a part drawn first so that the long parts do not take every turn."""
    part = random.choice(["instance", "solution", "claim", "proof", "proof", "proof"])
    spots = [(document, part), *places(document[part])]
    return random.choice([(at, key) for at, key in spots if wanted(at[key])])


def _list(random, document):
    """Seldom a pair or a triple, whose length only the grammar looks at."""
    at, key = _place(random, document, lambda value: type(value) is list)
    is_tuple = type(at) is list and type(at[key]) is list and len(at[key]) in (2, 3)
    return at if is_tuple and random.random() < 0.8 else at[key]


def step_integer(random, document):
    at, key = _place(random, document, lambda value: type(value) is int)
    at[key] += random.choice([-1, 1])


def step_number(random, document):
    at, key = random.choice([spot for spot in places(document) if spot[1] in NUMBER_KEYS])
    step = random.choice([-1, 1]) * random.choice([LEAST_STEP, Fraction(1, 10), 1])
    at[key] = at[key] + int(step) if type(at[key]) is int else str(Fraction(at[key]) + step)


def scale_multiples(random, document):
    """The same combination in another unit, with integers past any machine word."""
    step = random.choice([at for at, key in places(document["proof"]) if key == "unit"])
    factor = random.choice([2, 2**31, 2**63, 10**40])
    step["unit"] = str(Fraction(step["unit"]) / factor)
    for term in step.get("cuts", step.get("bridges")) + step["rows"]:
        term[1] = int(term[1]) * factor


def edit_list(random, document):
    items = _list(random, document)
    edit = random.choice(["drop", "drop", "repeat", "shuffle", "shuffle", "clear"])
    if edit == "drop":
        items.pop(random.randrange(len(items)))
    elif edit == "repeat":
        items.insert(random.randint(0, len(items)), copy.deepcopy(random.choice(items)))
    elif edit == "shuffle":
        random.shuffle(items)
    else:
        items.clear()


def add_to_list(random, document):
    nodes, index = nodes_of(document), random.randrange(4)
    item = random.choice([index, [index, 1], random.choice(nodes), random.sample(nodes, 2)])
    _list(random, document).append(item)


def edit_key(random, document):
    at, key = random.choice([spot for spot in places(document) if type(spot[0]) is dict])
    edit = random.choice(["drop", "rename", "add", "rule"])
    if edit == "drop":
        del at[key]
    elif edit == "rename":
        at[random.choice(KEYS)] = at.pop(key)
    elif edit == "add":
        at[random.choice(KEYS)] = copy.deepcopy(random.choice(OTHER_TYPES))
    else:
        at["rule"] = random.choice(RULES)


def change_type(random, document):
    at, key = random.choice(list(places(document)))
    at[key] = copy.deepcopy(random.choice(OTHER_TYPES))


def change_network(random, document):
    instance, nodes = document["instance"], nodes_of(document)
    edit = random.choice(["add", "add", "drop", "move", "node"])
    if edit == "add":
        instance["edges"].append(random.choices(nodes, k=2))
    elif edit == "drop":
        instance["edges"].pop(random.randrange(len(instance["edges"])))
    elif edit == "move":
        random.choice(instance["edges"])[random.randrange(2)] = random.choice(nodes)
    else:
        instance["edges"] += [[random.choice(nodes), "new"] for _ in range(random.randint(0, 4))]
        instance.get("nodes", []).append("new")


def change_links(random, document):
    instance, nodes = document["instance"], nodes_of(document)
    cost = random.choice(COSTS if random.random() < 0.9 else LONG_COSTS)
    if instance["links"] == "all":
        instance["links"] = [[u, v] for u, v, _ in links_of(document)]
        pairs = list(map(set, instance["links"]))
        document["solution"] = [pairs.index(set(pair)) for pair in document["solution"]]
    elif (edit := random.choice(["add", "price", "move"])) == "add":
        instance["links"].append([*random.choices(nodes, k=2), cost])
    elif edit == "price":
        random.choice(instance["links"])[2:] = [cost]
    else:
        random.choice(instance["links"])[random.randrange(2)] = random.choice(nodes)


def change_solution(random, document):
    solution, links = document["solution"], links_of(document)
    if solution and random.random() < 0.5:
        solution.pop(random.randrange(len(solution)))
    if random.random() < 0.7:
        index, every_pair = random.randrange(len(links)), document["instance"]["links"] == "all"
        solution.append(random.sample(links[index][:2], 2) if every_pair else index)


def change_reach(random, document):
    claim, nodes = document["claim"], nodes_of(document)
    if document["version"] == 1:
        claim["uncoverable"] = random.sample(document["instance"]["edges"], random.randint(0, 1))
    elif random.random() < 0.4:
        claim["connectivity"] = random.choice([0, 1, 2, 3, 4, 5, 100, 101])
    else:
        partial = claim.setdefault("partial", {"weakest_cut": nodes[:1], "groups": [nodes[1:]]})
        some = random.sample(nodes, random.choice([1, 1, 2, len(nodes) - 1, len(nodes)]))
        if random.random() < 0.5:
            partial["weakest_cut"] = some
        else:
            others = [[node for node in group if node not in some] for group in partial["groups"]]
            partial["groups"] = [*others, some]


def change_proof(random, document):
    document["proof"] = drawn_proof(random, document)


MUTATIONS = {
    step_integer: 5,
    step_number: 2,
    scale_multiples: 1,
    edit_list: 5,
    add_to_list: 1,
    edit_key: 1,
    change_type: 1,
    change_network: 3,
    change_links: 3,
    change_solution: 2,
    change_reach: 2,
    change_proof: 5,
}


def tighten(random, document):
    """Claims the true cost, and the greatest bound that the verifier accepts, or a little more.

    So the other checker agrees only if it derives that very bound from the proof.
    """

    def accepts(bound):
        document["claim"]["lower_bound"] = document["proof"]["bound"] = str(bound)
        return verify_document(document).valid

    costs = [cost for _, _, cost in links_of(document)]
    grain = Fraction(gcd(*(c.numerator for c in costs)) or 1, lcm(*(c.denominator for c in costs)))
    cost = sum(cost for _, _, cost in chosen_links(document))
    document["claim"]["cost"] = str(cost)
    low, high = -64, min(cost // grain + 1, 2**70)
    if not accepts(low * grain):
        return
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if accepts(middle * grain) else (low, middle)
    accepts(low * grain + random.choice([0, 0, LEAST_STEP]))


def mutated(random, original, count):
    """A copy after `count` changes. One that finds nothing to change gives way to another."""
    document = copy.deepcopy(original)
    for mutation in random.choices(list(MUTATIONS), list(MUTATIONS.values()), k=10 * count):
        before = copy.deepcopy(document)
        with suppress(*MALFORMED):
            mutation(random, document)
        count -= document != before
        if not count:
            break
    if random.random() < 0.75:
        with suppress(*MALFORMED):
            tighten(random, document)
    return document
