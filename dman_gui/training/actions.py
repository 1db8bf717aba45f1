"""The controller's actions, and the log of what is said on the frequency."""

from dataclasses import dataclass
from enum import StrEnum

from dman_gui.model.messages import Message
from dman_gui.model.times import Time, hhmmss


class Verb(StrEnum):
    """A kind of action. Recordings store these values."""

    APPROVE = "approve"
    HOLD = "hold"
    CLEAR = "clear"
    SWAP = "swap"
    BEFORE = "before"
    AFTER = "after"
    RELEASE = "release"
    """Give the order back to the optimiser, or to first come, first served."""
    HINT = "hint"
    REROUTE = "reroute"
    """Send a taxiing aircraft on to another runway. The simulation does this for the trainee."""


MOVES = frozenset({Verb.SWAP, Verb.BEFORE, Verb.AFTER})


@dataclass(frozen=True, slots=True)
class Action:
    """Something that the controller did, with each result that depended on the plan."""

    at: Time
    verb: Verb
    callsign: str = ""
    other: str = ""
    """The flight that it is swapped with, or put before or after."""
    runway: str = ""
    taxi_s: int = 0
    """For a start-up: what the aircraft then really takes to the runway."""
    on_tsat: bool = False
    """For a start-up: whether it was approved within the TSAT window."""
    stopped: str = ""
    """Why a start-up or a take-off was not allowed."""


class Voice(StrEnum):
    """Who or what a log entry comes from."""

    PILOT = "pilot"
    TOWER = "tower"
    NOTICE = "notice"
    STOPPED = "stopped"
    HINT = "hint"


@dataclass(frozen=True, slots=True)
class LogEntry:
    """One line of a run's log, and the flight that it is about."""

    at: Time
    voice: Voice
    text: Message
    callsign: str = ""


def instruction(action: Action) -> Message:
    """A start-up or a take-off as advice, without a full stop."""
    name, time = action.callsign, hhmmss(action.at)
    if action.verb is Verb.APPROVE:
        return Message("advice.start-at", "Start {name} at {time}", name=name, time=time)
    return Message("advice.clear-at", "Clear {name} at {time}", name=name, time=time)
