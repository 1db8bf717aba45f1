"""The date at the start of a cell, and whether a list puts the day or the month first."""

import re
import unicodedata
from datetime import date, datetime, timedelta

from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, Time

YEARS = range(1950, 2200)
EXCEL_EPOCH = datetime(1899, 12, 30)

_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_NAME = rf"(?P<name>{'|'.join(_MONTHS)})[A-Z]*\.?"
_YEAR = r"(?P<y>\d{4}|\d\d)"
_WEEKDAY = r"(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\.?,? )?"
_THEN = r"(?:$|T|,? +(?:AT |- )?|_|(?<=日))"
_FORMS = tuple(
    re.compile(_WEEKDAY + form + _THEN, re.ASCII)
    for form in (
        r"(?P<y>\d{4})[-/.年년] ?(?P<m>\d\d?)[-/.月월] ?(?P<d>\d\d?)[日일.]?",
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)",
        rf"(?P<a>\d\d?)[-/](?P<b>\d\d?)[-/]{_YEAR}",
        r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4}|\d\d(?= \d))",
        rf"(?P<d>\d\d?)(?:ST|ND|RD|TH|\.)?[-/ ]?{_NAME}[-/ ,]*{_YEAR}",
        rf"{_NAME} (?P<d>\d\d?)(?:ST|ND|RD|TH)?,? {_YEAR}",
    )
)
_EITHER_ORDER = _FORMS[2]


def midnight(day: date) -> Time:
    return (day - date(1970, 1, 1)).days * DAY


def split_date(text: str, day_first: bool | None) -> tuple[Time | None, str]:
    """The date that upper-case `text` begins with, if any, and the rest of the text."""
    found = next(filter(None, (form.match(text) for form in _FORMS)), None)
    if found is None:
        return None, text
    parts = found.groupdict()
    if "a" in parts:
        first, second = int(parts["a"]), int(parts["b"])
        if day_first is None and is_ambiguous(text):
            raise ValueError("the day or the month could be first")
        day_is_first = first > 12 if day_first is None else day_first
        day, month = (first, second) if day_is_first else (second, first)
    else:
        day = int(parts["d"])
        month = _MONTHS.index(parts["name"]) + 1 if "name" in parts else int(parts["m"])
    year = int(parts["y"])
    if len(parts["y"]) == 2:
        year += 2000 if year < 70 else 1900
    if year not in YEARS:
        raise ValueError(f"the year {year} is out of range")
    return midnight(date(year, month, day)), text[found.end() :]


def parse_date(text: str, day_first: bool | None = None) -> Time:
    """A cell that holds a date. A time after it, such as a sheet's 00:00, is ignored."""
    typed = unicodedata.normalize("NFKC", text[:60]).upper().removesuffix(".0")
    if re.fullmatch(r"[3-5][0-9]{4}", typed):
        return midnight((EXCEL_EPOCH + timedelta(days=int(typed))).date())
    if re.fullmatch(r"[0-9]{6}", typed):
        typed = f"20{typed}"  # A flight plan's DOF is YYMMDD.
    try:
        day = split_date(f"{typed} 0", day_first)[0]
    except ValueError:
        day = None
    if day is None:
        raise ValueError(
            Message("time.not-a-date", "{text!r} is not a date such as 2026-01-31", text=text[:60])
        )
    return day


def shows_day_first(text: str) -> bool | None:
    """True for 13/01/2026, False for 01/13/2026, and None for a cell that does not tell."""
    first, second = _leading_numbers(text)
    return None if (first > 12) == (second > 12) else first > 12


def is_ambiguous(text: str) -> bool:
    first, second = _leading_numbers(text)
    return first != second and 0 < min(first, second) <= max(first, second) <= 12


def has_either_order(text: str) -> bool:
    """Whether it begins with a date that some write day first, and others month first."""
    return _leading_numbers(text) != (0, 0)


def _leading_numbers(text: str) -> tuple[int, int]:
    found = _EITHER_ORDER.match(text.upper())
    return (int(found["a"]), int(found["b"])) if found else (0, 0)
