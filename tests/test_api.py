import pandas as pd
import pytest

import dman_gui


def test_a_file_plans_and_its_frame_passes_check():
    result = dman_gui.plan("pudong-paper", settings=dman_gui.Settings(window_s=None))
    frame = result.to_frame()
    assert result.plan.total_delay_s == frame["delay_s"].sum() == 1002
    assert dman_gui.check(frame, "zspd").breaches == ()
    frame.loc[1, "ttot"] -= pd.Timedelta(seconds=1)
    assert [breach.seconds for breach in dman_gui.check(frame, "zspd").breaches] == [1]


def test_a_frame_may_have_an_index_zones_numbers_and_gaps():
    frame = pd.DataFrame(
        {
            "Flight No": ["A1", "B2"],
            "runway": [34, None],
            "eobt": pd.to_datetime(["2026-03-01 08:00", "2026-03-01 09:00"]).tz_localize("+08:00"),
            "ctot": [pd.NaT, pd.NaT],
            "taxi_min": [pd.Timedelta(minutes=10), pd.NA],
        }
    ).set_index("Flight No")
    ttots = dman_gui.plan(frame, "zspd").to_frame()["ttot"]
    assert [ttot.isoformat()[11:] for ttot in ttots] == ["08:10:00+08:00", "09:15:00+08:00"]


def test_bad_input_names_its_record():
    with pytest.raises(dman_gui.InputError, match="DataFrame, record 2, column eobt"):
        dman_gui.plan(pd.DataFrame({"callsign": ["A", "B"], "eobt": ["08:00", "soon"]}))


def test_a_method_may_be_given_by_its_name():
    result = dman_gui.plan("pudong-paper", settings=dman_gui.Settings(method="fcfs"))
    assert result.plan.status == "fcfs"
    with pytest.raises(dman_gui.InputError, match="optimal or fcfs"):
        dman_gui.Settings(method="quickest")


def test_flights_that_are_no_file_or_frame_are_refused_plainly():
    with pytest.raises(TypeError, match="a path or a DataFrame, not list"):
        dman_gui.plan([{"callsign": "A1", "eobt": "0800"}])
