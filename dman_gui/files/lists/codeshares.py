"""Rows that are one aircraft under several flight numbers."""

from collections.abc import Container, Sequence

from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.idle_options import no_effect
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message


def codeshare_field(columns: Container[Field]) -> Field:
    """What, beside their time, shows rows to be one flight."""
    return Field.STAND if Field.STAND in columns else Field.DEST


def likely_codeshares(flights: Sequence[Flight], field: Field) -> int:
    """How many flights have the time and the stand or destination of an earlier one."""
    places = [
        (place, flight.eobt or flight.tobt or flight.etot)
        for flight in flights
        if (place := getattr(flight, field)) and flight.state.sequenced
    ]
    return len(places) - len(set(places))


def is_past_chance(codeshares: int, flights: int, field: Field) -> bool:
    """Two airlines do fly to one place at one time, so destinations prove less than stands."""
    return codeshares > (flights / 10 if field is Field.STAND else max(4, flights / 4))


def nothing_merged(cells: Cells) -> Message:
    field = codeshare_field(cells.columns)
    reason = (
        Message("idle.no-codeshares", "no two rows have the same time and {field}", field=field)
        if cells.has(field)
        else Message("idle.no-stands", "no column is read as the stand or the destination")
    )
    return no_effect("merge-codeshares", reason)
