import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dman_gui.files.scenarios import read_day, write_day
from dman_gui.live.day import LiveDay
from dman_gui.live.events.progress import SetClock
from dman_gui.model.day import MAIN, Day
from dman_gui.model.errors import InputError
from dman_gui.model.times import hhmm, to_datetime
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, scenario, ttots
from tests.support.random_cases import RULES, random_case

SAMPLES = Path(__file__).parent / "samples"
SAMPLE = SAMPLES / "scenario-format-1.dman"
NEWEST = SAMPLES / "scenario-format-2.dman"


def scenarios(day):
    return {name: branch.scenario(day.facts) for name, branch in day.branches.items()}


def test_the_sample_of_format_1_opens_whole(tmp_path):
    day = read_day(SAMPLE)
    main, what_if = scenarios(day).values()
    assert (list(day.branches), day.active) == ([MAIN, "Fog"], "Fog")
    assert (main.now, main.flights[0].atot) == (at("0811"), at("0810"))
    assert (main.choices[0].partner_id, main.flights[3].pin) == (3, at("0855"))
    assert main.memory.crew_tsats == {2: at("0820"), 3: at("0822")}
    assert len({type(measure) for measure in what_if.measures}) == 6
    assert ttots(solve(main)) == {"A": "0810", "C": "0830", "B": "0832", "D": "0855"}
    assert ttots(solve(what_if)) == {"A": "0810", "C": "0830", "B": "0842", "D": "0855"}
    write_day(day, tmp_path / "again.dman")
    assert read_day(tmp_path / "again.dman") == day


def test_format_1_branches_with_clocks_of_their_own_keep_their_plans(tmp_path):
    path = SAMPLES / "scenario-clocks-format-1.dman"
    write_day(read_day(path), tmp_path / "again.dman")
    opened = scenarios(read_day(tmp_path / "again.dman"))
    for name, saved in json.loads(path.read_bytes())["branches"].items():
        times = {p.flight.id: to_datetime(p.ttot).isoformat() for p in solve(opened[name]).flights}
        assert times == {row["id"]: row["ttot"] for row in saved["published"]}, name
    clocks = {name: hhmm(case.now) for name, case in opened.items()}
    assert clocks == {MAIN: "08:11", "Behind": "08:11", "Ahead": "08:30"}
    flown = {name: sum(f.atot is not None for f in case.flights) for name, case in opened.items()}
    assert flown == {MAIN: 1, "Behind": 1, "Ahead": 6}


def test_a_format_1_what_if_that_is_ahead_runs_on_without_touching_the_main_branch():
    day = LiveDay(read_day(SAMPLES / "scenario-clocks-format-1.dman"))
    facts = day.state.facts
    day.replan()
    day.do(SetClock(at("0850"), fly_as_planned=True))
    assert (day.scenario.now, day.state.facts) == (at("0850"), facts)
    day.adopt("Ahead")
    flown = sum(f.atot is not None for f in day.state.facts.movements.flights)
    assert (day.state.facts.now, flown) == (at("0850"), 7)


def test_the_sample_of_format_2_opens_whole(tmp_path):
    day = read_day(NEWEST)
    main, what_if = scenarios(day).values()
    assert [f.callsign for f in what_if.flights] == ["A", "B", "C", "X"]
    assert (main.flights[1].tobt, what_if.flights[1].tobt) == (at("0820"), at("0825"))
    write_day(day, tmp_path / "again.dman")
    assert json.loads((tmp_path / "again.dman").read_bytes()) == json.loads(NEWEST.read_bytes())


def test_every_rule_and_any_text_survives_saving(tmp_path):
    for seed in range(20):
        case = replace(
            random_case(seed, RULES), title='=<b>"航班"\n', utc_offset_s=-3600 * (seed % 2)
        )
        write_day(Day.of(case), tmp_path / "work.dman")
        assert read_day(tmp_path / "work.dman").scenario == case


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], r"line \d+.*damaged"),
        (lambda text: text.replace('"format": 2', '"format": 3', 1), "from a newer DMAN"),
        (lambda text: text.replace('"tobt"', '"tbot"', 1), r"flights\[1\].tbot.*did you mean"),
        (lambda text: text.replace("T08:00:00", "T88:00:00", 1), "needs a time"),
        (lambda text: text.replace('"id": 2', '"id": 1', 1), "same id"),
        (lambda text: "[]", "not a DMAN scenario"),
    ],
)
def test_a_damaged_or_newer_file_is_named_and_left_untouched(tmp_path, damage, message):
    path = tmp_path / "work.dman"
    write_day(Day.of(scenario(flight("A", "0800"), flight("B", "0800"))), path)
    path.write_text(damaged := damage(path.read_text()))
    with pytest.raises(InputError, match=f"work.dman.*{message}"):
        read_day(path)
    assert path.read_text() == damaged


def leaves(data, keys=()):
    items = (
        data.items()
        if isinstance(data, dict)
        else enumerate(data)
        if isinstance(data, list)
        else ()
    )
    return [keys] + [leaf for key, value in items for leaf in leaves(value, (*keys, key))]


@pytest.mark.parametrize("sample", [SAMPLE, NEWEST], ids=["format 1", "format 2"])
@given(
    st.data(), st.sampled_from([None, -1, 10**30, 1e400, "", "x", "0001-01-01", [], [1], {}, True])
)
def test_a_wrong_value_anywhere_is_planned_or_refused_as_input(tmp_path, sample, data, value):
    document = parent = json.loads(sample.read_bytes())
    *path, last = data.draw(st.sampled_from(leaves(document)[1:]))
    for key in path:
        parent = parent[key]
    parent[last] = value
    (tmp_path / "work.dman").write_text(json.dumps(document))
    try:
        plans = [solve(case) for case in scenarios(read_day(tmp_path / "work.dman")).values()]
    except InputError as error:
        assert error.cause
    else:
        assert len(plans) == 2
