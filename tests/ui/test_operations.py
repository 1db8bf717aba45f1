import pytest
from PySide6.QtCore import QPoint

from dman_gui.live.events.flights import set_ctot, set_tobt
from dman_gui.model.airport import Configuration
from dman_gui.model.flight import FlightState
from dman_gui.model.times import DAY
from dman_gui.ui.common import theme
from dman_gui.ui.common.signs import tsat_tone
from dman_gui.ui.console.panels.departure_model import START
from tests.support.building import at, flight, plain_airport, scenario, tsats, ttots


@pytest.fixture
def tower(open_console):
    """A and B, both due off-block at 0900 for runway 09 and the fix N; the clock reads 0850."""
    airport = plain_airport(runways=("09", "27"), fixes={"N": 0})
    flights = (flight(name, "0900", fix="N", dest="ZBAA") for name in "AB")
    return open_console(scenario(*flights, airport=airport, now=at("0850")))


def test_times_typed_before_midnight_mean_the_nearest_day(open_console):
    tower = open_console(scenario(flight("A", "2350"), flight("B", "2350"), now=at("2356")))
    for callsign, typed in (("A", "0005"), ("B", "2358")):
        tower.select(callsign)
        tower.keys("T")
        tower.fill({"TOBT": typed})
    assert tower.planned("B").ttot == at("0008") + DAY
    assert tower.planned("A").ttot == at("0015") + DAY
    assert tower.listed() == ["B", "A"]


def test_a_time_for_the_evening_typed_in_the_morning_means_today(open_console):
    tower = open_console(scenario(flight("A", "2000"), now=at("0600")))
    tower.select("A")
    tower.keys("T")
    tower.fill({"TOBT": "2010"})
    assert tower.planned("A").ttot == at("2020")


@pytest.mark.parametrize(
    "editor", ["tobt", "ctot", "pin_at", "weight", "report", "edit", "set_clock", "settings"]
)
def test_an_editor_left_without_typing_changes_nothing(open_console, editor):
    odd = flight("a1", "090017", taxi_s=601, weight=1.2345678, type="a320", remark=" x ")
    tower = open_console(scenario(odd, now=at("085003")))
    tower.select("a1")
    tower.choose(editor)
    assert tower.fill() is None
    assert tower.editor.undo_label is None


@pytest.mark.parametrize("typed", ["2561", "soon", "12:", "+", "9" * 30, "nan"])
def test_an_unreadable_time_keeps_the_dialog_open_with_the_reason(tower, typed):
    tower.select("A")
    tower.choose("tobt")
    assert tower.fill({"TOBT": typed}).startswith(f"TOBT: “{typed}” is not a time")
    tower.form.reject()
    assert tower.editor.undo_label is None


@pytest.mark.parametrize(
    ("kind", "entries", "expected"),
    [
        ("Closure", {"From": "0905", "Until": "0915"}, ["0915", "0917"]),
        ("StartupStop", {"From": "0855", "Until": "0904"}, ["0914", "0916"]),
        ("Mdi", {"Interval (min)": "6", "Fixes": {"N"}}, ["0910", "0916"]),
        ("Mdi", {"Interval (min)": "7", "Destinations": "zb*"}, ["0910", "0917"]),
        ("Mdi", {"Or rate (an hour)": "12", "Fixes": {"N"}}, ["0910", "0915"]),
        ("LowVisibility", {"Or rate (an hour)": "15"}, ["0910", "0914"]),
        ("LowVisibility", {"Interval (s)": "180"}, ["0910", "0913"]),
        ("RunwayChange", {"Last take-off": "0908", "Takes (min)": "5"}, ["0913", "0915"]),
        ("Deicing", {"Takes (min)": "9"}, ["0919", "0921"]),
        ("Deicing", {"Place": "Remote", "Takes (min)": "9", "Detour (min)": "3"}, ["0922", "0924"]),
    ],
)
def test_each_measure_is_entered_planned_drawn_and_removed(tower, kind, entries, expected):
    tower.choose(kind)
    assert tower.fill(entries) is None
    assert sorted(ttots(tower.plan).values()) == expected
    frame = tower.timeline.frame
    (rail,) = frame.contents.rails
    top, bottom = frame.scale.extent(rail.measure.period)
    point = QPoint(int(rail.left) + 1, int(top + bottom) // 2)
    assert tower.pixel(point) != theme.colours().panel
    steps = tower.editor.undo_label
    tower.double_click(point)
    assert tower.fill() is None
    assert tower.editor.undo_label == steps
    tower.console.side.show_measure(rail.measure)
    tower.choose("remove")
    assert sorted(ttots(tower.plan).values()) == ["0910", "0912"]


def test_a_measure_that_ends_before_it_starts_is_refused_in_its_dialog(tower):
    tower.choose("Closure")
    assert "must end after it starts" in tower.fill({"From": "0915", "Until": "0905"})
    tower.form.reject()


def test_a_measures_file_loads_as_one_undo_step(tower, pick_file, tmp_path):
    path = tmp_path / "measures.toml"
    path.write_text(
        '[[closure]]\nrunway = "09"\nfrom = 2026-01-01T09:05:00\nuntil = 2026-01-01T09:15:00\n'
        '[[mdi]]\ndests = ["ZB*"]\ninterval_s = 360\n'
    )
    pick_file(path)
    tower.choose("load_measures")
    assert sorted(ttots(tower.plan).values()) == ["0915", "0921"]
    tower.choose("undo")
    assert tower.editor.scenario.measures == ()


def test_an_arrival_is_drawn_with_its_block_and_departures_go_around_it(tower):
    tower.choose("add_arrival")
    tower.fill({"Callsign": "IN1", "ELDT": "0910"})
    assert min(ttots(tower.plan).values()) == "0911"
    frame = tower.timeline.frame
    placed = frame.ladders[tower.ladder("A")]
    assert [label.item.callsign for label in placed.lane] == ["IN1"]
    x = int(placed.column.line) + 3
    inside, outside = (QPoint(x, int(frame.scale.y(at(t)))) for t in ("090920", "090830"))
    assert tower.pixel(inside) != tower.pixel(outside) == theme.colours().panel


def test_a_ctot_moves_the_flight_and_is_bracketed_on_the_ladder(tower):
    tower.select("A")
    tower.keys("C")
    tower.fill({"CTOT": "0920"})
    assert (tower.planned("A").ttot, tower.planned("A").start_at) == (at("0915"), at("0905"))
    frame = tower.timeline.frame
    x = int(frame.ladders[tower.ladder("A")].column.line) - 8
    inside, outside = (QPoint(x, int(frame.scale.y(at(t)))) for t in ("0926", "0932"))
    assert tower.pixel(inside) == theme.colours().accent != tower.pixel(outside)


def test_an_impossible_pin_is_refused_with_the_reason_and_the_plan_stays(tower):
    before = tower.plan
    tower.select("A")
    tower.choose("pin_at")
    assert "A" in tower.fill({"TTOT": "0901"})
    tower.form.reject()
    assert tower.plan is before
    assert tower.console.side.alerts.item(0).text().startswith("Conflict")


def test_priority_and_ready_first_change_the_order(open_console):
    tower = open_console(scenario(*(flight(name, "0900") for name in "ABC")))
    tower.select("B")
    tower.keys("W")
    tower.fill({"Weight": "5"})
    assert tower.listed()[0] == "B"
    tower.select("C")
    tower.choose("report")
    tower.fill({"State": "Ready", "Actual time": "0900"})
    tower.choose("ready_first")
    assert tower.plan.flights[0].flight.callsign == "C"


def test_a_flight_steps_through_its_states_at_the_clocks_times(tower):
    tower.select("A")
    for clock in ("0858", "0900", "0911"):
        tower.editor.tick(at(clock))
        tower.settle()
        tower.keys("N")
        tower.settle()
    flown = tower.flight("A")
    assert flown.state is FlightState.AIRBORNE
    assert [flown.asrt, flown.asat, flown.aobt, flown.atot] == [
        at(clock) for clock in ("0858", "0900", "0900", "0911")
    ]


def test_a_flight_that_has_left_goes_to_the_end_of_the_list_and_takes_no_new_times(tower):
    tower.editor.tick(at("0910"))
    tower.settle()
    tower.select("A")
    tower.choose("airborne")
    tower.settle()
    assert tower.listed() == ["B", "A"]
    assert not any(tower.console.menus.actions[n].isEnabled() for n in ("tobt", "ctot", "pin"))


@pytest.mark.parametrize("action", ["play", "set_clock"])
def test_the_clock_starts_with_the_traffic_in_view(open_console, action):
    morning = (flight(f"M{n}", eobt=at("0600") + n * 150) for n in range(8))
    tower = open_console(scenario(flight("NIGHT", "0100"), *morning))
    tower.choose(action)
    if tower.form:
        tower.fill()
    assert at("0559") <= tower.editor.scenario.now < at("0600")
    assert tower.flight("NIGHT").state is FlightState.AIRBORNE


def test_turning_the_clock_on_brings_now_and_the_first_start_ups_into_view(paper):
    paper.timeline.scroll_by(600)
    paper.choose("set_clock")
    paper.fill()
    scale = paper.timeline.scale
    assert scale.start < paper.editor.scenario.now < paper.planned("CSH9171").ttot < scale.end


def test_the_suggested_runway_change_keeps_a_runway_that_is_in_use_open(paper):
    first = paper.plan.flights[0]
    assert first.runway == "34"
    paper.choose("RunwayChange")
    assert paper.fill({"Last take-off": "0818"}) is None
    assert paper.planned(first.flight.callsign).ttot == first.ttot
    assert paper.planned("SIA827").runway == "34"


def test_a_what_if_keeps_its_comparison_while_it_is_replanned(tower):
    what_ifs = tower.console.side.what_ifs
    tower.choose("branch")
    tower.fill()
    tower.console.session.do(set_tobt(tower.id("A"), at("0930")))
    tower.settle()
    compared = what_ifs.summary.text()
    assert "gains" in compared
    tower.console.session.do(set_tobt(tower.id("A"), at("0940")))
    assert tower.editor.busy
    assert what_ifs.summary.text() == compared


def test_a_suspended_flight_stays_in_the_list_but_leaves_the_ladder(tower):
    tower.select("A")
    tower.choose("suspended")
    assert ttots(tower.plan).keys() == {"B"}
    assert tower.listed() == ["B", "A"]


def test_a_tsat_changes_colour_through_its_window_and_then_raises_an_alert(tower):
    seen = []
    for clock in ("0854", "0856", "0901"):
        tower.editor.tick(at(clock))
        planned = tower.planned("A")
        seen.append(tsat_tone(tower.editor.shown.scenario, planned))
    assert seen == ["", "good", "good"]
    tower.console.session.do(set_tobt(tower.id("B"), at("0930")))
    tower.settle()
    tower.editor.tick(at("0906"))
    assert (ttots(tower.plan).keys(), tower.listed()) == ({"B"}, ["B", "A"])
    assert tower.console.side.alerts.item(0).text().startswith("TSAT expired")
    tower.select("B")
    tower.console.session.select(tower.id("A"))
    assert "has expired" in tower.console.flight_bar.why.text()
    tower.keys("N")
    assert tsats(tower.plan)["A"] == "0906"


def test_the_list_cues_a_ready_flight_when_its_start_time_comes(tower):
    model = tower.console.side.departures.table.model()
    tower.console.session.do(set_ctot(tower.id("A"), at("0930")))
    tower.select("A")
    tower.keys("N")
    cells = []
    for clock in ("091459", "0915"):
        tower.editor.tick(at(clock))
        tower.settle()
        cells.append(model.text(tower.flight("A"), START))
    assert cells == ["09:15:00", "now"]


def test_a_mistaken_report_is_taken_back_by_name_and_not_by_undo(tower):
    tower.select("A")
    tower.keys("N")
    tower.keys("N")
    tower.editor.undo()
    assert tower.flight("A").state is FlightState.OFF_BLOCK
    tower.keys("Backspace")
    assert (tower.flight("A").state, tower.flight("A").asat) == (FlightState.READY, None)


def test_a_changed_tsat_is_highlighted_until_it_is_acknowledged(tower):
    def highlighted():
        image = tower.timeline.viewport().grab(tower.label("A").toRect()).toImage()
        pixels = {image.pixel(x, y) for x in range(image.width()) for y in range(image.height())}
        return theme.colours().warning.rgb() in pixels

    assert not highlighted()
    tower.choose("Closure")
    tower.fill({"From": "0905", "Until": "0925"})
    assert highlighted()
    tower.select("A")
    tower.keys("K")
    assert not highlighted()
    assert tower.console.side.to_be_told == 1


def test_the_view_follows_the_playing_clock_until_it_is_scrolled(paper):
    paper.console.playback.clock.set_speed(60)
    paper.keys("F5")
    start = paper.editor.scenario.now
    paper.wait_until(lambda: paper.editor.scenario.now > start + 10)
    paper.keys("F5")
    paper.settle()
    now, scale = paper.editor.scenario.now, paper.timeline.scale
    assert paper.editor.undo_label is None
    assert now - scale.start == pytest.approx(scale.span_s * 0.06)
    assert theme.colours().accent in [
        paper.pixel(QPoint(100, int(scale.y(now)) + d)) for d in (-1, 0)
    ]
    paper.keys("PageUp")
    scrolled = paper.timeline.scale
    paper.editor.tick(now + 5)
    assert paper.timeline.scale == scrolled


def test_flights_can_leave_as_planned_by_themselves(tower):
    tower.choose("fly_as_planned")
    tower.editor.tick(at("0859"))
    tower.console.playback.clock.set_speed(60)
    tower.choose("play")
    tower.wait_until(lambda: tower.flight("A").state is FlightState.OFF_BLOCK)
    assert tower.flight("A").asat == at("0900")
    assert ttots(tower.plan) == {"A": "0910", "B": "0912"}


def test_a_runway_configuration_moves_flights_that_name_no_runway(open_console):
    west = {"West": Configuration(name="West", runways=("27",))}
    airport = plain_airport(runways=("09", "27"), configurations=west)
    tower = open_console(scenario(flight("A", "0900"), airport=airport))
    tower.choose("configuration")
    tower.fill({"In use": "West"})
    assert tower.planned("A").runway == "27"
    assert tower.timeline.frame.contents.runways == ("27",)


def test_the_flight_form_sets_a_slot_window_and_names_an_intersection(tower):
    tower.select("A")
    tower.choose("edit")
    assert "before and after" in tower.fill({"CTOT": "0920", "Slot window (min)": "1 2 3"})
    assert tower.fill({"Slot window (min)": "-2 +3", "Intersection": "n7"}) is None
    planned = tower.planned("A")
    assert (planned.ttot, planned.flight.slot_window_s) == (at("0918"), (120, 180))
    assert (planned.flight.intersection, planned.flight.intersection_name) == (True, "N7")
