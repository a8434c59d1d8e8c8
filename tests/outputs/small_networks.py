"""Small multigraphs whose cuts can all be listed, and certificates of version 2 about them."""

from itertools import combinations

from tests.verifier.documents import price

NAMES = [0, 1, "1", "New York", "a,b)", -5, "'%"]


def draw_instance(random):
    """It may be in pieces, and have loops, parallel edges, free links and too few links."""
    nodes = random.sample(NAMES, random.randint(2, len(NAMES)))
    edges = [random.choices(nodes, k=2) for _ in range(random.randint(0, 2 * len(nodes)))]
    costs = random.choice([[1], [0, 1, 2, 3], [2, 3, 7, "5/2"]])
    count = random.randint(0, 4 * len(nodes))
    links = [[*random.choices(nodes, k=2), random.choice(costs)] for _ in range(count)]
    return {"nodes": nodes, "edges": edges, "links": "all" if random.random() < 0.3 else links}


def candidates(instance):
    if instance["links"] == "all":
        return [list(pair) for pair in combinations(instance["nodes"], 2)]
    return instance["links"]


def crossing(pairs, side):
    return [index for index, (u, v, *_) in enumerate(pairs) if (u in side) != (v in side)]


def every_cut(nodes):
    return [set(side) for size in range(1, len(nodes)) for side in combinations(nodes, size)]


def demand(instance, connectivity, side):
    """b(S) of the format."""
    lacking = connectivity - len(crossing(instance["edges"], side))
    return max(0, min(lacking, len(crossing(candidates(instance), side))))


def certificate(instance, connectivity, chosen, proof=None, partial=None):
    """`chosen` holds places among the candidates. The claimed cost is the true one."""
    links, proof = candidates(instance), proof or {"rule": "spanning", "bound": "0"}
    cost = sum(price(links[link]) for link in chosen)
    claim = {"connectivity": connectivity, "cost": str(cost), "lower_bound": proof["bound"]}
    return {
        "format": "tapcert",
        "version": 2,
        "instance": instance,
        "solution": [links[link] for link in chosen] if instance["links"] == "all" else chosen,
        "claim": claim | ({"partial": partial} if partial else {}),
        "proof": proof,
    }


def with_every_link(instance, connectivity, proof=None):
    """The one plan that every instance has. It is partial where it must be."""
    links = candidates(instance)
    pairs = instance["edges"] + links
    side = min(every_cut(instance["nodes"]), key=lambda side: len(crossing(pairs, side)))
    partial = {"weakest_cut": [node for node in instance["nodes"] if node in side], "groups": []}
    is_partial = len(crossing(pairs, side)) < connectivity
    chosen = list(range(len(links)))
    return certificate(instance, connectivity, chosen, proof, partial if is_partial else None)
