import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from dman_gui.live.autosave import Autosave, find_recoverable
from dman_gui.live.comparison import compare
from dman_gui.live.events.conditions import SetSettings
from dman_gui.live.events.flights import EditFlight, ReleaseChoices, set_pin, set_tobt
from dman_gui.live.events.progress import SetClock, SetState
from dman_gui.model.choices import Ladder, LadderKind, Swap
from dman_gui.model.day import MAIN
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import AlertKind, Limit, Status
from dman_gui.model.settings import Settings
from dman_gui.solver.queries import current_plan
from dman_gui.solver.queries.moves import MoveEvaluator
from tests.support.building import at, endless, flight, scenario, ttots
from tests.support.desk import Desk

RUNWAY = Ladder(LadderKind.RUNWAY, "09")
QUEUE = scenario(*(flight(name, "0800") for name in "ABCDE"))


@pytest.fixture
def desk():
    desk = Desk(QUEUE)
    with closing(desk.editor):
        yield desk


def order(desk):
    return "".join(ttots(desk.settle().plan))


def swapped(desk, one, other):
    basis = desk.settle()
    evaluator = MoveEvaluator(basis)
    return "Swap", basis, evaluator.drop(evaluator.evaluate(Swap(RUNWAY, one, other)))


def test_fcfs_is_shown_until_the_first_search_is_done(desk):
    desk.deliver()
    assert (desk.editor.interim, desk.editor.shown.plan.status) == (True, Status.FCFS)
    assert (desk.settle().plan.status, desk.editor.interim) == (Status.OPTIMAL, False)


def test_the_best_plan_so_far_is_no_longer_called_so_after_a_change():
    desk = Desk(endless())
    with closing(desk.editor):
        while not desk.editor.improving:
            desk.deliver()
        so_far = desk.editor.shown
        assert (desk.editor.busy, desk.editor.interim, so_far.plan.limit) == (True, False, None)
        desk.editor.do(set_tobt(1, at("1000")))
        assert (desk.editor.improving, desk.editor.shown) == (False, so_far)


def test_a_drop_on_a_hurried_plan_does_not_wait_for_the_proof(monkeypatch):
    monkeypatch.setattr(current_plan, "_PROOF_S", 0)
    desk = Desk(endless())
    with closing(desk.editor):
        desk.editor.hurry()
        basis = desk.settle()
        dropped = current_plan.CurrentPlan(basis).with_times({}, (), None).plan
    assert (basis.plan.limit, dropped.limit) == (Limit.INTERRUPTED, Limit.EFFORT)
    assert ttots(dropped) == ttots(basis.plan)


def test_only_the_newest_request_is_ever_shown(desk):
    desk.settle()
    shown = []
    desk.editor.listeners.append(lambda: shown.append(desk.editor.shown.scenario.flights[0].tobt))
    for minute in range(1, 30):
        desk.editor.do(set_tobt(1, at(f"09{minute:02}")))
    desk.settle()
    assert set(shown) == {at("0800"), at("0929")}


def test_undo_and_redo_are_named_and_restore_the_very_same_plan(desk):
    before = desk.settle().plan
    desk.editor.do(set_tobt(1, at("0900")))
    after = desk.settle().plan
    assert desk.editor.undo_label == "Set TOBT of A"
    desk.editor.undo()
    assert (desk.editor.shown.plan is before, desk.editor.redo_label) == (True, "Set TOBT of A")
    desk.editor.redo()
    assert desk.editor.shown.plan is after


def test_an_edit_that_changes_nothing_is_no_undo_step(desk):
    desk.settle()
    desk.editor.do(EditFlight(1, {"tobt": at("0800")}))
    assert (desk.editor.undo_label, desk.editor.modified) == (None, False)


def test_contradictory_input_is_named_and_the_plan_stays(desk):
    before = desk.settle()
    refusal = desk.editor.do(set_pin(1, at("0700")))
    assert "before its ETOT" in refusal.text
    assert (desk.editor.alerts, desk.editor.shown, desk.editor.undo_label) == (
        [refusal],
        before,
        None,
    )


def test_undo_does_not_turn_back_a_running_clock(desk):
    desk.editor.do(SetClock(at("0700")))
    desk.editor.do(set_tobt(1, at("0900")))
    desk.settle()
    desk.editor.tick(at("0710"))
    desk.editor.undo()
    assert desk.settle().scenario.now == at("0710")
    assert desk.editor.undo_label is None


def test_flights_that_leave_after_saving_are_unsaved_work_and_can_be_recovered():
    autosave = Autosave()
    desk = Desk(QUEUE, autosave)
    desk.settle()
    desk.editor.do(SetClock(at("0750")))
    desk.editor.mark_saved(Path("/day.dman"))
    for minute in range(30):
        desk.settle()
        desk.editor.tick(at("0751") + 60 * minute, fly_as_planned=True)
    assert desk.editor.modified
    autosave.keeps_copy = True
    desk.editor.close()
    day, origin = find_recoverable()[0].read()
    assert origin == Path("/day.dman").absolute()
    assert all(each.atot for each in day.scenario.flights)


def test_a_due_flight_renews_the_plan_only_every_few_seconds(desk):
    desk.editor.do(SetClock(at("0800")))
    desk.editor.do(SetState(1, FlightState.READY))
    plans = {}
    for second in range(1, 34):
        desk.editor.tick(at("0800") + second)
        plan = desk.settle().plan
        plans[id(plan)] = plan
    assert len(plans) == 4


def test_a_drop_worked_out_on_an_older_plan_is_not_accepted(desk):
    drop = swapped(desk, 1, 2)
    desk.editor.do(set_tobt(5, at("0900")))
    assert not desk.editor.accept(*drop)
    assert order(desk) == "ABCDE"


def test_a_costly_choice_survives_replans_until_it_is_released(desk):
    desk.editor.do(EditFlight(1, {"weight": 5}))
    assert desk.editor.accept(*swapped(desk, 1, 3))
    desk.editor.do(set_tobt(5, at("0900")))
    assert order(desk) == "CBADE"
    desk.editor.do(ReleaseChoices(frozenset({3})))
    assert (order(desk)[0], desk.editor.scenario.choices) == ("A", ())


def test_a_late_neighbour_does_not_hold_up_a_chosen_flight(desk):
    desk.editor.accept(*swapped(desk, 3, 4))
    desk.editor.do(set_tobt(1, at("1000")))
    assert order(desk) == "BDCEA"


def test_a_choice_that_becomes_impossible_is_released_with_an_alert(desk):
    desk.editor.accept(*swapped(desk, 1, 2))
    desk.editor.do(SetSettings(Settings(max_shift=0)))
    assert order(desk) == "ABCDE"
    assert {alert.kind for alert in desk.editor.alerts} == {AlertKind.LAPSED}
    assert desk.editor.day.scenario.choices == ()


def test_a_what_if_is_compared_then_adopted_and_that_can_be_undone(desk):
    desk.settle()
    desk.editor.branch("A late")
    desk.editor.do(set_tobt(1, at("0900")))
    desk.settle()
    main, what_if = (outcome.plan for outcome in desk.editor.branches.values())
    assert [(d.callsign, d.lost_s) for d in compare(main, what_if)] == [
        ("A", 0),
        *((name, -120) for name in "BCDE"),
    ]
    desk.editor.adopt("A late")
    assert (list(desk.editor.branches), desk.settle().plan) == ([MAIN], what_if)
    desk.editor.undo()
    assert desk.editor.branches[MAIN].plan is main


EDIT_UNTIL_KILLED = """
from itertools import count
from dman_gui.live.autosave import Autosave
from dman_gui.live.events.flights import set_tobt
from tests.support.building import flight, scenario
from tests.support.desk import Desk

editor = Desk(scenario(flight("A", "0800")), Autosave()).editor
for step in count(1):
    editor.do(set_tobt(1, editor.scenario.flights[0].tobt + 1))
    print(step, flush=True)
"""


def test_work_is_recovered_to_the_last_command_after_a_kill(desk):
    desk.settle()
    root = Path(__file__).parents[2]
    command = [sys.executable, "-c", EDIT_UNTIL_KILLED]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as child:
        done = [child.stdout.readline() for _ in range(20)]
        assert find_recoverable() == [], "a running console's work is not on offer"
        child.kill()
        done += child.stdout.read().split()
    (work,) = find_recoverable()
    assert work.read()[0].scenario.flights[0].tobt - at("0800") - int(done[-1]) in (0, 1)


def test_a_clean_close_leaves_nothing_to_recover():
    with closing(Desk(QUEUE, Autosave()).editor) as editor:
        editor.do(set_tobt(1, at("0900")))
    assert find_recoverable() == []


def test_an_unwritable_user_folder_gives_a_notice_and_the_edit_stands(user_folder, monkeypatch):
    (user_folder / "autosave").touch()
    monkeypatch.setattr("tempfile.tempdir", str(user_folder / "autosave"))
    with closing(Desk(QUEUE, Autosave()).editor) as editor:
        editor.do(set_tobt(1, at("0900")))
        assert "Autosave is not working" in editor.alerts[0].text
        assert editor.scenario.flights[0].tobt == at("0900")
