"""The questions that a list raises, most urgent first."""

from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from dman_gui.files.lists import (
    AmbiguityError,
    Answer,
    Doubt,
    Field,
    Imported,
    Table,
    encoding_answers,
    known_headers,
    skip_answer,
)
from dman_gui.language import N_, tr, worded
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, Plural
from dman_gui.model.times import DAY
from dman_gui.ui.common.wording import sentence
from dman_gui.ui.console.importing.reading import Reading

FORGET_COLUMNS: dict[str, Any] = {"columns": {}, "ignore": (), "recognise": True}
"""The changes that make a mapping forget its columns, for when the header is another."""
_WHICH_COLUMN = {
    Field.CALLSIGN: N_("Which column has the callsign or flight number?"),
    Field.EOBT: N_("Which column has the scheduled or estimated off-block time (EOBT)?"),
}
_BUSIEST_DAYS = 3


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
        found += [*_about_bad_rows(reading, reading.imported), *_about_days(reading)]
        found += map(_about_doubt, filter(_stops_opening, reading.imported.doubts))
    return found


def next_question(reading: Reading, answered_topics: Container[str]) -> Question:
    """When none is left, it is a line that says so."""
    # While the dialog is open anyway, it also raises the doubts that were no reason to open it.
    doubts = reading.imported.doubts if reading.imported else ()
    candidates = (*questions(reading), *map(_about_doubt, doubts))
    ready = Question("ready", tr("No questions. If the flights below look right, choose Open."))
    return next((each for each in candidates if each.topic not in answered_topics), ready)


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


def _about_bad_rows(reading: Reading, imported: Imported) -> Iterator[Question]:
    bad = [row for row in imported.skipped if row.is_bad]
    if bad and reading.table and not reading.request.mapping.skip_bad_rows:
        place = reading.table.row_name(bad[0].line)
        text = Message("place.cause", "{place}: {cause}", place=place, cause=bad[0].reason)
        yield Question("bad rows", sentence(text), (skip_answer(len(bad)),))


def _about_days(reading: Reading) -> Iterator[Question]:
    if reading.span_s > 2 * DAY and reading.request.mapping.day is None:
        text = tr("Which of its {count:,} days? These are the busiest; the rest are under Day.")
        days = (
            _answer(f"{day} ({worded(departures(count))})", day=day)
            for day, count in reading.days.most_common(_BUSIEST_DAYS)
        )
        yield Question("day", text.format(count=len(reading.days)), (*days, _answer(tr("All"))))


def _about_doubt(doubt: Doubt) -> Question:
    return Question(doubt.text.code, doubt.text, (*doubt.answers, _answer(tr("Keep as read"))))


def _stops_opening(doubt: Doubt) -> bool:
    """Unknown types only make a plan cautious, and some doubts have no other reading to offer."""
    return bool(doubt.answers) and doubt.text.code != "doubt.unknown-types"
