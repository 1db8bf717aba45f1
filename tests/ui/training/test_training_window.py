import threading

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from dman_gui.files.samples import demo
from dman_gui.model.flight import FlightState
from dman_gui.solver.search import optimiser
from dman_gui.training.actions import Verb
from dman_gui.training.files.exercises import load_exercise
from dman_gui.training.files.history import History
from dman_gui.training.files.recordings import load_recording
from dman_gui.ui.common import theme
from dman_gui.ui.common.form import Form
from dman_gui.ui.training import app
from tests.support.training import at, exercise, order

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def pair():
    return exercise("H B77W 08:00; M A320 08:00")


def open_form(trainee, action):
    trainee.window.menus.actions[action].trigger()
    return next(form for form in trainee.window.findChildren(Form) if form.isVisible())


def test_a_whole_exercise_from_briefing_to_debrief_with_no_search_on_the_gui_thread(
    trainee, monkeypatch, pick_file, tmp_path
):
    threads, optimise = set(), optimiser.optimise

    def watched(*arguments):
        threads.add(threading.current_thread())
        return optimise(*arguments)

    monkeypatch.setattr(optimiser, "optimise", watched)
    window = trainee.window
    assert "Eight departures" in window.lobby.briefing.text()
    trainee.press("Return")
    trainee.follow_to_the_debrief()
    assert window.debriefing.score.text() == "100"
    assert window.debriefing.verdict.text() == "You matched the optimiser."
    assert threads and threading.main_thread() not in threads
    pick_file(tmp_path / "debrief.pdf")
    trainee.click("PDF…")
    assert "Score 100" in PdfReader(tmp_path / "debrief.pdf").pages[0].extract_text()
    trainee.click("Next exercise")
    assert window.lobby.exercise.name == "fix-interleaving"
    assert "goals met" in window.lobby.list.item(0).text()
    assert [entry.score for entry in History().entries] == [100]
    assert window.saving.unsaved == []


def test_strips_are_worked_by_mouse_and_a_short_clearance_is_stopped_on_screen(trainee, pair):
    trainee.begin(pair, "No advice")
    trainee.click("Next")
    trainee.click_strip("H", Verb.APPROVE)
    trainee.click_strip("M", Verb.APPROVE)
    trainee.click("Next")
    trainee.click_strip("H", Verb.CLEAR)
    trainee.click_strip("M", Verb.CLEAR)
    assert "120 s short of 120 s (wake H→M)" in trainee.position.due_bar.text.text()
    assert [s.callsign for s in trainee.position.board.bays[FlightState.AT_RUNWAY].strips] == ["M"]


def test_the_keyboard_alone_selects_resequences_holds_and_starts(trainee, pair):
    trainee.begin(pair, "No advice")
    trainee.press("Down", "Down", "E")
    assert order(trainee.run) == "MH"
    trainee.press("N", "H", "S")
    assert [a.verb for a in trainee.run.actions] == [Verb.SWAP, Verb.HOLD, Verb.APPROVE]
    assert trainee.run.aircraft["H"].state is FlightState.OFF_BLOCK


def test_next_does_not_skip_a_flight_that_is_due(trainee, pair):
    trainee.begin(pair, "Plan shown")
    trainee.press("N", "N")
    assert (trainee.run.now, trainee.position.due_bar.text.text()[:8]) == (at("08:00"), "M is due")


def test_a_drag_shows_its_cost_and_then_gives_exactly_that(trainee, pair):
    trainee.begin(pair, "Plan shown")
    timeline = trainee.position.ladders.timeline
    start, end, before = trainee.label("H"), trainee.label("M"), trainee.run.outcome.plan
    QTest.mousePress(timeline.viewport(), LEFT, pos=start)
    QTest.mouseMove(timeline.viewport(), end + QPoint(30, 0))
    trainee.wait(lambda: timeline.drag.verdict)
    assert timeline.drag.card.lines[-1] == "Total delay +1:00."
    QTest.mouseRelease(timeline.viewport(), LEFT, pos=end + QPoint(30, 0))
    trainee.settle()
    assert trainee.run.outcome.plan.total_delay_s - before.total_delay_s == 60


def test_clicking_two_labels_only_selects_them(trainee, pair):
    trainee.begin(pair, "Plan shown")
    timeline = trainee.position.ladders.timeline
    for name in "MH":
        QTest.mouseClick(timeline.viewport(), LEFT, pos=trainee.label(name))
        trainee.wait(lambda: timeline.drag is None)
    assert (trainee.position.selected, trainee.run.actions) == ("H", ())
    assert "1:00 behind M" in trainee.position.about.text()


@pytest.mark.parametrize(("level", "hinted"), [("Hints on request", True), ("No advice", False)])
def test_without_the_plan_the_optimiser_speaks_only_in_hints(trainee, pair, level, hinted):
    trainee.begin(pair, level)
    trainee.click_strip("M")
    assert (order(trainee.run), "behind" in trainee.position.about.text()) == ("HM", False)
    trainee.press("I")
    assert trainee.position.due_bar.text.text().startswith("Put M before H") is hinted


def test_the_clock_stops_for_what_is_due_and_goes_on_when_it_is_done(trainee):
    trainee.begin(exercise("A A320 08:00"), "Plan shown")
    trainee.press(*["Plus"] * 5)
    for _ in range(16):
        trainee.press("Period")
    trainee.press("Space")
    trainee.wait(lambda: not trainee.runner.clock.playing)
    assert (trainee.runner.clock.speed, trainee.run.now) == (60, at("08:00"))
    trainee.press("Return")
    assert trainee.runner.clock.playing


def test_a_costly_decision_is_replayed_taken_over_and_mended(trainee, pair):
    trainee.begin(pair, "No advice")
    trainee.follow_to_the_debrief()
    assert trainee.window.debriefing.score.text() == "66"
    trainee.click("See it")
    trainee.wait(lambda: trainee.run)
    assert "You started H ahead of M" in trainee.position.due_bar.text.text()
    trainee.position.scrubber.setValue(9 * 60)
    trainee.settle()
    assert (trainee.position.header.clock.text(), len(trainee.run.departed)) == ("08:06:00", 1)
    trainee.position.scrubber.setValue(3 * 60)
    trainee.settle()
    trainee.click("Take over from here")
    trainee.press("L", "Left", "Up", "Return")
    trainee.follow_to_the_debrief()
    assert [(e.score, e.retaken) for e in History().entries] == [(66, False), (100, True)]


def test_an_injected_closure_changes_the_run_and_is_saved_in_its_exercise(
    trainee, pair, pick_file, tmp_path
):
    trainee.begin(pair, "Plan shown")
    form = open_form(trainee, "inject_Closure")
    form.fields["Until"].setText("0750")
    form.accept()
    assert "must end after it starts" in form.problem.text()
    form.fields["Until"].setText("0820")
    form.accept()
    trainee.settle()
    assert trainee.run.outcome.plan.flights[0].ttot == at("08:20")
    pick_file(tmp_path / "mine.toml")
    trainee.window.menus.actions["save_exercise"].trigger()
    assert load_exercise(tmp_path / "mine.toml").events == trainee.run.exercise.events


def test_every_kind_of_event_can_be_injected_from_its_dialog(trainee):
    trainee.begin(exercise("A A320 08:30; B A320 08:30"), "No advice")
    names = [name for name in trainee.window.menus.actions if name.startswith("inject_")]
    # This airport has no taxiways.
    names.remove("inject_TaxiwayClosure")
    assert not trainee.window.menus.actions["inject_TaxiwayClosure"].isEnabled()
    for name in names:
        form = open_form(trainee, name)
        for field, text in (("Callsign", "X1"), ("Destinations", "*"), ("Announcement", "Now.")):
            if field in form.fields:
                form.fields[field].setText(text)
        form.accept()
        trainee.settle()
    assert len(trainee.run.exercise.events) == len(names) == 12


def test_made_up_traffic_joins_the_exercises(trainee):
    form = open_form(trainee, "generate")
    form.fields["Departures an hour"].setText("24")
    form.accept()
    assert len(trainee.window.lobby.exercise.flights) == 12


def test_a_broken_file_is_refused_with_its_line(trainee, answers, pick_file, tmp_path):
    (tmp_path / "bad.toml").write_text('title = "T"\nairport = 5\n')
    pick_file(tmp_path / "bad.toml")
    trainee.click("Open…")
    assert "bad.toml, line 2" in answers.asked[0]


def test_a_run_in_progress_is_not_left_without_asking(trainee, pair, answers):
    trainee.begin(pair, "Plan shown")
    trainee.press("N", "Return")
    assert not trainee.window.close()
    answers.answers.append("End and debrief")
    trainee.click("End")
    trainee.wait(lambda: trainee.window.review.debrief)
    assert trainee.window.debriefing.verdict.text() == "You ended with 0 of 2 flights airborne."


def test_a_run_that_the_history_cannot_take_is_offered_for_saving_on_closing(
    trainee, pair, answers, user_folder, pick_file, tmp_path
):
    (user_folder / "training").write_text("a file is in the way")
    trainee.begin(pair, "Plan shown")
    trainee.follow_to_the_debrief()
    assert "could not be added" in trainee.window.status.text()
    assert not trainee.window.close()
    answers.answers.append("Save it…")
    pick_file(tmp_path / "run.dmanrun")
    assert trainee.window.close()
    assert len(load_recording(tmp_path / "run.dmanrun").actions) == 4


def test_the_log_follows_a_change_of_theme(trainee, pair):
    trainee.begin(pair, "Plan shown")
    theme.apply(theme.LIGHT)
    try:
        trainee.wait(lambda: trainee.position.log.item(0).foreground() == theme.LIGHT.muted)
    finally:
        theme.apply(theme.DARK)


def test_every_page_fits_a_small_screen(trainee):
    trainee.begin(load_exercise("pudong-peak"), "Hints on request")
    assert trainee.window.minimumSizeHint().width() <= 1366
    assert trainee.position.ladders.timeline.horizontalScrollBar().maximum() == 0


def test_the_console_opens_its_scenario_as_an_exercise(open_console):
    tower = open_console(demo())
    tower.console.menus.actions["as_exercise"].trigger()
    window = app.show_training()
    assert (window.lobby.exercise.title, window.lobby.list.count()) == (demo().title, 10)
    assert window.close()


@pytest.mark.usefixtures("chinese_font")
def test_a_run_goes_on_in_another_language(trainee, pair):
    trainee.begin(pair, "Plan shown")
    trainee.press("N")
    window, old = trainee.window, trainee.position
    window.menus.actions["language_zh"].trigger()
    trainee.wait(lambda: window.position is not old)
    trainee.position = window.position
    assert (window.position.due_bar.button.text(), window.lobby.exercise) == ("M 开车", pair)
    trainee.follow_to_the_debrief()
    assert window.debriefing.score.text() == "100"
    assert (window.status.text(), window.saving.unsaved) == ("", [])
