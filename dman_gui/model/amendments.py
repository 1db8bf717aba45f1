"""The difference between two states of a flight list, as a value that can be applied to a third."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, fields, replace
from itertools import compress
from operator import is_not
from typing import Any, NamedTuple, TypeVar

from dman_gui.model.flight import Arrival, Flight

_Movement = TypeVar("_Movement", Flight, Arrival)
_FLIGHT_FIELDS = tuple(each.name for each in fields(Flight))


class Movements(NamedTuple):
    """A flight list."""

    flights: tuple[Flight, ...] = ()
    arrivals: tuple[Arrival, ...] = ()


@dataclass(frozen=True, slots=True)
class Amendments:
    """Changes to a flight list, by id."""

    values: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    """New values for some fields of a flight."""
    flights: Mapping[int, Flight | None] = field(default_factory=dict)
    """Flights that are added, and None for those that are removed."""
    arrivals: Mapping[int, Arrival | None] = field(default_factory=dict)
    """Arrivals that are added or replaced, and None for those that are removed."""

    @classmethod
    def between(cls, old: Movements, new: Movements) -> "Amendments":
        flights = _differences(old.flights, new.flights)
        arrivals = _differences(old.arrivals, new.arrivals)
        return cls(
            {i: changed_values(was, now) for i, (was, now) in flights.items() if was and now},
            {i: now for i, (was, now) in flights.items() if not (was and now)},
            {i: now for i, (_, now) in arrivals.items()},
        )

    def __bool__(self) -> bool:
        return bool(self.values or self.flights or self.arrivals)

    def applied_to(self, movements: Movements) -> Movements:
        flights, values = _replaced(movements.flights, self.flights), self.values
        if values:
            flights = tuple([replace(f, **values[f.id]) if f.id in values else f for f in flights])
        return Movements(flights, _replaced(movements.arrivals, self.arrivals))

    def values_where(self, keep: Callable[[int, str], bool]) -> "Amendments":
        """Of the new values, only those for whose flight id and field `keep` is true."""
        kept = {
            i: {name: value for name, value in values.items() if keep(i, name)}
            for i, values in self.values.items()
        }
        return replace(self, values={i: values for i, values in kept.items() if values})

    def without_flights(self, ids: Collection[int]) -> "Amendments":
        """With none of these flights added or removed."""
        return replace(self, flights={i: f for i, f in self.flights.items() if i not in ids})


def changed_values(old: Flight, new: Flight) -> dict[str, Any]:
    return {
        name: value
        for name in _FLIGHT_FIELDS
        if (value := getattr(new, name)) != getattr(old, name)
    }


def _differences(
    old: tuple[_Movement, ...], new: tuple[_Movement, ...]
) -> dict[int, tuple[_Movement | None, _Movement | None]]:
    if old is new:
        return {}
    if len(old) == len(new):
        # Most changes touch one flight, and the others are still the very same objects.
        differs = list(map(is_not, old, new))
        old, new = tuple(compress(old, differs)), tuple(compress(new, differs))
    before, after = {each.id: each for each in old}, {each.id: each for each in new}
    return {
        i: (was, now)
        for i in before | after
        if (was := before.get(i)) is not (now := after.get(i)) and was != now
    }


def _replaced(
    movements: tuple[_Movement, ...], changes: Mapping[int, _Movement | None]
) -> tuple[_Movement, ...]:
    if not changes:
        return movements
    result = [new for each in movements if (new := changes.get(each.id, each))]
    known = {each.id for each in movements}
    for added in (new for new in changes.values() if new and new.id not in known):
        # Ids follow file order, so a flight that is put back returns to its old row.
        place = len(result)
        while place and result[place - 1].id > added.id:
            place -= 1
        result.insert(place, added)
    return tuple(result)
