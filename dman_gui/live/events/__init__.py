"""Events: plain data that says what changed, when, and who says so."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Protocol

from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time


class Source(Enum):
    """Where an event comes from."""

    CONTROLLER = auto()
    SIMULATOR = auto()
    FEED = auto()


class Scope(Enum):
    """What a change is about, which decides whether it is shared and whether it can be undone."""

    REPORT = auto()
    """What has happened. It holds in every branch, and only another report corrects it."""
    LIST = auto()
    """An entry in the flight list: a fact in the main branch, and supposed in a what-if."""
    DECISION = auto()
    """It holds only in its own branch."""


class Change(Protocol):
    """A value that makes a new scenario of an old one."""

    def label(self, scenario: Scenario) -> Message:
        """Its name for the user, given the scenario before it."""

    def scope(self, scenario: Scenario) -> Scope: ...

    def apply(self, scenario: Scenario) -> Scenario:
        """Raises ConflictError if the change makes no sense for this scenario."""


class Decision:
    """The base of changes with `Scope.DECISION`."""

    __slots__ = ()

    def scope(self, scenario: Scenario) -> Scope:
        return Scope.DECISION


class ListEntry:
    """The base of changes with `Scope.LIST`."""

    __slots__ = ()

    def scope(self, scenario: Scenario) -> Scope:
        return Scope.LIST


@dataclass(frozen=True, slots=True)
class Event:
    """Changes that are taken together or not at all."""

    changes: tuple[Change, ...] = ()
    source: Source = Source.CONTROLLER
    at: Time | None = None
    """The time to which it moves the clock, never back. None leaves the clock as it is."""
