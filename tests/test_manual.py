"""Runs every snippet of the README and the manual. The hosts' page is run by their own tests."""

import re
import shlex
import shutil

import pytest
from matplotlib import pyplot
from ruamel.yaml import YAML

import pbed_unitop
from pbed_unitop.files.case import load
from pbed_unitop.files.study_forms import STUDIES
from tests.cases import CONE, EXAMPLES, FLOWSHEETS, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
SAFE = YAML(typ="safe", pure=True)


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", page.read_text("utf-8"))


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language) and page.name != "hosts.md"]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def _beside_the_examples(tmp_path, monkeypatch):
    shutil.copytree(FLOWSHEETS, tmp_path / "flowsheets")
    monkeypatch.chdir(tmp_path)
    yield
    pyplot.close("all")


@pages_with("python")
def test_the_python_snippets_run(page):
    names = {"__name__": "snippets"}
    for code in blocks(page, "python"):
        exec(compile(code, page.name, "exec"), names)
    assert len(names) > 2


@pages_with("sh")
def test_the_commands_run(page, pbed):
    for command in re.findall(r"(?m)(?:^|&& )pbed (.*)", "".join(blocks(page, "sh"))):
        ran = pbed(*shlex.split(command, comments=True))
        assert ran.status == 0, ran.err


def completed(part):
    """A part of a case file, within the first whole case that has every name it uses."""
    loop = SAFE.load(blocks(ROOT / "docs/case-files.md", "yaml")[0])
    cone = SAFE.load(CONE)
    if not part.keys() & {"format", "streams", "operations", "specifications", *STUDIES}:
        cone["operations"]["bed"] |= part
        return cone
    used = set(re.findall(r"'([a-z_]+)\.(?!xlsx|csv)[A-Za-z_]", str(part))) - {"conversion"}
    hints = {"design_vessel", "scale_up"} & part.keys()
    for case in (loop if "operations" in part else cone, loop, *map(SAFE.load, EXAMPLES)):
        whole = case | part
        if (
            used <= set(re.findall(r"\w+", str([whole["streams"], whole["operations"]])))
            and hints <= case.keys()
        ):
            return whole
    raise AssertionError(f"no example has {used}")


@pages_with("yaml")
def test_the_case_file_snippets_run(page, pbed, tmp_path):
    for part in map(SAFE.load, blocks(page, "yaml")):
        path = tmp_path / "flowsheets/snippet.yaml"
        SAFE.dump(completed(part), path)
        if "fit" in part:  # its tables are the reader's own
            assert load(path).arguments("fit").keys() == part["fit"].keys()
            continue
        ran = pbed(next((key for key in part if key in STUDIES), "run").replace("_", "-"), path)
        assert ran.status == 0, ran.err


def test_every_link_leads_to_a_file_and_a_heading():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            path = page.parent / target if target else page
            assert path.exists(), (page.name, target)
            if anchor:
                headings = re.findall("(?m)^#+ (.*)", path.read_text("utf-8"))
                assert anchor in [
                    re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings
                ]


def test_the_reference_lists_exactly_the_public_names():
    rows = re.findall(r"(?m)^\| \[.*", (ROOT / "docs/python.md").read_text("utf-8"))
    assert sorted(re.findall(r"`(\w+)`", "".join(rows))) == sorted(pbed_unitop.__all__)
    assert all(hasattr(pbed_unitop, name) for name in pbed_unitop.__all__)
