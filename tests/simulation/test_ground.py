"""Single movements on the small layout."""

from functools import partial
from itertools import groupby
from math import dist

import pytest

from dman_gui.model.airport import Pace, Taxi
from dman_gui.model.ground import Phase
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.network import network_of
from dman_gui.rules.taxi import route_s
from dman_gui.simulation.ground import Ground, Landing, Start
from tests.support.layouts import small_layout

LAYOUT = small_layout()
STANDS = {stand.name: stand for stand in LAYOUT.stands}


def push(ground, flight_id, stand, runway, order=(), entry=""):
    routes = partial(network_of(LAYOUT).routes, STANDS[stand], runway, Size.C, entry=entry)
    start = Start(flight_id, runway, Size.C, STANDS[stand], routes, Pace())
    return ground.push(start, order or [*ground.departures, flight_id])


def expect(ground, arrival_id, at, runway, stand):
    ground.landings[arrival_id] = Landing(arrival_id, at, runway, Size.C, STANDS[stand], Pace())


def run(ground, seconds):
    """The tracks by id, for each second."""
    film = []
    for _ in range(seconds):
        ground.advance()
        film.append({track.id: track for track in ground.tracks()})
    return film


def phases(film, aircraft_id):
    return [phase for phase, _ in groupby(f[aircraft_id].phase for f in film if aircraft_id in f)]


def test_a_departure_pushes_taxis_holds_lines_up_and_rolls():
    ground = Ground(LAYOUT, 0)
    route = push(ground, 1, "1", "09")
    film = run(ground, 500)
    assert film[-1][1].position == pytest.approx((120, -100 - Size.C.radius_m))
    held_at = next(n for n, frame in enumerate(film) if frame[1] == film[-1][1])
    assert held_at == pytest.approx(route_s(Taxi(), route), rel=0.1)
    assert not ground.take_off(1)
    ground.line_up(1, 540)
    film += run(ground, 60)
    assert ground.take_off(1)
    film += run(ground, 100)
    assert [phase.name for phase in phases(film, 1)] == [
        *("PUSHING", "TAXIING", "HOLDING", "LINING_UP", "ROLLING", "CLIMBING")
    ]
    assert ground.is_empty


def test_an_arrival_lands_vacates_and_parks():
    ground = Ground(LAYOUT, 0)
    expect(ground, 9, 100, "09", "4")
    film = [frame for frame in run(ground, 400) if frame]
    assert phases(film, 9) == [Phase.ON_FINAL, Phase.LANDING, Phase.TAXIING_IN]
    assert dist(film[-1][9].position, STANDS["4"].position) < 10
    assert ground.is_empty


def test_a_queue_keeps_its_distance_and_cannot_be_passed():
    ground = Ground(LAYOUT, 0)
    push(ground, 1, "4", "27")
    push(ground, 2, "3", "27")
    last = run(ground, 700)[-1]
    assert 2 * Size.C.radius_m < dist(last[1].position, last[2].position) < 80
    assert ground.rearrange([2, 1]) == (2, (1,))


def test_two_holding_points_let_either_go_first():
    ground = Ground(LAYOUT, 0)
    push(ground, 1, "1", "09", entry="A2")
    push(ground, 2, "2", "09", entry="A1")
    run(ground, 700)
    assert ground.rearrange([2, 1]) is None
    ground.line_up(2, 740)
    run(ground, 60)
    assert ground.take_off(2)


def test_a_flight_waits_for_one_that_starts_later_and_is_to_leave_first():
    ground = Ground(LAYOUT, 0)
    push(ground, 1, "1", "27")
    run(ground, 200)
    push(ground, 2, "4", "27", order=[2, 1])
    last = run(ground, 700)[-1]
    assert last[2].position == pytest.approx((3000, -100 - Size.C.radius_m))


def test_a_crossing_waits_until_a_landing_has_passed():
    def crosses_at(landing_at):
        ground = Ground(LAYOUT, 0)
        push(ground, 1, "2", "27")
        if landing_at:
            expect(ground, 9, landing_at, "18", "1")
        return next(n for n, f in enumerate(run(ground, 600)) if f[1].position[0] > 1400)

    alone = crosses_at(None)
    assert crosses_at(alone + 20) > alone + 40


def test_an_arrival_goes_around_if_the_runway_is_taken():
    ground = Ground(LAYOUT, 0)
    push(ground, 1, "1", "09")
    ground.line_up(1, 0)
    run(ground, 600)
    expect(ground, 9, 601, "09", "4")
    assert [landing.id for landing in ground.advance()] == [9]
