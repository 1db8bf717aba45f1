#!/usr/bin/env python3
"""Install DMAN into .venv beside this file, and start it.

python3 run.py            open the console
python3 run.py ARGS ...   run `dman ARGS ...`
python3 run.py test ...   run the tests
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import platform
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, NoReturn

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / ("python.exe" if os.name == "nt" else "python")
OLDEST_PYTHON = (3, 11)


class Package(NamedTuple):
    """A system package's name under each package manager."""

    apt: str
    dnf: str
    pacman: str


INSTALL_COMMANDS = {
    "apt": [["apt-get", "update"], ["apt-get", "install", "-y", "--no-install-recommends"]],
    "dnf": [["dnf", "install", "-y"]],
    "pacman": [["pacman", "-S", "--needed", "--noconfirm"]],
}

# What Qt's own libraries and its xcb platform plugin link against. Without one of the xcb
# libraries Qt aborts and raises nothing, so they are looked for before it starts.
QT_LIBRARIES = {
    "libEGL.so.1": Package("libegl1", "libglvnd-egl", "libglvnd"),
    "libGL.so.1": Package("libgl1", "libglvnd-glx", "libglvnd"),
    "libdbus-1.so.3": Package("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": Package("libfontconfig1", "fontconfig", "fontconfig"),
    "libfreetype.so.6": Package("libfreetype6", "freetype", "freetype2"),
    "libglib-2.0.so.0": Package("libglib2.0-0", "glib2", "glib2"),
    "libgssapi_krb5.so.2": Package("libgssapi-krb5-2", "krb5-libs", "krb5"),
    "libzstd.so.1": Package("libzstd1", "libzstd", "zstd"),
    "libX11.so.6": Package("libx11-6", "libX11", "libx11"),
    "libX11-xcb.so.1": Package("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxcb.so.1": Package("libxcb1", "libxcb", "libxcb"),
    "libxcb-cursor.so.0": Package("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-glx.so.0": Package("libxcb-glx0", "libxcb", "libxcb"),
    "libxcb-icccm.so.4": Package("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": Package("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": Package("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-randr.so.0": Package("libxcb-randr0", "libxcb", "libxcb"),
    "libxcb-render.so.0": Package("libxcb-render0", "libxcb", "libxcb"),
    "libxcb-render-util.so.0": Package(
        "libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"
    ),
    "libxcb-shape.so.0": Package("libxcb-shape0", "libxcb", "libxcb"),
    "libxcb-shm.so.0": Package("libxcb-shm0", "libxcb", "libxcb"),
    "libxcb-sync.so.1": Package("libxcb-sync1", "libxcb", "libxcb"),
    "libxcb-util.so.1": Package("libxcb-util1", "xcb-util", "xcb-util"),
    "libxcb-xfixes.so.0": Package("libxcb-xfixes0", "libxcb", "libxcb"),
    "libxcb-xkb.so.1": Package("libxcb-xkb1", "libxcb", "libxcb"),
    "libxkbcommon.so.0": Package("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11.so.0": Package("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}


def main(arguments: list[str]) -> NoReturn:
    if sys.version_info < OLDEST_PYTHON:
        hand_over([newer_python(), __file__, *arguments])
    testing = arguments[:1] == ["test"]
    just_installed = install("test") if testing else install()
    if just_installed or testing or arguments[:1] in ([], ["open"]):
        provide(missing_qt_libraries(), "Qt needs system libraries that are missing")
    os.environ["PATH"] = os.pathsep.join([str(SCRIPTS), os.environ.get("PATH", os.defpath)])
    if testing:
        os.chdir(ROOT)
        hand_over([str(PYTHON), "-m", "pytest", "--numprocesses=auto", *arguments[1:]])
    hand_over([str(SCRIPTS / "dman"), *arguments])


def newer_python() -> str:
    for minor in range(OLDEST_PYTHON[1], OLDEST_PYTHON[1] + 10):
        found = shutil.which(f"python3.{minor}") or from_launcher(f"-3.{minor}")
        if found and succeeds([found, "--version"]):
            return found
    sys.exit(f"DMAN needs Python 3.{OLDEST_PYTHON[1]} or newer; this is {sys.version.split()[0]}.")


def from_launcher(version: str) -> str:
    """On Windows the versions have no names of their own, and `py` knows where each one is."""
    launcher = shutil.which("py")
    if launcher is None:
        return ""
    ask = [launcher, version, "-c", "import sys; print(sys.executable)"]
    done = subprocess.run(ask, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    return os.fsdecode(done.stdout.strip()) if done.returncode == 0 else ""


def require_numba_wheel() -> None:
    if sys.platform == "darwin" and platform.machine() == "x86_64":
        sys.exit(
            "DMAN needs Numba 0.68, which is not built for Intel Macs.\n"
            "On a Mac with Apple silicon, use an arm64 Python instead of this x86_64 one."
        )


def install(*extras: str) -> bool:
    """Bring .venv up to date with pyproject.toml. False if it already was."""
    # A virtual environment holds absolute paths, so one that was moved is made again.
    place = VENV / "dman-place"
    if not PYTHON.exists() or recorded(place) != [digest(os.fsencode(ROOT))]:
        create_environment()
        place.write_text(digest(os.fsencode(ROOT)))
    stamp = VENV / "dman-installed"
    project = digest((ROOT / "pyproject.toml").read_bytes())
    before = recorded(stamp)
    kept = before[1:] if before[:1] == [project] else None
    if kept is not None and set(extras) <= set(kept):
        return False
    require_numba_wheel()
    say("Installing DMAN and its libraries into .venv. The first time takes a few minutes.")
    target = f".[{','.join(extras)}]" if extras else "."
    pip = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    if not succeeds([*pip, "--editable", target]):
        sys.exit("The installation failed; pip's message above says why.")
    # pip leaves an editable project's bytecode to Python, which may be set to write none.
    succeeds([str(PYTHON), "-m", "compileall", "-q", "dman_gui"])
    stamp.write_text(" ".join([project, *sorted({*extras, *(kept or ())})]))
    return True


def create_environment() -> None:
    if importlib.util.find_spec("ensurepip") is None:
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        package = Package(f"python{version}-venv", "python3-pip", "python")
        if not provide([package], "This Python cannot make virtual environments yet"):
            sys.exit(1)
    if not succeeds([sys.executable, "-m", "venv", "--clear", str(VENV)]):
        sys.exit(f"Could not make a virtual environment in {VENV}.")


def recorded(path: Path) -> list[str]:
    return path.read_text().split() if path.is_file() else []


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def missing_qt_libraries() -> list[Package]:
    if sys.platform != "linux":
        return []
    return [package for library, package in QT_LIBRARIES.items() if not loads(library)]


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def provide(packages: Sequence[Package], why: str, *, ask: bool = True) -> bool:
    """Install system packages as root or with consent. Otherwise print how, and return False."""
    if not packages:
        return True
    manager = next((name for name, how in INSTALL_COMMANDS.items() if shutil.which(how[0][0])), "")
    names = list(dict.fromkeys(getattr(package, manager or "apt") for package in packages))
    if not manager:
        say(f"{why}. Install your system's equivalents of Debian's {', '.join(names)}.")
        return False
    as_root = is_root()
    commands = [[*([] if as_root else ["sudo"]), *step] for step in INSTALL_COMMANDS[manager]]
    commands[-1] += names
    line = " && ".join(map(shlex.join, commands))
    say(f"{why}. This installs what is needed:\n\n    {line}\n")
    if not (as_root or (shutil.which("sudo") and (not ask or agrees("Run it now?")))):
        return False
    os.environ.setdefault("DEBIAN_FRONTEND", "noninteractive")
    # One unreachable source fails the update, though the packages may be there to install.
    installed = [succeeds(command) for command in commands][-1]
    if not installed:
        say(f"That failed. When you can, run:\n\n    {line}\n")
    return installed


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def agrees(question: str) -> bool:
    if not sys.stdin.isatty():
        return False
    print(f"{question} [Y/n] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().lower() in ("\n", "y\n", "yes\n")


def succeeds(command: Sequence[str]) -> bool:
    """Standard input and output are kept for dman, whose results may be piped."""
    try:
        done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=2, check=False)
    except OSError as error:
        say(f"{command[0]}: {error.strerror}")
        return False
    return done.returncode == 0


def hand_over(command: list[str]) -> NoReturn:
    if os.name == "nt":
        # Windows has no exec: its imitation returns to the shell at once and loses the status.
        sys.exit(subprocess.call(command))
    os.execv(command[0], command)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
