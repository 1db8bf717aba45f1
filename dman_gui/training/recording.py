"""A run as the little that is needed to repeat it exactly, and its replay."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass

from dman_gui.model.errors import ConflictError
from dman_gui.model.times import MINUTE, Time, hhmmss
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action
from dman_gui.training.exercise import Exercise, Help
from dman_gui.training.simulation import Simulation

_BOOKMARK_S = 3 * MINUTE


@dataclass(frozen=True, slots=True, kw_only=True)
class Recording:
    exercise: Exercise
    """With the events that an instructor injected."""
    seed: int
    help: Help
    actions: tuple[Action, ...]
    end: Time

    @classmethod
    def of(cls, simulation: Simulation, help: Help) -> "Recording":
        return cls(
            exercise=simulation.exercise,
            seed=simulation.seed,
            help=help,
            actions=simulation.actions,
            end=simulation.now,
        )

    def begin(self) -> Simulation:
        return Simulation(self.exercise, self.seed, optimised=self.help is Help.PLAN)


class Replay:
    """Plays the recording once, and keeps bookmarks from which any moment is soon reached."""

    def __init__(self, recording: Recording, stop: Stop | None = None) -> None:
        self.recording = recording
        simulation = recording.begin()
        self._bookmarks = [simulation.fork()]
        for time in (*range(simulation.now, recording.end, _BOOKMARK_S)[1:], recording.end):
            if stop:
                stop.raise_if_cancelled()
            self._play(simulation, time)
            self._bookmarks.append(simulation.fork())
        self.final = simulation
        for action in recording.actions[len(simulation.actions) :]:
            repeat(simulation, action)

    def at(self, time: Time) -> Simulation:
        """The run as it stood at `time`, before what was done in that second. It may be changed."""
        if time >= self.recording.end and self.final.finished:
            return self.final.fork()
        place = bisect_right(self._bookmarks, time, key=lambda bookmark: bookmark.now)
        simulation = self._bookmarks[max(0, place - 1)].fork()
        self._play(simulation, min(time, self.recording.end))
        return simulation

    def _play(self, simulation: Simulation, until: Time) -> None:
        for action in self._actions(len(simulation.actions), until):
            repeat(simulation, action)
        simulation.advance(until)

    def _actions(self, done: int, until: Time) -> Iterator[Action]:
        return (action for action in self.recording.actions[done:] if action.at < until)


def repeat(simulation: Simulation, action: Action) -> None:
    simulation.advance(action.at)
    try:
        simulation.do(action.verb, action.callsign, action.other)
    except ConflictError as error:
        cause = f"the recording does not fit its exercise at {hhmmss(action.at)}: {error}"
        raise ConflictError(cause) from None
