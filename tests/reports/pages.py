"""Writes pages for the tests, and reads them back."""

import json
from dataclasses import dataclass, field
from fractions import Fraction
from html.parser import HTMLParser

from tapcert import Instance
from tapcert.fuzzing.campaign.summary import Summary, save_summary
from tapcert.fuzzing.failures.folder import Origin, save_finding
from tapcert.fuzzing.finding import Finding
from tapcert.reports.certificate_page import certificate_page
from tapcert.verifier import verify_document
from tests.outputs import small_networks
from tests.verifier.documents import certificate, combine

HOSTILE = [
    "<img src=x onerror=top.owned=1>",
    "</script><script>top.owned=1</script>",
    '"><b id=owned>{{ 7 * 7 }}<!--',
    "\u202e\x1b[2J\ud800",
]
STAR_EDGES = [[0, 1], [0, 2], [0, 3], [0, 4]]
STAR_LINKS = [[1, 3, 1], [2, 4, 1], [3, 4, 1000]]


@dataclass
class Page(HTMLParser):
    """`text` is what a reader sees, `parts` that text by id, and `drawings` each picture's data."""

    tags: list = field(default_factory=list)
    drawings: list = field(default_factory=list)
    text: str = ""
    parts: dict = field(default_factory=dict)
    open_tags: list = field(default_factory=list)

    @classmethod
    def of(cls, html):
        page = cls()
        page.reset()
        page.convert_charrefs = True
        page.feed(html.encode().decode())
        page.text = " ".join(page.text.split())
        page.parts = {name: " ".join(text.split()) for name, text in page.parts.items()}
        return page

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag not in ("meta", "link", "img", "input"):
            self.open_tags.append(dict(attrs).get("id"))

    def handle_endtag(self, tag):
        self.open_tags.pop()

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.text += f" {data}"
            for name in filter(None, self.open_tags):
                self.parts[name] = f"{self.parts.get(name, '')} {data}"
        elif self.tags[-1][1].get("type") == "application/json":
            self.drawings.append(json.loads(data))

    def banner(self, name="verdict"):
        """The class that gives a banner its colour, border and sign."""
        [attrs] = (attrs for _, attrs in self.tags if attrs.get("id") == name)
        return attrs["class"].removeprefix("banner ")

    def strokes(self, style):
        """How many lines of this style the pictures hold. The legend's have no L or Q."""
        paths = [attrs.get("d", "") for _, attrs in self.tags if attrs.get("class") == style]
        return sum(path.count("L") + path.count("Q") for path in paths)


def html_of(document, title="network"):
    return certificate_page(title, document, verify_document(document))


def page_of(document):
    return Page.of(html_of(document))


def priced_path(solution, bound=5, **about):
    """Link 2 alone is the optimum, at 5. The dual prices 2 and 3 of the two bridges prove it."""
    links = [["a", "b", 2], ["b", "c", "3.5"], ["a", "c", 5], ["a", "b", 900]]
    steps = [combine(1, [(0, 2), (1, 3)])]
    document = certificate([["a", "b"], ["b", "c"]], links, solution, bound, steps)
    return {**document, "about": about}


def half_covered(solution, **about):
    """No candidate covers the bridge from c to d."""
    document = priced_path(solution, **about)
    document["instance"]["edges"].append(["c", "d"])
    document["claim"]["uncoverable"] = [["d", "c"]]
    return document


def hostile_certificate():
    """An unsafe plan beside a safe one, so that its page has every list."""
    edges = [["hub", name] for name in HOSTILE]
    document = certificate(edges, [HOSTILE[:2], HOSTILE[2:], ["hub", HOSTILE[0]]], [0, 2])
    document["instance"]["labels"] = [["hub", HOSTILE[1]]]
    read = {
        "format": HOSTILE[1],
        "columns": {HOSTILE[0]: HOSTILE},
        "sources": HOSTILE,
        "unit": HOSTILE[2],
    }
    about = {"method": HOSTILE[0], "read": read, "notes": HOSTILE, "cheaper_solution": [0, 1]}
    return {**document, "about": about}


def ring(solution, bound="7", **about):
    """Both diagonals lift it to connectivity 3, and the cuts around c and d prove their cost."""
    edges, links = ["ab", "bc", "cd", "da"], [["a", "c", 3], ["b", "d", 4], ["a", "b", 5]]
    instance = {"nodes": list("abcd"), "edges": list(map(list, edges)), "links": links}
    step = {"rule": "combine", "unit": "1", "cuts": [[0, 3], [1, 4]], "rows": []}
    trees = [[[1, ["c"]], [1, ["d"]]]]
    proof = {"rule": "cuts", "bound": bound, "trees": trees, "rows": [], "steps": [step]}
    return {**small_networks.certificate(instance, 3, solution, proof), "about": about}


def hostile_islands():
    """Of version 2, with a cut that is lifted, one that is exposed and one that nothing lifts."""
    links = [HOSTILE[:2], HOSTILE[:2], HOSTILE[1:3], HOSTILE[1:3]]
    instance = {"nodes": ["hub", *HOSTILE], "edges": [["hub", HOSTILE[1]]], "links": links}
    return small_networks.certificate(instance, 2, [0, 1, 2])


def save_failure(folder, **changes):
    fields = {
        "invariant": "ratio",
        "cause": "too dear",
        "message": "the solver pays 1002",
        "instance": Instance(STAR_EDGES, STAR_LINKS),
        "seed": 1,
        "returned": [link[:2] for link in STAR_LINKS],
        "certificate": certificate(STAR_EDGES, STAR_LINKS, [0, 1]),
    }
    return save_finding(folder, Finding(**fields | changes), Origin("m:f"), lambda _: False)


def save_campaign(folder, solver="m:f", failures=(), ratios=(1, 1, 1, 501), **changes):
    fields = {"seed": 7, "ended": "every example was drawn", "failures": list(failures)}
    summary = Summary(solver, Fraction(2), **fields | changes)
    for ratio in ratios:
        cases = {"deep": ratio > 1, "wide": False}
        summary.count(Instance(STAR_EDGES, STAR_LINKS), Fraction(ratio), cases, {"room": ratio})
    save_summary(folder, summary)


KINDS = {
    "optimal": priced_path([2]),
    "within-gap": priced_path([0, 1]),
    "wide-gap": priced_path([1, 3]),
    "no-bound": priced_path([2], bound=0),
    "partial": half_covered([2]),
    "nothing": certificate([[0, 1]], [], [], uncoverable=[[0, 1]]),
    "unsafe": priced_path([0], cheaper_solution=[2]),
    "invalid": priced_path([2], bound=6),
}
CUT_KINDS = {
    "optimal": ring([0, 1]),
    "within-gap": ring([0, 1], "6.5"),
    "wide-gap": ring([0, 1, 2]),
    "no-bound": ring([0, 1], "0"),
    "partial": small_networks.with_every_link(ring([])["instance"], 4),
    "unsafe": ring([0], cheaper_solution=[0, 1]),
    "invalid": ring([0, 1], "8"),
}
