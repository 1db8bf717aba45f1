"""From a TOML file to the model, with the file and line on every error."""

import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from dman_gui.files.text import MEGABYTE, read_text
from dman_gui.files.toml.errors import DataError, quoted
from dman_gui.files.toml.lines import line_of
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

MAX_TOML_BYTES = 5 * MEGABYTE

_T = TypeVar("_T")
_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
# tomllib needs memory in the square of a key's depth.
_DEEP_KEY = re.compile(r"""^[ \t\[]*+(?:(?:[\w-]++|"[^"\n]*"|'[^'\n]*')[ \t]*\.[ \t]*){50}""", re.M)
_SYNTAX_PROBLEMS = {
    "Invalid value": Message("toml.invalid-value", "invalid value"),
    "Invalid (statement|initial)": Message("toml.no-key", "a key or a [table] is expected"),
    "Invalid date": Message("toml.invalid-date", "invalid date or time"),
    "Expected newline": Message("toml.after-value", "something follows the value"),
    "Expected '='": Message("toml.no-equals", "a key needs an equals sign after it"),
    r"Expected '\]|Unclosed": Message(
        "toml.open-bracket", "a comma or a closing bracket is missing"
    ),
    r"Unterminated|.* character '\\n": Message("toml.open-quote", "a quote is not closed"),
    "(Illegal|Found invalid) character": Message("toml.control", "it holds a control character"),
    "Cannot (overwrite|declare|redefine)|Duplicate": Message(
        "toml.twice", "this key or table is given twice"
    ),
}


def read_toml(path: Path, convert: Callable[[dict[str, Any]], _T]) -> _T:
    """The file's data through `convert`, whose `DataError`s gain the file and line."""
    return parse_toml(read_text(path, MAX_TOML_BYTES), str(path), convert)


def parse_toml(text: str, source: str, convert: Callable[[dict[str, Any]], _T]) -> _T:
    # Text pasted from a web page brings spaces that look ordinary and that TOML refuses.
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    data = _parse(text, source)
    try:
        return convert(data)
    except DataError as error:
        raise InputError(error.cause, source=source, line=line_of(text, error.keys)) from None


def _parse(text: str, source: str) -> dict[str, Any]:
    if _DEEP_KEY.search(text):
        raise InputError(Message("toml.too-deep", "this is nested too deeply"), source=source)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(str(error), text, source) from None
    except RecursionError:
        raise InputError(
            Message("toml.too-deep", "this is nested too deeply"), source=source
        ) from None
    except ValueError:
        raise InputError(
            Message("toml.long-number", "a number is too long"), source=source
        ) from None


def _syntax_error(message: str, text: str, source: str) -> InputError:
    lines = text.rstrip("\n").split("\n")
    place = _PLACE.search(message)
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    line, problem = lines[number - 1].strip(), _PLACE.sub("", message)
    cause = Message(
        "toml.invalid",
        "{text} is not valid TOML: {problem}{hint}",
        text=quoted(line),
        problem=_syntax_problem(problem),
        hint=_hint(line),
    )
    return InputError(cause, source=source, line=number)


def _syntax_problem(problem: str) -> str:
    """tomllib has only its English to tell one problem from another. Rare ones stay in it."""
    known = (message for pattern, message in _SYNTAX_PROBLEMS.items() if re.match(pattern, problem))
    return next(known, problem[:1].lower() + problem[1:])


def _hint(line: str) -> str:
    if re.search("[“”‘’]", line):
        return Message("toml.hint-quotes", '; use straight quotes, "like these"')
    if re.search(r"=\s*(?:[\d-]{10}[T ])?\d?\d:\d\d(?![:\d])|=\s*0\d{3}\b", line):
        return Message(
            "toml.hint-time", '; a time needs seconds or quotes, as in 08:05:00 or "08:05"'
        )
    if re.search(r"=[\s\[]*(?!true\b|false\b)(?:\d*[^\W\d]|0\d+\s*(?:$|[,\]}#]))", line):
        return Message(
            "toml.hint-text", "; text needs quotes around it, and a number takes no unit"
        )
    return ""
