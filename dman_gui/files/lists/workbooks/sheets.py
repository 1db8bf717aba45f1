"""A sheet of any kind of workbook: its values, and what the values alone do not show."""

import io
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Cell(NamedTuple):
    """A place in a sheet. Lines count from 1 and columns from 0, as in a `Table`."""

    line: int
    column: int


@dataclass
class Marks:
    """What a sheet says about its cells, beside their values."""

    height: int = 0
    """About how many rows it has, for the progress bar."""
    merged: dict[Cell, int] = field(default_factory=dict)
    """The first cell and the last line of each merged range."""
    hidden: set[int] = field(default_factory=set)
    valueless: list[Cell] = field(default_factory=list)
    """Formulas that read as empty because they failed, or were saved without a result."""


class Sheet(NamedTuple):
    """Its contents are read only when asked for."""

    name: str
    visible: bool
    rows: Callable[[], Iterable[Sequence[object]]]
    """From the cell A1 on."""
    marks: Callable[[], Marks]


def calamine_sheets(data: bytes, marks: Sequence[Marks]) -> list[Sheet]:
    """`marks` has an entry for each sheet, charts included."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))

    def sheet(name: str, visible: bool, its_marks: Marks) -> Sheet:
        def rows() -> Iterable[Sequence[object]]:
            return book.get_sheet_by_name(name).to_python(skip_empty_area=False)

        return Sheet(name, visible, rows, lambda: its_marks)

    return [
        sheet(about.name, about.visible == SheetVisibleEnum.Visible, its_marks)
        for about, its_marks in zip(book.sheets_metadata, marks, strict=True)
        if about.typ == SheetTypeEnum.WorkSheet
    ]
