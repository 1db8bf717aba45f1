"""An airport from its code, or from its layout, with all that had to be assumed."""

from dataclasses import dataclass

from dman_gui.files.airports import runway_rules
from dman_gui.files.airports.assumptions import (
    about_first_runway,
    about_layout,
    about_rules,
    about_runways,
    about_table,
)
from dman_gui.files.airports.schema import default_min_interval_s
from dman_gui.files.airports.schematics import schematic_of
from dman_gui.files.layouts import ImportedLayout
from dman_gui.files.places import find_place
from dman_gui.files.wake import load_scheme
from dman_gui.files.world import Aerodrome, find_aerodrome, known_aerodrome
from dman_gui.model.airport import Airport, Configuration, DependentRunways, Runway, Taxi
from dman_gui.model.flight import CTOT_WINDOW_S
from dman_gui.model.layout import Layout
from dman_gui.model.messages import Message, joined
from dman_gui.model.runway_names import end_key, reciprocal
from dman_gui.model.times import MINUTE
from dman_gui.rules.taxi import median_route_s

_INTERVAL_S = default_min_interval_s(named_scheme=True)
_EDCT_WINDOW_S = (5 * MINUTE, 5 * MINUTE)
_FAA_PREFIXES = ("K", "PA", "PF", "PG", "PH", "PO", "PP", "TI", "TJ")
_EUROPE_PREFIXES = ("E", "L", "BI", "GC")


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """A new airport, and what the user should check."""

    airport: Airport
    assumptions: tuple[Message, ...]
    report: tuple[Message, ...] = ()
    """On the imported layout."""

    @property
    def notices(self) -> tuple[Message, ...]:
        return (*self.assumptions, *self.report)

    @property
    def is_imported(self) -> bool:
        """Otherwise its code alone gives it again."""
        return bool(self.airport.layout and not self.airport.layout.is_schematic)

    @property
    def heading(self) -> Message:
        """For the top of its file."""
        first = Message("proposal.heading", "DMAN proposed this airport. Check what it assumed:")
        return joined((first, *self.notices), "\n")


def propose_airport(code: str, imported: ImportedLayout | None = None, usual: str = "") -> Proposal:
    """`usual` names the configuration to put first, whose first runway is then the default.

    Raises `InputError` for a code that is not in the table, unless there is a layout.
    """
    code = code.strip().upper() or (imported.code if imported else "")
    aerodrome = find_aerodrome(code) if imported else known_aerodrome(code)
    layout = imported.layout if imported else schematic_of(known_aerodrome(code))
    flows = runway_rules.flow_configurations(layout, imported.flows) if imported else []
    configurations = flows or list(runway_rules.direction_configurations(layout))
    configurations.sort(key=lambda configuration: configuration.name != usual)
    close, crossing = runway_rules.close_parallels(layout), runway_rules.crossings(layout)
    icao, name, time_zone = _identity(code, aerodrome)
    scheme = _wake_scheme(icao, aerodrome)
    median_s = median_route_s(layout, Taxi().pace, configurations[0].runways[0])
    airport = Airport(
        icao=icao,
        name=name or (imported.name if imported else ""),
        time_zone=time_zone,
        runways=_runways(layout, configurations[0]),
        wake=load_scheme(scheme),
        slot_window_s=_EDCT_WINDOW_S if scheme == "faa-cwt" else CTOT_WINDOW_S,
        dependent_runways=tuple(map(_dependence, [*close, *crossing])),
        configurations={each.name: each for each in configurations},
        taxi=Taxi(default_s=median_s) if median_s else Taxi(),
        layout=layout,
    )
    assumptions = (
        *(about_layout(layout, aerodrome) if imported else about_table(known_aerodrome(code))),
        about_first_runway(airport, is_chosen=usual in airport.configurations),
        *about_runways(airport, close, crossing, has_flows=bool(flows)),
        *about_rules(airport, has_routes=bool(median_s)),
    )
    return Proposal(
        airport=airport, assumptions=assumptions, report=imported.notices if imported else ()
    )


def _identity(code: str, aerodrome: Aerodrome | None) -> tuple[str, str, str]:
    """Code, name and time zone. Of several ICAO codes the user's is kept, to match their lists."""
    if aerodrome:
        return code if len(code) == 4 else aerodrome.code, aerodrome.name, aerodrome.time_zone
    if place := find_place(code):
        return place.icao, place.name, place.time_zone
    return code or "ZZZZ", "", ""


def _wake_scheme(icao: str, aerodrome: Aerodrome | None) -> str:
    region = icao if len(icao) == 4 else ""
    if region.startswith(_FAA_PREFIXES) or (aerodrome and aerodrome.country == "US"):
        return "faa-cwt"
    return "recat-eu" if region.startswith(_EUROPE_PREFIXES) else "icao"


def _runways(layout: Layout, first: Configuration) -> dict[str, Runway]:
    others = {a.name: b.name for strip in layout.runways for a, b in (strip.ends, strip.ends[::-1])}
    return {
        name: Runway(
            name=name,
            min_interval_s=_INTERVAL_S,
            opposite="" if reciprocal(name) == end_key(others[name]) else others[name],
        )
        for name in (*first.runways, *sorted(others))
    }


def _dependence(pair: runway_rules.Pair) -> DependentRunways:
    names = tuple(strip.ends[0].name for strip in pair)
    return DependentRunways(runways=names, interval_s=_INTERVAL_S, wake=True, arrivals=True)
