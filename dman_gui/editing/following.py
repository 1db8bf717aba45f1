"""From one plan to the next, in the caller's thread: for simulations and scripts."""

from collections.abc import Iterable

from dman_gui.editing.commands import Command, run
from dman_gui.editing.commands.progress import SetClock
from dman_gui.model.answers import Outcome
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.publishing import publish
from dman_gui.solver.planner import solve
from dman_gui.solver.timing import holds_until


def planned(scenario: Scenario) -> Outcome:
    return Outcome(scenario, solve(scenario))


def follow(outcome: Outcome, commands: Iterable[Command]) -> Outcome:
    """Publish the plan, run the commands and plan once. Raises ConflictError, changing nothing."""
    before = scenario = publish(outcome.scenario, outcome.plan)
    for command in commands:
        scenario = run(command, scenario)
    return outcome if scenario is before else planned(scenario)


def tick(outcome: Outcome, now: Time) -> Outcome:
    """Move the clock on. The plan is the same object unless the clock has overtaken it."""
    return coast(outcome, now) or follow(outcome, [SetClock(now)])


def coast(outcome: Outcome, now: Time) -> Outcome | None:
    """The same plan at a later time, if it can still be flown.

    A later clock only takes options away, so a plan that stays valid stays the best.
    """
    scenario, plan = outcome.scenario, outcome.plan
    if scenario.now is None or now < scenario.now:
        return None
    if any(now > limit for p in plan.flights if (limit := holds_until(p)) is not None):
        return None
    return Outcome(SetClock(now).apply(publish(scenario, plan)), plan)
