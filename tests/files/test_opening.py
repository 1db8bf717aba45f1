import pytest

import dman_gui
from dman_gui.model.times import to_datetime

CLOSURE = '[[closure]]\nrunway = "35R"\nfrom = {}\nuntil = {}\n'
MDI = '[[mdi]]\ndests = ["{}"]\ninterval_s = 600\n'


@pytest.fixture
def files(tmp_path):
    def files(flights, measures):
        (tmp_path / "list.csv").write_text(flights)
        (tmp_path / "day.toml").write_text(measures)
        return {"flights": tmp_path / "list.csv", "measures": tmp_path / "day.toml"}

    return files


def plan(files):
    return dman_gui.plan(airport="zspd", settings=dman_gui.Settings(method="fcfs"), **files)


@pytest.mark.parametrize(
    ("eobt", "start", "end"),
    [
        ("08:00", "2020-01-01T08:10:00", "2020-01-01T08:25:00"),
        ("23:50", "2020-01-02T00:00:00", "2020-01-02T00:25:00"),
    ],
)
def test_a_list_without_dates_takes_its_day_from_the_measures(files, eobt, start, end):
    result = plan(files(f"callsign,eobt\nA1,{eobt}\n", CLOSURE.format(start, end)))
    assert to_datetime(result.plan.flights[0].ttot).isoformat() == end
    assert "The list has no dates, so it takes its day from the measures." in result.notices


@pytest.mark.parametrize("day", ["2020-01-01T", ""])
def test_a_list_of_ttots_alone_is_judged_against_measures_on_its_own_day(files, day):
    closure = CLOSURE.format(f"{day}08:10:00", f"{day}08:25:00")
    report = dman_gui.check(airport="zspd", **files("callsign,ttot\nA1,08:20\n", closure))
    assert [(breach.rule, breach.seconds) for breach in report.breaches] == [("closure", 300)]


def test_a_list_with_dates_keeps_them(files):
    closure = CLOSURE.format("2020-01-01T08:10:00", "2020-01-01T08:25:00")
    result = plan(files("callsign,eobt\nA1,2020-02-01 08:00\n", closure))
    assert to_datetime(result.plan.flights[0].ttot).isoformat() == "2020-02-01T08:15:00"


@pytest.mark.parametrize(
    ("pattern", "dests", "delay_s"),
    [
        ("ZB*", ("PEK", "TSN"), 600),
        ("ZBAA", ("PEK", "ZBAA"), 600),
        ("PEK", ("ZBAA", "ZBAA"), 600),
        ("P*", ("ZBAA", "ZBAA"), 74),
        ("L*", ("LHR", "CDG"), 74),
    ],
)
def test_an_interval_knows_a_destination_by_either_code(files, pattern, dests, delay_s):
    rows = "".join(f"A1,A320,{dest},0800\n" for dest in dests)
    result = plan(files(f"callsign,type,dest,eobt\n{rows}", MDI.format(pattern)))
    assert result.plan.total_delay_s == delay_s


def test_an_interval_that_no_flight_is_under_gets_a_notice(files):
    result = plan(files("callsign,eobt\nA1,0800\n", MDI.format("ZB*")))
    assert "No flight is under the departure interval for ZB*." in result.notices
