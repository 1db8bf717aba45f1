"""The aircraft that are moving, and the choice of who goes first where they meet."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from dman_gui.model.times import Time
from dman_gui.simulation.aircraft import Aircraft, Inbound, Outbound
from dman_gui.simulation.right_of_way import Meeting, Yielding, meetings, reach

_VACATING_LEAD_S = 45
"""An aircraft that is leaving the runway goes first, even if it comes this much later."""
_WORTH_A_CHANGE_S = 15


class Traffic(NamedTuple):
    """Those that have not yet rolled or parked. They can always all get through.

    An `order` is that in which the departures must be able to take off, by their ids.
    """

    aircraft: tuple[Aircraft, ...] = ()
    yieldings: tuple[Yielding, ...] = ()

    def without(self, gone: Aircraft) -> "Traffic":
        return Traffic(
            tuple(each for each in self.aircraft if each is not gone),
            tuple(y for y in self.yieldings if gone not in y.meeting.aircraft and not y.is_over),
        )

    def with_new(self, new: Aircraft, order: Sequence[int], now: Time) -> "Traffic | None":
        """None if there would be no way through."""
        found = [meeting for other in self.aircraft for meeting in meetings(new, other)]
        return self._joined_by(new, found, order, now)

    def rearranged(self, one: Aircraft, order: Sequence[int], now: Time) -> "Traffic | None":
        """With all the meetings of one aircraft decided anew."""
        own = (y for y in self.yieldings if one in y.meeting.aircraft and not y.is_over)
        return self.without(one)._joined_by(one, [y.meeting for y in own], order, now)

    def without_needless_wait(self, wait: Yielding, order: Sequence[int], now: Time) -> "Traffic":
        """The follower goes first after all, if the leader is far off and the order allows."""
        meeting, follower = wait.meeting, wait.follower
        is_sooner = _eta_s(meeting, follower, now) + _WORTH_A_CHANGE_S < _eta_s(
            meeting, wait.leader, now
        )
        if not (is_sooner and (turned := meeting.led_by(follower))):
            return self
        trial = self._replace(yieldings=tuple(turned if y is wait else y for y in self.yieldings))
        return trial if trial.can_be_flown(order) else self.rearranged(follower, order, now) or self

    def held_up_by(self, leader: Outbound) -> list[Outbound]:
        """The departures that cannot take off until this one has."""
        reached = reach(self.aircraft, self.yieldings, lambda each, _: each is not leader)
        stuck = (each for each in self.aircraft if reached[each] < inf and each is not leader)
        return [each for each in stuck if isinstance(each, Outbound)]

    def can_be_flown(self, order: Sequence[int]) -> bool:
        by_id = {each.id: each for each in self.aircraft}
        ahead: dict[Aircraft, Aircraft] = {}
        last: dict[int, Aircraft] = {}
        for each in (by_id[i] for i in order if i in by_id):
            if each.line.strip in last:
                if each.zone_ahead is None:
                    return False
                ahead[each] = last[each.line.strip]
            last[each.line.strip] = each

        def has_its_turn(each: Outbound, reached: Mapping[Aircraft, float]) -> bool:
            return each not in ahead or reached[ahead[each]] == inf

        reached = reach(self.aircraft, self.yieldings, has_its_turn)
        return all(along_m == inf for along_m in reached.values())

    def _joined_by(
        self, one: Aircraft, found: Sequence[Meeting], order: Sequence[int], now: Time
    ) -> "Traffic | None":
        options = [(meeting.led_by(one), meeting.led_by(meeting.other(one))) for meeting in found]
        if not all(map(any, options)):
            return None
        for goes_first in _policies(one, order, now):
            chosen = (
                (leading or following) if goes_first(meeting) else (following or leading)
                for meeting, (leading, following) in zip(found, options, strict=True)
            )
            trial = Traffic((*self.aircraft, one), (*self.yieldings, *filter(None, chosen)))
            if trial.can_be_flown(order):
                return trial
        return None


def _policies(
    one: Aircraft, order: Sequence[int], now: Time
) -> Iterator[Callable[[Meeting], bool]]:
    """Ways to say at which of its meetings an aircraft goes first, the most natural one first."""
    places = {flight_id: place for place, flight_id in enumerate(order)}

    def comes_first(meeting: Meeting) -> bool:
        return _eta_s(meeting, one, now) < _eta_s(meeting, meeting.other(one), now)

    def by_turn(meeting: Meeting, otherwise: bool) -> bool:
        other = meeting.other(one)
        is_ordered = one.id in places and other.id in places and one.line == other.line
        return places[one.id] < places[other.id] if is_ordered else otherwise

    yield lambda m: by_turn(m, comes_first(m)) if _is_queue(m) else comes_first(m)
    yield lambda m: by_turn(m, comes_first(m))
    yield lambda m: by_turn(m, False)
    yield lambda m: by_turn(m, True)


def _eta_s(meeting: Meeting, aircraft: Aircraft, now: Time) -> float:
    """One that has stood for a while somewhere else is expected to stand as long again."""
    start_m = meeting.span_m(aircraft)[0]
    seconds = aircraft.seconds_to(start_m, now)
    if isinstance(aircraft, Inbound) and start_m <= aircraft.course.zones[0].end_m:
        return seconds - _VACATING_LEAD_S
    return seconds + (aircraft.stopped_s if seconds > _WORTH_A_CHANGE_S else 0)


def _is_queue(meeting: Meeting) -> bool:
    """Whether it reaches the holding point of either aircraft."""
    departures = (each for each in meeting.aircraft if isinstance(each, Outbound))
    return any(meeting.span_m(each)[1] >= each.hold_m for each in departures)
