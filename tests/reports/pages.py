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
from tests.verifier.documents import certificate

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
    """`text` is what a reader sees, and `drawings` the data of each picture."""

    tags: list = field(default_factory=list)
    drawings: list = field(default_factory=list)
    text: str = ""

    @classmethod
    def of(cls, html):
        page = cls()
        page.reset()
        page.convert_charrefs = True
        page.feed(html.encode().decode())
        page.text = " ".join(page.text.split())
        return page

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        if self.cdata_elem is None:
            self.text += f" {data}"
        elif self.tags[-1][1].get("type") == "application/json":
            self.drawings.append(json.loads(data))

    def strokes(self, style):
        """How many lines of this style the pictures hold. The legend's have no L or Q."""
        paths = [attrs.get("d", "") for _, attrs in self.tags if attrs.get("class") == style]
        return sum(path.count("L") + path.count("Q") for path in paths)


def html_of(document, title="network"):
    return certificate_page(title, document, verify_document(document))


def hostile_certificate():
    edges = [["hub", name] for name in HOSTILE]
    document = certificate(edges, [HOSTILE[:2], HOSTILE[2:]], [0, 1])
    document["instance"]["labels"] = [["hub", HOSTILE[1]]]
    return {**document, "about": {"method": HOSTILE[0]}}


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


def save_campaign(folder, solver="m:f", failures=()):
    summary = Summary(solver, Fraction(2), seed=7, ended="it ran out", failures=list(failures))
    for ratio in 1, 1, 1, 501:
        cases = {"deep": ratio > 1, "wide": False}
        summary.count(Instance(STAR_EDGES, STAR_LINKS), Fraction(ratio), cases, {"room": ratio})
    save_summary(folder, summary)
