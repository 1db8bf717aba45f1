"""Faults in nested data, named by the keys that lead to them."""

import difflib
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from dman_gui.model.errors import InputError

Keys: TypeAlias = tuple[str | int, ...]

_MOST_LISTED = 16
_LONGEST_QUOTE = 60


class DataError(InputError):
    """A fault at `keys`, such as ("closure", 0, "runway")."""

    def __init__(self, problem: str, *keys: str | int) -> None:
        super().__init__(f"{_dotted(keys)}: {problem}" if keys else problem)
        self.problem = problem
        self.keys: Keys = keys


@contextmanager
def under(*keys: str | int) -> Iterator[None]:
    """Place the faults of an embedded part below `keys`."""
    try:
        yield
    except DataError as error:
        raise DataError(error.problem, *keys, *error.keys) from None


def known_name(name: str, known: Collection[str], kind: str, *keys: str | int) -> str:
    """`name` as `known` spells it. Letter case and a runway's leading zero do not count."""
    if name in known:
        return name
    for candidate in known:
        if name_key(candidate) == name_key(name):
            return candidate
    raise DataError(f"there is no {kind} {quoted(name)}{suggestion(name, known)}", *keys)


def known_names(
    names: Iterable[str], known: Collection[str], kind: str, *keys: str | int
) -> tuple[str, ...]:
    return tuple(known_name(name, known, kind, *keys, index) for index, name in enumerate(names))


def name_key(name: str) -> str:
    key = name.casefold()
    return key.removeprefix("0") if key[1:2].isdigit() else key


def suggestion(word: str, choices: Collection[str]) -> str:
    """The end of a message: the nearest choice, or else all of them."""
    by_key = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(word[:_LONGEST_QUOTE].casefold(), by_key, n=1)
    if close:
        return f"; did you mean {quoted(by_key[close[0]])}?"
    if 0 < len(choices) <= _MOST_LISTED:
        return f"; the choices are {', '.join(choices)}"
    return ""


def quoted(value: object) -> str:
    """A value as a message shows it: short, and with no control characters."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"


def _dotted(keys: Keys) -> str:
    """Lists count from 1, as the person who typed them does."""
    parts = (f"[{key + 1}]" if isinstance(key, int) else f".{quoted(key)[1:-1]}" for key in keys)
    return "".join(parts).removeprefix(".")
