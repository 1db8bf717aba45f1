"""The parts of the recipe that need no build. packaging/smoke.py tries a real one."""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from PIL import Image

from dman_gui.bundled import RESOURCES

RECIPE = Path(__file__).parents[1] / "packaging"


def part(name):
    return runpy.run_path(str(RECIPE / f"{name}.py"))


def test_the_recipe_does_not_hide_the_packaging_library():
    command = [sys.executable, "-c", "import packaging.version as it; print(it.__file__)"]
    found = subprocess.check_output(command, cwd=RECIPE.parent, text=True)
    assert not Path(found).is_relative_to(RECIPE)


def test_licences_are_those_of_the_packages_bundled(tmp_path):
    folder = part("licences")["collect"]([("openpyxl", openpyxl.__file__, "PYMODULE")], tmp_path)
    (package,) = (folder / "packages").iterdir()
    assert "MIT" in next(package.rglob("LICEN*.*")).read_text()
    assert f"openpyxl {openpyxl.__version__}" in (folder / "README.txt").read_text()
    assert "LESSER GENERAL PUBLIC LICENSE" in (folder / "LGPL-3.0.txt").read_text()


@pytest.mark.parametrize("name", ["dman.ico", "dman.icns"])
def test_the_icon_is_drawn_for_windows_and_macos(tmp_path, name):
    part("icons")["write_all"](RESOURCES / "icons" / "dman.svg", tmp_path)
    with Image.open(tmp_path / name) as icon:
        assert icon.width >= 256
        assert icon.convert("RGB").getpixel((icon.width * 5 // 8, icon.width // 2)) == (
            90,
            169,
            255,
        )


@pytest.mark.skipif(sys.platform != "linux", reason="a Linux desktop's menu")
def test_the_menu_entry_names_the_folder_where_it_lies_and_can_be_removed(tmp_path):
    folder, data = tmp_path / "100% $my apps", tmp_path / "share"
    folder.mkdir()
    part("icons")["add_desktop_entry"](folder, RESOURCES / "icons" / "dman.svg")
    script = [shutil.which("sh"), folder / "add-to-menu.sh"]
    environment = os.environ | {"XDG_DATA_HOME": str(data)}
    subprocess.run(script, env=environment, check=True)
    entry = (data / "applications" / "dman.desktop").read_text().splitlines()
    commands = [line for line in entry if line.startswith("Exec=")]
    assert commands == [rf'Exec="{tmp_path}/100%% \\$my apps/dman-console" %f']
    subprocess.run([*script, "--remove"], env=environment, check=True)
    assert list(data.rglob("dman.*")) == []
