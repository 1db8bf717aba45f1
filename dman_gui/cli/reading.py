"""The options that say how to read a list and which rules apply to it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, TypeVar

from typer import Option

from dman_gui.cli.terminal import notify, progress_bar, report_reading
from dman_gui.files.airports import is_code, load_airport
from dman_gui.files.ats import read_messages
from dman_gui.files.lists import Field, Imported, ListMapping, NumberFormat, RowKind, load_mapping
from dman_gui.files.opening import open_flights, with_measures
from dman_gui.files.text import read_text
from dman_gui.files.toml import known_name, suggestion
from dman_gui.language import tr
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

AirportOption = Annotated[
    str | None,
    Option("--airport", metavar="A", help=tr("A built-in name (zspd), a code or a TOML file.")),
]
_Word = TypeVar("_Word", bound=StrEnum)


@dataclass
class MappingOptions:
    """The options that say how to read a list."""

    mapping: Annotated[Path | None, Option(metavar="FILE", help=tr("A saved mapping."))] = None
    column: Annotated[
        list[str] | None,
        Option(metavar="FIELD=COLUMN", help=tr("Read a field from this header or column number.")),
    ] = None
    ignore: Annotated[
        list[str] | None,
        Option(metavar="COLUMN", help=tr("Neither read nor ask about this header, or 5,7.")),
    ] = None
    default: Annotated[
        list[str] | None, Option(metavar="FIELD=VALUE", help=tr("For flights that lack the field."))
    ] = None
    status: Annotated[
        list[str] | None,
        Option(metavar="WORD=KIND", help=tr("What a status means: departure, arrival, ignore ...")),
    ] = None
    day: Annotated[
        datetime | None,
        Option(
            formats=["%Y-%m-%d"],
            metavar="YYYY-MM-DD",
            help=tr("The date of a list without dates, or the day to take from a longer one."),
        ),
    ] = None
    day_first: Annotated[
        bool | None, Option("--day-first/--month-first", help=tr("How to read 01/02/2026."))
    ] = None
    time_format: Annotated[
        str | None,
        Option(
            metavar="F",
            help=tr("{formats} or a % pattern.").format(formats=", ".join(NumberFormat)),
        ),
    ] = None
    time_zone: Annotated[
        str | None, Option(metavar="ZONE", help=tr("The clock to show: +08:00, Asia/Shanghai."))
    ] = None
    home: Annotated[
        str | None, Option(metavar="CODE", help=tr("Whose departures, in a list of many airports."))
    ] = None
    sheet: Annotated[str | None, Option(metavar="NAME", help=tr("The workbook's sheet."))] = None
    skip_hidden_rows: Annotated[
        bool | None, Option("--skip-hidden-rows", help=tr("Leave out a sheet's hidden rows."))
    ] = None
    separator: Annotated[
        str | None, Option(metavar="C", help=tr("A character, or tab or space."))
    ] = None
    encoding: Annotated[str | None, Option(metavar="NAME", help=tr("Such as big5 or cp1251."))] = (
        None
    )
    merge_codeshares: Annotated[
        bool | None, Option("--merge-codeshares", help=tr("One flight for each time and stand."))
    ] = None
    skip_bad_rows: Annotated[
        bool | None, Option("--skip-bad-rows", help=tr("Name and skip rows that cannot be read."))
    ] = None

    def to_mapping(self) -> ListMapping:
        """The saved mapping, if any, as changed by the other options."""
        saved = load_mapping(self.mapping) if self.mapping else ListMapping()
        columns = {_word(Field, key, "--column"): name for key, name in _pairs(self.column)}
        defaults = {_word(Field, key, "--default"): text for key, text in _pairs(self.default)}
        statuses = {word: _word(RowKind, kind, "--status") for word, kind in _pairs(self.status)}
        numbered = {key: int(name) for key, name in columns.items() if _is_position(name)}
        given: dict[str, Any] = {
            "columns": {**saved.columns, **columns, **numbered},
            "ignore": (*saved.ignore, *_columns(self.ignore)),
            "defaults": {**saved.defaults, **defaults},
            "statuses": {**saved.statuses, **statuses},
            "day": self.day and self.day.date(),
            "day_first": self.day_first,
            "time_format": self.time_format,
            "time_zone": self.time_zone,
            "home": self.home,
            "sheet": self.sheet,
            "skip_hidden_rows": self.skip_hidden_rows,
            "encoding": self.encoding,
            "separator": self.separator,
            "merge_codeshares": self.merge_codeshares,
            "skip_bad_rows": self.skip_bad_rows,
        }
        return replace(saved, **{key: value for key, value in given.items() if value is not None})


@dataclass
class RuleOptions:
    """The options that say which airport and measures apply."""

    airport: AirportOption = None
    measures: Annotated[
        Path | None, Option(metavar="FILE", help=tr("The day's restrictions, as TOML."))
    ] = None
    messages: Annotated[
        Path | None, Option(metavar="FILE", help=tr("Slot and flight plan messages to apply."))
    ] = None
    configuration: Annotated[
        str | None, Option(metavar="NAME", help=tr("The runway configuration in use."))
    ] = None


def read_flights(
    path: Path, rules: RuleOptions, mapping: MappingOptions, *, as_plan: bool = False
) -> Imported:
    airport = None if rules.airport is None else load_airport(rules.airport)
    with progress_bar() as progress:
        imported = open_flights(
            path, airport, mapping.to_mapping(), as_plan=as_plan, progress=progress
        )
    imported = with_measures(imported, rules.measures)
    report_reading(imported)
    _point_to_new_airport(rules.airport, imported)
    if rules.configuration is not None:
        scenario = imported.scenario
        name = known_name(rules.configuration, scenario.airport.configurations, "configuration")
        imported = replace(
            imported, scenario=scenario.revised(replace(scenario, configuration=name))
        )
    return imported if rules.messages is None else _with_messages(imported, rules.messages)


def _point_to_new_airport(given: str | None, imported: Imported) -> None:
    if imported.offered:
        hint = tr("For the true runways of {code}, add --airport {code}.")
        notify([hint.format(code=imported.offered)])
    elif given and is_code(given):
        hint = tr(
            "The rules, taxiways and stands of {code} are assumed. To see and edit them: {command}"
        )
        code = imported.scenario.airport.icao
        command = f"dman new-airport {code} -o {code.lower()}.toml"
        notify([hint.format(code=code, command=command)])


def _with_messages(imported: Imported, path: Path) -> Imported:
    from dman_gui.live.ats import take_messages
    from dman_gui.live.day import LiveDay

    messages = read_messages(read_text(path))
    if not messages:
        cause = Message("ats.none", "there is no flight plan or slot message in it")
        raise InputError(cause, source=str(path))
    day = LiveDay(Day.of(imported.scenario))
    receipt = take_messages(day, messages, ignore_dates=imported.on_today)
    notices = (receipt.summary, *receipt.notices)
    notify(notices)
    return replace(imported, scenario=day.scenario, notices=(*imported.notices, *notices))


def _pairs(options: list[str] | None) -> list[tuple[str, str]]:
    for option in options or []:
        if "=" not in option:
            raise InputError(
                Message(
                    "option.no-equals",
                    "{text!r} needs an equals sign, as in --column eobt=STD",
                    text=option,
                )
            )
    return [(key, value) for key, _, value in (option.partition("=") for option in options or [])]


def _columns(options: list[str] | None) -> Iterator[str | int]:
    for option in options or []:
        numbers = option.split(",")
        yield from map(int, numbers) if all(map(_is_position, numbers)) else [option]


def _word(words: type[_Word], text: str, option: str) -> _Word:
    try:
        return words(text.strip().lower())
    except ValueError:
        hint = suggestion(text, [word.value for word in words])
        cause = Message("option.unknown-word", "{text!r} is not known{hint}", text=text, hint=hint)
        raise InputError(cause, source=option) from None


def _is_position(name: str) -> bool:
    return name.isdecimal() and len(name) <= 3
