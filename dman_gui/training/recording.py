"""A recorded run, which repeats exactly whatever a later planner would advise."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dman_gui.model.errors import ConflictError
from dman_gui.model.messages import Message
from dman_gui.model.times import Time, hhmmss
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action
from dman_gui.training.exercise import Controller, Exercise, Help
from dman_gui.training.simulation import Simulation


@dataclass(frozen=True, slots=True, kw_only=True)
class Recording:
    """The exercise, the seed, and each action with its result."""

    exercise: Exercise
    """With the events that an instructor injected."""
    seed: int
    help: Help
    actions: tuple[Action, ...]
    end: Time
    compared_with: Mapping[Controller, tuple[Action, ...]] = field(default_factory=dict)
    """The automatic controllers' runs on the same traffic, against which it was scored."""
    early_starts: bool = True
    """Whether aircraft could push before their TOBT. In format 1 they could not."""
    has_results: bool = True
    """False for format 1, which stored the actions without their results."""

    @classmethod
    def of(cls, simulation: Simulation, help: Help) -> "Recording":
        return cls(
            exercise=simulation.exercise,
            seed=simulation.seed,
            help=help,
            actions=simulation.actions,
            end=simulation.now,
            early_starts=simulation.early_starts,
        )

    def begin(self) -> Simulation:
        """The run at its start, ready for `replay_action`."""
        optimised = self.help is Help.PLAN
        run = Simulation(
            self.exercise, self.seed, optimised=optimised, early_starts=self.early_starts
        )
        run.reroutes_automatically = False
        return run

    def played(self, stop: Stop | None = None) -> Simulation:
        """The run at its end."""
        run = self.begin()
        for action in self.actions:
            if stop:
                stop.raise_if_cancelled()
            replay_action(run, action)
        run.advance(self.end)
        return run


def replay_action(simulation: Simulation, action: Action) -> None:
    simulation.advance(action.at)
    try:
        simulation.perform(action)
    except ConflictError as error:
        raise mismatch_error(action, error) from None


def mismatch_error(action: Action, error: ConflictError) -> ConflictError:
    return ConflictError(
        Message(
            "recording.mismatch",
            "the recording does not fit its exercise at {time}: {cause}",
            time=hhmmss(action.at),
            cause=error.cause,
        )
    )
