"""Every change to a scenario is a command: a value that makes a new scenario of an old one."""

from typing import Protocol

from dman_gui.model.scenario import Scenario
from dman_gui.rules.validity import validate_scenario


class Command(Protocol):
    def label(self, scenario: Scenario) -> str:
        """Its name in the Undo menu, given the scenario before it."""

    def apply(self, scenario: Scenario) -> Scenario: ...


def run(command: Command, scenario: Scenario) -> Scenario:
    """The scenario after the command, or the very same one if nothing changed.

    Raises ConflictError if the result could not be planned.
    """
    changed = scenario.revised(command.apply(scenario))
    if changed is not scenario:
        validate_scenario(changed)
    return changed
