"""What is due on the console's day, and doing it with one key."""

from PySide6.QtCore import QObject

from dman_gui.language import tr
from dman_gui.live.events.progress import SetState, StartUp
from dman_gui.model.day import MAIN
from dman_gui.model.flight import FlightState
from dman_gui.rules.due import Cue, CueKind, cues, first_due
from dman_gui.ui.common.strips.due_bar import command_text, outlook_text
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.console.reports import Reports
from dman_gui.ui.console.session import Session


class Due(QObject):
    """The cues of the main plan. A what-if has none, since what it supposes is not so."""

    def __init__(self, session: Session, reports: Reports) -> None:
        super().__init__(session)
        self._session, self._reports = session, reports
        self._cues: list[Cue] = []
        self._basis: tuple[object, object] = (None, None)

    @property
    def cues(self) -> list[Cue]:
        """Judged by the newest reports, even while the plan for those is still being made."""
        editor = self._session.editor
        shown, scenario = editor.shown, editor.scenario
        if editor.active_branch != MAIN or editor.shown_branch != MAIN:
            return []
        if shown is not self._basis[0] or scenario is not self._basis[1]:
            self._basis = (shown, scenario)
            self._cues = cues(scenario, shown.plan) if shown else []
        return self._cues

    @property
    def first(self) -> Cue | None:
        return first_due(self.cues, self._session.selected)

    def outlook(self) -> tuple[str, Tone]:
        """What the due bar says beside its button."""
        editor, first = self._session.editor, self.first
        if editor.active_branch == MAIN:
            others = [cue for cue in self.cues if cue is not first]
            return outlook_text(others, editor.scenario.now or 0), ""
        lines = [tr("This is a what-if. Go back to the main plan to work the traffic.")]
        main = editor.branches[MAIN]
        if main and (cue := first_due(cues(main.scenario, main.plan), None)):
            lines.append(tr("Due there: {what}").format(what=command_text(cue)))
        return "\n".join(lines), "warning"

    def do_first(self) -> None:
        if cue := self.first:
            flight_id = cue.planned.flight.id
            self._session.select(flight_id, reveal=False)
            starts = cue.kind is CueKind.START
            self._reports.record(
                StartUp(flight_id) if starts else SetState(flight_id, FlightState.AIRBORNE)
            )
