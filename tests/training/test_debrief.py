from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from dman_gui.model.choices import Ladder, LadderKind, Swap
from dman_gui.model.errors import InputError
from dman_gui.model.measures import Closure
from dman_gui.training.actions import Verb
from dman_gui.training.controllers import follow_plan, simulate
from dman_gui.training.debrief import debrief
from dman_gui.training.decisions import costliest_decisions
from dman_gui.training.exercise import Controller, Event, Help
from dman_gui.training.files.exercises import builtin_exercises, load_exercise
from dman_gui.training.files.printing import save_debrief
from dman_gui.training.files.recordings import load_recording, save_recording
from dman_gui.training.previews import preview
from dman_gui.training.recording import Recording
from dman_gui.training.replay import Replay
from dman_gui.training.scoring import figures_of, score
from dman_gui.training.simulation import Simulation
from tests.support.training import CALM, at, blunder_through, exercise, work

SAMPLE = Path(__file__).parent / "samples" / "exercise-format-1.toml"
HEAVY_FIRST = "H B77W 08:00; M A320 08:00"


def decisions(run):
    return costliest_decisions(Recording.of(run, Help.NONE))


def test_there_are_nine_exercises_and_each_says_where_its_traffic_is_from():
    credits = [load_exercise(name).credit for name in builtin_exercises()]
    assert len(credits) == 9
    assert all("made up" in credit or "nycflights13" in credit for credit in credits)


@pytest.mark.parametrize("name", builtin_exercises())
def test_following_the_plan_meets_the_goals_and_fcfs_does_visibly_worse(name):
    lesson = load_exercise(name)
    report = debrief(simulate(lesson, Controller.PLAN, lesson.seed), Help.PLAN)
    own, fcfs, ready = report.own, *(report.others[c] for c in (Controller.FCFS, Controller.READY))
    assert (own.score, own.figures.separation_breaches, own.figures.slots_missed) == (100, 0, 0)
    assert all(met or "requests" in goal for goal, met in report.goals())
    assert fcfs.score < lesson.goals.score
    assert fcfs.figures.total_delay_s > 1.3 * own.figures.total_delay_s
    assert ready.score < 50
    assert ready.figures.queue_s > 5 * own.figures.queue_s


def test_the_requests_of_the_swapping_exercise_are_two_free_and_one_costly():
    run = Simulation(load_exercise("equal-cost-swaps"), 1, optimised=True)
    costs = []
    for event in run.exercise.events:
        run.advance(event.at)
        one, other = (a.flight.id for name, a in run.aircraft.items() if name in event.text)
        costs.append(preview(run, Swap(Ladder(LadderKind.RUNWAY, "27"), one, other)).cost_s)
    assert costs == [0, 135, 0]


@pytest.mark.parametrize(("granted", "met"), [("", False), ("02", True), ("012", False)])
def test_the_swapping_exercise_is_passed_by_granting_just_the_free_requests(granted, met):
    run = Simulation(load_exercise("equal-cost-swaps"), 1, optimised=True)
    for event in (run.exercise.events[int(number)] for number in granted):
        run.advance(event.at)
        run.do(Verb.SWAP, *(name for name in run.aircraft if name in event.text))
    assert all(each for _, each in debrief(follow_plan(run), Help.PLAN).goals()) is met


def test_the_score_follows_the_documented_formula():
    steps = (
        "08:00 approve H",
        "08:00 approve M",
        "08:05 clear H",
        "08:06 clear M",
        "08:07 clear M",
    )
    report = debrief(work(exercise(HEAVY_FIRST), *steps), Help.NONE)
    # The optimiser loses 60 s on stand; the trainee 120 s, all of it with engines running.
    assert (report.others[Controller.PLAN].figures.cost_s, report.own.figures.cost_s) == (60, 360)
    assert report.own.score == int(100 * (60 + 60) / (360 + 60)) - 5


def test_doing_nothing_scores_nothing_and_quitting_early_scores_only_what_was_flown():
    lesson = load_exercise("wake-order")
    idle = debrief(work(lesson, "09:00"), Help.PLAN)
    assert (idle.own.score, [met for _, met in idle.goals()]) == (0, [False, False])
    early = debrief(simulate(lesson, Controller.PLAN, 1, until=at("08:07:30")), Help.PLAN)
    assert (early.own.figures.departed, early.own.score) == (2, 25)


@pytest.mark.parametrize("name", ["wake-order", "fix-interleaving", "slots"])
def test_starting_everyone_scores_badly_even_with_the_best_order_at_the_runway(name):
    lesson = load_exercise(name)
    greedy = follow_plan(Simulation(lesson, 1, optimised=True), when_ready=True)
    assert score(figures_of(greedy), figures_of(simulate(lesson, Controller.PLAN, 1))) < 50


def test_a_wrong_order_is_named_with_the_better_choice_and_its_exact_cost():
    run = follow_plan(work(exercise(HEAVY_FIRST)))
    (decision,) = decisions(run)
    assert (decision.at, decision.done) == (at("08:00"), "You started H ahead of M.")
    assert decision.better == "Hold H on its stand until 08:01:00, and let M go first."
    assert (decision.cost_s, decision.delay_s) == (60, 60)


def test_an_early_start_and_a_late_clearance_are_priced_apart():
    steps = ("08:00 approve A", "08:00 approve B", "08:05 clear A", "08:08:30 clear B")
    run = work(exercise("A A320 08:00; B A320 08:00"), *steps)
    assert [(d.done, d.delay_s, d.queue_s) for d in decisions(run)] == [
        ("You kept B waiting at the runway.", 150, 150),
        ("You started B too early.", 0, 60),
    ]


def test_a_flight_forgotten_while_others_are_served_is_one_lapse():
    flights = "A A320 08:00 runway=09; B A320 08:02"
    steps = ("08:02 approve B", "08:07 clear B", "08:10 approve A", "08:15 clear A")
    (decision,) = decisions(work(exercise(flights), *steps))
    assert (decision.better, decision.cost_s) == ("Start A at 08:00:00.", 600)


def test_nobody_is_blamed_for_what_could_not_be_known():
    closure = '{ kind = "closure", runway = "27", from = "08:02", until = "08:30" }'
    surprise = exercise("A A320 08:00", f'{CALM}[[event]]\nat = "08:01"\nmeasure = {closure}')
    run = simulate(surprise, Controller.FCFS, 1)
    assert (figures_of(run).queue_s, decisions(run)) == (25 * 60, [])


def test_following_the_plan_leaves_nothing_to_criticise():
    run = simulate(load_exercise("mixed-arrivals"), Controller.PLAN, 2)
    assert costliest_decisions(Recording.of(run, Help.PLAN)) == []


@pytest.mark.parametrize("help_", [Help.PLAN, Help.NONE])
@pytest.mark.parametrize("name", [str(SAMPLE), "runway-change", "mixed-arrivals"])
def test_any_run_keeps_separation_and_replays_from_its_file_to_the_same_result(
    name, help_, tmp_path
):
    run = Simulation(load_exercise(name), 4, optimised=help_ is Help.PLAN)
    blunder_through(run, 1, until=run.now + 600)
    runway = next(iter(run.exercise.scenario.airport.runways))
    run.inject(Event(run.now, Closure(runway=runway, start=run.now + 30, end=run.now + 250)))
    blunder_through(run, 2)
    save_recording(Recording.of(run, help_), tmp_path / "a.dmanrun")
    again = Replay(load_recording(tmp_path / "a.dmanrun")).final
    assert (again.departed, again.stopped, again.log) == (run.departed, run.stopped, run.log)
    assert figures_of(run).separation_breaches == 0


def test_a_run_taken_over_at_any_moment_is_itself_a_run_that_replays():
    run = blunder_through(Simulation(load_exercise("wake-order"), 1, optimised=False), 3)
    replay = Replay(Recording.of(run, Help.NONE))
    moment = run.actions[6].at
    retaken = follow_plan(replay.at(moment))
    kept = [action for action in run.actions if action.at < moment]
    assert list(retaken.actions[: len(kept)]) == kept
    assert retaken.departed != run.departed
    assert Replay(Recording.of(retaken, Help.NONE)).final.departed == retaken.departed
    assert replay.final.departed == run.departed


def test_a_recording_that_does_not_fit_its_exercise_is_refused():
    recording = Recording.of(follow_plan(work(exercise(HEAVY_FIRST))), Help.NONE)
    forged = replace(recording, actions=(replace(recording.actions[0], verb=Verb.CLEAR),))
    with pytest.raises(InputError, match="does not fit its exercise at 08:00:00"):
        Replay(forged)


def test_the_pdf_has_the_score_the_decisions_and_the_users_text_as_text(tmp_path):
    run = follow_plan(work(replace(exercise(HEAVY_FIRST), title="<b>Peak</b> 浦东")))
    save_debrief(debrief(run, Help.NONE), decisions(run), tmp_path / "debrief.pdf")
    text = PdfReader(tmp_path / "debrief.pdf").pages[0].extract_text()
    for words in ("<b>Peak</b> 浦东", "Score 66 of 100", "You started H ahead of M.", "08:07:00"):
        assert words in text
