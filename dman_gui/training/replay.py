"""Going to any moment of a recorded run."""

from bisect import bisect_right
from collections.abc import Iterator

from dman_gui.model.times import MINUTE, Time
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action
from dman_gui.training.format_1 import with_results
from dman_gui.training.recording import Recording, replay_action
from dman_gui.training.simulation import Simulation

_SNAPSHOT_S = 3 * MINUTE


class Replay:
    """Plays the recording once, and keeps snapshots from which any moment is quickly reached."""

    def __init__(self, recording: Recording, stop: Stop | None = None) -> None:
        self.recording = recording = with_results(recording, stop)
        simulation = recording.begin()
        self._snapshots = [simulation.fork()]
        for time in (*range(simulation.now, recording.end, _SNAPSHOT_S)[1:], recording.end):
            if stop:
                stop.raise_if_cancelled()
            self._play(simulation, time)
            self._snapshots.append(simulation.fork())
        self.final = simulation
        for action in recording.actions[len(simulation.actions) :]:
            replay_action(simulation, action)

    def at(self, time: Time) -> Simulation:
        """A fork of the run at `time`, before the actions of that second."""
        if time >= self.recording.end and self.final.finished:
            return self.final.fork()
        place = bisect_right(self._snapshots, time, key=lambda snapshot: snapshot.now)
        simulation = self._snapshots[max(0, place - 1)].fork()
        simulation.reroutes_automatically = False
        self._play(simulation, min(time, self.recording.end))
        return simulation.fork()

    def _play(self, simulation: Simulation, until: Time) -> None:
        for action in self._actions(len(simulation.actions), until):
            replay_action(simulation, action)
        simulation.advance(until)

    def _actions(self, done: int, until: Time) -> Iterator[Action]:
        return (action for action in self.recording.actions[done:] if action.at < until)
