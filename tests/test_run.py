import os
import subprocess
import sys
from pathlib import Path

import pytest

import run

CURSOR = run.QT_LIBRARIES["libxcb-cursor.so.0"]


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """The commands that the launcher runs, in a made-up checkout where each succeeds."""
    ran = []

    def succeeds(command):
        ran.append(" ".join(command))
        if "venv" in command:
            run.SCRIPTS.mkdir(parents=True, exist_ok=True)
            run.PYTHON.touch()
            (run.VENV / "dman-installed").unlink(missing_ok=True)
        return True

    (tmp_path / "pyproject.toml").write_text("first")
    monkeypatch.setattr(run, "ROOT", tmp_path)
    monkeypatch.setattr(run, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(run, "SCRIPTS", tmp_path / ".venv/bin")
    monkeypatch.setattr(run, "PYTHON", tmp_path / ".venv/bin/python")
    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(os, "environ", dict(os.environ))
    return ran


def on_a_system(monkeypatch, *programs, root):
    monkeypatch.setattr(run.shutil, "which", lambda name: name if name in programs else None)
    monkeypatch.setattr(run, "is_root", lambda: root)


def test_it_installs_again_only_for_a_changed_project_or_a_new_extra(commands):
    assert [run.install(), run.install()] == [True, False]
    assert [run.install("test"), run.install("test"), run.install()] == [True, False, False]
    (run.ROOT / "pyproject.toml").write_text("second")
    assert [run.install(), run.install("test")] == [True, True]
    assert sum("-m venv" in command for command in commands) == 1


def test_a_failed_installation_is_tried_again(commands, monkeypatch):
    run.install()
    with monkeypatch.context() as failing, pytest.raises(SystemExit, match="failed"):
        failing.setattr(run, "succeeds", lambda command: False)
        run.install("test")
    assert run.install("test")


def test_a_moved_checkout_gets_a_new_environment(commands, monkeypatch):
    run.install()
    moved = run.ROOT / "moved"
    moved.mkdir()
    (moved / "pyproject.toml").write_text("first")
    monkeypatch.setattr(run, "ROOT", moved)
    assert run.install()
    assert sum("-m venv" in command for command in commands) == 2


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "apt-get install -y --no-install-recommends libxcb-cursor0"),
        ("dnf", "dnf install -y xcb-util-cursor"),
        ("pacman", "pacman -S --needed --noconfirm xcb-util-cursor"),
    ],
)
def test_root_gets_missing_libraries_installed(commands, monkeypatch, manager, command):
    on_a_system(monkeypatch, manager, root=True)
    assert run.provide([CURSOR, CURSOR], "Missing")
    assert commands[-1] == command


@pytest.mark.parametrize("consent", [True, False])
def test_another_user_sees_the_command_and_is_asked(commands, monkeypatch, capsys, consent):
    on_a_system(monkeypatch, "dnf", "sudo", root=False)
    monkeypatch.setattr(run, "agrees", lambda question: consent)
    assert run.provide([CURSOR], "Missing") is consent
    assert "sudo dnf install -y xcb-util-cursor" in capsys.readouterr().err
    assert commands == ["sudo dnf install -y xcb-util-cursor"] * consent


def test_a_python_without_venv_stops_with_the_package_to_install(commands, monkeypatch, capsys):
    on_a_system(monkeypatch, "apt-get", root=False)
    monkeypatch.setattr(run.importlib.util, "find_spec", lambda name: None)
    with pytest.raises(SystemExit):
        run.install()
    assert f"python3.{sys.version_info.minor}-venv" in capsys.readouterr().err


def test_an_intel_mac_is_told_why_before_pip_tries_to_build_numba(commands, monkeypatch):
    monkeypatch.setattr(run.sys, "platform", "darwin")
    monkeypatch.setattr(run.platform, "machine", lambda: "x86_64")
    with pytest.raises(SystemExit, match="Intel Macs"):
        run.install()
    assert not any("pip install" in command for command in commands)


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in launcher is a shell script")
def test_a_newer_python_is_found_through_the_windows_launcher(commands, monkeypatch, tmp_path):
    launcher = tmp_path / "py"
    launcher.write_text('#!/bin/sh\n[ "$1" = -3.12 ] && echo "C:/Python 312/python.exe"\n')
    launcher.chmod(0o755)
    monkeypatch.setattr(run.shutil, "which", {"py": str(launcher)}.get)
    assert run.newer_python() == "C:/Python 312/python.exe"


def test_arguments_go_to_dman_in_the_callers_folder(commands, monkeypatch):
    monkeypatch.setattr(run, "missing_qt_libraries", list)
    monkeypatch.setattr(run, "hand_over", lambda command: sys.exit((command, Path.cwd())))
    here = Path.cwd()
    with pytest.raises(SystemExit) as handed:
        run.main(["plan", "day.csv"])
    assert handed.value.code == ([str(run.SCRIPTS / "dman"), "plan", "day.csv"], here)


@pytest.mark.skipif(not run.shutil.which("readelf") or sys.platform != "linux", reason="no readelf")
def test_every_x_library_that_the_xcb_plugin_links_is_looked_for():
    import PySide6

    qt = Path(PySide6.__file__).parent / "Qt"
    files = [qt / "plugins/platforms/libqxcb.so", qt / "lib/libQt6XcbQpa.so.6"]
    words = subprocess.check_output(["readelf", "-d", *files], text=True).split()
    linked = {word.strip("[]") for word in words if word.lower().startswith("[libx")}
    assert "libxcb.so.1" in linked
    assert linked <= set(run.QT_LIBRARIES)
