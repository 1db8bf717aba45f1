import json
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dman_gui.files.airports import (
    airport_from_data,
    airport_to_toml,
    load_airport,
    revise_airport,
    write_taxi,
)
from dman_gui.files.scenarios import read_day, write_day
from dman_gui.files.toml import parse_toml
from dman_gui.model.airport import Taxi
from dman_gui.model.day import Branch
from dman_gui.model.errors import InputError
from dman_gui.model.layout import Stand
from dman_gui.training.controllers import simulate
from dman_gui.training.exercise import Controller, Help
from dman_gui.training.files.exercises import load_exercise, save_exercise
from dman_gui.training.files.recordings import load_recording, save_recording
from dman_gui.training.recording import Recording
from tests.files.test_stored_formats import fields_never_set
from tests.support.layouts import small_layout
from tests.support.training import exercise

SAMPLES = Path(__file__).parents[1] / "samples"
AIRPORT = SAMPLES / "airport-layout-format-1.toml"
SCENARIO = SAMPLES / "scenario-every-key-format-2.dman"
TEXT = AIRPORT.read_text(encoding="utf-8")


@pytest.fixture
def copy(tmp_path):
    path = tmp_path / "field.toml"
    path.write_text(TEXT, encoding="utf-8")
    return path


def test_the_sample_sets_every_field_of_a_layout_and_is_written_as_it_was():
    airport = load_airport(AIRPORT)
    assert fields_never_set(airport.layout) == []
    assert airport.layout.nodes == small_layout().nodes
    assert airport_to_toml(airport, "Made up, to use every key of a layout.") == TEXT


@given(st.text(min_size=1, max_size=20), st.floats(-9000, 9000))
def test_any_name_and_any_number_come_back_exactly(name, x):
    layout = replace(small_layout(), stands=(Stand(name, (x, 0.1), 12.25),))
    airport = replace(load_airport(AIRPORT), layout=layout)
    assert parse_toml(airport_to_toml(airport), "", airport_from_data) == airport


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('9,10,"A1"', '9,28,"A1"', "edges[9]: there is no number 28 in nodes, whose 28 rows"),
        ('9,10,"A1"', '9,-1,"A1"', "there is no number -1 in nodes"),
        ('9,10,"A1"', '9,9,"A1"', "its two ends are in one place"),
        ('9,10,"A1"', "9", "'9' is not a valid row of: start, end, name"),
        ('10,0,"A1","F",false,[0]', '10,0,"A1","F",false,[2]', "no number 2 in runways"),
        ('180,"F",21', '180,"F",99', "stands[1]: there is no number 99 in nodes"),
        ('180,"F",21', '180,"G",21', "is not a valid row of: name, x, y, heading"),
        ('"2",1000', '"1",1000', "'1' is given twice"),
        ('"18",1500', '"9",1500', "'09' is given twice"),
        ('"27",3000,0', '"27",0,0', "its two ends are in one place"),
        ("2200,-100", "2200,NaN", "is not a valid row of: x, y"),
        ("2200,-100", "2200,1e30", "is not a valid row of: x, y"),
        ("700,-520]", "700]", "needs a y for each x"),
        ('"outline",[700,-380', '"hole",[700,-380', "a hole needs an outline"),
        ("format = 1\norigin", "format = 2\norigin", "from a newer DMAN"),
        ("origin = [50.0", "origin = [95.0", "layout.origin[1]"),
    ],
)
def test_a_spoilt_layout_is_refused_at_its_line(copy, old, new, message):
    copy.write_text(TEXT.replace(old, new), encoding="utf-8")
    with pytest.raises(InputError) as error:
        load_airport(copy)
    assert message in str(error.value)
    assert error.value.line == TEXT[: TEXT.index(old)].count("\n") + 1


def test_new_taxi_times_leave_the_layout_as_it_is(copy):
    airport = replace(load_airport(copy), taxi=Taxi(default_s=600))
    write_taxi(airport, copy)
    assert load_airport(copy) == airport
    assert copy.read_text(encoding="utf-8").endswith(TEXT[TEXT.index("[layout]") :])


def test_a_layout_is_replaced_removed_and_added_with_the_files_comments_kept(copy):
    copy.write_text(TEXT.replace("[taxi]", "[taxi] # mine"), encoding="utf-8")
    first = load_airport(copy)
    for layout in (small_layout(), None, first.layout):
        revise_airport(replace(first, layout=layout), copy)
        assert load_airport(copy).layout == layout
        assert "[taxi] # mine" in copy.read_text(encoding="utf-8")


def test_a_real_layout_takes_the_place_of_a_schematic_and_gives_it_back(copy):
    copy.write_text('icao = "EGLL"\nlayout = "schematic"\n[runways.09L] # mine\n', encoding="utf-8")
    drawn = load_airport(copy)
    for airport in (replace(drawn, layout=small_layout()), drawn):
        revise_airport(airport, copy)
        assert load_airport(copy) == airport
        assert "[runways.09L] # mine" in copy.read_text(encoding="utf-8")


def test_a_hash_in_a_stands_name_is_not_taken_for_a_comment(copy):
    airport = load_airport(copy)
    # A new order of the runways cannot be made in place, so the comments are gathered.
    revise_airport(replace(airport, runways=dict(reversed(airport.runways.items()))), copy)
    lines = copy.read_text(encoding="utf-8").splitlines()
    assert [line for line in lines if line.startswith("#")] == TEXT.splitlines()[:1]


def test_a_scenario_holds_each_layout_once(tmp_path):
    day, path = read_day(SCENARIO), tmp_path / "day.dman"
    fog = day.branches["Fog"].decisions
    others = {
        name: Branch(replace(fog, airport=replace(fog.airport, layout=layout)))
        for name, layout in {"Rebuilt": small_layout(), "Same": replace(fog.airport.layout)}.items()
    }
    day = replace(day, branches={**day.branches, **others})
    write_day(day, path)
    assert len(json.loads(path.read_bytes())["layouts"]) == 2
    assert read_day(path) == day


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"layout": 0', '"layout": 1', "branches.Fog.airport.layout: there is no layout 1"),
        ("\\n9,10,", "\\n9,99,", "layouts[1].edges[9]: there is no number 99"),
    ],
)
def test_a_spoilt_layout_in_a_scenario_is_named(tmp_path, old, new, message):
    path = tmp_path / "day.dman"
    path.write_text(SCENARIO.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(InputError) as error:
        read_day(path)
    assert message in str(error.value)


def test_an_exercise_and_its_recording_keep_the_layout(tmp_path):
    layout, plain = load_airport(AIRPORT).layout, exercise("A A320 08:00")
    scenario = replace(plain.scenario, airport=replace(plain.scenario.airport, layout=layout))
    drill, path = replace(plain, scenario=scenario), tmp_path / "drill.toml"
    save_exercise(drill, path)
    assert load_exercise(path).scenario.airport.layout == layout
    assert "\n120,0\n" in path.read_text(encoding="utf-8")
    assert "layout" in tomllib.loads(path.read_text(encoding="utf-8"))["airport"]

    save_recording(
        Recording.of(simulate(drill, Controller.PLAN, 1), Help.NONE), tmp_path / "run.json"
    )
    assert load_recording(tmp_path / "run.json").exercise.scenario.airport.layout == layout
