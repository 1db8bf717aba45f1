"""How long a flight is planned to wait at the runway, so that the runway never waits for it."""

from typing import NamedTuple

from dman_gui.model.flight import FlightState
from dman_gui.model.times import Time
from dman_gui.rules.departures import Departure

# The share of the buffer falls evenly from a bunch's first flight to the one with six ahead.
_FIRST_SHARE = 0.74
_DEEP_SHARE = 0.54
_DEEP_AT = 6


class _Bunch(NamedTuple):
    """Take-offs from one runway of which each waits for the one before."""

    ttot: Time
    size: int
    last_has_called: bool
    uncalled_s: int
    """The runway time that is kept for flights that have not called."""


class RunwayBuffers:
    """Gives each take-off a share of the airport's buffer, according to the traffic ahead of it.

    The first flights of a bunch get the most, since one early aircraft moves them forward. Time
    that is kept for a flight that has not called may fall free, so those behind it get that too.
    """

    def __init__(self, longest_s: int) -> None:
        self._longest_s = longest_s
        self._bunches: dict[str, _Bunch] = {}

    def next_s(self, departure: Departure, ttot: Time) -> int:
        """The buffer of the plan's next take-off."""
        if not self._longest_s:
            return 0
        bunch, ahead, uncalled_s = self._bunches.get(departure.runway), 0, 0
        if bunch and ttot > departure.earliest:
            ahead = bunch.size
            uncalled_s = bunch.uncalled_s + (0 if bunch.last_has_called else ttot - bunch.ttot)
        has_called = departure.flight.state is not FlightState.PLANNED
        self._bunches[departure.runway] = _Bunch(ttot, ahead + 1, has_called, uncalled_s)
        if ttot == departure.earliest and departure.flight.pin is None:
            # It waits for no other flight, and a slow taxi will not make it miss its slot.
            return 0
        share = _FIRST_SHARE - (_FIRST_SHARE - _DEEP_SHARE) * min(ahead, _DEEP_AT) / _DEEP_AT
        return min(round(share * self._longest_s) + uncalled_s, self._longest_s)
