import dman_gui
from dman_gui.files.scenarios import write_day
from dman_gui.model.day import Day
from dman_gui.model.settings import Settings
from dman_gui.rules.memory import remember
from dman_gui.solver.planner import solve
from tests.support.cases import load


def test_a_saved_plan_stands_until_another_setting_is_asked_for(tmp_path):
    case, path = load("peak-40x1-1.csv"), tmp_path / "peak.dman"
    write_day(Day.of(remember(case, solve(case))), path)
    assert dman_gui.plan(path).plan.total_delay_s == 16154
    assert dman_gui.plan(path, settings=Settings(max_shift=None)).plan.total_delay_s == 10028
