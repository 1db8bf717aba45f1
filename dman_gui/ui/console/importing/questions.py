"""The questions that a list raises, most urgent first."""

from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from dman_gui.files.lists import (
    AmbiguityError,
    Answer,
    Field,
    Table,
    encoding_answers,
    known_headers,
)
from dman_gui.language import N_, tr, worded
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, Plural
from dman_gui.model.times import DAY
from dman_gui.ui.common.wording import sentence
from dman_gui.ui.console.importing.reading import Reading

FORGET_COLUMNS: dict[str, Any] = {"columns": {}, "recognise": True}
"""The changes that make a mapping forget its columns, for when the header is another."""
_WHICH_COLUMN = {
    Field.CALLSIGN: N_("Which column has the callsign or flight number?"),
    Field.EOBT: N_("Which column has the scheduled or estimated off-block time (EOBT)?"),
}
_SAMPLED_ROWS = 200
_BUSIEST_DAYS = 3
_COMMON_TYPE = "A320"


class Question(NamedTuple):
    """A question with its answers, or an error, which may have none."""

    topic: str
    """Once answered, a topic is not raised again. An error, which stops the import, has ""."""
    text: str
    answers: tuple[Answer, ...] = ()


def questions(reading: Reading) -> list[Question]:
    """A list that raises none, and loses no row, opens at once."""
    found = list(_about_file(reading, reading.headed)) if reading.headed else []
    if reading.error:
        found.append(about_error(reading.error))
    elif reading.imported:
        found += [*_about_flights(reading), *_about_destinations(reading)]
    return found


def next_question(reading: Reading, answered_topics: Container[str]) -> Question:
    """When none is left, it is a line that says so."""
    candidates = (*questions(reading), *_optional_questions(reading))
    ready = Question("ready", tr("No questions. If the flights below look right, choose Open."))
    return next((each for each in candidates if each.topic not in answered_topics), ready)


def _optional_questions(reading: Reading) -> list[Question]:
    """These are asked if the dialog is open anyway, but are no reason to open it."""
    flights = reading.imported.scenario.flights if reading.imported else ()
    if not flights or any(flight.type or flight.wake for flight in flights):
        return []
    text = tr("The list has no aircraft types, so every flight gets the longest wake gaps.")
    assume = tr("Take them as {type} (medium)").format(type=_COMMON_TYPE)
    answers = (
        _answer(tr("Keep the longest gaps")),
        _answer(assume, defaults={Field.TYPE: _COMMON_TYPE}),
    )
    return [Question("types", text, answers)]


def about_error(error: InputError) -> Question:
    """It leaves out the file's name, which is in the dialog's heading."""
    place = InputError(error.cause, line=error.line, column=error.column)
    answers = error.answers if isinstance(error, AmbiguityError) else ()
    wanted = next(iter(answers[0].changes.get("columns", ())), None) if answers else None
    if wanted in _WHICH_COLUMN and error.column is None:
        return Question("", tr(_WHICH_COLUMN[wanted]), answers)
    return Question("", sentence(str(place)), answers)


def departures(count: int) -> Message:
    return Plural("import.departures", "{count:,} departure", "{count:,} departures", count)


def _answer(label: str, **changes: Any) -> Answer:
    return Answer(label, "", changes)


def _about_file(reading: Reading, table: Table) -> Iterator[Question]:
    mapping = reading.request.mapping
    if table.guessed_encodings and not _headers_confirm_encoding(table):
        text = tr(
            "The file does not name its encoding. The first reading is shown: which is right?"
        )
        yield Question("encoding", text, tuple(encoding_answers(table.guessed_encodings)))
    if len(table.sheets) > 1 and not mapping.sheet:
        text = tr("Which sheet has the flights? {name} is shown.").format(name=table.sheet)
        names = sorted(table.sheets, key=lambda name: name != table.sheet)
        yield Question("sheet", text, tuple(_answer(name, sheet=name) for name in names))
    if table.hidden_rows and not mapping.skip_hidden_rows:
        text = tr("Some rows of the sheet are hidden or filtered out. Are they flights to plan?")
        answers = _answer(tr("Yes")), _answer(tr("No: leave them out"), skip_hidden_rows=True)
        yield Question("hidden", text, answers)
    if table.header is None and mapping.recognise and reading.imported:
        text = tr("There is no header. Are the columns below read as they should be?")
        yield Question("columns", text, (_answer(tr("Yes")),))


def _headers_confirm_encoding(table: Table) -> bool:
    """Wrongly decoded bytes do not spell two known Chinese headers."""
    cells = table.header.cells if table.header else ()
    return known_headers(cell for cell in cells if not any(map(str.isascii, cell))) >= 2


def _about_flights(reading: Reading) -> Iterator[Question]:
    assert reading.imported
    mapping, flights = reading.request.mapping, reading.imported.scenario.flights
    flown = sum(flight.atot is not None for flight in flights)
    if flown > len(flights) / 2 and Field.STATE not in reading.columns:
        text = tr("{flown:,} of {all:,} flights have an actual take-off time, so count as gone.")
        actuals = (Field.ASRT, Field.ASAT, Field.AOBT, Field.AT_RUNWAY, Field.ATOT)
        answers = (
            _answer(tr("Plan them afresh"), columns=dict.fromkeys(actuals, "")),
            _answer(tr("Keep them as flown")),
        )
        yield Question("flown", text.format(flown=flown, all=len(flights)), answers)
    if reading.span_s > 2 * DAY and mapping.day is None:
        text = tr("Which of its {count:,} days? These are the busiest; the rest are under Day.")
        days = (
            _answer(f"{day} ({worded(departures(count))})", day=day)
            for day, count in reading.days.most_common(_BUSIEST_DAYS)
        )
        yield Question("day", text.format(count=len(reading.days)), (*days, _answer(tr("All"))))
    if reading.codeshares > len(flights) / 10:
        text = tr("{count:,} flights have the time and stand of another. Are they codeshares?")
        answers = (
            _answer(tr("Yes: keep one of each"), merge_codeshares=True),
            _answer(tr("No: keep them all")),
        )
        yield Question("codeshares", text.format(count=reading.codeshares), answers)


def _about_destinations(reading: Reading) -> Iterator[Question]:
    """Without a destination column, flights from elsewhere are not recognised as arrivals."""
    listing, origin = reading.listing, reading.columns.get(Field.ORIGIN)
    if listing is None or origin is None or Field.DEST in reading.columns:
        return
    table, home = listing.table, listing.home
    others = [row for row in table.body[:_SAMPLED_ROWS] if row.cell(origin).upper() != home]
    for column, name in enumerate(table.names):
        if sum(row.cell(column).upper() == home for row in others) > len(others) / 2:
            text = tr("Is the column {name} the destination? Then flights to {home} are arrivals.")
            answers = (_answer(tr("Yes"), columns={Field.DEST: column + 1}), _answer(tr("No")))
            yield Question("destination", text.format(name=name, home=home), answers)
            return
