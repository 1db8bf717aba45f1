"""Which actions the console's menu bar and context menus hold."""

from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from dman_gui.files.samples import SAMPLES
from dman_gui.language import N_, tr
from dman_gui.model.flight import FlightState
from dman_gui.ui.common.actions import Entries, Menus
from dman_gui.ui.common.main_window import APPEARANCE_MENU
from dman_gui.ui.common.measure_forms import KINDS
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.wording import menu_text, tip
from dman_gui.ui.console.actions import Parts
from dman_gui.ui.console.importing.opener import Opener
from dman_gui.ui.map.dock import MAP_ACTIONS

_STATES = [state.value for state in FlightState]
MEASURES = [*(kind.__name__ for kind in KINDS), "-", "add_arrival"]
ON_A_LADDER = ["add_flight", "-", *MEASURES]
ON_A_MEASURE = ["edit", "remove"]
# fmt: off
ON_A_FLIGHT: Entries = [
    "advance", "take_back", (N_("State"), [*_STATES, "-", "start", "report"]), "-",
    "tobt", "ctot", "pin", "pin_at", "weight", "entry", "intersection", "-",
    "acknowledge", "release", "-", "edit", "remove",
]
BAR: dict[str, Entries] = {
    N_("&File"): ["new", "new_airport", "open", "recent", "samples", "-", "import", "reread", "-",
        "save", "save_as", "export", "-", "quit"],
    N_("&Edit"): ["undo", "redo", "-", "paste", "add_flight", "add_arrival", "find", "-",
        "acknowledge_all", "release_all", "dismiss"],
    N_("F&light"): ["due", "take_back_last", "-", *ON_A_FLIGHT],
    N_("&Plan"): ["equal_cost", "what_if", "-", "next_sequence", "previous_sequence", "-",
        "branch", "adopt", "discard", "-", "choose_runways", "ready_first", "settings", "hurry"],
    N_("&Measures"): [*MEASURES, "-", "load_measures", "configuration"],
    N_("&Airport"): ["airport", "made_up", "import_cdm", "calibrate"],
    N_("&Clock"): ["set_clock", "play", "faster", "slower", "-", "fly_as_planned"],
    N_("&View"): ["zoom_in", "zoom_out", "home", "-", "fixes", "side", "-", *MAP_ACTIONS,
        "map_now", "-",
        *APPEARANCE_MENU],
    N_("&Training"): ["training", "as_exercise"],
    N_("&Help"): ["guide", "about"],
}
# fmt: on


class FileMenus(QObject):
    """Adds the submenus of recent files and of samples to the console's actions."""

    def __init__(self, menus: Menus[Parts], preferences: Preferences, opener: Opener) -> None:
        super().__init__(menus)
        self._preferences, self._opener = preferences, opener
        self._recent = menus.menu(title=tr("Open recent"))
        self._recent.aboutToShow.connect(self._list_recent)
        samples = menus.menu(title=tr("Open a sample"))
        samples.setToolTipsVisible(True)
        for sample in SAMPLES:
            entry = samples.addAction(menu_text(sample.title))
            entry.setData([sample.name, ""])
            entry.setToolTip(tip(sample.credit))
        for name, menu in (("recent", self._recent), ("samples", samples)):
            menu.triggered.connect(self._open)
            menus.actions[name] = menu.menuAction()

    def _list_recent(self) -> None:
        self._recent.clear()
        for path, airport in self._preferences.recent():
            self._recent.addAction(menu_text(str(path))).setData([str(path), airport or ""])
        if self._recent.isEmpty():
            self._recent.addAction(tr("Nothing yet")).setEnabled(False)

    def _open(self, entry: QAction) -> None:
        path, airport = entry.data()
        self._opener.open(Path(path), airport or None)
