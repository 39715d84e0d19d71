"""The package as a user installs it, run from outside the checkout."""

import json
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.cases import CONE_DROP, ROOT

pytestmark = pytest.mark.slow


def run(*command, cwd):
    done = subprocess.run([str(each) for each in command], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder, cwd=folder)
    return folder / ("Scripts" if sys.platform == "win32" else "bin")


def solve_the_readme_case(environment, source, folder):
    run(environment / "pip", "uninstall", "--yes", "pbed-unitop", cwd=folder)
    run(environment / "pip", "install", source, cwd=folder)
    run(environment / "pbed", "init", "conical_bed", cwd=folder)
    return json.loads(
        run(
            environment / "pbed",
            "run",
            "conical_bed.yaml",
            "--json",
            "--report",
            "r.html",
            cwd=folder,
        )
    )


def test_the_wheel_is_complete_and_solves_the_readme_case(environment, tmp_path):
    source = shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info")
    )
    run(sys.executable, "-m", "build", "--outdir", tmp_path, source, cwd=tmp_path)
    [wheel] = tmp_path.glob("*.whl")
    modules = {path.relative_to(ROOT).as_posix() for path in (ROOT / "pbed_unitop").rglob("*.py")}
    examples = {f"pbed_unitop/examples/{path.name}" for path in (ROOT / "flowsheets").glob("*.*")}
    assert modules | examples | {"pbed_unitop/py.typed"} <= set(zipfile.ZipFile(wheel).namelist())
    data = solve_the_readme_case(environment, wheel, tmp_path)
    assert data["operations"]["bed"]["pressure_drop"] == pytest.approx(CONE_DROP, abs=0.01)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_an_install_from_a_git_url_solves_the_readme_case(environment, tmp_path):
    data = solve_the_readme_case(environment, f"git+{ROOT.as_uri()}", tmp_path)
    assert data["operations"]["bed"]["pressure_drop"] == pytest.approx(CONE_DROP, abs=0.01)
