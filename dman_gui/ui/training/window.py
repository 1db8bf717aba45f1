"""The training window: it puts the pages together and shows the one that the flow is at."""

from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QStackedWidget

from dman_gui.language import tr, worded
from dman_gui.training.decisions import Decision
from dman_gui.training.files.history import History
from dman_gui.ui.common.actions import Menus
from dman_gui.ui.common.main_window import MainWindow
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.training.actions import ACTIONS, BAR, Parts
from dman_gui.ui.training.debriefing import Debriefing
from dman_gui.ui.training.flow import Flow, Page
from dman_gui.ui.training.ground import Ground
from dman_gui.ui.training.ladders import Ladders
from dman_gui.ui.training.lobby import Lobby
from dman_gui.ui.training.position import Position
from dman_gui.ui.training.review import Review
from dman_gui.ui.training.runner import Runner
from dman_gui.ui.training.saving import Saving


class TrainingWindow(MainWindow):
    """The window in which exercises are chosen, worked and debriefed."""

    def __init__(self) -> None:
        super().__init__()
        self.threads = Threads(self)
        self.runner, self.review = Runner(self.threads), Review(self.threads, History())
        self.saving = Saving(self, self.runner)
        self.flow = Flow(self, self.runner, self.review, self.saving)
        self._ladders = Ladders(self.runner, self.threads)
        self._ground = Ground(self, self.runner, self.threads)
        self.dock = self._ground.dock
        self.fit_screen()
        self._build()
        self.threads.failed.connect(self._show_error)
        self.runner.stepped.connect(self.status.clear)
        self.review.changed.connect(self._reviewed)
        self.flow.page_changed.connect(self._show_page)
        self.status.say(self.review.history.problem, "warning")

    def rebuild(self) -> None:
        lobby, position = self.lobby, self.position
        self.menus.discard()
        self._build()
        self.lobby.copy_choices(lobby)
        self.position.selected, self.position.decision = position.selected, position.decision
        self.refresh()

    def refresh(self) -> None:
        self.position.refresh()
        self.debriefing.show_review(self.review)
        self.menus.refresh()

    def protect_work(self) -> None:
        self.runner.pause()

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.flow.may_leave() and self.saving.may_close():
            self.runner.clear()
            self.dock.close()
            self.threads.close()
        else:
            event.ignore()

    def _build(self) -> None:
        """The parts that have words on them, and so are made again for each language."""
        self.setWindowTitle(tr("Training – DMAN"))
        self.menus: Menus[Parts] = Menus(self, self, ACTIONS)
        self.menus.fill_bar(BAR)
        actions = self.menus.actions
        self.lobby, self.debriefing = Lobby(self.review.history, actions), Debriefing(actions)
        self.position = Position(self.runner, self._ladders, self._ground, actions)
        self.dock.share(actions.values())
        self._pages = QStackedWidget()
        for page in (self.lobby, self.position, self.debriefing):
            self._pages.addWidget(page)
        self.setCentralWidget(self._pages)
        self.menus.refused.connect(self.threads.report_error)
        self.runner.changed.connect(self.menus.refresh)
        self.flow.offered.connect(self.lobby.offer)
        self.lobby.progress.opened.connect(self.flow.reopen)
        self.debriefing.replay_requested.connect(self._see)
        self._show_page()

    def _show_page(self) -> None:
        if self.flow.page is not Page.POSITION:
            self.position.selected, self.position.decision = "", None
        self._pages.setCurrentIndex(self.flow.page)
        (self.lobby, self.position, self.debriefing)[self.flow.page].setFocus()
        self.status.clear()
        self.menus.refresh()

    def _reviewed(self) -> None:
        history = self.review.history
        self.debriefing.show_review(self.review)
        self.menus.refresh()
        if self.review.debrief is None:
            return
        self.lobby.refresh()
        if history.problem:
            text = tr("{problem}. Save run keeps it elsewhere.")
            self.status.say(text.format(problem=worded(history.problem)), "warning")
        else:
            self.saving.mark_saved(*history.written)

    def _see(self, decision: Decision) -> None:
        self.position.selected, self.position.decision = decision.callsign, decision
        self.review.watch(decision.at)

    def _show_error(self, text: str) -> None:
        self.status.say(text)
        if self.flow.page is Page.DEBRIEF and self.review.debrief is None:
            self.debriefing.verdict.say(text)
        elif self.flow.page is Page.POSITION:
            self.position.due_bar.say(text, "bad")
