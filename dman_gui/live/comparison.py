"""Who gains and who loses between two plans."""

from dataclasses import dataclass

from dman_gui.model.plan import Plan, PlannedFlight


@dataclass(frozen=True, slots=True)
class Difference:
    """A flight whose time or runway differs, or that only one of the plans has."""

    callsign: str
    before: PlannedFlight | None
    after: PlannedFlight | None

    @property
    def lost_s(self) -> int:
        """The delay that it has more than before; a gain is below zero."""
        return _delay_s(self.after) - _delay_s(self.before)


def compare(before: Plan, after: Plan) -> list[Difference]:
    """The worst loser first."""
    differences = []
    for flight_id, planned in {**before.by_id, **after.by_id}.items():
        old, new = before.by_id.get(flight_id), after.by_id.get(flight_id)
        if _times(old) != _times(new):
            differences.append(Difference(planned.flight.callsign, old, new))
    return sorted(differences, key=lambda difference: -difference.lost_s)


def _delay_s(planned: PlannedFlight | None) -> int:
    return planned.delay_s if planned else 0


def _times(planned: PlannedFlight | None) -> tuple[object, ...]:
    return (planned.ttot, planned.tsat, planned.delay_s, planned.runway) if planned else ()
