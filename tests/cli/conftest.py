from pathlib import Path
from typing import NamedTuple

import pytest

from dman_gui.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def dman(capsys, tmp_path, monkeypatch):
    """Run a command line in an empty folder. `rows` is first written to list.csv."""
    monkeypatch.chdir(tmp_path)

    def dman(line, rows=None):
        if rows is not None:
            Path("list.csv").write_text(rows, encoding="utf-8")
        with pytest.raises(SystemExit) as end:
            main(line.split())
        return Run(end.value.code, *capsys.readouterr())

    return dman
