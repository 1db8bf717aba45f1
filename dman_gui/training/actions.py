"""What the controller does, and what is said on the frequency."""

from dataclasses import dataclass
from enum import StrEnum

from dman_gui.model.times import Time


class Verb(StrEnum):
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
    """Something that the controller did, with all of its result that depended on the plan."""

    at: Time
    verb: Verb
    callsign: str = ""
    other: str = ""
    """The flight that it is swapped with, or put before or after."""
    runway: str = ""
    taxi_s: int = 0
    """For a start-up: what the aircraft then really takes to the runway."""
    on_tsat: bool = False
    stopped: str = ""
    """Why a start-up or a take-off was not allowed."""


class Voice(StrEnum):
    PILOT = "pilot"
    TOWER = "tower"
    NOTICE = "notice"
    STOPPED = "stopped"
    HINT = "hint"


@dataclass(frozen=True, slots=True)
class LogEntry:
    at: Time
    voice: Voice
    text: str
    callsign: str = ""
