"""The keys of an airport file, and what each means when it is left out.

Saved files rely on these defaults, so they are not taken from the model's classes.
"""

from collections.abc import Mapping
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, RootModel

from dman_gui.files.times.zones import checked_zone
from dman_gui.files.toml import (
    Document,
    LatLon,
    Minutes,
    Name,
    Names,
    Number,
    Seconds,
    Table,
    Text,
)
from dman_gui.files.wake import WakeTable
from dman_gui.model.times import HOUR

SCHEMATIC = "schematic"

_USUAL_MIN_INTERVAL_S = 60

_Bearing = Annotated[Number, Field(ge=0, le=360)]
_Coefficient = Annotated[Number, Field(ge=0, le=HOUR)]


def default_min_interval_s(*, named_scheme: bool) -> int:
    """Published schemes leave most pairs to the runway's minimum; an own table is complete."""
    return _USUAL_MIN_INTERVAL_S if named_scheme else 0


def _names_as_tables(value: object) -> object:
    if isinstance(value, list) and all(isinstance(name, str | int) for name in value):
        return {name: {} for name in value}
    return value


class RunwayTable(Table):
    """The keys of a runway under `[runways]`."""

    min_interval_s: Seconds | None = None
    before_arrival_s: Seconds = 60
    after_arrival_s: Seconds = 60
    opposite: Text = ""


class FixTable(Table):
    """The keys of a fix under `[fixes]`."""

    runway: Text = ""
    other_runways: Names = ()
    interval_s: Seconds = 0
    sids: Names = ()
    dests: Names = ()
    bearings: tuple[_Bearing, _Bearing] | None = None


class FixPairTable(Table):
    """The keys of `[[fix_pairs]]`."""

    fixes: tuple[Name, Name]
    runways: tuple[Name, Name] | None = None
    interval_s: Seconds
    one_way: bool = False


class RouteGroupTable(Table):
    """The keys of a group under `[route_groups]`."""

    fixes: Names = ()
    sids: Names = ()
    runways: Names = ()
    interval_s: Mapping[Name, Seconds] = {}


class SpeedGroupTable(Table):
    """The keys of `[[speed_groups]]`."""

    types: Annotated[Names, Field(min_length=1)]


class DependentRunwaysTable(Table):
    """The keys of `[[dependent_runways]]`."""

    runways: Names
    interval_s: Seconds | None = None
    wake: bool = False
    arrivals: bool = False


class ConfigurationTable(Table):
    """The keys of a configuration under `[configurations]`."""

    runways: Names
    fixes: Mapping[Name, Name] = {}


class ApronTable(Table):
    """The keys of an apron. Any other key is a runway, with the unimpeded minutes to it."""

    model_config = ConfigDict(extra="allow")

    stands: Names = ()
    zone: tuple[LatLon, ...] = ()


class ApronMinutes(RootModel[Mapping[Name, Minutes]]):
    """An apron's minutes to each runway."""

    model_config = ConfigDict(allow_inf_nan=False, defer_build=True)


class TaxiTable(Table):
    """The keys of `[taxi]`."""

    default_min: Minutes = 15
    per_departure_s: _Coefficient = 0
    per_arrival_s: _Coefficient = 0
    from_routes: bool = True
    push_back_min: Annotated[Minutes, Field(le=60)] = 4
    speed_kt: Annotated[Number, Field(ge=1, le=60)] = 15
    turn_s: Annotated[Seconds, Field(le=600)] = 6
    crossing_s: Annotated[Seconds, Field(le=HOUR)] = 30
    aprons: Mapping[Name, ApronTable] = {}


class StabilityTable(Table):
    """The keys of `[stability]`."""

    issue_before_tobt_min: Minutes = 40
    move_price_s: Seconds = 45
    runway_buffer_s: Annotated[Seconds, Field(le=HOUR)] = 300


class AirportFile(Document):
    """The top-level keys of an airport file."""

    icao: Name = "ZZZZ"
    name: Text = ""
    time_zone: Annotated[Text, AfterValidator(checked_zone)] = ""
    layout: object = None
    slot_window_min: tuple[Minutes, Minutes] = (5, 10)
    opposite_interval_s: Seconds = 120
    speed_step_s: Annotated[Seconds, Field(le=HOUR)] = 60
    runways: Annotated[Mapping[Name, RunwayTable], BeforeValidator(_names_as_tables)]
    wake: WakeTable = Field(default_factory=lambda: WakeTable(scheme="icao"))
    fixes: Mapping[Name, FixTable] = {}
    fix_pairs: tuple[FixPairTable, ...] = ()
    route_groups: Mapping[Name, RouteGroupTable] = {}
    speed_groups: tuple[SpeedGroupTable, ...] = ()
    dependent_runways: tuple[DependentRunwaysTable, ...] = ()
    configurations: Mapping[Name, ConfigurationTable] = {}
    taxi: TaxiTable = Field(default_factory=TaxiTable)
    stability: StabilityTable = Field(default_factory=StabilityTable)
