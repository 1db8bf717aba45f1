"""The exercises over many seeds, and a whole day through the training window.

    python benchmarks/training.py seeds [COUNT]
    python benchmarks/training.py day

`seeds` works each exercise with each automatic controller. `day` plays the Newark day by the
plan, at 60×, which takes 20 minutes. Without a display it draws
offscreen. Exits with 1 if a target is missed.
"""

import gc
import os
import sys
import tempfile
from array import array
from contextlib import suppress
from pathlib import Path
from statistics import mean
from time import perf_counter, sleep

import numpy as np

from dman_gui.files.samples import SAMPLES
from dman_gui.model.times import HOUR, hhmm
from dman_gui.training.controllers import due, follow_plan, simulate
from dman_gui.training.exercise import Controller, Exercise
from dman_gui.training.files.exercises import builtin_exercises, load_exercise
from dman_gui.training.making import from_scenario
from dman_gui.training.scoring import Figures, figures_of, score
from dman_gui.training.simulation import Simulation

SPEED = 60
STALL_P99_MS = 50
BYTES_A_FLIGHT = 5000


def seeds(count: int) -> bool:
    print("Means over the seeds; delay and queueing in seconds. 'At once' starts everyone who")
    print("calls, and then clears them in the optimiser's order.\n")
    print(f"{'':18}{'delay':>15}{'FCFS score':>16}{'queueing':>24}{'saved':>7}{'breaches':>10}")
    print(
        f"{'':18}{'plan':>7}{'FCFS':>8}{'least':>9}{'most':>7}{'plan':>7}{'ready':>8}{'at once':>9}"
    )
    met = [_exercise_row(load_exercise(name), count) for name in builtin_exercises()]
    return all(met)


def _exercise_row(exercise: Exercise, count: int) -> bool:
    runs = [_one_seed(exercise, seed) for seed in range(1, count + 1)]
    plan, fcfs, ready, at_once = zip(*runs, strict=True)
    scores = [score(theirs, best) for theirs, best in zip(fcfs, plan, strict=True)]
    lost = [seed for seed, run in enumerate(plan, 1) if score(run, run) <= scores[seed - 1]]
    breaches = sum(run.separation_breaches + run.stopped_clearances for run in plan)
    delays = [mean(run.total_delay_s for run in each) for each in (plan, fcfs)]
    queues = [mean(run.queue_s for run in each) for each in (plan, ready, at_once)]
    print(
        f"{exercise.name:18}{delays[0]:7.0f}{delays[1]:8.0f}{min(scores):9}{max(scores):7}"
        f"{queues[0]:7.0f}{queues[1]:8.0f}{queues[2]:9.0f}{1 - queues[0] / queues[2]:7.0%}"
        f"{breaches:10}" + (f"  not above FCFS on seeds {lost}" if lost else "")
    )
    return not (lost or breaches)


def _one_seed(exercise: Exercise, seed: int) -> list[Figures]:
    runs = [simulate(exercise, controller, seed) for controller in Controller]
    runs.append(follow_plan(Simulation(exercise, seed, optimised=True), when_ready=True))
    return [figures_of(run) for run in runs]


def day() -> bool:
    exercise = from_scenario(next(s for s in SAMPLES if s.name == "newark-day").load())
    return all([_memory(exercise), _responsiveness(exercise)])


def _memory(exercise: Exercise) -> bool:
    """What the simulation keeps alive, from the end of its fourth hour to the end of the day."""
    import tracemalloc

    simulate(exercise, Controller.PLAN, 1, until=exercise.start + HOUR)
    tracemalloc.start()
    run, marks = Simulation(exercise, 1, optimised=True), []
    for until in (exercise.start + 4 * HOUR, None):
        follow_plan(run, until)
        gc.collect()
        marks.append((tracemalloc.get_traced_memory()[0], len(run.departed)))
    tracemalloc.stop()
    grown, flights = (later - earlier for earlier, later in zip(*marks, strict=True))
    print(f"The simulation grew by {grown / 1000:.0f} kB over {flights} flights.")
    return grown / flights <= BYTES_A_FLIGHT


def _responsiveness(exercise: Exercise) -> bool:
    """A 5 ms timer runs beside the clock. How late it fires is how long input would wait."""
    from PySide6.QtCore import Qt, QTimer

    from dman_gui.ui.common.application import prepare_application
    from dman_gui.ui.training.flow import Page
    from dman_gui.ui.training.window import TrainingWindow

    application = prepare_application()
    window = TrainingWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1600, 940)
    window.show()
    window.flow.present(exercise)
    window.flow.begin(*window.lobby.chosen)
    runner, stalls, sizes = window.runner, array("f"), {}
    runner.clock.speed, last, began = SPEED, perf_counter(), perf_counter()

    def beat() -> None:
        nonlocal last
        before, last = last, perf_counter()
        run = runner.shown
        if run and run.actions:
            stalls.append(1000 * (last - before) - 5)
            if run.now // (2 * HOUR) not in sizes:
                sizes[run.now // (2 * HOUR)] = hhmm(run.now), _resident_mb()
        if window.flow.page is Page.DEBRIEF:
            application.exit()
        elif run and not runner.busy and (actions := due(run)):
            runner.do(actions[0].verb, actions[0].callsign)
        elif run and not (runner.busy or runner.clock.playing):
            runner.toggle()

    timer = QTimer(window, interval=5, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(beat)
    timer.start()
    application.exec()
    timer.stop()
    played_s, ended = perf_counter() - began, perf_counter()
    for part in ("debrief", "decisions"):
        while getattr(window.review, part) is None:
            application.processEvents()
            sleep(0.02)
        print(f"The {part} came {perf_counter() - ended:.0f} s after the last take-off.")
    report = window.review.debrief
    window.close()
    p95, p99, worst = np.percentile(stalls, [95, 99, 100])
    reached = (report.recording.end - exercise.start) / played_s
    print(f"{report.own.figures.departed} flights at {reached:.0f}×, score {report.own.score}.")
    print(f"Input waits {p95:.0f} ms (95%), {p99:.0f} ms (99%), {worst:.0f} ms at worst.")
    print("Resident MB:", ", ".join(f"{clock} {size:.0f}" for clock, size in sizes.values()))
    return p99 <= STALL_P99_MS


def _resident_mb() -> float:
    """Where Linux tells it."""
    with suppress(OSError):
        return (
            int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6
        )
    return float("nan")


def main(part: str = "seeds", count: str = "20") -> int:
    if not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DMAN_HOME"] = folder
        met = day() if part == "day" else seeds(int(count))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
