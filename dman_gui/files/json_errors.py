"""Why a text is not valid JSON, as a message."""

import re
from json import JSONDecodeError

from dman_gui.model.messages import Message

_PROBLEMS = {
    "Expecting value": Message("json.no-value", "a value is expected"),
    "Expecting ','": Message("json.no-comma", "a comma or a closing bracket is expected"),
    "Expecting ':'": Message("json.no-colon", "a colon is expected"),
    "Expecting property": Message("json.no-key", "a key in double quotes is expected"),
    "Illegal trailing comma": Message("json.last-comma", "the last item has a comma after it"),
    "Unterminated string|Invalid control": Message("json.open-quote", "a quote is not closed"),
    r"Invalid \\": Message("json.bad-escape", "a backslash must be doubled"),
    "Extra data": Message("json.extra", "something follows the end"),
}


def json_problem(error: JSONDecodeError) -> str:
    """The json module has only its English to tell one problem from another."""
    known = (message for pattern, message in _PROBLEMS.items() if re.match(pattern, error.msg))
    return next(known, error.msg)
