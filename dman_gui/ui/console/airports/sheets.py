"""The parts of an airport file, as the editor lays them out."""

from dataclasses import dataclass
from typing import NamedTuple

from dman_gui.files.toml.errors import Keys
from dman_gui.language import tr
from dman_gui.ui.console.airports.cells import ASSIGNMENTS, CORNERS, MANY, ONE, SECTOR, TWO, Kind

NAME = "name"


class Column(NamedTuple):
    key: str
    title: str
    kind: Kind = ONE
    example: str = ""
    refers: tuple[str, ...] = ()
    """The tables whose names it holds."""
    width: int = 130


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table of the file. Its rows have names if its first column is `NAME`."""

    keys: Keys
    title: str
    note: str
    columns: tuple[Column, ...]

    @property
    def named(self) -> bool:
        return self.columns[0].key == NAME


class Setting(NamedTuple):
    keys: Keys
    title: str
    hint: str


_RUNWAYS, _FIXES = ("runways",), ("fixes",)
_INTERVAL = Column("interval_s", tr("Interval (s)"), example="120", width=100)
_CATEGORY = Column(NAME, tr("Leader"), example="H", width=90)

# fmt: off
RUNWAYS = Sheet(_RUNWAYS, tr("Runways"),
    tr("The first runway serves flights that nothing else places. Wake gaps apply where they are "
       "longer than its interval."),
    (Column(NAME, tr("Runway"), example="09L"),
     Column("min_interval_s", tr("Between take-offs (s)"), example="60", width=170),
     Column("before_arrival_s", tr("Before a landing (s)"), example="60", width=170),
     Column("after_arrival_s", tr("After a landing (s)"), example="60")))
FIXES = Sheet(_FIXES, tr("Fixes"),
    tr("The interval holds from any runway. A flight with no fix gets one by its SID, else its "
       "destination, else the bearing to that."),
    (Column(NAME, tr("Fix"), example="ALPHA", width=110), _INTERVAL,
     Column("runway", tr("Runway"), example="09L", refers=_RUNWAYS, width=90),
     Column("sids", tr("SIDs"), MANY, "ALP1A, ALP2*", width=190),
     Column("dests", tr("Destinations"), MANY, "ZB*, RJTT", width=190),
     Column("bearings", tr("Bearings (°)"), SECTOR, "350, 80")))
FIX_PAIRS = Sheet(("fix_pairs",), tr("Fix pairs"),
    tr("Between flights to two fixes, in either order. With runways, only for the first fix from "
       "the first runway and the second from the second."),
    (Column("fixes", tr("Two fixes"), TWO, "ALPHA, BRAVO", _FIXES, 240), _INTERVAL,
     Column("runways", tr("Only from the runways"), TWO, "09L, 09R", _RUNWAYS)))
DEPENDENT_RUNWAYS = Sheet(("dependent_runways",), tr("Dependent runways"),
    tr("Between take-offs from two different runways of a group."),
    (Column("runways", tr("Runways"), MANY, "09L, 09R", _RUNWAYS, 240), _INTERVAL))
CONFIGURATIONS = Sheet(("configurations",), tr("Configurations"),
    tr("Sets of departure runways to switch between, and the fixes that then use another runway."),
    (Column(NAME, tr("Configuration"), example=tr("night"), width=160),
     Column("runways", tr("Runways"), MANY, "09L, 09R", _RUNWAYS, 200),
     Column("fixes", tr("Runway of a fix"), ASSIGNMENTS, "ALPHA=09R", _RUNWAYS + _FIXES)))
APRONS = Sheet(("taxi", "aprons"), tr("Aprons"),
    tr("Unimpeded minutes to each runway. A flight that names no apron is on the first that has "
       "its stand or position, and its runway."),
    (Column(NAME, tr("Apron"), example=tr("North"), width=170),
     Column("stands", tr("Stands"), MANY, "1*, 21", width=150),
     Column("zone", tr("Zone (latitude, longitude; …)"), CORNERS,
            "50, 8; 50.004, 8; 50.004, 8.006", width=220)))
WAKE_GAPS = Sheet(("wake", "seconds"), tr("Wake gaps"),
    tr("Seconds between take-offs from one runway. Rows lead and columns follow."), (_CATEGORY,))
INTERSECTION_GAPS = Sheet(("wake", "intersection_seconds"), tr("From an intersection"),
    tr("Used instead when the follower leaves from an intersection. Empty means the same gap."),
    (_CATEGORY,))
WAKE_TYPES = Sheet(("wake", "types"), tr("Aircraft types"),
    tr("Types that belong to another category than the scheme gives them."),
    (Column(NAME, tr("Type"), example="A388"),
     Column("category", tr("Category"), example="H", refers=("wake",))))
SHEETS = (RUNWAYS, FIXES, FIX_PAIRS, DEPENDENT_RUNWAYS, CONFIGURATIONS, APRONS,
    WAKE_GAPS, INTERSECTION_GAPS, WAKE_TYPES)

SETTINGS = {
    tr("Airport"): (
        Setting(("icao",), tr("ICAO code"),
            tr("Places the airport for bearings, and picks its flights from a list of many")),
        Setting(("name",), tr("Name"), "")),
    tr("Taxiing"): (
        Setting(("taxi", "default_min"), tr("Default (min)"),
            tr("The unimpeded time where no apron gives one")),
        Setting(("taxi", "per_departure_s"), tr("Per departure (s)"),
            tr("Added for each other departure with an EOBT in the same quarter-hour")),
        Setting(("taxi", "per_arrival_s"), tr("Per arrival (s)"),
            tr("Added for each arrival in that quarter-hour"))),
    tr("Stability"): (
        Setting(("stability", "issue_before_tobt_min"), tr("Issue TSAT (min)"),
            tr("This long before the TOBT")),
        Setting(("stability", "move_price_s"), tr("Price of a move (s)"),
            tr("The delay that leaving a TSAT window must save")),
        Setting(("stability", "runway_buffer_s"), tr("Runway buffer (s)"),
            tr("The longest planned wait at the runway"))),
}
# fmt: on
ALL_SETTINGS = tuple(setting for group in SETTINGS.values() for setting in group)
