import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from dman_gui.cli import main
from dman_gui.training.files.exercises import builtin_exercises, load_exercise

RECORDING = Path(__file__).parent / "samples" / "recording-format-1.dmanrun"


@pytest.fixture
def dman(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def dman(line, *more):
        with pytest.raises(SystemExit) as end:
            main([*line.split(), *map(str, more)])
        return end.value.code, *capsys.readouterr()

    return dman


def test_exercises_gives_one_line_each_with_the_name_first(dman):
    status, out, _ = dman("exercises")
    assert (status, [line.split()[0] for line in out.splitlines()]) == (0, [*builtin_exercises()])


def test_simulate_gives_the_agreed_keys_and_the_plan_beats_fcfs(dman):
    plan, fcfs = (
        json.loads(dman(f"simulate wake-order --controller {name} --seed 3 --format json")[1])
        for name in ("plan", "fcfs")
    )
    assert (plan["score"], plan["separation_breaches"], plan["departed"]) == (100, 0, 8)
    assert fcfs["score"] < plan["score"]
    assert fcfs["total_delay_s"] == sum(each["delay_s"] for each in fcfs["takeoffs"])


def test_simulate_gives_the_same_bytes_in_another_process_and_loads_no_qt(dman):
    line = "simulate slots --seed 5 --format json"
    code = (
        "import atexit, sys; atexit.register(lambda: print('PySide6' in sys.modules, end=''));"
        "from dman_gui.cli import main; main()"
    )
    root = str(Path(__file__).parents[2])
    env = os.environ | {"PYTHONHASHSEED": "12", "PYTHONPATH": root}
    other = subprocess.run(
        [sys.executable, "-c", code, *line.split()], capture_output=True, env=env
    )
    assert other.stdout.decode().replace("\r", "") == f"{dman(line)[1]}False"


def test_a_broken_file_and_an_unknown_name_exit_with_2(dman):
    Path("bad.toml").write_text('title = "T"\nairport = "zspd"\nseed = "x"\n')
    status, out, err = dman("simulate bad.toml --format json")
    assert (status, out, "bad.toml, line 3" in err) == (2, "", True)
    status, _, err = dman("simulate wake-ordre")
    assert (status, "did you mean 'wake-order'" in err) == (2, True)


def test_generated_traffic_is_an_exercise_that_can_be_simulated_by_its_path(dman):
    assert dman("generate --rate 30 --minutes 12 --fleet A320=2,B77W --fixes HSN -o a.toml")[0] == 0
    assert json.loads(dman("simulate a.toml --format json")[1])["departed"] == 6
    assert dman("generate --fleet A320=x")[0] == dman("generate --fixes NOWHERE")[0] == 2


def test_a_list_and_a_recorded_run_become_exercises(dman):
    dman("make-exercise pudong-paper -o paper.toml")
    dman("make-exercise -o run.toml", RECORDING)
    assert [len(load_exercise(name).flights) for name in ("paper.toml", "run.toml")] == [15, 2]


def test_replay_gives_the_debrief_and_prints_it(dman):
    status, out, _ = dman("replay --pdf out.pdf", RECORDING)
    assert (status, "You started H ahead of M." in out) == (0, True)
    assert Path("out.pdf").read_bytes().startswith(b"%PDF")
    assert json.loads(dman("replay --format json", RECORDING)[1])["score"] == 23
