"""The console's window: it puts the parts together and redraws them when the editor changes."""

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QWidget

from dman_gui.language import tr
from dman_gui.model.day import Day
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import Measure
from dman_gui.model.settings import Method, Settings
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.solver.stop import right_of_way
from dman_gui.ui.common import theme
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.widgets import ElidedText, Tone, button, column, panel
from dman_gui.ui.common.wording import interval, tip
from dman_gui.ui.console.airports.tools import AirportTools
from dman_gui.ui.console.clock import Clock
from dman_gui.ui.console.dialogs import planning
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.dragging import Dragging
from dman_gui.ui.console.importing.drops import Drops
from dman_gui.ui.console.importing.opener import Opener
from dman_gui.ui.console.menus import Menus
from dman_gui.ui.console.operations import Operations
from dman_gui.ui.console.panels.flight_bar import FlightBar, Hint
from dman_gui.ui.console.panels.header import Header
from dman_gui.ui.console.panels.side import Side
from dman_gui.ui.console.sequences import SequenceStepper
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.view import Timeline

_SIZE = (1600, 940)
_SMALLEST = (960, 540)
_FRAME = 48
_SIDE_WIDTH = 486
_NARROW_SIDE_WIDTH = 410
_MESSAGE_MS = 12_000


class Console(QMainWindow):
    # What the action table works with.
    session: Session
    timeline: Timeline
    gestures: Gestures
    clock: Clock
    documents: Documents
    airports: AirportTools
    opener: Opener
    operations: Operations
    dragging: Dragging
    sequences: SequenceStepper
    side: Side

    def __init__(self, day: Day, *, remembered: bool = True) -> None:
        """Unless `remembered`, preferences are neither read nor written, and no hint shows."""
        super().__init__()
        self.preferences = Preferences(self, remembered=remembered)
        theme.apply(theme.LIGHT if self.preferences.flag("light", False) else theme.DARK)
        self.session = Session(self, day)
        self.timeline = Timeline()
        self.gestures = Gestures(self.timeline)
        self.clock = Clock(self.session, self.timeline)
        self.documents = Documents(self, self.session, self.preferences)
        self.airports = AirportTools(self, self.session, self.documents)
        self.opener = Opener(self, self.session, self.documents, self.airports, self.preferences)
        Drops(self, self.opener)
        self.operations = Operations(self, self.session, self.timeline)
        self.dragging = Dragging(self.session, self.timeline, self.gestures)
        self.sequences = SequenceStepper(self.session, self.timeline)
        self.menus = Menus(self)
        self.header = Header(self.menus.actions)
        self.side = Side(self.session, self.menus)
        self.flight_bar = FlightBar(self.session, self.menus)
        self.hint = Hint()
        self._arrange()
        self._build_status_bar()
        self._connect()
        self._restore(remembered)
        self._refresh()
        self.timeline.setFocus()

    @property
    def subject(self) -> object:
        """What Edit and Remove act on."""
        return self.session.flight or self.side.measure

    def new_branch(self) -> None:
        self.side.show_what_ifs()
        planning.new_branch(self, self.session)

    def toggle_theme(self) -> None:
        theme.apply(theme.DARK if theme.colours() is theme.LIGHT else theme.LIGHT)
        self.preferences.put("light", theme.colours() is theme.LIGHT)
        self._refresh()
        self.side.what_ifs.refresh()

    def protect_work(self) -> None:
        self.session.editor.protect()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with right_of_way():
            return super().event(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_discard():
            event.ignore()
            return
        self.preferences.put("geometry", self.saveGeometry())
        self.preferences.put("columns", self._columns.saveState())
        self.preferences.put("rows", self.side.saveState())
        self.preferences.put("list", self.side.departures.table.chosen_columns())
        self.preferences.put("fixes", self.timeline.fixes_shown)
        self.preferences.put("side", not self.side.isHidden())
        self.session.close()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self.gestures.cancel()
        super().changeEvent(event)

    def _arrange(self) -> None:
        self._bars = QStackedWidget()
        self._bars.addWidget(self.flight_bar)
        self._bars.addWidget(self.hint)
        self._bars.setFixedHeight(self.flight_bar.height())
        left = QWidget()
        timeline = panel(column(self.timeline, margin=4))
        left.setLayout(column(self.opener.banner, timeline, self._bars, spacing=8))
        self._columns = QSplitter(Qt.Orientation.Horizontal)
        self._columns.setHandleWidth(8)
        self._columns.setChildrenCollapsible(False)
        self._columns.addWidget(left)
        self._columns.addWidget(self.side)
        self._columns.setStretchFactor(0, 1)
        body = column(self._columns)
        body.setContentsMargins(8, 8, 8, 0)
        layout = column(self.header, body, spacing=0)
        layout.setStretch(1, 1)
        centre = QWidget()
        centre.setLayout(layout)
        self.setCentralWidget(centre)
        self.setMinimumSize(*_SMALLEST)
        self.setWindowIcon(theme.icon("dman"))

    def _build_status_bar(self) -> None:
        self.message = ElidedText(font=theme.sans(12), tone="muted")
        self.message.setContentsMargins(12, 0, 0, 0)
        self._message_timer = QTimer(self, interval=_MESSAGE_MS, singleShot=True)
        self._message_timer.timeout.connect(self.message.clear)
        self._follow = button(self.menus.actions["home"], flat=True)
        self._settings = button(self.menus.actions["settings"], flat=True)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(self.message, 1)
        for each, tone in ((self._follow, "accent"), (self._settings, "muted")):
            each.setProperty("tone", tone)
            each.setFont(theme.sans(12))
            self.statusBar().addPermanentWidget(each)

    def _connect(self) -> None:
        self.session.changed.connect(self._refresh)
        self.session.selection_changed.connect(self._selection_changed)
        self.session.closing.connect(self.gestures.cancel)
        self.session.said.connect(self._say)
        self.sequences.changed.connect(self._show_sequences)
        self.opener.list_read.connect(self.menus.refresh)
        self.clock.changed.connect(self.menus.refresh)
        self.timeline.view_changed.connect(self._show_following)
        self.gestures.selected.connect(self.session.select)
        self.side.departures.picked_up.connect(self.gestures.pick_up_selected)
        self.dragging.accepted.connect(self._dismiss_hint)
        self.hint.dismiss.clicked.connect(self._dismiss_hint)
        self.side.tabs.currentChanged.connect(self.menus.refresh)
        self.side.measures.chosen.connect(self._measure_chosen)
        for source in (self.gestures, self.side.departures, self.side.measures):
            source.opened.connect(self.operations.edit)
            source.menu_requested.connect(self.menus.pop_up)

    def _restore(self, remembered: bool) -> None:
        preferences = self.preferences
        if not self.restoreGeometry(preferences.state("geometry")):
            self.resize(*_SIZE)
            screen = self.screen().availableSize()
            if remembered and (screen.width() < _SIZE[0] or screen.height() < _SIZE[1] + _FRAME):
                # Only the window manager knows how much room its title bar leaves.
                self.resize(self.size().boundedTo(screen - QSize(_FRAME, _FRAME)))
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if not self._columns.restoreState(preferences.state("columns")):
            side = _SIDE_WIDTH if self.width() >= _SIZE[0] else _NARROW_SIDE_WIDTH
            self._columns.setSizes([self.width() - side - 24, side])
        self.side.restoreState(preferences.state("rows"))
        self.side.departures.table.restore_columns(preferences.state("list"))
        self.side.setVisible(preferences.flag("side", True))
        self.timeline.show_fixes(preferences.flag("fixes", True))
        self._hinting = remembered and preferences.flag("hint", True)

    def _refresh(self) -> None:
        editor = self.session.editor
        self.timeline.show_outcome(editor.shown)
        self.header.show_editor(editor)
        self.side.refresh()
        self._settings.defaultAction().setIconText(_settings_text(editor.scenario.settings))
        path = self.documents.path
        name = path.name if path else editor.scenario.title or tr("Untitled")
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – DMAN")
        self.setWindowModified(editor.modified)
        self._show_selection()

    def _selection_changed(self) -> None:
        if planned := self.session.planned:
            self.timeline.reveal(planned.ttot)
        self._show_selection()

    def _show_selection(self) -> None:
        shown, selected = self.session.editor.shown, self.session.selected
        chain = tuple(Reasons(shown).chain(selected)) if shown and selected is not None else ()
        self.timeline.select(selected, chain)
        self.menus.refresh()
        self.flight_bar.refresh(chain)
        hinting = self._hinting and self.session.flight is None
        self._bars.setCurrentWidget(self.hint if hinting else self.flight_bar)

    def _measure_chosen(self, subject: object) -> None:
        if isinstance(subject, Arrival):
            self.timeline.reveal(subject.eldt)
        elif isinstance(subject, Measure) and subject.period.start is not None:
            self.timeline.reveal(subject.period.start)
        self.menus.refresh()

    def _show_sequences(self) -> None:
        note = tr("Orders of the flights in view that cost the same, fewest moves first.")
        why = tr("Not counted: the search was too large, or times are being kept steady.")
        text = self.sequences.text
        self.header.sequences.say(text, "", note, why if text == "–" else "")
        self.menus.refresh()

    def _show_following(self) -> None:
        self._follow.setVisible(
            self.session.scenario.now is not None and not self.timeline.following
        )

    def _say(self, text: str, tone: Tone) -> None:
        self.message.say(text, tone)
        self.message.setToolTip(tip(text))
        self._message_timer.start()

    def _dismiss_hint(self) -> None:
        if self._hinting:
            self._hinting = False
            self._show_selection()
            self.preferences.put("hint", False)


def _settings_text(settings: Settings) -> str:
    if settings.method is Method.FCFS:
        parts = [tr("First come, first served")]
    elif settings.window_s is None:
        parts = [tr("Whole list as one window")]
    else:
        window, step = interval(settings.window_s), interval(settings.step_s)
        parts = [tr("Window {window} · step {step}").format(window=window, step=step)]
    limit = tr("no shift limit") if settings.max_shift is None else tr("shift limit {places}")
    parts.append(limit.format(places=settings.max_shift))
    if settings.ready_first:
        parts.append(tr("ready first"))
    return " · ".join(parts)
