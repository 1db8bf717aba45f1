"""The editor's state: a scenario for each branch, with its plan once that has arrived."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from dman_gui.model.answers import Outcome
from dman_gui.model.errors import ConflictError
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.workspace import MAIN, Workspace
from dman_gui.rules.publishing import publish
from dman_gui.solver.stop import give_way


@dataclass(eq=False)
class Draft:
    """Undo steps share their drafts, so going back restores the very plan that was shown."""

    scenario: Scenario
    plan: Plan | None = None
    _published: Scenario | None = None

    @property
    def outcome(self) -> Outcome | None:
        return None if self.plan is None else Outcome(self.scenario, self.plan)

    def published(self) -> Scenario:
        """What the next command starts from, and what is saved."""
        if self.plan is not None and self._published is None:
            self._published = publish(self.scenario, self.plan)
        return self._published or self.scenario

    def prepared(self, plan: Plan) -> "Draft":
        """A copy with `plan`, and all that the window will ask of it already worked out."""
        give_way()
        draft = Draft(self.scenario, plan)
        _ = plan.by_id, plan.ladders, plan.weighted_delay_s, plan.fcfs_total_delay_s
        _ = draft.published().by_id
        return draft

    def take(self, prepared: "Draft") -> None:
        self.plan, self._published = prepared.plan, prepared._published


@dataclass(frozen=True)
class Drafts:
    branches: Mapping[str, Draft]
    active: str
    clock_settings: int = 0
    """Counts the times the clock was set by hand. Undo rewinds those, not the passing of time."""

    @classmethod
    def of(cls, workspace: Workspace) -> "Drafts":
        return cls({name: Draft(s) for name, s in workspace.branches.items()}, workspace.active)

    @property
    def current(self) -> Draft:
        return self.branches[self.active]

    def workspace(self) -> Workspace:
        return Workspace({name: d.published() for name, d in self.branches.items()}, self.active)

    def with_current(self, draft: Draft) -> "Drafts":
        return replace(self, branches={**self.branches, self.active: draft})

    def branched(self, name: str) -> "Drafts":
        if not name:
            raise ConflictError("a what-if needs a name")
        if name in self.branches:
            raise ConflictError(f"there is already a branch named {name}")
        return replace(self, branches={**self.branches, name: self.current}, active=name)

    def without(self, name: str) -> "Drafts":
        if name == MAIN:
            raise ConflictError("the main branch always stays")
        branches = {other: draft for other, draft in self.branches.items() if other != name}
        return replace(self, branches=branches, active=MAIN if name == self.active else self.active)

    def adopted(self, name: str) -> "Drafts":
        return replace(self.without(name), active=MAIN).with_current(self.branches[name])
