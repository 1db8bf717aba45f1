"""The console's window: it puts the parts together and redraws them when the day changes."""

from PySide6.QtCore import QEvent, QPoint, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget

from dman_gui.language import tr, worded
from dman_gui.model.choices import Ladder
from dman_gui.model.day import Day
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import Measure
from dman_gui.model.times import Time
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.ui.common.actions import Menus
from dman_gui.ui.common.main_window import USUAL_SIZE, MainWindow
from dman_gui.ui.common.strips.due_bar import DueBar
from dman_gui.ui.common.widgets import button, column, holder
from dman_gui.ui.console import menus
from dman_gui.ui.console.actions import ACTIONS, WHILE_DRAGGING, Parts
from dman_gui.ui.console.airports.tools import AirportTools
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.dragging import Dragging
from dman_gui.ui.console.due import Due
from dman_gui.ui.console.ground.beside import Beside, has_room_for_map
from dman_gui.ui.console.ground.panel import MapPanel
from dman_gui.ui.console.importing.dropped_files import DroppedFiles
from dman_gui.ui.console.importing.opener import Opener
from dman_gui.ui.console.operations import Operations
from dman_gui.ui.console.panels.flight_bar import FlightBar, Hint
from dman_gui.ui.console.panels.footer import Footer
from dman_gui.ui.console.panels.header import Header
from dman_gui.ui.console.panels.side import Side
from dman_gui.ui.console.playback import Playback
from dman_gui.ui.console.reports import Reports
from dman_gui.ui.console.runway_choice import RunwayChoice
from dman_gui.ui.console.sequences import SequenceStepper
from dman_gui.ui.console.session import Session
from dman_gui.ui.map.dock import Dock
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.view import Timeline

_SMALLEST = (960, 540)
_SIDE_WIDTH = 486
_NARROW_SIDE_WIDTH = 410


class Console(MainWindow):
    """The window in which a day is planned and worked."""

    def __init__(self, day: Day, *, remembered: bool = True) -> None:
        """Unless `remembered`, preferences are neither read nor written, and no hint shows."""
        super().__init__(remembered=remembered)
        self.session = Session(self, day)
        self.timeline = Timeline()
        self.gestures = Gestures(self.timeline)
        self.playback = Playback(self.session, self.timeline)
        self.reports = Reports(self.session)
        self.due = Due(self.session, self.reports)
        self.documents = Documents(self, self.session, self.preferences)
        self.airports = AirportTools(self, self.session, self.documents)
        self.opener = Opener(self, self.session, self.documents, self.airports, self.preferences)
        DroppedFiles(self, self.opener)
        self.operations = Operations(self, self.session, self.timeline, self.reports)
        self.dragging = Dragging(self.session, self.timeline, self.gestures)
        self.sequences = SequenceStepper(self.session, self.timeline)
        self.runway_choice = RunwayChoice(self.session)
        self.dock = Dock(self, "map", lambda: has_room_for_map(self, self.session))
        self.map = MapPanel(self.dock, self.session, self.playback.clock, self.due)
        self.map.feed.gives_way = lambda: self.timeline.drag or self.session.editor.busy
        self.beside = Beside(self.timeline, self.dock, self.session, self.preferences)
        self._hinting = remembered and self.preferences.flag("hint", True)
        self._branch = self.session.editor.active_branch
        self.setMinimumSize(*_SMALLEST)
        if not remembered:
            self.resize(USUAL_SIZE)
        elif not self.restoreGeometry(self.preferences.state("geometry")):
            self.fit_screen()
        self._connect()
        self._build()

    def rebuild(self) -> None:
        tab, had_charts = self.side.tabs.currentIndex(), self.side.charts is not None
        self._save_layout()
        self.statusBar().removeWidget(self.footer)
        self.footer.deleteLater()
        self.training.deleteLater()
        self.menus.discard()
        self._build()
        self.side.tabs.setCurrentIndex(tab)
        self.side.show_selection()
        if had_charts:
            self.side.load_charts()

    def refresh(self) -> None:
        editor = self.session.editor
        if editor.active_branch != self._branch:
            self._branch = editor.active_branch
            self.status.clear()
        self.timeline.show_outcome(editor.shown)
        self.dock.refresh()
        self.beside.refresh()
        self.header.show_editor(editor)
        self._show_runway_saving()
        self.side.refresh()
        self.footer.show_settings(editor.scenario.settings)
        self.footer.hurry.setVisible(editor.improving)
        path = self.documents.path
        name = path.name if path else worded(editor.scenario.title) or tr("Untitled")
        self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – DMAN")
        if editor.modified != self.isWindowModified():
            # Even the same value costs a call to the window manager.
            self.setWindowModified(editor.modified)
        self._show_selection()

    def protect_work(self) -> None:
        self.session.editor.keep_autosave()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.documents.may_discard():
            event.ignore()
            return
        self._save_layout()
        self.dock.close()
        self.session.close()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self.gestures.cancel()
        super().changeEvent(event)

    def _connect(self) -> None:
        """The parts that last as long as the window."""
        self.session.changed.connect(self.refresh)
        self.airports.list_wanted.connect(self.opener.browse)
        self.session.selection_changed.connect(self._show_selection)
        self.session.reveal_requested.connect(self._reveal_selection)
        self.session.closing.connect(self.gestures.cancel)
        self.session.said.connect(self.status.say)
        self.sequences.changed.connect(self._show_sequences)
        self.runway_choice.changed.connect(self._show_runway_saving)
        self.documents.loaded.connect(self.playback.clock.pause)
        self.opener.list_read.connect(self.refresh)
        self.playback.clock.changed.connect(self._refresh_menus)
        self.timeline.view_changed.connect(self._show_following)
        self.gestures.selected.connect(self.session.select)
        self.gestures.opened.connect(self.operations.edit)
        self.gestures.menu_requested.connect(self._pop_up)
        self.dock.moved.connect(self.refresh)
        self.documents.loaded.connect(self.map.forget)
        self.documents.loaded.connect(self.map.refresh)
        self.map.menu_requested.connect(self._pop_up)
        self.map.previewed.connect(self._show_preview)
        self.dragging.accepted.connect(self._dismiss_hint)
        self.session.offered.connect(self.status.offer)

    def _build(self) -> None:
        """The parts that have words on them, and so are made again for each language."""
        self.menus: Menus[Parts] = Menus(self, self, ACTIONS)
        actions = self.menus.actions
        menus.FileMenus(self.menus, self.preferences, self.opener)
        self.menus.fill_bar(menus.BAR)
        self.training = button(actions["training"], flat=True)
        self.training.setProperty("tone", "accent")
        self.menuBar().setCornerWidget(self.training)
        self.training.show()
        self.header = Header(actions, self.playback.clock)
        self.side = Side(self.session, self.due, actions, self.menus.menu(menus.MEASURES))
        self.due_bar = DueBar(actions["due"])
        self.flight_bar, self.hint = FlightBar(self.session, actions), Hint()
        self.footer = Footer(actions)
        self.map.build(actions)
        self.statusBar().addPermanentWidget(self.footer)
        self._arrange()
        self.menus.about_to_run.connect(self._before_action)
        self.menus.refused.connect(self.session.threads.report_error)
        self.hint.dismiss.clicked.connect(self._dismiss_hint)
        self.side.tabs.currentChanged.connect(self.menus.refresh)
        self.side.departures.picked_up.connect(self.gestures.pick_up_selected)
        self.side.measures.chosen.connect(self._measure_chosen)
        for source in (self.side.departures, self.side.measures):
            source.opened.connect(self.operations.edit)
        for each in (self.side.board, self.side.departures, self.side.measures):
            each.menu_requested.connect(self._pop_up)
        self._restore_layout()
        self.refresh()
        self._show_sequences()
        self._show_following()
        self.timeline.setFocus()

    def _arrange(self) -> None:
        self._bars = QStackedWidget()
        self._bars.addWidget(self.flight_bar)
        self._bars.addWidget(self.hint)
        self._bars.setFixedHeight(self.flight_bar.height())
        left = column(self.opener.banner, self.due_bar, self.beside, self._bars, spacing=8)
        left.setStretchFactor(self.beside, 1)
        self._columns = QSplitter(Qt.Orientation.Horizontal)
        self._columns.setHandleWidth(8)
        self._columns.setChildrenCollapsible(False)
        self._columns.addWidget(holder(left))
        self._columns.addWidget(self.side)
        self._columns.setStretchFactor(0, 1)
        body = column(self._columns)
        body.setContentsMargins(8, 8, 8, 0)
        layout = column(self.header, body, spacing=0)
        layout.setStretch(1, 1)
        self.setCentralWidget(holder(layout))

    def _save_layout(self) -> None:
        self.preferences.put("geometry", self.saveGeometry())
        self.preferences.put("columns", self._columns.saveState())
        self.preferences.put("rows", self.side.saveState())
        self.preferences.put("list", self.side.departures.table.chosen_columns())
        self.preferences.put("side", not self.side.isHidden())

    def _restore_layout(self) -> None:
        preferences = self.preferences
        if not self._columns.restoreState(preferences.state("columns")):
            side = _SIDE_WIDTH if self.width() >= USUAL_SIZE.width() else _NARROW_SIDE_WIDTH
            self._columns.setSizes([self.width() - side - 24, side])
        self.side.restoreState(preferences.state("rows"))
        self.side.departures.table.restore_columns(preferences.state("list"))
        self.side.setVisible(preferences.flag("side", True))

    def _before_action(self, name: str) -> None:
        if name not in WHILE_DRAGGING:
            self.gestures.cancel()
            # What the line said may no longer be true after the action, as after an undo.
            self.status.clear()

    def _pop_up(self, subject: object, time: Time | None, at: QPoint) -> None:
        if isinstance(subject, Flight):
            self.session.select(subject.id, reveal=False)
            self.menus.pop_up(menus.ON_A_FLIGHT, at)
        elif subject is None or isinstance(subject, Ladder):
            self.operations.pointed = (subject, time)
            menu = self.menus.pop_up(menus.ON_A_LADDER, at)
            menu.destroyed.connect(self.operations.forget_pointer)
        else:
            self.side.show_measure(subject)
            self.menus.pop_up(menus.ON_A_MEASURE, at)

    def _refresh_menus(self) -> None:
        self.menus.refresh()

    def _show_selection(self) -> None:
        shown, selected = self.session.editor.shown, self.session.selected
        chain = tuple(Reasons(shown).chain(selected)) if shown and selected is not None else ()
        self.timeline.select(selected, chain)
        self.map.refresh()
        self.menus.refresh()
        self.flight_bar.refresh(chain)
        hinting = self._hinting and self.session.flight is None
        self._bars.setCurrentWidget(self.hint if hinting else self.flight_bar)
        self.due_bar.setVisible(self.session.scenario.now is not None)
        self.due_bar.say(*self.due.outlook())

    def _show_preview(self, moment: Time | None) -> None:
        self.timeline.mark_preview(moment)
        self.menus.actions["map_now"].setEnabled(self.map.preview is not None)

    def _reveal_selection(self) -> None:
        if planned := self.session.planned:
            self.timeline.reveal(planned.ttot)

    def _measure_chosen(self, subject: object) -> None:
        if isinstance(subject, Arrival):
            self.timeline.reveal(subject.eldt)
        elif isinstance(subject, Measure) and subject.period.start is not None:
            self.timeline.reveal(subject.period.start)
        self.menus.refresh()

    def _show_sequences(self) -> None:
        self.header.show_sequences(self.sequences.text)
        self.menus.refresh()

    def _show_runway_saving(self) -> None:
        self.header.show_runway_saving(self.runway_choice.saving, self.session.editor.shown)

    def _show_following(self) -> None:
        has_clock = self.session.scenario.now is not None
        self.footer.follow.setVisible(has_clock and not self.timeline.following)

    def _dismiss_hint(self) -> None:
        if self._hinting:
            self._hinting = False
            self._show_selection()
            self.preferences.put("hint", False)
