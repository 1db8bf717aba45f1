"""What is assumed in a proposed airport, as sentences."""

from collections.abc import Iterator, Sequence

from dman_gui.files.airports.runway_rules import CLOSE_PARALLEL_M, Pair
from dman_gui.files.wake import SCHEME_TITLES
from dman_gui.files.world import DATE, Aerodrome, Gap
from dman_gui.model.airport import Airport
from dman_gui.model.layout import Layout
from dman_gui.model.messages import Message, joined, some_of
from dman_gui.model.times import MINUTE


def about_table(aerodrome: Aerodrome) -> Iterator[Message]:
    yield Message(
        "proposal.table",
        "The runways are those of OurAirports on {date}: {names}.",
        date=DATE,
        names=joined(strip.name for strip in aerodrome.runways),
    )
    if aerodrome.runways_with(Gap.RUNWAY):
        yield Message("proposal.no-runway", "The source lists no runway, so this one is made up.")
    if names := aerodrome.runways_with(Gap.POSITION):
        yield Message(
            "proposal.no-position",
            "The source does not say where {names} lies, so that is guessed, and with it which "
            "runways depend on each other.",
            names=joined(names),
        )
    if names := aerodrome.runways_with(Gap.UNPAVED):
        yield Message("proposal.unpaved", "Left out as unpaved: {names}.", names=joined(names))
    yield Message(
        "proposal.schematic",
        "The layout is a schematic: its taxiways, holding points and stands are made up.",
    )


def about_layout(layout: Layout, aerodrome: Aerodrome | None) -> Iterator[Message]:
    yield Message(
        "proposal.layout",
        "The runways are those of the layout: {names}.",
        names=joined(strip.name for strip in layout.runways),
    )
    strips = aerodrome.runways if aerodrome and not aerodrome.runways_with(Gap.RUNWAY) else ()
    if absent := [
        strip.name for strip in strips if layout.strip_number(strip.ends[0].name) is None
    ]:
        yield Message(
            "proposal.renumbered",
            "OurAirports on {date} had {names}, which the layout lacks or numbers otherwise.",
            date=DATE,
            names=joined(absent),
        )


def about_first_runway(airport: Airport, is_chosen: bool) -> Message:
    name = next(iter(airport.runways))
    if is_chosen:
        return Message("proposal.chosen", "A flight that names no runway uses {name}.", name=name)
    return Message(
        "proposal.first-runway",
        "A flight that names no runway uses {name}, chosen by its length and the latitude's "
        "prevailing wind.",
        name=name,
    )


def about_runways(
    airport: Airport,
    close: Sequence[Pair],
    crossing: Sequence[Pair],
    has_flows: bool,
) -> Iterator[Message]:
    first = next(iter(airport.runways.values()))
    names = some_of(airport.configurations)
    yield (
        Message(
            "proposal.flows", "The configurations are the layout's flows: {names}.", names=names
        )
        if has_flows
        else Message(
            "proposal.directions", "Each direction is a configuration: {names}.", names=names
        )
    )
    yield Message(
        "proposal.intervals",
        "Take-offs are at least {seconds} s apart, and {opposite} s from opposite ends. They keep "
        "{landing} s from a landing.",
        seconds=first.min_interval_s,
        opposite=airport.opposite_interval_s,
        landing=first.before_arrival_s,
    )
    if close:
        yield Message(
            "proposal.close",
            "Parallels under {metres} m apart share that interval, wake gaps and landings: "
            "{pairs}.",
            metres=CLOSE_PARALLEL_M,
            pairs=_named(close),
        )
    if crossing:
        yield Message(
            "proposal.crossing",
            "Runways that cross or touch share that interval, wake gaps and landings: {pairs}.",
            pairs=_named(crossing),
        )
    if len(airport.runways) > 2:
        yield Message(
            "proposal.independent",
            "Runways are otherwise independent, even where their flight paths meet.",
        )


def _named(pairs: Sequence[Pair]) -> Message:
    return joined(
        Message("proposal.pair", "{one} with {other}", one=one.name, other=other.name)
        for one, other in pairs
    )


def about_rules(airport: Airport, has_routes: bool) -> Iterator[Message]:
    before_s, after_s = airport.slot_window_s
    scheme = SCHEME_TITLES[airport.wake.name]
    yield Message("proposal.wake", "By the region, the wake scheme is {scheme}.", scheme=scheme)
    yield Message(
        "proposal.slot",
        "By the region, a slot runs from {before} min before its time to {after} min after.",
        before=before_s // MINUTE,
        after=after_s // MINUTE,
    )
    minutes, pace = airport.taxi.default_s // MINUTE, airport.taxi.pace
    yield (
        Message(
            "proposal.routes",
            "Taxi times follow the routes, at {speed:g} kt after {push} min of push-back. A flight "
            "with no known stand takes the median to its runway: {minutes} min to the first.",
            speed=pace.speed_kt,
            push=pace.push_back_s // MINUTE,
            minutes=minutes,
        )
        if has_routes
        else Message("proposal.taxi", "Taxiing takes {minutes} min.", minutes=minutes)
    )
    yield Message(
        "proposal.no-fixes", "It has no fixes. Until you add some, it takes those of each list."
    )
