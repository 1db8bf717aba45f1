"""Other people's lists plan with no code written for them."""

from pathlib import Path

import pytest

from dman_gui.files.lists import load_mapping, read_list
from dman_gui.model.times import to_datetime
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
