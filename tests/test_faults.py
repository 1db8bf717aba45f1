"""Unexpected errors: the log, and what the command line says."""

import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

from dman_gui import faults
from dman_gui.cli import main, searching

CRASH = """
import ctypes
from dman_gui.cli import main, searching
searching.best_plan = lambda scenario: ctypes.string_at(0)
main(["plan", "pudong-paper"])
"""


def fail(*_):
    raise RuntimeError("\n  no such\n  luck")


@pytest.fixture
def failed_plan(monkeypatch, capsys):
    def run():
        monkeypatch.setattr(searching, "best_plan", fail)
        with pytest.raises(SystemExit) as end:
            main(["plan", "pudong-paper"])
        assert end.value.code == 70
        return capsys.readouterr().err

    return run


@pytest.fixture
def temporary(user_folder, tmp_path, monkeypatch):
    """Where DMAN turns, as its log folder cannot be made."""
    (user_folder / "logs").touch()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    return tmp_path


def test_the_command_line_names_the_error_and_the_log(failed_plan, user_folder):
    said, log = failed_plan(), user_folder / "logs" / "dman.log"
    assert said.splitlines()[-2:] == [
        "DMAN met a fault of its own: RuntimeError: no such luck",
        f"The log is {log}",
    ]
    assert "Traceback" not in said
    assert "in fail\n" in log.read_text()


def test_an_unwritable_user_folder_moves_the_log(failed_plan, temporary):
    log = Path(failed_plan().split("The log is ")[1].strip())
    assert log.is_relative_to(temporary)
    assert "in fail\n" in log.read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="temporary folders are private there")
def test_a_folder_open_to_others_is_not_used_and_the_details_are_shown(failed_plan, temporary):
    public = temporary / f"dman-{os.getuid()}"
    public.mkdir()
    public.chmod(0o777)
    assert "No log could be written.\nTraceback" in failed_plan()
    assert list(public.iterdir()) == []


def test_an_error_that_repeats_on_threads_is_reported_and_logged_once():
    reported = []
    with faults.watching(reported.append):
        for _ in range(20):
            thread = threading.Thread(target=fail)
            thread.start()
            thread.join()
    (fault,) = reported
    assert fault.log.read_text().count("Traceback") == 1


def test_a_large_log_is_set_aside(failed_plan, user_folder):
    log = user_folder / "logs" / "dman.log"
    log.parent.mkdir()
    log.write_text("x" * 2_000_000)
    failed_plan()
    assert log.stat().st_size < 20_000
    assert log.with_name("dman.old.log").stat().st_size == 2_000_000


@pytest.mark.skipif(sys.platform == "win32", reason="ctypes catches the crash there")
def test_a_hard_crash_is_logged_and_found_once():
    done = subprocess.run([sys.executable, "-c", CRASH], cwd=Path(__file__).parents[1], check=False)
    crash = faults.take_crash()
    assert done.returncode not in (0, 1, 2)
    assert crash.summary == "Fatal Python error: Segmentation fault"
    assert "string_at" in crash.log.read_text()
    assert faults.take_crash() is None
