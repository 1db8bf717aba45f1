"""Nothing that the engine says to a user is left in English."""

import re
from contextlib import closing
from random import Random

import pytest

from dman_gui.language import worded
from dman_gui.live.autosave import Autosave
from dman_gui.live.feed import Feed
from dman_gui.model.choices import Insert, Swap
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.settings import Settings
from dman_gui.rules.checker import check, slot_misses
from dman_gui.solver.queries.moves import MoveEvaluator
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, flight, scenario
from tests.support.live import Tower, alike
from tests.support.random_days import RandomDay

pytestmark = pytest.mark.usefixtures("chinese")


def english_in(texts):
    """Callsigns and abbreviations are in capitals. The random day names its own what-ifs."""
    said = {worded(text).replace("What-if", "") for text in texts}
    return sorted(text for text in said if re.search("[a-z]", text))


def all_that_is_said(day, random):
    outcome = day.replan()
    plan, reasons, evaluator = outcome.plan, Reasons(outcome), MoveEvaluator(outcome)
    yield from (alert.text for alert in (*plan.alerts, *day.take_lapses()))
    yield from (reason.text for i in plan.by_id if (reason := reasons.of(i)))
    yield from (step.label for step in day.history.past if step.label not in ("Drop", "Step"))
    wrong = {i: planned.ttot + random.randint(-900, 900) for i, planned in plan.by_id.items()}
    breaches = check(outcome.scenario, wrong, shift_limit=True)
    yield from (breach.text for breach in breaches + slot_misses(outcome.scenario, wrong))
    for ladder in plan.ladders:
        one, other = random.choices(list(plan.by_id), k=2)
        move = random.choice([Swap(ladder, one, other), Insert(ladder, one, 0)])
        verdict = evaluator.evaluate(move, what_if=random.random() < 0.5)
        yield from (verdict.brief, verdict.reason)


def test_alerts_reasons_breaches_refusals_and_undo_labels_on_random_days():
    said = []
    for seed in range(20):
        run, random = RandomDay(seed), Random(seed)
        for _ in range(25):
            said += all_that_is_said(run.day, random)
            run.step()
    assert english_in(said) == []
    assert len({text.code for text in said if text}) > 60


def test_a_reason_is_worded_with_the_messages_inside_it():
    tower = Tower(flight("A", "0800", ctot=at("0835")), flight("B", "0820", weight=9))
    assert worded(Reasons(tower.day.replan()).of(1).text) == (
        "时隙 08:30 开始，CTOT 08:35（占延误 20:00）；其次，在 B 之后 2:00，跑道 09 间隔"
    )


def test_refused_edits_and_settings():
    tower, errors = Tower(*alike("AB", "0800"), now="0800"), []
    for attempt in (
        lambda: tower.edit("A", pin="0700"),
        lambda: tower.edit("A", weight=0),
        lambda: tower.report("A", "ready", "0700"),
        lambda: tower.day.branch(""),
        lambda: Settings(max_shift=-1),
    ):
        with pytest.raises(InputError) as refused:
            attempt()
        errors.append(refused.value)
    assert english_in(errors) == []


def test_the_feed_answers_in_messages_that_the_command_line_can_word():
    feed = Feed(scenario(flight("A", "0800"), now=at("0750")))
    (alert,) = feed.answer({"at": "2026-01-01T08:06:00"})["alerts"]
    (refusal,) = feed.answer({"at": "2026-01-01T08:00:00"})["refused"]
    assert alert.startswith("A did not call") and alert.endswith("TOBT.")
    assert worded(alert).startswith("A 在 TSAT 08:00 之后") and worded(alert).endswith("。")
    assert worded(refusal) == "当前时钟为 08:06:00，不能回拨。"


def test_the_systems_reason_for_a_failed_autosave_is_translated(user_folder, monkeypatch):
    folder = user_folder / "autosave"
    folder.touch()
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    with closing(Autosave()) as autosave:
        problem = autosave.write(Day.of(scenario()), None)
    assert not english_in(worded(problem).split(str(folder)))
