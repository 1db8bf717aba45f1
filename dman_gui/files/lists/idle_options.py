"""Saying which of a mapping's settings made no difference to how its list was read."""

from collections.abc import Iterator

from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import TIMES, Field
from dman_gui.files.lists.statuses import row_kind
from dman_gui.files.lists.values import is_blank
from dman_gui.files.times.dates import has_either_order
from dman_gui.files.times.parsing import is_number
from dman_gui.model.messages import Message


def no_effect(setting: str, reason: str) -> Message:
    return Message(
        "list.no-effect",
        "The option {setting} had no effect: {reason}.",
        setting=setting,
        reason=reason,
    )


def idle_options(cells: Cells, *, dated: bool) -> Iterator[Message]:
    mapping, table = cells.mapping, cells.table

    def written(*fields: Field) -> Iterator[str]:
        columns = (cells.columns[field] for field in fields if field in cells.columns)
        return (row.cell(column) for column in columns for row in table.body)

    # A reader that picks the flights of one airport has used the home already.
    if mapping.home and not cells.has(Field.ORIGIN) and not table.has_flight_plans:
        yield no_effect("home", Message("idle.home", "no column is read as the origin"))
    if mapping.sheet and not table.sheets:
        yield no_effect("sheet", Message("idle.sheet", "the file is not a workbook"))
    if mapping.skip_hidden_rows and not table.hidden_rows:
        yield no_effect("skip-hidden-rows", Message("idle.hidden", "no row is hidden"))
    if mapping.separator and not table.separator:
        yield no_effect("separator", Message("idle.separator", "the file is not separated text"))
    if mapping.day_starts is not None and dated:
        yield no_effect("day_starts", Message("idle.day-starts", "the list has dates"))
    if mapping.day_first is not None and not any(
        map(has_either_order, written(Field.DATE, Field.ARRIVAL_DATE, *TIMES))
    ):
        yield no_effect(
            "day-first" if mapping.day_first else "month-first",
            Message("idle.day-first", "no date is written like 01/02/2026"),
        )
    is_for_numbers = mapping.time_format and "%" not in mapping.time_format
    if is_for_numbers and not any(map(is_number, written(*TIMES))):
        yield no_effect("time-format", Message("idle.time-format", "no time is a bare number"))
    words = set(written(Field.MOVEMENT, Field.STATE)) if mapping.statuses else ()
    for word, kind in mapping.statuses.items():
        if not any(row_kind(cell, {word: kind}, known={}) for cell in words):
            reason = Message("idle.status", "no status or movement has this word")
            yield no_effect(f"status {word}", reason)
    for field in mapping.defaults:
        if field in cells.columns and not any(map(is_blank, written(field))):
            yield no_effect(f"default {field}", Message("idle.default", "no such cell is empty"))
