"""The columns that have been given a field so far, and those that are left."""

from collections.abc import Iterable, Sequence

from dman_gui.files.lists.columns.contents import Column
from dman_gui.files.lists.columns.header_words import Sense
from dman_gui.files.lists.fields import Field, header_matches
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.table import Table
from dman_gui.files.toml import suggestion
from dman_gui.model.messages import Message

_EXPORTED_RESULTS = ("delay_s", "fcfs_ttot", "listed_runway", "extra_taxi_s", "branch")


class Found:
    """Each field's column. What the mapping says is never changed."""

    def __init__(self, table: Table, mapping: ListMapping, columns: Sequence[Column]) -> None:
        self.table, self.mapping, self.all = table, mapping, columns
        self._read = {
            field: self._named(name, field) for field, name in mapping.columns.items() if name != ""
        }
        self._ignored = [self._named(name, None) for name in mapping.ignore]
        unwanted = {field for field, name in mapping.columns.items() if name == ""}
        self._ignored += [
            column
            for column in columns
            if unwanted & {match.field for match in header_matches(column.name)[:1]}
        ]

    @property
    def indexes(self) -> dict[Field, int]:
        return {field: self._read[field].index for field in Field if field in self._read}

    @property
    def unread(self) -> list[Column]:
        """Those with cells, apart from the ones that the mapping ignores."""
        return [c for c in self.all if self._is_free(c) and c.counts]

    @property
    def relevant(self) -> list[Column]:
        """Of the unread ones, those whose header does not show that no plan depends on them."""
        return [column for column in self.unread if Sense.IRRELEVANT not in column.senses]

    def get(self, field: Field) -> Column | None:
        return self._read.get(field)

    def lacks(self, field: Field) -> bool:
        """It has no column, and the mapping does not say that it is to have none."""
        return field not in self._read and field not in self.mapping.columns

    def offer(self, field: Field, columns: Iterable[Column]) -> None:
        """Read the first of these that is free, if the field lacks a column."""
        if self.lacks(field) and (column := next(filter(self._is_free, columns), None)):
            self._read[field] = column

    def share(self, field: Field, column: Column) -> None:
        """Read a column for a second field."""
        if self.lacks(field):
            self._read[field] = column

    def withdraw(self, field: Field) -> None:
        if field not in self.mapping.columns:
            self._read.pop(field, None)

    def _is_free(self, column: Column) -> bool:
        taken = column in self._read.values() or column in self._ignored
        return not taken and column.name not in _EXPORTED_RESULTS

    def _named(self, name: str | int, field: Field | None) -> Column:
        index = self.table.column(name)
        if index is not None:
            return self.all[index]
        hint = suggestion(str(name), self.table.names)
        raise self.table.error(
            Message(
                "list.unknown-column",
                "there is no column {name!r} to read as {field}{hint}",
                name=name,
                field=field,
                hint=hint,
            )
            if field
            else Message(
                "list.unknown-ignored-column",
                "there is no column {name!r} to ignore{hint}",
                name=name,
                hint=hint,
            )
        )
