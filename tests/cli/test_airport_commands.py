import pytest

from dman_gui.cli import main
from dman_gui.files.airports import load_airport


def dman(*arguments):
    with pytest.raises(SystemExit) as done:
        main([str(argument) for argument in arguments])
    return done.value.code


def test_import_cdm_writes_an_airport_that_plans(tmp_path, capsys):
    (tmp_path / "rate.txt").write_text("ZZZZ:09=20_10\nZZZZ:27=\nYYYY:18=30_10")
    (tmp_path / "day.csv").write_text("callsign,type,etot\nA1,A320,0800\nB2,A320,0800")
    airport = tmp_path / "airport.toml"
    assert dman("import-cdm", tmp_path, "--icao", "ZZZZ", "-o", airport) == 0
    assert "rate.txt, line 2: left out" in capsys.readouterr().err
    assert dman("plan", tmp_path / "day.csv", "--airport", airport, "--method", "fcfs") == 0
    assert "08:03:00" in capsys.readouterr().out


def test_calibrate_draws_reports_and_copies_the_airport_with_new_times(tmp_path, capsys):
    rows = [f"2026-01-0{day} {hour}:00,{hour}:12,4,34" for day in (1, 2) for hour in range(10, 16)]
    (tmp_path / "past.csv").write_text("\n".join(["aobt,atot,apron,runway", *rows]))
    copy = tmp_path / "airport.toml"
    assert dman("calibrate", tmp_path / "past.csv", "--airport", "zspd", "-o", copy) == 0
    report = capsys.readouterr().out
    assert all(words in report for words in ("15:00", "█", "A constant", "[taxi]"))
    assert load_airport(copy).taxi.aprons[-1].taxi_s == {"34": 720, "35R": 480}
    assert "Wang et al." in copy.read_text()


def test_calibrate_will_not_write_over_its_history(tmp_path):
    history = tmp_path / "past.csv"
    history.write_text("aobt,atot")
    assert dman("calibrate", history, "-o", history) == 2
    assert history.read_text() == "aobt,atot"
