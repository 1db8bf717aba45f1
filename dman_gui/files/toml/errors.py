"""Errors in nested data, each named by the keys that lead to it."""

import difflib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, joined

Keys: TypeAlias = tuple[str | int, ...]

_MOST_LISTED = 16
_LONGEST_QUOTE = 60
_KINDS = {
    "runway": Message("data.kind-runway", "runway"),
    "taxiway": Message("data.kind-taxiway", "taxiway"),
    "fix": Message("data.kind-fix", "fix"),
    "configuration": Message("data.kind-configuration", "configuration"),
    "category": Message("data.kind-category", "category"),
    "flight": Message("data.kind-flight", "flight"),
    "branch": Message("data.kind-branch", "branch"),
    "measure": Message("data.kind-measure", "kind of measure"),
}


class DataError(InputError):
    """An error in the value at `keys`, such as ("closure", 0, "runway")."""

    def __init__(self, problem: str, *keys: str | int) -> None:
        placed = Message("data.at-key", "{keys}: {problem}", keys=_dotted(keys), problem=problem)
        super().__init__(placed if keys else problem)
        self.problem = problem
        self.keys: Keys = keys


@contextmanager
def errors_under(*keys: str | int) -> Iterator[None]:
    """Put `keys` before the keys of any `DataError` that is raised inside."""
    try:
        yield
    except DataError as error:
        raise DataError(error.problem, *keys, *error.keys) from None


def known_spelling(name: str, known: Collection[str]) -> str:
    """`name` as `known` spells it, or "". Letter case and a runway's leading zero do not count."""
    if name in known:
        return name
    return next((other for other in known if name_key(other) == name_key(name)), "")


def known_name(name: str, known: Collection[str], kind: str, *keys: str | int) -> str:
    """As `known_spelling`, but a name that is not known is an error.

    `kind` says what is named, for the error. It is a key of `_KINDS`, or a message.
    """
    if (spelling := known_spelling(name, known)) or name in known:
        return spelling
    problem = Message(
        "data.unknown-name",
        "there is no {kind} {name}{hint}",
        kind=kind if isinstance(kind, Message) else _KINDS.get(kind, kind),
        name=quoted(name),
        hint=suggestion(name, known),
    )
    raise DataError(problem, *keys)


def known_names(
    names: Iterable[str], known: Collection[str], kind: str, *keys: str | int
) -> tuple[str, ...]:
    return tuple(known_name(name, known, kind, *keys, index) for index, name in enumerate(names))


def name_key(name: str) -> str:
    """The same for two spellings of one name, such as 9l and 09L."""
    key = name.casefold()
    return key.removeprefix("0") if key[1:2].isdigit() else key


def suggestion(word: str, choices: Collection[str]) -> str:
    """The end of a message: the nearest choice, or else all of them."""
    by_key = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word[:_LONGEST_QUOTE].casefold(), by_key, n=1)
    if close:
        return Message(
            "data.did-you-mean", "; did you mean {choice}?", choice=quoted(by_key[close[0]])
        )
    if 0 < len(choices) <= _MOST_LISTED:
        return Message("data.choices", "; the choices are {choices}", choices=joined(choices))
    return ""


def quoted(value: object) -> str:
    """A value as a message shows it: short, and with no control characters."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def _dotted(keys: Keys) -> str:
    """Lists count from 1, as the person who typed them does."""
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{quoted(key)[1:-1]}" for key in keys)
    return "".join(parts).removeprefix(".")
