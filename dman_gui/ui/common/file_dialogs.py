"""Asking the user for a file or a folder."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from dman_gui.language import tr
from dman_gui.ui.common.widgets import ask

LISTS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.json"


def choose_file(parent: QWidget, title: str, filters: str, folder: Path) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(folder), filters + ";;" + tr("All files (*)")
    )
    return Path(name) if name else None


def choose_folder(parent: QWidget, title: str, start: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(start))
    return Path(name) if name else None


def choose_target(parent: QWidget, title: str, filters: dict[str, str], start: Path) -> Path | None:
    """`filters` gives each filter's suffix, which a name gets unless it has one of them."""
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not name or Path(name).suffix.lower() in filters.values():
        return Path(name) if name else None
    path = Path(name + filters.get(chosen, next(iter(filters.values()))))
    question = tr("{name} already exists.").format(name=path.name)
    if path.exists() and ask(parent, title, question, tr("Replace"), tr("Cancel")) is None:
        return None
    return path
