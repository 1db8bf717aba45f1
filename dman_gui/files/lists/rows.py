"""One row as a departure or an arrival."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from dman_gui.files.aircraft import categories_by
from dman_gui.files.lists import values
from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import FLIGHT_TIMES, READY_TIMES, Field
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.lists.table import Row
from dman_gui.model.flight import (
    CTOT_WINDOW_S,
    EDCT_WINDOW_S,
    MAX_WEIGHT,
    MIN_WEIGHT,
    Arrival,
    Flight,
    FlightState,
)
from dman_gui.model.messages import Message, some_of
from dman_gui.model.times import DAY, MINUTE, Time, hhmmss

_PROGRESS = {
    Field.ASRT: FlightState.READY,
    Field.ASAT: FlightState.APPROVED,
    Field.AOBT: FlightState.OFF_BLOCK,
    Field.AT_RUNWAY: FlightState.AT_RUNWAY,
    Field.ATOT: FlightState.AIRBORNE,
}
_VALUES: tuple[tuple[Field, str, Callable[[str], object]], ...] = (
    (Field.TYPE, "type", values.aircraft_type),
    (Field.WAKE, "wake", values.wake),
    (Field.RUNWAY, "runway", values.runway),
    (Field.ALLOWED_RUNWAYS, "allowed_runways", values.runways),
    (Field.INTERSECTION, "intersection", values.yes_or_no),
    (Field.INTERSECTION, "intersection_name", values.intersection_name),
    (Field.SLOT_WINDOW_MIN, "slot_window_s", values.slot_window),
    (Field.TAXI_MIN, "taxi_s", values.taxi_seconds),
    (Field.WEIGHT, "weight", partial(values.number, least=MIN_WEIGHT, most=MAX_WEIGHT)),
    (Field.REMARK, "remark", str),
    (Field.FIX, "fix", values.code),
    (Field.SID, "sid", values.code),
    (Field.DEST, "dest", values.code),
    (Field.APRON, "apron", values.code),
    (Field.STAND, "stand", values.code),
)
"""The attribute of a `Flight` that each column fills, and how its cells are read."""
_STATES = {state.value: state for state in FlightState}
_ORDER = list(FlightState)


class FlightReader:
    """Makes a flight or an arrival from a row whose times have been read."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._readers = [
            (attribute, cells.reader(field, parse))
            for field, attribute, parse in _VALUES
            if cells.has(field)
        ]
        self._has_defaults = bool({Field.TYPE, Field.WAKE} & cells.mapping.defaults.keys())
        self._by_slot: list[str] = []
        self._put_back: list[str] = []
        self._stale: list[str] = []

    @property
    def notices(self) -> Iterator[Message]:
        if self._by_slot:
            yield Message(
                "list.by-slot",
                "With no other time, taken to be ready when their slots open: {names}.",
                names=some_of(self._by_slot),
            )
        if self._put_back:
            yield Message(
                "list.tobt-from-etot",
                "The ETOT is later than the taxi time needs, so it sets the TOBT: {names}.",
                names=some_of(self._put_back),
            )
        if self._stale:
            yield Message(
                "list.etot-too-soon",
                "The ETOT is too soon after the off-block time, which decides instead: {names}.",
                names=some_of(self._stale),
            )

    def departure(
        self, flight_id: int, row: Row, kind: RowKind, times: Mapping[Field, Time]
    ) -> Flight:
        given: dict[str, Any] = {
            attribute: value
            for attribute, read in self._readers
            if (value := read(row)) is not None
        }
        given |= {FLIGHT_TIMES[field]: times[field] for field in times if field in FLIGHT_TIMES}
        if Field.EDCT in times:
            if given.setdefault("ctot", times[Field.EDCT]) != times[Field.EDCT]:
                cause = Message("list.two-slots", "the flight has a CTOT too, at another time")
                raise self._cells.error(cause, row, Field.EDCT)
            given.setdefault("slot_window_s", EDCT_WINDOW_S)
        callsign = self._callsign(row, Field.CALLSIGN)
        if len(times) > 1 or Field.EOBT not in times:
            self._reconcile(callsign, times, given)
        if self._has_defaults:
            self._prefer_what_is_written(row, given)
        flight = Flight(
            id=flight_id,
            callsign=callsign,
            position=self._position(row),
            state=_state(kind, times),
            **given,
        )
        self._check_taxi(row, flight)
        return flight

    def _prefer_what_is_written(self, row: Row, given: dict[str, Any]) -> None:
        """An assumed letter or type must not turn a known heavy into a medium."""
        has_type, has_wake = (
            not values.is_blank(self._cells.typed(row, field)) for field in (Field.TYPE, Field.WAKE)
        )
        if has_wake and not has_type:
            given.pop("type", None)
        elif has_type and not has_wake and given["type"] in categories_by("icao"):
            given.pop("wake", None)

    def _reconcile(self, callsign: str, times: Mapping[Field, Time], given: dict[str, Any]) -> None:
        """Fill in `given` so that the flight is ready to take off when the row says."""
        if Field.COBT in times:
            # Flow control holds the flight on its stand until then, however early it calls.
            given["tobt"] = max(times[Field.COBT], times.get(Field.TOBT, times[Field.COBT]))
            given["waits_for_tobt"] = times.get(Field.ASRT, given["tobt"]) < given["tobt"]
        if any(field in times for field in READY_TIMES):
            # A plan's ETOT is a result, which holds de-icing and early calls too.
            if "etot" in given and Field.TTOT not in self._cells.columns:
                self._keep_etot(callsign, given)
        elif Field.TTOT in times:
            # A list to be checked gets an ETOT that is too early to limit its TTOT.
            given["etot"] = next(iter(times.values())) - DAY
        else:
            given["etot"] = given["ctot"] - given.get("slot_window_s", CTOT_WINDOW_S)[0]
            self._by_slot.append(callsign)

    def _keep_etot(self, callsign: str, given: dict[str, Any]) -> None:
        """The ETOT is the take-off after the TOBT, or failing that after the EOBT."""
        off_block = given.get("tobt", given.get("eobt"))
        if off_block is None:
            return
        needed_s = given["etot"] - off_block
        if "taxi_s" not in given and "tobt" in given and 0 < needed_s <= DAY:
            given["taxi_s"] = needed_s
        elif "taxi_s" not in given:
            self._stale += [callsign] if "tobt" in given else []
        elif needed_s >= given["taxi_s"] + MINUTE:
            given["tobt"] = given["etot"] - given["taxi_s"]
            self._put_back.append(callsign)
        elif needed_s <= given["taxi_s"] - MINUTE:
            self._stale.append(callsign)

    def arrival(self, flight_id: int, row: Row, eldt: Time, *, turnaround: bool) -> Arrival:
        """A turnaround's row names the runway of its departure, not of its landing."""
        named = self._cells.text(row, Field.ARRIVAL_CALLSIGN)
        return Arrival(
            id=flight_id,
            callsign=self._callsign(row, Field.ARRIVAL_CALLSIGN if named else Field.CALLSIGN),
            eldt=eldt,
            runway="" if turnaround else values.runway(self._cells.text(row, Field.RUNWAY)),
            type=values.aircraft_type(self._cells.text(row, Field.TYPE)),
        )

    def _callsign(self, row: Row, field: Field) -> str:
        typed = self._cells.typed(row, field) or self._cells.text(row, field)
        if not typed:
            raise self._cells.error(
                Message("list.no-callsign", "the callsign is missing"), row, field
            )
        return values.callsign(typed, self._cells.text(row, Field.AIRLINE))

    def _position(self, row: Row) -> tuple[float, float] | None:
        if not self._cells.has(Field.LAT) or not self._cells.has(Field.LON):
            return None
        lat = self._cells.value(row, Field.LAT, partial(values.number, least=-90, most=90))
        lon = self._cells.value(row, Field.LON, partial(values.number, least=-180, most=180))
        if lat is None and lon is None:
            return None
        if lat is None or lon is None:
            missing = Field.LAT if lat is None else Field.LON
            raise self._cells.error(
                Message("list.half-position", "a position needs a latitude and a longitude"),
                row,
                missing,
            )
        return lat, lon

    def _check_taxi(self, row: Row, flight: Flight) -> None:
        if flight.eobt is not None and flight.etot is not None and flight.taxi_s is None:
            if flight.etot < flight.eobt:
                cause = Message(
                    "list.etot-before-eobt",
                    "the ETOT is before the EOBT ({eobt})",
                    eobt=hhmmss(flight.eobt),
                )
                raise self._cells.error(cause, row, Field.ETOT)
            if flight.etot - flight.eobt > DAY:
                raise self._cells.error(
                    Message("list.etot-day-later", "the ETOT is over a day after the EOBT"),
                    row,
                    Field.ETOT,
                )


def _state(kind: RowKind, times: Mapping[Field, Time]) -> FlightState:
    """The furthest that the state column or an actual time shows. Airborne needs its ATOT."""
    said = _STATES.get(kind, FlightState.PLANNED)
    if said is FlightState.AIRBORNE and Field.ATOT not in times:
        said = FlightState.PLANNED
    reached = [_PROGRESS[field] for field in times if field in _PROGRESS]
    return max([said, *reached], key=_ORDER.index)
