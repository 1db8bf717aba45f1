import re
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from dman_gui.cli import main
from dman_gui.language import ENGLISH, use_language, worded
from dman_gui.model.errors import InputError
from dman_gui.model.measures import StartupStop
from dman_gui.training.actions import Verb
from dman_gui.training.controllers import follow_plan, simulate
from dman_gui.training.debrief import debrief
from dman_gui.training.decisions import costliest_decisions
from dman_gui.training.exercise import Controller, Event, Help
from dman_gui.training.files.exercises import builtin_exercises, load_exercise, save_exercise
from dman_gui.training.files.history import History
from dman_gui.training.files.printing import save_debrief
from dman_gui.training.files.recordings import load_recording, save_recording
from dman_gui.training.goals import list_goals
from dman_gui.training.recording import Recording
from dman_gui.training.simulation import Simulation
from tests.support.training import at, exercise, work

pytestmark = pytest.mark.usefixtures("chinese")


def english_in(*texts):
    """Abbreviations, callsigns and fixes are in capitals, so small letters make an English word."""
    words = set(re.findall(r"[A-Za-z][a-z]{2,}", " ".join(map(worded, texts))))
    return words - {"Esc", "Wang", "nycflights"}


def wake_order_report():
    return debrief(simulate(load_exercise("wake-order"), Controller.FCFS, 1), Help.NONE)


@pytest.mark.parametrize("name", builtin_exercises())
def test_every_text_of_a_built_in_exercise_is_translated(name):
    lesson = load_exercise(name)
    texts = [lesson.title, lesson.lesson, lesson.briefing, lesson.credit]
    texts += [event.text for event in lesson.events] + [
        goal.text for goal in list_goals(lesson.goals)
    ]
    if lesson.scenario.airport.icao == "ZZZZ":
        texts.append(lesson.scenario.airport.name)
    assert english_in(*texts) == set()


def test_a_users_copy_of_a_built_in_exercise_is_not_translated(tmp_path):
    save_exercise(load_exercise("slots"), tmp_path / "slots.toml")
    assert worded(load_exercise(tmp_path / "slots.toml").title) == "Slots"


def test_a_recording_is_translated_except_for_what_a_user_wrote(tmp_path):
    run = Simulation(replace(load_exercise("closure"), lesson="Mine."), 1, optimised=False)
    run.inject(Event(run.now, text="Slots"))
    save_recording(Recording.of(run, Help.NONE), tmp_path / "a.dmanrun")
    read = load_recording(tmp_path / "a.dmanrun").exercise
    assert (worded(read.title), worded(read.lesson)) == ("跑道关闭与恢复", "Mine.")
    assert [worded(event.text) for event in read.events] == ["有报告称跑道上有外来物。", "Slots"]


def test_a_stopped_clearance_is_translated_after_it_has_been_saved(tmp_path):
    run = work(exercise("A A320 08:00"), "07:58")
    run.inject(Event(run.now, StartupStop(end=at("08:10"))))
    run.advance(at("08:01"))
    run.do(Verb.APPROVE, "A")
    save_recording(Recording.of(run, Help.NONE), tmp_path / "a.dmanrun")
    (stopped,) = load_recording(tmp_path / "a.dmanrun").played().stopped
    assert worded(stopped.text) == "已阻止：暂停开车至 08:10。"


def test_the_history_is_stored_in_english_and_read_in_chinese(user_folder):
    History().add(wake_order_report())
    assert (user_folder / "training" / "history.json").read_bytes().isascii()
    assert worded(History().entries[0].title) == "尾流排序"


def test_what_is_saved_does_not_depend_on_the_language(tmp_path):
    saved = []
    for language in ("zh", ENGLISH):
        use_language(language)
        report = wake_order_report()
        save_recording(report.recording, tmp_path / "a.dmanrun")
        save_exercise(report.recording.exercise, tmp_path / "a.toml")
        saved.append([(tmp_path / name).read_bytes() for name in ("a.dmanrun", "a.toml")])
    assert saved[0] == saved[1]


def test_the_log_of_a_run_with_every_kind_of_event_has_no_english():
    sample = load_exercise(Path(__file__).parent / "samples" / "exercise-format-1.toml")
    events = tuple(replace(event, text="") for event in sample.events if event.change)
    run = follow_plan(Simulation(replace(sample, events=events), 1, optimised=False))
    assert len(run.log) > 30
    assert english_in(*(entry.text for entry in run.log)) == set()


def test_the_pdf_has_no_english(tmp_path):
    report = wake_order_report()
    try:
        save_debrief(report, costliest_decisions(report.recording), tmp_path / "a.pdf")
    except InputError as error:
        assert error.cause.code == "export.no-chinese-font"
        pytest.skip("no Chinese font is installed")
    text = "".join(page.extract_text() for page in PdfReader(tmp_path / "a.pdf").pages)
    assert "更好的做法" in text
    assert english_in(text) == set()


def test_replay_prints_no_english_but_its_json_stays_english(tmp_path, capsys):
    save_recording(wake_order_report().recording, tmp_path / "a.dmanrun")
    printed = []
    for form in ("table", "json"):
        with pytest.raises(SystemExit):
            main(["replay", str(tmp_path / "a.dmanrun"), "--format", form])
        printed.append(capsys.readouterr().out)
    assert "尾流排序" in printed[0]
    assert (english_in(printed[0]), printed[1].isascii()) == (set(), True)


def test_the_systems_reason_for_an_unwritable_history_is_translated(user_folder):
    folder = user_folder / "training"
    folder.write_text("a file is in the way")
    history = History()
    history.add(wake_order_report())
    before, after = worded(history.problem).split(str(folder))
    assert not english_in(before, after)
