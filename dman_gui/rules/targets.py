"""From a flight's TTOT to its start time and its TSAT."""

from collections.abc import Iterable, Iterator, Sequence

from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.memory import Targets
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules import timing
from dman_gui.rules.buffers import RunwayBuffers
from dman_gui.rules.departures import Departure
from dman_gui.rules.entry_proposals import EntryProposals
from dman_gui.rules.sequence import next_to_join
from dman_gui.rules.starts import after_stops, startup_stops

NEAR_S = 5 * MINUTE
"""A TSAT that no longer fits is changed only when it, or the start time, is this close."""


class TargetSetter:
    """Applies the runway buffer and the TSAT window of one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._now, self._stability = scenario.now, scenario.airport.stability
        self._stops = startup_stops(scenario)
        self._new_measures = scenario.measures != scenario.memory.measures
        self._ready_first = scenario.settings.ready_first
        self._has_layout = scenario.airport.layout is not None

    def _valid_tsat(self, departure: Departure) -> Time | None:
        """The TSAT that a flight on its stand was given, unless its own report has made it void."""
        flight, last = departure.flight, departure.last
        if self._now is None or last is None or last.tsat is None or flight.state.started:
            return None
        if departure.is_silent and timing.awaits_later_tsat(last):
            # The clock has jumped past the moment at which this later TSAT would have been issued.
            return timing.round_up(last.start_at, MINUTE)
        if flight is last.flight:
            return last.tsat
        was, is_now = last.flight.expected_off_block, flight.expected_off_block
        if flight.asrt is None and last.flight.asrt is not None and last.tsat < (is_now or 0):
            # Only an early call allowed this TSAT, and that call has been taken back.
            return None
        if was is not None and is_now is not None and was != is_now:
            return last.tsat if was < is_now <= last.tsat and last.tsat >= self._now else None
        return None if timing.called_after_expiry(flight, last) else last.tsat

    def ttot_window(self, departure: Departure) -> tuple[Time, Time] | None:
        """The first and last TTOT that keep the TSAT window. None if it may be left at no price."""
        tsat = self._valid_tsat(departure)
        if tsat is None or departure.can_start > tsat + TSAT_WINDOW_S:
            return None
        if self._has_new_constraint(departure):
            return None
        taxi_s, before = departure.taxi_s, departure.last
        if departure.start_periods and before and before.runway == departure.runway:
            # Its detour is still to be decided, and its TSAT allowed for the last plan's.
            taxi_s = before.taxi_s
        first = tsat - TSAT_WINDOW_S + taxi_s
        last = tsat + TSAT_WINDOW_S + taxi_s + self._stability.runway_buffer_s
        # If waiting for the window to open would cost more than leaving it, it may go at once.
        too_long = tsat - TSAT_WINDOW_S - departure.can_start > self._stability.move_price_s
        return departure.earliest if too_long else first, last

    def targets(self, takeoffs: Sequence[tuple[Departure, Time]]) -> dict[int, Targets]:
        """By flight id, for all the take-offs of a plan in their order."""
        buffers = RunwayBuffers(0 if self._now is None else self._stability.runway_buffer_s)
        entries = EntryProposals(self._scenario, takeoffs) if self._has_layout else None
        return {
            d.flight.id: self._targets(d, ttot, buffers.next_s(d, ttot), entries)
            for d, ttot in takeoffs
        }

    def _targets(
        self, departure: Departure, ttot: Time, buffer_s: int, entries: EntryProposals | None
    ) -> Targets:
        flight, runway, _, taxi_s, *_ = departure
        now, since, started = self._now, departure.overdue_since, flight.state.started
        start_at, entry, gives_way_until = ttot - taxi_s, "", None
        if started:
            start_at = _actual_start(flight, start_at)
        elif now is not None:
            start_at = self._start_time(departure, start_at, buffer_s)
        if entries:
            entry, gives_way_until = entries.next(departure, start_at, ttot)
        if gives_way_until is not None and not started:
            # It gives way on its stand, with its engines off.
            start_at = min(after_stops(self._stops, gives_way_until - taxi_s), ttot - taxi_s)
            gives_way_until = None
        if started or now is None:
            tsat = flight.tsat if started else None
        else:
            tsat = self._tsat(departure, start_at, ttot, now)
        if (
            since is not None
            and now is not None
            and _is_waiting_by_plan(departure, start_at, ttot, now)
        ):
            since = None
        notes = since, departure.queued_at, departure.rerouted_eta, departure.listed_runway
        return Targets(flight, runway, taxi_s, ttot, start_at, tsat, *notes, entry, gives_way_until)

    def valid_until(self, all_targets: Iterable[Targets]) -> Time | None:
        """The last time at which the targets are still valid if nothing is reported."""
        now = self._now
        if now is None:
            return None
        waiting = (t for t in all_targets if t.flight.state is not FlightState.AIRBORNE)
        times = [time for targets in waiting for time in self._review_times(targets, now)]
        if (joins := next_to_join(self._scenario)) is not None:
            times.append(joins - 1)
        return max(now, min(times)) if times else None

    def _review_times(self, targets: Targets, now: Time) -> Iterator[Time]:
        flight, since = targets.flight, targets.overdue_since
        if since is None:
            yield timing.next_due(targets)
        elif since + TSAT_WINDOW_S >= now:
            yield since + TSAT_WINDOW_S
        if flight.state.started:
            yield targets.ttot
            if flight.state is FlightState.APPROVED:
                yield timing.next_due(targets)
            return
        # A silent flight is put back a whole minute at a time.
        is_silent = flight.state is FlightState.PLANNED and since is not None
        yield timing.round_down(targets.start_at, MINUTE) if is_silent else targets.start_at
        if targets.tsat is None:
            yield self._issue_time(flight, targets.start_at) - 1
        elif is_silent:
            yield timing.expires_at(targets)
        elif abs(targets.start_at - targets.tsat) > TSAT_WINDOW_S:
            yield min(targets.start_at, targets.tsat) - NEAR_S - 1

    def _start_time(self, departure: Departure, latest: Time, buffer_s: int) -> Time:
        """To stay in its TSAT window, a flight may start sooner, or up to the move price later."""
        stability, tsat = self._stability, self._valid_tsat(departure)
        start = max(departure.can_start, latest - buffer_s)
        if tsat is not None:
            opens, closes = tsat - TSAT_WINDOW_S, tsat + TSAT_WINDOW_S
            inside = min(max(start, opens), closes)
            soonest = max(departure.can_start, latest - stability.runway_buffer_s)
            affordable = soonest <= inside <= min(latest, start + stability.move_price_s)
            if affordable and after_stops(self._stops, inside) <= closes:
                start = inside
        return min(after_stops(self._stops, start), latest)

    def _tsat(self, departure: Departure, start_at: Time, ttot: Time, now: Time) -> Time | None:
        flight, tsat = departure.flight, self._valid_tsat(departure)
        if tsat is None:
            had_one = departure.last is not None and departure.last.tsat is not None
            due = flight.state is FlightState.READY or now >= self._issue_time(flight, start_at)
            issue = had_one or due
        elif departure.is_silent:
            # A silent flight keeps the TSAT that it is missing, or it would never expire.
            issue = False
        else:
            change_at_once = self._new_measures or self._has_new_constraint(departure)
            near = min(start_at, tsat) - now <= NEAR_S
            issue = abs(start_at - tsat) > TSAT_WINDOW_S and (near or change_at_once)
            # No crew could make sense of a TSAT after its take-off.
            issue |= tsat > max(ttot, start_at + TSAT_WINDOW_S)
            if change_at_once and departure.slot and start_at < tsat:
                issue |= tsat + departure.taxi_s > departure.slot.closes
            if issue and start_at < tsat and flight.state is FlightState.PLANNED:
                # Its crew needs notice, or it would expire for missing a time that it just got.
                notice = timing.round_down(now + TSAT_WINDOW_S, MINUTE)
                return max(self._whole_minute(start_at, departure.can_start), min(notice, tsat))
        return self._whole_minute(start_at, departure.can_start) if issue else tsat

    def _has_new_constraint(self, departure: Departure) -> bool:
        """Whether it has a new slot or pin or, under "ready flights first", a new class."""
        flight, before = departure.flight, departure.last and departure.last.flight
        if not before or flight is before:
            return False
        promoted = flight.state is not before.state or (before.tobt is None) != (
            flight.tobt is None
        )
        new_slot = (flight.ctot, flight.slot_window_s) != (before.ctot, before.slot_window_s)
        return new_slot or flight.pin != before.pin or (self._ready_first and promoted)

    def _issue_time(self, flight: Flight, start_at: Time) -> Time:
        off_block = start_at if flight.expected_off_block is None else flight.expected_off_block
        return off_block - self._stability.issue_before_tobt_s

    def _whole_minute(self, start_at: Time, can_start: Time) -> Time:
        """The minute of the start, or the next one if the flight could not start by that."""
        minute = timing.round_down(start_at, MINUTE)
        possible = minute >= can_start and after_stops(self._stops, minute) == minute
        return minute if possible else timing.round_up(start_at, MINUTE)


def _actual_start(flight: Flight, otherwise: Time) -> Time:
    return next(time for time in (flight.asat, flight.aobt, otherwise) if time is not None)


def _is_waiting_by_plan(departure: Departure, start_at: Time, ttot: Time, now: Time) -> bool:
    """Whether the new plan makes the flight wait, in which case it is no longer overdue."""
    state = departure.flight.state
    if state is FlightState.PLANNED or departure.is_stuck:
        return False
    if state is FlightState.APPROVED:
        return ttot - departure.taxi_s > now + TSAT_WINDOW_S
    return (ttot if state.started else start_at) > now + TSAT_WINDOW_S
