"""Entering a departure, one of its times, or an arrival."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from dman_gui.language import N_, tr
from dman_gui.live.events import Change
from dman_gui.live.events.conditions import SetArrival
from dman_gui.live.events.flights import AddFlight, EditFlight
from dman_gui.live.events.progress import SetState
from dman_gui.model.amendments import changed_values
from dman_gui.model.flight import MAX_WEIGHT, MIN_WEIGHT, Arrival, Flight, FlightState
from dman_gui.model.plan import Alert, PlannedFlight
from dman_gui.model.times import Time, hhmmss
from dman_gui.rules.ground.usable_entries import usable_entries
from dman_gui.ui.common.fields import (
    Choose,
    ChooseMany,
    TimeEntry,
    check_box,
    length_entry,
    number_entry,
    text_entry,
    window_entry,
)
from dman_gui.ui.common.form import Form
from dman_gui.ui.common.wording import state_name
from dman_gui.ui.console.session import Session

_WEIGHT_HINT = N_("Priority: how many times this flight's delay counts")


def edit_flight(parent: QWidget, session: Session, flight: Flight | None, around: Time) -> None:
    """None adds a flight."""
    airport, auto = session.scenario.airport, tr("Automatic")
    old = flight or Flight(id=session.scenario.next_id, callsign="")
    title = tr("Edit {callsign}").format(callsign=old.callsign) if flight else tr("Add a departure")
    form = Form(parent, title, tr("It needs a callsign and one of EOBT, TOBT and ETOT."))
    callsign = form.add(tr("Callsign"), text_entry(old.callsign))
    type_ = form.add(tr("Type"), text_entry(old.type), tr("ICAO designator, such as A320"))
    wake = form.add(tr("Wake"), Choose(airport.wake.categories, old.wake, tr("From the type")))
    fix = form.add(tr("Fix"), Choose(airport.fixes, old.fix, tr("None")))
    runway = form.add(tr("Runway"), Choose(airport.runways, old.runway, auto))
    allowed = ChooseMany(airport.runways, old.allowed_runways)
    hint = tr("For runway choice. With none ticked, those that serve its fix")
    form.add(tr("Allowed runways"), allowed, hint)
    aprons = (apron.name for apron in airport.taxi.aprons)
    apron = form.add(tr("Apron"), Choose(aprons, old.apron, tr("From the stand")))
    stand = form.add(tr("Stand"), text_entry(old.stand))
    sid = form.add("SID", text_entry(old.sid))
    dest = form.add(tr("Destination"), text_entry(old.dest))
    form.next_column()
    eobt = form.add("EOBT", TimeEntry(old.eobt, around))
    tobt = form.add("TOBT", TimeEntry(old.tobt, around))
    etot = form.add("ETOT", TimeEntry(old.etot, around))
    taxi = form.add(tr("Taxi (min)"), length_entry(old.taxi_s))
    taxi.setPlaceholderText(auto)
    ctot = form.add("CTOT", TimeEntry(old.ctot, around))
    slot_window = form.add(
        tr("Slot window (min)"),
        window_entry(old.slot_window_s, airport.slot_window_s),
        tr("Before and after the CTOT. An EDCT has -5 +5"),
    )
    pin = form.add(tr("Pin"), TimeEntry(old.pin, around), tr("The TTOT is exactly this"))
    weight = form.add(
        tr("Weight"), number_entry(old.weight, MIN_WEIGHT, MAX_WEIGHT), tr(_WEIGHT_HINT)
    )
    intersection = form.add("", check_box(tr("From an intersection"), old.intersection))
    intersection_name = form.add(
        tr("Intersection"),
        text_entry(old.intersection_name),
        tr("Its name, such as N7. Flights from the same one keep the full-length wake gap"),
    )
    intersection_name.textEdited.connect(lambda: intersection.setChecked(True))
    remark = form.add(tr("Remark"), text_entry(old.remark, upper=False))

    def submit() -> Alert | None:
        new = replace(
            old,
            callsign=callsign.required(),
            type=type_.value() or "",
            wake=wake.value(),
            fix=fix.value(),
            runway=runway.value(),
            allowed_runways=allowed.value(),
            apron=apron.value(),
            stand=stand.value() or "",
            sid=sid.value() or "",
            dest=dest.value() or "",
            remark=remark.value() or "",
            eobt=eobt.value(),
            tobt=tobt.value(),
            etot=etot.value(),
            taxi_s=taxi.value(),
            ctot=ctot.value(),
            slot_window_s=slot_window.value(),
            pin=pin.value(),
            weight=weight.value() or 1.0,
            intersection=intersection.isChecked(),
            intersection_name=(intersection.isChecked() and intersection_name.value()) or "",
        )
        refusal = session.do(
            EditFlight(old.id, changed_values(old, new)) if flight else AddFlight(new)
        )
        if refusal is None and flight is None:
            session.select(new.id)
        return refusal

    form.ask(submit)


def edit_weight(parent: QWidget, session: Session, flight: Flight) -> None:
    form = Form(
        parent, tr("Priority of {callsign}").format(callsign=flight.callsign), tr(_WEIGHT_HINT)
    )
    weight = form.add(tr("Weight"), number_entry(flight.weight, MIN_WEIGHT, MAX_WEIGHT))
    form.ask(lambda: session.do(EditFlight(flight.id, {"weight": weight.value() or 1.0})))


def edit_time(
    parent: QWidget,
    session: Session,
    flight: Flight,
    name: str,
    entry: TimeEntry,
    change: Callable[[int, Time | None], Change],
) -> None:
    title = tr("{name} of {callsign}").format(name=name, callsign=flight.callsign)
    form = Form(parent, title, tr("Type a time, or +10 for ten minutes later. Empty clears it."))
    form.add(name, entry)
    form.ask(lambda: session.do(change(flight.id, entry.value())))


def edit_state(parent: QWidget, session: Session, flight: Flight, around: Time) -> None:
    title = tr("State of {callsign}").format(callsign=flight.callsign)
    form = Form(
        parent, title, tr("For a report that comes late, or was wrong. An empty time means now.")
    )
    states = {state: state_name(state) for state in FlightState}
    chosen = form.add(tr("State"), Choose(states, flight.state, texts=states))
    was_at = max(flight.actual_times.values(), default=None)
    entry = form.add(tr("Actual time"), TimeEntry(was_at, around), "ASRT, ASAT, AOBT, ATOT")

    def show_its_time() -> None:
        known = flight.actual_times.get(FlightState(chosen.value()))
        entry.setText("" if known is None else hhmmss(known))

    chosen.currentIndexChanged.connect(show_its_time)

    def submit() -> Alert | None:
        state, at = FlightState(chosen.value()), entry.value()
        return session.do(
            SetState(flight.id, state, None if at == flight.actual_times.get(state) else at)
        )

    form.ask(submit)


def edit_entry(parent: QWidget, session: Session, planned: PlannedFlight) -> None:
    flight, layout = planned.flight, session.scenario.airport.layout
    form = Form(
        parent,
        tr("Holding point of {callsign}").format(callsign=flight.callsign),
        tr("Aircraft at one holding point leave in the order in which they came."),
    )
    unsent = replace(flight, entry="")
    names = (*usable_entries(layout, unsent, planned.runway, planned.detour.closed), planned.entry)
    is_waiting = flight.state is FlightState.AT_RUNWAY
    neither = tr("Out of the queue") if is_waiting else tr("As proposed")
    chosen = form.add(tr("Holding point"), Choose(sorted(set(names)), flight.entry, neither))

    def submit() -> Alert | None:
        entry = chosen.value()
        if is_waiting and not entry:
            return session.do(SetState(flight.id, FlightState.OFF_BLOCK))
        return session.do(SetState(flight.id, flight.state, runway=planned.runway, entry=entry))

    form.ask(submit)


def edit_arrival(parent: QWidget, session: Session, arrival: Arrival, *, new: bool) -> None:
    title = tr("Add an arrival") if new else tr("Edit {callsign}").format(callsign=arrival.callsign)
    form = Form(
        parent, title, tr("It holds take-offs from its runway, and from any that depend on that.")
    )
    callsign = form.add(tr("Callsign"), text_entry(arrival.callsign))
    eldt = form.add("ELDT", TimeEntry(arrival.eldt, arrival.eldt))
    runways = session.scenario.airport.landing_runways
    runway = form.add(tr("Runway"), Choose(runways, arrival.runway, tr("Another runway")))
    type_ = form.add(tr("Type"), text_entry(arrival.type))

    def submit() -> Alert | None:
        entered = Arrival(
            id=arrival.id,
            callsign=callsign.required(),
            eldt=eldt.required(),
            runway=runway.value(),
            type=type_.value() or "",
        )
        return session.do(SetArrival(entered))

    form.ask(submit)
