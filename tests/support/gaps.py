"""What the planner, the checker and the reasons each make of a rule."""

from dataclasses import replace

from dman_gui.model.answers import Outcome
from dman_gui.rules.checker import check
from dman_gui.solver.planner import solve
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, ids, scenario, ttots


def kept_gap(airport, leader, follower, **fields):
    """The gap behind a leader that is pinned at 08:10, and its name. All three must agree."""
    day = scenario(leader | {"pin": at("0810")}, follower, airport=airport, **fields)
    plan = solve(day)
    ttot = plan.by_id[2].ttot
    assert check(day, {1: at("0810"), 2: ttot}, shift_limit=False) == []
    if ttot == at("0810"):
        return 0, ""
    for order in (day.flights, day.flights[::-1]):
        assert check(replace(day, flights=order), {1: at("0810"), 2: ttot - 1}, shift_limit=False)
    return ttot - at("0810"), Reasons(Outcome(day, plan)).of(2).text.split(", ", 1)[1]


def reason_of(day, callsign):
    plan = solve(day)
    return ttots(plan)[callsign], Reasons(Outcome(day, plan)).of(ids(day)[callsign]).text
