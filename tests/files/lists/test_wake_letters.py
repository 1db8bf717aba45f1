from dataclasses import replace

import pytest

from dman_gui.files.lists import read_list
from dman_gui.files.wake import load_scheme
from dman_gui.solver.planner import solve_fcfs
from tests.support.building import plain_airport


@pytest.mark.parametrize(
    ("leader", "follower", "gap_s"),
    [("B77W,H", "A320,M", 120), (",H", "A320,", 180), ("B77W,H", "A320,F", 60)],
)
def test_icao_letters_are_not_read_as_the_faas(tmp_path, leader, follower, gap_s):
    path = tmp_path / "list.csv"
    path.write_text(f"callsign,type,wake,eobt\nA,{leader},08:00\nB,{follower},08:00\n")
    airport = replace(plain_airport(60), wake=load_scheme("faa-cwt"))
    first, second = solve_fcfs(read_list(path, airport).scenario).flights
    assert second.ttot - first.ttot == gap_s
