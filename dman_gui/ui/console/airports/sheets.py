"""The tables and settings of an airport file, as the editor lays them out.

Titles, notes, hints and examples are in English here, and go through `tr` when they are shown.
"""

from dataclasses import dataclass
from typing import NamedTuple

from dman_gui.files.toml import Keys
from dman_gui.language import N_
from dman_gui.ui.console.airports.cells import (
    ASSIGNMENTS,
    CORNERS,
    LIST,
    PAIR,
    SECTOR,
    SWITCH,
    TEXT,
    TICK,
    CellFormat,
)

NAME = "name"


class Column(NamedTuple):
    """One column of a sheet. `key` is its key in the file."""

    key: str
    title: str
    format: CellFormat = TEXT
    example: str = ""
    refers_to: tuple[str, ...] = ()
    """The tables whose rows its cells name, such as the runways."""
    width: int = 130


@dataclass(frozen=True, eq=False)
class Sheet:
    """A table of the file. Its rows have names if its first column is `NAME`."""

    keys: Keys
    title: str
    note: str
    columns: tuple[Column, ...]
    across: Keys = ()
    """The key in a row of the file under which lie its cells for other rows, if not in the row."""

    @property
    def named(self) -> bool:
        return self.columns[0].key == NAME


class Setting(NamedTuple):
    """A single value of the file, which is on the General page."""

    keys: Keys
    title: str
    hint: str
    format: CellFormat = TEXT


_RUNWAYS, _FIXES = ("runways",), ("fixes",)
_INTERVAL = Column("interval_s", N_("Interval (s)"), example="120", width=100)
OPPOSITE = Column("opposite", N_("Other end"), refers_to=_RUNWAYS)
_CATEGORY = Column(NAME, N_("Leader"), example="H", width=90)

# fmt: off
RUNWAYS = Sheet(_RUNWAYS, N_("Runways"),
    N_("A flight that gets no runway from the list or its fix uses the first one. Where a wake "
       "gap is longer than the runway's interval, the wake gap applies. Names such as 09L and 27R "
       "are the two ends of one runway. Give the other end only where the names do not tell, or "
       "“none” where they mislead."),
    (Column(NAME, N_("Runway"), example="09L"),
     Column("min_interval_s", N_("Between take-offs (s)"), example="60", width=170),
     Column("before_arrival_s", N_("Before a landing (s)"), example="60", width=170),
     Column("after_arrival_s", N_("After a landing (s)"), example="60", width=170),
     OPPOSITE))
FIXES = Sheet(_FIXES, N_("Fixes"),
    N_("Flights to one fix keep its interval, whichever runways they use. A flight that names no "
       "fix gets one by its SID, or else its destination, or else the bearing to that."),
    (Column(NAME, N_("Fix"), example="ALPHA", width=110), _INTERVAL,
     Column("runway", N_("Runway"), example="09L", refers_to=_RUNWAYS, width=90),
     Column("sids", N_("SIDs"), LIST, "ALP1A, ALP2*", width=150),
     Column("dests", N_("Destinations"), LIST, "ZB*, RJTT", width=150),
     Column("bearings", N_("Bearings (°)"), SECTOR, "350, 80", width=110),
     Column("other_runways", N_("Also from"), LIST, "09R, 36", _RUNWAYS)))
FIX_PAIRS = Sheet(("fix_pairs",), N_("Fix pairs"),
    N_("The interval between flights to two different fixes. One way, it holds only when the "
       "first fix leads. If you give two runways, it applies only to the first fix from the "
       "first runway and the second from the second."),
    (Column("fixes", N_("Two fixes"), PAIR, "ALPHA, BRAVO", _FIXES, 240), _INTERVAL,
     Column("one_way", N_("One way"), TICK, width=90),
     Column("runways", N_("Only from the runways"), PAIR, "09L, 09R", _RUNWAYS)))
ROUTE_GROUPS = Sheet(("route_groups",), N_("Route groups"),
    N_("Seconds between flights of two groups, from any runway. Rows are leaders, and columns are "
       "followers; empty means no gap. A flight's SID gives its group, or else its fix does."),
    (Column(NAME, N_("Leader"), example="NORTH", width=110),
     Column("fixes", N_("Fixes"), LIST, "ALPHA, BRAVO", _FIXES, 170),
     Column("sids", N_("SIDs"), LIST, "ALP1A, BRA*", width=170),
     Column("runways", N_("Only from the runways"), LIST, "09L, 09R", _RUNWAYS, 170)),
    across=("interval_s",))
SPEED_GROUPS = Sheet(("speed_groups",), N_("Speed groups"),
    N_("The slowest group first. Behind a slower aircraft on its route, a flight's gap grows by "
       "the speed step for each row between them. Types that are not listed are in the row with "
       "*, or else in the last."),
    (Column("types", N_("Aircraft types"), LIST, "AT7*, DH8D"),))
DEPENDENT_RUNWAYS = Sheet(("dependent_runways",), N_("Dependent runways"),
    N_("The interval between take-offs from any two different runways of a group. Close "
       "parallel and crossing runways also share wake gaps or landings, from either end. Where "
       "landings hold take-offs, the group may name a runway that is only for landings."),
    (Column("runways", N_("Runways"), LIST, "09L, 09R", _RUNWAYS, 240), _INTERVAL,
     Column("wake", N_("Wake gaps hold"), TICK, width=150),
     Column("arrivals", N_("Landings hold take-offs"), TICK)))
CONFIGURATIONS = Sheet(("configurations",), N_("Configurations"),
    N_("Sets of departure runways to switch between, and the fixes that then use another runway."),
    (Column(NAME, N_("Configuration"), example=N_("night"), width=160),
     Column("runways", N_("Runways"), LIST, "09L, 09R", _RUNWAYS, 200),
     Column("fixes", N_("Runway of a fix"), ASSIGNMENTS, "ALPHA=09R", _RUNWAYS + _FIXES)))
APRONS = Sheet(("taxi", "aprons"), N_("Aprons"),
    N_("The taxi minutes to each runway when there is no other traffic. A flight that names no "
       "apron is on the first one that has its stand or position, and a time for its runway."),
    (Column(NAME, N_("Apron"), example=N_("North"), width=170),
     Column("stands", N_("Stands"), LIST, "1*, 21", width=150),
     Column("zone", N_("Zone (latitude, longitude; …)"), CORNERS,
            "50, 8; 50.004, 8; 50.004, 8.006", width=220)))
WAKE_GAPS = Sheet(("wake", "seconds"), N_("Wake gaps"),
    N_("Seconds between take-offs from one runway. Rows are leaders, and columns are followers."),
    (_CATEGORY,))
INTERSECTION_GAPS = Sheet(("wake", "intersection_seconds"), N_("From an intersection"),
    N_("Used instead when the follower leaves from an intersection that the leader did not use, "
       "or from the opposite direction. Empty means the same gap."),
    (_CATEGORY,))
WAKE_TYPES = Sheet(("wake", "types"), N_("Aircraft types"),
    N_("Types that belong to another category than the scheme gives them."),
    (Column(NAME, N_("Type"), example="A388"),
     Column("category", N_("Category"), example="H", refers_to=("wake",))))
SHEETS = (RUNWAYS, FIXES, FIX_PAIRS, ROUTE_GROUPS, SPEED_GROUPS, DEPENDENT_RUNWAYS,
    CONFIGURATIONS, APRONS, WAKE_GAPS, INTERSECTION_GAPS, WAKE_TYPES)

ICAO = Setting(("icao",), N_("ICAO code"),
    N_("A known code fills in the rest. It also picks this airport's flights from a list"))
SLOT_WINDOW = Setting(("slot_window_min",), N_("Slot window (min)"),
    N_("How long before and after its CTOT a flight may take off"), PAIR)
DEFAULT_TAXI = Setting(("taxi", "default_min"), N_("Default (min)"),
    N_("The unimpeded time where no apron or route gives one"))
SETTINGS = {
    N_("Airport"): (
        ICAO,
        Setting(("name",), N_("Name"), ""),
        Setting(("time_zone",), N_("Time zone"),
            N_("Such as Europe/London. A list whose times have a zone is shown on this clock"))),
    N_("Rules"): (
        SLOT_WINDOW,
        Setting(("opposite_interval_s",), N_("Opposite ends (s)"),
            N_("The least time between take-offs from the two ends of a runway")),
        Setting(("speed_step_s",), N_("Speed step (s)"),
            N_("Added to a route's gap for each speed group by which the follower is faster"))),
    N_("Taxiing"): (
        DEFAULT_TAXI,
        Setting(("taxi", "per_departure_s"), N_("Per departure (s)"),
            N_("Added for each other departure with an EOBT in the same quarter-hour")),
        Setting(("taxi", "per_arrival_s"), N_("Per arrival (s)"),
            N_("Added for each arrival in that quarter-hour"))),
    N_("Taxi routes"): (
        Setting(("taxi", "from_routes"), N_("Times from routes"),
            N_("For flights with a stand on the layout, where no apron gives a time"), SWITCH),
        Setting(("taxi", "push_back_min"), N_("Push-back (min)"),
            N_("With the start of the engines")),
        Setting(("taxi", "speed_kt"), N_("Taxi speed (kt)"), N_("On a straight taxiway")),
        Setting(("taxi", "turn_s"), N_("Turn (s)"), N_("Added for each 90° of turning")),
        Setting(("taxi", "crossing_s"), N_("Runway crossing (s)"),
            N_("Added for each runway that is crossed"))),
    N_("Stability"): (
        Setting(("stability", "issue_before_tobt_min"), N_("Issue TSAT (min)"),
            N_("This long before the TOBT")),
        Setting(("stability", "move_price_s"), N_("Price of a move (s)"),
            N_("A flight is moved out of its TSAT window only if that saves this much delay")),
        Setting(("stability", "runway_buffer_s"), N_("Runway buffer (s)"),
            N_("The longest planned wait at the runway"))),
}
# fmt: on
ALL_SETTINGS = tuple(setting for group in SETTINGS.values() for setting in group)
