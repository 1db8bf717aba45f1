"""What becomes of a branch's own version of a flight when the facts about it change."""

from collections.abc import Mapping
from typing import Any

from dman_gui.model.amendments import Amendments
from dman_gui.model.flight import PROGRESS_FIELDS, FlightState, flight_fields
from dman_gui.rules.life_cycle import progress

DECIDED_FIELDS = flight_fields("pin", "weight", "runway", "intersection")
"""The fields of a flight that the controller decides. They are never shared between branches."""


def without_superseded(own: Amendments, news: Amendments) -> tuple[Amendments, list[int]]:
    """A branch's amendments without those that new facts replace, and the flights contradicted."""
    if not own:
        return own, []

    def is_kept(flight_id: int, name: str) -> bool:
        reported = news.values.get(flight_id, {})
        if name in PROGRESS_FIELDS:
            return not _has_caught_up(reported, own.values[flight_id].get("state"))
        return name not in reported

    # A flight that a what-if left out, and that has now started, cannot be left out any more.
    back = [
        i for i, f in own.flights.items() if f is None and _has_caught_up(news.values.get(i, {}))
    ]
    # A flight that it added may have become a real one, by way of an adoption that was undone.
    real = [i for i, f in own.flights.items() if f and news.flights.get(i)]
    kept = own.values_where(is_kept).without_flights(back + real)
    contradicted = [
        flight_id
        for flight_id, values in own.values.items()
        if any(
            news.values.get(flight_id, {}).get(name) != value
            for name, value in values.items()
            if not is_kept(flight_id, name)
        )
    ]
    return kept, back + contradicted


def _has_caught_up(reported: Mapping[str, Any], supposed: FlightState | None = None) -> bool:
    """Whether the real flight has got at least as far as was supposed."""
    state: FlightState | None = reported.get("state")
    if state is None:
        return False
    if supposed is None or not supposed.sequenced:
        return state.started or state is supposed
    return progress(state) >= progress(supposed) or not state.sequenced
