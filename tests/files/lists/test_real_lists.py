"""Other people's lists plan with no code written for them."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from dman_gui.files.lists import AmbiguityError, ListMapping, load_mapping, read_list
from dman_gui.model.times import DAY, to_datetime
from dman_gui.solver.planner import solve_fcfs


@pytest.mark.parametrize(
    ("name", "mapping", "departures", "first"),
    [
        ("zbtj_2017-08-03.csv", "tianjin", 254, ("TGW187", "2017-08-03 09:20")),
        ("zspd_sample_zh.csv", None, 550, ("SC4604", "2016-01-16 15:10")),
        ("cn_contest_2018F_InputData.xlsx", None, 753, ("NV3118", "2018-01-19 12:40")),
        ("egll_realops_2022.csv", None, 471, ("BAW83", "22:30")),
        ("eham_2025-08-01.csv", "schiphol", 562, ("SQ7395", "2025-08-01 03:10")),
        ("klax_bts_head.csv", None, 4720, ("DL309", "2022-01-01 22:20")),
    ],
)
def test_a_real_list_plans(shared, name, mapping, departures, first):
    saved = mapping and load_mapping(Path(__file__).parent / "mappings" / f"{mapping}.toml")
    scenario = read_list(shared / "samples" / name, None, saved).scenario
    flight = scenario.flights[0]
    assert flight.callsign == first[0]
    assert f"{to_datetime(flight.eobt):%Y-%m-%d %H:%M}".endswith(first[1])
    assert len(solve_fcfs(scenario).flights) == departures


@pytest.mark.parametrize(
    ("name", "needs_hint", "departures", "arrivals"),
    [
        ("cn_contest_2018F_InputData.xlsx", False, 753, 753),
        ("egll_realops_2022.csv", False, 471, 0),
        ("kiad_board.json", False, 338, 0),
        ("klax_bts_head.csv", False, 4720, 0),
        ("ksfo_2025-07.csv", False, 7064, 7039),  # Two more arrivals are cancelled.
        ("zspd_sample_zh.csv", False, 550, 0),
        ("eham_2025-08-01.csv", True, 562, 2020),
        ("lfpg_flights.txt", True, 795, 778),
        ("zbaa_2014-04_departures.csv", True, 23_129, 0),
        ("zbtj_2017-08-03.csv", True, 254, 245),
    ],
)
def test_a_real_list_needs_at_most_its_first_hint(shared, name, needs_hint, departures, arrivals):
    path = shared / "samples" / name
    scenario = read_list(path, None, first_hint(path) if needs_hint else None).scenario
    waiting = [f for f in scenario.flights if f.state.sequenced and f.atot is None]
    assert (len(waiting), len(scenario.arrivals)) == (departures, arrivals)
    assert sum(flight.ctot is not None for flight in waiting) == (164 if "lfpg" in name else 0)


def first_hint(path):
    try:
        answers = read_list(path).doubts[0].answers
    except AmbiguityError as question:
        answers = question.answers
    return answers[0].applied_to(ListMapping())


def test_guangzhous_codeshares_are_merged_and_its_bare_dates_are_midnight(shared):
    path = shared / "samples" / "zggg_2016-09.csv"
    flights = read_list(
        path, None, replace(first_hint(path), day=date(2016, 9, 14))
    ).scenario.flights
    at_midnight = sum(flight.eobt % DAY == 0 for flight in flights)
    assert (len(flights) - at_midnight, at_midnight) == (591, 4)
