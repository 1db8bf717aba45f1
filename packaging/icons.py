"""The application's icon and menu entry, in the form that each platform wants."""

import shutil
import sys
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QSize
from PySide6.QtGui import QImageReader

_FORMATS = {"win32": "dman.ico", "darwin": "dman.icns"}


def write_all(drawing: Path, folder: Path) -> str | None:
    """Returns the icon for this platform's executables. Those of Linux hold none."""
    reader = QImageReader(str(drawing))
    reader.setScaledSize(QSize(1024, 1024))
    if not reader.read().save(str(folder / "dman.png")):
        raise OSError(f"{drawing}: {reader.errorString()}")
    with Image.open(folder / "dman.png") as picture:
        for name in _FORMATS.values():
            picture.save(folder / name)
    return str(folder / _FORMATS[sys.platform]) if sys.platform in _FORMATS else None


def add_desktop_entry(folder: Path, drawing: Path) -> None:
    for path in (drawing, *Path(__file__).with_name("linux").iterdir()):
        shutil.copy(path, folder)
