"""The fields with which each kind of measure is entered."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import TypeAlias, assert_never

from dman_gui.files.measures import interval_for
from dman_gui.language import N_, tr, worded
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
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
from dman_gui.model.times import HOUR, MINUTE, Period, Time
from dman_gui.rules.ground.junctions import taxiways_meeting
from dman_gui.ui.common.fields import (
    Choose,
    ChooseMany,
    TimeEntry,
    check_box,
    length_entry,
    number_entry,
    patterns_entry,
)
from dman_gui.ui.common.form import Form

_Reader: TypeAlias = Callable[[], Measure]

KINDS: dict[type[Measure], tuple[str, str]] = {
    Closure: (
        N_("Runway closure"),
        N_("No take-off from either end of the runway in this period."),
    ),
    TaxiwayClosure: (
        N_("Taxiway closure"),
        N_("Flights go round it in this period. Those with no way round wait on their stands."),
    ),
    StartupStop: (N_("Start-up stop"), N_("No TSAT in this period. Started flights go on.")),
    Mdi: (
        N_("Minimum departure interval"),
        N_("Between any two take-offs to these fixes or destinations, from any runway."),
    ),
    LowVisibility: (
        N_("Low visibility"),
        N_("A longer interval between take-offs. With no runway ticked, on each of them."),
    ),
    RunwayChange: (
        N_("Runway change"),
        N_(
            "Flights that would miss an old runway take a new one. A runway ticked in both rows"
            " stays open; one ticked only as new has no take-offs before the change."
        ),
    ),
    Deicing: (N_("De-icing"), N_("For the flights that are due off-block in this period.")),
}
"""Each kind's title, and a note for its form."""


def applies(kind: type[Measure], airport: Airport) -> bool:
    return kind is not TaxiwayClosure or bool(airport.layout and airport.layout.taxiways)


def suggest(
    kind: type[Measure],
    airport: Airport,
    at: Time,
    runway: str = "",
    fix: str = "",
    in_use: tuple[str, ...] = (),
) -> Measure:
    """What the dialog for a new measure starts with."""
    runway = runway or next(iter(in_use or airport.runways))
    old = tuple(name for name in airport.runways if name == runway or name in in_use)
    kept = [name for name in old if name != runway]
    # The other end of a runway that stays in use would send flights against each other.
    spare = [n for n in airport.runways if n not in old and airport.other_ends.get(n) not in kept]
    new = (*spare[:1], *kept)
    hour = Period(at, at + 60 * MINUTE)
    suggestions: tuple[Measure, ...] = (
        Closure(runway=runway, start=at, end=at + 10 * MINUTE),
        TaxiwayClosure(taxiway="", start=at, end=at + 30 * MINUTE),
        StartupStop(start=at, end=at + 10 * MINUTE),
        Mdi(interval_s=5 * MINUTE, fixes=(fix,) if fix else (), period=hour),
        LowVisibility(interval_s=3 * MINUTE, period=hour),
        RunwayChange(at=at, old=old, new=new, takes_s=5 * MINUTE),
        Deicing(place=DeicingPlace.STAND, duration_s=10 * MINUTE, period=hour),
    )
    return next(measure for measure in suggestions if isinstance(measure, kind))


def add_fields(form: Form, measure: Measure, airport: Airport, around: Time) -> _Reader:
    if isinstance(measure, RunwayChange):
        return _runway_change(form, measure, airport)
    start = form.add(tr("From"), TimeEntry(measure.period.start, around))
    end = form.add(tr("Until"), TimeEntry(measure.period.end, measure.period.start or around))

    def period() -> Period:
        return Period(start.value(), end.value())

    match measure:
        case Closure():
            runway = form.add(tr("Runway"), Choose(airport.landing_runways, measure.runway))
            return lambda: Closure(
                runway=runway.value(), start=start.required(), end=end.required()
            )
        case TaxiwayClosure():
            place = _closed_place(form, measure, airport)
            return lambda: replace(place(), start=start.required(), end=end.required())
        case StartupStop():
            return lambda: StartupStop(start=start.value(), end=end.required())
        case Mdi():
            return _mdi(form, measure, airport, period)
        case LowVisibility():
            interval_s = _spacing(form, tr("Interval (s)"), measure.interval_s, 1)
            runways = form.add(tr("Runways"), ChooseMany(airport.runways, measure.runways))
            return lambda: LowVisibility(
                interval_s=interval_s(), runways=runways.value(), period=period()
            )
        case Deicing():
            return _deicing(form, measure, period)
        case _:
            assert_never(measure)


def _closed_place(
    form: Form, closure: TaxiwayClosure, airport: Airport
) -> Callable[[], TaxiwayClosure]:
    """A section that was clicked on the map is the first choice, and stays as it is."""
    layout = airport.layout
    clicked = None if closure.at is None else worded(closure.place)
    names = layout.taxiways if layout else ()
    taxiway = form.add(tr("Taxiway"), Choose(names, "" if clicked else closure.taxiway, clicked))
    hint = tr("To close only the part between two other taxiways")
    ends = [form.add(title, Choose(()), hint) for title in (tr("Between"), tr("And"))]

    def offer_ends(chosen: tuple[str, ...] = ()) -> None:
        met = taxiways_meeting(layout, taxiway.value()) if layout and taxiway.value() else []
        for end, name in zip(ends, (*chosen, "", ""), strict=False):
            end.offer(met, name, "" if clicked and not taxiway.value() else tr("whole length"))
            end.setEnabled(len(met) > 1)

    def read() -> TaxiwayClosure:
        name, between = taxiway.value(), tuple(end.value() for end in ends if end.value())
        return replace(closure, taxiway=name, at=None, between=between) if name else closure

    offer_ends(() if clicked else closure.between)
    taxiway.currentIndexChanged.connect(lambda: offer_ends())
    return read


def _spacing(form: Form, title: str, interval_s: int, unit_s: int) -> Callable[[], int]:
    """An interval, or a rate. Each shows what the other comes to."""
    gap = form.add(title, length_entry(interval_s, unit_s))
    rate = form.add(
        tr("Or rate (an hour)"),
        number_entry(None, 1, HOUR),
        tr("Departures an hour, evenly spaced"),
    )

    def show_rate() -> None:
        rate.clear()
        with suppress(InputError):
            if seconds := gap.value():
                rate.setPlaceholderText(f"{round(HOUR / seconds, 1):g}")

    def show_interval() -> None:
        with suppress(InputError):
            if per_hour := rate.value():
                gap.setText(f"{round(interval_for(per_hour) / unit_s, 2):g}")

    gap.textEdited.connect(show_rate)
    rate.textEdited.connect(show_interval)
    show_rate()
    return lambda: interval_for(per_hour) if (per_hour := rate.value()) else gap.required()


def _mdi(form: Form, measure: Mdi, airport: Airport, period: Callable[[], Period]) -> _Reader:
    interval_s = _spacing(form, tr("Interval (min)"), measure.interval_s, MINUTE)
    dests = form.add(tr("Destinations"), patterns_entry(measure.dests, "ZB* ZGGG"))
    fixes = ChooseMany(airport.fixes, measure.fixes)
    both = check_box(tr("Only flights that match a fix and a destination"), measure.needs_both)
    lifts = check_box(tr("Lift the fixes' own intervals meanwhile"), measure.lifts)
    if airport.fixes:
        form.add(tr("Fixes"), fixes)
        form.add("", both, tr("Otherwise either is enough"))
        form.add("", lifts, tr("Otherwise a fix's own interval still holds where it is longer"))
    return lambda: Mdi(
        interval_s=interval_s(),
        fixes=fixes.value(),
        dests=dests.value() or (),
        period=period(),
        needs_both=both.isChecked(),
        lifts=lifts.isChecked(),
    )


def _runway_change(form: Form, measure: RunwayChange, airport: Airport) -> _Reader:
    at = form.add(tr("Last take-off"), TimeEntry(measure.at, measure.at))
    takes = form.add(tr("Takes (min)"), length_entry(measure.takes_s))
    old = form.add(tr("Old runways"), ChooseMany(airport.runways, measure.old))
    new = form.add(tr("New runways"), ChooseMany(airport.runways, measure.new))
    return lambda: RunwayChange(
        at=at.required(), old=old.value(), new=new.value(), takes_s=takes.value() or 0
    )


def _deicing(form: Form, measure: Deicing, period: Callable[[], Period]) -> _Reader:
    places = {DeicingPlace.STAND: tr("On stand"), DeicingPlace.REMOTE: tr("Remote")}
    place = form.add(tr("Place"), Choose(places, measure.place, texts=places))
    takes = form.add(tr("Takes (min)"), length_entry(measure.duration_s))
    detour = form.add(tr("Detour (min)"), length_entry(measure.detour_s), tr("To a remote pad"))
    callsigns = form.add(
        tr("Callsigns"), patterns_entry(measure.callsigns, tr("all, or CCA* DKH1221"))
    )
    return lambda: Deicing(
        place=DeicingPlace(place.value()),
        duration_s=takes.required(),
        detour_s=detour.value() or 0,
        callsigns=callsigns.value() or (),
        period=period(),
    )
