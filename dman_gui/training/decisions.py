"""The costliest decisions of a run, each priced by playing the run on with and without it.

Every start-up, clearance and wait is first screened by what the optimiser then expected it to
cost, so nobody is blamed for what could not be known. For the worst, the optimiser takes over
twice, just before and just after, on the same traffic. The difference is what was lost.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from heapq import nlargest

from dman_gui.model.times import Time, duration, hhmmss
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action, Verb
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.controllers import follow_advice
from dman_gui.training.recording import Recording, repeat
from dman_gui.training.scoring import expected_cost_s, figures_of
from dman_gui.training.simulation import Simulation

NONE_COSTLY = "No single decision cost more than a few seconds."

_PRICED = 8
_LISTED = 5
_WORTH_LISTING_S = 15
_REACTION_S = 5
_NOUNS = {Verb.APPROVE: "Start", Verb.CLEAR: "Clear"}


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
    expected_s: int


def costliest_decisions(recording: Recording, stop: Stop | None = None) -> list[Decision]:
    stop = stop or Stop()
    suspects = nlargest(_PRICED, _joined(_suspects(recording, stop)), key=lambda s: s.expected_s)
    decisions = [_priced(suspect, stop) for suspect in suspects]
    costly = [decision for decision in decisions if decision.cost_s >= _WORTH_LISTING_S]
    return nlargest(_LISTED, costly, key=lambda decision: decision.cost_s)


def _suspects(recording: Recording, stop: Stop) -> Iterator[_Suspect]:
    """Moves and holds cost nothing in themselves: they show in the start-ups that follow."""
    run = recording.begin()
    last = run.handed_over()
    for action in recording.actions:
        stop.raise_if_cancelled()
        if action.verb not in _NOUNS:
            repeat(run, action)
            continue
        run.advance(action.at)
        before = run.handed_over()
        yield from _wait(last, before, stop)
        repeat(run, action)
        last = run.handed_over()
        if (expected_s := expected_cost_s(last) - expected_cost_s(before)) >= _WORTH_LISTING_S:
            yield _Suspect(action, False, before, last, expected_s)
    run.advance(recording.end)
    yield from _wait(last, run.handed_over(), stop)


def _wait(before: Simulation, after: Simulation, stop: Stop) -> Iterator[_Suspect]:
    """The trainee did nothing between the two. Would the optimiser have?"""
    if after.now - before.now > _REACTION_S:
        busy = follow_advice(before.fork(), after.now, stop)
        omitted = busy.actions[len(before.actions) :]
        expected_s = expected_cost_s(after) - expected_cost_s(busy)
        if omitted and after.now - omitted[0].at > _REACTION_S and expected_s >= _WORTH_LISTING_S:
            yield _Suspect(omitted[0], True, before, after, expected_s)


def _joined(suspects: Iterator[_Suspect]) -> Iterator[_Suspect]:
    """One flight left waiting while others were served is one lapse, not several."""
    held = None
    for suspect in suspects:
        if held and _same_lapse(held, suspect):
            expected_s = held.expected_s + suspect.expected_s
            held = replace(held, after=suspect.after, expected_s=expected_s)
            continue
        if held:
            yield held
        held = suspect
    if held:
        yield held


def _same_lapse(one: _Suspect, other: _Suspect) -> bool:
    same = replace(other.action, at=one.action.at) == one.action
    return one.omitted and other.omitted and same and one.after.now == other.before.now


def _priced(suspect: _Suspect, stop: Stop) -> Decision:
    better, worse = (
        follow_advice(branch.without_traffic_after(suspect.after.now), stop=stop)
        for branch in (suspect.before, suspect.after)
    )
    good, bad = figures_of(better), figures_of(worse)
    done, instead = _omission(suspect) if suspect.omitted else _commission(suspect, better, worse)
    return Decision(
        at=suspect.action.at,
        callsign=suspect.action.callsign,
        done=done,
        better=instead,
        cost_s=bad.cost_s - good.cost_s,
        delay_s=bad.total_delay_s - good.total_delay_s,
        queue_s=bad.queue_s - good.queue_s,
        slots_missed=bad.slots_missed - good.slots_missed,
    )


def _omission(suspect: _Suspect) -> tuple[str, str]:
    action = suspect.action
    place = "on its stand" if action.verb is Verb.APPROVE else "at the runway"
    return (
        f"You left {action.callsign} {place} for {duration(suspect.after.now - action.at)}.",
        f"{_NOUNS[action.verb]} {action.callsign} at {hhmmss(action.at)}.",
    )


def _commission(suspect: _Suspect, better: Simulation, worse: Simulation) -> tuple[str, str]:
    action = suspect.action
    name, starting = action.callsign, action.verb is Verb.APPROVE
    mine = next(aircraft for aircraft in better.departed if aircraft.callsign == name)
    time = hhmmss((mine.asat if starting else mine.atot) or action.at)
    jumped = _ahead(worse, mine)
    passed = [callsign for callsign in _ahead(better, mine) if callsign not in jumped]
    done = f"You {'started' if starting else 'cleared'} {name}"
    instead = f"Hold {name} {'on its stand' if starting else 'short'} until {time}"
    if passed:
        return (
            f"{done} ahead of {passed[0]}.",
            f"{instead}, and let {' and '.join(passed[:2])} go first.",
        )
    return f"{done} too early.", f"{instead}."


def _ahead(run: Simulation, aircraft: Aircraft) -> list[str]:
    order = [a.callsign for a in run.departed if a.runway == aircraft.runway]
    return order[: order.index(aircraft.callsign)] if aircraft.callsign in order else []
