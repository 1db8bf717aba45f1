"""Late, silent and early flights. Unless stated: one runway, 120 s apart, 10 min of taxiing."""

from dataclasses import replace

import pytest

from dman_gui.files.samples import DEMO
from dman_gui.live.events.conditions import AddMeasures, ReplaceMeasure
from dman_gui.live.events.progress import Acknowledge, SetClock, SetState
from dman_gui.model.airport import Stability
from dman_gui.model.answers import Mark
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Closure, RunwayChange, StartupStop
from dman_gui.model.plan import AlertKind
from dman_gui.model.settings import Settings
from dman_gui.model.times import HOUR
from dman_gui.rules.memory import TsatWindow, tsat_window, unacknowledged_change_s
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, flight, plain_airport
from tests.support.cases import load
from tests.support.live import Tower, alike

TWO_RUNWAYS = plain_airport(runways=("09", "27"))
BUFFERS = pytest.mark.parametrize("buffer_s", [0, Stability().runway_buffer_s])


def work_as_advised(tower, until, silent=()):
    """Everyone but `silent` calls at its TOBT, and starts and leaves when the plan says."""
    while (now := tower.day.scenario.now) < until:
        due, upcoming = [], [now + 60, until]
        for planned in tower.plan.flights:
            state, time = {
                FlightState.PLANNED: (FlightState.READY, planned.etot - planned.taxi_s),
                FlightState.READY: (FlightState.OFF_BLOCK, planned.start_at),
                FlightState.OFF_BLOCK: (FlightState.AIRBORNE, planned.ttot),
            }.get(planned.flight.state, (None, None))
            if state and planned.flight.callsign not in silent:
                due += [SetState(planned.flight.id, state)] * (time <= now)
                upcoming.append(time)
        tower.do(*due) if due else tower.do(SetClock(min(upcoming)))
    return tower


def test_ready_flights_start_at_their_tsats_behind_a_silent_one_that_then_expires():
    day = load("kewr-2013-04-15.csv")
    five = [each for each in day.flights if each.eobt % (24 * HOUR) == 6 * HOUR][:5]
    six = five[0].eobt
    tower = Tower.of(replace(day, flights=tuple(five), now=six - 600))
    tsats, silent = tower.tsats, tower.plan.flights[0].flight.callsign
    work_as_advised(tower, six + 300, [silent])
    assert not tower.alerts(AlertKind.TSAT_EXPIRED)
    work_as_advised(tower, six + 1800, [silent])
    (alert,) = tower.alerts(AlertKind.TSAT_EXPIRED)
    assert silent in alert
    assert tower.tsats == {name: tsat for name, tsat in tsats.items() if name != silent}
    assert all(abs(p.flight.aobt - p.tsat) <= 300 and p.flight.atot for p in tower.plan.flights)


def test_three_flights_that_never_call_do_not_stop_their_runway():
    demo = DEMO.load()
    tower = Tower.of(replace(demo, now=min(p.start_at for p in Tower.of(demo).plan.flights) - 60))
    on_34 = [p.flight.callsign for p in tower.plan.flights if p.runway == "34"]
    work_as_advised(tower, tower.plan.flights[-1].ttot + 900, on_34[:3])
    assert len(on_34) == 23
    assert [f.callsign for f in tower.scenario.flights if f.atot is None] == sorted(
        on_34[:3], key=[f.callsign for f in demo.flights].index
    )


@pytest.mark.parametrize("now", [None, "0750"])
def test_a_flight_whose_slot_is_withdrawn_keeps_no_place_that_it_cannot_use(now):
    others = [flight(f"F{n}", tobt=None, eobt=at("0805") + 300 * n) for n in range(12)]
    tower = Tower(flight("A", "0800", ctot=at("0945")), *others, now=now)
    assert tower.edit("A", tobt="0925").edit("A", ctot=None).plan.total_delay_s == 0


def test_a_place_kept_through_a_closure_is_given_up_when_the_closure_is_lifted():
    closure = Closure(runway="09", start=at("0800"), end=at("1000"))
    tower = Tower(
        *map(flight, "ABCD", ("0800", "0805", "0810", "0815")), measures=(closure,), now="0750"
    )
    assert tower.edit("A", tobt="0945").order == "ABCD"
    assert tower.do(ReplaceMeasure(closure, None)).plan.total_delay_s == 0


@BUFFERS
def test_alike_flights_keep_their_order_behind_one_that_is_held(buffer_s):
    tower = Tower(flight("A", "0800"), *alike("BCDEFGH", "0808"), now="0750", buffer_s=buffer_s)
    tower.report("A", "ready", "0800")
    for minute in range(1, 8):
        assert tower.wait(f"080{minute}", step_s=10).order.replace("A", "") == "BCDEFGH"
    assert tower.alerts(AlertKind.OVERDUE) == ["A is ready, and was to start at 08:00"]


def test_a_ready_flight_that_is_never_started_does_not_keep_the_next_on_its_stand():
    tower = Tower(*alike("AB", "0800"), now="0750").report("A B", "ready", "0800")
    assert tower.wait("080530").planned("B").start_at == at("080530")


@pytest.mark.parametrize("later", ["closure", "early take-off"])
def test_a_used_tsat_never_changes(later):
    tower = Tower(flight("A", "0621"), now="0600").report("A", "off-block", "0620")
    if later == "closure":
        tower.do(AddMeasures((Closure(runway="09", start=at("0625"), end=at("0700")),)))
    else:
        tower.report("A", "airborne", "0626")
    assert (tower.tsats, tower.starts) == ({"A": "0621"}, {"A": "0620"})


@pytest.mark.parametrize(("weight", "cost_s"), [(1, 0), (2, 120)])
def test_a_swap_of_two_taxiing_flights_is_priced_like_any_other(weight, cost_s):
    tower = Tower(flight("A", "0800", weight=weight), flight("B", "0800"), now="0800")
    verdict = tower.report("A B", "off-block").verdict("A", "B", what_if=False)
    assert (verdict.mark, verdict.cost_s) == (Mark.COSTLY if cost_s else Mark.FREE, cost_s)
    assert tower.swap("A", "B").wait("0805").order == "BA"


def test_a_flight_that_reaches_an_empty_runway_early_may_go_now():
    tower = Tower(flight("A", "0800"), now="0800").report("A", "off-block")
    assert tower.report("A", "at-runway", "0806").ttots == {"A": "0806"}


def test_a_flight_that_calls_early_may_start_early_unless_it_then_sends_a_tobt():
    tower = Tower(flight("A", "0800"), now="0740").report("A", "ready", "0750")
    assert (tower.starts, tower.tsats) == ({"A": "0750"}, {"A": "0750"})
    assert tower.edit("A", tobt="0815").starts == {"A": "0815"}


@pytest.mark.parametrize("state", ["off-block", "at-runway"])
def test_a_flight_long_past_its_ttot_is_named_and_holds_nobody_up(state):
    tower = Tower(flight("A", "0800"), *map(flight, "BC", ("0811", "0813")), now="0800")
    tower.report("A", "off-block").report("A", state, "0810")
    tower.report("B", "off-block", "0811").report("C", "off-block", "0813").wait("0820")
    assert tower.alerts(AlertKind.OVERDUE)[0].startswith("A was to take off at 08:10")
    assert (tower.ttots["B"], tower.ttots["C"]) == ("0821", "0823")


@pytest.mark.parametrize("news", [{"ctot": "1100"}, {"tobt": "1030"}])
def test_a_true_report_is_taken_and_the_pin_that_it_overtakes_lapses(news):
    tower = Tower(flight("A", "1000"), now="0950").edit("A", pin="1012").edit("A", **news)
    (alert,) = tower.day.take_lapses()
    assert (alert.text.startswith("A pin can no longer"), tower.flight("A").pin) == (True, None)
    assert tower.ttots == {"A": "1055" if "ctot" in news else "1040"}


def test_a_pin_lapses_when_the_clock_or_a_newer_closure_overtakes_it():
    closure = AddMeasures((Closure(runway="09", start=at("0814"), end=at("0820")),))
    for overtake, ttot in ((lambda t: t.wait("0810"), "0820"), (lambda t: t.do(closure), "0810")):
        tower = Tower(flight("A", "0800", pin=at("0815")), now="0750").report("A", "ready", "0800")
        assert overtake(tower).ttots == {"A": ttot}
        assert [alert.kind for alert in tower.day.take_lapses()] == [AlertKind.LAPSED]


@pytest.mark.parametrize(
    ("pin", "reason"),
    [
        ("0805", "before its ETOT"),
        ("0821", "60 s short"),
        ("0819", "60 s short"),
        ("0835", "closed"),
    ],
)
def test_an_impossible_pin_is_refused_with_the_reason(pin, reason):
    closure = Closure(runway="09", start=at("0830"), end=at("0840"))
    tower = Tower(flight("A", "0800", pin=at("0820")), flight("B", "0800"), measures=(closure,))
    with pytest.raises(ConflictError, match=reason):
        tower.edit("B", pin=pin)


def test_a_flight_at_the_holding_point_needs_time_to_reach_the_new_runway():
    tower = Tower(flight("A", "0800"), airport=TWO_RUNWAYS, now="0800").report("A", "off-block")
    tower.report("A", "at-runway", "0810")
    tower.do(AddMeasures((RunwayChange(at=at("0809"), old=("09",), new=("27",)),)))
    for now in ("0810", "0812", "0814"):
        assert (tower.wait(now).planned("A").runway, tower.ttots["A"]) == ("27", "0814")
    assert Reasons(tower.day.outcome).of(1).text == "taxiing on from runway 09 to 27"


def test_a_rerouted_flight_may_go_once_it_reports_at_the_new_runway():
    tower = Tower(flight("A", "0800"), airport=TWO_RUNWAYS, now="0800").report("A", "off-block")
    tower.do(AddMeasures((RunwayChange(at=at("0809"), old=("09",), new=("27",)),)))
    assert tower.report("A", "at-runway", "0810").ttots == {"A": "0814"}
    assert tower.report("A", "at-runway", "0813").ttots == {"A": "0813"}


@pytest.mark.parametrize("second_old", [("34",), ("35R", "34")])
@pytest.mark.parametrize("running", [False, True])
def test_two_runways_change_to_one_and_later_to_the_other(second_old, running):
    demo = DEMO.load()
    first = min(planned.ttot for planned in Tower.of(demo).plan.flights)
    tower = Tower.of(replace(demo, now=first - 1800 if running else None))
    tower.do(AddMeasures((RunwayChange(at=first + 600, old=("35R", "34"), new=("34",)),)))
    tower.do(AddMeasures((RunwayChange(at=first + 1500, old=second_old, new=("35R",)),)))
    if running:
        tower.wait(first + 3 * HOUR, flying=True, step_s=120)
    takeoffs = [(p.ttot - first, p.runway) for p in tower.plan.flights]
    assert len(takeoffs) == len(demo.flights)
    assert {runway for time, runway in takeoffs if 600 < time < 1500} == {"34"}
    assert {runway for time, runway in takeoffs if time > 1500} == {"35R"}


@pytest.mark.parametrize("now", [None, "0750"])
def test_after_a_runway_change_every_flight_can_be_pinned_at_the_ttot_shown(now):
    change = RunwayChange(at=at("0812"), old=("09", "27"), new=("27",))
    for name in "ABCDE":
        tower = Tower(*alike("ABCDE", "0800"), airport=TWO_RUNWAYS, measures=(change,), now=now)
        shown = tower.planned(name)
        pinned = tower.edit(name, pin=shown.ttot).planned(name)
        assert (pinned.flight.pin, pinned.runway) == (shown.ttot, shown.runway)


@pytest.mark.parametrize("remedy", [{"tobt": "0855"}, {"eobt": "0805"}])
def test_an_eobt_long_after_the_tobt_is_an_alert_until_one_is_put_right(remedy):
    tower = Tower(flight("A", "0800", eobt=at("0800")), now="0730").edit("A", eobt="0855")
    assert "55 min after its TOBT 08:00" in tower.alerts(AlertKind.TOBT_MISMATCH)[0]
    assert not tower.edit("A", **remedy).alerts(AlertKind.TOBT_MISMATCH)


@pytest.mark.parametrize("now", [None, "1850"])
def test_with_ready_flights_first_a_confirmed_tobt_goes_before_a_filed_time(now):
    filed = [flight(name, eobt=at("1918")) for name in "ABC"]
    tower = Tower(*filed, settings=Settings(ready_first=True), now=now)
    assert tower.edit("C", tobt="1918").order == "CAB"


@pytest.mark.parametrize("news", ["call", "tobt"])
def test_an_expired_flight_returns_with_a_new_tsat_when_it_is_heard_from(news):
    tower = Tower(flight("A", "0800"), now="0750")
    assert tower.wait("0805").tsats == {"A": "0800"}
    assert tower.wait("080501").wait("0830").ttots == {}
    tower.report("A", "ready") if news == "call" else tower.edit("A", tobt="0830")
    assert (tower.tsats, tower.plan.alerts) == ({"A": "0830"}, ())


def test_a_flight_that_calls_after_it_has_expired_queues_behind_those_who_kept_their_time():
    tower = Tower(flight("A", "0700"), *alike("BCDEF", "0800"), now="0650").wait("0800")
    assert tower.report("B C D E F", "ready").report("A", "ready", "080010").order == "BCDEFA"


def test_a_start_up_stop_is_not_the_flights_missed_tsat():
    tower = Tower(flight("A", "0800"), now="0750").wait("0802")
    tower.do(AddMeasures((StartupStop(end=at("0830")),))).wait("0820")
    assert (tower.tsats, tower.plan.alerts) == ({"A": "0830"}, ())


def test_the_buffer_starts_a_flight_early_but_never_before_it_can():
    tower = Tower(*alike("ABCDEF", "0800"), now="0750", buffer_s=300)
    waits = [p.ttot - p.taxi_s - p.start_at for p in tower.plan.flights]
    assert (waits, tower.starts["C"]) == ([0, 120, 240, 300, 300, 300], "0800")
    called = tower.report("A B C D E F", "ready", "0800").planned("F")
    assert 150 < called.ttot - called.taxi_s - called.start_at < 240


def test_the_start_time_moves_inside_the_window_and_the_tsat_only_when_it_is_near():
    tower = Tower(flight("B", "0830"), *alike("WXYZ", "0900"), now="0800")
    for name in "WXYZ":
        tower.edit(name, tobt="0830", weight=50, ctot="0845")
    assert (tower.starts["B"], tower.tsats["B"]) == ("0838", "0830")
    assert tower.wait("082459").tsats["B"] == "0830"
    assert tower.wait("0825").tsats["B"] == "0838"


def test_a_flight_that_has_not_called_gets_notice_of_an_earlier_tsat():
    tower = Tower(*alike("ABCDEF", "0800"), now="0750").wait("0800")
    tower.report("A B C D E", "cancelled")
    assert (tower.starts, tower.tsats) == ({"F": "0800"}, {"F": "0805"})
    assert tsat_window(tower.wait("0809").scenario, tower.planned("F")) is TsatWindow.OPEN


def test_a_changed_tsat_stays_marked_until_it_is_acknowledged():
    tower = Tower(flight("A", "0800"), now="0740").edit("A", ctot="0825").wait("0745")
    assert unacknowledged_change_s(tower.scenario, tower.planned("A")) == 600
    assert unacknowledged_change_s(tower.do(Acknowledge()).scenario, tower.planned("A")) == 0


def test_a_chosen_place_lapses_when_its_flight_can_no_longer_make_it():
    tower = Tower(*alike("AB", "0800"), now="0750").swap("A", "B").edit("B", tobt="0900")
    assert tower.ttots == {"A": "0810", "B": "0910"}
    assert [alert.flight_ids for alert in tower.day.take_lapses()] == [(2,)]


def test_a_swap_past_the_shift_limit_is_not_blamed_on_a_flight_that_has_started():
    tower = Tower(flight("S", "0740"), *alike("ABCD", "0800"), now="0740").report("S", "off-block")
    refused, warned = tower.verdict("A", "D", what_if=False), tower.verdict("A", "D")
    assert (refused.mark, refused.brief) == (Mark.REFUSED, "shift 3 > 2")
    assert (warned.past_shift_limit, warned.cost_s, set(warned.ttots)) == (True, 0, {2, 5})
