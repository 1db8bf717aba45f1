"""A-CDM timing: what a flight's state, its last targets and the clock mean for its next times."""

from enum import Enum, auto

from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.memory import Targets
from dman_gui.model.times import MINUTE, Time

REROUTE_S = 4 * MINUTE
"""The least taxi time from one runway's holding point to another's."""

LATE_TAXI_S = 45
"""A flight that is late for the runway is put back this far, so that others there can go."""

_OFF_STAND = (FlightState.OFF_BLOCK, FlightState.AT_RUNWAY)


class Punctuality(Enum):
    """How a flight has kept the targets that it was given."""

    ON_TIME = auto()
    OVERDUE = auto()
    """A target has passed, and the flight has not moved on."""
    STALLED = auto()
    """It is more than five minutes overdue."""


def has_expired(flight: Flight, last: Targets | None, now: Time | None) -> bool:
    """A silent flight leaves the sequence five minutes after its TSAT, until it is heard from."""
    return (
        now is not None
        and last is not None
        and flight.state is FlightState.PLANNED
        and flight.expected_off_block == last.flight.expected_off_block
        and now > expires_at(last)
    )


def expires_at(targets: Targets) -> Time:
    return _expected_by(targets) + TSAT_WINDOW_S


def _expected_by(targets: Targets) -> Time:
    """When it should call. A TSAT that is about to be made later does not count."""
    return targets.start_at if targets.tsat is None or awaits_later_tsat(targets) else targets.tsat


def awaits_later_tsat(targets: Targets) -> bool:
    """Whether the start time has left the TSAT window, and a later TSAT is still to be issued."""
    tsat, on_time = targets.tsat, targets.overdue_since is None
    return tsat is not None and on_time and targets.start_at > tsat + TSAT_WINDOW_S


def next_due(targets: Targets) -> Time:
    """When the flight should take its next step: call, start up, leave its stand or take off."""
    if targets.flight.state is FlightState.APPROVED:
        # Its TTOT keeps moving back while it stays on its stand, so it cannot be late for that.
        needed = round_down(targets.ttot - targets.taxi_s, MINUTE)
        return min(max(targets.start_at + TSAT_WINDOW_S, needed), targets.ttot)
    if targets.flight.state.started:
        return targets.ttot
    if targets.flight.state is FlightState.READY:
        return targets.start_at
    return min(targets.start_at, _expected_by(targets))


def overdue_since(flight: Flight, last: Targets | None, now: Time | None) -> Time | None:
    """The first target that the flight has missed. Any report or new TOBT clears it."""
    if now is None or last is None or _has_reported(flight, last.flight):
        return None
    if last.overdue_since is not None:
        return last.overdue_since
    due = next_due(last)
    return due if due < now else None


def _has_reported(flight: Flight, before: Flight) -> bool:
    return flight is not before and (
        flight.state is not before.state
        or flight.expected_off_block != before.expected_off_block
        or flight.at_runway_since != before.at_runway_since
    )


def punctuality(since: Time | None, now: Time | None) -> Punctuality:
    if since is None or now is None:
        return Punctuality.ON_TIME
    return Punctuality.STALLED if now > since + TSAT_WINDOW_S else Punctuality.OVERDUE


def queued_at(
    flight: Flight, last: Targets | None, since: Time | None, now: Time | None
) -> Time | None:
    """The off-block time by which the flight holds its first-come place, if not its TOBT."""
    if last is None or flight.state.started:
        return None
    was, is_now = last.flight.expected_off_block, flight.expected_off_block
    if _called_before_its_turn(flight, last):
        return None
    if was != is_now:
        if was is None or flight.tobt is None or not keeps_its_turn(flight, last):
            return None
        kept = was if last.queued_at is None else last.queued_at
        return kept if kept < flight.tobt else None
    if flight.state is FlightState.READY:
        if called_after_expiry(flight, last):
            return flight.asrt
        if since is not None and punctuality(since, now) is Punctuality.STALLED:
            return since + TSAT_WINDOW_S
    return last.queued_at


def _called_before_its_turn(flight: Flight, last: Targets) -> bool:
    """Whether its call gives it a better first-come place than the one that it has kept."""
    turn = last.flight.expected_off_block if last.queued_at is None else last.queued_at
    is_new = last.flight.state is FlightState.PLANNED and not flight.waits_for_tobt
    return is_new and flight.asrt is not None and turn is not None and flight.asrt < turn


def keeps_its_turn(flight: Flight, last: Targets) -> bool:
    """Whether a new TOBT still lets the flight use the TSAT or the TTOT that it has."""
    latest = max(last.ttot - last.taxi_s, last.tsat or 0)
    return last.overdue_since is None and (flight.expected_off_block or 0) <= latest


def has_lost_its_turn(flight: Flight, last: Targets) -> bool:
    """Whether the flight queues afresh, so that its place in the last plan means nothing."""
    if flight is last.flight or flight.state.started:
        return False
    if flight.expected_off_block != last.flight.expected_off_block:
        return not keeps_its_turn(flight, last)
    return called_after_expiry(flight, last)


def called_after_expiry(flight: Flight, last: Targets) -> bool:
    uncalled = last.flight.state is FlightState.PLANNED
    return uncalled and flight.asrt is not None and flight.asrt > expires_at(last)


def earliest_start(flight: Flight, off_block: Time, now: Time | None, overdue: bool) -> Time:
    """For a flight on its stand. `off_block` is when it expects to be able to leave it."""
    start = off_block if flight.asrt is None else max(off_block, flight.asrt)
    if now is None:
        return start
    if overdue and flight.state is FlightState.PLANNED:
        # By whole minutes, or a silent flight would be replanned every second.
        return max(start, round_up(now, MINUTE))
    return max(start, now)


def earliest_at_runway(
    flight: Flight, etot: Time, taxi_s: int, last: Targets | None, now: Time | None, late_s: int
) -> Time:
    """When a flight that has started can be at the runway for which it set out.

    Once it should have been there, it is expected within `late_s`.
    """
    if flight.at_runway_since is not None:
        return flight.at_runway_since if now is None else max(flight.at_runway_since, now)
    left = flight.asat if flight.aobt is None else flight.aobt
    expected = etot if left is None else max(etot, left + taxi_s)
    if now is None:
        return expected
    if flight.state is FlightState.APPROVED and now > expected - taxi_s + TSAT_WINDOW_S:
        return round_up(now, MINUTE) + taxi_s
    if now <= expected:
        return expected
    # It may be waiting at the runway without having said so, and then it can keep its TTOT.
    keeps_ttot = last is not None and last.ttot >= now
    return min(last.ttot, now + late_s) if last and keeps_ttot else now + late_s


def is_rerouted(flight: Flight, runway: str) -> bool:
    """Whether it has left its stand for another runway."""
    return flight.state in _OFF_STAND and flight.bound_for not in ("", runway)


def rerouted_eta(
    flight: Flight, runway: str, from_here: Time, taxi_s: int, last: Targets | None
) -> Time:
    """When such a flight can be at `runway`. It would be there at `from_here` if it turned now."""
    if not last or last.rerouted_eta is None or last.runway != runway:
        return from_here
    # It is already on its way, so a report moves its time and the clock does not.
    reported = (
        (flight.aobt or 0) + taxi_s if flight.at_runway_since is None else flight.at_runway_since
    )
    if flight.at_runway_since != last.flight.at_runway_since:
        return reported + REROUTE_S
    return max(min(last.rerouted_eta, from_here), reported + REROUTE_S)


def round_down(time: Time, step_s: int) -> Time:
    return time - time % step_s


def round_up(time: Time, step_s: int) -> Time:
    return time + -time % step_s
