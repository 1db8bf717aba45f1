"""From a draft to an airport, or to the cell that holds its first mistake."""

from dataclasses import replace
from typing import Any, NamedTuple

from dman_gui.files.airports import airport_from_data
from dman_gui.files.toml import DataError, Keys
from dman_gui.language import tr
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.ui.console.airports.cells import CellFormat
from dman_gui.ui.console.airports.draft import MATRICES, Draft, Row
from dman_gui.ui.console.airports.sheets import (
    ALL_SETTINGS,
    INTERSECTION_GAPS,
    NAME,
    RUNWAYS,
    SHEETS,
    WAKE_GAPS,
    WAKE_TYPES,
    Setting,
    Sheet,
)


class Place(NamedTuple):
    """A setting, a sheet, or one cell of a sheet."""

    part: Sheet | Setting
    row: Row | None = None
    key: object = None


class DraftError(InputError):
    """The first mistake in a draft, with its place."""

    def __init__(self, draft: Draft, place: Place, problem: str) -> None:
        part, row, key = place
        names = [tr(part.title)]
        if isinstance(part, Sheet) and row:
            names.append(
                row[NAME] or tr("row {number}").format(number=draft.rows[part].index(row) + 1)
            )
            names += [draft.columns(part)[key].title] if key not in (None, NAME) else []
        super().__init__(problem, source=" › ".join(names))
        self.place = place


def to_airport(draft: Draft) -> Airport:
    """Raises `DraftError`."""
    return _DataWriter(draft).airport()


class _DataWriter:
    """Writes the draft as a file's data, and notes where each value came from."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._data: dict[str | int, Any] = {}
        self._places: dict[Keys, Place] = {(): Place(RUNWAYS), ("wake",): Place(WAKE_GAPS)}

    def airport(self) -> Airport:
        draft = self._draft
        for setting in ALL_SETTINGS:
            self._places[setting.keys] = Place(setting)
            text = draft.settings[setting.keys].strip()
            self._put(setting.keys, self._parsed(text, setting.format, Place(setting)))
        for sheet in SHEETS:
            self._places[sheet.keys] = Place(sheet)
            if sheet not in MATRICES:
                self._put(sheet.keys, self._table(sheet))
        self._put(("wake", "scheme"), draft.scheme or None)
        if not draft.scheme:
            self._own_wake_table()
        if not self._data["runways"]:
            raise DraftError(draft, Place(RUNWAYS), tr("an airport needs at least one"))
        try:
            return replace(airport_from_data(self._data), layout=draft.layout)
        except DataError as error:
            paths = (error.keys[:length] for length in range(len(error.keys), -1, -1))
            place = next(self._places[keys] for keys in paths if keys in self._places)
            raise DraftError(draft, place, error.problem) from None

    def _put(self, keys: Keys, value: object) -> None:
        _put(self._data, keys, value)

    def _filled_rows(self, sheet: Sheet) -> list[Row]:
        keys = self._draft.columns(sheet)
        rows = [row for row in self._draft.rows[sheet] if any(row[key] for key in keys)]
        seen = {""}
        for row in rows if sheet.named else ():
            if row[NAME] in seen:
                problem = tr("is there twice") if row[NAME] else tr("needs a name")
                raise DraftError(self._draft, Place(sheet, row, NAME), problem)
            seen.add(row[NAME])
        return rows

    def _table(self, sheet: Sheet) -> object:
        rows = self._filled_rows(sheet)
        if not sheet.named:
            return [self._entry(sheet, row, index) for index, row in enumerate(rows)]
        if sheet is WAKE_TYPES:
            self._places |= {(*sheet.keys, r[NAME]): Place(sheet, r, "category") for r in rows}
            return {row[NAME]: row["category"] for row in rows}
        return {row[NAME]: self._entry(sheet, row, row[NAME]) for row in rows}

    def _entry(self, sheet: Sheet, row: Row, label: str | int) -> object:
        self._places[(*sheet.keys, label)] = Place(sheet, row, sheet.columns[0].key)
        entry: dict[str | int, Any] = {}
        for key, column in self._draft.columns(sheet).items():
            keys = (column.key,) if isinstance(key, str) else (*sheet.across, column.key)
            self._places[(*sheet.keys, label, *keys)] = place = Place(sheet, row, key)
            if row[key] and key != NAME:
                _put(entry, keys, self._parsed(row[key], column.format, place))
        return entry

    def _parsed(self, text: str, format: CellFormat, place: Place) -> object:
        try:
            return format.parse(text) if text else None
        except ValueError as error:
            raise DraftError(self._draft, place, str(error)) from None

    def _own_wake_table(self) -> None:
        rows = self._filled_rows(WAKE_GAPS)
        if not rows:
            raise DraftError(
                self._draft, Place(WAKE_GAPS), tr("add a category, or choose a scheme")
            )
        self._put(("wake", "categories"), [row[NAME] for row in rows])
        self._put(("wake", "types_by"), self._draft.types_by or None)
        self._put(WAKE_GAPS.keys, self._matrix(WAKE_GAPS, rows))
        if any(leader[INTERSECTION_GAPS, follower] for leader in rows for follower in rows):
            self._put(INTERSECTION_GAPS.keys, self._matrix(INTERSECTION_GAPS, rows))

    def _matrix(self, sheet: Sheet, rows: list[Row]) -> list[list[str]]:
        """An empty gap is a mistake and not 0: a forgotten cell must not let a flight go early."""
        for down, leader in enumerate(rows):
            for across, follower in enumerate(rows):
                place = Place(sheet, leader, (sheet, follower))
                self._places[(*sheet.keys, down, across)] = place
                if not leader[WAKE_GAPS, follower]:
                    raise DraftError(self._draft, place, tr("needs seconds, or 0 for no gap"))
        return [[a[sheet, b] or a[WAKE_GAPS, b] for b in rows] for a in rows]


def _put(table: dict[str | int, Any], keys: Keys, value: object) -> None:
    for key in keys[:-1]:
        table = table.setdefault(key, {})
    if value is not None:
        table[keys[-1]] = value
