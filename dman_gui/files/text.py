"""The one place where a file's bytes are read and become text."""

import codecs
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BufferedReader
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dman_gui.files.code_pages import GBK, Guess, codec_for, guess_code_page, is_clear
from dman_gui.files.os_errors import unreadable
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SNIFFED_BYTES = 4096
_WRITTEN = re.compile(
    r"[\x80-\u021f\u0386-\u03ce\u0400-\u045f\u0800-\U0010ffff]"
    r"|[A-Za-z][\u02b0-\u036f]|[\u0531-\u06ff]{3}"
)
"""What people write, as against a stray accent or a lone letter of a rare alphabet."""


class Decoded(NamedTuple):
    """A file's text, and how it was decoded."""

    text: str
    guesses: Sequence[Guess] = ()
    """If the bytes are not Unicode: the code page that was assumed, then the others that fit."""


@contextmanager
def opened(path: Path) -> Iterator[BufferedReader]:
    """The file for reading, with the system's errors as `InputError`s."""
    try:
        with path.open("rb") as file:
            yield file
    except InputError:
        raise
    except FileNotFoundError as error:
        raise InputError(
            Message("file.missing", "there is no such file"), source=str(path)
        ) from error
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from error


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    with opened(path) as file:
        chunks = iter(partial(file.read, MEGABYTE), b"")
        data = b"".join(islice(chunks, limit // MEGABYTE + 1))
    if len(data) > limit:
        raise too_large(path, limit)
    return data


def too_large(path: Path, limit: int) -> InputError:
    cause = Message(
        "file.too-large",
        "the file is larger than the limit of {megabytes:g} MB",
        megabytes=limit / MEGABYTE,
    )
    return InputError(cause, source=str(path))


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    return decode(read_bytes(path, limit), str(path)).text


def decode(data: bytes, source: str, encoding: str = "") -> Decoded:
    """Unicode in any form, else the likeliest code page. Every line ends in a bare line feed."""
    form = encoding or unicode_form(data)
    guesses = [] if form else guess_code_page(data)
    name = guesses[0].code_page.name if guesses else form or "utf-8"
    try:
        text = data.decode(codec_for(name))
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = Message(
            "file.wrong-encoding", "this is not {name} text; save the file as UTF-8", name=name
        )
        raise InputError(cause, source=source, line=line) from error
    except (LookupError, ValueError) as error:
        raise InputError(
            Message(
                "file.unknown-encoding", "{encoding!r} is not a known encoding", encoding=encoding
            ),
            source=source,
        ) from error
    text = text.removeprefix("\ufeff").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(Message("file.not-text", "this is not a text file"), source=source)
    return Decoded(re.sub(r"\r\r?\n|\r", "\n", text), guesses)


def unicode_form(data: bytes) -> str:
    """The name of the encoding, or "" if the bytes are not Unicode."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:_SNIFFED_BYTES].rstrip(b"\0")
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    intact = len(text) - len(text.encode("ascii", "ignore")) - damaged
    if intact < 2 * damaged:
        return ""
    # UTF-8 with a damaged byte is refused at that line, rather than garbled as a code page.
    # But a few Chinese words in GBK can pass for UTF-8, damaged or not, by chance.
    doubtful = damaged or (intact and not _WRITTEN.search(text))
    guesses = guess_code_page(data) if doubtful else []
    return "" if guesses and guesses[0].code_page is GBK and is_clear(guesses) else "utf-8"
