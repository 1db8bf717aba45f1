"""A broken rule, and the sentence that describes each kind."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measure_texts import why_stopped
from dman_gui.model.measures import Closure, StartupStop, TaxiwayClosure
from dman_gui.model.messages import Message, Plural
from dman_gui.model.times import Time, hhmm, hhmmss
from dman_gui.rules.departures import Departure
from dman_gui.rules.runways import Outage
from dman_gui.rules.separation import Gap

Takeoff: TypeAlias = tuple[Time, Departure]


class Rule(StrEnum):
    """The rules that a plan can break. Scripts see these values."""

    SEPARATION = "separation"
    ETOT = "etot"
    CLOCK = "clock"
    SLOT = "slot"
    PIN = "pin"
    CLOSURE = "closure"
    STARTUP_STOP = "startup-stop"
    START_UP = "start-up"
    ARRIVAL = "arrival"
    SHIFT_LIMIT = "shift-limit"
    CHOICE = "choice"
    MISSING = "missing"
    RUNWAY = "runway"
    QUEUE = "queue"


@dataclass(frozen=True, slots=True)
class Breach:
    """One rule that one flight, or a pair of them, breaks."""

    rule: Rule
    flight_ids: tuple[int, ...]
    seconds: int
    """By how much; 0 for a rule that is not about time."""
    text: str


def slot_missed(flight: Flight, ctot: Time, late_s: int) -> Breach:
    text = Message(
        "breach.slot-missed",
        "{flight} misses its slot (CTOT {ctot}) by {seconds} s",
        flight=flight.callsign,
        ctot=hhmm(ctot),
        seconds=late_s,
    )
    return Breach(Rule.SLOT, (flight.id,), late_s, text)


def too_close(leader: Takeoff, follower: Takeoff, gap: Gap) -> Breach:
    apart_s = follower[0] - leader[0]
    text = Message(
        "breach.too-close",
        "{takeoff} is {apart} s behind {leader}, {short} s short of {needed} s ({rule})",
        takeoff=_name_of(follower),
        apart=apart_s,
        leader=leader[1].flight.callsign,
        short=gap.seconds - apart_s,
        needed=gap.seconds,
        rule=gap.name,
    )
    ids = leader[1].flight.id, follower[1].flight.id
    return Breach(Rule.SEPARATION, ids, gap.seconds - apart_s, text)


def too_early(takeoff: Takeoff, rule: Rule, soonest: Time, limit: Message) -> Breach:
    early_s = soonest - takeoff[0]
    text = Message(
        "breach.too-early",
        "{takeoff} is {seconds} s before {limit} ({time})",
        takeoff=_name_of(takeoff),
        seconds=early_s,
        limit=limit,
        time=hhmmss(soonest),
    )
    return _breach(rule, takeoff, early_s, text)


def off_pin(takeoff: Takeoff, pin: Time) -> Breach:
    off_s = abs(takeoff[0] - pin)
    text = Message(
        "breach.off-pin",
        "{takeoff} is {seconds} s off its pin ({time})",
        takeoff=_name_of(takeoff),
        seconds=off_s,
        time=hhmmss(pin),
    )
    return _breach(Rule.PIN, takeoff, off_s, text)


def in_outage(takeoff: Takeoff, outage: Outage) -> Breach:
    (ttot, departure), (start, end) = takeoff, outage.period
    seconds = ttot - (start or 0) + 1 if end is None else end - ttot
    fields = {"takeoff": _name_of(takeoff), "runway": departure.runway, "seconds": seconds}
    if end is None:
        text = Message(
            "breach.no-longer-in-use",
            "{takeoff} is on runway {runway}, which is out of use and has been for {seconds} s",
            **fields,
        )
    elif isinstance(outage.cause, Closure):
        text = Message(
            "breach.closed",
            "{takeoff} is on runway {runway}, which is closed for {seconds} s more, until {time}",
            time=hhmm(end),
            **fields,
        )
    else:
        text = Message(
            "breach.not-yet-in-use",
            "{takeoff} is on runway {runway}, which is out of use for {seconds} s more, "
            "until {time}",
            time=hhmm(end),
            **fields,
        )
    return _breach(Rule.CLOSURE, takeoff, seconds, text)


def in_startup_stop(takeoff: Takeoff, stop: StartupStop | TaxiwayClosure, early_s: int) -> Breach:
    if isinstance(stop, TaxiwayClosure):
        text = Message(
            "breach.taxiway-closed",
            "{takeoff} starts up {seconds} s too soon: {cause}",
            takeoff=_name_of(takeoff),
            seconds=early_s,
            cause=why_stopped(stop),
        )
        return _breach(Rule.STARTUP_STOP, takeoff, early_s, text)
    text = Message(
        "breach.startup-stop",
        "{takeoff} starts up {seconds} s before start-ups resume ({time})",
        takeoff=_name_of(takeoff),
        seconds=early_s,
        time=hhmm(stop.end),
    )
    return _breach(Rule.STARTUP_STOP, takeoff, early_s, text)


def near_arrival(takeoff: Takeoff, arrival: Arrival, needed_s: int, *, before: bool) -> Breach:
    apart_s = abs(takeoff[0] - arrival.eldt)
    fields = {
        "takeoff": _name_of(takeoff),
        "apart": apart_s,
        "arrival": arrival_name(arrival, takeoff[1].runway),
        "short": needed_s - apart_s,
        "needed": needed_s,
    }
    if before:
        text = Message(
            "breach.before-landing",
            "{takeoff} is {apart} s before the landing of {arrival}, {short} s short of {needed} s",
            **fields,
        )
    else:
        text = Message(
            "breach.after-landing",
            "{takeoff} is {apart} s after the landing of {arrival}, {short} s short of {needed} s",
            **fields,
        )
    return _breach(Rule.ARRIVAL, takeoff, needed_s - apart_s, text)


def arrival_name(arrival: Arrival, runway: str) -> str:
    """Its callsign, and its runway if that is not the one of the take-off."""
    if arrival.runway == runway:
        return arrival.callsign
    fields = {"flight": arrival.callsign, "runway": arrival.runway}
    return Message("arrival.on-runway", "{flight} on runway {runway}", **fields)


def runway_not_allowed(flight: Flight) -> Breach:
    text = Message(
        "breach.runway-not-allowed",
        "{flight} has runway {runway}, but is allowed only {allowed}",
        flight=flight.callsign,
        runway=flight.runway,
        allowed=" ".join(flight.allowed_runways),
    )
    return Breach(Rule.RUNWAY, (flight.id,), 0, text)


def against_choice(first: Flight, second: Flight, late_s: int) -> Breach:
    text = Message(
        "breach.choice",
        "{first} was chosen to leave before {second}",
        first=first.callsign,
        second=second.callsign,
    )
    return Breach(Rule.CHOICE, (first.id, second.id), late_s, text)


def out_of_queue_order(leader: Takeoff, follower: Takeoff) -> Breach:
    ahead, behind = leader[1].flight, follower[1].flight
    text = cannot_pass(ahead, behind)
    return Breach(Rule.QUEUE, (ahead.id, behind.id), leader[0] - follower[0], text)


def cannot_pass(leader: Flight, follower: Flight) -> Message:
    fields = {"flight": follower.callsign, "leader": leader.callsign, "entry": leader.entry}
    if leader.id in follower.follows:
        return Message(
            "breach.behind-on-taxiway",
            "{flight} is behind {leader} on the taxiway, and cannot pass it",
            **fields,
        )
    if follower.entry == leader.entry:
        return Message(
            "breach.behind-in-queue",
            "{flight} is behind {leader} at holding point {entry}, and cannot pass it",
            **fields,
        )
    return Message(
        "breach.no-free-entry",
        "{flight} has no free holding point, and will be behind {leader} at {entry}",
        **fields,
    )


def past_shift_limit(takeoff: Takeoff, shift: int, limit: int) -> Breach:
    text = Plural(
        "breach.shift",
        "{takeoff} is {count} place from its first-come place; the limit is {limit}",
        "{takeoff} is {count} places from its first-come place; the limit is {limit}",
        shift,
        takeoff=_name_of(takeoff),
        limit=limit,
    )
    return _breach(Rule.SHIFT_LIMIT, takeoff, 0, text)


def _breach(rule: Rule, takeoff: Takeoff, seconds: int, text: Message) -> Breach:
    return Breach(rule, (takeoff[1].flight.id,), seconds, text)


def _name_of(takeoff: Takeoff) -> Message:
    ttot, departure = takeoff
    callsign = departure.flight.callsign
    return Message("breach.takeoff", "{flight} at {time}", flight=callsign, time=hhmmss(ttot))
