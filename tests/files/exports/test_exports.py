import csv
import json
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pypdf
import pytest

import dman_gui
from dman_gui.files.airports import load_airport
from dman_gui.files.exports import (
    COLUMNS,
    Export,
    Selection,
    cdm_text,
    clipboard_text,
    export_plan,
    json_text,
    write_export,
)
from dman_gui.files.exports.summary import status_text
from dman_gui.files.lists import import_table, pasted_table, read_list
from dman_gui.files.samples import demo
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import Closure, Deicing, DeicingPlace, LowVisibility
from dman_gui.model.plan import Status
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period
from dman_gui.solver.planner import solve_fcfs

EIGHT = 1772352000
RISKY = ["=1+2", "+SUM(A1)", "-2+3", "@A1", "'=quoted", "<b>bold</b>", '东航, "5101"']


def scenario_of(*flights, **more):
    made = (
        Flight(
            **{"id": n, "callsign": f"TST{n}", "type": "A320", "runway": "34", "eobt": EIGHT} | f
        )
        for n, f in enumerate(flights, 1)
    )
    return Scenario(airport=load_airport("zspd"), flights=tuple(made), **more)


def varied(**more):
    return scenario_of(
        {"state": FlightState.AIRBORNE, "aobt": EIGHT, "atot": EIGHT + 600},
        {"tobt": EIGHT + 300, "apron": "7R", "dest": "ZBAA", "fix": "HSN"},
        {"eobt": None, "tobt": EIGHT, "taxi_s": 751, "weight": 2.125},
        {"eobt": None, "etot": EIGHT + 1200, "intersection": True, "type": "XXXX"},
        {"ctot": EIGHT + 3000, "stand": "51", "position": (31.15, 121.8), "sid": "ODULO1D"},
        {"pin": EIGHT + 7200, "state": FlightState.READY, "asrt": EIGHT},
        {"ctot": EIGHT + 5000, "slot_window_s": (300, 270), "allowed_runways": ("34", "35R")},
        {"intersection": True, "intersection_name": "N7"},
        *({"callsign": text, "remark": text} for text in RISKY),
        **more,
    )


def written(scenario, path, selection=None):
    export_plan(scenario, solve_fcfs(scenario), path, selection)
    return path


def meaning(scenario):
    kept = (
        "callsign fix dest sid stand position intersection tobt ctot pin weight state atot remark"
        " allowed_runways slot_window_s intersection_name"
    )
    return {
        planned.flight.callsign: (
            *(getattr(planned.flight, name) for name in kept.split()),
            *(planned.runway, planned.wake, planned.taxi_s, planned.etot, planned.ttot),
        )
        for planned in solve_fcfs(scenario).flights
    }


@pytest.mark.parametrize("offset_s", [None, -16200])
@pytest.mark.parametrize("extension", ["csv", "tsv", "xlsx", "json"])
def test_an_export_opens_again_with_the_same_meaning_and_passes_check(
    tmp_path, extension, offset_s
):
    scenario = varied(utc_offset_s=offset_s)
    path = written(scenario, tmp_path / f"plan.{extension}")
    again = read_list(path, scenario.airport).scenario
    assert meaning(again) == meaning(scenario)
    assert again.utc_offset_s == offset_s
    assert dman_gui.check(path, "zspd", max_shift=0).breaches == ()


@pytest.mark.parametrize("place", DeicingPlace)
def test_deicing_is_not_counted_twice_on_opening_again(tmp_path, place):
    measures = (Deicing(place=place, duration_s=540),)
    scenario = scenario_of({}, {"eobt": None, "etot": EIGHT + 3600}, measures=measures)
    again = read_list(written(scenario, tmp_path / "plan.csv"), scenario.airport).scenario
    assert meaning(replace(again, measures=measures)) == meaning(scenario)


def test_json_carries_the_arrivals(tmp_path):
    arrival = Arrival(id=2, callsign="IN1", eldt=EIGHT + 900, runway="34", type="B738")
    path = written(scenario_of({}, arrivals=(arrival,)), tmp_path / "plan.json")
    assert read_list(path, load_airport("zspd")).scenario.arrivals == (arrival,)


def test_a_format_1_plan_is_still_what_is_written():
    path = Path(__file__).parents[1] / "samples" / "plan-format-1.json"
    scenario = read_list(path).scenario
    plan = replace(
        solve_fcfs(scenario), status=Status.OPTIMAL, lower_bound_s=180.0, solve_time_s=0.001
    )
    assert json_text(Export(scenario, plan)) == path.read_text()


def test_csv_has_a_mark_for_excel_the_contracts_columns_first_and_no_formula(tmp_path):
    text = written(varied(), tmp_path / "plan.csv").read_bytes().decode()
    assert text.startswith("\ufeffcallsign,type,wake,runway,fix,eobt,etot,ttot,tsat,delay_s,")
    cells = [cell for row in csv.reader(text.splitlines()) for cell in row]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))]


def test_a_workbook_has_time_cells_and_no_formula(tmp_path):
    sheet = openpyxl.load_workbook(written(varied(), tmp_path / "plan.xlsx")).active
    assert sheet.cell(2, COLUMNS.index("ttot") + 1).value == datetime(2026, 3, 1, 8, 10)
    assert "f" not in {cell.data_type for row in sheet for cell in row}
    assert set(RISKY) <= {cell.value for cell in sheet["A"]}


def test_the_clipboards_text_can_be_pasted_back():
    scenario = varied()
    pasted = pasted_table(clipboard_text(Export(scenario, solve_fcfs(scenario))))
    assert meaning(import_table(pasted, scenario.airport).scenario) == meaning(scenario)


def test_a_pdf_has_every_flight_with_its_text_as_typed(tmp_path):
    scenario = varied()
    more = tuple(replace(flight, id=100 + flight.id) for flight in demo().flights)
    scenario = replace(scenario, flights=scenario.flights + more)
    pages = pypdf.PdfReader(written(scenario, tmp_path / "plan.pdf")).pages
    text = "".join(page.extract_text() for page in pages)
    assert [flight.callsign for flight in scenario.flights if flight.callsign not in text] == []
    assert "Page 2 of 2" in text


def foggy_what_if(**more):
    closure = Closure(runway="34", start=EIGHT, end=EIGHT + 7200)
    fog = LowVisibility(interval_s=150, runways=("35R",))
    scenario = scenario_of({}, {}, measures=(closure, fog), **more)
    return Export(scenario, solve_fcfs(scenario), branch="Fog")


CONDITIONS = (
    "What-if “Fog”. Measures: Runway 34 is closed from 08:00 until 10:00; "
    "Low visibility: 2:30 between take-offs (35R)."
)


def test_a_pdf_names_its_branch_and_measures_and_gives_totals_as_times(tmp_path):
    write_export(foggy_what_if(), tmp_path / "plan.pdf")
    text = pypdf.PdfReader(tmp_path / "plan.pdf").pages[0].extract_text()
    assert CONDITIONS in " ".join(text.split())
    assert "Total delay 3:31:14; FCFS 3:31:14." in text


def test_with_a_clock_a_pdf_gives_a_tsat_in_whole_minutes(tmp_path):
    path = written(scenario_of({}, now=EIGHT - 30), tmp_path / "plan.pdf")
    text = " ".join(pypdf.PdfReader(path).pages[0].extract_text().split())
    assert "Main branch. As of 07:59:30. No measures." in text
    assert "08:00 08:00 08:15:00" in text


def test_a_workbook_has_them_on_a_sheet_that_is_not_offered_as_a_list(tmp_path):
    write_export(foggy_what_if(), tmp_path / "plan.xlsx")
    summary = dict(openpyxl.load_workbook(tmp_path / "plan.xlsx")["DMAN summary"].values)
    assert summary["Conditions"] == CONDITIONS
    assert summary["Total delay"] == timedelta(hours=3, minutes=31, seconds=14)
    notices = read_list(tmp_path / "plan.xlsx", load_airport("zspd")).notices
    assert not [notice for notice in notices if "sheet" in notice or "branch" in notice]


def test_json_and_csv_name_a_what_if_and_json_has_its_measures():
    document = json.loads(json_text(foggy_what_if(now=EIGHT)))
    assert (document["branch"], document["now"]) == ("Fog", "2026-03-01T08:00:00")
    assert [measure["kind"] for measure in document["measures"]] == ["closure", "low_visibility"]
    rows = csv.DictReader(clipboard_text(foggy_what_if()).splitlines(), delimiter="\t")
    assert [row["branch"] for row in rows] == ["Fog", "Fog"]


def test_the_cdm_plugins_text_is_in_utc():
    scenario = scenario_of({}, {"ctot": EIGHT + 2400}, utc_offset_s=8 * 3600)
    assert cdm_text(Export(scenario, solve_fcfs(scenario))).splitlines() == [
        "TST1,000000,000000,001500,ctot,flowRestriction,",
        "TST2,000000,002000,003500,0040,flowRestriction,",
    ]


def test_a_selection_takes_a_runway_and_a_half_open_period(tmp_path):
    scenario = scenario_of({}, {"runway": "35R"}, {"eobt": EIGHT + 600})
    selection = Selection(("34",), Period(EIGHT + 900, EIGHT + 1500))
    document = json.loads(written(scenario, tmp_path / "plan.json", selection).read_text())
    assert [flight["callsign"] for flight in document["flights"]] == ["TST1"]


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json", "pdf"])
def test_an_empty_selection_is_still_a_file(tmp_path, extension):
    assert written(varied(), tmp_path / f"plan.{extension}", Selection(("35R",))).stat().st_size


def test_a_count_of_thousands_of_digits_is_a_json_integer():
    scenario = scenario_of({})
    export = Export(scenario, solve_fcfs(scenario), figures={"optimal_sequences": 10**5000})
    assert json.loads(json_text(export), parse_int=len)["optimal_sequences"] == 5001


@pytest.mark.parametrize("status", [Status.WINDOW_OPTIMAL, Status.TIME_LIMIT])
def test_an_unproven_plan_shows_its_gap_and_is_not_called_optimal(status):
    text = status_text(replace(solve_fcfs(scenario_of({}, {})), status=status, lower_bound_s=37.0))
    assert "optimal" not in text.lower()
    assert "Lower bound 0:37 of delay, gap 50.0%" in text


def test_an_unknown_extension_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"must end in one of \.csv"):
        written(varied(), tmp_path / "plan.doc")
