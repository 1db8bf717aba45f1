"""The line of each key in valid TOML, which neither tomllib nor tomlkit keeps."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator

from dman_gui.files.toml.errors import Keys

_TOKEN = re.compile(
    r"""
      \#[^\n]*
    | \"\"\"(?:\\.|[^\\])*?\"{3,5} | '''.*?'{3,5}
    | "(?:\\.|[^"\\])*" | '[^']*'
    | [\[\]{}=,.\n]
    | [^\s\[\]{}=,.\#"']+
    """,
    re.VERBOSE | re.DOTALL,
)
_END = ""


def line_of(text: str, keys: Keys) -> int | None:
    """The line of the value at `keys`, or of the nearest table around it."""
    lines = _Scanner(text).scan()
    return next((lines[keys[:n]] for n in range(len(keys), 0, -1) if keys[:n] in lines), None)


def _tokens(text: str) -> Iterator[tuple[str, int]]:
    line = 1
    for token in _TOKEN.findall(text):
        if not token.startswith("#"):
            yield token, line
        line += token.count("\n")


class _Scanner:
    def __init__(self, text: str) -> None:
        self._tokens = _tokens(text)
        self._token, self._line = "\n", 1
        self._lines: dict[Keys, int] = {}
        self._entries: Counter[Keys] = Counter()

    def scan(self) -> dict[Keys, int]:
        table: Keys = ()
        while self._skip("\n") != _END:
            if self._token == "[":
                table = self._header()
            else:
                self._pair(table)
        return self._lines

    def _take(self) -> str:
        taken = self._token
        self._token, self._line = next(self._tokens, (_END, self._line))
        return taken

    def _skip(self, *tokens: str) -> str:
        while self._token in tokens:
            self._take()
        return self._token

    def _header(self) -> Keys:
        self._take()
        is_entry = self._token == "["
        self._skip("[")
        keys = self._key(())
        if is_entry:
            self._entries[keys] += 1
            keys = self._latest_entry(keys)
            self._lines[keys] = self._line
        self._skip("]")
        return keys

    def _latest_entry(self, keys: Keys) -> Keys:
        return (*keys, self._entries[keys] - 1) if keys in self._entries else keys

    def _key(self, keys: Keys) -> Keys:
        while True:
            line, part = self._line, self._take()
            keys = (*keys, tomllib.loads(f"key = {part}")["key"] if part[0] in "\"'" else part)
            self._lines.setdefault(keys, line)
            if self._token != ".":
                return keys
            self._take()
            keys = self._latest_entry(keys)

    def _pair(self, table: Keys) -> None:
        keys = self._key(table)
        self._take()
        self._value(keys)

    def _value(self, keys: Keys) -> None:
        self._lines.setdefault(keys, self._line)
        first = self._take()
        if first == "[":
            index = 0
            while self._skip("\n", ",") != "]":
                self._value((*keys, index))
                index += 1
            self._take()
        elif first == "{":
            while self._skip("\n", ",") != "}":
                self._pair(keys)
            self._take()
        elif first.startswith("'''\n"):  # Rows of a layout, which are numbered as in a list.
            start = self._lines[keys] + 1
            self._lines |= {(*keys, row): start + row for row in range(first.count("\n") - 1)}
        else:
            while self._token not in ("\n", ",", "]", "}", _END):
                self._take()
