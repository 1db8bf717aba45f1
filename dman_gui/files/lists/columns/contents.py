"""What a column holds, judged by its cells."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import TypeVar

from dman_gui.files.aircraft import categories_by
from dman_gui.files.lists import values
from dman_gui.files.lists.columns.header_words import Sense, senses
from dman_gui.files.lists.statuses import RowKind, is_cancellation, row_kind
from dman_gui.files.lists.table import Row, Table
from dman_gui.files.places import find_place
from dman_gui.files.times.dates import parse_date
from dman_gui.files.times.parsing import Stamp, is_number, number_formats, parse_time
from dman_gui.model.times import DAY

MOST = 0.8
"""The share of its cells that must fit, which leaves room for totals and typing errors."""
_SAMPLED = 200
_FLIGHT_NUMBER = r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d[A-Z\d]{0,4}"
_NEARLY_A_TIME = r"[^\d+-]{0,4}\d\d:\d\d\D{0,4}"
_NO_CALLSIGN = re.compile(r"\d[:.,/]\d|\d-\d+-\d|^\d{5,}$|\S{13}|^(?:true|false|yes|no)$", re.I)

_Item = TypeVar("_Item")


class Column:
    """One column of a table. Each property is worked out when it is first asked for."""

    def __init__(self, table: Table, index: int, rows: Sequence[Row]) -> None:
        self.index, self.name, self.rows = index, table.names[index], rows
        self.is_headed = table.header is not None and bool(table.header.cell(index))
        has_own_header = self.is_headed and table.names.count(self.name) == 1
        self.reference = self.name if has_own_header else index + 1
        """How a mapping names it."""

    @cached_property
    def senses(self) -> Sense:
        return senses(self.name)

    @cached_property
    def counts(self) -> dict[str, int]:
        """How often each cell that is not blank occurs."""
        index = self.index
        counts = Counter([row.cells[index] for row in self.rows if index < len(row.cells)])
        return {cell: count for cell, count in counts.items() if not values.is_blank(cell)}

    @cached_property
    def sample(self) -> Sequence[str]:
        """Distinct cells from the whole length of the list."""
        return _spread(list(self.counts))

    @cached_property
    def sampled_rows(self) -> Sequence[Row]:
        """Rows in which it is filled, however few they are."""
        return _spread([row for row in self.rows if row.cell(self.index) in self.counts])

    @cached_property
    def filled(self) -> float:
        """The share of rows."""
        return sum(self.counts.values()) / max(1, len(self.rows))

    @property
    def is_constant(self) -> bool:
        """Two equal cells may be chance."""
        return len(self.counts) == 1 and sum(self.counts.values()) > 2

    def share(self, fits: Callable[[str], object]) -> float:
        """Of the cells that are not blank; 0 if there are none."""
        total = sum(self.counts[cell] for cell in self.sample)
        return sum(self.counts[cell] for cell in self.sample if fits(cell)) / max(1, total)

    def share_like(self, pattern: str) -> float:
        return self.share(lambda cell: re.fullmatch(pattern, cell.upper()))

    @cached_property
    def may_have_callsigns(self) -> bool:
        """Any short text may name a flight, but not a time, a record's key or a status."""

        def fits(cell: str) -> bool:
            return not _NO_CALLSIGN.search(cell) and (len(cell) < 3 or not row_kind(cell, {}))

        return self.filled >= 0.5 and self.share(fits) >= 0.5

    @cached_property
    def callsign_likeness(self) -> float:
        """From 0 to 1. Stands and registrations can have the form too, but seldom two letters."""
        if self.filled < 0.5 or self.share_like(_FLIGHT_NUMBER) < MOST or self.has_types:
            return 0
        variety = len({row.cell(self.index) for row in self.sampled_rows}) / len(self.sampled_rows)
        return variety * (0.2 + 0.8 * self.share_like(r"[A-Z]{2}.*"))

    @cached_property
    def known_types(self) -> float:
        return self.share(_is_type)

    @cached_property
    def has_types(self) -> bool:
        """Stands such as A1 and 320 are aircraft too, so some cells must be unlike any stand."""
        unlike_stands = self.share(
            lambda c: _is_type(c) and not re.fullmatch(r"[A-Z]?\d\d?|\d+", c)
        )
        return self.known_types >= 0.6 and unlike_stands > 0.1

    @cached_property
    def has_airports(self) -> bool:
        return self.share_like("[A-Z]{3,4}") >= MOST and self.share(find_place) >= 0.6

    @cached_property
    def has_runways(self) -> bool:
        return self.share(lambda cell: _is_runway(values.runway(cell))) >= MOST

    @cached_property
    def has_movements(self) -> bool:
        """Words for departure and arrival, and not for how far a flight has got."""
        return self.share(is_movement) >= MOST

    @cached_property
    def has_states(self) -> bool:
        return self.share(lambda cell: len(cell) > 1 and row_kind(cell, {})) >= 0.5

    @cached_property
    def has_cancellations(self) -> bool:
        # CNX is also Chiang Mai.
        words = (cell for cell in self.counts if not cell[0].isdigit())
        return any(map(is_cancellation, words)) and (self.has_states or not self.has_airports)

    @cached_property
    def has_flags(self) -> bool:
        return self.share(values.is_flag) == 1

    @cached_property
    def has_numbers(self) -> bool:
        return self.share(is_number) >= MOST

    @cached_property
    def has_short_numbers(self) -> bool:
        """As times they prove little: they could as well be stands or flight numbers."""
        return self.share(lambda cell: is_number(cell) and len(cell) < 10) >= MOST

    @cached_property
    def has_dates(self) -> bool:
        """Short numbers may be a sheet's day numbers, but are more often something else."""
        return self.share(lambda cell: len(cell) > 6 and is_date(cell)) >= MOST

    @cached_property
    def has_times(self) -> bool:
        """Cells that cannot be read must not hide their column, or they would go unreported."""
        if self.senses & (Sense.ESTIMATED | Sense.SLOT) and self.share_like(_NEARLY_A_TIME):
            return True
        timed = self.share(
            lambda cell: re.fullmatch(_NEARLY_A_TIME, cell) or (len(cell) > 2 and self._stamp(cell))
        )
        # A board writes "On time" and "Cancelled" among its estimates.
        return timed > 0 and timed + self.share(values.is_no_time) >= MOST

    def stamps(self, rows: Sequence[Row]) -> list[Stamp | None]:
        return [self._stamp(row.cell(self.index)) for row in rows]

    def seconds_after(self, other: "Column") -> list[int]:
        """How much later its time is than the other's, in the sampled rows that have both."""
        rows, gaps = self.sampled_rows, []
        for own, base in zip(self.stamps(rows), other.stamps(rows), strict=True):
            if own and base and (own.second or not base.second):
                gap = own.second_in_zone(base.offset_s) - base.second
                if own.day is None or base.day is None:
                    gaps.append((gap + DAY // 2) % DAY - DAY // 2)
                else:
                    gaps.append(gap + own.day - base.day)
        return gaps

    @cached_property
    def _number_format(self) -> str:
        return next(iter(number_formats(filter(is_number, self.sample))), "")

    def _stamp(self, cell: str) -> Stamp | None:
        for day_first in (True, False):
            with suppress(ValueError):
                return parse_time(cell, self._number_format, day_first)
        return None


def columns_of(table: Table) -> list[Column]:
    """Without the rows that are plainly no flights: notes, and repeats of the header."""
    header = table.header.cells if table.header else ()
    rows = [row for row in table.body if len(row.cells) > 1 and row.cells != header] or table.body
    return [Column(table, index, rows) for index in range(len(table.names))]


def is_movement(cell: str) -> bool:
    kind = row_kind(cell, {})
    return kind in (RowKind.DEPARTURE, RowKind.ARRIVAL) and cell.isalpha()


def is_date(cell: str) -> bool:
    for day_first in (True, False):
        with suppress(ValueError):
            return parse_date(cell, day_first) is not None
    return False


def _is_type(cell: str) -> bool:
    return values.aircraft_type(cell) in categories_by("icao")


def _is_runway(name: str) -> bool:
    return re.fullmatch(r"(?:0?[1-9]|[12]\d|3[0-6])[LRC]?", name) is not None


def _spread(items: Sequence[_Item]) -> Sequence[_Item]:
    return items[:: len(items) // _SAMPLED + 1]
