"""Telling the caller how far a long import has come, and letting it stop."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias, TypeVar

from dman_gui.model.messages import Message

Progress: TypeAlias = Callable[[str, float], None]
"""Called with a message that names the stage, and the share done. It may raise `Cancelled`."""

READING = Message("progress.reading", "Reading")

_ROWS_A_REPORT = 500
_Item = TypeVar("_Item")


class Cancelled(Exception):
    """Raised by a progress callback to abandon the import."""


def reporting(
    items: Iterable[_Item], total: int, stage: Message, progress: Progress | None
) -> Iterator[_Item]:
    for done, item in enumerate(items):
        if progress and done % _ROWS_A_REPORT == 0:
            progress(stage, min(1.0, done / max(total, 1)))
        yield item
