import pytest

from dman_gui.files.airports import load_airport, write_taxi
from dman_gui.files.history import study_taxi_times
from dman_gui.model.airport import Apron
from dman_gui.model.errors import InputError


def rows():
    """Made-up nights on which taxiing takes 10 min, and 1 min more for each other departure."""
    for day in (13, 14):
        for quarter, departures in enumerate((1, 3, 2, 4)):
            for number in range(departures):
                minute = 15 * quarter + number
                taxi = 10 + departures - 1
                off = f"{(23 + (minute + 2 + taxi) // 60) % 24:02}:{(minute + 2 + taxi) % 60:02}"
                airline = ("AAA", "BBB")[number % 2]
                yield {
                    "callsign": f"{airline}{minute}",
                    "date": f"2026-01-{day}",
                    "std": f"23:{minute:02}",
                    "out": f"23:{minute + 2:02}",
                    "off": off,
                    "taxi": taxi,
                }


@pytest.fixture
def history(tmp_path):
    def write(header, row, extra=""):
        lines = [header, *(row.format(**cells) for cells in rows()), extra]
        (tmp_path / "history.csv").write_text("\n".join(lines), encoding="utf-8")
        return tmp_path / "history.csv"

    return write


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("callsign,date,eobt,aobt,atot", "{callsign},{date},{std},{out},{off}"),
        ("callsign,date,eobt,aobt,atot,taxi_min", "{callsign},{date},{std},{out},{off},99"),
        ("Flight;Date;Off-block;Take-off", "{callsign};{date};{out};{off}"),
        ("aobt,atot", "{date} {out},{off}"),
        ("Flight No,Date,STD,Taxi-Out time (Minutes)", "{callsign},{date},{std},{taxi}"),
        ("flight,date,pb_time,dep_taxi,taxiway,arr_taxi", "{callsign},{date},{out},{taxi},B,4"),
        ("航班号,日期,实际撤轮挡时间,实际起飞时间", "{callsign},{date},{out},{off}"),
    ],
)
def test_each_usual_form_of_history_gives_the_same_table(history, header, row):
    study = study_taxi_times(history(header, row))
    taxi = study.airport.taxi
    assert (taxi.default_s, taxi.per_departure_s, study.calibration.days) == (600, 60, 2)
    assert not any("plan afresh" in notice for notice in study.notices)
    assert not any("one airline" in caveat for caveat in study.caveats)


def test_rows_that_cannot_be_used_are_named_and_leave_the_fit_alone(history):
    times = ("08:00,08:00", "09:00,08:55", "soon,", "10:00,")
    bad = "\n".join(f"XXX1,2026-01-13,{pair}" for pair in times)
    study = study_taxi_times(
        history("callsign,date,aobt,atot", "{callsign},{date},{out},{off}", bad)
    )
    skipped = [notice.split(":")[0] for notice in study.notices if notice.startswith("Skipped")]
    assert skipped == [f"Skipped line {line}" for line in (22, 23, 24, 25)]
    assert (study.airport.taxi.default_s, study.calibration.flights) == (600, 20)


@pytest.mark.parametrize("name", ["taxi_sec", "planned taxi", "taxi-in", "taxiway"])
def test_another_column_about_taxiing_is_not_taken_for_the_taxi_out_minutes(history, name):
    with pytest.raises(InputError, match="Name them with --column"):
        study_taxi_times(history(f"callsign,date,eobt,{name}", "{callsign},{date},{std},{taxi}"))


def test_beijing_is_fitted_with_no_options_and_beats_a_constant_on_unseen_days(shared):
    fit = study_taxi_times(shared / "samples" / "zbaa_2014-04_departures.csv").calibration
    assert (fit.flights, fit.days) == (23_129, 29)
    assert [round(errors.mean_absolute_s / 60, 1) for errors in fit.held_out] == [6.0, 6.8]


def test_a_schedule_and_take_offs_alone_are_not_taxi_times(history):
    with pytest.raises(InputError, match="needs actual off-block and take-off times"):
        study_taxi_times(history("callsign,date,eobt,atot", "{callsign},{date},{std},{off}"))


def test_a_busy_stand_on_no_apron_becomes_one(history):
    path = history("callsign,date,aobt,atot,stand,rwy", "{callsign},{date},{out},{off},12,9")
    aprons = study_taxi_times(path).airport.taxi.aprons
    assert aprons == (Apron(name="Stand 12", taxi_s={"9": 600}, stands=("12",)),)


@pytest.mark.parametrize(
    "taxi",
    [
        "",
        "taxi = { default_min = 3 }\n",
        "taxi.default_min = 3\n",
        "[taxi]\ndefault_min = 3\n",
        "[taxi.aprons]\nn = { 27 = 4, stands = ['1*'] }  # north\n",
        "[taxi.aprons.N]\n09 = 1\n27 = 4\n[stability]\n[taxi]\ndefault_min = 3\n",
        "[taxi.aprons.N]\n9 = 1\n[taxi.aprons.S]\n27 = 2\n",
    ],
)
def test_only_the_taxi_figures_of_an_existing_file_change(history, tmp_path, taxi):
    head, tail = "# My notes\nicao = 'ZZZZ'\n", "[runways.09]  # the long one\n[runways.27]\n"
    target = tmp_path / "airport.toml"
    target.write_text(head + taxi + tail)
    path = history("callsign,date,aobt,atot,apron", "{callsign},{date},{out},{off},N")
    study = study_taxi_times(path, load_airport(target))
    write_taxi(study.airport, target)
    assert load_airport(target) == study.airport
    assert study.airport.taxi.aprons[0].taxi_s["09"] == 600
    kept = (head + tail).splitlines() + ["# north"] * ("# north" in taxi)
    assert all(line in target.read_text() for line in kept)


def test_a_file_of_another_airport_is_left_whole(tmp_path):
    target = tmp_path / "airport.toml"
    target.write_text("runways = ['18']")
    with pytest.raises(InputError, match="do not fit it"):
        write_taxi(load_airport("zspd"), target)
    assert target.read_text() == "runways = ['18']"


def test_one_airlines_real_history_says_what_it_cannot_show(shared):
    study = study_taxi_times(shared / "samples" / "klax_bts_head.csv")
    assert (study.calibration.flights, study.calibration.days) == (4650, 66)
    for words in ("one airline (DL)", "no arrivals", "No apron", "not clearly better"):
        assert words in " ".join(study.caveats)


def test_a_column_headed_atot_is_still_named_in_the_notices(tmp_path):
    path = tmp_path / "history.csv"
    rows = (f"TST{n},{8 + n:02}:00,{8 + n:02}:12,x" for n in range(12))
    path.write_text("\n".join(["callsign,AOBT,ATOT,ATOT source", *rows]))
    codes = [notice.code for notice in study_taxi_times(path).notices]
    assert "list.columns-unused" in codes
    assert "list.all-flown" not in codes
