"""How to read a table as flights, and the questions that a table can leave open."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, time
from typing import Any

from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.statuses import RowKind
from dman_gui.model.errors import InputError


@dataclass(frozen=True, kw_only=True)
class ListMapping:
    """How to read a table as flights. What is left at its default is worked out from it."""

    columns: Mapping[Field, str | int] = field(default_factory=dict)
    """A header, or a number from 1. "" leaves the field unread."""
    recognise: bool = True
    """Find the fields that `columns` does not name, and ask about columns that are left over."""
    ignore: tuple[str | int, ...] = ()
    """Columns that are neither read nor asked about."""
    defaults: Mapping[Field, str] = field(default_factory=dict)
    """For empty cells and absent columns."""
    statuses: Mapping[str, RowKind] = field(default_factory=dict)
    """What the words in the movement and state columns mean."""
    sheet: str = ""
    skip_hidden_rows: bool = False
    encoding: str = ""
    separator: str = ""
    """One character, or a name such as "tab" or "space"."""
    header_line: int | None = None
    """0 means that there is no header."""
    time_format: str = ""
    """A `NumberFormat` or a strptime pattern."""
    day_first: bool | None = None
    day: date | None = None
    """The date of a list without dates, or the one day to take from a list with them."""
    day_starts: time | None = None
    """Earlier times without a date are on the next day."""
    time_zone: str = ""
    """The clock to show. Times without a zone are taken to be on it already."""
    home: str = ""
    """The airport whose departures are wanted, as the origin column names it."""
    merge_codeshares: bool = False
    skip_bad_rows: bool = False

    def with_column(self, which: Field, column: str | int) -> "ListMapping":
        return replace(self, columns={**self.columns, which: column})


@dataclass(frozen=True, slots=True)
class Answer:
    """One answer to an `AmbiguityError`, as changes to the mapping."""

    label: str
    option: str
    """The same answer on the command line."""
    changes: Mapping[str, Any]
    """New values for a `ListMapping`. Its tables and lists are added to, not replaced."""

    def applied_to(self, mapping: ListMapping) -> ListMapping:
        changes = dict(self.changes)
        for name, value in self.changes.items():
            if isinstance(value, Mapping):
                changes[name] = {**getattr(mapping, name), **value}
            elif isinstance(value, tuple):
                changes[name] = getattr(mapping, name) + value
        return replace(mapping, **changes)


class AmbiguityError(InputError):
    """A question that the table leaves open. Apply one of `answers` and read it again."""

    def __init__(self, question: InputError, answers: list[Answer]) -> None:
        super().__init__(
            question.cause, source=question.source, line=question.line, column=question.column
        )
        self.answers = tuple(answers)
