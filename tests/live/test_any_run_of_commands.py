import os
import tempfile
from dataclasses import replace
from pathlib import Path
from random import Random

from dman_gui.rules.pins import given_times
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from dman_gui.files.scenarios import read_day, write_day
from dman_gui.live.events.conditions import (
    AddMeasures,
    ReplaceMeasure,
    SetArrival,
    SetSettings,
)
from dman_gui.live.events.flights import (
    AddFlight,
    ReleaseChoices,
    RemoveFlights,
    set_ctot,
    set_pin,
    set_tobt,
)
from dman_gui.live.events.progress import ReachRunway, SetClock, SetState
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Insert, Swap
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.rules.checker import check_plan
from dman_gui.rules.remembering import publish
from dman_gui.solver.alternatives import adopt_sequence, equal_cost_sequences
from dman_gui.solver.moves import Judge
from dman_gui.solver.planner import solve
from dman_gui.solver.reasons import Reasons
from tests.support.desk import Desk
from tests.support.random_cases import RULES, START, random_case

times = st.integers(0, 1800).map(START.__add__)
seeds = st.integers(0, 10**6)


class Controller(RuleBasedStateMachine):
    @initialize(seed=seeds)
    def open_a_list(self, seed):
        self.desk = Desk(random_case(seed, ("weights", "dependent" * (seed % 2)), most=10))
        self.editor = self.desk.editor

    def teardown(self):
        if hasattr(self, "editor"):
            self.editor.close()

    def pick(self, seed):
        return Random(seed).choice(self.editor.scenario.flights)

    @rule(seed=seeds, time=st.none() | times, kind=st.sampled_from([set_tobt, set_ctot, set_pin]))
    def set_a_time(self, seed, time, kind):
        self.editor.do(kind(self.pick(seed).id, time))

    @rule(seed=seeds, time=times)
    def add_a_flight(self, seed, time):
        self.editor.do(AddFlight(replace(self.pick(seed), eobt=time, pin=None)))

    @precondition(lambda self: len(self.editor.scenario.flights) > 2)
    @rule(seed=seeds)
    def remove_a_flight(self, seed):
        self.editor.do(RemoveFlights(frozenset({self.pick(seed).id})))

    @rule(seed=seeds, state=st.none() | st.sampled_from(FlightState))
    def report(self, seed, state):
        flight_id = self.pick(seed).id
        self.editor.do(SetState(flight_id, state) if state else ReachRunway(flight_id))

    @rule(seconds=st.integers(1, 400), as_planned=st.booleans())
    def pass_time(self, seconds, as_planned):
        now = self.editor.scenario.now
        if now is None or as_planned:
            self.editor.do(SetClock((now or START - 300) + seconds, as_planned))
        else:
            self.editor.tick(now + seconds)

    @rule(seed=seeds, name=st.sampled_from(RULES), time=times)
    def restrict(self, seed, name, time):
        measures = random_case(seed, (name,)).measures
        landing = Arrival(id=self.editor.scenario.next_id, callsign="IN", eldt=time, runway="A")
        self.editor.do(AddMeasures(measures) if measures else SetArrival(landing))

    @precondition(lambda self: self.editor.scenario.measures)
    @rule()
    def lift_a_measure(self):
        self.editor.do(ReplaceMeasure(self.editor.scenario.measures[0], None))

    @rule(shift=st.none() | st.integers(0, 3), short=st.booleans(), ready_first=st.booleans())
    def change_settings(self, shift, short, ready_first):
        horizon = {"window_s": 120, "step_s": 60, "refine": False} if short else {"window_s": None}
        old = self.editor.scenario.settings
        self.editor.do(
            SetSettings(replace(old, max_shift=shift, ready_first=ready_first, **horizon))
        )

    @precondition(lambda self: self.editor.shown and self.editor.shown.plan.flights)
    @rule(seed=seeds, what_if=st.booleans())
    def drag_twice(self, seed, what_if):
        random = Random(seed)
        for _ in range(2):
            basis = self.desk.settle()
            ladder, flights = random.choice(list(basis.plan.ladders.items()))
            one = random.choice(random.choice([flights, flights, basis.plan.flights])).flight.id
            swap = Swap(ladder, one, random.choice(flights).flight.id)
            judge = Judge(basis)
            move = random.choice([swap, Insert(ladder, one, random.randrange(len(flights)))])
            verdict = judge.judge(move, what_if=what_if)
            if verdict.mark is not Mark.REFUSED:
                assert self.editor.accept("Drop", basis, judge.drop(verdict))
                cost_s = self.editor.shown.plan.weighted_delay_s - basis.plan.weighted_delay_s
                assert round(cost_s, 3) == verdict.cost_s

    @rule()
    def take_another_sequence(self):
        basis = self.desk.settle()
        ttots = equal_cost_sequences(basis, basis.plan.by_id, limit=3).first[-1]
        assert self.editor.accept("Step", basis, adopt_sequence(basis, ttots))
        assert self.editor.shown.plan.weighted_delay_s == basis.plan.weighted_delay_s

    @rule(action=st.sampled_from(["undo", "undo", "redo", "release", "branch", "adopt"]))
    def use_the_menu(self, action):
        editor = self.editor
        {
            "undo": editor.undo,
            "redo": editor.redo,
            "release": lambda: editor.do(ReleaseChoices()),
            "branch": lambda: editor.branch("what if"),
            "adopt": lambda: editor.adopt(editor.active_branch),
        }[action]()

    @invariant()
    def the_checker_passes_the_plan_and_every_delay_has_a_reason(self):
        shown = self.desk.settle()
        scenario = given_times(publish(shown.scenario, shown.plan)).scenario
        assert check_plan(scenario, shown.plan) == []
        reasons = Reasons(shown)
        assert all(reasons.chain(p.flight.id) for p in shown.plan.flights if p.delay_s)

    @invariant()
    def saving_and_opening_changes_nothing(self):
        shown = self.desk.settle()
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "work.dman"
            write_day(self.editor.day, path)
            opened = read_day(path)
        assert opened == self.editor.day
        assert takeoffs(solve(opened.scenario)) == takeoffs(shown.plan)


def takeoffs(plan):
    return {p.flight.id: (p.runway, p.ttot, p.tsat) for p in plan.flights}


TestController = Controller.TestCase
TestController.settings = settings(
    max_examples=25 * int(os.environ.get("DMAN_TEST_SCALE", "1")), stateful_step_count=25
)
