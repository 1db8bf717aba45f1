"""The position's two lines of text: what is wanted now, and the selected flight's times."""

from collections.abc import Sequence

from dman_gui.language import tr, worded
from dman_gui.model.answers import Reason
from dman_gui.model.times import hhmmss
from dman_gui.rules.due import Cue
from dman_gui.training.actions import Verb, Voice
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.decisions import Decision
from dman_gui.training.exercise import Help
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common.flight_text import planned_times
from dman_gui.ui.common.strips.due_bar import outlook_text
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.training.runner import Runner

_TONES: dict[Voice, Tone] = {Voice.STOPPED: "bad", Voice.HINT: "accent", Voice.NOTICE: "warning"}
_FRESH_S = 20


def prompt(runner: Runner, decision: Decision | None, cues: Sequence[Cue]) -> tuple[str, Tone]:
    """News, a hint or a stopped clearance if there is a fresh one, and else what comes next."""
    run = runner.shown
    if run is None:
        return tr("Getting ready. The very first start takes a while to build the optimiser."), ""
    if runner.replay and decision and decision.at == run.now:
        return f"{worded(decision.done)} {better_text(decision)}", "warning"
    if runner.replay:
        return _replayed(runner, run), ""
    playing = runner.clock.playing
    for entry in reversed(run.log):
        if entry.at < run.now - _FRESH_S or entry.voice is Voice.TOWER:
            break
        if entry.voice in _TONES and (entry.at == run.now or playing):
            stopped_for_it = entry.voice is Voice.NOTICE and not playing
            note = f" {tr('Press Space to go on.')}" if stopped_for_it else ""
            return worded(entry.text) + note, _TONES[entry.voice]
    anything_due = any(cue.due for cue in runner.cues)
    if not (run.actions or anything_due) and run.now == run.exercise.start:
        return _opening(runner.help), ""
    text = outlook_text(cues, run.now)
    if playing or anything_due:
        return text, ""
    return f"{text}\n{tr('Paused: Space plays, N skips ahead.')}", ""


def better_text(decision: Decision) -> str:
    return tr("Better: {choice}").format(choice=worded(decision.better))


def about(runner: Runner, aircraft: Aircraft | None, chain: Sequence[Reason]) -> str:
    run = runner.shown
    if aircraft is None and runner.replay:
        return tr("Select a strip to see its times.")
    if run is None or aircraft is None:
        return tr("Select a strip to see its times. Drag a flight on the ladder to resequence it.")
    planned = run.planned(aircraft)
    if planned is None:
        return tr("{flight} is not in the sequence.").format(flight=aircraft.callsign)
    times = f"{aircraft.callsign}  {planned_times(planned, has_clock=True)}"
    return f"{times} · {worded(chain[0].text)}" if chain else times


def _opening(help: Help) -> str:
    if help is Help.PLAN:
        return tr("Press Play. The clock stops whenever the plan has something for you to do.")
    return tr("The ladder shows the first-come order. Drag flights to improve it, then press Play.")


def _replayed(runner: Runner, run: Simulation) -> str:
    actions = runner.replay.recording.actions[len(run.actions) :] if runner.replay else ()
    texts = {
        Verb.APPROVE: tr("Replay. At {time}, {flight} is started."),
        Verb.CLEAR: tr("Replay. At {time}, {flight} is cleared."),
    }
    coming = next((action for action in actions if action.verb in texts), None)
    if coming is None:
        return tr("Replay. Nothing more was done in this run.")
    return texts[coming.verb].format(time=hhmmss(coming.at), flight=coming.callsign)
