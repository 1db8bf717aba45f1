"""What an export holds, whatever its format."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta, timezone
from typing import TypeAlias

from dman_gui.files.lists import Field
from dman_gui.files.toml import minutes
from dman_gui.model.answers import RunwaySaving
from dman_gui.model.day import MAIN
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time, to_datetime
from dman_gui.rules.taxi import TaxiTimes

Value: TypeAlias = str | int | float | bool | datetime | None

COLUMNS = ("callsign", "type", "wake", "runway", "fix", "eobt", "etot", "ttot", "tsat", "delay_s")
# Scripts know a flight at the runway as off-block, with a time in the at_runway column.
_STATE_WORDS = {FlightState.PLANNED: None, FlightState.AT_RUNWAY: FlightState.OFF_BLOCK.value}


@dataclass(frozen=True, slots=True)
class Selection:
    """Part of a plan. The default is all of it."""

    runways: tuple[str, ...] = ()
    period: Period = field(default_factory=Period)
    """Of TTOTs."""

    def holds(self, runway: str, time: Time) -> bool:
        return (not self.runways or runway in self.runways) and self.period.holds(time)


@dataclass(frozen=True)
class Export:
    """A plan, with the part of it that is to be written."""

    scenario: Scenario
    plan: Plan
    selection: Selection = field(default_factory=Selection)
    figures: Mapping[str, int | None] = field(default_factory=dict)
    """Further figures for JSON, such as `optimal_sequences`."""
    runway_saving: RunwaySaving | None = None
    branch: str = MAIN

    @property
    def what_if(self) -> str | None:
        return None if self.branch == MAIN else self.branch

    @property
    def flights(self) -> list[PlannedFlight]:
        return [p for p in self.plan.flights if self.selection.holds(p.runway, p.ttot)]

    def moment(self, time: Time | None) -> datetime | None:
        """With the list's offset from UTC, if it gave one."""
        if time is None:
            return None
        offset_s = self.scenario.utc_offset_s
        zone = None if offset_s is None else timezone(timedelta(seconds=offset_s))
        return to_datetime(time).replace(tzinfo=zone)

    def table(self) -> tuple[list[str], list[list[Value]]]:
        """`COLUMNS`, then those further columns that some flight needs to be read back as it is."""
        taxi_times = TaxiTimes(self.scenario)
        records = [
            self._record(planned, taxi_times.seconds(planned.flight, planned.runway))
            for planned in self.flights
        ]
        extras = [name for name in (records[0] if records else ()) if name not in COLUMNS]
        used = [name for name in extras if any(record[name] is not None for record in records)]
        names = [*COLUMNS, *used]
        return names, [[record[name] for name in names] for record in records]

    def _record(self, planned: PlannedFlight, taxi_s: int) -> dict[str, Value]:
        """`taxi_s` is without de-icing, which the same measures would add again."""
        flight = planned.flight
        eobt = flight.eobt
        if flight.expected_off_block is None and flight.etot is not None:
            eobt = flight.etot - taxi_s
        taxi_is_implied = flight.tobt is None and eobt == planned.etot - taxi_s
        lat, lon = flight.position or (None, None)
        return {
            "callsign": flight.callsign,
            "type": flight.type,
            "wake": planned.wake,
            "runway": planned.runway,
            "fix": flight.fix,
            "eobt": self.moment(eobt),
            "etot": self.moment(planned.etot),
            "ttot": self.moment(planned.ttot),
            "tsat": self.moment(planned.tsat),
            "delay_s": planned.delay_s,
            "start_at": None if self.scenario.now is None else self.moment(planned.start_at),
            "tobt": self.moment(flight.tobt),
            "taxi_min": None if taxi_is_implied else minutes(taxi_s),
            "ctot": self.moment(flight.ctot),
            "slot_window_min": " ".join(str(minutes(s)) for s in flight.slot_window_s or ())
            or None,
            "pin": self.moment(flight.pin),
            "weight": None if flight.weight == 1 else whole_if_possible(flight.weight),
            "allowed_runways": " ".join(flight.allowed_runways) or None,
            "listed_runway": planned.listed_runway or None,
            "extra_taxi_s": planned.extra_taxi_s or None,
            "dest": flight.dest or None,
            "sid": flight.sid or None,
            "apron": flight.apron or None,
            "stand": flight.stand or None,
            "lat": lat,
            "lon": lon,
            "intersection": (flight.intersection_name or True) if flight.intersection else None,
            "state": _STATE_WORDS.get(flight.state, flight.state.value),
            Field.ASRT.stored_name: self.moment(flight.asrt),
            "asat": self.moment(flight.asat),
            "aobt": self.moment(flight.aobt),
            "at_runway": self.moment(flight.at_runway_since),
            "atot": self.moment(flight.atot),
            "remark": flight.remark or None,
            "branch": self.what_if,
        }


def whole_if_possible(number: float) -> int | float:
    return int(number) if number == int(number) else round(number, 3)
