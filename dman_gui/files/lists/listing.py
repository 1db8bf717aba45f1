"""The flights of a table before an airport is known, and what was left out or assumed."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.table import Table
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.messages import Message, some_of
from dman_gui.model.times import Time


class Skipped(NamedTuple):
    line: int
    reason: str


@dataclass(frozen=True, kw_only=True)
class Listing:
    table: Table
    columns: Mapping[Field, int]
    flights: tuple[Flight, ...]
    arrivals: tuple[Arrival, ...]
    lines: Mapping[int, int]
    """The line of each departure and arrival, by its id."""
    ttots: Mapping[int, Time]
    """The take-off times that the list itself gives, if it was read as a plan."""
    home: str
    """The airport that the origin column shows the list to be of, or ""."""
    utc_offset_s: int | None
    on_today: bool
    """Neither the list nor its mapping has a date."""
    skipped: tuple[Skipped, ...]
    notices: tuple[str, ...]

    def error(self, cause: str, flight: Flight, field: Field) -> InputError:
        return self.table.error(cause, self.lines[flight.id], self.columns.get(field))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def skipped_notices(skipped: Iterable[Skipped], table: Table) -> list[Message]:
    """One sentence for each reason, with its lines."""
    by_reason: dict[str, list[int]] = defaultdict(list)
    for line, reason in skipped:
        by_reason[reason].append(line)
    return [_skipped_notice(reason, lines, table) for reason, lines in by_reason.items()]


def _skipped_notice(reason: str, lines: list[int], table: Table) -> Message:
    if len(lines) == 1:
        return Message(
            "list.skipped-row",
            "Skipped {row}: {reason}.",
            row=table.row_name(lines[0]),
            reason=reason,
        )
    numbers = some_of(_runs(lines))
    rows = (
        Message("list.records", "records {numbers}", numbers=numbers)
        if table.has_records
        else Message("list.lines", "lines {numbers}", numbers=numbers)
    )
    return Message(
        "list.skipped-rows",
        "Skipped {count:,} rows ({rows}): {reason}.",
        count=len(lines),
        rows=rows,
        reason=reason,
    )


def _runs(lines: list[int]) -> list[str]:
    runs: list[list[int]] = []
    for line in sorted(lines):
        if runs and line <= runs[-1][1] + 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    return [str(first) if first == last else f"{first}-{last}" for first, last in runs]
