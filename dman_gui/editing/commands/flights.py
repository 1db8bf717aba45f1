"""Commands on a flight's plan data."""

from dataclasses import dataclass, fields, replace

from dman_gui.language import later, tr, trn
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.pins import given_times

_FIELD_LABELS = {
    "tobt": later("Set TOBT of {flight}"),
    "eobt": later("Set EOBT of {flight}"),
    "ctot": later("Set CTOT of {flight}"),
    "pin": later("Set pin of {flight}"),
    "weight": later("Set weight of {flight}"),
}
_TIMING = ("eobt", "tobt", "etot", "taxi_s", "ctot", "pin", "runway", "fix")


@dataclass(frozen=True, slots=True)
class AddFlight:
    """The flight gets a new id if its own is taken."""

    flight: Flight

    def label(self, scenario: Scenario) -> str:
        return tr("Add {what}").format(what=self.flight.callsign)

    def apply(self, scenario: Scenario) -> Scenario:
        flight = self.flight
        if flight.id in scenario.by_id:
            flight = replace(flight, id=scenario.next_id)
        return replace(scenario, flights=(*scenario.flights, flight))


@dataclass(frozen=True, slots=True)
class EditFlight:
    """Replaces the flight that has the same id."""

    flight: Flight

    def label(self, scenario: Scenario) -> str:
        changed = _changed_fields(flight_of(scenario, self.flight.id), self.flight)
        if len(changed) == 1 and changed[0] in _FIELD_LABELS:
            return tr(_FIELD_LABELS[changed[0]]).format(flight=self.flight.callsign)
        return tr("Edit {what}").format(what=self.flight.callsign)

    def apply(self, scenario: Scenario) -> Scenario:
        old, new = flight_of(scenario, self.flight.id), self.flight
        changed = _changed_fields(old, new)
        if "tobt" in changed or "eobt" in changed:
            scenario, new = _revise_off_block(scenario, old, new)
        if any(name in _TIMING for name in changed):
            scenario = loosen_choices(scenario, new.id)
        scenario = with_flight(scenario, new)
        if "pin" in changed:
            _refuse_lapsed_pin(scenario, new)
        return scenario


@dataclass(frozen=True, slots=True)
class _SetTime:
    flight_id: int
    time: Time | None
    """None clears it."""

    def _revised(self, flight: Flight) -> Flight:
        raise NotImplementedError

    def _edit(self, scenario: Scenario) -> EditFlight:
        return EditFlight(self._revised(flight_of(scenario, self.flight_id)))

    def label(self, scenario: Scenario) -> str:
        return self._edit(scenario).label(scenario)

    def apply(self, scenario: Scenario) -> Scenario:
        return self._edit(scenario).apply(scenario)


class SetTobt(_SetTime):
    def _revised(self, flight: Flight) -> Flight:
        return replace(flight, tobt=self.time)


class SetCtot(_SetTime):
    def _revised(self, flight: Flight) -> Flight:
        return replace(flight, ctot=self.time)


class SetPin(_SetTime):
    def _revised(self, flight: Flight) -> Flight:
        return replace(flight, pin=self.time)


@dataclass(frozen=True, slots=True)
class RemoveFlights:
    flight_ids: frozenset[int]

    def label(self, scenario: Scenario) -> str:
        return tr("Remove {what}").format(what=name_flights(scenario, self.flight_ids))

    def apply(self, scenario: Scenario) -> Scenario:
        gone = self.flight_ids
        return replace(
            scenario,
            flights=tuple(flight for flight in scenario.flights if flight.id not in gone),
            choices=tuple(c.without(gone) for c in scenario.choices if c.flight_id not in gone),
            published={i: times for i, times in scenario.published.items() if i not in gone},
        )


@dataclass(frozen=True, slots=True)
class ReleaseChoices:
    flight_ids: frozenset[int] | None = None
    """None releases all. A flight's partner in a swap goes with it."""

    def label(self, scenario: Scenario) -> str:
        if self.flight_ids is None:
            return tr("Release all choices")
        return tr("Release {what}").format(what=name_flights(scenario, self.flight_ids))

    def apply(self, scenario: Scenario) -> Scenario:
        ids = self.flight_ids
        kept = (
            choice
            for choice in scenario.choices
            if ids is not None and choice.flight_id not in ids and choice.partner_id not in ids
        )
        return replace(scenario, choices=tuple(kept))


def flight_of(scenario: Scenario, flight_id: int) -> Flight:
    if flight_id not in scenario.by_id:
        raise ConflictError("that flight is no longer in the list", (flight_id,))
    return scenario.by_id[flight_id]


def with_flight(scenario: Scenario, new: Flight) -> Scenario:
    flights = tuple(new if flight.id == new.id else flight for flight in scenario.flights)
    return replace(scenario, flights=flights)


def name_flights(scenario: Scenario, flight_ids: frozenset[int]) -> str:
    if len(flight_ids) == 1:
        return flight_of(scenario, min(flight_ids)).callsign
    count = len(flight_ids)
    return trn("{count} flight", "{count} flights", count).format(count=count)


def _refuse_lapsed_pin(scenario: Scenario, flight: Flight) -> None:
    """An old pin lapses when events overtake it. A new one that they already have is a mistake."""
    if flight.pin is not None and (breach := given_times(scenario).lapsed.get(flight.id)):
        raise ConflictError(f"impossible pin: {breach.text}", breach.flight_ids)


def _changed_fields(old: Flight, new: Flight) -> list[str]:
    return [f.name for f in fields(Flight) if getattr(old, f.name) != getattr(new, f.name)]


def _revise_off_block(scenario: Scenario, old: Flight, new: Flight) -> tuple[Scenario, Flight]:
    """A new TOBT that is still before the TSAT costs the flight neither its place nor its TSAT."""
    times = scenario.published.get(old.id)
    if times is None or old.off_block is None or new.off_block is None:
        return scenario, replace(new, queued_at=None)
    in_time = old.eobt == new.eobt and new.off_block <= times.tsat
    queued_at = old.off_block if old.queued_at is None else old.queued_at
    keeps_place = in_time and queued_at < new.off_block
    published = {**scenario.published, old.id: replace(times, firm=in_time, due=None)}
    return (
        replace(scenario, published=published),
        replace(new, queued_at=queued_at if keeps_place else None),
    )


def loosen_choices(scenario: Scenario, flight_id: int) -> Scenario:
    """A choice is about the flights that were moved: a mere neighbour must not drag them along."""
    choices = []
    for choice in scenario.choices:
        if choice.flight_id == flight_id and choice.partner_id is not None:
            choice = choice.without((choice.ahead | choice.behind) - {choice.partner_id})
        elif flight_id not in (choice.flight_id, choice.partner_id):
            choice = choice.without(frozenset({flight_id}))
        choices.append(choice)
    return replace(scenario, choices=tuple(choices))
