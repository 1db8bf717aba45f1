"""An airport as it is being typed: text in cells, which need not make sense yet."""

from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from dman_gui.files.airports import airport_to_data, route_keys
from dman_gui.files.toml import Keys, minutes
from dman_gui.files.wake import load_scheme, wake_to_data
from dman_gui.language import tr
from dman_gui.model.airport import Airport
from dman_gui.model.wake import WakeScheme
from dman_gui.ui.console.airports import cells
from dman_gui.ui.console.airports.sheets import (
    ALL_SETTINGS,
    APRONS,
    FIXES,
    INTERSECTION_GAPS,
    NAME,
    ROUTE_GROUPS,
    RUNWAYS,
    SHEETS,
    WAKE_GAPS,
    WAKE_TYPES,
    Column,
    Sheet,
)

MATRICES = (WAKE_GAPS, INTERSECTION_GAPS)
NAMED_IN = {"runways": RUNWAYS, "fixes": FIXES, "wake": WAKE_GAPS}
ACROSS = {APRONS: RUNWAYS, ROUTE_GROUPS: ROUTE_GROUPS, **dict.fromkeys(MATRICES, WAKE_GAPS)}
"""The sheets that have a column for each row of a sheet."""


@dataclass(eq=False)
class Row:
    """One row of a sheet."""

    texts: dict[object, str] = field(default_factory=dict)
    """By a column's key. Some columns stand for a row of another sheet, as an apron's do for the
    runways. Their key is (sheet, that row), which survives renaming or moving the row."""

    def __getitem__(self, key: object) -> str:
        return self.texts.get(key, "")


class Draft:
    """The text of every cell and setting of the editor."""

    def __init__(self, airport: Airport) -> None:
        data = _with_defaults(airport)
        values = {setting: _at(data, setting.keys) for setting in ALL_SETTINGS}
        self.settings = {s.keys: "" if v is None else s.format.show(v) for s, v in values.items()}
        self.rows = {sheet: _rows(sheet, data) for sheet in SHEETS if sheet not in MATRICES}
        for sheet in (APRONS, ROUTE_GROUPS):
            for row, head in product(self.rows[sheet], self.rows[ACROSS[sheet]]):
                value = _at(data, (*sheet.keys, row[NAME], *sheet.across, head[NAME]))
                row.texts[sheet, head] = "" if value is None else cells.TEXT.show(value)
        self.scheme: str = data["wake"].get("scheme", "")
        """A built-in scheme's name, or "" for the airport's own table."""
        self._fill_wake_table(airport.wake)
        self.layout = airport.layout

    def columns(self, sheet: Sheet) -> dict[object, Column]:
        """By the key of their cells, and with their titles in the user's language."""
        first, *others = (
            column._replace(title=tr(column.title), example=tr(column.example))
            for column in sheet.columns
        )
        across: dict[object, Column] = {
            (sheet, head): Column(head[NAME], head[NAME], width=_heading_width(head[NAME]))
            for head in (self.rows[ACROSS[sheet]] if sheet in ACROSS else ())
            if head[NAME]
        }
        return {first.key: first, **across, **{column.key: column for column in others}}

    def names(self, column: Column) -> list[str]:
        """What a column can refer to."""
        rows = (row for table in column.refers_to for row in self.rows[NAMED_IN[table]])
        return [row[NAME] for row in rows if row[NAME]]

    def put(self, sheet: Sheet, row: Row, key: object, text: str) -> None:
        """A new name is also given to everything that refers to the old one."""
        old, row.texts[key] = row[key], text.strip()
        namesakes = [other for other in self.rows[sheet] if other[NAME] in (old, row[key])]
        if key == NAME and old and row[key] and namesakes == [row]:
            self._rename(str(sheet.keys[0]), old, row[key], sheet)

    def use_scheme(self, name: str) -> None:
        """With "" the table on show becomes the airport's own."""
        self.scheme = name
        if name:
            self._fill_wake_table(load_scheme(name))

    def _rename(self, table: str, old: str, new: str, source: Sheet) -> None:
        if source is WAKE_TYPES:
            return
        for sheet in SHEETS:
            for column in (column for column in sheet.columns if table in column.refers_to):
                for row in self.rows[sheet]:
                    text = row[column.key]
                    whole = new if text == old else text
                    is_list = column.format is not cells.TEXT
                    row.texts[column.key] = cells.renamed(text, old, new) if is_list else whole

    def _fill_wake_table(self, wake: WakeScheme) -> None:
        self.types_by: str = wake_to_data(replace(wake, name="")).get("types_by", "")
        rows = [Row({NAME: category}) for category in wake.categories]
        for sheet, matrix in zip(MATRICES, (wake.seconds, wake.intersection_seconds), strict=True):
            self.rows[sheet] = rows
            for leader, gaps in zip(rows, matrix or (), strict=False):
                leader.texts |= {(sheet, f): str(gap) for f, gap in zip(rows, gaps, strict=True)}


def _heading_width(name: str) -> int:
    return max(64, 10 + 9 * len(name))


def _with_defaults(airport: Airport) -> dict[str, Any]:
    """Defaults are spelled out, so that they show and another wake scheme cannot change them."""
    data = airport_to_data(replace(airport, layout=None))
    data["runways"] = {
        name: {
            "min_interval_s": runway.min_interval_s,
            "before_arrival_s": runway.before_arrival_s,
            "after_arrival_s": runway.after_arrival_s,
            "opposite": runway.opposite,
        }
        for name, runway in airport.runways.items()
    }
    data["slot_window_min"] = [*map(minutes, airport.slot_window_s)]
    data["opposite_interval_s"] = airport.opposite_interval_s
    data["speed_step_s"] = airport.speed_step_s
    data["taxi"] |= route_keys(airport.taxi)
    data["stability"] = {
        "issue_before_tobt_min": minutes(airport.stability.issue_before_tobt_s),
        "move_price_s": airport.stability.move_price_s,
        "runway_buffer_s": airport.stability.runway_buffer_s,
    }
    return data


def _at(data: Any, keys: Keys) -> Any:
    for key in keys:
        data = None if data is None else data.get(key)
    return data


def _rows(sheet: Sheet, data: dict[str, Any]) -> list[Row]:
    found = _at(data, sheet.keys) or {}
    if sheet is WAKE_TYPES:
        found = {name: {"category": category} for name, category in found.items()}
    entries = [{**entry, NAME: name} for name, entry in found.items()] if sheet.named else found
    return [
        Row({c.key: c.format.show(entry[c.key]) for c in sheet.columns if c.key in entry})
        for entry in entries
    ]
