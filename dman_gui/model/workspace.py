"""A scenario with its what-if branches: what is saved and opened."""

from collections.abc import Mapping
from dataclasses import dataclass

from dman_gui.model.scenario import Scenario

MAIN = "Main"


@dataclass(frozen=True, slots=True)
class Workspace:
    branches: Mapping[str, Scenario]
    """By name, `MAIN` first."""
    active: str = MAIN

    @classmethod
    def of(cls, scenario: Scenario) -> "Workspace":
        return cls({MAIN: scenario})

    @property
    def current(self) -> Scenario:
        return self.branches[self.active]
