"""Cells other than times. What cannot be read raises ValueError."""

import re
import unicodedata

from dman_gui.files.aircraft import icao_type
from dman_gui.files.lists.fields import normalised
from dman_gui.files.lists.statuses import RowKind, row_kind
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, MINUTE

_BLANKS = frozenset(
    {"", "n/a", "n.a.", "#n/a", "na", "<na>", "nan", "nat", "null", "(null)", "none", "nil", "\\n"}
    | {"***", "tba", "tbc", "tbd", "unknown", "无", "待定", "未知"}
)
_MARKS = "-–—_.:/? "
_NO_TIME = re.compile(
    r"99:99(?::99)?|(?:0000-00-00|0001-01-01|9999-12-31|00[./]00[./]0000).*"
    r"|1970-01-01(?:[T ]00:00(?::00[.0]*)?(?:Z|\+00:?00)?)?"
)
_YES = frozenset({"1", "y", "yes", "true", "t", "x", "是"})
_NO = frozenset({"0", "n", "no", "false", "f", "full", "fulllength", "否"})
_WAKES = {"SUPER": "J", "HEAVY": "H", "MEDIUM": "M", "LIGHT": "L", "重": "H", "中": "M", "轻": "L"}
_CODE = re.compile(r"[A-Za-z0-9 /-]+")
_AIRLINE = re.compile(r"[A-Z0-9]{2,3}")
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d\d?)?", re.ASCII | re.IGNORECASE)
_DURATION = re.compile(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_LIST_SEPARATOR = re.compile(r"[\s,;/|，、]+")
_TAXIWAY = re.compile(r"[a-z]{1,2}[0-9]{1,2}[a-z]?|[a-z]")
_LONGEST_QUOTE = 60
_WIDEST_SLOT_MIN = 60


def is_blank(cell: str) -> bool:
    """Empty, or one of the ways in which people and programs write "nothing"."""
    return len(cell) <= 10 and (cell.lower() in _BLANKS or not cell.strip(_MARKS))


def is_no_time(cell: str) -> bool:
    """What stands where a time would: a program's impossible one, or a board's "On time"."""
    if cell[:1].isalpha() and not any(map(str.isdigit, cell)):
        return (
            row_kind(cell, {}) in (RowKind.PLANNED, RowKind.CANCELLED) or cell.lower()[:2] == "xx"
        )
    return _NO_TIME.fullmatch(cell) is not None


def is_flag(cell: str) -> bool:
    return normalised(code(cell)) in _YES | _NO


def code(cell: str) -> str:
    """A callsign, runway or other name in capitals. Anything less ordinary stays as typed."""
    if cell.isascii() and (cell.isalnum() or not cell):
        return cell.upper()
    narrow = unicodedata.normalize("NFKC", cell)
    if re.fullmatch(r"[0-9]+[.,]0+", narrow):
        return re.split("[.,]", narrow)[0]
    return narrow.upper() if _CODE.fullmatch(narrow) else cell


def callsign(cell: str, airline: str = "") -> str:
    name = code(cell)
    if _AIRLINE.fullmatch(code(airline)) and re.fullmatch(r"[0-9]+[A-Z]?", name):
        return code(airline) + (name.lstrip("0") or "0")
    return name


def runway(cell: str) -> str:
    return re.sub(r"^(?:RUNWAY|RWY|RW)? ?([0-9]{1,2}) ?([LRC]?)$", r"\1\2", code(cell))


def runways(cell: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(runway(name) for name in _LIST_SEPARATOR.split(cell) if name))


def aircraft_type(cell: str) -> str:
    return icao_type(code(cell))


def wake(cell: str) -> str:
    return _WAKES.get(code(cell).removesuffix("型"), code(cell))


def yes_or_no(cell: str) -> bool:
    """A taxiway's name, such as A3, also says that the flight leaves from an intersection."""
    word = normalised(code(cell))
    if word in _NO or not cell:
        return False
    if word in _YES or _TAXIWAY.fullmatch(word):
        return True
    raise ValueError(
        Message("list.not-yes-or-no", "{text!r} is not yes or no", text=cell[:_LONGEST_QUOTE])
    )


def intersection_name(cell: str) -> str:
    """Empty for a plain yes or no."""
    word = normalised(code(cell))
    return "" if word in _YES or word in _NO else word.upper()


def slot_window(cell: str) -> tuple[int, int]:
    """Minutes before and after the slot, as "5 10" or "-5/+10". One number is both."""
    parts = [part.lstrip("-−+±") for part in re.split(r"[\s;/]+", cell)]
    if len(parts) > 2:
        raise ValueError(
            Message(
                "list.not-a-slot-window",
                "{text!r} is not the minutes before and after the slot, such as 5 10",
                text=cell[:_LONGEST_QUOTE],
            )
        )
    seconds = [round(number(part, 0, _WIDEST_SLOT_MIN) * MINUTE) for part in parts]
    return seconds[0], seconds[-1]


def number(cell: str, least: float, most: float) -> float:
    text = unicodedata.normalize("NFKC", cell[:_LONGEST_QUOTE]).replace("−", "-")
    if not (_NUMBER.fullmatch(text) and least <= (value := float(text.replace(",", "."))) <= most):
        raise ValueError(
            Message(
                "list.not-a-number",
                "{text!r} is not a number from {least:g} to {most:g}",
                text=cell[:_LONGEST_QUOTE],
                least=least,
                most=most,
            )
        )
    return value


def taxi_seconds(cell: str) -> int:
    """Minutes, or a duration. No taxi takes hours, so 0:15 is a quarter-hour and 12:30 minutes."""
    if found := _DURATION.fullmatch(cell):
        first, second, third = (int(part or 0) for part in found.groups())
        if first >= 3 and not third:
            return first * MINUTE + second
        return (first * 60 + second) * MINUTE + third
    minutes = re.sub(r" ?(?:min(?:ute)?s?\.?|m|分钟?)$", "", cell, flags=re.IGNORECASE)
    return round(number(minutes, 0, DAY // MINUTE) * MINUTE)
