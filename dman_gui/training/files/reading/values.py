"""What every part of an exercise file needs: dates for its times, and places for its errors."""

from collections.abc import Iterator
from contextlib import contextmanager

from dman_gui.files.times.parsing import Stamp
from dman_gui.files.toml import DataError, errors_under
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.times import Time, nearest_time


@contextmanager
def errors_at(*keys: str | int) -> Iterator[None]:
    """Like `errors_under`, but errors from the rules or from other files get the place too."""
    with errors_under(*keys):
        try:
            yield
        except DataError:
            raise
        except InputError as error:
            raise DataError(str(error)) from None


def dated(stamp: Stamp, around: Time) -> Time:
    """A time without a date is the one nearest to `around`."""
    if stamp.offset_s:
        raise DataError(
            Message(
                "exercise.zone", "times in an exercise are on the tower's clock; leave the zone out"
            )
        )
    return nearest_time(stamp.second, around) if stamp.day is None else stamp.day + stamp.second
