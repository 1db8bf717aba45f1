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


MOVES = frozenset({Verb.SWAP, Verb.BEFORE, Verb.AFTER})


@dataclass(frozen=True, slots=True)
class Action:
    at: Time
    verb: Verb
    callsign: str = ""
    other: str = ""
    """The flight that it is swapped with, or put before or after."""


class Voice(StrEnum):
    PILOT = "pilot"
    TOWER = "tower"
    NOTICE = "notice"
    STOPPED = "stopped"
    HINT = "hint"


@dataclass(frozen=True, slots=True)
class Message:
    at: Time
    voice: Voice
    text: str
    callsign: str = ""
