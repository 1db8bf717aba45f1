"""The rows that are left out, and the error that offers to skip those that cannot be read."""

from collections import Counter
from typing import NamedTuple

from dman_gui.files.lists.columns.answers import reading
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.fields import READY_TIMES, Field
from dman_gui.files.lists.mapping import AmbiguityError, Answer
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, Plural

_ESSENTIAL = (Field.CALLSIGN, Field.DATE, Field.TTOT, Field.RUNWAY, Field.FIX, *READY_TIMES)


class Skipped(NamedTuple):
    """A row that was left out, and why."""

    line: int
    reason: str
    is_bad: bool = False
    """It could not be read, so it is left out only if bad rows are to be skipped."""


class BadRowError(AmbiguityError):
    """The first row that cannot be read, with the ways to go on without it."""


def skip_answer(count: int) -> Answer:
    label = Plural(
        "list.answer-skip", "Skip this row", "Skip the {count:,} rows that cannot be read", count
    )
    return Answer(label, "--skip-bad-rows", {"skip_bad_rows": True})


class SkippedRows:
    """Collects them while a list is read."""

    def __init__(self) -> None:
        self._skipped: list[Skipped] = []
        self._errors: dict[int, InputError] = {}

    def add(self, line: int, reason: str) -> None:
        self._skipped.append(Skipped(line, reason))

    def add_bad(self, line: int, error: InputError, *, names_column: bool = True) -> None:
        if isinstance(error, AmbiguityError):
            raise error
        self._errors[line] = error.with_traceback(None)
        reason = error.cause
        if error.column and names_column:
            reason = Message(
                "list.cause-in-column",
                "{cause} (column {column})",
                cause=reason,
                column=error.column,
            )
        self._skipped.append(Skipped(line, reason, is_bad=True))

    def accepted(self, found: Found, good_rows: int, skip_bad_rows: bool) -> tuple[Skipped, ...]:
        """In the order of their lines. Raises the first error unless bad rows are skipped."""
        if self._errors and not skip_bad_rows:
            first = self._errors[min(self._errors)]
            answers = self._remedies(found, first, good_rows)
            raise BadRowError(first, answers) if answers else first
        return tuple(sorted(self._skipped))

    def _remedies(self, found: Found, first: InputError, good_rows: int) -> list[Answer]:
        """Where most rows fail, it is the column that is misread, and skipping would hide that."""
        if len(self._errors) <= good_rows:
            return [skip_answer(len(self._errors))]
        worst = Counter(error.column for error in self._errors.values()).most_common(1)[0][0]
        names = found.table.names
        fields = [field for field, index in found.indexes.items() if names[index] == first.column]
        if worst != first.column or not fields or fields[0] in _ESSENTIAL:
            return []
        return [reading(Message("list.answer-unread", "Leave this column unread"), [], fields)]
