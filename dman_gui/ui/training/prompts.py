"""The two lines over the strips: what is wanted now, and how the selected flight stands."""

from dman_gui.language import tr
from dman_gui.model.times import duration, hhmmss
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.training.actions import Action, Verb, Voice
from dman_gui.training.controllers import advice
from dman_gui.training.decisions import Decision
from dman_gui.training.exercise import Help
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common.widgets import Tone
from dman_gui.ui.common.wording import planned_times
from dman_gui.ui.training.runner import Runner

_TONES: dict[Voice, Tone] = {Voice.STOPPED: "bad", Voice.HINT: "accent", Voice.NOTICE: "warning"}
_FRESH_S = 20


def prompt(runner: Runner, decision: Decision | None) -> tuple[str, Tone]:
    run = runner.shown
    if run is None:
        return tr("Getting ready. The very first start takes a while to build the optimiser."), ""
    if runner.replay and decision and decision.at == run.now:
        return f"{decision.done} {tr('Better: {choice}').format(choice=decision.better)}", "warning"
    if runner.replay:
        return _replayed(runner, run), ""
    for message in reversed(run.log):
        if message.at < run.now - _FRESH_S or message.voice is Voice.TOWER:
            break
        if message.voice in _TONES and (message.at == run.now or runner.playing):
            stopped_for_it = message.voice is Voice.NOTICE and not runner.playing
            note = f" {tr('Press Space to go on.')}" if stopped_for_it else ""
            return message.text + note, _TONES[message.voice]
    actions = advice(run)
    if actions and actions[0].at <= run.now:
        return _due(actions[0], runner.help), "good"
    if not run.actions and run.now == run.exercise.start:
        return _opening(runner.help), ""
    text = tr("Nobody is waiting for you.")
    if actions:
        starting = actions[0].verb is Verb.APPROVE
        text = (
            tr("Next: start {flight} in {time}.")
            if starting
            else tr("Next: clear {flight} in {time}.")
        )
        text = text.format(flight=actions[0].callsign, time=duration(actions[0].at - run.now))
    return text if runner.playing else f"{text} {tr('Paused: Space plays, N skips ahead.')}", ""


def about(runner: Runner, callsign: str) -> str:
    run = runner.shown
    if run is None or callsign not in run.aircraft:
        return tr("Select a strip to see its times. Drag a flight on the ladder to resequence it.")
    planned = run.planned(run.aircraft[callsign])
    if planned is None:
        return tr("{flight} is not in the sequence.").format(flight=callsign)
    times = f"{callsign}: {planned_times(planned, ', ')}"
    if planned.flight.state.started:
        times = f"{callsign}: TTOT {hhmmss(planned.ttot)}"
    reason = Reasons(run.outcome).of(planned.flight.id) if runner.help is Help.PLAN else None
    return f"{times} · {reason.text}" if reason else times


def _opening(help: Help) -> str:
    if help is Help.PLAN:
        return tr("Press Play. The clock stops whenever the plan has something for you to do.")
    return tr("The ladder shows the first-come order. Drag flights to improve it, then press Play.")


def _due(action: Action, help: Help) -> str:
    if action.verb is Verb.APPROVE:
        text = tr("Start {flight} now.")
        own = tr("By your order, it is time to start {flight}.")
    else:
        text = tr("Clear {flight} for take-off now.")
        own = tr("By your order, it is time to clear {flight}.")
    return (text if help is Help.PLAN else own).format(flight=action.callsign)


def _replayed(runner: Runner, run: Simulation) -> str:
    actions = runner.replay.recording.actions[len(run.actions) :] if runner.replay else ()
    texts = {Verb.APPROVE: tr("{flight} is started"), Verb.CLEAR: tr("{flight} is cleared")}
    coming = next((action for action in actions if action.verb in texts), None)
    if coming is None:
        return tr("Replay. Nothing more was done in this run.")
    what = texts[coming.verb].format(flight=coming.callsign)
    return tr("Replay. At {time}, {what}.").format(time=hhmmss(coming.at), what=what)
