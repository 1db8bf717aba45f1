"""The licences and credits of everything that a build holds."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.pyc?$)", re.IGNORECASE)
_QT = {"pyside6_essentials", "shiboken6"}
"""Their wheels hold no licence text."""
_CREDITS = {
    "DMAN.txt": "LICENSE",
    "fonts.txt": "resources/fonts/LICENSE.txt",
    "aircraft-data.md": "resources/aircraft/README.md",
    "airport-data.md": "resources/world/README.md",
    "sample-flights.md": "resources/samples/README.md",
}


def collect(bundled: Iterable[tuple[str, str | None, str]], folder: Path) -> Path:
    """Fill `folder`, given PyInstaller's entries. Fails if a package has no licence to show."""
    sources = {Path(source).resolve() for _, source, _ in bundled if source}
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(HERE / "texts", folder)
    for name, path in _CREDITS.items():
        shutil.copy(ROOT / path, folder / name)
    shutil.copy(_python_licence(), folder / "Python.txt")
    lines = [f"Python {sys.version.split()[0]}"]
    for package in sorted(metadata.distributions(), key=lambda each: each.name.lower()):
        own = {Path(str(file.locate())).resolve() for file in package.files or ()}
        if own & sources:
            sources -= own
            _copy_licences(package, folder / "packages" / package.name)
            lines.append(f"{package.name} {package.version}")
    libraries = sorted(path for path in sources if re.search(r"\.(so\.|dll|dylib)", path.name))
    lines += [_system_library(path, folder / "system") for path in libraries]
    with (folder / "README.txt").open("a", encoding="utf-8") as index:
        index.write("".join(f"  {line}\n" for line in lines))
    return folder


def copy_into(application: Path, notices: Path) -> None:
    shutil.copytree(notices, application / "licences")
    shutil.copy(ROOT / "LICENSE", application / "LICENSE.txt")


def _copy_licences(package: metadata.Distribution, folder: Path) -> None:
    pattern = re.compile(r".*\.spdx$") if package.name.lower() in _QT else _LICENCE_FILE
    texts = [file for file in package.files or () if pattern.match(file.name)]
    if not texts and package.name.lower() not in _QT:
        raise FileNotFoundError(f"{package.name} is bundled, but has no licence file")
    for text in texts:
        target = folder.joinpath(*text.parts[1:])
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(str(text.locate()), target)


def _python_licence() -> Path:
    places = Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix)
    for path in (place / "LICENSE.txt" for place in places):
        if path.is_file():
            return path
    raise FileNotFoundError("this Python has no LICENSE.txt")


def _system_library(library: Path, folder: Path) -> str:
    """Debian and its kin know each library's package, and keep its licence in one place."""
    if library.name.startswith(("libpython", "python")):
        return f"{library.name}, part of Python"
    if shutil.which("dpkg-query"):
        query = ["dpkg-query", "--search", f"*/{library.parent.name}/{library.name}"]
        package = subprocess.run(query, capture_output=True, text=True).stdout.partition(":")[0]
        text = Path("/usr/share/doc", package, "copyright")
        if text.is_file():
            folder.mkdir(exist_ok=True)
            shutil.copy(text, folder / f"{package}.txt")
            # Those files point here for the full text of the common licences.
            shutil.copytree("/usr/share/common-licenses", folder / "common", dirs_exist_ok=True)
            return f"{library.name}, from {package}"
    print(f"No licence found for {library}; add it before you pass this on.", file=sys.stderr)
    return f"{library.name}, from the system that this was built on"
