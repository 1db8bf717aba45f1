"""The flights of a table before an airport is known, and what was left out or assumed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.skipping import Skipped
from dman_gui.files.lists.table import Table
from dman_gui.files.wording import SENTENCES
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.messages import Message, full_stop, joined, some_of
from dman_gui.model.times import Time
from dman_gui.rules.tsat_checker import ListedStart

_MOST_REASONS = 3


@dataclass(frozen=True, kw_only=True)
class Listing:
    """A table's rows as flights, before they are matched to an airport."""

    found: Found
    airport: str
    """The ICAO code of the airport that it was read for, or ""."""
    flights: tuple[Flight, ...]
    arrivals: tuple[Arrival, ...]
    lines: Mapping[int, int]
    """The line of each departure and arrival, by its id."""
    ttots: Mapping[int, Time]
    """The take-off times that the list itself gives, if it was read as a plan."""
    starts: Mapping[int, ListedStart]
    home: str
    """The code of the airport that the origin column shows the list to be of, or ""."""
    utc_offset_s: int | None
    on_today: bool
    """Neither the list nor its mapping has a date."""
    skipped: tuple[Skipped, ...]
    notices: tuple[Message, ...]

    @property
    def table(self) -> Table:
        return self.found.table

    @cached_property
    def columns(self) -> Mapping[Field, int]:
        return self.found.indexes

    def error(self, cause: str, flight: Flight, field: Field) -> InputError:
        return self.table.error(cause, self.lines[flight.id], self.columns.get(field))


def ready_time(flight: Flight) -> Time:
    """The first time that the list gives for it."""
    return next(time for time in (flight.eobt, flight.tobt, flight.etot) if time is not None)


def skipped_notices(skipped: Iterable[Skipped], table: Table) -> list[Message]:
    """One sentence for each reason, with its lines."""
    return [full_stop(summary) for summary in _summaries(skipped, table)]


def error_with_skips(cause: str, skipped: Iterable[Skipped], table: Table) -> InputError:
    """An error about too few flights, with the first reasons for which rows were skipped."""
    return table.error(joined([cause, *_summaries(skipped, table)[:_MOST_REASONS]], SENTENCES))


def _summaries(skipped: Iterable[Skipped], table: Table) -> list[Message]:
    by_reason: dict[str, list[int]] = defaultdict(list)
    for line, reason, _ in skipped:
        by_reason[reason].append(line)
    return [_summary(reason, lines, table) for reason, lines in by_reason.items()]


def _summary(reason: str, lines: list[int], table: Table) -> Message:
    if len(lines) == 1:
        return Message(
            "list.skipped-row",
            "Skipped {row}: {reason}",
            row=table.row_name(lines[0]),
            reason=reason,
        )
    numbers = some_of(_ranges(lines))
    rows = (
        Message("list.records", "records {numbers}", numbers=numbers)
        if table.has_records
        else Message("list.lines", "lines {numbers}", numbers=numbers)
    )
    return Message(
        "list.skipped-rows",
        "Skipped {count:,} rows ({rows}): {reason}",
        count=len(lines),
        rows=rows,
        reason=reason,
    )


def _ranges(lines: list[int]) -> list[str]:
    ranges: list[list[int]] = []
    for line in sorted(lines):
        if ranges and line <= ranges[-1][1] + 1:
            ranges[-1][1] = line
        else:
            ranges.append([line, line])
    return [str(first) if first == last else f"{first}-{last}" for first, last in ranges]
