"""What makes one plan better than another. Unless stated: one runway, 120 s apart."""

from dman_gui.model.measures import Mdi, StartupStop
from dman_gui.model.plan import AlertKind
from dman_gui.model.settings import Settings
from dman_gui.solver.planner import solve
from tests.support.building import PAPER_WAKE, at, flight, plain_airport, scenario, ttots


def test_a_flight_with_a_tight_slot_passes_alike_flights_without_shuffling_them():
    six = [flight(name, "1000") for name in "ABCDEF"]
    times = ttots(solve(scenario(*six, flight("S", "1001", ctot=at("1002")))))
    assert ("".join(times), times["S"]) == ("ASBCDEF", "1012")


def test_a_slot_that_nothing_can_save_never_costs_another_flight_its_own():
    lost, kept = (
        flight("A", "0800", ctot=at("0740")),
        flight("B", "0800", ctot=at("0800"), wake="H"),
    )
    plan = solve(scenario(lost, kept, airport=plain_airport(0, wake=PAPER_WAKE)))
    assert [a.flight_ids for a in plan.alerts if a.kind is AlertKind.SLOT_MISSED] == [(1,)]


def test_flights_under_a_long_interval_do_not_hold_up_the_others():
    flights = [
        flight(f"F{n}", eobt=at("0800") + 180 * n, dest="ZBAA" if n % 4 == 0 else "VHHH")
        for n in range(20)
    ]
    mdi = Mdi(interval_s=1800, dests=("ZB*",))
    plan = solve(scenario(*flights, airport=plain_airport(90), measures=(mdi,)))
    assert sum(p.delay_s for p in plan.flights if p.flight.dest == "VHHH") <= 120


def test_the_runway_does_not_wait_for_a_long_taxi_after_a_start_up_stop():
    near = [flight(name, "0945", taxi_s=300) for name in "BCDE"]
    case = scenario(
        flight("A", "0900", taxi_s=1800),
        *near,
        measures=(StartupStop(end=at("1000")),),
        settings=Settings(max_shift=0),
    )
    assert ttots(solve(case)) == {"B": "1005", "C": "1007", "D": "1009", "E": "1011", "A": "1030"}
