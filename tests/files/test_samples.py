from dataclasses import replace

from dman_gui.files.samples import SAMPLES, demo
from dman_gui.solver.planner import solve


def test_the_demo_is_the_papers_flights_and_25_labelled_as_made_up():
    paper, peak = SAMPLES[1].load().flights, demo().flights
    assert tuple(replace(f, allowed_runways=()) for f in peak if f.remark != "made up") == paper
    assert {flight.allowed_runways for flight in peak} == {("34", "35R")}
    assert (len(paper), len(peak)) == (15, 40)
    assert all(flight.apron for flight in peak[15:])
    assert {flight.fix for flight in peak} == set(demo().airport.fixes)


def test_the_demos_plan_clearly_beats_first_come():
    plan = solve(demo())
    assert plan.total_delay_s < 0.7 * plan.fcfs_total_delay_s
