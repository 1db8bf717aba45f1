from itertools import combinations, pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Arrival
from dman_gui.solver.planner import solve_fcfs
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.timeline.scale import spread
from dman_gui.ui.timeline.view import Timeline
from tests.support.building import at, flight, plain_airport, scenario


def day(flights, runways, fixes, callsign="AB{}"):
    names = [f"R{number}" for number in range(runways)]
    airport = plain_airport(60, names, {f"FIX{number}": 90 for number in range(fixes)})
    departures = (
        flight(
            callsign.format(number),
            eobt=at("0600") + number * 40,
            runway=names[number % runways],
            fix=f"FIX{number * 7 % fixes}" if fixes else "",
        )
        for number in range(flights)
    )
    arrivals = tuple(
        Arrival(id=9000 + n, callsign=f"IN{n}", eldt=at("0600") + n * 400, runway="R0")
        for n in range(flights // 10)
    )
    return scenario(*departures, airport=airport, arrivals=arrivals)


@pytest.fixture
def show(qtbot):
    def show_(case, size=(900, 520)):
        timeline = Timeline()
        qtbot.addWidget(timeline)
        timeline.resize(*size)
        timeline.show()
        timeline.show_outcome(Outcome(case, solve_fcfs(case)))
        return timeline

    return show_


def wheel(timeline, notches, modifier=Qt.KeyboardModifier.NoModifier, y=200):
    point, turn = QPointF(300, y), QPoint(0, 120 * notches)
    buttons, phase = Qt.MouseButton.NoButton, Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(point, point, QPoint(), turn, buttons, modifier, phase, False)
    QApplication.sendEvent(timeline.viewport(), event)


@given(st.lists(st.floats(-100, 600), max_size=25).map(sorted))
def test_spread_keeps_order_pitch_and_bounds(wanted):
    placed = spread(wanted, 20, 0, 500)
    assert len(placed) == len(wanted)
    assert all(later - earlier > 20 - 1e-6 for earlier, later in pairwise(placed))
    assert all(-1e-6 < position < 500 + 1e-6 for position in placed)


def test_spread_moves_only_labels_that_collide():
    assert spread([10, 100, 100, 300], 20, 0, 500) == [10, 90, 110, 300]


@pytest.mark.parametrize(
    "case",
    [day(0, 1, 0), day(60, 1, 0), day(1500, 4, 30), day(90, 2, 3, "A-VERY-LONG-CALLSIGN-{}")],
    ids=["empty", "one runway", "saturated", "long callsigns"],
)
@pytest.mark.parametrize("size", [(900, 520), (3000, 1000)])
def test_labels_never_overlap_and_lead_to_their_true_time_at_any_zoom(show, case, size):
    timeline, labelled = show(case, size), 0
    timeline.zoom(100)
    for _ in range(10):
        frame, scale = timeline.frame, timeline.scale
        timeline.viewport().repaint()
        for placed in frame.ladders.values():
            rects = [label.rect for label in (*placed.labels, *placed.lane)]
            assert not any(one.intersects(other) for one, other in combinations(rects, 2))
            for rect in rects:
                assert scale.top <= rect.top() < rect.bottom() <= scale.bottom
                assert placed.column.left <= rect.left() < rect.right() <= placed.column.right
            assert all(label.y == scale.y(label.item.ttot) for label in placed.labels)
            labelled += len(placed.labels)
        timeline.zoom(1 / 2)
    assert bool(labelled) == bool(case.flights)


def test_the_selected_flight_keeps_its_label_when_labels_are_thinned(show):
    timeline = show(day(1500, 4, 0))
    timeline.zoom(1 / 100)
    placed = next(iter(timeline.frame.ladders.values()))
    labelled = {label.item.flight.id for label in placed.labels}
    hidden = next(p.flight.id for p in placed.flights if p.flight.id not in labelled)
    timeline.select(hidden)
    assert timeline.frame.label_of(placed.column.ladder, hidden) is not None


def test_every_one_of_thirty_fixes_can_be_scrolled_into_view(show):
    timeline = show(day(100, 4, 30))
    timeline.horizontalScrollBar().setValue(timeline.horizontalScrollBar().maximum())
    last = list(timeline.frame.ladders.values())[-1].column
    assert last.ladder.name == "FIX29"
    assert last.label_right <= timeline.viewport().width()


def test_the_wheel_scrolls_and_zooms_about_the_pointer(show):
    timeline = show(day(600, 2, 0))
    before = timeline.scale
    wheel(timeline, 3)
    assert timeline.scale.start == pytest.approx(before.start + before.span_s / 4)
    under_pointer = timeline.scale.time(200)
    wheel(timeline, 2, Qt.KeyboardModifier.ControlModifier)
    assert timeline.scale.span_s < before.span_s
    assert timeline.scale.time(200) == pytest.approx(under_pointer)


def test_a_whole_day_opens_where_the_traffic_starts_in_earnest(show):
    morning = [flight(f"M{n}", eobt=at("0600") + n * 150) for n in range(60)]
    scale = show(scenario(flight("NIGHT", "0100"), *morning)).scale
    assert at("0530") < scale.start < at("0610") < scale.end


def test_the_horizon_stays_in_sight_all_day(show):
    timeline = show(day(600, 2, 0))
    timeline.scroll_by(3 * 3600)
    image, scale = timeline.viewport().grab().toImage(), timeline.scale
    rail = {image.pixel(56, y) for y in range(int(scale.top), int(scale.bottom))}
    assert len(rail - {theme.colours().panel.rgb(), theme.colours().grid.rgb()}) >= 2


def test_the_narrowest_label_keeps_its_tsat_beside_a_long_delay_and_signs(show, monkeypatch):
    written, write = [], primitives.write
    monkeypatch.setattr(primitives, "write", lambda *args: (written.append(args[2]), write(*args)))
    late = flight("LATE", "0800", pin=at("0823"), ctot=at("0823"), weight=3)
    airport = plain_airport(runways=("09", "27"))
    timeline = show(scenario(late, airport=airport, now=at("0755")), (360, 600))
    timeline.viewport().grab()
    assert {"+13:00", "08:09"} <= set(written)


def test_a_short_list_opens_on_its_first_flight(show):
    rush = [flight(f"M{n}", eobt=at("0600") + n * 150) for n in range(20)]
    scale = show(scenario(flight("FIRST", "0500"), *rush)).scale
    assert scale.start < at("0510") < scale.end


def test_the_future_is_at_the_top(paper):
    assert paper.at("SIA827").y() < paper.at("DKH1231").y()


def test_a_fix_ladder_shows_the_interval_that_a_flight_blocks(paper):
    paper.choose("map")
    QApplication.processEvents()
    frame, ttot = paper.timeline.frame, paper.planned("DKH1231").ttot
    x = int(frame.ladders[paper.ladder("DKH1231", fix=True)].column.label_right) - 2
    shade = {s: paper.pixel(QPoint(x, int(frame.scale.y(ttot + s)))) for s in (-20, 0, 160, 200)}
    colours = theme.colours()
    assert shade[0] == colours.fixes[0]
    assert shade[-20] == shade[200] == colours.panel != shade[160]


def test_the_horizon_is_drawn_and_can_be_set_with_the_shift_limit(paper):
    def rail(minutes):
        return paper.pixel(QPoint(56, int(paper.timeline.scale.y(first + minutes * 60))))

    first = paper.plan.flights[0].etot
    assert len({rail(2).rgb(), rail(22).rgb(), theme.colours().panel.rgb()}) == 3
    paper.choose("settings")
    assert "step must not be longer" in paper.fill({"Window (min)": "10"})
    assert paper.fill({"Step (min)": "5", "Shift limit": "0"}) is None
    assert rail(22) == theme.colours().panel
    assert paper.plan.total_delay_s == 1150
