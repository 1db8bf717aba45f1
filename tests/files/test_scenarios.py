import json
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dman_gui.files.scenarios import read_workspace, write_workspace
from dman_gui.model.errors import InputError
from dman_gui.model.workspace import MAIN, Workspace
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, scenario, ttots
from tests.support.random_cases import RULES, random_case

SAMPLE = Path(__file__).parent / "samples" / "scenario-format-1.dman"


def test_the_sample_of_format_1_opens_whole(tmp_path):
    workspace = read_workspace(SAMPLE)
    main, what_if = workspace.branches.values()
    assert (list(workspace.branches), workspace.active) == ([MAIN, "Fog"], "Fog")
    assert (main.now, main.flights[0].atot, main.choices[0].partner_id) == (
        at("0811"),
        at("0810"),
        3,
    )
    assert len({type(measure) for measure in what_if.measures}) == 6
    assert ttots(solve(main)) == {"A": "0810", "C": "0830", "B": "0832", "D": "0855"}
    write_workspace(workspace, tmp_path / "again.dman")
    assert json.loads((tmp_path / "again.dman").read_bytes()) == json.loads(SAMPLE.read_bytes())


def test_every_rule_and_any_text_survives_saving(tmp_path):
    for seed in range(20):
        case = replace(
            random_case(seed, RULES), title='=<b>"航班"\n', utc_offset_s=-3600 * (seed % 2)
        )
        write_workspace(Workspace.of(case), tmp_path / "work.dman")
        assert read_workspace(tmp_path / "work.dman").current == case


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[: len(text) // 2], r"line \d+.*damaged"),
        (lambda text: text.replace('"format": 1', '"format": 2', 1), "from a newer DMAN"),
        (lambda text: text.replace('"tobt"', '"tbot"', 1), r"flights\[1\].tbot.*did you mean"),
        (lambda text: text.replace("T08:00:00", "T88:00:00", 1), "needs a time"),
        (lambda text: text.replace('"id": 2', '"id": 1', 1), "same id"),
        (lambda text: "[]", "not a DMAN scenario"),
    ],
)
def test_a_damaged_or_newer_file_is_named_and_left_untouched(tmp_path, damage, message):
    path = tmp_path / "work.dman"
    write_workspace(Workspace.of(scenario(flight("A", "0800"), flight("B", "0800"))), path)
    path.write_text(damaged := damage(path.read_text()))
    with pytest.raises(InputError, match=f"work.dman.*{message}"):
        read_workspace(path)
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


@given(
    st.data(), st.sampled_from([None, -1, 10**30, 1e400, "", "x", "0001-01-01", [], [1], {}, True])
)
def test_a_wrong_value_anywhere_is_planned_or_refused_as_input(tmp_path, data, value):
    document = parent = json.loads(SAMPLE.read_bytes())
    *path, last = data.draw(st.sampled_from(leaves(document)[1:]))
    for key in path:
        parent = parent[key]
    parent[last] = value
    (tmp_path / "work.dman").write_text(json.dumps(document))
    try:
        plans = [solve(case) for case in read_workspace(tmp_path / "work.dman").branches.values()]
    except InputError as error:
        assert error.cause
    else:
        assert len(plans) == 2
