"""The costliest decisions of a run, each priced by playing the run on with and without it.

Every start-up, clearance and wait is first screened by what the optimiser then expected it to
cost, so nobody is blamed for what could not be known. For the worst, the optimiser takes over
twice, just before and just after, on the same traffic. The difference is what was lost, unless
keeping to the trainee's own sequence afterwards loses less.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from heapq import nlargest
from itertools import takewhile

from dman_gui.model.times import Time, duration, hhmmss
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action, Verb
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.controllers import follow_advice
from dman_gui.training.recording import Recording, repeat
from dman_gui.training.scoring import expected_cost_s, figures_of
from dman_gui.training.simulation import Simulation

NONE_COSTLY = "No single decision cost more than a few seconds."
PRICING_NOTE = (
    "Each figure is what was lost even if the optimiser had taken over straight afterwards. "
    "Time with engines running counts three times."
)

_PRICED = 8
_LISTED = 5
_WORTH_LISTING_S = 15
_REACTION_S = 5
_COMMANDS = {Verb.APPROVE: "Start", Verb.CLEAR: "Clear"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Decision:
    at: Time
    callsign: str
    done: str
    better: str
    cost_s: int
    delay_s: int
    queue_s: int
    slots_missed: int

    @property
    def loss(self) -> str:
        """What the cost is made of."""
        parts = [
            f"{name} {duration(seconds, signed=True)}"
            for name, seconds in (("delay", self.delay_s), ("engines running", self.queue_s))
            if seconds
        ]
        parts += [f"slots missed {self.slots_missed:+}"] if self.slots_missed else []
        return ", ".join(parts)


@dataclass(frozen=True, slots=True)
class _Suspect:
    action: Action
    """What was done; or, if `omitted`, what was not."""
    omitted: bool
    before: Simulation
    after: Simulation
    """Like `before`, in the optimiser's hands."""
    own: Simulation
    """The same moment as `after`, with the trainee's sequence."""
    expected_s: int


def costliest_decisions(recording: Recording, stop: Stop | None = None) -> list[Decision]:
    stop, run = stop or Stop(), recording.begin()
    suspects = nlargest(
        _PRICED, _joined(_suspects(recording, run, stop)), key=lambda s: s.expected_s
    )
    decisions = [_priced(suspect, run, stop) for suspect in suspects]
    costly = [decision for decision in decisions if decision.cost_s >= _WORTH_LISTING_S]
    return nlargest(_LISTED, costly, key=lambda decision: decision.cost_s)


def _suspects(recording: Recording, run: Simulation, stop: Stop) -> Iterator[_Suspect]:
    """Plays `run` to its end. Moves and holds show only in the start-ups that follow them."""
    last = run.handed_over()
    for action in recording.actions:
        stop.raise_if_cancelled()
        if action.verb not in _COMMANDS:
            repeat(run, action)
            continue
        run.advance(action.at)
        before = run.handed_over()
        yield from _wait(last, before, run, stop)
        repeat(run, action)
        last = run.handed_over()
        if (expected_s := expected_cost_s(last) - expected_cost_s(before)) >= _WORTH_LISTING_S:
            yield _Suspect(action, False, before, last, run.refreshed(), expected_s)
    run.advance(recording.end)
    yield from _wait(last, run.handed_over(), run, stop)


def _wait(before: Simulation, after: Simulation, run: Simulation, stop: Stop) -> Iterator[_Suspect]:
    """The trainee did nothing between the two. Would the optimiser have?"""
    if after.now - before.now > _REACTION_S:
        busy = follow_advice(before.fork(), after.now, stop)
        omitted = [a for a in busy.actions[len(before.actions) :] if a.verb in _COMMANDS]
        expected_s = expected_cost_s(after) - expected_cost_s(busy)
        if omitted and after.now - omitted[0].at > _REACTION_S and expected_s >= _WORTH_LISTING_S:
            yield _Suspect(omitted[0], True, before, after, run.refreshed(), expected_s)


def _joined(suspects: Iterator[_Suspect]) -> Iterator[_Suspect]:
    """One flight left waiting while others were served is one lapse, not several."""
    held = None
    for suspect in suspects:
        if held and _same_lapse(held, suspect):
            expected_s = held.expected_s + suspect.expected_s
            held = replace(held, after=suspect.after, own=suspect.own, expected_s=expected_s)
            continue
        if held:
            yield held
        held = suspect
    if held:
        yield held


def _same_lapse(one: _Suspect, other: _Suspect) -> bool:
    same = (one.action.verb, one.action.callsign) == (other.action.verb, other.action.callsign)
    return one.omitted and other.omitted and same and one.after.now == other.before.now


def _priced(suspect: _Suspect, flown: Simulation, stop: Stop) -> Decision:
    better, *worse = (
        follow_advice(branch.without_traffic_after(suspect.after.now), stop=stop)
        for branch in (suspect.before, suspect.after, suspect.own)
    )
    good, bad = figures_of(better), min(map(figures_of, worse), key=lambda figures: figures.cost_s)
    action = suspect.action
    mine = next(aircraft for aircraft in better.departed if aircraft.callsign == action.callsign)
    orders = _ahead(better, mine), _ahead(flown, mine)
    done, instead = _omission(action, *orders) if suspect.omitted else _haste(action, mine, *orders)
    return Decision(
        at=action.at,
        callsign=action.callsign,
        done=done,
        better=instead,
        cost_s=bad.cost_s - good.cost_s,
        delay_s=bad.total_delay_s - good.total_delay_s,
        queue_s=bad.queue_s - good.queue_s,
        slots_missed=bad.slots_missed - good.slots_missed,
    )


def _omission(action: Action, better: list[str], flown: list[str]) -> tuple[str, str]:
    place = "on its stand" if action.verb is Verb.APPROVE else "at the runway"
    passed_by = [callsign for callsign in flown if callsign not in better]
    order = f", to leave before {passed_by[0]}" if passed_by else ""
    return (
        f"You kept {action.callsign} waiting {place}.",
        f"{_COMMANDS[action.verb]} {action.callsign} at {hhmmss(action.at)}{order}.",
    )


def _haste(action: Action, mine: Aircraft, better: list[str], flown: list[str]) -> tuple[str, str]:
    name, starting = action.callsign, action.verb is Verb.APPROVE
    time = hhmmss((mine.asat if starting else mine.atot) or action.at)
    passed = [callsign for callsign in better if callsign not in flown]
    done = f"You {'started' if starting else 'cleared'} {name}"
    instead = f"Hold {name} {'on its stand' if starting else 'short'} until {time}"
    if not passed:
        return f"{done} too early.", f"{instead}."
    return (
        f"{done} ahead of {passed[0]}.",
        f"{instead}, and let {' and '.join(passed[:2])} go first.",
    )


def _ahead(run: Simulation, aircraft: Aircraft) -> list[str]:
    """Those that left its runway before it did."""
    order = (a.callsign for a in run.departed if a.runway == aircraft.runway)
    return list(takewhile(lambda callsign: callsign != aircraft.callsign, order))
