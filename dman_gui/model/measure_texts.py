"""A measure in words, for announcements and printed plans."""

from typing import assert_never

from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
    TaxiwayClosure,
)
from dman_gui.model.messages import Message, joined
from dman_gui.model.times import Period, duration, hhmm


def describe_measure(measure: Measure) -> Message:
    match measure:
        case Closure():
            what = Message("news.closure", "Runway {runway} is closed", runway=measure.runway)
        case TaxiwayClosure():
            what = Message("news.taxiway-closure", "Taxiway {place} is closed", place=measure.place)
        case StartupStop():
            what = Message("news.start-up-stop", "No start-ups")
        case Mdi(lifts=False):
            gap, targets = duration(measure.interval_s), measure.subjects
            what = Message(
                "news.mdi", "{gap} between departures to {targets}", gap=gap, targets=targets
            )
        case Mdi():
            gap, fixes = duration(measure.interval_s), measure.subjects
            what = Message(
                "news.lift",
                "{gap} between departures to {fixes}, instead of the usual interval",
                gap=gap,
                fixes=fixes,
            )
        case LowVisibility():
            gap = duration(measure.interval_s)
            what = Message("news.visibility", "Low visibility: {gap} between take-offs", gap=gap)
            what = _only(what, measure.runways)
        case Deicing():
            time = duration(measure.duration_s)
            if measure.place is DeicingPlace.STAND:
                what = Message("news.deicing-stand", "De-icing on stand takes {time}", time=time)
            else:
                what = Message("news.deicing-remote", "Remote de-icing takes {time}", time=time)
            what = _only(what, measure.callsigns)
        case RunwayChange():
            return Message(
                "news.runway-change",
                "Last take-off from {old} at {last}, first from {new} at {first}",
                old=joined(measure.old),
                last=hhmm(measure.at),
                new=joined(measure.new),
                first=hhmm(measure.at + measure.takes_s),
            )
        case _:
            assert_never(measure)
    return _during(what, measure.period)


def why_stopped(cause: StartupStop | TaxiwayClosure) -> Message:
    """Why a flight may not start, as a clause."""
    time = hhmm(cause.end)
    if isinstance(cause, StartupStop):
        return Message("reason.startup-stop", "start-ups are stopped until {time}", time=time)
    fields = {"place": cause.place, "time": time}
    return Message("reason.taxiway-closed", "taxiway {place} is closed until {time}", **fields)


def _only(what: Message, names: tuple[str, ...]) -> Message:
    return (
        Message("news.only", "{what} ({names})", what=what, names=joined(names)) if names else what
    )


def _during(what: Message, period: Period) -> Message:
    start, end = (None if time is None else hhmm(time) for time in period)
    if start and end:
        return Message(
            "news.from-until", "{what} from {start} until {end}", what=what, start=start, end=end
        )
    if start:
        return Message("news.from", "{what} from {start}", what=what, start=start)
    if end:
        return Message("news.until", "{what} until {end}", what=what, end=end)
    return what
