"""How a scenario is planned."""

from dataclasses import dataclass
from enum import StrEnum

from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.times import MINUTE


class Method(StrEnum):
    """Whether the order is searched for, or is first come, first served."""

    OPTIMAL = "optimal"
    FCFS = "fcfs"


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    """The options of the search. Values out of range raise `InputError`."""

    method: Method = Method.OPTIMAL
    window_s: int | None = 30 * MINUTE
    """None is one exact search over the whole list."""
    step_s: int = 15 * MINUTE
    refine: bool = True
    """After the receding horizon, spend a fixed effort on a search across its windows."""
    max_shift: int | None = 2
    time_limit_s: float | None = None
    ready_first: bool = False
    choose_runways: bool = False
    """The search picks each flight's runway among those that it is allowed."""

    def __post_init__(self) -> None:
        if self.method not in list(Method):
            raise InputError(Message("settings.method", "the method must be optimal or fcfs"))
        # Scripts pass "fcfs", which equals the member but would fail a test by identity.
        object.__setattr__(self, "method", Method(self.method))
        if self.step_s <= 0 or (self.window_s is not None and self.window_s <= 0):
            raise InputError(
                Message("settings.zero-window", "the window and the step must be longer than zero")
            )
        if self.window_s is not None and self.step_s > self.window_s:
            raise InputError(
                Message("settings.long-step", "the step must not be longer than the window")
            )
        if self.max_shift is not None and self.max_shift < 0:
            raise InputError(
                Message("settings.negative-shift", "the shift limit must not be negative")
            )
        if self.time_limit_s is not None and not self.time_limit_s >= 0:
            raise InputError(
                Message(
                    "settings.negative-time-limit", "the time limit must be zero or more seconds"
                )
            )
