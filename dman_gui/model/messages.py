"""What the engine has to say, as a code with parameters, so that it can be put in any language.

A message is also a string, whose value is the English text. That is what the Python API returns
and what a log shows. The console, the command line and the PDFs pass it through
`language.worded`. Adding to it or formatting it gives plain English, so build a longer message
by making the short one a parameter, or with `joined`.
"""

from collections.abc import Iterable, Mapping
from typing import Self

_MOST_NAMED = 12


class Message(str):
    """A sentence or phrase. `code` says which, and `template` is its English with {fields}."""

    code: str
    template: str
    parameters: Mapping[str, object]

    def __new__(cls, code: str, template: str, /, **parameters: object) -> Self:
        message = super().__new__(cls, template.format(**parameters))
        message.code, message.template, message.parameters = code, template, parameters
        return message

    def __str__(self) -> Self:
        """Itself, so that `str(error)` of an exception that holds a message is that message."""
        return self

    def __reduce__(self) -> tuple[object, ...]:
        return str.__new__, (type(self), "".join(self)), vars(self)


class Plural(Message):
    """A message whose wording depends on `count`, which is also a parameter."""

    singular: str
    plural: str

    def __new__(
        cls, code: str, singular: str, plural: str, /, count: int, **parameters: object
    ) -> Self:
        template = singular if count == 1 else plural
        message = super().__new__(cls, code, template, count=count, **parameters)
        message.singular, message.plural = singular, plural
        return message


class Joined(Message):
    """Messages or users' text in a row. Make one with `joined`."""

    parts: tuple[str, ...]
    separator: str

    def __new__(cls, parts: tuple[str, ...], separator: str) -> Self:
        message = super().__new__(cls, "joined", "{text}", text=separator.join(parts))
        message.parts, message.separator = parts, separator
        return message


COMMA = Message("separator.list", ", ")
SPACE = Message("separator.sentences", " ")


def joined(parts: Iterable[str], separator: str = COMMA) -> Message:
    """Like `str.join`, but each part can still be translated. Empty parts are left out."""
    return Joined(tuple(part for part in parts if part), separator)


def full_stop(clause: str) -> Message:
    """The clause as a sentence. Each language has a full stop of its own."""
    return Message("sentence", "{clause}.", clause=clause)


def some_of(names: Iterable[str]) -> Message:
    """The first few distinct names, and how many more there are."""
    distinct = list(dict.fromkeys(names))
    shown, more = joined(distinct[:_MOST_NAMED]), len(distinct) - _MOST_NAMED
    if more <= 0:
        return shown
    return Message("list.and-more", "{names} and {more:,} more", names=shown, more=more)
