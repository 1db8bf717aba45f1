"""Working out how a table writes its times, and reading each cell that way."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import cache, partial

from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import TIMES, Field
from dman_gui.files.lists.mapping import AmbiguityError, Answer
from dman_gui.files.lists.statuses import estimate_in, is_cancellation
from dman_gui.files.lists.table import Row
from dman_gui.files.lists.values import is_no_time
from dman_gui.files.times.dates import is_ambiguous, parse_date, shows_day_first
from dman_gui.files.times.parsing import (
    NumberFormat,
    Stamp,
    is_likely,
    is_number,
    number_formats,
    parse_time,
)
from dman_gui.files.times.undated import is_near_midnight
from dman_gui.files.times.zones import parse_offset
from dman_gui.model.messages import Message
from dman_gui.model.times import HOUR, Time, hhmmss, to_datetime

_DATES = (Field.DATE, Field.ARRIVAL_DATE)
_FORMAT_NAMES = {
    NumberFormat.HHMM: Message("time.as-hhmm", "hours and minutes"),
    NumberFormat.HHMMSS: Message("time.as-hhmmss", "hours, minutes and seconds"),
    NumberFormat.DOTTED: Message("time.as-dotted", "hours, a point and minutes"),
    NumberFormat.SECONDS: Message("time.as-seconds", "seconds from midnight"),
    NumberFormat.MINUTES: Message("time.as-minutes", "minutes from midnight"),
    NumberFormat.EXCEL: Message("time.as-excel", "Excel day numbers"),
    NumberFormat.UNIX: Message("time.as-unix", "Unix time"),
}
_SAMPLED_NUMBERS = 500
_BARE_MIDNIGHT = Stamp(None, 0)
_SHORT_YEAR = re.compile(r"\d\d?([-/.])\d\d?\1\d\d(?!\d)")


class TimeReader:
    """Reads a row's times and date. It asks if the table can be read in more than one way."""

    def __init__(self, cells: Cells, rows: Sequence[Row]) -> None:
        self._cells = cells
        self.notices: list[Message] = []
        fields = [field for field in TIMES if cells.has(field)]
        distinct = {
            field: self._distinct(rows, field) for field in (*fields, *_DATES) if cells.has(field)
        }
        day_first = self._day_first(distinct)
        self._date = cache(partial(parse_date, day_first=day_first))
        self._note_short_year(distinct)
        self._readers = {
            field: cells.reader(
                field, _parser(distinct[field], self._format(field, distinct[field]), day_first)
            )
            for field in fields
        }
        words = (text for field in fields for text in distinct[field] if text[:1].isalpha())
        self._cancellations = set(filter(is_cancellation, words))

    def stamps(self, row: Row, fields: Sequence[Field]) -> dict[Field, Stamp]:
        """The times that the row has of `fields`, in that order."""
        found = {}
        for field in fields:
            if field in self._readers and (stamp := self._readers[field](row)):
                found[field] = stamp
        if _BARE_MIDNIGHT in found.values():
            self._drop_zeros(row, found)
        if Field.EOBT in found and Field.TOBT not in found and self._cells.has(Field.STATE):
            estimate = estimate_in(self._cells.text(row, Field.STATE))
            with suppress(ValueError):
                found |= {Field.TOBT: parse_time(estimate)} if estimate else {}
        if self._cells.has(Field.UTC_OFFSET):
            offset_s = self._cells.value(row, Field.UTC_OFFSET, parse_offset)
            for field, stamp in found.items():
                if stamp.offset_s is None:
                    found[field] = stamp._replace(offset_s=offset_s)
        return found

    def says_cancelled(self, row: Row) -> bool:
        """A board writes that in place of a time."""
        words = self._cancellations
        return bool(words) and any(self._cells.text(row, f) in words for f in self._readers)

    def date(self, row: Row, field: Field) -> Time | None:
        cells = self._cells
        if field is Field.DATE and cells.has(Field.MONTH) and len(cells.text(row, field)) <= 2:
            year_month = f"{cells.text(row, Field.YEAR)}-{cells.text(row, Field.MONTH)}"
            return cells.value(row, field, lambda day: self._date(f"{year_month}-{day}"))
        return cells.value(row, field, self._date)

    def _drop_zeros(self, row: Row, found: dict[Field, Stamp]) -> None:
        """Programs write 0 or 0000 for no slot or TOBT. It is midnight for a flight near then."""
        other = next((stamp for stamp in found.values() if stamp != _BARE_MIDNIGHT), None)
        for field in [field for field, stamp in found.items() if stamp == _BARE_MIDNIGHT]:
            text = self._cells.text(row, field)
            if other and not is_near_midnight(other.second, 2 * HOUR if text == "0" else 4 * HOUR):
                del found[field]
                notice = Message(
                    "list.zero-time",
                    "As {field}, {text} is read as no time.",
                    field=field,
                    text=text,
                )
                if notice not in self.notices:
                    self.notices.append(notice)

    def _distinct(self, rows: Sequence[Row], field: Field) -> dict[str, Row]:
        first: dict[str, Row] = {}
        for row in rows:
            first.setdefault(self._cells.text(row, field), row)
        return first

    def _day_first(self, distinct: dict[Field, dict[str, Row]]) -> bool | None:
        mapping = self._cells.mapping
        if mapping.day_first is not None or "%y" in mapping.time_format.lower():
            return mapping.day_first
        cells = [(text, row, field) for field in distinct for text, row in distinct[field].items()]
        unclear = next((cell for cell in cells if is_ambiguous(cell[0])), None)
        if unclear is None:
            return None
        shown = {shows_day_first(text) for text, _, _ in cells} - {None}
        shown = shown or self._order_in_headers(list(distinct))
        if len(shown) == 1:
            day_first = shown.pop()
            self.notices.append(
                Message("list.day-first", "Dates are read day first.")
                if day_first
                else Message("list.month-first", "Dates are read month first.")
            )
            return day_first
        text, row, field = unclear
        raise AmbiguityError(
            self._cells.error(
                Message(
                    "list.ambiguous-date",
                    "{text!r} is ambiguous: is the day or the month first?",
                    text=text,
                ),
                row,
                field,
            ),
            [
                Answer(
                    Message("list.answer-day-first", "The day is first"),
                    "--day-first",
                    {"day_first": True},
                ),
                Answer(
                    Message("list.answer-month-first", "The month is first"),
                    "--month-first",
                    {"day_first": False},
                ),
            ],
        )

    def _note_short_year(self, distinct: dict[Field, dict[str, Row]]) -> None:
        """26/03/01 and 170326 have their year first for some people, and last for others."""
        for field, texts in distinct.items():
            text = next(filter(None, texts), "")
            short = _SHORT_YEAR.match(text) or (field in _DATES and re.fullmatch(r"\d{6}", text))
            if short and "%" not in self._cells.mapping.time_format:
                with suppress(ValueError):
                    day = to_datetime(self._date(text))
                    self.notices.append(
                        Message(
                            "list.short-year",
                            "The date {text} is read as {day:%Y-%m-%d}.",
                            text=short[0],
                            day=day,
                        )
                    )
                    return

    def _order_in_headers(self, fields: list[Field]) -> set[bool | None]:
        columns = self._cells.columns
        names = " ".join(self._cells.table.names[columns[f]] for f in fields if f in columns)
        return {form[0] == "d" for form in re.findall(r"dd?\Wmm|mm?\Wdd", names.lower())}

    def _format(self, field: Field, distinct: dict[str, Row]) -> str:
        given = self._cells.mapping.time_format
        numbers = [text for text in distinct if is_number(text)][:_SAMPLED_NUMBERS]
        if given == NumberFormat.HHMMSS and all(len(text) == 4 for text in numbers):
            return NumberFormat.HHMM  # Slots are whole minutes even where TSATs are not.
        formats = [] if given else number_formats(numbers)
        if formats == [NumberFormat.HHMM] and _count_past_sixty(numbers):
            formats = [NumberFormat.MINUTES, NumberFormat.SECONDS]
        if len(formats) > 1:
            question = Message(
                "list.ambiguous-time",
                "{text!r} is ambiguous: how are these times written?",
                text=numbers[0],
            )
            raise AmbiguityError(
                self._cells.error(question, distinct[numbers[0]], field),
                [_format_answer(form, numbers) for form in formats],
            )
        if formats and formats[0] is not NumberFormat.HHMM:
            self.notices.append(
                Message(
                    "list.time-format",
                    "The {field} times are read as {form}.",
                    field=field,
                    form=_FORMAT_NAMES[formats[0]],
                )
            )
        return formats[0] if formats else given


def _parser(
    texts: Collection[str], time_format: str, day_first: bool | None
) -> Callable[[str], Stamp | None]:
    def parse(text: str) -> Stamp | None:
        if is_no_time(text):
            return None
        try:
            return parse_time(text, time_format, day_first)
        except ValueError:
            if text == "9999":
                return None
            # A spreadsheet leaves out the 00:00 of a date and time.
            if len(text) > 6 and has_dated_times() and ":" not in text:
                with suppress(ValueError):
                    return Stamp(parse_date(text, day_first), 0)
            raise

    @cache
    def has_dated_times() -> bool:
        for text in texts:
            with suppress(ValueError):
                if parse_time(text, time_format, day_first).day is not None:
                    return True
        return False

    return parse


def _count_past_sixty(numbers: list[str]) -> bool:
    """Two in five counts of minutes end in 60 to 99. So many are no typing errors."""
    whole = [int(text) for text in numbers if text.isdigit() and text != "9999"]
    return sum(number % 100 >= 60 for number in whole) > max(2, len(numbers) / 5)


def _format_answer(form: NumberFormat, numbers: list[str]) -> Answer:
    example = next((text for text in numbers if is_likely(text, form)), numbers[0])
    stamp = parse_time(example, form)
    day = "" if stamp.day is None else f"{to_datetime(stamp.day):%Y-%m-%d} "
    label = Message(
        "list.answer-time-format",
        "As {form}: {example} is {time}",
        form=_FORMAT_NAMES[form],
        example=example,
        time=day + hhmmss(stamp.second),
    )
    return Answer(label, f"--time-format {form}", {"time_format": form.value})
