"""The top bar: the airport, the clock, the drag mode, and how good the plan is."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from dman_gui.files.exports.summary import gap, limit_text, saving_text
from dman_gui.language import N_, tr, worded
from dman_gui.live.editor import Editor
from dman_gui.model.answers import Outcome, RunwaySaving
from dman_gui.model.day import MAIN
from dman_gui.model.messages import full_stop
from dman_gui.model.plan import Plan, Status
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.solver import warmup
from dman_gui.ui.common import theme
from dman_gui.ui.common.clock import Clock, ClockControls
from dman_gui.ui.common.event_filters import OnLayoutChange
from dman_gui.ui.common.header import Figure, Title
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import button, holder, row

_STATUSES: dict[Status, tuple[str, Tone, str]] = {
    Status.OPTIMAL: (N_("Optimal"), "good", N_("Proven best for the whole list.")),
    Status.WINDOW_OPTIMAL: (N_("Best by window"), "good", N_("Each window is proven best.")),
    Status.TIME_LIMIT: (N_("Best found"), "warning", ""),
    Status.FCFS: ("FCFS", "", "FCFS"),
}
_TITLE_WIDTH = 164
_SPACING = 14


class Header(QFrame):
    """The top bar. A narrow window leaves out those parts that the menus or charts also offer."""

    def __init__(self, actions: Mapping[str, QAction], clock: Clock) -> None:
        super().__init__()
        self.setObjectName("header")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.title = Title(_TITLE_WIDTH)
        self.clock = button(actions["set_clock"], flat=True)
        self.clock.setFixedSize(130, 38)
        self.controls = ClockControls(clock, actions["play"])
        history = holder(row(button(actions["undo"]), button(actions["redo"]), spacing=4))
        export = button(actions["export"])
        self.delay = Figure(tr("TOTAL DELAY"), "00:00:00")
        self.saved = Figure(tr("SAVED ON FCFS"), "0:00:00 (00%)")
        steps = (
            button(actions[name], flat=True) for name in ("previous_sequence", "next_sequence")
        )
        self.sequences = Figure(
            tr("EQUAL-COST IN VIEW"),
            tr("{number} of {count}").format(number=0, count="0,000"),
            *steps,
        )
        self.choose_runways = button(actions["choose_runways"])
        self.runway_saving = Figure(tr("SAVED BY RUNWAYS"), "00:00")
        self.status = Figure(tr("PLAN"), tr("{status} · rules met").format(status=tr("Your order")))
        self._row = row(
            self.title,
            row(self.clock, self.controls, spacing=4),
            row(button(actions["equal_cost"]), button(actions["what_if"]), spacing=2),
            *(self.choose_runways, history, export, None),
            *(self.delay, self.saved, self.runway_saving, self.status, self.sequences),
            spacing=_SPACING,
        )
        self._row.setContentsMargins(15, 4, 12, 8)
        self.setLayout(self._row)
        self._spare = (
            *(self.runway_saving, self.choose_runways),
            *(self.sequences, self.saved, history, export),
        )
        self._unwanted: set[QWidget] = set()
        OnLayoutChange(self, self._hide_what_does_not_fit)

    def _hide_what_does_not_fit(self) -> None:
        widths = {part: part.minimumSizeHint().width() + _SPACING for part in self._spare}
        room = self.width() - self._row.minimumSize().width()
        room += sum(width for part, width in widths.items() if not part.isHidden())
        for part, width in widths.items():
            room -= 0 if part in self._unwanted else width
            part.setHidden(room < 0 or part in self._unwanted)

    def show_editor(self, editor: Editor) -> None:
        scenario, shown = editor.scenario, editor.shown
        if editor.active_branch == MAIN:
            detail = scenario.configuration or scenario.airport.name
            self.title.say(scenario.airport.icao, detail, "muted", scenario.title)
        else:
            detail = tr("What-if: {name}").format(name=editor.active_branch)
            self.title.say(scenario.airport.icao, detail, "warning", scenario.title)
        self.clock.setFont(theme.sans(15) if scenario.now is None else theme.mono(24))
        clock = tr("Set the clock") if scenario.now is None else hhmmss(scenario.now)
        self.clock.defaultAction().setIconText(clock)
        if shown is None:
            self.delay.say("–")
            self.saved.say("–")
        else:
            self._show_figures(shown.plan)
        self._show_status(editor)
        self._show_runway_parts(scenario)

    def show_runway_saving(self, saving: RunwaySaving | None, shown: Outcome | None) -> None:
        if saving is None or shown is None:
            self.runway_saving.say("…", "muted")
            return
        tone: Tone = "good" if saving.delay_s > 0 or saving.slots > 0 else ""
        note = saving_text(saving, shown.plan, duration(abs(saving.delay_s)))
        scope = tr("Your own moves count too. Started and pinned flights keep their runways.")
        self.runway_saving.say(f"{duration(saving.delay_s)} · {saving.moved} ↔", tone, note, scope)

    def _show_runway_parts(self, scenario: Scenario) -> None:
        unwanted: set[QWidget] = set()
        if not scenario.settings.choose_runways:
            unwanted.add(self.runway_saving)
            if len(scenario.airport.runways) == 1:
                unwanted.add(self.choose_runways)
        if unwanted != self._unwanted:
            self._unwanted = unwanted
            self._hide_what_does_not_fit()

    def show_sequences(self, text: str) -> None:
        note = tr("Orders of the flights in view that cost the same, fewest moves first.")
        why = tr("Not counted: there are too many to search, or issued TSATs hold the order.")
        self.sequences.say(text, "", note, why if text == "–" else "")

    def _show_figures(self, plan: Plan) -> None:
        fcfs = plan.fcfs_total_delay_s
        last = (
            tr("Last take-off {time}").format(time=hhmm(plan.flights[-1].ttot))
            if plan.flights
            else ""
        )
        weighted = ""
        if plan.weighted_delay_s != plan.total_delay_s:
            weighted = tr("Weighted: {delay}").format(delay=duration(plan.weighted_delay_s))
        meaning = tr("The sum of TTOT minus ETOT")
        if any(planned.detour.seconds for planned in plan.flights):
            meaning = tr("The sum of TTOT minus the earliest ETOT with no taxiway closed")
        elif any(planned.extra_taxi_s for planned in plan.flights):
            meaning = tr("The sum of TTOT minus the earliest ETOT on any allowed runway")
        self.delay.say(duration(plan.total_delay_s), "", meaning, weighted, last)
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
        elif editor.improving and shown:
            text = tr("Searching · gap {gap:.1%}").format(gap=gap(shown.plan))
            note = tr("This is the best plan so far, and a better one may follow.")
            self.status.say(text, "warning", note, _bound_text(shown.plan))
        elif editor.busy:
            self.status.say(tr("Replanning…"), "muted")
        elif shown is None or editor.branches[editor.active_branch] is None:
            self.status.say(tr("No new plan"), "bad", tr("The alerts say why."))
        else:
            name, tone, note = _STATUSES[shown.plan.status]
            name, note = tr(name), tr(note) or worded(full_stop(limit_text(shown.plan.limit)))
            if shown.plan.status is Status.OPTIMAL and shown.scenario.now is not None:
                name = tr("Best from here")
                note = tr("Proven best, given the TSATs already issued and who is already moving.")
            if shown.scenario.choices and tone == "good":
                name, note = tr("Your order"), note + " " + tr("Your choices are kept.")
            text = tr("{status} · rules met")
            if any(choice.past_shift_limit for choice in shown.scenario.choices):
                text, tone = tr("{status} · past shift limit"), "warning"
            if shown.plan.slots_missed:
                text, tone = tr("{status} · slot missed"), "warning"
            self.status.say(text.format(status=name), tone, note, _bound_text(shown.plan))


def _bound_text(plan: Plan) -> str:
    text = tr("No such plan has less weighted delay than {delay}.")
    if gap(plan):
        text = tr("No such plan has less weighted delay than {delay}, a gap of {gap:.1%}.")
    return text.format(delay=duration(plan.lower_bound_s), gap=gap(plan))
