import json
import shutil
from collections import Counter
from dataclasses import fields, replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dman_gui.files.airports import load_airport
from dman_gui.files.samples import SAMPLES, demo
from dman_gui.model.errors import ConflictError, InputError
from dman_gui.model.flight import FlightState
from dman_gui.model.times import to_datetime
from dman_gui.rules.departures import resolve
from dman_gui.solver.planner import solve_fcfs
from dman_gui.training.actions import Verb
from dman_gui.training.controllers import simulate
from dman_gui.training.debrief import debrief
from dman_gui.training.exercise import Controller, Help, Variation
from dman_gui.training.files.exercises import builtin_exercises, load_exercise, save_exercise
from dman_gui.training.files.history import History
from dman_gui.training.files.recordings import load_recording, save_recording
from dman_gui.training.making import TrafficMix, from_scenario, generate
from dman_gui.training.replay import Replay
from dman_gui.training.scoring import figures_of
from dman_gui.training.simulation import Simulation
from tests.support.cases import rows
from tests.support.training import at, exercise

FOLDER = Path(__file__).parent / "samples"
SAMPLE = FOLDER / "exercise-format-1.toml"
TEXT = SAMPLE.read_text(encoding="utf-8")


@pytest.fixture
def report():
    return debrief(simulate(exercise("A A320 08:00"), Controller.PLAN, 1), Help.PLAN)


def written(tmp_path, text):
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    return tmp_path / "mine.toml"


def test_the_format_1_exercise_is_read_across_midnight():
    sample = load_exercise(SAMPLE)
    assert [(f.eobt - sample.start) // 60 for f in sample.flights] == [5, 5, 7, 13, 17, 19, 16]
    assert (sample.seed, sample.help, sample.goals.queue_s) == (7, Help.HINTS, 150)
    assert (sample.events[3].change.start - sample.start) // 60 == 25
    assert figures_of(simulate(sample, Controller.PLAN, 1)).departed == 6


@pytest.mark.parametrize("name", [*builtin_exercises(), str(SAMPLE)])
def test_a_saved_exercise_is_read_back_the_same(name, tmp_path):
    original = load_exercise(name)
    save_exercise(original, tmp_path / f"{original.name}.toml")
    assert load_exercise(tmp_path / f"{original.name}.toml") == original


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2", "from a newer DMAN"),
        ('lesson = "Cope."', 'leson = "Cope."', "did you mean 'lesson'"),
        ('airport = "zspd"', 'airport = "zspx"', "did you mean 'zspd'"),
        ('airport = "zspd"', 'airport = "gone.toml"', "gone.toml"),
        ('start = "23:45"', 'start = "03:00"', "after the last flight"),
        ("max_shift = 3", "max_shift = -1", "number of places"),
        ('fix = "NXD"', 'fix = "NXX"', "no fix 'NXX'"),
        ('"CSH404"', '"cca101"', "in the exercise already"),
        ('eobt = "00:02"', 'eobt = "25:99"', "is not a time"),
        ('eobt = "00:02"', "eobt = 2027-03-01T00:02:00", "two days"),
        ("taxi_s = 40", "taxi_s = forty", "not valid TOML"),
        ('["MED1", "CSH404"]', '["MED1", "CSH4"]', "no flight"),
        ("score = 75", "score = 175", "100"),
        ("interval_s = 360", 'interval_s = "long"', "whole number"),
        ('callsign = "DKH505"\ntobt', 'callsign = "DKH550"\ntobt', "did you mean 'DKH505'"),
        ('runway = "34", from', 'runway = "43", from', "no runway '43'"),
        (
            '[[event]]\nat = "23:59"\ntext = "Good night."',
            '[[event]]\nat = "23:59"',
            "needs a text",
        ),
    ],
)
def test_a_broken_exercise_names_its_line_and_cause(old, new, words, tmp_path):
    start = TEXT.index(f"\n{old}") + 1 if f"\n{old}" in TEXT else TEXT.index(old)
    with pytest.raises(InputError) as caught:
        load_exercise(written(tmp_path, TEXT[:start] + new + TEXT[start + len(old) :]))
    assert caught.value.line == TEXT[:start].count("\n") + 1
    assert words in caught.value.cause


@settings(max_examples=120)
@given(
    line=st.sampled_from([n for n, line in enumerate(TEXT.split("\n")) if "=" in line]),
    value=st.sampled_from(
        ['""', '"x"', "0", "-1", "1e99", "true", "[]", "{}", "[{}]", '"08:00"', "0001-01-01", "nan"]
    ),
)
def test_any_value_anywhere_gives_a_run_or_a_clear_error(tmp_path_factory, line, value):
    lines = TEXT.split("\n")
    head, _, tail = lines[line].rpartition("=")
    lines[line] = f"{head}= {value}{tail[tail.index('}') :] if '}' in tail else ''}"
    path = written(tmp_path_factory.mktemp("exercise"), "\n".join(lines))
    try:
        loaded = load_exercise(path)
    except InputError as error:
        assert error.source == str(path)
    else:
        assert Simulation(loaded, 1, optimised=False).now == loaded.start


def test_every_field_of_an_exercise_and_a_recording_is_stored(tmp_path):
    """Each field has some value other than its default, so one that is not stored would be lost."""
    sample = load_exercise(SAMPLE)
    sample = replace(
        sample,
        briefing="Two\nlines",
        credit="Mine",
        variation=Variation(ready_early_s=1, ready_late_s=2, taxi_s=3),
    )
    sample = replace(sample, goals=replace(sample.goals, slots_missed=1, stopped=2))
    run = Simulation(sample, 3, optimised=False, early_starts=False)
    recording = debrief(run, Help.NONE).recording
    event = next(event for event in sample.events if event.text and event.change)
    for record in (recording, sample, sample.variation, sample.goals, *sample.goals.order, event):
        unset = [f.name for f in fields(record) if getattr(record, f.name) in (f.default, {})]
        # The format's number stores `has_results`, which is false only in format 1.
        assert unset == (["has_results"] if record is recording else [])
    save_recording(recording, tmp_path / "all.dmanrun")
    assert load_recording(tmp_path / "all.dmanrun") == recording


def test_the_stored_keys_and_defaults_are_those_of_the_samples(user_folder, report, tmp_path):
    def without_airport(path):
        data = json.loads(path.read_text(encoding="utf-8"))
        del data["exercise"]["airport"]
        return data

    sample = FOLDER / "recording-format-2.dmanrun"
    save_recording(load_recording(sample), tmp_path / "again.dmanrun")
    assert without_airport(tmp_path / "again.dmanrun") == without_airport(sample)
    (user_folder / "training").mkdir()
    path = Path(
        shutil.copy(FOLDER / "history-format-1.json", user_folder / "training/history.json")
    )
    before = json.loads(path.read_text())["runs"]
    History().add(report)
    assert json.loads(path.read_text())["runs"][:1] == before
    variation = exercise("A A320 08:00", "").variation
    assert variation == Variation(ready_early_s=120, ready_late_s=45, taxi_s=25)


def test_the_example_in_the_instructors_page_runs(tmp_path):
    page = (Path(__file__).parents[2] / "docs" / "instructor.md").read_text(encoding="utf-8")
    example = load_exercise(written(tmp_path, page.split("```")[1].removeprefix("toml")))
    assert figures_of(simulate(example, Controller.PLAN, 1)).departed == 3


def test_traffic_may_come_from_a_list_beside_the_file(tmp_path):
    (tmp_path / "day.csv").write_text("callsign,type,eobt\nA1,A320,08:00\nA1,A320,09:00\n")
    path = written(tmp_path, 'title = "T"\nairport = "zspd"\nflight_list = "day.csv"')
    assert [flight.callsign for flight in load_exercise(path).flights] == ["A1", "A1/2"]


def test_traffic_may_be_generated_and_then_says_that_it_is_made_up(tmp_path):
    table = '[generate]\nfrom = "07:00"\nminutes = 30\nrate = 40\nfixes = { hsn = 1 }'
    made = load_exercise(written(tmp_path, f'title = "T"\nairport = "zspd"\n{table}'))
    assert (len(made.flights), {f.fix for f in made.flights}) == (20, {"HSN"})
    assert "made up" in made.credit


def test_generated_traffic_keeps_its_rate_and_mixes_and_repeats_by_seed():
    airport = load_airport("zspd")
    mixes = {"fleet": {"A320": 3, "B77W": 1}, "fixes": {"HSN": 1, "NXD": 1}}
    traffic = TrafficMix(start=at("06:00"), rate=100, length_s=36_000, **mixes)
    flights = generate(airport, traffic)
    assert len({flight.callsign for flight in flights}) == 1000
    assert Counter(f.type for f in flights)["B77W"] == pytest.approx(250, abs=45)
    assert Counter(f.fix for f in flights)["HSN"] == pytest.approx(500, abs=50)
    assert flights == generate(airport, traffic) != generate(airport, replace(traffic, seed=2))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_scenario_becomes_an_exercise_with_the_same_etots(sample, tmp_path):
    scenario = sample.load()
    save_exercise(from_scenario(scenario), tmp_path / "made.toml")
    made = load_exercise(tmp_path / "made.toml").scenario
    assert [d[1:5] for d in resolve(made)] == [d[1:5] for d in resolve(scenario)]


def test_flown_flights_return_to_their_stands_and_cancelled_ones_stay_out():
    first, second, *rest = demo().flights
    flown = replace(first, state=FlightState.AIRBORNE, aobt=first.eobt + 400, atot=first.etot + 500)
    flights = (flown, replace(second, state=FlightState.CANCELLED), *rest)
    made = from_scenario(replace(demo(), flights=flights))
    assert (len(made.flights), made.flights[0].state) == (39, FlightState.PLANNED)
    assert made.ready == {first.callsign: flown.aobt}


def test_the_format_1_recording_replays_to_its_result():
    figures = figures_of(Replay(load_recording(FOLDER / "recording-format-1.dmanrun")).final)
    assert (figures.total_delay_s, figures.queue_s, figures.stopped_clearances) == (120, 120, 1)


def takeoffs(run):
    times = ("asrt", "asat", "aobt", "atot")
    return [
        {"callsign": a.callsign, "runway": a.runway}
        | {name: to_datetime(getattr(a, name)).isoformat() for name in times}
        | {"delay_s": str(a.delay_s(run.now)), "queue_s": str(a.queue_s(run.now))}
        for a in run.departed
    ]


@pytest.mark.parametrize("name", ["runway-change", "ended-early"])
def test_a_format_1_recording_gives_the_takeoffs_that_its_own_release_gave(name, tmp_path):
    replay = Replay(load_recording(FOLDER / f"{name}-format-1.dmanrun"))
    expected = rows(FOLDER / f"{name}-format-1.takeoffs.csv")
    assert takeoffs(replay.final) == expected
    save_recording(replay.recording, tmp_path / "again.dmanrun")
    assert takeoffs(load_recording(tmp_path / "again.dmanrun").played()) == expected


def test_no_later_planner_alters_a_format_2_recording_or_its_score(monkeypatch):
    recording = load_recording(FOLDER / "recording-format-2.dmanrun")

    def replayed():
        report = debrief(recording.played(), recording.help, recorded=recording)
        return takeoffs(report.own.run), report.own.figures, report.own.score

    def refuse(*_):
        raise ConflictError("this planner allows no move")

    today = replayed()
    monkeypatch.setattr("dman_gui.training.simulation.solve", solve_fcfs)
    monkeypatch.setattr("dman_gui.training.simulation.as_move", refuse)
    assert replayed() == today
    assert {Verb.REROUTE, Verb.SWAP} <= {action.verb for action in recording.actions}
    assert (len(today[0]), today[2]) == (18, 6)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"format": 1', '"format": 3', "newer DMAN"),
        ('"format": 1', '"format": 2', "needs a runway"),
        ("dman-recording", "dman-scenario", "not a DMAN recording"),
        ('"verb": "clear"', '"verb": "dance"', "actions"),
        ('"end": "2026', '"end": "2126', "four days"),
        ('"actions": [', '"actions": ', "damaged"),
    ],
)
def test_a_damaged_or_newer_recording_is_refused(old, new, words, tmp_path):
    text = (FOLDER / "recording-format-1.dmanrun").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=words):
        load_recording(written(tmp_path, text.replace(old, new, 1)))


def test_the_format_1_history_is_read_and_two_windows_both_add_to_it(user_folder, report):
    (user_folder / "training").mkdir()
    shutil.copy(FOLDER / "history-format-1.json", user_folder / "training" / "history.json")
    for history in (History(), History()):
        history.add(report)
    history = History()
    assert [entry.score for entry in history.entries] == [23, 100, 100]
    assert history.recording(history.entries[-1]) == report.recording


@pytest.mark.parametrize("text", ["{", json.dumps({"kind": "dman-history", "format": 2})])
def test_a_damaged_or_newer_history_is_reported_and_left_alone(text, user_folder, report):
    path = user_folder / "training" / "history.json"
    path.parent.mkdir()
    path.write_text(text)
    history = History()
    history.add(report)
    assert (path.read_text(), len(history.entries)) == (text, 1)
    assert "history.json" in history.problem


def test_runs_outlast_an_unwritable_folder_and_are_written_when_it_recovers(user_folder, report):
    (user_folder / "training").write_text("a file is in the way")
    history = History()
    history.add(report)
    assert "could not be added" in history.problem
    assert history.recording(history.entries[0]) == report.recording
    (user_folder / "training").unlink()
    history.add(report)
    assert (history.problem, len(History().entries)) == ("", 2)
