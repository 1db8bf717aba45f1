"""Saying what flight plan and slot messages did to a day."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from dman_gui.files.ats import AtsMessage
from dman_gui.files.wording import CLAUSES
from dman_gui.live.events import Change
from dman_gui.live.events.conditions import SetArrival
from dman_gui.live.events.flights import AddFlight, EditFlight
from dman_gui.live.events.progress import SetState
from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message, joined, some_of
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, hhmm

_STATES = {
    FlightState.PLANNED: Message("ats.reinstated", "back in the sequence"),
    FlightState.SUSPENDED: Message("ats.suspended", "suspended"),
    FlightState.CANCELLED: Message("ats.cancelled", "cancelled"),
}
_DETAILS = {
    "callsign": Message("ats.callsign", "callsign"),
    "type": Message("ats.type", "type"),
    "wake": Message("ats.wake", "wake"),
    "dest": Message("ats.dest", "destination"),
    "sid": "SID",
    "fix": Message("ats.fix", "fix"),
}


@dataclass
class Receipt:
    """What became of each message."""

    has_zone: bool
    """Whether the day's offset from the messages' UTC is known."""
    changes: list[Message] = field(default_factory=list)
    """A sentence for each message that changed a flight."""
    repeated: int = 0
    refused: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """The messages' names by the reason."""

    def note(self, message: AtsMessage, changes: Sequence[Change], before: Scenario) -> None:
        if not changes:
            self.repeated += 1
            return
        news = (text for change in changes for text in _described(change, before))
        sentence = Message(
            "ats.changed",
            "{flight}: {news} ({title}).",
            flight=message.callsign,
            news=joined(news, CLAUSES),
            title=message.title,
        )
        self.changes.append(sentence)

    @property
    def summary(self) -> Message:
        refused = sum(map(len, self.refused.values()))
        return Message(
            "ats.summary",
            "Messages applied: {applied:,}. Nothing new: {repeated:,}. Not applied: {refused:,}.",
            applied=len(self.changes),
            repeated=self.repeated,
            refused=refused,
        )

    @property
    def notices(self) -> list[Message]:
        """Those not applied come first."""
        refusals = (
            Message("ats.refused", "Not applied: {names}, as {why}.", names=some_of(names), why=why)
            for why, names in self.refused.items()
        )
        caveat = Message("ats.no-zone", "The list has no time zone, so it is taken to be in UTC.")
        return [*refusals, *self.changes, *([caveat] if self.changes and not self.has_zone else [])]


def _described(change: Change, before: Scenario) -> Iterator[str]:
    match change:
        case AddFlight(flight):
            yield Message("ats.added", "added with EOBT {time}", time=_shown(flight.eobt))
        case SetArrival(arrival):
            yield Message("ats.arrival-added", "added to land at {time}", time=hhmm(arrival.eldt))
        case SetState(at=int(time)):
            yield Message("ats.airborne", "airborne at {time}", time=hhmm(time))
        case SetState(state=state):
            yield _STATES[state]
        case EditFlight(flight_id, values):
            for key in (key for key in values if key != "etot"):
                old, new = getattr(before.by_id[flight_id], key), values[key]
                yield _change_text(_DETAILS.get(key, key.upper()), _shown(old), _shown(new))


def _change_text(name: str, old: str, new: str) -> Message:
    if not new:
        return Message("ats.withdrawn", "{name} {old} withdrawn", name=name, old=old)
    if not old:
        return Message("ats.given", "{name} {new}", name=name, new=new)
    return Message("ats.revised", "{name} {new} in place of {old}", name=name, old=old, new=new)


def _shown(value: Time | str | None) -> str:
    return hhmm(value) if isinstance(value, int) else value or ""
