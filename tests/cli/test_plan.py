"""`dman plan`, `dman check`, `dman map`, and the ways into the console."""

import csv
import io
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from dman_gui.cli.planning import SearchOptions
from dman_gui.files.samples import demo
from dman_gui.files.scenarios import write_day
from dman_gui.model.day import Day
from dman_gui.model.settings import Method, Settings

CLOSURE = '[[closure]]\nrunway = "34"\nfrom = 2026-03-01T08:10:00\nuntil = 2026-03-01T08:25:00\n'


def test_json_has_the_papers_result_in_whole_numbers(dman):
    run = dman("plan pudong-paper --window all --format json")
    document = json.loads(run.out, parse_float=str)
    figures = ("total_delay_s", "weighted_delay_s", "lower_bound_s", "fcfs_total_delay_s")
    assert [document[name] for name in figures] == [1002, 1002, 1002, 1150]
    assert (run.status, document["format"], document["status"]) == (0, 1, "optimal")
    assert "Wang et al. 2015" in run.err


def test_csv_has_exactly_the_contracts_columns_and_no_mark(dman):
    assert dman("plan pudong-paper --method fcfs --format csv").out.splitlines()[:2] == [
        "callsign,type,wake,runway,fix,eobt,etot,ttot,tsat,delay_s",
        "CSN6374,A320,M,34,HSN,2015-03-01T07:39:15,2015-03-01T08:00:00,"
        "2015-03-01T08:00:00,2015-03-01T07:39:15,0",
    ]


def test_the_table_ends_with_the_papers_figures_beside_first_come(dman):
    ending = [" ".join(line.split()) for line in dman("plan pudong-paper").out.splitlines()[-7:]]
    assert ending[:2] == ["Plan FCFS", "Total delay (s) 1,002 1,150"]
    assert [line.split()[0] for line in ending[2:]] == ["Last", "Flights", *["Delayed"] * 3]


def test_a_saved_scenario_plans_with_its_own_settings(dman):
    scenario = replace(demo(), settings=Settings(method=Method.FCFS))
    write_day(Day.of(scenario), Path("day.dman"))
    assert json.loads(dman("plan day.dman --format json").out)["status"] == "fcfs"


def test_with_weights_the_table_shows_the_sum_that_was_made_least(dman):
    run = dman("plan list.csv", "callsign,type,eobt,weight\nA,A320,0800,1\nB,A320,0800,5\n")
    assert "Weighted delay (s) 60 300" in " ".join(run.out.split())


def test_check_says_that_flown_flights_are_not_judged(dman):
    run = dman("check list.csv", "callsign,ttot,atot\nA,0800,0800\nB,0800,0800\n")
    assert (run.status, "2 had left" in run.out) == (0, True)


def test_two_alike_flights_have_two_equal_cost_sequences(dman):
    run = dman(
        "plan list.csv --count --format json", "callsign,type,eobt\nA,A320,0800\nB,A320,0800\n"
    )
    assert json.loads(run.out)["optimal_sequences"] == 2


@pytest.mark.parametrize(
    ("options", "horizon"),
    [
        ({}, (1800, 900, True)),
        ({"window": "10"}, (600, 300, False)),
        ({"window": "all"}, (None, 900, False)),
        ({"step": "45"}, (2700, 2700, False)),
        ({"window": "20", "step": "5", "refine": True}, (1200, 300, True)),
        ({"refine": False}, (1800, 900, False)),
    ],
)
def test_a_window_or_step_means_the_plain_receding_horizon(options, horizon):
    settings = SearchOptions(**options).applied_to(demo()).settings
    assert (settings.window_s, settings.step_s, settings.refine) == horizon


def test_now_measures_and_a_selection_reach_the_plan(dman):
    Path("m.toml").write_text(CLOSURE)
    run = dman(
        "plan list.csv --airport zspd --measures m.toml --day 2026-03-01 --now 0803 --format csv "
        "--method fcfs --until 08:30",
        "callsign,type,fix,eobt\nA,A320,HSN,0800\nB,A320,NXD,0800\nC,A320,NXD,0900\n",
    )
    ttots = {row["callsign"]: row["ttot"][11:] for row in csv.DictReader(io.StringIO(run.out))}
    assert ttots == {"A": "08:25:00", "B": "08:18:00"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--window soon", "--window"),
        ("--window nan", "--window"),
        ("--window 10 --step 20", "step must not be longer"),
        ("--max-shift -1", "--max-shift"),
        ("--time-limit -1", "time limit"),
        ("--airport zspx", "did you mean 'zspd'"),
        ("--configuration south", "no configuration"),
        ("--column calsign=1", "did you mean 'callsign'"),
        ("--column eobt=STD", "no column 'STD'"),
        ("--runway 99", "no runway"),
        ("-o plan.doc", "must end in"),
        ("-o list.csv", "replace the list itself"),
        ("--method fcfs -o nowhere/plan.csv", "cannot be written"),
    ],
)
def test_a_bad_option_ends_with_status_2_and_its_cause(dman, options, message):
    run = dman(f"plan list.csv {options}", "callsign,eobt\nA,0800\n")
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_a_question_names_the_options_that_answer_it(dman):
    asked = dman("plan list.csv --method fcfs", "callsign,eobt\nA,01/02/2026 08:00\n")
    assert asked.status == 2
    assert "--month-first" in asked.err
    assert "2026-01-02" in dman("plan list.csv --method fcfs --month-first").out


def test_a_mapping_made_from_options_reads_the_list_again(dman):
    assert dman("map list.csv --column callsign=Vol -o m.toml", "Vol,STD\nAF1,0800\n").status == 0
    assert "AF1" in dman("plan list.csv --method fcfs --mapping m.toml").out


def test_a_files_text_is_neither_markup_nor_a_terminal_command(dman):
    out = dman("plan list.csv --method fcfs", "callsign,eobt\n[bold]x[/]\x1b[2J,0800\n").out
    assert "[bold]x[/]" in out
    assert "\x1b" not in out


def test_a_written_plan_passes_check_and_nothing_is_printed(dman):
    assert dman("plan pudong-peak -o plan.xlsx")[:2] == (0, "")
    assert dman("check plan.xlsx --max-shift 2")[:2] == (0, "No breach among 40 flights.\n")


def test_check_needs_little_more_than_callsigns_and_ttots(dman):
    run = dman(
        "check list.csv --airport zspd",
        "callsign,type,fix,ttot\nA1,A320,HSN,0800\nB2,A320,HSN,0802\n",
    )
    assert run.status == 1
    assert "B2 at 08:02:00 is 120 s behind A1, 60 s short of 180 s" in run.out
    assert dman("check list.csv", "callsign,ttot\nA1,0800\nB2,0805\n").status == 0
    assert dman("check list.csv", "callsign,eobt\nA1,0800\n").status == 2


def test_check_judges_measures_and_the_shift_limit_only_when_given(dman):
    Path("m.toml").write_text(CLOSURE)
    rows = "callsign,runway,etot,ttot\nA,34,0800,0820\nB,34,0801,0805\n"
    line = "check list.csv --airport zspd --day 2026-03-01"
    assert dman(line, rows).status == 0
    assert "1 place from" in dman(f"{line} --max-shift 0").out
    assert "closed" in dman(f"{line} --measures m.toml").out


@pytest.mark.parametrize(("etot", "status"), [("0800", 1), ("0840", 0)])
def test_a_missed_slot_is_a_breach_unless_no_plan_can_keep_it(dman, etot, status):
    run = dman("check list.csv", f"callsign,etot,ctot,ttot\nA,{etot},0810,0840\n")
    assert run.status == status
    assert "misses its slot" in (run.out if status else run.err)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_dman_says_so_and_prints_the_demos_plan(dman, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    run = dman("")
    assert (run.status, "no display" in run.err, "40 flights" in run.out) == (0, True, True)


def test_the_module_runs_in_any_locale_and_first_come_loads_no_heavy_library(tmp_path):
    (tmp_path / "list.csv").write_text("callsign,eobt\n东航1,0800\n", encoding="utf-8")
    command = [sys.executable, "-X", "importtime", "-m", "dman_gui", "plan", tmp_path / "list.csv"]
    done = subprocess.run(
        [*command, "--method", "fcfs"],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        capture_output=True,
        encoding="utf-8",
        check=True,
    )
    assert "东航1" in done.stdout
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"PySide6", "pandas", "numba", "openpyxl", "reportlab", "airportsdata"}


def test_open_takes_measures_and_the_reading_options(dman, monkeypatch):
    opened = []
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setattr("dman_gui.cli.console._run", lambda source, *_: opened.append(source))
    Path("day.toml").write_text(CLOSURE)
    dman("open list.csv --airport zspd --measures day.toml --column eobt=2", "callsign,x\nA1,0800")
    scenario = opened[0].scenario
    assert [measure.runway for measure in scenario.measures] == ["34"]
    assert [flight.callsign for flight in scenario.flights] == ["A1"]
