"""A plan as an Excel workbook, with real time cells and no formulas."""

import io
from datetime import datetime, timedelta
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from dman_gui.files.exports.content import Export, Value
from dman_gui.files.exports.summary import conditions_text, status_text
from dman_gui.files.lists import SUMMARY_SHEET
from dman_gui.language import tr, worded
from dman_gui.model.times import zone_name

_TIME_FORMAT = "yyyy-mm-dd hh:mm:ss"
_WIDEST = 50
_WRAPPED = Alignment(horizontal="left", vertical="top", wrap_text=True)


def xlsx_bytes(export: Export) -> bytes:
    names, rows = export.table()
    if export.scenario.utc_offset_s is not None:
        # A time cell cannot hold a zone.
        names.append("utc_offset")
        rows = [[*row, zone_name(export.scenario.utc_offset_s)] for row in rows]
    book = Workbook(write_only=True)
    sheet = book.create_sheet(tr("Departures"))
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(names))}{len(rows) + 1}"
    for number, column in enumerate(zip(names, *rows, strict=True), 1):
        widest = max(len(str(value)) for value in column if value is not None)
        sheet.column_dimensions[get_column_letter(number)].width = min(widest + 4, _WIDEST)
    header = [_cell(sheet, name) for name in names]
    for cell in header:
        cell.font = Font(bold=True)
    sheet.append(header)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])
    _add_summary(book, export)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _add_summary(book: Workbook, export: Export) -> None:
    plan, sheet = export.plan, book.create_sheet(SUMMARY_SHEET)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 22, 100
    for name, value in (
        (tr("Airport"), export.scenario.airport.icao),
        (tr("Conditions"), worded(conditions_text(export))),
        (tr("Status"), worded(status_text(plan))),
        (tr("Total delay"), timedelta(seconds=plan.total_delay_s)),
        (tr("Total delay with FCFS"), timedelta(seconds=plan.fcfs_total_delay_s)),
    ):
        label, cell = _cell(sheet, name), _cell(sheet, value)
        label.font, label.alignment, cell.alignment = Font(bold=True), _WRAPPED, _WRAPPED
        sheet.append([label, cell])


def _cell(sheet: Any, value: Value | timedelta) -> Any:
    if isinstance(value, timedelta):
        cell = WriteOnlyCell(sheet, value / timedelta(days=1))
        cell.number_format = "[h]:mm:ss"
        return cell
    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value.replace(tzinfo=None))
        cell.number_format = _TIME_FORMAT
        return cell
    if isinstance(value, str) and value:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        # openpyxl takes text that begins with = for a formula, and so would Excel after an edit.
        cell.data_type = "s"
        cell.number_format = "@"
        return cell
    return None if value == "" else value
