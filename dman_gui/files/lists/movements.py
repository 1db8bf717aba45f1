"""Which rows are departures, which are arrivals, and which are not flights at all."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache, partial

from dman_gui.files.lists import values
from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import DEPARTURE_TIMES, TIMES, Field, normalised
from dman_gui.files.lists.mapping import AmbiguityError, Answer
from dman_gui.files.lists.statuses import RowKind, row_kind
from dman_gui.files.lists.table import Row, known_headers
from dman_gui.files.places import same_airport
from dman_gui.model.messages import Message

_FOOTER = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|count|end|notes?|source)\b|#|//|[合总小]计|共", re.I
)
_REMARK = re.compile(
    r"\d+ ?(?:flights?|departures?|rows?|架次|班)|(?:[^\W\d]{5,}|[^\0-\x7f]{2})", re.I
)
"""A count, or a line that begins with a longer word than any callsign or time does."""
_MOST_ANSWERS = 8


def not_a_flight(cells: Cells, row: Row) -> str:
    """Why a row is only part of the page, such as a total or a repeated header; else ""."""
    header = cells.table.header
    if header is not None and row.cells == header.cells:
        return Message("list.repeated-header", "it repeats the header")
    if header is not None and row is cells.table.body[0] and _continues_header(cells, row):
        return Message("list.second-header", "it belongs to the header")
    filled = [cell for cell in row.cells if cell]
    if len(filled) > 1 and filled[0].isalnum() and not _FOOTER.match(filled[0]):
        return ""
    if not any(character.isalnum() for cell in filled for character in cell):
        return Message("list.ruled-line", "it is a dividing line, not a flight")
    times = [cells.typed(row, field) for field in TIMES if field in cells.columns]
    timed = any(re.search(r"\d:\d\d|\d{3}", cell) for cell in times)
    prose = len(filled) == 1 and not re.fullmatch(r"[A-Za-z0-9]{1,3} ?[A-Za-z0-9-]{1,8}", filled[0])
    callsign = cells.typed(row, Field.CALLSIGN)
    nameless = not callsign or callsign.isdigit() or _FOOTER.match(callsign)
    labelled = _FOOTER.match(filled[0]) and nameless
    remark = len(filled) == 1 and _REMARK.match(filled[0]) and (" " in filled[0] or prose)
    footer = labelled and (len(filled) == 1 or not (timed and callsign))
    if (prose and not timed) or remark or footer:
        return Message(
            "list.note-row", "it is a note, not a flight ({text!r})", text=filled[0][:40]
        )
    return ""


def _touches(route: tuple[str, str], airport: str) -> bool:
    return airport in route or any(same_airport(end, airport) for end in route)


def _continues_header(cells: Cells, row: Row) -> bool:
    """Units, or the headers in a second language."""
    if any(character.isdigit() for cell in row.cells for character in cell):
        return False
    return known_headers(row.cells) >= 2 or not cells.typed(row, Field.CALLSIGN)[:1].isalnum()


class MovementReader:
    """Tells departures from arrivals. It asks if the rows do not show whose list it is."""

    def __init__(self, cells: Cells, rows: Sequence[Row], airport: str) -> None:
        self._cells = cells
        self._kind = cache(partial(row_kind, own_words=cells.mapping.statuses))
        self.unknown_states: Counter[str] = Counter()
        self.notices: list[Message] = []
        self.home = self._home(rows, airport) if cells.has(Field.ORIGIN) else ""

    def movement(self, row: Row) -> RowKind:
        """DEPARTURE, ARRIVAL or IGNORE."""
        said = {self._stated_movement(row), self._kind(self._cells.text(row, Field.STATE))}
        for kind in (RowKind.IGNORE, RowKind.ARRIVAL):
            if kind in said:
                return kind
        origin = values.code(self._cells.text(row, Field.ORIGIN))
        if origin and not same_airport(origin, self.home):
            dest = values.code(self._cells.text(row, Field.DEST))
            return RowKind.ARRIVAL if same_airport(dest, self.home) else RowKind.IGNORE
        if RowKind.DEPARTURE in said or not self._cells.text(row, Field.ELDT):
            return RowKind.DEPARTURE
        departs = any(self._cells.text(row, field) for field in DEPARTURE_TIMES)
        return RowKind.DEPARTURE if departs else RowKind.ARRIVAL

    def is_from_elsewhere(self, row: Row) -> bool:
        """Only the origin shows that it is an arrival, so its schedule is another airport's."""
        state = self._kind(self._cells.text(row, Field.STATE))
        return RowKind.ARRIVAL not in (self._stated_movement(row), state)

    def state(self, row: Row) -> RowKind:
        word = self._cells.text(row, Field.STATE)
        kind = self._kind(word) if word else self._stated_movement(row)
        if word and kind is None:
            self.unknown_states[word] += 1
        return kind or RowKind.PLANNED

    def _stated_movement(self, row: Row) -> RowKind | None:
        word = self._cells.text(row, Field.MOVEMENT)
        kind = self._kind(word)
        if word and kind is None:
            question = Message(
                "list.unknown-movement",
                "does {word!r} mean a departure or an arrival?",
                word=word[:40],
            )
            raise AmbiguityError(
                self._cells.error(question, row, Field.MOVEMENT),
                [
                    Answer(label, f"--status {normalised(word)}={kind}", {"statuses": {word: kind}})
                    for kind, label in (
                        (RowKind.DEPARTURE, Message("list.answer-departure", "A departure")),
                        (RowKind.ARRIVAL, Message("list.answer-arrival", "An arrival")),
                        (
                            RowKind.IGNORE,
                            Message("list.answer-ignore", "Neither: leave these rows out"),
                        ),
                    )
                ],
            )
        return kind

    def _home(self, rows: Sequence[Row], airport: str) -> str:
        pairs = Counter(
            (self._cells.text(row, Field.ORIGIN), self._cells.text(row, Field.DEST)) for row in rows
        )
        routes = [(values.code(origin), values.code(dest)) for origin, dest in pairs if origin]
        origins = [name for name, _ in Counter(origin for origin, _ in routes).most_common()]
        if wanted := values.code(self._cells.mapping.home):
            return next((name for name in origins if same_airport(name, wanted)), wanted)
        if known := [name for name in origins if airport and same_airport(name, airport)]:
            return known[0]
        if not routes:
            return ""
        ends = filter(None, dict.fromkeys(routes[0]))
        shared = [name for name in ends if all(_touches(route, name) for route in routes)]
        shared = [name for name in shared if name in origins] or shared
        if len(shared) == 1:
            if airport:
                self.notices.append(
                    Message(
                        "list.planned-elsewhere",
                        "The list is of {home}, but is planned at {airport}.",
                        home=shared[0],
                        airport=airport,
                    )
                )
            return shared[0]
        raise AmbiguityError(
            self._cells.error(
                Message(
                    "list.several-origins",
                    "the flights leave from several airports: whose are wanted?",
                ),
                rows[0],
                Field.ORIGIN,
            ),
            [Answer(name, f"--home {name}", {"home": name}) for name in origins[:_MOST_ANSWERS]],
        )
