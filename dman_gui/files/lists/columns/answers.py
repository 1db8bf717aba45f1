"""Answers that say how to read columns."""

from collections.abc import Sequence

from dman_gui.files.lists.columns.contents import Column
from dman_gui.files.lists.fields import TIMES, Field
from dman_gui.files.lists.mapping import Answer
from dman_gui.files.wording import CLAUSES
from dman_gui.model.messages import Message, joined

_LONGEST_EXAMPLE = 50


def reading(
    label: str, choices: Sequence[tuple[Field | None, Column]], unread: Sequence[Field] = ()
) -> Answer:
    """Read each column as its field, or ignore it for None; and leave the `unread` fields so."""
    read = {field: column for field, column in choices if field}
    ignored = [column for field, column in choices if not field]
    options = [f"--column {field}={column.index + 1}" for field, column in read.items()]
    options += [f"--column {field}=" for field in unread]
    if ignored:
        options.append("--ignore " + ",".join(str(column.index + 1) for column in ignored))
    columns = {field: column.reference for field, column in read.items()}
    changes = {
        "columns": columns | dict.fromkeys(unread, ""),
        "ignore": tuple(column.reference for column in ignored),
    }
    return Answer(label, " ".join(options), changes)


def reading_label(field: Field | None) -> Message:
    if field is None:
        return Message("list.answer-ignore-column", "Something else: ignore it")
    name = field.upper() if field in TIMES else field
    return Message("list.answer-read-as", "Read it as {field}", field=name)


def examples(column: Column) -> str:
    return ", ".join(list(column.counts)[:2])[:_LONGEST_EXAMPLE]


def column_answer(
    field: Field,
    column: Column,
    others: Sequence[tuple[Field | None, Column]] = (),
    unread: Sequence[Field] = (),
) -> Answer:
    """Its label shows the column's first cells, and the other columns that are read with it."""
    also = (read_as(other, its_field) for its_field, other in others if its_field)
    label = joined([f"{column.name} ({examples(column)})", *also], CLAUSES)
    return reading(label, [(field, column), *others], unread)


def read_as(column: Column, field: Field) -> Message:
    if column.is_headed:
        return Message(
            "list.header-read-as", "{header} as {field}", header=column.name, field=field
        )
    return Message(
        "list.number-read-as", "column {column} as {field}", column=column.name, field=field
    )
