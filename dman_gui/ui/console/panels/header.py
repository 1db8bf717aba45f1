"""The top bar: the airport, the clock, the drag mode, and how good the plan is."""

from collections.abc import Mapping

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QLayout, QSizePolicy, QWidget

from dman_gui.language import tr
from dman_gui.live.editor import Editor
from dman_gui.model.day import MAIN
from dman_gui.model.plan import AlertKind, Plan, Status
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.solver import warmup
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import ElidedText, Text, Tone, button, column, row
from dman_gui.ui.common.wording import tip

_STATUSES: dict[Status, tuple[str, Tone, str]] = {
    Status.OPTIMAL: (tr("Optimal"), "good", tr("Proven best for the whole list.")),
    Status.WINDOW_OPTIMAL: (tr("Best by window"), "good", tr("Each window is proven best.")),
    Status.TIME_LIMIT: (tr("Best found"), "warning", tr("A limit ended the search early.")),
    Status.FCFS: ("FCFS", "", "FCFS"),
}
_PLACE_WIDTH = 100
_SPACING = 14


class Figure(QWidget):
    """A caption over a value, with a button on either side if it is given two.

    It only ever widens, so that a new value neither shifts the header nor lays out the window.
    """

    def __init__(self, caption: str, usual: str, *steps: QWidget) -> None:
        super().__init__()
        self.value = Text("–", theme.sans(17, bold=True))
        self.value.setFixedSize(self.value.fontMetrics().horizontalAdvance(usual), 24)
        line = row(*steps[:1], self.value, *steps[1:], None, spacing=2)
        if steps:
            self.value.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setLayout(column(None, Text(caption, theme.sans(10), "muted"), line, spacing=0))

    def say(self, text: str, tone: Tone = "", *explanation: str) -> None:
        self.value.say(text, tone)
        width = self.value.fontMetrics().horizontalAdvance(text) + 2
        self.value.setFixedWidth(max(width, self.value.width()))
        self.setToolTip(tip(*explanation))


class Header(QFrame):
    """In a narrow window, what the menus and charts also offer gives way."""

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setObjectName("header")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.airport = ElidedText(font=theme.sans(17, bold=True))
        self._setting = ElidedText(font=theme.sans(11), tone="muted")
        place = _group(column(self.airport, self._setting, spacing=0))
        place.setMinimumWidth(_PLACE_WIDTH)
        place.setMaximumWidth(220)
        self.clock = button(actions["set_clock"], flat=True)
        self.clock.setFixedSize(130, 38)
        speed = button(actions["faster"])
        speed.setFixedWidth(48)
        history = _group(row(button(actions["undo"]), button(actions["redo"]), spacing=4))
        export = button(actions["export"])
        self.delay = Figure(tr("TOTAL DELAY"), "00:00:00")
        self.saved = Figure(tr("SAVED ON FCFS"), "0:00:00 (00%)")
        steps = (
            button(actions[name], flat=True) for name in ("previous_sequence", "next_sequence")
        )
        self.sequences = Figure(tr("EQUAL-COST IN VIEW"), "0 of 000", *steps)
        self.status = Figure(tr("PLAN"), "Your order · rules met")
        self._row = row(
            place,
            row(self.clock, button(actions["play"]), speed, spacing=4),
            row(button(actions["equal_cost"]), button(actions["what_if"]), spacing=2),
            *(history, export, None, self.delay, self.saved, self.sequences, self.status),
            spacing=_SPACING,
        )
        self._row.setContentsMargins(15, 4, 12, 8)
        self.setLayout(self._row)
        self._spare = (self.saved, history, export)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._give_way()
        return super().event(event)

    def _give_way(self) -> None:
        widths = {part: part.minimumSizeHint().width() + _SPACING for part in self._spare}
        room = self.width() - self._row.minimumSize().width()
        room += sum(width for part, width in widths.items() if not part.isHidden())
        for part, width in widths.items():
            room -= width
            part.setHidden(room < 0)

    def show_editor(self, editor: Editor) -> None:
        scenario, shown = editor.scenario, editor.shown
        self.airport.say(scenario.airport.icao)
        if editor.active_branch == MAIN:
            self._setting.say(scenario.configuration or scenario.airport.name, "muted")
        else:
            self._setting.say(tr("Branch: {name}").format(name=editor.active_branch), "warning")
        self._setting.setToolTip(tip(self._setting.text(), scenario.title))
        self.clock.setFont(theme.sans(15) if scenario.now is None else theme.mono(24))
        clock = tr("Set the clock") if scenario.now is None else hhmmss(scenario.now)
        self.clock.defaultAction().setIconText(clock)
        if shown is None:
            self.delay.say("–")
            self.saved.say("–")
        else:
            self._show_figures(shown.plan)
        self._show_status(editor)

    def _show_figures(self, plan: Plan) -> None:
        fcfs = plan.fcfs_total_delay_s
        last = (
            tr("Last take-off {time}").format(time=hhmm(plan.flights[-1].ttot))
            if plan.flights
            else ""
        )
        self.delay.say(duration(plan.total_delay_s), "", tr("The sum of TTOT minus ETOT"), last)
        saved = fcfs - plan.total_delay_s
        share = f" ({abs(saved) / fcfs:.0%})" if fcfs and saved else ""
        tone: Tone = "good" if saved > 0 else "warning" if saved < 0 else ""
        note = tr("FCFS would give {delay}").format(delay=duration(fcfs))
        self.saved.say(duration(saved) + share, tone, note)

    def _show_status(self, editor: Editor) -> None:
        shown = editor.shown
        if editor.interim and editor.busy and not warmup.is_compiled():
            note = tr("The search is being compiled. This takes up to a minute, and only once.")
            self.status.say(tr("FCFS · compiling…"), "warning", note)
        elif editor.interim and editor.busy:
            note = tr("FCFS stands in until the search is done.")
            self.status.say(tr("FCFS · optimising…"), "warning", note)
        elif editor.busy:
            self.status.say(tr("Replanning…"), "muted")
        elif shown is None or editor.branches[editor.active_branch] is None:
            self.status.say(tr("No new plan"), "bad", tr("The alerts say why."))
        else:
            name, tone, note = _STATUSES[shown.plan.status]
            if shown.plan.status is Status.OPTIMAL and shown.scenario.now is not None:
                name, note = (
                    tr("Best steady"),
                    tr("Proven best, given TSATs and who is moving."),
                )
            if shown.scenario.choices and tone == "good":
                name, note = tr("Your order"), note + " " + tr("Your choices are kept.")
            bound = tr("No such plan has less weighted delay than {delay}.")
            bound = bound.format(delay=duration(shown.plan.lower_bound_s))
            missed = any(alert.kind is AlertKind.SLOT_MISSED for alert in shown.plan.alerts)
            text = tr("{status} · rules met")
            if any(choice.past_shift_limit for choice in shown.scenario.choices):
                text, tone = tr("{status} · past shift limit"), "warning"
            if missed:
                text, tone = tr("{status} · slot missed"), "warning"
            self.status.say(text.format(status=name), tone, note, bound)


def _group(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget
