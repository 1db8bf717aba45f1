"""What PyInstaller would bundle and DMAN never uses."""

import re
import shutil
import subprocess
from pathlib import Path, PurePath

from PyInstaller.depend.bindepend import get_imports

Entry = tuple[str, str, str]
"""PyInstaller's: the name in the folder, the source, and the kind."""

UNUSED_MODULES = [
    # Only the Python API takes and gives DataFrames.
    "pandas",
    # DMAN's one connection, to OpenStreetMap, is made with Python's own ssl.
    *("_hashlib", "PySide6.QtNetwork"),
    # ReportLab imports Pillow, but is given no pictures.
    *("PIL._avif", "PIL._webp", "PIL._imagingcms", "PIL._imagingft", "PIL._imagingtk"),
    # What libraries offer to their own developers. readline is under the GPL.
    *("PySide6.QtTest", "PySide6.QtUiTools", "numba.np.ufunc.tbbpool", "numba.np.ufunc.omppool"),
    *("pygments", "setuptools", "pkg_resources", "tkinter", "readline", "curses", "sqlite3"),
    *("pydoc_data", "markdown_it", "pyqtgraph.opengl"),
]

_QT_PLUGIN = re.compile(r"PySide6/(Qt/)?plugins/")
_USED_PLUGIN = re.compile(
    r"/platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)"
    r"|/imageformats/(lib)?q(svg|jpeg)|/iconengines/|xdgdesktopportal"
    r"|/platforminputcontexts/lib(compose|ibus)|/wayland-decoration-client/|libxdg-shell"
)
_UNUSED_DATA = re.compile(r"\.dist-info/(?!METADATA)|/translations/(?!qtbase_)|\.pyi$")


def needed(binaries: list[Entry], datas: list[Entry]) -> tuple[list[Entry], list[Entry]]:
    """Leave out Qt's other plugins, and then each library that only those link against."""
    links = {
        _base(name): {_base(link) for link, _ in get_imports(source)}
        for name, source, kind in binaries
        if kind != "SYMLINK"
    }
    linked = set().union(*links.values())
    waiting = [
        _base(name)
        for name, _, _ in binaries
        if (_base(name) not in linked or "python" in _base(name)) and not _is_unused_plugin(name)
    ]
    unreached = set(links)
    while waiting:
        if (library := waiting.pop()) in unreached:
            unreached.remove(library)
            waiting += links[library]

    def kept(entries: list[Entry]) -> list[Entry]:
        return [
            entry
            for entry in entries
            if _base(entry[0]) not in unreached
            and not _UNUSED_DATA.search(PurePath(entry[0]).as_posix())
        ]

    return kept(binaries), kept(datas)


def strip_symbols(folder: Path) -> None:
    """Not of every library: strip corrupts some whose wheels were patched after linking."""
    if shutil.which("strip"):
        patterns = "libpython*", "python3*/lib-dynload/*.so", "llvmlite/binding/*.so"
        for path in (path for pattern in patterns for path in folder.glob(pattern)):
            subprocess.run(["strip", "--strip-unneeded", path], check=True)


def _is_unused_plugin(name: str) -> bool:
    path = PurePath(name).as_posix()
    return bool(_QT_PLUGIN.match(path)) and not _USED_PLUGIN.search(path)


def _base(name: str) -> str:
    return PurePath(name).name.lower()
