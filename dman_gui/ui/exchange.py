"""Choosing files, and reading one without asking anything."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from dman_gui.files.airports import load_airport
from dman_gui.files.opening import open_flights
from dman_gui.files.progress import Progress
from dman_gui.files.scenarios import SUFFIX, read_day
from dman_gui.model.day import Day
from dman_gui.ui.widgets import ask
from dman_gui.ui.wording import tr

LISTS = "*.csv *.tsv *.txt *.xlsx *.json"


@dataclass(frozen=True, slots=True)
class Opened:
    day: Day
    notices: tuple[str, ...] = ()


def is_scenario(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def read(path: Path, airport: str | None, progress: Progress | None = None) -> Opened:
    """A saved scenario, a sample by its name, or a flight list. Any thread may call it."""
    if is_scenario(path):
        return Opened(read_day(path))
    imported = open_flights(path, load_airport(airport) if airport else None, progress=progress)
    return Opened(Day.of(imported.scenario), imported.notices)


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
