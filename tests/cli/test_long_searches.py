"""`dman plan` on a list whose exact search, or whose count, is out of reach."""

import json
import os
import signal
import sys
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE, Popen

import pytest

import dman_gui
from dman_gui.cli import searching
from dman_gui.files.exports.summary import progress_text
from dman_gui.files.scenarios import write_day
from dman_gui.model.day import Day
from dman_gui.model.settings import Settings
from dman_gui.solver.planner import solve
from tests.support.building import at, endless, flight, scenario

TWINS = "callsign,type,eobt\nA,A320,0800\nB,A320,0800\n"
NEVER_ENDING = """
import sys, threading
from dman_gui.cli import main, searching
searching.solve = lambda *_: print("begun", file=sys.stderr) or threading.Event().wait()
main()
"""

with_signals = pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl+C to one child")


@pytest.fixture
def hard(tmp_path):
    write_day(Day.of(endless()), tmp_path / "hard.dman")
    return tmp_path / "hard.dman"


@contextmanager
def child(*arguments, program=("-m", "dman_gui")):
    # A test run in the background would hand down an ignored SIGINT.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    command = [sys.executable, *program, "plan", *map(str, arguments)]
    with Popen(command, stdout=PIPE, stderr=PIPE, text=True) as run:
        signal.signal(signal.SIGINT, before)
        try:
            yield run
        finally:
            run.kill()


def interrupt_after(run, words):
    line = next(line for line in run.stderr if words in line)
    run.send_signal(signal.SIGINT)
    return line


@with_signals
def test_ctrl_c_ends_with_a_plan_as_good_as_the_last_one_announced(hard):
    with child(hard, "--format", "json", "--count") as run:
        announced = interrupt_after(run, "Best so far")
        document = json.load(run.stdout)
        assert (run.wait(), "stopped on request" in run.stderr.read()) == (0, True)
    assert document["weighted_delay_s"] <= int(announced.split()[3].replace(",", ""))
    assert (document["status"], document["limit"]) == ("time-limit", "interrupted")
    assert (len(document["flights"]), document["optimal_sequences"]) == (120, None)


def test_the_best_plan_so_far_names_missed_slots_because_they_count_before_delay():
    flights = [flight(name, "0800", ctot=at("0801")) for name in "AB"]
    assert progress_text(solve(scenario(flight("A", "0800")))).endswith("gap 0.0%.")
    assert progress_text(solve(scenario(*flights))).endswith("gap 0.0%. Slots missed: 1.")


@with_signals
def test_a_second_ctrl_c_aborts(hard):
    with child(hard, program=("-c", NEVER_ENDING)) as run:
        interrupt_after(run, "begun")
        interrupt_after(run, "Another Ctrl+C aborts")
        assert (run.wait(), run.stdout.read()) == (-signal.SIGINT, "")


@with_signals
def test_the_file_is_there_during_the_count_and_ctrl_c_skips_that(hard, tmp_path):
    with child(hard, "--method", "fcfs", "--count", "-o", tmp_path / "plan.json") as run:
        next(line for line in run.stderr if "Counting" in line)
        assert len(json.loads((tmp_path / "plan.json").read_text())["flights"]) == 120
        run.send_signal(signal.SIGINT)
        assert (run.wait(), "was skipped" in run.stderr.read()) == (0, True)


def test_a_count_gives_up_by_itself(dman, hard, monkeypatch):
    monkeypatch.setattr(searching, "_COUNT_S", 0)
    run = dman("plan hard.dman --method fcfs --count --format json")
    assert (run.status, json.loads(run.out)["optimal_sequences"]) == (0, None)
    assert "were not counted in" in run.err


def test_every_format_gets_its_count(dman):
    assert dman("plan list.csv --count", TWINS).out.endswith("Equal-cost sequences: 2\n")
    as_csv = dman("plan list.csv --count --format csv")
    assert (len(as_csv.out.splitlines()), "Equal-cost sequences: 2" in as_csv.err) == (3, True)
    dman("plan list.csv --count -o plan.json")
    assert json.loads(Path("plan.json").read_text())["optimal_sequences"] == 2


def test_a_quick_plan_reports_no_progress_and_no_limit(dman):
    run = dman("plan list.csv --window all --format json", TWINS)
    assert ("so far" in run.err, "limit" in json.loads(run.out)) == (False, False)


def test_the_cause_of_an_early_end_is_said_once_in_every_form(dman, hard):
    cause = "The search reached the time limit that was set"
    table, as_csv = (dman(f"plan hard.dman --time-limit 0 --format {f}") for f in ("table", "csv"))
    assert (cause in table.out, cause in table.err, cause in as_csv.err) == (True, False, True)
    document = json.loads(dman("plan hard.dman --time-limit 0 --format json").out)
    assert (document["limit"], document["limit_text"]) == ("time", cause)
    result = dman_gui.plan(hard, settings=Settings(time_limit_s=0))
    assert result.notices[-1].startswith(cause)
