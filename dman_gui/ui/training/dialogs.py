"""The instructor's dialogs: events to inject, and traffic to make up."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QWidget

from dman_gui.files.aircraft import icao_type
from dman_gui.files.airports import builtin_airports, load_airport
from dman_gui.language import N_, tr
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import Measure
from dman_gui.model.times import HOUR, MINUTE, Time, from_datetime
from dman_gui.rules.timing import round_down
from dman_gui.training.exercise import (
    MAX_SEED,
    USUAL_DATE,
    Cancellation,
    Change,
    Event,
    Exercise,
    NewCtot,
    NewTobt,
)
from dman_gui.training.making import MAX_RATE, USUAL_FLEET, TrafficMix, from_traffic, parse_mix
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common import measure_forms
from dman_gui.ui.common.fields import (
    Choose,
    Entry,
    TimeEntry,
    count_entry,
    length_entry,
    number_entry,
    text_entry,
)
from dman_gui.ui.common.form import Form
from dman_gui.ui.training.runner import Runner

Kind = type[Change] | None
"""None is a message alone."""

EVENTS: dict[Kind, tuple[str, str]] = {
    NewTobt: (N_("New TOBT"), N_("A flight that has not called yet will be ready at this time.")),
    NewCtot: (N_("New slot"), N_("The flight must take off in the window around it.")),
    Cancellation: (N_("Cancellation"), N_("For a flight that has not called yet.")),
    Flight: (N_("Extra departure"), ""),
    Arrival: (N_("Extra arrival"), ""),
    **dict[Kind, tuple[str, str]](measure_forms.KINDS.items()),
    None: (N_("Message"), N_("It appears as news, and changes nothing.")),
}


def can_inject(runner: Runner, kind: Kind) -> bool:
    if runner.shown is None or kind is None or not issubclass(kind, Measure):
        return True
    return measure_forms.applies(kind, runner.shown.exercise.scenario.airport)


def inject(parent: QWidget, runner: Runner, kind: Kind, selected: str) -> None:
    run = runner.shown
    if run is None:
        return
    runner.pause()
    form = Form(parent, *map(tr, EVENTS[kind]))
    read = _add_fields(form, kind, run, selected)
    text = form.add(tr("Announcement"), QLineEdit(maxLength=500))

    def submit() -> None:
        event = Event(run.now, read(), text.text().strip())
        # A trial on a copy, so that a refusal keeps the form open.
        (runner.shown or run).fork().inject(event)
        runner.inject(event)

    form.ask(submit)


def generate(parent: QWidget, done: Callable[[Exercise], None], current: Exercise) -> None:
    airports = {name.upper(): load_airport(name) for name in builtin_airports()}
    airports[current.scenario.airport.icao] = current.scenario.airport
    form = Form(parent, tr("Make up traffic"), tr("The same seed gives the same flights."))
    airport = form.add(tr("Airport"), Choose(airports, current.scenario.airport.icao))
    rate = form.add(tr("Departures an hour"), number_entry(40, 1, MAX_RATE))
    length = form.add(tr("Length (min)"), length_entry(30 * MINUTE))
    fleet = form.add(tr("Fleet mix"), _mix_entry(USUAL_FLEET), tr("Each type with its share"))
    fixes = form.add(tr("Fix mix"), _mix_entry({}), tr("Each fix with its share: HSN=2 ODULO=1"))
    fixes.setPlaceholderText(tr("all alike"))
    seed = form.add(tr("Seed"), count_entry(1, MAX_SEED))

    def submit() -> None:
        traffic = TrafficMix(
            start=from_datetime(USUAL_DATE) + 8 * HOUR,
            rate=rate.required(),
            length_s=length.required(),
            fleet=fleet.required(),
            fixes=fixes.value() or {},
            seed=seed.required(),
        )
        done(from_traffic(airports[airport.value()], traffic))

    form.setMinimumWidth(480)
    form.ask(submit)


def _mix_entry(mix: dict[str, float]) -> Entry[dict[str, float]]:
    return Entry(mix, lambda m: " ".join(f"{name}={n:g}" for name, n in m.items()), parse_mix)


def _add_fields(
    form: Form, kind: Kind, run: Simulation, selected: str
) -> Callable[[], Change | None]:
    airport, soon = run.exercise.scenario.airport, round_down(run.now, MINUTE) + 5 * MINUTE
    if kind is None:
        return lambda: None
    if issubclass(kind, Measure):
        suggested = measure_forms.suggest(kind, airport, soon)
        return measure_forms.add_fields(form, suggested, airport, run.now)
    if kind is Flight or kind is Arrival:
        return _movement(form, run, soon, landing=kind is Arrival)
    names = [
        n for n, a in run.aircraft.items() if kind is NewCtot or a.state is FlightState.PLANNED
    ]
    choice = form.add(tr("Flight"), Choose(names, selected if selected in names else ""))

    def callsign() -> str:
        if not names:
            raise InputError(tr("every flight has called already"))
        return choice.value()

    if kind is Cancellation:
        return lambda: Cancellation(callsign())
    revision = NewTobt if kind is NewTobt else NewCtot
    time = form.add("TOBT" if kind is NewTobt else "CTOT", TimeEntry(soon + 10 * MINUTE, run.now))
    return lambda: revision(callsign(), time.required())


def _movement(form: Form, run: Simulation, soon: Time, *, landing: bool) -> Callable[[], Change]:
    airport = run.exercise.scenario.airport
    callsign = form.add(tr("Callsign"), text_entry(""))
    callsign.setMaxLength(20)
    type_ = form.add(tr("Type"), text_entry("A320"))
    time = form.add("ELDT" if landing else "TOBT", TimeEntry(soon, run.now))
    if landing:
        runway = form.add(tr("Runway"), Choose(airport.landing_runways))
        return lambda: Arrival(
            id=0,
            callsign=callsign.required(),
            type=icao_type(type_.value() or ""),
            runway=runway.value(),
            eldt=time.required(),
        )
    fix = form.add(tr("Fix"), Choose(airport.fixes, blank=None if airport.fixes else tr("none")))
    return lambda: Flight(
        id=0,
        callsign=callsign.required(),
        type=icao_type(type_.value() or ""),
        fix=fix.value(),
        eobt=time.required(),
    )
