"""Opening flight lists and exporting the plan."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from dman_gui.files.airports import load_airport
from dman_gui.files.exports import FORMATS, export_plan
from dman_gui.files.lists import Progress
from dman_gui.files.opening import open_flights
from dman_gui.files.scenarios import SUFFIX, read_workspace
from dman_gui.model.airport import Airport
from dman_gui.model.answers import Outcome
from dman_gui.model.workspace import Workspace
from dman_gui.ui.widgets import ask
from dman_gui.ui.wording import menu_text, tr


@dataclass(frozen=True, slots=True)
class Opened:
    workspace: Workspace
    notices: tuple[str, ...] = ()


def is_scenario(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def read(path: Path, airport: Airport | str | None, progress: Progress | None = None) -> Opened:
    """A saved scenario, a sample by its name, or a flight list. Any thread may call it."""
    if is_scenario(path):
        return Opened(read_workspace(path))
    rules = load_airport(airport) if isinstance(airport, str) else airport
    imported = open_flights(path, rules, progress=progress)
    return Opened(Workspace.of(imported.scenario), imported.notices)


def choose_airport(
    parent: QWidget, path: Path, current: Airport
) -> tuple[Airport | str | None] | None:
    """The airport for a list, where None builds one from it; wrapped, unless cancelled."""
    answers = (
        menu_text(current.icao),
        tr("Airport file…"),
        tr("Build from the list"),
        tr("Cancel"),
    )
    question = tr("Which airport is {name} for?").format(name=path.name)
    match ask(parent, tr("Open"), question, *answers):
        case 0:
            return (current,)
        case 1:
            file = choose_file(parent, tr("Airport file"), tr("Airports (*.toml)"), path.parent)
            return (str(file),) if file else None
        case 2:
            return (None,)
    return None


def export(parent: QWidget, outcome: Outcome, folder: Path) -> Path | None:
    filters = {f"{name} (*{suffix})": suffix for suffix, name in FORMATS.items()}
    path = choose_target(parent, tr("Export the plan"), filters, folder / "plan")
    if path:
        export_plan(outcome.scenario, outcome.plan, path)
    return path


def choose_file(parent: QWidget, title: str, filters: str, folder: Path) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(
        parent, title, str(folder), filters + ";;" + tr("All files (*)")
    )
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
