"""The questions without whose answers no flight can be read: its callsign and its time."""

from statistics import fmean

from dman_gui.files.lists.columns.answers import column_answer, reading
from dman_gui.files.lists.columns.contents import MOST, Column
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.columns.header_words import Sense
from dman_gui.files.lists.columns.times import NOT_READY, ready_column, time_readings
from dman_gui.files.lists.fields import (
    ACTUAL_TIMES,
    PLAN_TIMES,
    SLOT_TIMES,
    Field,
    header_matches,
)
from dman_gui.files.lists.mapping import AmbiguityError, Answer
from dman_gui.model.messages import Message, joined
from dman_gui.model.times import MINUTE

_MOST_ANSWERS = 3


def require_columns(found: Found, *, as_plan: bool) -> None:
    if not found.get(Field.CALLSIGN):
        _ask(found, (Field.CALLSIGN,), callsign_answers(found))
    if as_plan and not found.get(Field.TTOT):
        columns = _time_candidates(found, (Field.ETOT, Field.ATOT))
        _ask(found, (Field.TTOT,), [column_answer(Field.TTOT, column) for column in columns])
    if not as_plan and not found.get(Field.EOBT):
        _require_ready_time(found)
    _refuse_duplicate_headers(found)


def callsign_answers(found: Found) -> list[Answer]:
    """The columns that could be the callsign. Unlikely ones are given only for want of others."""

    def likelihood(column: Column) -> tuple[bool, bool]:
        worded = Sense.FLIGHT | (Sense.NUMBER if column.has_numbers else Sense.NONE)
        return column.callsign_likeness > 0.3, worded in column.senses

    columns = [c for c in found.unread if c.may_have_callsigns and not c.is_constant]
    columns = columns or [column for column in found.unread if header_matches(column.name)]
    columns.sort(key=lambda c: (likelihood(c), c.callsign_likeness, len(c.counts)), reverse=True)
    likely = [column for column in columns if any(likelihood(column))]
    return [column_answer(Field.CALLSIGN, column) for column in likely or columns][:_MOST_ANSWERS]


def _require_ready_time(found: Found) -> None:
    """Without an EOBT, a TOBT or an ETOT will do, or else slots if there is no other time."""
    ready, has_slots = ready_column(found), any(map(found.get, SLOT_TIMES))
    can_do_without = bool(ready) or has_slots
    if can_do_without and not (found.lacks(Field.EOBT) and found.mapping.recognise):
        return
    columns = _time_candidates(found, () if can_do_without else (*PLAN_TIMES, *ACTUAL_TIMES))
    if can_do_without:
        least = ready.filled if ready else 0
        columns = [c for c in columns if c.filled > least and not c.senses & NOT_READY]
    answers = [_ready_answer(found, column) for column in columns[:1]]
    followers = answers[0].changes["columns"].values() if answers else ()
    answers += [_ready_answer(found, c) for c in columns[1:] if c.reference not in followers]
    if can_do_without and answers:
        answers.append(reading(Message("list.answer-no-eobt", "None of them"), [], [Field.EOBT]))
    if answers or not can_do_without:
        _ask(found, (Field.EOBT,) if ready else (Field.EOBT, Field.TOBT, Field.ETOT), answers)


def _time_candidates(found: Found, also: tuple[Field, ...]) -> list[Column]:
    """Best first. Those of a less likely kind than the best are left out."""
    actual = [found.get(field) for field in ACTUAL_TIMES]

    def unlikeliness(column: Column) -> tuple[bool, ...]:
        leaves = column.senses & (Sense.DEPARTURE | Sense.SCHEDULED | Sense.ESTIMATED)
        return (
            Sense.IRRELEVANT in column.senses,
            not column.has_times,
            column in actual or Sense.ACTUAL in column.senses,
            column.is_constant,
            column.filled < MOST,
            column.has_short_numbers and not leaves and not header_matches(column.name),
            not _is_timetable(column),
        )

    unread = [
        column
        for column in found.unread
        if not column.senses & (Sense.ARRIVAL | Sense.SLOT)
        and not any(match.field is Field.ELDT for match in header_matches(column.name))
    ]
    columns = [
        column
        for column in (*unread, *filter(None, map(found.get, also)))
        if column.has_times or (column.has_numbers and Sense.DEPARTURE in column.senses)
    ]
    best = min(map(unlikeliness, columns), default=None)
    columns = [column for column in columns if unlikeliness(column) == best]
    # A flight is ready before it does anything else.
    by_time = sorted(columns, key=lambda column: fmean(column.seconds_after(columns[0]) or [0]))
    return by_time[:_MOST_ANSWERS]


def _is_timetable(column: Column) -> bool:
    """Schedules are in steps of five minutes."""
    stamps = list(filter(None, column.stamps(column.sampled_rows)))
    return sum(stamp.second % (5 * MINUTE) == 0 for stamp in stamps) > MOST * len(stamps)


def _ready_answer(found: Found, ready: Column) -> Answer:
    """It gives the other times their likeliest reading, so that one answer leads to a plan."""
    others: list[tuple[Field | None, Column]] = []
    for column in found.unread if found.mapping.recognise else ():
        taken = [field for field, _ in others]
        readings = [] if column is ready else time_readings(column, ready)
        free = [f for f in readings if f is None or (found.lacks(f) and f not in taken)]
        others += [(field, column) for field in free[:1]]
    # A record in which every flight has flown is wanted as a day to plan afresh.
    atot = found.get(Field.ATOT)
    is_record = atot is not None and atot.filled >= MOST
    unread = [field for field in ACTUAL_TIMES if is_record and found.get(field)]
    return column_answer(Field.EOBT, ready, others, unread)


def _ask(found: Found, fields: tuple[Field, ...], answers: list[Answer]) -> None:
    table = found.table
    names = joined(fields, Message("separator.or-word", " or "))
    line = table.header.line if table.header and not table.has_records else None
    question = table.error(
        Message("list.column-needed", "no column is recognised as {names}", names=names), line
    )
    raise AmbiguityError(question, answers) if answers else question


def _refuse_duplicate_headers(found: Found) -> None:
    """Ask which to read of two columns that have the same header and different cells."""
    table = found.table
    for field, index in found.indexes.items():
        twins = [column for column in found.all if column.name == table.names[index]]
        if len(twins) == 1 or isinstance(found.mapping.columns.get(field), int):
            continue
        if any(len({row.cell(twin.index) for twin in twins}) > 1 for row in table.body):
            cause = Message(
                "list.duplicate-header", "{count} columns have this header", count=len(twins)
            )
            question = table.error(cause, table.header.line if table.header else None, index)
            raise AmbiguityError(question, [column_answer(field, twin) for twin in twins])
