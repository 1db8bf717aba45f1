from dataclasses import replace
from threading import Timer

import pytest

from benchmarks.cases import hub_day
from dman_gui.model.answers import Mark, Outcome
from dman_gui.model.choices import Insert, Ladder, LadderKind, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.measures import Closure
from dman_gui.model.plan import Status
from dman_gui.model.settings import Settings
from dman_gui.model.times import DAY, to_datetime
from dman_gui.solver import planner
from dman_gui.solver.planner import RejectedPlanError, solve
from dman_gui.solver.queries.counting import count_sequences
from dman_gui.solver.queries.moves import MoveEvaluator
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.solver.stop import CancelledError, Stop
from tests.support.building import at, flight, ids, scenario
from tests.support.cases import CASES, DAYS, KNOWN, load, rows


def name(known):
    return f"{known.flights}-{known.max_shift}"


@pytest.fixture(scope="module")
def paper():
    case = load("zspd-published.csv")
    return Outcome(case, solve(case))


def test_the_papers_times_are_reproduced_to_the_second(paper):
    found = {
        p.flight.callsign: [str(to_datetime(time)) for time in (p.ttot, p.tsat, p.fcfs_ttot)]
        for p in paper.plan.flights
    }
    expected = {
        row.pop("callsign"): [*row.values()] for row in rows(CASES / "zspd-published.expected.csv")
    }
    assert found == expected
    assert (paper.plan.total_delay_s, paper.plan.fcfs_total_delay_s) == (1002, 1150)


@pytest.mark.parametrize("known", KNOWN, ids=name)
def test_one_exact_search_proves_the_known_optimum(known):
    plan = solve(known.load(window_s=None))
    assert (plan.status, plan.fcfs_total_delay_s) == (Status.OPTIMAL, known.fcfs_delay_s)
    assert plan.total_delay_s == plan.lower_bound_s == known.optimal_delay_s


@pytest.mark.parametrize("known", KNOWN, ids=name)
def test_the_default_settings_come_within_half_a_percent(known):
    assert solve(known.load()).total_delay_s <= 1.005 * known.optimal_delay_s


@pytest.mark.parametrize("known", DAYS, ids=name)
def test_the_horizon_alone_comes_within_half_a_percent_on_a_real_day(known):
    plan = solve(known.load(refine=False))
    assert plan.lower_bound_s <= known.optimal_delay_s <= plan.total_delay_s
    assert plan.total_delay_s <= 1.005 * known.optimal_delay_s


def test_a_horizon_that_misses_the_optimum_does_not_claim_it():
    plan = solve(load("peak-40x1-1.csv", refine=False))
    assert (plan.status, plan.total_delay_s > 16154) == (Status.WINDOW_OPTIMAL, True)


def test_the_linate_instances_reach_their_weighted_optima(shared):
    folder = shared / "cases" / "linate"
    for row in rows(folder / "optima.csv"):
        plan = solve(load(row["flights"], "liml.toml", folder, window_s=None, max_shift=None))
        assert plan.status is Status.OPTIMAL
        assert plan.weighted_delay_s == int(row["optimal_weighted_delay_s"])


def too_hard(**settings):
    peaks = [load(f"peak-{size}.csv") for size in ("40x2-1", "40x2-2", "60x1-2", "30x2-1")]
    flights = [flight for peak in peaks for flight in peak.flights]
    flights = [replace(f, id=n, weight=1 + n % 7 / 4) for n, f in enumerate(flights)]
    return replace(peaks[0], flights=tuple(flights), settings=Settings(max_shift=None, **settings))


@pytest.mark.parametrize("window_s", [None, 1800])
@pytest.mark.parametrize("limit_s", [0, 0.1])
def test_under_a_time_limit_the_plan_is_valid_and_says_how_far_off_it_may_be(window_s, limit_s):
    plan = solve(too_hard(window_s=window_s, time_limit_s=limit_s))
    assert plan.status is Status.TIME_LIMIT
    assert 0 < plan.lower_bound_s < plan.weighted_delay_s
    assert plan.weighted_delay_s <= sum(p.flight.weight * p.fcfs_delay_s for p in plan.flights)


def test_a_running_search_can_be_cancelled_from_another_thread(paper):
    stop = Stop()
    Timer(0.1, stop.cancel).start()
    with pytest.raises(CancelledError):
        solve(too_hard(window_s=None), stop)


def test_a_plan_with_a_breach_is_never_returned(monkeypatch):
    real = planner.translate

    def everyone_at_once(*given):
        translation = real(*given)
        return replace(translation, fcfs=translation.problem.flights["release"])

    monkeypatch.setattr(planner, "translate", everyone_at_once)
    with pytest.raises(RejectedPlanError, match="120 s short"):
        planner.solve_fcfs(scenario(flight("A", "0800"), flight("B", "0800")))


def test_a_backlog_of_more_than_64_flights_in_one_window_is_proven():
    day = load("kewr-2013-04-15.csv", window_s=None)
    start = day.flights[0].eobt + 3600
    closed = replace(day, measures=(Closure(runway="22R", start=start, end=start + 4 * 3600),))
    plan = solve(closed)
    assert sum(start <= p.etot < start + 4 * 3600 for p in plan.flights) > 64
    assert plan.status is Status.OPTIMAL
    assert solve(replace(closed, settings=Settings())).total_delay_s == plan.total_delay_s


def test_a_backlog_that_never_clears_is_planned_with_a_narrow_beam_and_says_so():
    peak = load("peak-40x2-1.csv")
    flights = [replace(f, eobt=f.eobt + 900 * n) for n in range(30) for f in peak.flights]
    plan = solve(replace(peak, flights=tuple(replace(f, id=n) for n, f in enumerate(flights))))
    assert plan.status is Status.TIME_LIMIT
    assert plan.lower_bound_s < plan.total_delay_s < 0.9 * plan.fcfs_total_delay_s


@pytest.mark.parametrize(("seed", "runways"), [(1, 4), (3, 2), (5, 2)])
def test_runways_that_share_fixes_recover_from_a_closure_close_to_the_bound(seed, runways):
    hub = hub_day(seed=seed)
    start = at("0800")
    closures = [
        Closure(runway=name, start=start, end=start + 7200)
        for name in list(hub.airport.runways)[:runways]
    ]
    plan = solve(replace(hub, measures=tuple(closures)))
    assert plan.lower_bound_s <= plan.total_delay_s < 1.12 * plan.lower_bound_s


def test_an_empty_list_has_an_empty_plan():
    plan = solve(scenario())
    assert (plan.flights, plan.status, count_sequences(scenario())) == ((), Status.OPTIMAL, 1)


def test_a_mistyped_year_is_named():
    with pytest.raises(ConflictError, match="mistyped"):
        solve(scenario(flight("A", "0800"), flight("B", eobt=at("0800") + 200 * 365 * DAY)))


def test_the_paper_has_eight_equal_cost_sequences(paper):
    assert count_sequences(paper.scenario) == 8


def test_thirty_identical_flights_are_counted_without_being_listed():
    flights = [flight(f"F{number}", "0800") for number in range(30)]
    count = count_sequences(scenario(*flights, settings=Settings(max_shift=None)))
    assert count == 265252859812191058636308480000000


@pytest.mark.parametrize(
    ("runway", "one", "other", "mark", "cost_s"),
    [
        ("35R", "CCA1216", "CCA1258", Mark.FREE, 0),
        ("35R", "CCA1216", "DKH1221", Mark.COSTLY, 40),
        ("35R", "CCA1216", "SIA827", Mark.REFUSED, 0),
        ("34", "CSH9171", "DKH1163", Mark.FREE, 0),
        ("34", "CSH9171", "CQH8833", Mark.COSTLY, 148),
    ],
)
def test_swaps_in_the_papers_plan(paper, runway, one, other, mark, cost_s):
    number = ids(paper.scenario)
    verdict = MoveEvaluator(paper).evaluate(
        Swap(Ladder(LadderKind.RUNWAY, runway), number[one], number[other])
    )
    assert (verdict.mark, verdict.cost_s) == (mark, cost_s)


def test_only_what_if_goes_past_the_shift_limit_or_to_another_runway(paper):
    number, evaluator = ids(paper.scenario), MoveEvaluator(paper)
    far = Swap(Ladder(LadderKind.RUNWAY, "35R"), number["CCA1216"], number["SIA827"])
    across = Insert(Ladder(LadderKind.RUNWAY, "34"), number["CCA1216"], 8)
    assert [evaluator.evaluate(move).brief for move in (far, across)] == [
        "shift 3 > 2",
        "other runway",
    ]
    warned = evaluator.evaluate(far, what_if=True)
    assert (warned.mark, warned.brief) == (Mark.COSTLY, "shift 3 > 2")
    moved = evaluator.drop(evaluator.evaluate(across, what_if=True)).plan
    assert moved.ladders[across.ladder][8].flight.callsign == "CCA1216"


def test_a_delay_is_traced_back_to_its_cause(paper):
    chain = Reasons(paper).chain(ids(paper.scenario)["CSH9177"])
    assert [reason.text for reason in chain] == [
        "3:00 behind DKH1163, ODULO interval",
        "3:00 behind CSH9171, ODULO interval",
    ]
