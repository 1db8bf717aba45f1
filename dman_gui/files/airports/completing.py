"""Completing an airport's own rules from what is proposed for it."""

from dataclasses import replace

from dman_gui.files.airports.proposing import Proposal
from dman_gui.files.airports.reading import airport_from_data
from dman_gui.files.airports.writing import airport_to_data
from dman_gui.files.toml import DataError
from dman_gui.files.wake import load_scheme
from dman_gui.model.airport import UNNAMED_RUNWAY, Airport, Taxi
from dman_gui.model.flight import CTOT_WINDOW_S
from dman_gui.model.messages import Message
from dman_gui.model.runway_names import end_key


def completed(own: Airport, proposal: Proposal) -> Airport | None:
    """`own`, with the proposal wherever it is empty or has a default. Its spellings stay.

    None if it has a runway that the proposal lacks, and so seems to be another airport.
    """
    proposed = proposal.airport
    runways = {name: runway for name, runway in own.runways.items() if name != UNNAMED_RUNWAY}
    spelling = {end_key(name): name for name in (*proposed.runways, *runways)}
    if len(spelling) > len(proposed.runways):
        return None
    for name, runway in proposed.runways.items():
        runways.setdefault(spelt := spelling[end_key(name)], replace(runway, name=spelt))

    def respelt(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(spelling[end_key(name)] for name in names)

    groups = (replace(g, runways=respelt(g.runways)) for g in proposed.dependent_runways)
    configurations = proposed.configurations.items()
    keeps_layout = own.layout and not (own.layout.is_schematic or proposal.is_imported)
    taxi = proposed.taxi if own.taxi.default_s == Taxi().default_s else own.taxi
    airport = replace(
        own,
        icao=proposed.icao,
        # A name that is a message is one that DMAN made up.
        name=proposed.name if isinstance(own.name, Message) else own.name or proposed.name,
        time_zone=own.time_zone or proposed.time_zone,
        runways=runways,
        wake=proposed.wake if own.wake == load_scheme("icao") else own.wake,
        slot_window_s=(proposed if own.slot_window_s == CTOT_WINDOW_S else own).slot_window_s,
        fixes={
            name: replace(fix, runway="") if fix.runway == UNNAMED_RUNWAY else fix
            for name, fix in own.fixes.items()
        },
        dependent_runways=own.dependent_runways or tuple(groups),
        configurations=own.configurations
        or {name: replace(each, runways=respelt(each.runways)) for name, each in configurations},
        taxi=replace(own.taxi, default_s=taxi.default_s),
        layout=own.layout if keeps_layout else proposed.layout,
    )
    try:
        airport_from_data(airport_to_data(replace(airport, layout=None)))
    except DataError:  # Some further rule names the runway that was only assumed.
        return None
    return airport
