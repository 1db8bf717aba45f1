"""A live day that a test works by callsign and by clock readings such as "0805"."""

from dataclasses import replace

from dman_gui.live.day import LiveDay
from dman_gui.live.events import Event, Source
from dman_gui.live.events.flights import EditFlight
from dman_gui.live.events.progress import SetClock, SetState
from dman_gui.model.airport import Stability
from dman_gui.model.choices import Ladder, LadderKind, Swap
from dman_gui.model.day import Day
from dman_gui.model.flight import FlightState
from dman_gui.model.times import hhmm
from dman_gui.solver.queries.moves import MoveEvaluator
from tests.support.building import at, flight, plain_airport, scenario, tsats, ttots


def alike(names, tobt):
    return [flight(name, tobt) for name in names]


class Tower:
    """It replans after every step. There is no runway buffer unless one is asked for."""

    def __init__(self, *flights, now=None, buffer_s=0, airport=None, **fields):
        airport = replace(airport or plain_airport(), stability=Stability(runway_buffer_s=buffer_s))
        self.open(scenario(*flights, airport=airport, now=now and at(now), **fields))

    @classmethod
    def of(cls, case):
        tower = cls()
        tower.open(case)
        return tower

    def open(self, case):
        self.day = LiveDay(Day.of(case))
        self.day.replan()

    @property
    def plan(self):
        return self.day.replan().plan

    @property
    def scenario(self):
        return self.day.replan().scenario

    @property
    def ttots(self):
        return ttots(self.plan)

    @property
    def tsats(self):
        return tsats(self.plan)

    @property
    def starts(self):
        return {p.flight.callsign: hhmm(p.start_at).replace(":", "") for p in self.plan.flights}

    @property
    def order(self):
        return "".join(self.ttots)

    def flight(self, callsign):
        return next(f for f in self.day.scenario.flights if f.callsign == callsign)

    def planned(self, callsign):
        return self.plan.by_id[self.flight(callsign).id]

    def alerts(self, kind):
        return [alert.text for alert in self.plan.alerts if alert.kind is kind]

    def do(self, *changes):
        self.day.do(*changes)
        self.day.replan()
        return self

    def edit(self, callsign, **times):
        values = {name: at(time) if isinstance(time, str) else time for name, time in times.items()}
        return self.do(EditFlight(self.flight(callsign).id, values))

    def report(self, callsigns, state, time=None):
        """`callsigns` is one, or several with spaces between."""
        changes = (SetState(self.flight(name).id, FlightState(state)) for name in callsigns.split())
        self.day.take(Event(tuple(changes), Source.FEED, time and at(time)))
        self.day.replan()
        return self

    def wait(self, until, *, flying=False, step_s=30):
        """Let the clock run. With `flying`, flights leave as planned."""
        until = at(until) if isinstance(until, str) else until
        while (now := self.day.scenario.now) < until:
            self.do(SetClock(min(until, now + step_s), flying))
        return self

    def verdict(self, one, other, *, what_if=True):
        ladder = Ladder(LadderKind.RUNWAY, self.planned(one).runway)
        self._evaluator = MoveEvaluator(self.day.replan())
        swap = Swap(ladder, self.flight(one).id, self.flight(other).id)
        return self._evaluator.evaluate(swap, what_if=what_if)

    def swap(self, one, other):
        verdict = self.verdict(one, other)
        assert self.day.accept("Swap", self._evaluator.basis, self._evaluator.drop(verdict))
        return self

    def drop(self, move):
        evaluator = MoveEvaluator(self.day.replan())
        assert self.day.accept(
            "Drop", evaluator.basis, evaluator.drop(evaluator.evaluate(move, what_if=True))
        )
        return self
