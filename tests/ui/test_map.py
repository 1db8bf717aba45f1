from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dman_gui.files.airports import load_airport
from dman_gui.model.ground import Phase, Track
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.network import network_of
from dman_gui.ui.common import theme
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.gestures import MapGestures
from dman_gui.ui.map.label_forms import Form
from dman_gui.ui.map.names import ground_names, runway_names
from dman_gui.ui.map.scene import Label, Scene, Surface, Target
from dman_gui.ui.map.shapes import Shapes
from dman_gui.ui.map.view import GroundMap
from tests.support.layouts import small_layout

LAYOUT = small_layout()
SURFACE = Surface(layout=LAYOUT)


@pytest.fixture
def ground(qtbot):
    theme.apply(theme.DARK)
    widget = GroundMap()
    MapGestures(widget)
    qtbot.addWidget(widget)
    widget.resize(900, 640)
    widget.show()
    widget.show_layout(LAYOUT)
    yield widget
    theme.apply(theme.DARK)


def target(number, position, phase=Phase.TAXIING, heading=90, size=Size.C):
    track = Track(id=number, position=position, heading=heading, size=size, phase=phase)
    return Target(track, Label(f"TST{number}", "A320 M", "09 NORTH 08:00", number))


def show(ground, *targets, surface=SURFACE, **more):
    ground.show_scene(Scene(surface=surface, targets=targets, **more))
    return ground.grab().toImage()


def colour_at(ground, point):
    at = ground.view.pixel(point)
    return ground.grab().toImage().pixelColor(int(at.x()), int(at.y()))


def is_red(colour):
    return colour.red() > colour.green() + 30


@pytest.mark.parametrize("look", [theme.DARK, theme.LIGHT])
def test_ground_and_aircraft_are_drawn_where_they_are_in_both_themes(ground, look):
    show(ground, target(1, (2600, -200)))
    theme.apply(look)
    colours = ground_colours()
    assert colour_at(ground, (600, 500)) == colours.grass
    assert colour_at(ground, (900, -480)) == colours.pavement
    assert colour_at(ground, (700, 12)) == colours.runway
    assert colour_at(ground, (2600, -200)) == look.text


def test_what_is_closed_is_red_and_the_selected_route_is_blue(ground):
    closed = network_of(LAYOUT).section_at((2200, -300))
    route = network_of(LAYOUT).routes(LAYOUT.stands[0], "09")[0]
    points = ((1512, 700), (2200, -360), (700, -400))
    assert not any(is_red(colour_at(ground, point)) for point in points)
    surface = replace(SURFACE, closed_strips=frozenset({1}), closed_edges=closed)
    show(ground, surface=surface, route=route)
    runway, taxiway, on_route = (colour_at(ground, point) for point in points)
    assert is_red(runway) and is_red(taxiway)
    assert on_route.blue() > on_route.red() + 60


@pytest.mark.parametrize(("size", "zoom"), list(product([(900, 640), (260, 300)], [1, 4])))
def test_labels_never_cover_each_other_or_an_aircraft(ground, size, zoom):
    ground.resize(*size)
    ground.zoom(zoom)
    draw = Random(1)
    starts = [(draw.uniform(900, 2100), 8 * n - 240, draw.uniform(-9, 9)) for n in range(60)]
    for step in range(40):
        show(ground, *(target(n, (x + pace * step, y)) for n, (x, y, pace) in enumerate(starts)))
        rects = [label.rect for label in ground.labels]
        assert rects and all(ground.view.rect.contains(rect) for rect in rects)
        assert not any(one.intersects(other) for one, other in combinations(rects, 2))
        assert not any(rect.intersects(s.rect) for rect in rects for s in ground.symbols)
        for one, other in combinations(ground.symbols, 2):
            apart = one.centre - other.centre
            assert abs(complex(apart.x(), apart.y())) >= one.radius + other.radius - 1e-6


def test_without_room_the_least_urgent_labels_shrink_and_the_selected_one_does_not(ground):
    ground.resize(400, 300)
    crowd = [target(n, (300 * (n % 10), 250 * (n // 10) - 700)) for n in range(60)]
    show(ground, *crowd, selected=45)
    forms = {label.symbol.target.track.id: label.form for label in ground.labels}
    assert forms.pop(45) is Form.FULL
    assert min(forms, key=forms.get) < 5
    assert all(form is Form.PLACE for number, form in forms.items() if number > 20)


def test_a_label_keeps_its_place_beside_a_moving_aircraft(ground):
    offsets = []
    for x in range(600, 1300, 5):
        show(ground, target(1, (x, -200)), target(2, (x + 150, -200)))
        offsets.append(ground.labels[1].rect.center() - ground.symbols[1].centre)
    assert all((offset - offsets[0]).manhattanLength() <= 1 for offset in offsets)


def test_an_aircraft_has_its_true_size_from_near(ground):
    ground.zoom(8)
    show(ground, target(1, (1500, 0), size=Size.E))
    assert ground.symbols[0].radius == pytest.approx(Size.E.radius_m * ground.view.scale)


def test_arrivals_out_of_view_stand_side_by_side_at_the_edge(ground):
    show(ground, *(target(n, (-4000 * n, 0), Phase.ON_FINAL) for n in (1, 2)))
    one, other = ground.symbols
    assert max(one.centre.x(), other.centre.x()) < 20
    assert not one.rect.intersects(other.rect)
    assert len(ground.labels) == 2


def test_more_names_appear_from_near_and_none_overlap(ground):
    layout = load_airport("zspd").layout
    ground.show_layout(layout)
    stands, named = {stand.name for stand in layout.stands}, []
    for zoom in (1, 7):
        ground.zoom(zoom, ground.view.pixel(layout.stands[0].position))
        names = runway_names(Surface(layout=layout), ground.view)
        names += ground_names(Shapes(layout), ground.view, names)
        assert not any(a.rect.intersects(b.rect) for a, b in combinations(names, 2))
        named.append({name.text for name in names if name.colour == theme.DARK.muted} & stands)
    assert len(named[1] - named[0]) > 5


def test_the_wheel_zooms_about_the_pointer_a_drag_pans_and_0_fits(ground):
    whole, at = ground.view, QPointF(300, 250)
    point = whole.point(at)
    buttons = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    wheel = QWheelEvent(
        at, at, QPoint(), QPoint(0, 360), *buttons, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(ground, wheel)
    assert ground.view.scale > 2 * whole.scale
    assert ground.view.point(at) == pytest.approx(point)
    QTest.mousePress(ground, Qt.MouseButton.LeftButton, pos=QPoint(300, 250))
    QTest.mouseMove(ground, QPoint(350, 220))
    QTest.mouseRelease(ground, Qt.MouseButton.LeftButton, pos=QPoint(350, 220))
    assert ground.view.point(QPointF(350, 220)) == pytest.approx(point)
    assert colour_at(ground, (700, 12)) == ground_colours().runway
    QTest.keyClick(ground, Qt.Key.Key_0)
    assert ground.view == whole


@pytest.mark.parametrize(
    "lacking",
    [
        Surface(layout=replace(LAYOUT, edges=tuple(e for e in LAYOUT.edges if e.along_runway))),
        Surface(layout=replace(LAYOUT, stands=())),
        Surface(layout=LAYOUT, in_use=frozenset({"04"})),
    ],
)
def test_what_a_layout_lacks_is_said_in_amber(ground, lacking):
    def has_amber(image):
        corner = product(range(600, 900), range(580, 640))
        return any(
            image.pixelColor(x, y).red() > image.pixelColor(x, y).blue() + 90 for x, y in corner
        )

    assert not has_amber(show(ground))
    assert has_amber(show(ground, surface=lacking))


def test_a_long_airport_is_turned_to_fill_a_narrow_view(ground):
    assert ground.view.up == 0
    ground.resize(300, 900)
    assert ground.view.up in (90, 270)
