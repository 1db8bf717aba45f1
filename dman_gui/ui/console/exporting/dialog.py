"""The export dialog. It shows the newest plan, and warns if a search may still change that."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from dman_gui.files.exports import FORMATS, Export, Selection, clipboard_text, write_export
from dman_gui.files.exports.summary import conditions_text, status_text
from dman_gui.language import N_, tr, trn, worded
from dman_gui.live.editor import Editor
from dman_gui.live.worker import Worker
from dman_gui.model.errors import InputError
from dman_gui.model.messages import SPACE, Message, joined
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import HOUR, Period, hhmmss
from dman_gui.ui.common import file_dialogs, theme
from dman_gui.ui.common.fields import ChooseMany, FieldError, TimeEntry
from dman_gui.ui.common.flight_text import tsat_text
from dman_gui.ui.common.large_dialog import FormLayout, LargeDialog, choice_list, push
from dman_gui.ui.common.tables import TextTable
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import ElidedText, ask, column, panel, paragraph, row
from dman_gui.ui.common.wording import day_text, delay
from dman_gui.ui.console.exporting import pictures
from dman_gui.ui.console.session import Session


class Target(NamedTuple):
    """A way to export. Its title is a message, and its note goes through `tr` when shown."""

    title: str
    file: str
    """The name that is proposed."""
    note: str


# fmt: off
CLIPBOARD = Target(Message("export.clipboard", "Clipboard"), "",
    N_("Cells to paste into a spreadsheet."))
TIMELINE = Target(Message("export.timeline", "Picture of the timeline"), "timeline.png",
    N_("The ladders from the first of these flights to the last, as PNG."))
CHARTS = Target(Message("export.charts", "Picture of the charts"), "charts.png",
    N_("Delay by flight, delay bands and each runway's demand, as PNG."))
TARGETS = (
    *(Target(FORMATS[suffix], f"plan{suffix}", note) for suffix, note in {
        ".csv": N_("Excel opens it correctly, and DMAN reads it back."),
        ".xlsx": N_("With real time cells. DMAN reads it back."),
        ".json": N_("The flights and the plan's figures, for scripts."),
        ".pdf": N_("An A4 list of TTOTs and TSATs."),
        ".txt": N_("The CDM_data lines of the EuroScope CDM plugin."),
    }.items()),
    CLIPBOARD, TIMELINE, CHARTS,
)
_TITLES = (N_("CALLSIGN"), N_("TYPE"), N_("RWY"), N_("FIX"), "TSAT", "TTOT", N_("DELAY"), N_("DAY"))
# fmt: on


class ExportDialog(LargeDialog):
    """Previews the chosen flights, and writes them in the background."""

    def __init__(self, parent: QWidget, session: Session, worker: Worker, folder: Path) -> None:
        super().__init__(parent, tr("Export the plan"), 940, 600)
        self._session, self._folder = session, folder
        self._failure: Exception | None = None
        """Why the last write failed. It stays on show while the clock renews the plan."""
        shown = session.editor.shown
        flights = shown.plan.flights if shown else ()
        first = flights[0].ttot if flights else 0
        middle = min((first + flights[-1].ttot) // 2, first + 12 * HOUR) if flights else 0
        self._all_runways = tuple(session.scenario.airport.runways)
        self.task, self.note = Task(worker), paragraph()
        self.targets = choice_list(tr("Format"), (worded(target.title) for target in TARGETS))
        self.runways = ChooseMany(self._all_runways, self._all_runways)
        self.start, self.end = TimeEntry(None, middle), TimeEntry(None, middle)
        self.rows, self.plan_status = TextTable(tr("Flights")), paragraph()
        self.count = ElidedText(font=theme.sans(12), tone="muted")
        self.export_button = push("", self.accept, default=True)
        self._lay_out()
        for box in self.runways.boxes.values():
            box.toggled.connect(self._refresh)
        for changed in (self.start.textChanged, self.end.textChanged, session.changed):
            changed.connect(self._refresh)
        self.targets.currentRowChanged.connect(self._refresh)
        self.task.failed.connect(self._failed)
        self.targets.setCurrentRow(0)

    @property
    def target(self) -> Target:
        return TARGETS[self.targets.currentRow()]

    def accept(self) -> None:
        target, path = self.target, None
        if not self.export_button.isEnabled():
            return
        if target is not CLIPBOARD:
            suffix = Path(target.file).suffix
            filters = {f"{worded(target.title)} (*{suffix})": suffix}
            path = file_dialogs.choose_target(
                self, tr("Export"), filters, self._folder / target.file
            )
            if path is None:
                return
        # The clock runs on behind a file dialog, so the plan is only taken now.
        with self.complaining():
            export, caveat = self._export(), _caveat(self._session.editor)
            answers = (tr("Export it anyway"), tr("Cancel"))
            if not caveat or ask(self, self.windowTitle(), caveat, *answers) == 0:
                self._deliver(export, path, caveat)

    def reject(self) -> None:
        """A write cannot be taken back, so the dialog stays to say how it ended."""
        if not self.task.running:
            super().reject()

    def _lay_out(self) -> None:
        form = FormLayout(margin=4)
        form.add(tr("Runways"), self.runways)
        form.add(tr("TTOT from"), self.start)
        form.add(tr("TTOT until"), self.end)
        side = panel(column(self.targets, self.note, form, spacing=10, margin=8))
        side.setMinimumWidth(300)
        self.note.setMargin(4)
        self.plan_status.setMargin(4)
        body = row(side, panel(column(self.rows, self.plan_status, margin=8)), spacing=8)
        body.setStretch(1, 1)
        self.arrange(
            body, self.count, None, self.task, self.export_button, push(tr("Cancel"), self.reject)
        )

    def _export(self) -> Export:
        shown, runways = self._session.editor.shown, self.runways.value()
        start, end = self.start.value(), self.end.value()
        if shown is None:
            raise InputError(tr("There is no plan yet."))
        if start is not None and end is not None and end <= start:
            raise FieldError(self.end, tr("this must be after the start"))
        selection = Selection(() if runways == self._all_runways else runways, Period(start, end))
        export = Export(
            shown.scenario, shown.plan, selection, branch=self._session.editor.shown_branch
        )
        if not runways or not export.flights:
            raise InputError(tr("No flight is on these runways in this period."))
        if (
            self.target is TIMELINE
            and pictures.timeline_span_s(export) > pictures.LONGEST_TIMELINE_S
        ):
            cause = tr("A picture holds up to {hours} hours. Choose a period.")
            raise InputError(cause.format(hours=pictures.LONGEST_TIMELINE_S // HOUR))
        return export

    def _refresh(self) -> None:
        editor, flights = self._session.editor, []
        self.say("")
        if self._failure:
            self.complain(self._failure)
        with self.complaining():
            flights = self._export().flights
        has_clock = editor.scenario.now is not None
        self.rows.show_rows([*map(tr, _TITLES)], flights, partial(_cells, has_clock=has_clock))
        count = len(flights)
        self.count.say(trn("{count:,} flight", "{count:,} flights", count).format(count=count))
        self.note.say(tr(self.target.note))
        caveat = _caveat(editor)
        self.plan_status.say(caveat or _plan_status(editor), "warning" if caveat else "muted")
        self.export_button.setText(tr("Copy") if self.target is CLIPBOARD else tr("Export…"))
        self.export_button.setEnabled(bool(flights) and not self.task.running)

    def _deliver(self, export: Export, path: Path | None, caveat: str) -> None:
        count, self._failure = len(export.flights), None
        self.say("")
        if path is None:
            confirmation = trn(
                "Copied {count:,} flight.", "Copied {count:,} flights.", count
            ).format(count=count)
            self.task.start(
                lambda _: clipboard_text(export), partial(self._done, confirmation, caveat)
            )
        else:
            write, confirmation = self._writer(export), tr("Exported {path}.").format(path=path)
            self.task.start(lambda _: write(path), partial(self._done, confirmation, caveat))
        self.export_button.setEnabled(False)

    def _writer(self, export: Export) -> Callable[[Path], None]:
        if self.target is TIMELINE:
            return partial(pictures.write_picture, pictures.timeline_picture(export))
        if self.target is CHARTS:
            return partial(pictures.write_picture, pictures.charts_picture(export, self))
        return partial(write_export, export)

    def _done(self, confirmation: str, caveat: str, copied: str | None) -> None:
        if copied is not None:
            QGuiApplication.clipboard().setText(copied)
        remark = tr("It was not the final plan.") if caveat else ""
        self._session.said.emit(
            joined((confirmation, remark), SPACE), "warning" if caveat else "good"
        )
        super().accept()

    def _failed(self, error: Exception) -> None:
        self._failure = error
        self._refresh()


def _caveat(editor: Editor) -> str:
    """Why the plan on show is not the final one, or "" if it is."""
    if editor.interim:
        return tr("This is first come, first served, standing in until the search is done.")
    if editor.improving:
        return tr("This is the best plan so far, and a better one may follow.")
    if editor.branches[editor.active_branch] is not None:
        return ""
    if editor.busy:
        return tr("This plan is from before the last change. The new one is being worked out.")
    return tr("This plan is from before the last change, which could not be planned.")


def _plan_status(editor: Editor) -> str:
    if editor.shown is None:
        return ""
    export = Export(editor.shown.scenario, editor.shown.plan, branch=editor.shown_branch)
    return joined((status_text(export.plan), conditions_text(export)), SPACE)


def _cells(planned: PlannedFlight, *, has_clock: bool) -> tuple[str, ...]:
    flight = planned.flight
    return (
        *(flight.callsign, flight.type, planned.runway, flight.fix),
        *(tsat_text(planned, has_clock=has_clock), hhmmss(planned.ttot), delay(planned.delay_s)),
        day_text(planned.ttot),
    )
