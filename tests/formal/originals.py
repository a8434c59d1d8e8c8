"""The certificates that mutation starts from: the suite's own, and some of small drawn networks."""

import gzip
import json
import warnings
from contextlib import suppress

import tapcert
from tests.verifier.documents import CERTIFICATES
from tests.verifier.drawing import COSTS, optimal_certificate
from tests.verifier.version2.drawing import drawn_certificate

NAMES = [0, 1, "1", 3, "hub", -5, 2**64, "é"]
# Longer files would take most of the time, and are too large for brute force.
MOST_BYTES_TO_MUTATE = 6000


def stored_files(folder):
    """The bytes of the suite's certificates. Gzip is unpacked, or left out if it is damaged."""
    for path in sorted((CERTIFICATES / folder).rglob("*.cert.json*")):
        data = path.read_bytes()
        with suppress(gzip.BadGzipFile, EOFError):
            yield gzip.decompress(data) if path.suffix == ".gz" else data


def stored_documents():
    """The short and valid ones."""
    valid = [*stored_files("valid"), *stored_files("records")]
    documents = [_bare(json.loads(data)) for data in valid]
    return [document for document in documents if len(json.dumps(document)) <= MOST_BYTES_TO_MUTATE]


def drawn_document(random):
    draws = {optimal_certificate: 7, _any_rule: 6, _any_network: 6, _raised_by_one: 1, _larger: 1}
    (draw,) = random.choices(list(draws), list(draws.values()))
    return json.loads(json.dumps(draw(random)))


def _any_rule(random):
    return drawn_certificate(random, random.choice(["cuts", "cuts", "tree", "spanning", "ends"]))


def _any_network(random):
    every_pair = random.random() < 0.3
    nodes = random.sample(NAMES, random.randint(2, 6 if every_pair else 8))
    edges = [random.choices(nodes, k=2) for _ in range(random.randint(0, 2 * len(nodes)))]
    if random.random() < 0.5:  # Rings have the crossing cuts that call for rounded rows.
        edges = [[u, v] for u, v in zip(nodes, nodes[1:] + nodes[:1], strict=True)] + edges[:1]
    links = "all" if every_pair else _links(random, nodes)
    return _solved(tapcert.Instance(edges, links, nodes=nodes), random.choice([1, 2, 3, 3, 4]))


def _raised_by_one(random):
    """A tree with each edge three times, which the paper's methods prove by the rule `tree`."""
    nodes = random.sample(NAMES, random.randint(2, 6))
    edges = 3 * [[random.choice(nodes[:i]), nodes[i]] for i in range(1, len(nodes))]
    links = "all" if random.random() < 0.3 else _links(random, nodes)
    return _solved(tapcert.Instance(edges, links), 4, method="reduce")


def _larger(random):
    """Too large for brute force, but with deep trees, long paths and many links at a set."""
    nodes = range(random.randint(10, 24))
    edges = [[random.randrange(max(0, node - 3), node), node] for node in nodes[1:]]
    links = [link for _ in range(8) for link in _links(random, nodes)]
    return _solved(tapcert.Instance(edges, links), random.choice([2, 3, 3, 4]))


def _links(random, nodes):
    costs = random.choice(COSTS)
    return [(*random.sample(nodes, 2), random.choice(costs)) for _ in range(random.randint(3, 12))]


def _solved(instance, connectivity, method="auto"):
    with warnings.catch_warnings(action="ignore"):
        result = tapcert.solve(instance, connectivity=connectivity, partial=True, method=method)
    return _bare(result.certificate)


def _bare(document):
    """Without the trace, which only one checker reads, and the notes, which neither does."""
    return {key: value for key, value in document.items() if key not in ("about", "trace")}
