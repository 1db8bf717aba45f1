#!/usr/bin/env python3
"""Build DMAN as a folder that needs no Python, in dist/, and try it out."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
ENVIRONMENT = BUILD / "environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXECUTABLES = DIST / ("DMAN.app/Contents/MacOS" if sys.platform == "darwin" else "dman")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--no-smoke", action="store_true", help="do not try the result")
    options = parser.parse_args()
    if not PYTHON.exists():
        step("Making an environment", sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    pip = PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"
    step("Installing the libraries", *pip, "--editable", f"{ROOT}[package]")
    places = "--workpath", BUILD, "--distpath", DIST
    quietly = "--noconfirm", "--clean", "--log-level", "WARN"
    step("Packaging", PYTHON, "-m", "PyInstaller", *quietly, *places, HERE / "dman.spec")
    if not options.no_smoke:
        step("Trying it", PYTHON, HERE / "smoke.py", EXECUTABLES)
    print(f"Built {EXECUTABLES}")


def step(activity: str, *command: str | Path) -> None:
    print(activity, flush=True)
    if subprocess.run(command, cwd=HERE, check=False).returncode:
        sys.exit(f"{activity} failed; the messages above say why.")


if __name__ == "__main__":
    main()
