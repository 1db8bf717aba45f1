"""Forms for the planning settings, a measure, the clock, the runways in use and a what-if."""

from dataclasses import replace
from itertools import count

from PySide6.QtWidgets import QWidget

from dman_gui.language import tr
from dman_gui.live.events.conditions import (
    AddMeasures,
    ReplaceMeasure,
    SetConfiguration,
    SetSettings,
)
from dman_gui.live.events.progress import SetClock
from dman_gui.model.measures import Measure
from dman_gui.model.plan import Alert
from dman_gui.model.settings import Method
from dman_gui.model.times import HOUR, Time
from dman_gui.ui.common import measure_forms
from dman_gui.ui.common.fields import (
    Choose,
    TimeEntry,
    check_box,
    count_entry,
    length_entry,
    number_entry,
    text_entry,
)
from dman_gui.ui.common.form import Form
from dman_gui.ui.console.session import Session

_MOST_SHIFT = 1000


def edit_settings(parent: QWidget, session: Session) -> None:
    old = session.scenario.settings
    note = tr("Each window is optimised, its first step is fixed, and the horizon moves on.")
    form = Form(parent, tr("Planning settings"), note)
    window = form.add(tr("Window (min)"), length_entry(old.window_s))
    window.setPlaceholderText(tr("whole list"))
    step = form.add(tr("Step (min)"), length_entry(old.step_s))
    hint = tr("How many places a flight may end from its FCFS place")
    shift = form.add(tr("Shift limit"), count_entry(old.max_shift, _MOST_SHIFT), hint)
    limit = form.add(tr("Time limit (s)"), number_entry(old.time_limit_s, 0, HOUR))
    for entry in (shift, limit):
        entry.setPlaceholderText(tr("none"))
    methods = {Method.OPTIMAL: tr("Least delay"), Method.FCFS: tr("First come, first served")}
    method = form.add(tr("Method"), Choose(methods, old.method, texts=methods))
    choose_runways = form.add("", check_box(tr("Choose runways"), old.choose_runways))

    def submit() -> Alert | None:
        new = replace(
            old,
            method=Method(method.value()),
            window_s=window.value(),
            step_s=step.required(),
            max_shift=shift.value(),
            time_limit_s=limit.value(),
            choose_runways=choose_runways.isChecked(),
        )
        return session.do(SetSettings(new))

    form.ask(submit)


def edit_measure(
    parent: QWidget, session: Session, measure: Measure, around: Time, *, new: bool
) -> None:
    form = Form(parent, *map(tr, measure_forms.KINDS[type(measure)]))
    read = measure_forms.add_fields(form, measure, session.scenario.airport, around)

    def submit() -> Alert | None:
        return session.do(AddMeasures((read(),)) if new else ReplaceMeasure(measure, read()))

    form.ask(submit)


def set_clock(parent: QWidget, session: Session, suggested: Time) -> None:
    note = tr(
        "With a clock, TSATs are issued. An earlier time takes back all reports after it. "
        "Empty turns the clock off."
    )
    form = Form(parent, tr("Set the clock"), note)
    now = session.scenario.now
    time = form.add(tr("Time"), TimeEntry(suggested if now is None else now, suggested))
    flown = form.add("", check_box(tr("Earlier flights have left as planned"), True))

    def submit() -> Alert | None:
        if time.value() == now:
            return None
        return session.do(SetClock(time.value(), fly_as_planned=flown.isChecked()))

    form.ask(submit)


def choose_configuration(parent: QWidget, session: Session) -> None:
    scenario = session.scenario
    note = tr("For flights that name no runway. To change during the day, add a runway change.")
    form = Form(parent, tr("Runway configuration"), note)
    names = Choose(scenario.airport.configurations, scenario.configuration, tr("All runways"))
    form.add(tr("In use"), names)
    form.ask(lambda: session.do(SetConfiguration(names.value())))


def new_branch(parent: QWidget, session: Session) -> None:
    note = tr("A copy in which you can change anything. Compare it, then adopt or discard it.")
    form = Form(parent, tr("New what-if"), note)
    names = (tr("What-if {number}").format(number=number) for number in count(1))
    free = next(name for name in names if name not in session.editor.branches)
    name = form.add(tr("Name"), text_entry(free, upper=False))
    form.ask(lambda: session.editor.branch(name.required()))
