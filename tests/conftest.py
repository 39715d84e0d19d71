import os
from dataclasses import dataclass
from pathlib import Path

import pytest

os.environ["MPLBACKEND"] = "Agg"


@dataclass
class Ran:
    status: int
    out: str
    err: str


@pytest.fixture
def pbed(capsys, monkeypatch, tmp_path):
    """Runs the command in this process, from an empty folder."""
    from pbed_unitop.cli.main import main

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PBED_TRACEBACK", "1")

    def run(*arguments):
        status = main([str(each) for each in arguments])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def case(tmp_path):
    """Writes a case file, with replacements made in its text."""

    def write(text, *changes, name="case.yaml") -> Path:
        for old, new in changes:
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write
