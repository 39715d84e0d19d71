import base64
import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

from tests.cases import FLOWSHEETS, HOSTILE, NAMED, example_commands


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def report(pbed, case, tmp_path):
    assert pbed("run", case(NAMED), "--report", "r.html", "--units", "metric").status == 0
    return tmp_path / "r.html"


def test_a_report_is_one_page_with_findings_first_and_names_as_text(report):
    text = report.read_text("utf-8")
    page = Page(text)
    assert re.findall("<h2>(.*?)</h2>", text) == [
        "Findings",
        "Results",
        "Flowsheet",
        "Bed",
        "Inputs",
        "Sources and versions",
    ]
    assert "script" not in page.tags
    assert all(link.startswith("data:") for link in page.links)
    for words in (HOSTILE, "1184.8 mbar", "Ergun (1952)", "CoolProp", NAMED):
        assert words in page.text
    images = [
        ElementTree.fromstring(base64.b64decode(link.partition(",")[2]))
        for link in page.links
        if "svg" in link
    ]
    diagram, drawing = (" ".join(image.itertext()) for image in images)
    assert HOSTILE[:25] in diagram
    assert "Pressure [bar]" in drawing


PROBE = """<script>addEventListener("load", () => { document.title = JSON.stringify({
  images: [...document.images].map(image => image.naturalWidth > 0),
  overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth,
  clipped: [...document.querySelectorAll(".tables > div")]
    .filter(e => e.scrollWidth > e.clientWidth + 1).length,
  requests: performance.getEntriesByType("resource")
    .filter(e => !e.name.startsWith("data:")).length,
})})</script>"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    sorted({each[0]: each for each in example_commands()}.values()),
    ids=lambda each: each[0],
)
def test_a_browser_shows_each_kind_of_report_whole_and_with_no_requests(pbed, tmp_path, command):
    shutil.copytree(FLOWSHEETS, tmp_path, dirs_exist_ok=True)
    report = tmp_path / "page.html"
    assert pbed(*command, "--report", report).status == 0
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if browser is None:
        assert not os.environ.get("CI"), "CI must have a browser"
        pytest.skip("needs Chromium")
    # The page's policy forbids scripts and requests alike. Without it, any request would show.
    text = re.sub(
        r'<meta http-equiv="Content-Security-Policy".*?>', PROBE, report.read_text("utf-8")
    )
    report.write_text(text, "utf-8")
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --window-size=1100,900 --dump-dom"
    flags += " --no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *flags.split(), f"--user-data-dir={tmp_path / 'profile'}", report.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    seen = json.loads(re.search("<title>(.*?)</title>", dom)[1])
    assert set(seen.pop("images")) == {True}
    assert seen == {"overflow": 0, "clipped": 0, "requests": 0}
