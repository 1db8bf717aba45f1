"""The debrief: a run compared with the automatic controllers' runs on the same traffic."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from dman_gui.model.messages import Message, Plural, joined
from dman_gui.model.times import duration, hhmmss
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Verb
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.controllers import simulate
from dman_gui.training.exercise import Controller, Help
from dman_gui.training.goals import list_goals
from dman_gui.training.recording import Recording
from dman_gui.training.scoring import Figures, Result, figures_of, result_of
from dman_gui.training.simulation import Simulation

HELP_NAMES = {
    Help.PLAN: Message("help.plan", "Plan shown"),
    Help.HINTS: Message("help.hints", "Hints on request"),
    Help.NONE: Message("help.none", "No advice"),
}
CONTROLLER_NAMES = {
    Controller.PLAN: Message("controller.plan", "Optimiser"),
    Controller.FCFS: Message("controller.fcfs", "FCFS"),
    Controller.READY: Message("controller.ready", "No TSATs"),
}
COMPARISON_NOTE = Message(
    "debrief.comparison-note",
    "All had the same traffic, and heard each call and event at the same moment. FCFS keeps to "
    "the TSATs of the first-come order. No TSATs starts everyone who calls.",
)
_YOU = Message("debrief.you", "You")


def _out_of(part: int, whole: int) -> Message:
    return Message("debrief.out-of", "{part} of {whole}", part=part, whole=whole)


_ROWS: dict[Message, Callable[[Figures], str]] = {
    Message("figure.departed", "Departed"): lambda f: _out_of(f.departed, f.flights),
    Message("figure.total-delay", "Total delay"): lambda f: duration(f.total_delay_s),
    Message("figure.queueing", "Waiting, engines running"): lambda f: duration(f.queue_s),
    Message("figure.throughput", "Take-offs an hour"): lambda f: f"{f.throughput_per_hour:.1f}",
    Message("figure.slots-kept", "Slots kept"): lambda f: (
        _out_of(f.slots - f.slots_missed, f.slots) if f.slots else "–"
    ),
    Message("figure.on-tsat", "Started within TSAT ±5"): lambda f: _out_of(
        f.started_on_tsat, f.started
    ),
    Message("figure.stopped", "Stopped clearances"): lambda f: str(f.stopped_clearances),
}


@dataclass(frozen=True, kw_only=True)
class Debrief:
    """The trainee's result beside those of the automatic controllers, with the words for it."""

    recording: Recording
    own: Result
    others: Mapping[Controller, Result]

    @property
    def hints(self) -> int:
        return sum(action.verb is Verb.HINT for action in self.recording.actions)

    @property
    def setting(self) -> Message:
        """The conditions of the run, such as "No advice · seed 9 · 2 hints"."""
        seed = Message("debrief.seed", "seed {seed}", seed=self.recording.seed)
        parts = [HELP_NAMES[self.recording.help], seed]
        if self.hints:
            parts.append(Plural("debrief.hints", "{count} hint", "{count} hints", self.hints))
        if not self.own.run.finished:
            parts.append(Message("debrief.ended-early", "ended early"))
        return joined(parts, " · ")

    @property
    def verdict(self) -> Message:
        own, best = self.own.figures, self.others[Controller.PLAN].figures
        if not self.own.run.finished:
            return Message(
                "debrief.unfinished",
                "You ended with {departed} of {flights} flights airborne.",
                departed=own.departed,
                flights=own.flights,
            )
        if own.cost_s < best.cost_s:
            return Message("debrief.beat", "You beat the optimiser.")
        if own.cost_s == best.cost_s:
            return Message("debrief.matched", "You matched the optimiser.")
        return Message(
            "debrief.behind",
            "Against the optimiser: delay {delay}, waiting with engines running {queueing}.",
            delay=duration(own.total_delay_s - best.total_delay_s, signed=True),
            queueing=duration(own.queue_s - best.queue_s, signed=True),
        )

    def table(self) -> list[list[str]]:
        """With a header row, and the names of the figures in the first column."""
        header = ["", _YOU, *(CONTROLLER_NAMES[controller] for controller in self.others)]
        return [header, *figure_rows([self.own, *self.others.values()])]

    def orders(self) -> list[list[str]]:
        """The trainee's take-offs beside the optimiser's, runway by runway, with a header row."""
        runs = (self.own.run, self.others[Controller.PLAN].run)
        rwy, delay = Message("debrief.runway", "RWY"), Message("debrief.delay", "Delay")
        rows = [[rwy, _YOU, "ATOT", delay, CONTROLLER_NAMES[Controller.PLAN], "ATOT", delay]]
        for runway in self.recording.exercise.scenario.airport.runways:
            sides = ([_takeoff(a) for a in run.departed if a.runway == runway] for run in runs)
            rows += [[runway, *own, *best] for own, best in zip_longest(*sides, fillvalue=[""] * 3)]
        return rows

    def goals(self) -> list[tuple[str, bool]]:
        """Each goal, and whether it was met. A run that was ended early meets none."""
        goals = list_goals(self.recording.exercise.goals)
        return [(goal.text, self.own.run.finished and goal.met_by(self.own)) for goal in goals]


def goal_line(goal: str, met: bool) -> Message:
    if met:
        return Message("debrief.goal-met", "Met: {goal}", goal=goal)
    return Message("debrief.goal-not-met", "Not met: {goal}", goal=goal)


def debrief(
    run: Simulation, help: Help, stop: Stop | None = None, recorded: Recording | None = None
) -> Debrief:
    """Runs the automatic controllers. If the run was ended early, they end at the same moment.

    A `recorded` run is compared with the same runs as when it was made, so its score stays.
    """
    runs = {each: _run_of(each, run, stop, recorded) for each in Controller}
    compared_with = {controller: each.actions for controller, each in runs.items()}
    recording = replace(Recording.of(run, help), compared_with=compared_with)
    best = figures_of(runs[Controller.PLAN])
    others = {controller: result_of(each, best) for controller, each in runs.items()}
    return Debrief(recording=recording, own=result_of(run, best), others=others)


def _run_of(
    controller: Controller, own: Simulation, stop: Stop | None, recorded: Recording | None
) -> Simulation:
    if recorded and controller in recorded.compared_with:
        help = Help.PLAN if controller is Controller.PLAN else Help.NONE
        return replace(recorded, help=help, actions=recorded.compared_with[controller]).played(stop)
    until = None if own.finished else own.now
    return simulate(own.exercise, controller, own.seed, until, stop, early_starts=own.early_starts)


def figure_rows(results: Sequence[Result]) -> list[list[str]]:
    return [
        [Message("figure.score", "Score"), *(str(result.score) for result in results)],
        *([name, *(cell(r.figures) for r in results)] for name, cell in _ROWS.items()),
    ]


def _takeoff(aircraft: Aircraft) -> list[str]:
    flight, atot = aircraft.flight, aircraft.atot or 0
    name = " ".join(filter(None, (flight.callsign, flight.type, flight.fix)))
    return [name, hhmmss(atot), duration(aircraft.delay_s(atot))]
