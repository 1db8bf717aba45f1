"""Which rows are departures, which are arrivals, and which are not flights at all."""

import re
import shlex
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, partial

from dman_gui.files.lists import values
from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import DEPARTURE_TIMES, TIMES, Field, normalised
from dman_gui.files.lists.mapping import AmbiguityError, Answer
from dman_gui.files.lists.statuses import RowKind, estimate_in, is_cancellation, row_kind
from dman_gui.files.lists.table import Row, known_headers
from dman_gui.files.places import same_airport
from dman_gui.model.messages import Message, Plural, some_of

_FOOTER = re.compile(
    r"(?:(?:grand |sub)?totals?|sum|count|end|notes?|source)\b|#|//|[合总小]计|共", re.I
)
_REMARK = re.compile(
    r"\d+ ?(?:flights?|departures?|rows?|架次|班)|(?:[^\W\d]{5,}|[^\0-\x7f]{2})", re.I
)
"""A count, or a line that begins with a longer word than any callsign or time does."""
_MOST_ANSWERS = 4
_MEANINGS = {
    RowKind.DEPARTURE: Message("list.answer-departure", "A departure"),
    RowKind.ARRIVAL: Message("list.answer-arrival", "An arrival"),
    RowKind.IGNORE: Message("list.answer-ignore", "Neither: leave these rows out"),
}
_ENDS = (Field.ORIGIN, Field.DEST)
_TELLING_MOVEMENT = (Field.MOVEMENT, Field.STATE, Field.ORIGIN, Field.ELDT)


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


def _cancellations(cells: Cells, rows: Sequence[Row]) -> set[str]:
    """The cells of that column which mean it: a yes, or the word itself."""
    texts = {cells.text(row, Field.CANCELLED) for row in rows} - {""}
    is_remark = cells.columns.get(Field.CANCELLED) == cells.columns.get(Field.REMARK, -1)
    flags = () if is_remark else filter(values.is_flag, texts)
    return {*filter(values.yes_or_no, flags), *filter(is_cancellation, texts)}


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
        self._unknown_states: Counter[str] = Counter()
        self._cancellations = _cancellations(cells, rows) if cells.has(Field.CANCELLED) else set()
        routes = self._routes(rows) if cells.has(Field.ORIGIN) else Counter()
        # A board gives only the far end: an origin for arrivals, and a destination for departures.
        self._names_far_ends = not any(map(all, routes)) and any(dest for _, dest in routes)
        routes = Counter({r: n for r, n in routes.items() if r[0] and not self._names_far_ends})
        self.home = self._home(routes, rows, airport) if routes else ""
        self._is_of_several_airports = not all(_touches(route, self.home) for route in routes)
        self._lands_by_schedule = False
        self._only_departs = not any(map(cells.has, _TELLING_MOVEMENT))

    @property
    def notices(self) -> Iterator[Message]:
        if self._unknown_states:
            yield Message(
                "list.unknown-states",
                "Unknown states count as planned: {states}.",
                states=some_of(self._unknown_states),
            )
        if self._lands_by_schedule:
            yield Message(
                "list.landing-by-schedule",
                "The list has no landing times, so flights to {home} land at the time they have.",
                home=self.home,
            )

    def movement(self, row: Row) -> RowKind:
        """DEPARTURE, ARRIVAL or IGNORE."""
        if self._only_departs:
            return RowKind.DEPARTURE
        stated = self._stated_movement(row)
        said = {stated, self._kind(self._cells.text(row, Field.STATE))}
        origin, dest = (values.code(self._cells.text(row, end)) for end in _ENDS)
        if RowKind.IGNORE in said:
            return RowKind.IGNORE
        if RowKind.ARRIVAL in said and self._lands_here(origin, dest, stated):
            return RowKind.ARRIVAL
        if self._names_far_ends and origin:
            return RowKind.ARRIVAL
        if not same_airport(origin, self.home) and self.home:
            if same_airport(dest, self.home):
                return RowKind.ARRIVAL
            if origin or self._is_of_several_airports:
                return RowKind.IGNORE
        if RowKind.DEPARTURE in said or not self._cells.text(row, Field.ELDT):
            return RowKind.DEPARTURE
        departs = any(self._cells.text(row, field) for field in DEPARTURE_TIMES)
        return RowKind.DEPARTURE if departs else RowKind.ARRIVAL

    def why_ignored(self, row: Row) -> Message:
        if self._is_of_several_airports and not self._cells.text(row, Field.ORIGIN):
            return Message("list.no-origin", "it has no origin, in a list of several airports")
        return Message("list.other-airport", "neither a departure nor an arrival here")

    def is_timed_here(self, row: Row) -> bool:
        """Whether an arrival's schedule is its landing, and not its departure from elsewhere."""
        state = self._kind(self._cells.text(row, Field.STATE))
        if RowKind.ARRIVAL in (self._stated_movement(row), state) or self._names_far_ends:
            return True
        self._lands_by_schedule = not (self._is_of_several_airports or self._cells.has(Field.ELDT))
        return self._lands_by_schedule

    def state(self, row: Row) -> RowKind:
        word = self._cells.text(row, Field.STATE)
        if self._cancellations and self._cells.text(row, Field.CANCELLED) in self._cancellations:
            return RowKind.CANCELLED
        kind = self._kind(word) if word else self._stated_movement(row)
        if word and kind is None and not estimate_in(word):
            self._unknown_states[word] += 1
        return RowKind.PLANNED if kind in (None, RowKind.ARRIVAL) else kind

    def _lands_here(self, origin: str, dest: str, stated: RowKind | None) -> bool:
        """A departure that has reached its destination is said to have landed, too."""
        if stated is RowKind.ARRIVAL:
            return not (dest and origin and self.home) or _touches((origin, dest), self.home)
        if stated is RowKind.DEPARTURE:
            return False
        return not (dest and origin and self.home) or same_airport(dest, self.home)

    def _stated_movement(self, row: Row) -> RowKind | None:
        word = self._cells.text(row, Field.MOVEMENT)
        kind = self._kind(word)
        if word and kind is None:
            question = Message(
                "list.unknown-movement",
                "does {word!r} mean a departure or an arrival?",
                word=word[:40],
            )
            # Once one word is known to mean a departure, the next is more likely an arrival.
            said = self._cells.mapping.statuses.values()
            kinds = sorted(_MEANINGS, key=lambda kind: (kind is RowKind.IGNORE, kind in said))
            option = f"--status {normalised(word)}="
            raise AmbiguityError(
                self._cells.error(question, row, Field.MOVEMENT),
                [Answer(_MEANINGS[k], option + k, {"statuses": {word: k}}) for k in kinds],
            )
        return kind

    def _routes(self, rows: Sequence[Row]) -> Counter[tuple[str, str]]:
        """Without those of rows that say that they arrive, and name no destination."""
        cells, header = self._cells, self._cells.table.header
        fields = (*_ENDS, Field.MOVEMENT)
        seen = Counter(tuple([cells.text(row, field) for field in fields]) for row in rows)
        routes: Counter[tuple[str, str]] = Counter()
        for (origin, dest, word), count in seen.items():
            repeats_header = header is not None and origin == cells.typed(header, Field.ORIGIN)
            if not repeats_header and (dest or self._kind(word) is not RowKind.ARRIVAL):
                routes[values.code(origin), values.code(dest)] += count
        return routes

    def _home(self, routes: Counter[tuple[str, str]], rows: Sequence[Row], airport: str) -> str:
        leaving: Counter[str] = Counter()
        for (origin, _), count in routes.items():
            leaving[origin] += count
        if wanted := values.code(self._cells.mapping.home):
            return next((name for name in leaving if same_airport(name, wanted)), wanted)
        if known := [name for name in leaving if airport and same_airport(name, airport)]:
            return known[0]
        ends = filter(None, dict.fromkeys(next(iter(routes))))
        shared = [name for name in ends if all(_touches(route, name) for route in routes)]
        shared = [name for name in shared if name in leaving or same_airport(name, airport)]
        if len(shared) == 1:
            return shared[0]
        question = Message(
            "list.several-origins", "the flights leave from several airports: whose are wanted?"
        )
        raise AmbiguityError(
            self._cells.error(question, rows[0], Field.ORIGIN),
            [
                Answer(_home_label(name, count), f"--home {shlex.quote(name)}", {"home": name})
                for name, count in leaving.most_common(_MOST_ANSWERS)
            ],
        )


def _home_label(name: str, count: int) -> Message:
    return Plural(
        "list.answer-home",
        "{name} ({count:,} departure)",
        "{name} ({count:,} departures)",
        count,
        name=name,
    )
