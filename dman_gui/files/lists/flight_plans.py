"""Flight plan and slot messages as a list, with each flight as its last message left it."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

from dman_gui.files.ats import AtsMessage, Filed, Kind, flight_meant, read_messages
from dman_gui.files.filed_routes import sid_and_fix
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.table import Table, table_of_fields, utc_cell
from dman_gui.model.airport import Airport
from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message, some_of
from dman_gui.model.times import DAY, MINUTE, Time, hhmm

_UNDATED = 10 * DAY
"""Any day serves for messages without dates, because only their clock readings are kept."""


@dataclass
class _FlightPlan:
    line: int
    origin: str
    eobt: Time
    details: dict[str, str]
    times: dict[str, Time | None] = field(default_factory=dict)
    state: FlightState = FlightState.PLANNED
    flight_time_s: int | None = None
    taxi_s: int | None = None

    def take(self, message: AtsMessage) -> None:
        self.times |= message.times(self.eobt)
        self.eobt = self.times.pop("eobt", None) or self.eobt
        self.details |= message.details
        self.state = message.state_after(self.state)
        self.flight_time_s = message.flight_time_s or self.flight_time_s
        self.taxi_s = message.taxi_s or self.taxi_s


def read_flight_plans(text: str, source: str, airport: Airport | None) -> Table:
    """A message that cannot be read is a bad row."""
    messages = read_messages(text)
    faulty = [message for message in messages if message.fault]
    plans, unused = _flight_plans([message for message in messages if not message.fault])
    is_dated = any(message.day or message.new_day for message in messages)
    rows = [(plan.line, _fields(plan, airport, is_dated)) for plan in plans]
    rows += [(m.line, {Field.CALLSIGN: m.callsign or m.title}) for m in faulty]
    notices = [
        Message("ats.not-used", "Not used, as {why}: {messages}.", why=why, messages=some_of(names))
        for why, names in unused.items()
    ]
    return replace(
        table_of_fields(sorted(rows, key=lambda row: row[0]), source),
        bad_lines={message.line: _unreadable(message) for message in faulty},
        messages=tuple(messages),
        has_flight_plans=True,
        notices=tuple(notices),
    )


def _flight_plans(messages: list[AtsMessage]) -> tuple[list[_FlightPlan], dict[str, list[str]]]:
    """Also the names of the messages that were of no use, by the reason."""
    plans: list[_FlightPlan] = []
    by_callsign: dict[str, list[int]] = defaultdict(list)
    unused: dict[str, list[str]] = defaultdict(list)
    # A message without a date is dated by the last that had one.
    around = next((m.dated_eobt(0) for m in messages if m.day is not None), _UNDATED)
    for message in messages:
        if why := message.why_unusable:
            unused[why].append(message.name)
            continue
        keys = by_callsign[message.callsign]
        try:
            key = _key_of_flight(message, plans, keys)
        except ValueError as error:
            if message.kind not in (Kind.PLAN, Kind.SLOT) or message.eobt is None:
                unused[str(error)].append(message.name)
                continue
            key, details = len(plans), {"callsign": message.callsign, "dest": message.dest}
            plans.append(
                _FlightPlan(message.line, message.origin, message.dated_eobt(around), details)
            )
        plans[key].take(message)
        around = around if message.day is None else plans[key].eobt
        if key not in (named := by_callsign[plans[key].details["callsign"]]):
            named.append(key)
    return plans, unused


def _key_of_flight(message: AtsMessage, plans: list[_FlightPlan], keys: list[int]) -> int:
    """A flight plan revises only one with the very same EOBT. Of equals, the newest is meant."""
    filed = (
        Filed(key, plan.details["dest"], plan.eobt, plan.state)
        for key in reversed(keys)
        if message.origin in ("", (plan := plans[key]).origin)
        and (message.kind is not Kind.PLAN or message.dated_eobt(plan.eobt) == plan.eobt)
    )
    return flight_meant(message, filed).key


def _fields(plan: _FlightPlan, airport: Airport | None, is_dated: bool) -> dict[Field, str]:
    def cell(time: Time | None) -> str:
        return utc_cell(time) if is_dated or time is None else f"{hhmm(time)}Z"

    details = dict(plan.details)
    sid, fix = sid_and_fix(details.pop("route", ""), airport)
    lands = plan.flight_time_s and (plan.times.get("atot") or plan.eobt) + plan.flight_time_s
    return {
        **{Field(name): text for name, text in details.items()},
        **{Field(name): cell(time) for name, time in plan.times.items()},
        Field.ORIGIN: plan.origin,
        Field.SID: sid,
        Field.FIX: fix,
        Field.EOBT: cell(plan.eobt),
        Field.ELDT: cell(lands or None),
        Field.TAXI_MIN: str(plan.taxi_s // MINUTE) if plan.taxi_s else "",
        Field.STATE: "" if plan.state is FlightState.PLANNED else plan.state.value,
    }


def _unreadable(message: AtsMessage) -> Message:
    return Message(
        "ats.unreadable",
        "this {title} message cannot be read: {why}",
        title=message.title,
        why=message.fault,
    )
