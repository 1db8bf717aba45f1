"""A table seen through a mapping: each row's cell for a field."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.table import Row, Table
from dman_gui.files.lists.values import is_blank
from dman_gui.model.errors import InputError

_Value = TypeVar("_Value")
_DITTO = frozenset({'"', "''", "〃", "同上", "ditto"})


@dataclass(frozen=True)
class Cells:
    """Gives a row's cell for a field, and places an error at that cell."""

    table: Table
    mapping: ListMapping
    columns: dict[Field, int]

    def has(self, field: Field) -> bool:
        return field in self.columns or field in self.mapping.defaults

    def typed(self, row: Row, field: Field) -> str:
        """The cell as it stands, without the mapping's default."""
        column = self.columns.get(field)
        return "" if column is None else row.cell(column)

    def text(self, row: Row, field: Field) -> str:
        """The mapping's default, or "", in place of an empty cell or a dash."""
        cell = row.cell(self.columns[field]) if field in self.columns else ""
        return cell if cell and not is_blank(cell) else self.mapping.defaults.get(field, "")

    def value(self, row: Row, field: Field, parse: Callable[[str], _Value]) -> _Value | None:
        text = self.text(row, field)
        try:
            return parse(text) if text else None
        except ValueError as error:
            raise self.error(str(error), row, field) from None

    def reader(
        self, field: Field, parse: Callable[[str], _Value]
    ) -> Callable[[Row], _Value | None]:
        """`value` for many rows: each distinct cell is read only once."""
        column = self.columns.get(field)
        known: dict[str, _Value | None] = {}

        def read(row: Row) -> _Value | None:
            cell = "" if column is None else row.cell(column)
            if cell not in known:
                known[cell] = self.value(row, field, parse)
            return known[cell]

        return read

    def error(self, cause: str, row: Row, field: Field) -> InputError:
        return self.table.error(cause, row.line, self.columns.get(field))


def without_dittos(table: Table) -> Table:
    """The table with the cell above in place of each mark for "the same"."""
    if all(_DITTO.isdisjoint(row.cells) for row in table.body):
        return table
    rows = list(table.rows)
    for index in range(len(rows) - len(table.body) + 1, len(rows)):
        above, row = rows[index - 1 : index + 1]
        cells = (above.cell(i) if cell in _DITTO else cell for i, cell in enumerate(row.cells))
        rows[index] = row._replace(cells=tuple(cells))
    return replace(table, rows=tuple(rows))
