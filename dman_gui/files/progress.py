"""Telling the caller how far a long import has come, and letting it stop."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias, TypeVar

Progress: TypeAlias = Callable[[str, float], None]
"""Called with a stage's name and the share of it that is done. It may raise `Cancelled`."""

_ROWS_A_REPORT = 500
_Item = TypeVar("_Item")


class Cancelled(Exception):
    """Raised by a progress callback to abandon the import."""


def reporting(
    items: Iterable[_Item], total: int, stage: str, progress: Progress | None
) -> Iterator[_Item]:
    for done, item in enumerate(items):
        if progress and done % _ROWS_A_REPORT == 0:
            progress(stage, min(1.0, done / max(total, 1)))
        yield item
