"""The bar above the timeline: how far a list has been read, then doubts and assumptions."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, Signal
from PySide6.QtWidgets import QFrame, QSizePolicy

from dman_gui.language import N_, tr
from dman_gui.model.airport import Airport
from dman_gui.ui.common.large_dialog import push
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import column, paragraph, row
from dman_gui.ui.common.wording import tip
from dman_gui.ui.console.session import Session


class Banner(QFrame):
    """Shows a file's progress, or a note about an airport for as long as that airport is in use.

    So the note goes when the airport is edited, and returns if the edit is undone.
    """

    offer_accepted = Signal(str)

    def __init__(self, session: Session, commands: Mapping[str, Callable[[], object]]) -> None:
        """`commands` are the buttons beside a note, by their untranslated text."""
        super().__init__()
        self.task = Task(session.worker("reader"))
        self.text = paragraph(tone="")
        self.doubts = paragraph(tone="warning")
        for label in (self.doubts, self.text):
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cancel = push(tr("Cancel"), self.task.cancel)
        self._session = session
        commands = {**commands, N_("Close"): self.dismiss}
        self._buttons = {text: push(tr(text), slot) for text, slot in commands.items()}
        self._offer = push("", self._accept_offer)
        self._note = self._doubts = self._file_name = self._offered = ""
        self._airport: Airport | None = None
        self._loading = False
        buttons = (self.cancel, self._offer, *self._buttons.values())
        layout = row(
            column(self.doubts, self.text, spacing=4), self.task, *buttons, spacing=8, margin=8
        )
        layout.setContentsMargins(14, 8, 8, 8)
        layout.setStretch(0, 1)
        self.setObjectName("hint")
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.task.lasting.connect(self._set_loading)
        session.changed.connect(self._refresh)
        self.hide()

    def set_file_name(self, name: str) -> None:
        """Names what `task` is about to read."""
        self._file_name = name

    def show_note(self, note: str, airport: Airport, doubts: str = "", offered: str = "") -> None:
        """`offered` is the code of an airport that could be used instead."""
        self._note, self._airport, self._doubts, self._offered = note, airport, doubts, offered
        self._refresh()

    def dismiss(self) -> None:
        self._note, self._airport, self._doubts = "", None, ""
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange:
            self.cancel.setText(tr("Cancel"))
            for text, button in self._buttons.items():
                button.setText(tr(text))
            self._refresh()
        super().changeEvent(event)

    def _accept_offer(self) -> None:
        self.offer_accepted.emit(self._offered)

    def _set_loading(self, loading: bool) -> None:
        self._loading = loading
        self._refresh()

    def _refresh(self) -> None:
        loading = self._loading
        self.text.say(tr("Opening {name}").format(name=self._file_name) if loading else self._note)
        self.doubts.say(self._doubts)
        self.doubts.setVisible(bool(self._doubts) and not loading)
        self.cancel.setVisible(loading)
        self._offer.setText(tr("Use {code}'s runways").format(code=self._offered))
        self._offer.setToolTip(
            tip(tr("The true ones, with a schematic map and the rules of the region"))
        )
        self._offer.setVisible(bool(self._offered) and not loading)
        for button in self._buttons.values():
            button.setVisible(not loading)
        self.setVisible(loading or self._airport == self._session.scenario.airport)
