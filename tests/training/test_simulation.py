from dataclasses import replace

import pytest

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    RunwayChange,
    StartupStop,
)
from dman_gui.training.actions import Verb, Voice
from dman_gui.training.clearances import separation_breaches
from dman_gui.training.controllers import advance_until_needed, due, follow_plan, simulate
from dman_gui.training.exercise import Cancellation, Controller, Event, NewCtot, NewTobt
from dman_gui.training.files.exercises import load_exercise
from dman_gui.training.hints import give_hint
from dman_gui.training.scoring import figures_of
from dman_gui.training.simulation import Simulation
from tests.support.training import CALM, at, blunder_through, exercise, order, work

HEAVY_FIRST = "H B77W 08:00; M A320 08:00"
BOTH_STARTED = ("08:00 approve H", "08:00 approve M")


def traffic(run):
    return {a.callsign: (a.asrt, a.taxi_s) for a in run.departed}


def test_an_aircraft_calls_taxis_and_leaves_only_when_told_to():
    lone = exercise("A A320 08:00")
    steps = ("07:59:59", "08:30", "08:31 approve A", "08:35:59", "09:00")
    stages = [work(lone, *steps[:n]).aircraft["A"].state for n in range(1, 6)]
    assert stages == [
        FlightState.PLANNED,
        FlightState.READY,
        FlightState.OFF_BLOCK,
        FlightState.OFF_BLOCK,
        FlightState.AT_RUNWAY,
    ]
    figures = figures_of(work(lone, *steps, "09:00 clear A"))
    assert (figures.total_delay_s, figures.queue_s) == (55 * 60, 24 * 60)


def test_an_aircraft_that_calls_before_its_tobt_can_leave_that_much_sooner():
    run = simulate(exercise("A A320 08:00 ready=07:58:30"), Controller.PLAN, 1)
    (flown,) = run.departed
    assert (flown.atot, flown.delay_s(run.now)) == (at("08:03:30"), 0)


def test_an_aircraft_that_calls_very_late_expires_first_and_still_leaves():
    late = exercise(
        "A A320 08:00; B A320 08:00", "[variation]\nready_early_s = 0\nready_late_s = 1800"
    )
    for controller in Controller:
        run = simulate(late, controller, 1)
        assert any("its TSAT has expired" in message.text for message in run.log)
        assert len(run.departed) == 2


def test_the_traffic_depends_on_the_seed_and_on_nothing_that_the_controller_does():
    slots = load_exercise("slots")
    runs = [simulate(slots, controller, 3) for controller in Controller]
    runs.append(blunder_through(Simulation(slots, 3, optimised=False), 0))
    assert all(traffic(run) == traffic(runs[0]) for run in runs)
    assert traffic(simulate(slots, Controller.FCFS, 4)) != traffic(runs[0])


def test_a_flights_luck_does_not_depend_on_the_other_flights():
    alone, crowded = (
        traffic(simulate(exercise(flights, ""), Controller.FCFS, 5))["A"]
        for flights in ("A A320 08:00", "B A320 07:50; A A320 08:00")
    )
    assert alone == crowded


@pytest.mark.parametrize("optimised", [True, False])
def test_the_steps_in_which_time_passes_change_nothing(optimised):
    leaping, creeping = (Simulation(load_exercise("closure"), 1, optimised=optimised) for _ in "ab")
    leaping.advance(at("08:09:30"))
    while creeping.now < leaping.now:
        creeping.advance(creeping.now + 1)
    assert (leaping.outcome, leaping.log) == (creeping.outcome, creeping.log)


@pytest.mark.parametrize("controller", Controller)
def test_no_controller_acts_on_an_event_before_it_is_announced(controller):
    closure = load_exercise("closure")
    told, untold = (simulate(e, controller, 1) for e in (closure, replace(closure, events=())))
    early = [[a for a in run.actions if a.at < closure.events[0].at] for run in (told, untold)]
    assert early[0] == early[1] != []
    assert told.actions != untold.actions


def test_a_clearance_one_second_short_is_stopped_explained_and_counted():
    run = work(exercise(HEAVY_FIRST), *BOTH_STARTED, "08:05 clear H", "08:06:59 clear M")
    assert run.aircraft["M"].state is FlightState.AT_RUNWAY
    assert "1 s short of 120 s (wake H→M)" in run.stopped[0].text
    run.advance(at("08:07"))
    assert run.do(Verb.CLEAR, "M") is None
    assert (figures_of(run).stopped_clearances, figures_of(run).separation_breaches) == (1, 0)


@pytest.mark.parametrize(
    ("flight", "measures", "words"),
    [
        ("A A320 08:00 ctot=08:20", "", "before its slot opens"),
        (
            "A A320 08:00",
            'closure = [{ runway = "27", from = "08:04", until = "08:09" }]',
            "closed",
        ),
        (
            "A A320 08:00",
            'arrival = [{ callsign = "X", runway = "27", eldt = "08:05:30" }]',
            "of X",
        ),
        (
            "A A320 08:00",
            'closure = [{ runway = "09", from = "08:04", until = "08:09" }]',
            "closed",
        ),
        (
            "A A320 08:00",
            'arrival = [{ callsign = "X", runway = "09", eldt = "08:06:30" }]',
            "of X on runway 09",
        ),
    ],
)
def test_slots_closures_and_landings_stop_a_clearance_too(flight, measures, words):
    run = work(
        exercise(flight, f"{CALM}[measures]\n{measures}"), "08:00 approve A", "08:05 clear A"
    )
    assert words in run.stopped[0].text
    assert not run.departed


def test_a_clearance_from_the_other_end_waits_for_the_gap_between_the_ends():
    steps = ("08:00 approve A", "08:00 approve B", "08:05 clear A", "08:06 clear B")
    run = work(exercise("A A320 08:00; B A320 08:00 runway=09"), *steps)
    assert "60 s short of 120 s (opposite ends 27/09)" in run.stopped[0].text


@pytest.mark.parametrize(("window", "missed"), [("[5, 10]", 0), ("[5, 5]", 1)])
def test_a_slot_is_scored_by_the_airports_window(window, missed):
    text = exercise("A A320 08:00 ctot=08:05", f"slot_window_min = {window}\n{CALM}")
    run = work(text, "08:00 approve A", "08:12 clear A")
    assert figures_of(run).slots_missed == missed


ROUTE_RULES = """
route_groups = { N = { fixes = "NORTH", interval_s = { S = 150 } }, S = { sids = "SOU*" } }
speed_groups = [{ types = "AT7*" }, { types = "*" }]
dependent_runways = [{ runways = ["27", "18"], arrivals = true }]
[measures]
mdi = [{ fixes = "NORTH", interval_s = 60, lifts = true, from = "08:12", until = "08:20" }]
arrival = [{ callsign = "X", runway = "36", eldt = "08:15" }]
"""


def test_a_clearance_keeps_the_gaps_of_route_and_speed_groups():
    steps = ("08:00 approve A", "08:00 approve B", "08:05 clear A", "08:08 clear B")
    run = work(
        exercise("A AT76 08:00 fix=NORTH; B A320 08:00 sid=SOU1A", ROUTE_RULES + CALM), *steps
    )
    assert "30 s short of 210 s (routes N→S + 60 s for speed)" in run.stopped[0].text


@pytest.mark.parametrize("controller", Controller)
def test_the_automatic_controllers_keep_every_rule_of_runways_and_routes(controller):
    kinds = ("AT76 08:0{} fix=NORTH", "B77W 08:0{} sid=SOU1A", "A320 08:0{} fix=NORTH runway=09")
    flights = ";".join(f"F{n} {kinds[n % 3].format(n)}" for n in range(10))
    figures = figures_of(simulate(exercise(flights, ROUTE_RULES), controller, 1))
    assert (figures.departed, figures.stopped_clearances, figures.separation_breaches) == (10, 0, 0)


def test_a_start_up_stop_stops_an_approval():
    stop = f'{CALM}[[measures.startup_stop]]\nuntil = "08:10"'
    run = work(exercise("A A320 08:00", stop), "08:01 approve A")
    assert run.stopped[0].text == "Stopped: start-ups are stopped until 08:10."


def test_a_long_interval_still_binds_after_the_leader_has_left_the_ladder():
    mdi = f'{CALM}[[measures.mdi]]\ndests = ["*"]\ninterval_s = 1800'
    steps = ("08:00 approve A", "08:05 clear A", "08:25 approve B", "08:30 clear B")
    run = work(exercise("A A320 08:00 dest=X; B A320 08:20 dest=X", mdi), *steps)
    assert "300 s short of 1800 s" in run.stopped[0].text


def test_the_audit_finds_a_breach_that_a_run_let_through():
    run = simulate(exercise(HEAVY_FIRST), Controller.FCFS, 1)
    heavy, medium = run.departed
    forged = [heavy, replace(medium, flight=replace(medium.flight, atot=heavy.atot + 119))]
    assert [breach.seconds for breach in separation_breaches(run.exercise, forged)] == [1]


@pytest.mark.parametrize("step", ["07:58 approve H", "08:01 clear H", "08:01 hold X"])
def test_what_makes_no_sense_is_refused(step):
    with pytest.raises(ConflictError):
        work(exercise(HEAVY_FIRST), step)


@pytest.mark.parametrize(("optimised", "first"), [(True, "MH"), (False, "HM")])
def test_a_swap_lasts_through_replans_until_it_is_released(optimised, first):
    steps = ("07:57", "07:57 swap H M", "08:00", "08:00 release")
    orders = [
        order(work(exercise(HEAVY_FIRST), *steps[:n], optimised=optimised)) for n in (1, 3, 4)
    ]
    assert orders == [first, first[::-1], first]


def test_in_the_trainees_own_order_a_flight_goes_where_it_is_put():
    four = exercise("A A320 08:00; B A320 08:00; C A320 08:00; D A320 08:00")
    assert order(work(four, "07:57 before D B")) == "ADBC"
    assert order(work(four, "07:57 after A C")) == "BCAD"
    assert order(work(four, "08:00 approve C")) == "CABD"


@pytest.mark.parametrize("optimised", [True, False])
def test_holding_a_due_flight_gives_its_turn_to_the_next(optimised):
    run = work(exercise("A A320 08:00; B A320 08:00"), "08:00 hold A", optimised=optimised)
    assert [action.callsign for action in due(run)] == ["B"]
    assert run.log[-1].text == "A, hold on stand, expect start-up at 08:02."


def test_tsat_compliance_is_judged_on_the_tsat_that_passed_not_on_the_sliding_one():
    lone = exercise("A A320 08:00")
    runs = [work(lone, f"{time} approve A") for time in ("08:05:00", "08:05:01")]
    assert [figures_of(run).started_on_tsat for run in runs] == [1, 0]


@pytest.mark.parametrize("optimised", [True, False])
def test_an_aircraft_that_misses_its_runway_taxis_to_the_new_one(optimised):
    change = f'{CALM}[[measures.runway_change]]\nat = "08:06"\nold = "27"\nnew = "09"'
    run = work(exercise("A A320 08:00", change), "08:00 approve A", "08:07", optimised=optimised)
    assert (run.aircraft["A"].state, run.aircraft["A"].runway) == (FlightState.OFF_BLOCK, "09")
    assert follow_plan(run).departed[0].atot == at("08:11")


def test_a_flight_put_behind_the_last_take_off_finds_its_runway_after_two_changes():
    there = '{ at = "07:58", old = "09", new = "27" }'
    back = '{ at = "08:06", old = "27", new = "09", takes_min = 5 }'
    changes = f"{CALM}[measures]\nrunway_change = [{there}, {back}]"
    run = work(exercise("A A320 08:00; B A320 08:01", changes), "07:57 swap A B")
    times = [(p.flight.callsign, p.runway, p.etot, p.ttot) for p in run.outcome.plan.flights]
    assert times == [("B", "27", at("08:06"), at("08:06")), ("A", "09", at("08:05"), at("08:11"))]


def test_time_stops_for_what_falls_due_and_for_news():
    run = work(exercise("A A320 08:00", f'{CALM}[[event]]\nat = "07:58"\ntext = "Hello"'))
    stops = []
    while advance_until_needed(run, at("08:00:30")):
        stops.append(run.now)
    assert stops == [at("07:58"), at("08:00")]


@pytest.mark.parametrize(
    ("change", "takeoffs"),
    [
        (NewTobt("B", at("08:20")), {"A": "08:05", "B": "08:25"}),
        (NewCtot("B", at("08:30")), {"A": "08:05", "B": "08:25"}),
        (Cancellation("B"), {"A": "08:05"}),
        (Flight(id=0, callsign="C", type="A320", eobt=at("08:01")), {"C": "08:06"}),
        (Arrival(id=0, callsign="X", runway="27", eldt=at("08:05")), {"A": "08:06"}),
        (Closure(runway="27", start=at("08:04"), end=at("08:30")), {"A": "08:30", "B": "08:31"}),
        (StartupStop(end=at("08:09")), {"A": "08:14"}),
        (LowVisibility(interval_s=600), {"B": "08:15"}),
        (RunwayChange(at=at("08:06"), old=("27",), new=("09",), takes_s=300), {"B": "08:11"}),
        (Deicing(place=DeicingPlace.STAND, duration_s=600), {"A": "08:15"}),
        (Deicing(place=DeicingPlace.REMOTE, duration_s=600), {"A": "08:15"}),
    ],
)
def test_an_injected_event_takes_effect_and_is_announced(change, takeoffs):
    run = work(exercise("A A320 08:00; B A320 08:03"), "07:58", optimised=True)
    run.inject(Event(run.now, change))
    flown = {a.callsign: a.atot for a in follow_plan(run).departed}
    assert takeoffs.keys() <= flown.keys()
    assert {name: flown[name] for name in takeoffs} == {n: at(t) for n, t in takeoffs.items()}
    assert [message.voice for message in run.log].count(Voice.NOTICE) == 1


def test_an_event_that_cannot_happen_is_refused_and_changes_nothing():
    run = work(exercise("A A320 08:00"), "08:01")
    for change in (NewTobt("A", at("08:30")), Closure(runway="99", start=0, end=1), None):
        with pytest.raises(ConflictError):
            run.inject(Event(run.now, change))
    assert run.exercise.events == ()


def test_a_real_ready_time_is_kept_and_announced_as_a_tobt():
    run = simulate(exercise("A A320 08:00 ready=08:40", ""), Controller.PLAN, 9)
    assert (run.departed[0].asrt, run.departed[0].flight.tobt) == (at("08:40"), at("08:40"))
    assert figures_of(run).total_delay_s == 0


def test_a_hint_names_the_better_order_and_its_saving_and_leaves_the_order_alone():
    run = work(exercise(HEAVY_FIRST), "07:58")
    text = give_hint(run).text
    assert text.startswith("Put M before H.")
    assert "saves 1:00" in text
    assert order(run) == "HM"
    run.do(Verb.SWAP, "H", "M")
    assert give_hint(run).text.startswith("Your order is as good as any.")


def test_only_the_traffic_that_matters_is_planned():
    day = exercise("; ".join(f"F{hour} A320 {hour:02}:00" for hour in range(6, 20)))
    run = simulate(day, Controller.FCFS, 1, until=at("12:30"))
    assert (order(run), len(run.departed), figures_of(run).flights) == ("F13", 7, 14)
