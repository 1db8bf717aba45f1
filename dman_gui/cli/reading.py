"""The options that say how to read a list and which rules apply to it."""

from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer
from typer import Option

from dman_gui.cli.terminal import notify, progress_bar
from dman_gui.files.airports import load_airport
from dman_gui.files.lists import Field, Imported, ListMapping, NumberFormat, RowKind, load_mapping
from dman_gui.files.opening import open_flights, with_measures
from dman_gui.files.toml import DataError, known_name
from dman_gui.model.errors import InputError

AirportOption = Annotated[
    str | None, Option("--airport", metavar="A", help="A built-in name (zspd) or a TOML file.")
]
_Word = TypeVar("_Word", bound=StrEnum)


@dataclass
class MappingOptions:
    mapping: Annotated[Path | None, Option(metavar="FILE", help="A saved mapping.")] = None
    column: Annotated[
        list[str] | None,
        Option(metavar="FIELD=COLUMN", help="Read a field from this header or column number."),
    ] = None
    default: Annotated[
        list[str] | None, Option(metavar="FIELD=VALUE", help="For flights that lack the field.")
    ] = None
    status: Annotated[
        list[str] | None,
        Option(metavar="WORD=KIND", help="What a status means: departure, arrival, ignore ..."),
    ] = None
    day: Annotated[
        datetime | None,
        Option(
            formats=["%Y-%m-%d"],
            metavar="YYYY-MM-DD",
            help="The date of a list without dates, or the day to take from a longer one.",
        ),
    ] = None
    day_first: Annotated[
        bool | None, Option("--day-first/--month-first", help="How to read 01/02/2026.")
    ] = None
    time_format: Annotated[
        str | None,
        Option(metavar="F", help=f"{', '.join(NumberFormat)} or a % pattern."),
    ] = None
    time_zone: Annotated[
        str | None, Option(metavar="ZONE", help="The clock to show: +08:00, Asia/Shanghai.")
    ] = None
    home: Annotated[
        str | None, Option(metavar="CODE", help="Whose departures, in a list of many airports.")
    ] = None
    sheet: Annotated[str | None, Option(metavar="NAME", help="The workbook's sheet.")] = None
    encoding: Annotated[str | None, Option(metavar="NAME", help="Such as big5 or cp1251.")] = None
    merge_codeshares: Annotated[
        bool | None, Option("--merge-codeshares", help="One flight for each time and stand.")
    ] = None
    skip_bad_rows: Annotated[
        bool | None, Option("--skip-bad-rows", help="Name and skip rows that cannot be read.")
    ] = None

    def to_mapping(self) -> ListMapping:
        """The saved mapping, with the other options over it."""
        saved = load_mapping(self.mapping) if self.mapping else ListMapping()
        columns = {_word(Field, key, "--column"): name for key, name in _pairs(self.column)}
        defaults = {_word(Field, key, "--default"): text for key, text in _pairs(self.default)}
        statuses = {word: _word(RowKind, kind, "--status") for word, kind in _pairs(self.status)}
        numbered = {key: int(name) for key, name in columns.items() if _is_position(name)}
        given: dict[str, Any] = {
            "columns": {**saved.columns, **columns, **numbered},
            "defaults": {**saved.defaults, **defaults},
            "statuses": {**saved.statuses, **statuses},
            "day": self.day and self.day.date(),
            "day_first": self.day_first,
            "time_format": self.time_format,
            "time_zone": self.time_zone,
            "home": self.home,
            "sheet": self.sheet,
            "encoding": self.encoding,
            "merge_codeshares": self.merge_codeshares,
            "skip_bad_rows": self.skip_bad_rows,
        }
        return replace(saved, **{key: value for key, value in given.items() if value is not None})


@dataclass
class RuleOptions:
    airport: AirportOption = None
    measures: Annotated[
        Path | None, Option(metavar="FILE", help="The day's restrictions, as TOML.")
    ] = None
    configuration: Annotated[
        str | None, Option(metavar="NAME", help="The runway configuration in use.")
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
    notify(imported.notices)
    if rules.configuration is not None:
        scenario = imported.scenario
        name = known_name(rules.configuration, scenario.airport.configurations, "configuration")
        imported = replace(
            imported, scenario=scenario.revised(replace(scenario, configuration=name))
        )
    return imported


def _pairs(options: list[str] | None) -> list[tuple[str, str]]:
    for option in options or []:
        if "=" not in option:
            raise InputError(f"{option!r} needs an equals sign, as in --column eobt=STD")
    return [(key, value) for key, _, value in (option.partition("=") for option in options or [])]


def _word(words: type[_Word], text: str, option: str) -> _Word:
    try:
        return words(known_name(text, [word.value for word in words], "such thing as"))
    except DataError as error:
        raise typer.BadParameter(str(error), param_hint=option) from None


def _is_position(name: str) -> bool:
    return name.isdecimal() and len(name) <= 3
