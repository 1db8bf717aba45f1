"""The costliest decisions of a run, each measured by playing the run on with and without it.

Every start-up, clearance and wait is first screened by what the optimiser expected it to cost at
the time, so that nobody is blamed for what could not be known. For the worst of them, the
optimiser takes over twice on the same traffic: just before the decision, and just after it. The
difference is the loss. If keeping to the trainee's own sequence loses less, that counts instead.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from heapq import nlargest
from itertools import takewhile

from dman_gui.model.messages import Message, full_stop, joined
from dman_gui.model.times import Time, duration, hhmmss
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action, Verb, instruction
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.controllers import follow_plan
from dman_gui.training.recording import Recording, replay_action
from dman_gui.training.scoring import expected_cost_s, figures_of
from dman_gui.training.simulation import Simulation

NONE_COSTLY = Message("decision.none-costly", "No single decision cost more than a few seconds.")
COST_NOTE = Message(
    "decision.cost-note",
    "Each figure is what was lost even if the optimiser had taken over straight afterwards. "
    "Time with engines running counts three times.",
)

_MOST_MEASURED = 8
_MOST_LISTED = 5
_WORTH_LISTING_S = 15
_REACTION_S = 5
_CLEARANCES = (Verb.APPROVE, Verb.CLEAR)


@dataclass(frozen=True, slots=True, kw_only=True)
class Decision:
    """What the trainee did, what would have been better, and the difference in cost."""

    at: Time
    callsign: str
    done: Message
    better: Message
    cost_s: int
    delay_s: int
    queue_s: int
    slots_missed: int

    @property
    def loss(self) -> Message:
        """What the cost is made of."""
        delay, queueing = (duration(each, signed=True) for each in (self.delay_s, self.queue_s))
        parts = {
            Message("loss.delay", "delay {time}", time=delay): self.delay_s,
            Message("loss.queueing", "engines running {time}", time=queueing): self.queue_s,
            Message("loss.slots", "slots missed {n:+}", n=self.slots_missed): self.slots_missed,
        }
        return joined(text for text, amount in parts.items() if amount)


@dataclass(frozen=True, slots=True)
class _Candidate:
    """A decision that may have been costly, with the run on either side of it."""

    action: Action
    """What was done; or, if `omitted`, what was not."""
    omitted: bool
    before: Simulation
    after: Simulation
    """The optimiser has taken over in both `before` and `after`."""
    own: Simulation
    """The same moment as `after`, with the trainee's sequence."""
    expected_s: int


def costliest_decisions(recording: Recording, stop: Stop | None = None) -> list[Decision]:
    stop, run = stop or Stop(), recording.begin()
    candidates = nlargest(
        _MOST_MEASURED, _merge_waits(_candidates(recording, run, stop)), key=lambda s: s.expected_s
    )
    decisions = [_measure_cost(candidate, run, stop) for candidate in candidates]
    costly = [decision for decision in decisions if decision.cost_s >= _WORTH_LISTING_S]
    return nlargest(_MOST_LISTED, costly, key=lambda decision: decision.cost_s)


def _candidates(recording: Recording, run: Simulation, stop: Stop) -> Iterator[_Candidate]:
    """Plays `run` to its end. A move or a hold counts through the start-ups that follow it."""
    last = run.fork_for_optimiser()
    for action in recording.actions:
        stop.raise_if_cancelled()
        if action.verb not in _CLEARANCES:
            replay_action(run, action)
            continue
        run.advance(action.at)
        before = run.fork_for_optimiser()
        yield from _wait(last, before, run, stop)
        replay_action(run, action)
        last = run.fork_for_optimiser()
        if (expected_s := expected_cost_s(last) - expected_cost_s(before)) >= _WORTH_LISTING_S:
            yield _Candidate(action, False, before, last, run.fork_replanned(), expected_s)
    run.advance(recording.end)
    yield from _wait(last, run.fork_for_optimiser(), run, stop)


def _wait(
    before: Simulation, after: Simulation, run: Simulation, stop: Stop
) -> Iterator[_Candidate]:
    """A candidate if the optimiser would have acted while the trainee did nothing."""
    if after.now - before.now > _REACTION_S:
        if_worked = follow_plan(before.fork(), after.now, stop)
        omitted = [a for a in if_worked.actions[len(before.actions) :] if a.verb in _CLEARANCES]
        expected_s = expected_cost_s(after) - expected_cost_s(if_worked)
        if omitted and after.now - omitted[0].at > _REACTION_S and expected_s >= _WORTH_LISTING_S:
            yield _Candidate(omitted[0], True, before, after, run.fork_replanned(), expected_s)


def _merge_waits(candidates: Iterator[_Candidate]) -> Iterator[_Candidate]:
    """One flight left waiting while others were served is one mistake, not several."""
    pending = None
    for candidate in candidates:
        if pending and _same_wait(pending, candidate):
            expected_s = pending.expected_s + candidate.expected_s
            pending = replace(
                pending, after=candidate.after, own=candidate.own, expected_s=expected_s
            )
            continue
        if pending:
            yield pending
        pending = candidate
    if pending:
        yield pending


def _same_wait(one: _Candidate, other: _Candidate) -> bool:
    same = (one.action.verb, one.action.callsign) == (other.action.verb, other.action.callsign)
    return one.omitted and other.omitted and same and one.after.now == other.before.now


def _measure_cost(candidate: _Candidate, flown: Simulation, stop: Stop) -> Decision:
    better, *worse = (
        follow_plan(branch.fork_without_traffic_after(candidate.after.now), stop=stop)
        for branch in (candidate.before, candidate.after, candidate.own)
    )
    good, bad = figures_of(better), min(map(figures_of, worse), key=lambda figures: figures.cost_s)
    action = candidate.action
    ideal = next(aircraft for aircraft in better.departed if aircraft.callsign == action.callsign)
    orders = _departed_before(better, ideal), _departed_before(flown, ideal)
    done, instead = (
        _describe_late(action, *orders)
        if candidate.omitted
        else _describe_early(action, ideal, *orders)
    )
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


def _describe_late(action: Action, better: list[str], flown: list[str]) -> tuple[Message, Message]:
    """What was done, and the better choice. The lists are of the flights that left before it."""
    name, step = action.callsign, instruction(action)
    if action.verb is Verb.APPROVE:
        done = Message("decision.kept-on-stand", "You kept {name} waiting on its stand.", name=name)
    else:
        done = Message(
            "decision.kept-at-runway", "You kept {name} waiting at the runway.", name=name
        )
    passed_by = [callsign for callsign in flown if callsign not in better]
    if not passed_by:
        return done, full_stop(step)
    return done, Message(
        "decision.leave-before", "{step}, to leave before {other}.", step=step, other=passed_by[0]
    )


def _describe_early(
    action: Action, ideal: Aircraft, better: list[str], flown: list[str]
) -> tuple[Message, Message]:
    """Like `_describe_late`. `ideal` is the aircraft as the optimiser would have worked it."""
    name = action.callsign
    if action.verb is Verb.APPROVE:
        time = hhmmss(ideal.asat or action.at)
        act = Message("decision.started", "You started {name}", name=name)
        step = Message(
            "decision.hold-on-stand", "Hold {name} on its stand until {time}", name=name, time=time
        )
    else:
        time = hhmmss(ideal.atot or action.at)
        act = Message("decision.cleared", "You cleared {name}", name=name)
        step = Message(
            "decision.hold-short", "Hold {name} short until {time}", name=name, time=time
        )
    passed = [callsign for callsign in better if callsign not in flown]
    if not passed:
        return Message("decision.too-early", "{act} too early.", act=act), full_stop(step)
    others = joined(passed[:2], Message("decision.and", " and "))
    return (
        Message("decision.ahead-of", "{act} ahead of {other}.", act=act, other=passed[0]),
        Message("decision.let-go", "{step}, and let {others} go first.", step=step, others=others),
    )


def _departed_before(run: Simulation, aircraft: Aircraft) -> list[str]:
    """Those that left its runway before it did."""
    order = (a.callsign for a in run.departed if a.runway == aircraft.runway)
    return list(takewhile(lambda callsign: callsign != aircraft.callsign, order))
