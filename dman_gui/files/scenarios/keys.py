"""The stored keys of flights, arrivals, settings, choices and measures.

Each `Key` has the name in the file, the attribute in the model, and the value that an absent key
means. Saved files rely on the first and the last, so changing either needs a new format.
"""

from typing import Any

from dman_gui.files.scenarios.records import PERIOD, SET, TIME, Key, RecordFormat, Row
from dman_gui.files.toml import known_name
from dman_gui.model.choices import Choice
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
    TaxiwayClosure,
)
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import Period

FLIGHT = RecordFormat(
    Flight,
    Key("id", "id"),
    Key("callsign", "callsign"),
    Key("type", "type", ""),
    Key("wake", "wake", ""),
    Key("runway", "runway", ""),
    Key("allowed_runways", "allowed_runways", ()),
    Key("fix", "fix", ""),
    Key("sid", "sid", ""),
    Key("dest", "dest", ""),
    Key("apron", "apron", ""),
    Key("stand", "stand", ""),
    Key("position", "position", None),
    Key("intersection", "intersection", False),
    Key("intersection_name", "intersection_name", ""),
    Key("eobt", "eobt", None, TIME),
    Key("tobt", "tobt", None, TIME),
    Key("etot", "etot", None, TIME),
    Key("taxi_s", "taxi_s", None),
    Key("ctot", "ctot", None, TIME),
    Key("slot_window_s", "slot_window_s", None),
    Key("pin", "pin", None, TIME),
    Key("weight", "weight", 1.0),
    Key("waits_for_tobt", "waits_for_tobt", False),
    Key("state", "state", FlightState.PLANNED),
    Key("ardt", "asrt", None, TIME),
    Key("asat", "asat", None, TIME),
    Key("aobt", "aobt", None, TIME),
    Key("at_runway", "at_runway_since", None, TIME),
    Key("atot", "atot", None, TIME),
    Key("tsat", "tsat", None, TIME),
    Key("bound_for", "bound_for", ""),
    Key("entry", "entry", ""),
    Key("queue_number", "queue_number", 0),
    Key("follows", "follows", ()),
    Key("remark", "remark", ""),
)
ARRIVAL = RecordFormat(
    Arrival,
    Key("id", "id"),
    Key("callsign", "callsign"),
    Key("eldt", "eldt", codec=TIME),
    Key("runway", "runway", ""),
    Key("type", "type", ""),
)
SETTINGS = RecordFormat(
    Settings,
    Key("method", "method", Method.OPTIMAL),
    Key("window_s", "window_s", 1800),
    Key("step_s", "step_s", 900),
    Key("refine", "refine", True),
    Key("max_shift", "max_shift", 2),
    Key("time_limit_s", "time_limit_s", None),
    Key("ready_first", "ready_first", False),
    Key("choose_runways", "choose_runways", False),
)
CHOICE = RecordFormat(
    Choice,
    Key("flight_id", "flight_id"),
    Key("partner_id", "partner_id", None),
    Key("ahead", "ahead", frozenset(), SET),
    Key("behind", "behind", frozenset(), SET),
    Key("past_shift_limit", "past_shift_limit", False),
)

_PERIOD = Key("period", "period", Period(start=None, end=None), PERIOD)
MEASURES: dict[str, RecordFormat[Any]] = {
    "closure": RecordFormat(
        Closure,
        Key("runway", "runway"),
        Key("start", "start", codec=TIME),
        Key("end", "end", codec=TIME),
    ),
    "taxiway_closure": RecordFormat(
        TaxiwayClosure,
        Key("taxiway", "taxiway"),
        Key("at", "at", None),
        Key("between", "between", ()),
        Key("start", "start", codec=TIME),
        Key("end", "end", codec=TIME),
    ),
    "startup_stop": RecordFormat(
        StartupStop,
        Key("start", "start", None, TIME),
        Key("end", "end", codec=TIME),
    ),
    "mdi": RecordFormat(
        Mdi,
        Key("interval_s", "interval_s"),
        Key("fixes", "fixes", ()),
        Key("dests", "dests", ()),
        Key("needs_both", "needs_both", False),
        Key("lifts", "lifts", False),
        _PERIOD,
    ),
    "low_visibility": RecordFormat(
        LowVisibility,
        Key("interval_s", "interval_s"),
        Key("runways", "runways", ()),
        _PERIOD,
    ),
    "runway_change": RecordFormat(
        RunwayChange,
        Key("at", "at", codec=TIME),
        Key("old", "old"),
        Key("new", "new"),
        Key("takes_s", "takes_s", 0),
    ),
    "deicing": RecordFormat(
        Deicing,
        Key("place", "place"),
        Key("duration_s", "duration_s"),
        Key("detour_s", "detour_s", 0),
        Key("callsigns", "callsigns", ()),
        _PERIOD,
    ),
}
_KINDS = {stored.kind: name for name, stored in MEASURES.items()}


def measure_to_row(measure: Measure) -> Row:
    kind = _KINDS[type(measure)]
    return {"kind": kind, **MEASURES[kind].to_row(measure)}


def measure_from_row(row: Row) -> Measure:
    kind = known_name(str(row.pop("kind", "")), MEASURES, "measure", "kind")
    measure: Measure = MEASURES[kind].from_row(row)
    return measure
