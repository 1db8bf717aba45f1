"""Going to any moment of a recorded run."""

from bisect import bisect_right
from collections.abc import Iterator

from dman_gui.model.times import MINUTE, Time
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action
from dman_gui.training.recording import Recording, repeat
from dman_gui.training.simulation import Simulation
from dman_gui.training.upgrading import with_results

_BOOKMARK_S = 3 * MINUTE


class Replay:
    """Plays the recording once, and keeps bookmarks from which any moment is soon reached."""

    def __init__(self, recording: Recording, stop: Stop | None = None) -> None:
        self.recording = recording = with_results(recording, stop)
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
        simulation.follows_runways = False
        self._play(simulation, min(time, self.recording.end))
        return simulation.fork()

    def _play(self, simulation: Simulation, until: Time) -> None:
        for action in self._actions(len(simulation.actions), until):
            repeat(simulation, action)
        simulation.advance(until)

    def _actions(self, done: int, until: Time) -> Iterator[Action]:
        return (action for action in self.recording.actions[done:] if action.at < until)
