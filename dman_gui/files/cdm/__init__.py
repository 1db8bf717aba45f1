"""An airport from the rate, SID interval and taxi zone files of the EuroScope CDM plugin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dman_gui.files.cdm import rates, sids, zones
from dman_gui.files.cdm.folder import AirportLines, Folder
from dman_gui.files.cdm.lines import RateLine, runway_name
from dman_gui.files.toml import known_name, minutes, quoted, suggestion
from dman_gui.files.wake import load_scheme
from dman_gui.model.airport import Airport, Configuration, Taxi
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, joined

__all__ = ["CdmImport", "cdm_airports", "import_cdm"]


class CdmImport(NamedTuple):
    """An airport that was made from the plugin's files, and what was assumed for it."""

    airport: Airport
    assumptions: tuple[Message, ...]
    skipped: tuple[InputError, ...]
    """The lines that could not be read, each with its file and number."""

    @property
    def heading(self) -> str:
        """For the top of the airport's file."""
        return joined(
            [Message("cdm.heading", "Imported from the CDM plugin's files."), *self.assumptions],
            "\n",
        )


def cdm_airports(path: Path) -> list[str]:
    """The ICAO codes in a folder of the plugin's files, or in one such file."""
    return Folder(path).airports


def import_cdm(
    path: Path, icao: str = "", *, runways: Sequence[str] = (), arrivals: Sequence[str] = ()
) -> CdmImport:
    """One airport. With the departure `runways` in use it has only those, at their own rate."""
    folder = Folder(path)
    icao = _chosen_airport(icao.strip().upper(), folder.airports, path)
    found = folder.lines_of(icao)
    in_use = _known_runways(runways, found)
    names = in_use or found.runways
    if not names:
        example = (
            Message("cdm.first-bad-line", " ({error})", error=str(found.skipped[0]))
            if found.skipped
            else ""
        )
        cause = Message(
            "cdm.no-runway",
            "no usable line names a runway of {icao}{example}; give the runways in use",
            icao=icao,
            example=example,
        )
        raise InputError(cause, source=str(path))
    found = found.during(in_use, _runway_names(arrivals))
    airport = _airport(icao, names, found, chosen=bool(in_use))
    assumptions = (
        *rates.assumptions(names, found.rates, chosen=bool(in_use)),
        *_assumptions(airport, found),
    )
    return CdmImport(airport, assumptions, found.skipped)


def _chosen_airport(icao: str, airports: Sequence[str], path: Path) -> str:
    if icao in airports or (not icao and len(airports) == 1):
        return icao or airports[0]
    if not airports:
        cause = Message("cdm.no-airport", "no line begins with an airport's ICAO code")
    elif icao:
        cause = Message(
            "cdm.unknown-airport",
            "there is no line for {icao}{hint}",
            icao=quoted(icao),
            hint=suggestion(icao, airports),
        )
    else:
        cause = Message(
            "cdm.choose-airport",
            "choose an airport by its ICAO code: {airports}",
            airports=joined(airports),
        )
    raise InputError(cause, source=str(path))


def _runway_names(typed: Sequence[str]) -> list[str]:
    try:
        return list(dict.fromkeys(map(runway_name, typed)))
    except ValueError as error:
        raise InputError(str(error)) from None


def _known_runways(typed: Sequence[str], found: AirportLines) -> list[str]:
    names = _runway_names(typed)
    return [known_name(name, found.runways or names, "runway") for name in names]


def _airport(icao: str, runways: Sequence[str], found: AirportLines, *, chosen: bool) -> Airport:
    fixes, fix_pairs = sids.fixes_and_pairs(found.sids, runways)
    served = sids.runways_by_fix(found.sids)
    # Until the runways in use are known, a fix's runway could point the opposite way to the others.
    for fix, runway in _fix_runways(runways if chosen else (), served).items():
        fixes[fix] = replace(fixes[fix], runway=runway)
    return Airport(
        icao=icao,
        runways={name: rates.runway(name, found.rates) for name in runways},
        wake=load_scheme("icao"),
        fixes=fixes,
        fix_pairs=fix_pairs,
        dependent_runways=rates.dependent_runways(runways, found.rates),
        configurations={} if chosen else _configurations(found.rates, served),
        taxi=Taxi(aprons=zones.aprons(found.zones)),
    )


def _fix_runways(in_use: Sequence[str], served: Mapping[str, set[str]]) -> dict[str, str]:
    """The fixes that the SID intervals do not give to the first runway in use."""
    serving = {fix: [name for name in in_use if name in served[fix]] for fix in served}
    return {fix: names[0] for fix, names in serving.items() if names and names[0] != in_use[0]}


def _configurations(
    lines: Sequence[RateLine], served: Mapping[str, set[str]]
) -> dict[str, Configuration]:
    named = {"+".join(line.departures): line.departures for line in lines if line.departures}
    return {
        name: Configuration(name=name, runways=runways, fixes=_fix_runways(runways, served))
        for name, runways in named.items()
    }


def _assumptions(airport: Airport, found: AirportLines) -> Iterator[Message]:
    yield Message("cdm.wake-assumed", "The plugin has no wake separation: ICAO's is assumed.")
    if len(airport.runways) > 1:
        first = next(iter(airport.runways))
        yield Message(
            "cdm.first-runway",
            "A flight with no runway takes {first}, unless its fix or a configuration has one.",
            first=first,
        )
        if any(line.is_short for line in found.sids):
            yield Message(
                "cdm.fix-interval",
                "A SID interval that names one runway holds whichever runway the other flight has, "
                "as in the plugin since June 2026.",
            )
    if not airport.fixes:
        yield Message("cdm.no-fixes", "There are no SID intervals, so the airport has no fixes.")
    yield Message(
        "cdm.default-taxi",
        "Outside the taxi zones, taxi time is {minutes} min.",
        minutes=minutes(airport.taxi.default_s),
    )
    if any(zone.has_deicing_times for _, zone in found.zones):
        yield Message(
            "cdm.deicing-left-out",
            "Taxi times by way of de-icing pads are left out: give the detour in a measure.",
        )
