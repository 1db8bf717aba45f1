"""A seeded live day on which anything may happen, one step at a time."""

from dataclasses import replace
from random import Random

from dman_gui.live.day import LiveDay
from dman_gui.live.events import Event, Source
from dman_gui.live.events.conditions import AddMeasures, ReplaceMeasure, SetArrival, SetSettings
from dman_gui.live.events.flights import (
    AddFlight,
    EditFlight,
    ReleaseChoices,
    RemoveFlights,
    set_pin,
)
from dman_gui.live.events.progress import Acknowledge, SetClock, SetState
from dman_gui.model.airport import (
    Airport,
    Apron,
    DependentRunways,
    Fix,
    FixPair,
    Runway,
    Stability,
    Taxi,
)
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Insert, Swap
from dman_gui.model.day import MAIN, Day
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import MINUTE, Period, hhmmss
from dman_gui.solver.queries.alternatives import adopt_sequence, equal_cost_sequences
from dman_gui.solver.queries.moves import MoveEvaluator
from tests.support.building import PAPER_WAKE, at
from tests.support.drops import assert_drop_did_as_said
from tests.support.layouts import small_layout

START = at("0800")
_NEXT_STATES = {
    FlightState.PLANNED: ("ready",) * 6 + ("off-block",),
    FlightState.READY: ("approved", "off-block"),
    FlightState.APPROVED: ("off-block",),
    FlightState.OFF_BLOCK: ("at-runway", "at-runway", "airborne"),
    FlightState.AT_RUNWAY: ("airborne",),
    FlightState.SUSPENDED: ("planned", "ready"),
    FlightState.CANCELLED: ("planned", "airborne"),
}


class RandomDay:
    """Only a pin may be refused. Each step also asserts what that kind of step promises."""

    def __init__(self, seed, choose_runways=False, queues=False):
        self._chooses, self._queues = choose_runways, queues
        self.random = random = Random(seed)
        self.log = []
        self.runways = ("A", "B", "C")[: random.choice([1, 2, 2, 3])]
        spread_min = random.choice([5, 20, 20, 90])
        flights = [
            self._flight(number, START + MINUTE * random.randint(0, spread_min))
            for number in range(1, 20 if seed % 20 == 17 else random.randint(4, 11))
        ]
        scenario = Scenario(
            airport=self._airport(buffer_s=Stability().runway_buffer_s * (seed % 2)),
            flights=tuple(flights),
            settings=Settings(ready_first=random.random() < 0.2, choose_runways=choose_runways),
            now=START - 10 * MINUTE if seed % 10 < 9 else None,
        )
        self.day = LiveDay(Day.of(scenario), near_only=seed % 4 >= 2)
        steps = {
            self._pass_time: 10,
            self._report_progress: 8,
            self._report_times: 4,
            self._correct_a_report: 1,
            self._change_the_list: 1,
            self._pin: 1,
            self._add_a_measure: 2,
            self._change_runways: 1,
            self._lift_a_measure: 1,
            self._change_settings: 1,
            self._drop: 2,
            self._take_another_sequence: 1,
            self._use_the_menu: 4,
        }
        if queues:
            steps[self._join_a_queue] = 14
        # Each day leaves out some kinds of step, so that the others meet more often.
        steps[self._use_the_menu] = random.choice([4, 4, 12])
        self._steps = {step: n for step, n in steps.items() if n > 7 or random.random() < 0.7}

    @property
    def now(self):
        return self.day.scenario.now or START - 10 * MINUTE

    def step(self):
        self.random.choices(list(self._steps), self._steps.values())[0]()

    def _airport(self, buffer_s):
        random, runways = self.random, self.runways
        aprons = tuple(
            Apron(name=name, taxi_s={r: random.choice([300, 480, 600, 900]) for r in runways})
            for name in "NS"
        )
        dependent = len(runways) > 1 and random.random() < 0.3
        crossing = DependentRunways(runways=runways[:2], interval_s=40, wake=True, arrivals=True)
        one_way = FixPair(fixes=("X", "Y"), interval_s=150, one_way=True)
        opposites = {"A": runways[-1]} if len(runways) > 1 and random.random() < 0.3 else {}
        return Airport(
            icao="ZZZZ",
            runways={
                r: Runway(
                    name=r, min_interval_s=random.choice([60, 120]), opposite=opposites.get(r, "")
                )
                for r in runways
            },
            fix_pairs=(one_way,) * (random.random() < 0.3),
            wake=PAPER_WAKE,
            fixes={name: Fix(name=name, interval_s=random.choice([0, 120, 180])) for name in "XYZ"},
            dependent_runways=(crossing,) * dependent,
            taxi=Taxi(aprons=aprons, from_routes=False, per_departure_s=random.choice([0, 0, 10])),
            stability=Stability(runway_buffer_s=buffer_s),
            layout=small_layout("ABCD") if self._queues else None,
        )

    def _flight(self, number, eobt):
        random = self.random
        return Flight(
            id=number,
            callsign=f"F{number}",
            wake=random.choice("MMMMHL"),
            runway=random.choice(["", "", *self.runways]),
            fix=random.choice("XYZ"),
            dest=random.choice(["ZBAA", "VHHH", "RJAA"]),
            apron=random.choice("NS"),
            eobt=eobt,
            weight=random.choice([1, 1, 1, 1, 2]),
            allowed_runways=self.runways[-2:] if self._chooses and number % 3 == 0 else (),
        )

    def _soon(self, first_min=-3, last_min=25):
        return self.now - self.now % MINUTE + MINUTE * self.random.randint(first_min, last_min)

    def _any(self, among=lambda flight: flight.atot is None):
        flights = self.day.scenario.flights
        return self.random.choice(list(filter(among, flights)) or flights)

    def _take(self, *changes, source=Source.CONTROLLER, at=None):
        self.log.append(f"{hhmmss(at or self.now)} {source.name} {changes}")
        self.day.take(Event(changes, source, at))

    def _report(self, change):
        """The feed speaks of the real flights, which a what-if may have added to."""
        is_real = change.flight_id in self.day.state.drafts[MAIN].scenario.by_id
        by_feed = is_real and self.random.random() < 0.5
        self._take(change, source=Source.FEED if by_feed else Source.CONTROLLER)

    def _pass_time(self):
        seconds = self.random.choice([1, 20, 45, 60, 100, 170, 290, 400] * 3 + [1500])
        if self.random.random() < 0.4:
            self._take(SetClock(self.now + seconds, fly_as_planned=True))
        else:
            self._take(at=self.now + seconds)

    def _report_progress(self):
        """At any time at all, which gives early and late calls, and fast and slow taxiing."""
        flight, now = self._any(), self.day.scenario.now
        states = _NEXT_STATES.get(flight.state)
        if states and now is not None:
            state = FlightState(self.random.choice([*states] * 6 + ["suspended", "cancelled"]))
            late_news = max([now - self.random.randint(0, 200), *flight.actual_times.values()])
            time = self.random.choice([None, None, late_news])
            runway = self.random.choice([*[""] * 20, *self.runways])
            self._report(SetState(flight.id, state, time, runway))

    def _join_a_queue(self):
        flight = self._any()
        if self.day.scenario.now is not None and flight.atot is None:
            self._report(SetState(flight.id, FlightState.AT_RUNWAY))

    def _report_times(self):
        name = self.random.choice(["tobt", "tobt", "ctot", "ctot", "eobt"])
        time = self._soon(-3, 45 if name == "ctot" else 25)
        withdrawn = name != "eobt" and self.random.random() < 0.2
        self._report(EditFlight(self._any().id, {name: None if withdrawn else time}))

    def _correct_a_report(self):
        if self.day.scenario.now is not None and self.random.random() < 0.15:
            self._take(SetClock(self.now - self.random.randint(1, 400)))
        else:
            self._take(self.day.retraction(self._any(lambda flight: flight.actual_times)))

    def _change_the_list(self):
        random, scenario = self.random, self.day.scenario
        number, runway = scenario.next_id, random.choice(self.runways)
        landing = Arrival(id=number, callsign="IN", eldt=self._soon(0), runway=runway)
        changes = [
            AddFlight(self._flight(number, self._soon())),
            SetArrival(landing),
            SetArrival(landing),
            EditFlight(self._any().id, {"runway": runway}),
            EditFlight(self._any().id, {"remark": "late crew"}),
            Acknowledge(),
        ]
        if min(len(draft.scenario.flights) for draft in self.day.state.drafts.values()) > 3:
            changes.append(RemoveFlights(frozenset({self._any().id})))
        change = random.choice(changes)
        by_feed = isinstance(change, AddFlight) and random.random() < 0.3
        self._take(change, source=Source.FEED if by_feed else Source.CONTROLLER)

    def _pin(self):
        flight = self._any()
        shown = self.day.replan().plan.by_id.get(flight.id)
        if shown and flight.atot is None and self.random.random() < 0.4:
            self._take(set_pin(flight.id, shown.ttot))
            pinned = self.day.replan().plan.by_id[flight.id]
            assert (pinned.ttot, pinned.runway) == (shown.ttot, shown.runway), "pinned as shown"
            return
        before = self.day.state
        try:
            self._take(set_pin(flight.id, self.random.choice([None, self._soon(5, 35)])))
        except ConflictError:
            assert self.day.state is before

    def _add_a_measure(self):
        random, start = self.random, self._soon(-3, 20)
        end = start + MINUTE * random.randint(2, 25)
        period = random.choice([Period(), Period(start, end), Period(start, end)])
        place = random.choice(list(DeicingPlace))
        measures = [
            Closure(runway=random.choice(self.runways), start=start, end=end),
            StartupStop(start=random.choice([None, start]), end=end),
            Mdi(interval_s=random.choice([300, 900]), dests=("ZB*",), period=period),
            Mdi(interval_s=360, fixes=("X",), period=period),
            Mdi(interval_s=60, fixes=("Y",), lifts=True, period=period),
            LowVisibility(interval_s=200, period=period),
            Deicing(place=place, duration_s=300, detour_s=60, callsigns=("F[135]",), period=period),
        ]
        source = random.choice([Source.CONTROLLER, Source.FEED])
        self._take(AddMeasures((random.choice(measures),)), source=source)

    def _change_runways(self):
        random, runways = self.random, self.runways
        for _ in range(random.choice([1, 1, 2, 3])):
            old, new = (random.sample(runways, random.randint(1, len(runways))) for _ in "on")
            if set(old) != set(new):
                times = {"at": self._soon(), "takes_s": random.choice([0, 300])}
                self._take(AddMeasures((RunwayChange(old=tuple(old), new=tuple(new), **times),)))

    def _lift_a_measure(self):
        if measures := self.day.scenario.measures:
            self._take(ReplaceMeasure(self.random.choice(measures), None))

    def _change_settings(self):
        random = self.random
        settings = Settings(
            method=Method.FCFS if random.random() < 0.25 else Method.OPTIMAL,
            max_shift=random.choice([None, 0, 1, 2, 2, 3]),
            ready_first=random.random() < 0.4,
            choose_runways=self._chooses and random.random() < 0.8,
        )
        short = replace(settings, window_s=120, step_s=60, refine=False)
        self._take(SetSettings(random.choice([settings, replace(settings, window_s=None), short])))

    def _drop(self):
        random, basis = self.random, self.day.replan()
        if not basis.plan.flights:
            return
        ladder, flights = random.choice(list(basis.plan.ladders.items()))
        one = random.choice(random.choice([flights, flights, basis.plan.flights])).flight.id
        swap = Swap(ladder, one, random.choice(flights).flight.id)
        move = random.choice([swap, Insert(ladder, one, random.randrange(len(flights)))])
        self.log.append(f"{hhmmss(self.now)} {move}")
        evaluator = MoveEvaluator(basis)
        verdict = evaluator.evaluate(move, what_if=random.random() < 0.5)
        if verdict.mark is not Mark.REFUSED:
            assert self.day.accept("Drop", basis, evaluator.drop(verdict))
            assert_drop_did_as_said(basis.plan, verdict, self.day.replan().plan)

    def _take_another_sequence(self):
        basis = self.day.replan()
        self.log.append(f"{hhmmss(self.now)} another sequence")
        ttots = equal_cost_sequences(basis, basis.plan.by_id, limit=3).first[-1]
        assert self.day.accept("Step", basis, adopt_sequence(basis, ttots))
        delay_s = self.day.replan().plan.weighted_delay_s
        assert delay_s == basis.plan.weighted_delay_s, "an equal-cost step costs nothing"

    def _use_the_menu(self):
        day, name = self.day, self.random.choice(list(self.day.state.drafts))
        actions = [("undo",)] * 3 + [("redo",), ("redo",), ("switch", name), ("release",)]
        actions += [("branch", f"What-if {len(self.log)}")]
        actions += [("adopt", name), ("adopt", name), ("discard", name)] * (name != MAIN)
        action, *names = self.random.choice(actions)
        self.log.append(f"{hhmmss(self.now)} {action} {names}")
        before = _what_has_happened(day)
        day.do(ReleaseChoices()) if action == "release" else getattr(day, action)(*names)
        day.replan()
        now, departed = _what_has_happened(day)
        assert (now, day.scenario.now) == (before[0], before[0]), "the clock stays"
        assert departed.items() >= before[1].items(), "departures stay"
        for draft in day.state.drafts.values():
            assert _departures(draft.scenario.flights).items() >= departed.items(), (
                "in all branches"
            )


def _what_has_happened(day):
    return day.state.facts.now, _departures(day.state.facts.movements.flights)


def _departures(flights):
    return {f.id: (f.state, f.actual_times, f.tsat, f.bound_for) for f in flights if f.atot}
