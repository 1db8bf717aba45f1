"""The keys of a measures file. Each table makes its measure, checked against the airport."""

import math
from typing import Annotated, Literal

from pydantic import Field

from dman_gui.files.aircraft import icao_type
from dman_gui.files.measures.times import Clock
from dman_gui.files.times.moments import Moment
from dman_gui.files.toml import (
    DataError,
    Document,
    LatLon,
    Minutes,
    Name,
    Names,
    Number,
    Seconds,
    Table,
    Text,
    known_name,
    known_names,
    name_key,
    seconds,
)
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
    TaxiwayClosure,
)
from dman_gui.model.messages import Message
from dman_gui.model.times import HOUR
from dman_gui.rules.patterns import matches
from dman_gui.rules.validity import mdi_fault, taxiway_fault


class _ForAPeriod(Table):
    start: Moment | None = Field(default=None, alias="from")
    until: Moment | None = None


class ClosureTable(Table):
    """The keys of `[[closure]]`."""

    runway: Name
    start: Moment = Field(alias="from")
    until: Moment

    def measure(self, airport: Airport, clock: Clock) -> Closure:
        runway = known_name(self.runway, airport.landing_runways, "runway", "runway")
        start, end = clock.span(self.start, self.until)
        return Closure(runway=runway, start=start, end=end)


class TaxiwayClosureTable(Table):
    """The keys of `[[taxiway_closure]]`."""

    taxiway: Text = ""
    between: Annotated[Names, Field(max_length=2)] = ()
    at: LatLon | None = None
    start: Moment = Field(alias="from")
    until: Moment

    def measure(self, airport: Airport, clock: Clock) -> TaxiwayClosure:
        taxiway, between, layout = self.taxiway, self.between, airport.layout
        if taxiway and layout and layout.has_network:
            taxiway = known_name(taxiway, layout.taxiways, "taxiway", "taxiway")
            if self.at is None:
                between = known_names(between, layout.taxiways, "taxiway", "between")
        start, end = clock.span(self.start, self.until)
        closure = TaxiwayClosure(taxiway=taxiway, at=self.at, between=between, start=start, end=end)
        if fault := taxiway_fault(closure, airport):
            raise DataError(fault)
        return closure


class StartupStopTable(Table):
    """The keys of `[[startup_stop]]`."""

    start: Moment | None = Field(default=None, alias="from")
    until: Moment

    def measure(self, airport: Airport, clock: Clock) -> StartupStop:
        if self.start is None:
            return StartupStop(end=clock.at(self.until, "until"))
        start, end = clock.span(self.start, self.until)
        return StartupStop(start=start, end=end)


class _Spacing(_ForAPeriod):
    interval_s: Seconds | None = None
    rate: Annotated[Number, Field(ge=1, le=HOUR)] | None = None

    def spacing_s(self) -> int:
        if self.rate is None and self.interval_s is not None:
            return self.interval_s
        if self.rate is not None and self.interval_s is None:
            return interval_for(self.rate)
        raise DataError(
            Message(
                "measures-file.interval-or-rate",
                "needs either interval_s or rate, in departures an hour",
            )
        )


class MdiTable(_Spacing):
    """The keys of `[[mdi]]`."""

    fixes: Names = ()
    dests: Names = ()
    match: Literal["either", "both"] = "either"
    lifts: bool = False

    def measure(self, airport: Airport, clock: Clock) -> Mdi:
        if not self.fixes and not self.dests:
            raise DataError(
                Message(
                    "measures-file.no-subject",
                    'needs fixes or dests; dests = ["*"] means every flight',
                )
            )
        mdi = Mdi(
            interval_s=self.spacing_s(),
            fixes=_fixes(self.fixes, airport),
            dests=tuple(dest.upper() for dest in self.dests),
            period=clock.period(self.start, self.until),
            needs_both=self.match == "both",
            lifts=self.lifts,
        )
        if fault := mdi_fault(mdi):
            raise DataError(fault, "lifts" if self.lifts and self.dests else "match")
        return mdi


class LowVisibilityTable(_Spacing):
    """The keys of `[[low_visibility]]`."""

    runways: Names = ()

    def measure(self, airport: Airport, clock: Clock) -> LowVisibility:
        return LowVisibility(
            interval_s=self.spacing_s(),
            runways=known_names(self.runways, airport.runways, "runway", "runways"),
            period=clock.period(self.start, self.until),
        )


class RunwayChangeTable(Table):
    """The keys of `[[runway_change]]`."""

    at: Moment
    old: Names
    new: Names
    takes_min: Minutes = 0

    def measure(self, airport: Airport, clock: Clock) -> RunwayChange:
        old, new = _runways(self.old, airport, "old"), _runways(self.new, airport, "new")
        if old == new:
            raise DataError(
                Message("measures-file.same-runways", "names the same runways as old"), "new"
            )
        at = clock.at(self.at, "at")
        return RunwayChange(at=at, old=old, new=new, takes_s=seconds(self.takes_min))


class DeicingTable(_ForAPeriod):
    """The keys of `[[deicing]]`."""

    place: DeicingPlace
    duration_min: Minutes
    detour_min: Minutes = 0
    callsigns: Names = ()

    def measure(self, airport: Airport, clock: Clock) -> Deicing:
        return Deicing(
            place=self.place,
            duration_s=seconds(self.duration_min),
            detour_s=seconds(self.detour_min),
            callsigns=self.callsigns,
            period=clock.period(self.start, self.until),
        )


class ArrivalTable(Table):
    """The keys of `[[arrival]]`."""

    id: int | None = None
    callsign: Text
    eldt: Moment
    runway: Text = ""
    type: Text = ""

    def arrival(self, next_id: int, airport: Airport, clock: Clock) -> Arrival:
        spellings = {name_key(name): name for name in airport.landing_runways}
        return Arrival(
            id=next_id if self.id is None else self.id,
            callsign=self.callsign,
            eldt=clock.at(self.eldt, "eldt"),
            runway=spellings.get(name_key(self.runway), self.runway),
            type=icao_type(self.type),
        )


class MeasuresFile(Document):
    """The tables of a measures file."""

    closure: tuple[ClosureTable, ...] = ()
    taxiway_closure: tuple[TaxiwayClosureTable, ...] = ()
    startup_stop: tuple[StartupStopTable, ...] = ()
    mdi: tuple[MdiTable, ...] = ()
    low_visibility: tuple[LowVisibilityTable, ...] = ()
    runway_change: tuple[RunwayChangeTable, ...] = ()
    deicing: tuple[DeicingTable, ...] = ()
    arrival: tuple[ArrivalTable, ...] = ()


MeasureTable = (
    ClosureTable | StartupStopTable | MdiTable | LowVisibilityTable | RunwayChangeTable
) | (DeicingTable | TaxiwayClosureTable)

KINDS: dict[str, type[MeasureTable]] = {
    "closure": ClosureTable,
    "taxiway_closure": TaxiwayClosureTable,
    "startup_stop": StartupStopTable,
    "mdi": MdiTable,
    "low_visibility": LowVisibilityTable,
    "runway_change": RunwayChangeTable,
    "deicing": DeicingTable,
}


def interval_for(rate: float) -> int:
    """Rounded up, so that an hour never holds more than `rate` departures."""
    return math.ceil(HOUR / rate)


def _fixes(patterns: tuple[str, ...], airport: Airport) -> tuple[str, ...]:
    fixes: list[str] = []
    for index, pattern in enumerate(patterns):
        matching = [fix for fix in airport.fixes if matches(fix, (pattern,))]
        if pattern in airport.fixes or not matching:
            matching = [known_name(pattern, airport.fixes, "fix", "fixes", index)]
        fixes += matching
    return tuple(fixes)


def _runways(names: tuple[str, ...], airport: Airport, key: str) -> tuple[str, ...]:
    """Each name is a runway, or a configuration that stands for its runways."""
    groups: dict[str, tuple[str, ...]] = {name: (name,) for name in airport.runways}
    for name, configuration in airport.configurations.items():
        groups.setdefault(name, configuration.runways)
    known = known_names(
        names, groups, Message("data.kind-runway-or-configuration", "runway or configuration"), key
    )
    if not known:
        raise DataError(
            Message("measures-file.no-runways", "needs a runway or a configuration"), key
        )
    return tuple(runway for name in known for runway in groups[name])
