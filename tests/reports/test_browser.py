"""The pages in headless Chromium, used as probe.html describes."""

import html
import json
import re
import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlencode

import pytest

from tapcert.api.verifying import read_certificate
from tapcert.reports.campaign_page import campaign_page
from tests.reports.pages import (
    CUT_KINDS,
    HOSTILE,
    KINDS,
    hostile_certificate,
    hostile_islands,
    html_of,
    save_campaign,
    save_failure,
)
from tests.verifier.documents import CERTIFICATES, certificate

CHROMIUM = shutil.which("chromium")
FLAGS = [
    "--headless",
    "--no-sandbox",  # Chromium refuses to start as root without this, and CI is root.
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--allow-file-access-from-files",
    "--enable-logging=stderr",
    "--dump-dom",
]
DASH = "\N{EN DASH}"
SIDE = 100

pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="chromium is not on PATH")


def ring_with_spurs():
    """The link from c to e runs through the ring, whose edges it must not light."""
    edges = [[0, 1], [1, 2], [2, 0], [0, "b"], ["b", "c"], [1, "d"], ["d", "e"], ["d", "f"]]
    return certificate(edges, [["c", "e", "2.5"], ["e", "f"]], [0, 1])


def comb():
    """A spine with a tooth of 99 nodes at each of its own. Links join the teeth's tips in pairs."""
    edges = [[v - 1 if v % SIDE else v - SIDE, v] for v in range(1, SIDE**2)]
    tips = [[v - 1, v + SIDE - 1] for v in range(SIDE, SIDE**2, 2 * SIDE)]
    links = [*tips, [0, SIDE**2 - SIDE], [5050, 5053]]
    document = certificate(edges, links, list(range(len(links))))
    document["instance"]["coordinates"] = [[v, *divmod(v, SIDE)] for v in range(SIDE**2)]
    return document


def look_at(folder, pages):
    for name, page in pages.items():
        (folder / f"{name}.html").write_text(page, encoding="utf-8")
    probe = Path(shutil.copy(Path(__file__).with_name("probe.html"), folder))
    widths = {name: 380 if name.startswith("phone") else 1200 for name in pages}
    command = [
        CHROMIUM,
        *FLAGS,
        f"--user-data-dir={folder / 'profile'}",
        f"{probe.as_uri()}?{urlencode(widths)}",
    ]
    run = subprocess.run(command, capture_output=True, text=True, timeout=180, check=True)
    assert "CONSOLE" not in run.stderr
    return json.loads(html.unescape(re.search(r'<pre id="seen">(.*?)</pre>', run.stdout)[1]))


def test_the_pages_work_in_a_browser(tmp_path):
    """One test, so that the browser starts once however the tests are spread over workers."""
    save_failure(tmp_path)
    save_campaign(tmp_path)
    steps = html_of(read_certificate(CERTIFICATES / "valid" / "trace-fractional.cert.json")[0])
    pages = {
        "small": html_of(ring_with_spurs()),
        "large": html_of(comb()),
        "hostile": html_of(hostile_certificate(), HOSTILE[0]),
        "campaign": campaign_page("campaign", tmp_path),
        "steps": steps,
        "phone": steps,
        **{f"phone-{kind}": html_of(document) for kind, document in KINDS.items()},
        "hostile-cuts": html_of(hostile_islands()),
        "cuts": html_of(CUT_KINDS["optimal"]),
        **{f"phone-cuts-{kind}": html_of(CUT_KINDS[kind]) for kind in ("partial", "unsafe")},
    }
    seen = look_at(tmp_path, pages)
    assert seen.keys() == pages.keys()
    for name, page in seen.items():
        check_any_page(name, page)
    check_hovering(seen["small"])
    check_ten_thousand_nodes(seen["large"])
    assert seen["hostile"]["link"]["tip"].startswith(f"Link {HOSTILE[0]} {DASH} {HOSTILE[1]}\n")
    assert "1000" in seen["campaign"]["start"]["labels"]
    check_kinds({kind: seen[f"phone-{kind}"] for kind in KINDS})
    check_cuts(seen["cuts"], seen["phone-cuts-unsafe"])


def check_cuts(page, unsafe):
    around_a = "around a\n2 edges and 1 link cross it"
    assert page["link"]["tip"] == f"Link a {DASH} c\ncost 3, needed by the cut {around_a}"
    assert page["bridge"]["tip"] == f"Edge a {DASH} b\nin the cut {around_a}"
    assert page["cut"]["tip"] == f"Cut {around_a}"
    assert [page["cut"][lit] for lit in ("nodes", "bridges", "links")] == [1, 2, 1]
    assert page["away"]["nodes"] == 0
    assert unsafe["exposed"]["tip"].endswith("2 edges and 0 links cross it, 1 short of 3")
    assert unsafe["added"].startswith(f"Link b {DASH} d\ncost 4, needed by the cut around b")


def check_kinds(pages):
    for trait in "colour", "sign":
        assert len({page["look"][trait] for page in pages.values()}) == len(pages)
    for kind, page in pages.items():
        red, green, blue = map(int, re.findall(r"\d+", page["look"]["colour"]))
        assert (green > max(red, blue)) == (kind == "optimal"), kind
        assert page["bannersEnd"] < 600, kind
    unsafe = pages["unsafe"]
    assert unsafe["exposed"]["tip"] == f"Bridge b {DASH} c\ncrossed by 0 links in this picture"
    assert unsafe["added"] == f"Link a {DASH} c\ncost 5, protects 2 bridges"


def check_any_page(name, page):
    assert "error" not in page, name
    assert (page["owned"], page["overflows"], page["brokenImages"]) == (False, False, 0), name
    assert page["link"]["tip"], name
    assert (page["away"]["tip"], page["away"]["bridges"]) == ("", 0), name
    assert page["zoomed"]["width"] < page["start"]["width"] == page["reset"]["width"], name
    assert page["dragged"]["left"] < page["zoomed"]["left"], name


def check_hovering(page):
    assert page["link"]["tip"] == f"Link c {DASH} e\ncost 2.5, protects 4 bridges"
    assert (page["link"]["links"], page["link"]["bridges"]) == (1, 4)
    assert (page["bridge"]["links"], page["bridge"]["bridges"]) == (1, 1)
    assert page["row"]["tip"] == f"Link e {DASH} f\ncost 1, protects 2 bridges"
    assert page["rowsFound"] == 1
    assert sorted(page["start"]["labels"]) == ["0 + 2 more", *"bcdef"]


def check_ten_thousand_nodes(page):
    assert page["elements"] < 500
    assert not page["start"]["labels"]
    assert page["row"]["bridges"] == 3
    assert page["row"]["width"] < page["start"]["width"] / 5
