"""Every figure of the worked example in docs/algorithm.md is what the planner gives."""

import csv
import io
import re
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

import dman_gui
from dman_gui.cli import main
from dman_gui.model.times import MINUTE, hhmm
from dman_gui.rules.departures import resolve
from dman_gui.rules.separation import Separation
from dman_gui.solver.schedule import schedule
from dman_gui.solver.search.widening import as_incumbent, search
from dman_gui.solver.stop import Stop
from dman_gui.solver.translation import translate

PAGE = (Path(__file__).parents[2] / "docs" / "algorithm.md").read_text(encoding="utf-8")


def table(first_heading):
    lines = re.search(rf"^\| {first_heading} \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.MULTILINE)[1]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines.splitlines()]


@pytest.fixture
def result(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for kind in ("csv", "toml"):
        Path(f"example.{kind}").write_text(re.search(rf"```{kind}\n(.*?)```", PAGE, re.DOTALL)[1])
    return dman_gui.plan("example.csv", "example.toml")


def test_the_gaps(result):
    departures = {d.flight.callsign: d for d in resolve(result.scenario)}
    separation = Separation(result.scenario)
    shown = {leader: dict(zip("ABC", gaps, strict=True)) for leader, *gaps in table("Leader")}
    for leader, follower in permutations("ABC", 2):
        gap = separation.gap(departures[leader], departures[follower], (0, 0))
        assert gap.seconds == int(shown[leader][follower]) * MINUTE


def test_first_come_first_served(result):
    start = min(planned.etot for planned in result.plan.flights)
    a, b, c = ((result.plan.by_id[i].fcfs_ttot - start) // MINUTE for i in result.scenario.by_id)
    total = result.plan.fcfs_total_delay_s // MINUTE
    assert f"minutes after {hhmm(start)}" in PAGE
    assert f"A at {a}, B at {b} and C at {c}, for a total delay of {total} min" in PAGE


@pytest.mark.parametrize("row", table("Node"), ids=lambda row: row[0])
def test_each_node_has_the_kernels_bound(result, row):
    node, takeoffs, delay_min, bound_min, fate = row
    problem = translate(result.scenario).problem
    flown = ["ABC".index(name) for name in node.split()]
    waiting = [index for index in range(3) if index not in flown]
    times = schedule(problem, np.array(flown + waiting))
    delay_s = (times - problem.flights["etot"])[flown].sum()

    bound_s = delay_s
    if waiting:
        rest = problem.only(np.array(waiting))
        rest.flights["rank"] = range(len(waiting))
        rest.flights["release"] = [schedule(problem, np.array([*flown, i]))[i] for i in waiting]
        bound_s += search(rest, as_incumbent(rest, None), [0], Stop().cancel_flag).bound[1]

    assert times[flown].tolist() == [int(minutes) * MINUTE for minutes in takeoffs.split()]
    assert (delay_s, bound_s) == (int(delay_min) * MINUTE, int(bound_min) * MINUTE)
    assert fate.startswith("Pruned") == (bound_s >= result.plan.fcfs_total_delay_s)


def test_the_result_is_that_of_the_command(result, capsys):
    command = re.search(r"`dman (plan example.*?)`", PAGE)[1].split()
    with pytest.raises(SystemExit) as end:
        main([*command, "--format", "csv"])
    rows = csv.DictReader(io.StringIO(capsys.readouterr().out))
    printed = [[r["callsign"], r["tsat"][11:16], r["ttot"][11:16], r["delay_s"]] for r in rows]
    assert (end.value.code or 0, printed) == (0, table("Flight"))
