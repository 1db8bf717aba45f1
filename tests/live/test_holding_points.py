"""Runway 09 of the small layout has two full-length holding points, and runway 27 has one."""

from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from dman_gui.live.events.flights import EditFlight
from dman_gui.live.events.progress import SetState
from dman_gui.live.feed import Feed
from dman_gui.model.airport import Taxi
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Insert, Ladder, LadderKind
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Mdi
from dman_gui.model.plan import AlertKind, Status
from dman_gui.model.settings import Method, Settings
from dman_gui.solver.planner import solve
from tests.support.building import PAPER_WAKE, at, flight, plain_airport, scenario
from tests.support.layouts import small_layout
from tests.support.live import Tower, alike


def airport(runway, interval_s=120, **rules):
    taxi = Taxi(default_s=600, from_routes=False)
    return plain_airport(interval_s, (runway,), layout=small_layout(), taxi=taxi, **rules)


def waiting(callsign, runway, entry, since, **fields):
    there = {"at_runway_since": at(since), "bound_for": runway, "entry": entry}
    return flight(callsign, "0740", state=FlightState.AT_RUNWAY, **there, **fields)


def taxiing(callsign, runway, aobt, **fields):
    on_its_way = {"state": FlightState.OFF_BLOCK, "aobt": at(aobt), "bound_for": runway}
    return flight(callsign, aobt, **on_its_way, **fields)


def entries(tower):
    return {planned.flight.callsign: planned.entry for planned in tower.plan.flights}


def heavy_and_light(second_entry):
    return Tower(
        waiting("H", "09", "A1", "0758", wake="H"),
        waiting("L", "09", second_entry, "0759", wake="L"),
        airport=airport("09", 0, wake=PAPER_WAKE),
        now="0800",
    )


def test_a_light_passes_a_heavy_only_from_another_holding_point():
    assert heavy_and_light("A2").order == "LH"
    assert heavy_and_light("A1").order == "HL"


@pytest.mark.parametrize("order", ["AB", "BA"])
def test_reports_in_one_second_queue_in_the_order_in_which_they_were_made(order):
    flights = taxiing("A", "27", "0750"), taxiing("B", "27", "0750")
    tower = Tower(*flights, airport=airport("27"), now="0800").report(" ".join(order), "at-runway")
    assert (tower.order, tower.verdict("A", "B").mark) == (order, Mark.REFUSED)


def test_a_drag_within_a_queue_is_refused_with_that_reason():
    verdict = heavy_and_light("A1").verdict("L", "H")
    assert (verdict.mark, verdict.brief) == (Mark.REFUSED, "no passing")
    assert verdict.reason == "L is behind H at holding point A1, and cannot pass it."
    assert heavy_and_light("A2").verdict("L", "H").mark is Mark.COSTLY


def test_a_drag_may_let_the_other_holding_point_fall_free_first():
    flights = waiting("A", "09", "A1", "0758"), waiting("B", "09", "A2", "0759")
    tower = Tower(*flights, taxiing("C", "09", "0752"), airport=airport("09"), now="0800")
    assert (tower.order, tower.verdict("A", "C").mark) == ("ABC", Mark.REFUSED)
    tower.drop(Insert(Ladder(LadderKind.RUNWAY, "09"), tower.flight("A").id, 2))
    assert (tower.order, entries(tower)["C"]) == ("BCA", "A2")


def test_sending_a_flight_to_the_other_holding_point_lets_it_pass():
    tower = heavy_and_light("A1")
    tower.do(SetState(tower.flight("L").id, FlightState.AT_RUNWAY, entry="A2"))
    assert tower.order == "LH"


def test_sending_a_taxiing_flight_to_a_holding_point_keeps_its_off_block_time():
    tower = Tower(taxiing("A", "09", "0755"), airport=airport("09"), now="0800")
    tower.do(SetState(1, FlightState.OFF_BLOCK, entry="A1"))
    assert (entries(tower), tower.flight("A").aobt) == ({"A": "A1"}, at("0755"))


def test_flights_are_spread_over_the_holding_points_and_wait_at_the_proposed_one():
    tower = Tower(*alike("ABC", "0800"), airport=airport("09"), now="0800", buffer_s=300)
    assert entries(tower) == {"A": "A2", "B": "A1", "C": "A2"}
    tower.wait("0811", flying=True)
    assert (tower.flight("B").state, tower.flight("B").entry) == (FlightState.AT_RUNWAY, "A1")


@pytest.mark.parametrize(("runway", "first"), [("09", "AS"), ("27", "SA")])
def test_a_flight_that_waits_for_its_slot_is_passed_only_where_there_is_a_way_round(runway, first):
    entry = "A2" if runway == "09" else "A4"
    slotted = waiting("S", runway, entry, "0758", ctot=at("0825"))
    tower = Tower(slotted, taxiing("A", runway, "0755"), airport=airport(runway), now="0800")
    assert tower.order == first
    assert entries(tower)["A"] == ("A1" if runway == "09" else "A4")
    blocked = "S waits at holding point A4 until 08:20, and holds up A. Send it to another"
    assert [text[: len(blocked)] for text in tower.alerts(AlertKind.CONFLICT)] == [blocked] * (
        runway == "27"
    )


def test_a_flight_that_is_taken_out_of_the_queue_holds_nobody_up():
    slotted = waiting("S", "27", "A4", "0758", ctot=at("0825"))
    tower = Tower(slotted, taxiing("A", "27", "0755"), airport=airport("27"), now="0800")
    assert "has no free holding point, and will be behind S at A4" in tower.verdict("A", "S").reason
    assert tower.report("S", "off-block").order == "AS"


def test_a_flight_long_past_its_ttot_holds_nobody_up():
    tower = Tower(
        waiting("A", "27", "A4", "0758"), flight("B", "0800"), airport=airport("27"), now="0800"
    )
    tower.report("B", "off-block").wait("0810").report("B", "at-runway")
    assert tower.ttots["B"] == "0810"


def test_with_one_holding_point_nobody_starts_so_early_that_it_gets_ahead_of_its_turn():
    flights = flight("A", "0802", ctot=at("0802")), flight("B", "0801", pin=at("0814"))
    times = {}
    for runway in ("09", "27"):
        tower = Tower(*flights, airport=airport(runway), now="0800", buffer_s=300)
        assert tower.order == "AB"
        times[runway] = tower.planned("B").start_at - tower.planned("A").start_at
    assert times == {"09": -60, "27": 15}


def test_a_taxiing_flight_gives_way_to_one_that_is_to_go_first():
    flights = taxiing("A", "27", "0755"), taxiing("B", "27", "0756")
    tower = Tower(*flights, airport=airport("27"), now="0800").swap("A", "B")
    tower.wait("0810", flying=True)
    assert (tower.flight("B").atot, tower.flight("A").atot) == (at("0806"), at("0808"))


def test_a_pin_at_the_time_shown_stands_and_one_ahead_of_the_queue_lapses():
    flights = [waiting("H", "09", "A1", "0756", wake="H")]
    flights += [waiting(name, "09", "A2", f"075{n}") for n, name in enumerate("AB", 7)]
    tower = Tower(*flights, airport=airport("09", 0, wake=PAPER_WAKE), now="0800")
    assert tower.order == "ABH"
    assert tower.edit("B", pin=tower.planned("B").ttot).flight("B").pin == at("080114")
    assert tower.edit("B", pin="080030").flight("B").pin is None
    (lapse,) = tower.day.take_lapses()
    assert lapse.text.endswith("B is behind A at holding point A2, and cannot pass it")


def test_first_come_first_served_keeps_the_queue():
    flights = waiting("S", "27", "A4", "0758", ctot=at("0810")), waiting("A", "27", "A4", "0759")
    fcfs = Settings(method=Method.FCFS)
    assert Tower(*flights, airport=airport("27"), now="0800", settings=fcfs).order == "SA"


def test_a_reported_order_on_the_taxiway_is_kept_and_a_circle_of_them_does_no_harm():
    flights = taxiing("A", "09", "0755"), taxiing("B", "09", "0756")
    tower = Tower(*flights, airport=airport("09"), now="0800")
    assert tower.do(EditFlight(1, {"follows": (2,)})).order == "BA"
    assert tower.verdict("A", "B").reason == "A is behind B on the taxiway, and cannot pass it."
    assert tower.do(EditFlight(2, {"follows": (1,)})).order in ("AB", "BA")


def least_cost(case, gaps):
    """Over every order in which each flight has a holding point with nobody left ahead of it."""
    costs = []
    for order in permutations(case.flights):
        times = []
        for place, own in enumerate(order):
            ahead = {
                other.entry
                for other in order[place + 1 :]
                if other.entry and other.at_runway_since < (own.at_runway_since or 2**40)
            }
            if ahead >= ({own.entry} if own.entry else {"A1", "A2"}):
                break
            behind = (time + gaps(other, own) for time, other in zip(times, order, strict=False))
            times.append(max([own.at_runway_since or own.aobt + 600, case.now, *behind]))
        else:
            costs.append(cost_of(dict(zip(order, times, strict=True))))
    return min(costs)


def cost_of(ttots):
    return sum((5 if f.entry else 1.75) * f.weight * (t - at("0800")) for f, t in ttots.items())


@pytest.mark.parametrize("seed", range(40))
def test_the_plan_is_the_best_of_all_orders_that_can_be_flown(seed):
    random = Random(seed)

    def drawn():
        dest, weight = random.choice(["ZBAA", "VHHH"]), random.choice([1, 1, 8])
        return {"wake": random.choice("HML"), "dest": dest, "weight": weight}

    def gap(leader, follower):
        wake_s = PAPER_WAKE.seconds["HML".index(leader.wake)]["HML".index(follower.wake)]
        return max(wake_s, 400 * (leader.dest == follower.dest == "ZBAA"))

    places = ["A1", "A2", random.choice(["A1", "A2"]), random.choice(["A1", "A2"])]
    flights = [
        waiting(f"W{n}", "09", place, f"075{n}", **drawn()) for n, place in enumerate(places)
    ]
    flights += [taxiing(f"T{n}", "09", f"075{n}30", **drawn()) for n in range(2)]
    case = scenario(*flights, airport=airport("09", 0, wake=PAPER_WAKE), now=at("0800"))
    case = replace(case, measures=(Mdi(interval_s=400, dests=("ZBAA",)),))
    plan = solve(case)
    assert plan.status is Status.OPTIMAL
    assert cost_of({p.flight: p.ttot for p in plan.flights}) == least_cost(case, gap)


def test_a_feed_is_told_the_holding_point_and_can_report_another():
    feed = Feed(scenario(*alike("AB", "0800"), airport=airport("09")))

    def answer(**report):
        return feed.answer({"at": "2026-01-01T08:10:00", "reports": [{"callsign": "A", **report}]})

    assert answer(state="at-runway")["flights"][0]["entry"] == "A2"
    assert answer(state="at-runway", entry="a1")["flights"][0]["entry"] == "A1"
    assert (
        "no holding point of runway 09 called" in answer(state="at-runway", entry="Z")["refused"][0]
    )
    assert "from approved on" in answer(state="ready", entry="A1")["refused"][0]
