"""Asking about a column that is not read, if what it seems to hold would change the plan."""

import re
from collections.abc import Iterator
from itertools import pairwise
from math import sqrt

from dman_gui.files.airports import builtin_airports, load_rules
from dman_gui.files.fixes import FixFinder
from dman_gui.files.lists import values
from dman_gui.files.lists.codeshares import is_past_chance
from dman_gui.files.lists.columns.airports import unread_airports
from dman_gui.files.lists.columns.answers import examples, reading, reading_label
from dman_gui.files.lists.columns.contents import MOST, Column, is_date
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.columns.header_words import Sense, senses
from dman_gui.files.lists.columns.times import ready_column, time_readings, unread_dates
from dman_gui.files.lists.fields import SLOT_TIMES, Field
from dman_gui.files.lists.mapping import AmbiguityError
from dman_gui.files.places import same_airport
from dman_gui.files.toml import known_spelling
from dman_gui.model.airport import Airport
from dman_gui.model.messages import Message
from dman_gui.rules.patterns import matches

_FEW_NUMBER_COLUMNS = 3
"""A table with more than these unread is a record for statistics, where any may fit by chance."""
_MOST_RUNWAYS = 8
_MANY_PLACES = 6
_DOMESTIC_OR_INTERNATIONAL = {"D", "I"}
_NO_RUNWAY = Sense.STAND | Sense.TAXI
_TAXI_MIN = (3, 45)
_WEIGHTS = (0.01, 10)


def ask_about_unread(found: Found, airport: Airport, *, is_given: bool) -> None:
    """If the airport was not given, a column also matters if it could make the list fit another."""
    if not found.mapping.recognise or not found.relevant:
        return
    judge = _Judge(found, airport, is_given)
    for column in found.relevant:
        readings = list(dict.fromkeys(judge.readings(column)))
        if any(readings):
            cause = Message(
                "list.unread-column",
                "it is not read, and could change the plan. What does it hold ({examples})?",
                examples=examples(column),
            )
            answers = [
                reading(reading_label(field), [(field, column)])
                for field in dict.fromkeys([*readings, None])
            ]
            raise AmbiguityError(found.table.error(cause, None, column.index), answers)


class _Judge:
    def __init__(self, found: Found, airport: Airport, is_given: bool) -> None:
        self._found, self._airport, self._is_given = found, airport, is_given
        self._builtin = [] if is_given else [load_rules(name) for name in builtin_airports()]
        self._ready = ready_column(found) or next(filter(None, map(found.get, SLOT_TIMES)), None)
        lacks_an_end = found.lacks(Field.ORIGIN) or found.lacks(Field.DEST)
        self._places = unread_airports(found) if lacks_an_end else []
        self._dates = unread_dates(found)
        numeric = [c for c in found.relevant if c.has_short_numbers or c.has_flags]
        self._by_chance = numeric if len(numeric) > _FEW_NUMBER_COLUMNS else []

    def readings(self, column: Column) -> Iterator[Field | None]:
        """The fields that it might be, likeliest first. None is to ignore it."""
        fields: list[Field | None] = [*self._ends(column)]
        if self._ready:
            is_eobt = self._ready is self._found.get(Field.EOBT)
            fields += time_readings(column, self._ready, is_eobt=is_eobt)
        if column in self._dates:
            fields = [Field.DATE]
        elif column not in self._by_chance:
            fields = [*_airports_own(column, self._airport), *fields, *self._names(column)]
            fields += _numbers(column)
            fields += [Field.MOVEMENT] if self._may_be_movements(column) else []
        for field in fields:
            # A second estimate may be the newer one.
            revises = field is Field.TOBT and Sense.ESTIMATED in column.senses
            is_open = revises and field not in self._found.mapping.columns
            if field is None or self._found.lacks(field) or is_open:
                yield field

    def _names(self, column: Column) -> Iterator[Field]:
        if not self._is_given and len(column.counts) <= max(_MOST_RUNWAYS, len(column.rows) / 4):
            few = len(column.counts) <= _MOST_RUNWAYS and not column.senses & _NO_RUNWAY
            if few and column.has_runways and column.share_like(r"\d") < 0.5:
                yield Field.RUNWAY
            elif (
                few and column.share_like(r"(?:\d\d[LRC]? ?)+") == 1 and column.share_like(".* .*")
            ):
                yield Field.ALLOWED_RUNWAYS
            if column.share_like(r"[A-Z]{3,5}[ -]?\d\d?[A-Z]") >= MOST:
                yield Field.SID
        if not self._is_given and (
            _has_fixes(column) or any(_has_fixes_of(column, each) for each in self._builtin)
        ):
            yield Field.FIX
        if Sense.STAND not in column.senses and column.known_types >= MOST:
            yield from (Field.TYPE,) if column.share_like(r"\w{3,4}") >= MOST else ()
        if column.share_like(r"[A-Z]{0,2}\d{1,3}[A-Z]?") >= MOST:
            if self._found.mapping.merge_codeshares and column.share_like(r"\d") < 1:
                yield Field.STAND
            if column.filled <= 0.5 and column.share_like(r"[A-Z]\d\d?") == 1:
                yield Field.INTERSECTION

    def _may_be_movements(self, column: Column) -> bool:
        """In any language they are two words or letters, each in about half of the rows."""
        found, counts = self._found, column.counts.values()
        if found.get(Field.ORIGIN) or len(counts) != 2 or column.filled < 1:
            return False
        rows = len(column.rows)
        # In a short list, chance alone takes the halves further apart.
        is_even = min(counts) >= max(2, rows / 2 - max(0.15 * rows, sqrt(rows)))
        is_other = column.has_flags or column.has_airports or column.has_states
        is_other |= column.counts.keys() == _DOMESTIC_OR_INTERNATIONAL
        words = all(
            re.fullmatch(r"\D+", w) and not senses(w) & Sense.IRRELEVANT for w in column.counts
        )
        return (
            is_even
            and words
            and not is_other
            and not _follows_airline(column, found.get(Field.CALLSIGN))
        )

    def _shows_codeshares(self, column: Column) -> bool:
        """Place names under which several airlines leave at one time, in a list without stands."""
        found, ready = self._found, self._ready
        callsigns = found.get(Field.CALLSIGN)
        if not ready or not callsigns or found.get(Field.STAND) or found.get(Field.DEST):
            return False
        if len(column.counts) < _MANY_PLACES or column.share_like(r"\D+") < MOST:
            return False
        indexes = [c.index for c in (found.get(Field.DATE), ready, column) if c]
        flights = {
            (tuple(map(row.cell, indexes)), row.cell(callsigns.index)[:2])
            for row in column.rows
            if row.cell(column.index) in column.counts
        }
        shared = len(flights) - len({when_and_where for when_and_where, _ in flights})
        return is_past_chance(shared, len(column.rows), Field.DEST)

    def _ends(self, column: Column) -> Iterator[Field]:
        if self._shows_codeshares(column):
            yield Field.DEST
        if column not in self._places or self._found.get(Field.ARRIVAL_CALLSIGN):
            return
        if len(column.counts) > 1:
            is_first_of_two = len(self._places) > 1 and len(self._places[1].counts) > 1
            ends = (Field.ORIGIN, Field.DEST)
            yield from ends if is_first_of_two else reversed(ends)
            return
        code, fixes = values.code(column.sample[0]), self._airport.fixes.values()
        if same_airport(code, self._airport.icao):
            return
        if any(same_airport(code, airport.icao) for airport in self._builtin):
            yield Field.ORIGIN
        if any(fix.dests or fix.bearings for fix in fixes):
            yield from (Field.DEST, Field.ORIGIN)


def _airports_own(column: Column, airport: Airport) -> Iterator[Field]:
    def are_runways(cell: str) -> bool:
        return all(known_spelling(name, airport.runways) for name in values.runways(cell))

    if len(airport.runways) > 1 and column.share(are_runways) >= MOST:
        several = any(len(values.runways(cell)) > 1 for cell in column.sample)
        yield Field.ALLOWED_RUNWAYS if several else Field.RUNWAY
    if _has_fixes_of(column, airport):
        yield Field.FIX
    aprons = airport.taxi.aprons
    if column.share(lambda cell: known_spelling(cell, [apron.name for apron in aprons])) >= MOST:
        yield Field.APRON
    elif column.share(lambda cell: any(matches(cell, apron.stands) for apron in aprons)) >= MOST:
        yield Field.STAND
    if column.share(lambda cell: values.wake(cell) in airport.wake.categories) == 1:
        yield Field.WAKE


def _follows_airline(column: Column, callsigns: Column | None) -> bool:
    """An airline both arrives and departs, so movements do not go with the callsigns' prefix."""
    if callsigns is None:
        return False
    pairs = {(row.cell(callsigns.index)[:2], row.cell(column.index)) for row in column.sampled_rows}
    return len(pairs) == len({prefix for prefix, _ in pairs})


def _has_fixes_of(column: Column, airport: Airport) -> bool:
    return column.share(FixFinder(airport).of_sid) >= MOST


def _has_fixes(column: Column) -> bool:
    """Most have five capitals, and some beacons three. Unlike registrations, they repeat."""
    named = column.share(lambda cell: re.fullmatch("[A-Z]{5}|[A-Z]{3}", cell)) == 1
    repeats = len(column.counts) <= max(_MOST_RUNWAYS, len(column.rows) / 2)
    is_other = column.has_states or column.has_flags
    return named and repeats and column.share_like(".{5}") > 0 and not is_other


def _numbers(column: Column) -> Iterator[Field | None]:
    """Numbers and flags, which say least about themselves."""
    if column.has_flags and 0 < column.filled * column.share(values.yes_or_no) < 1:
        if column.senses & (Sense.ARRIVAL | Sense.DEPARTURE):
            yield Field.MOVEMENT
        yield from (None, Field.CANCELLED, Field.INTERSECTION)
    elif not _counts_rows(column):
        if column.share(lambda cell: len(cell) == 6 and is_date(cell)) == 1:
            yield Field.DATE
        if _all_within(column, *_TAXI_MIN):
            yield Field.TAXI_MIN
        if _all_within(column, *_WEIGHTS) and (len(column.counts) > 1 or column.filled < 1):
            yield from (None, Field.WEIGHT)


def _counts_rows(column: Column) -> bool:
    cells = [row.cell(column.index) for row in column.rows[:10]]
    is_whole = len(cells) > 1 and all(re.fullmatch("[0-9]{1,9}", cell) for cell in cells)
    return is_whole and all(int(b) == int(a) + 1 for a, b in pairwise(cells))


def _all_within(column: Column, least: float, most: float) -> bool:
    try:
        return all(values.number(cell, least, most) for cell in column.sample)
    except ValueError:
        return False
