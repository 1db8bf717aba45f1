import pytest
from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication

from dman_gui.live.events.flights import RemoveFlights, set_tobt
from dman_gui.model.answers import Mark
from dman_gui.model.plan import AlertKind
from dman_gui.ui.common import theme
from dman_gui.ui.timeline.frame import Ghost
from tests.support.building import at, flight, plain_airport, scenario

BEST_S = 1002


def test_picking_up_marks_every_other_flight_of_the_ladder(paper):
    paper.press(paper.at("CCA1216"))
    marks = paper.marks()
    assert set(marks) == {"DKH1231", "CSH9147", "DKH1221", "CCA1258", "SIA827"}
    assert marks["CCA1258"].mark is Mark.FREE
    assert (marks["DKH1221"].mark, marks["DKH1221"].cost_s) == (Mark.COSTLY, 40)
    assert (marks["SIA827"].mark, marks["SIA827"].brief) == (Mark.REFUSED, "shift 3 > 2")


def test_marks_are_drawn_in_their_colours(paper):
    colours = theme.colours()
    wanted = {"CCA1258": colours.good, "DKH1221": colours.warning, "SIA827": colours.bad}

    def coloured():
        image = paper.timeline.viewport().grab().toImage()
        found = set()
        for callsign, colour in wanted.items():
            label = image.copy(paper.label(callsign).toRect())
            pixels = (
                label.pixel(x, y) for x in range(label.width()) for y in range(label.height())
            )
            found |= {callsign} if colour.rgb() in pixels else set()
        return found

    assert coloured() == set()
    paper.press(paper.at("CCA1216"))
    paper.marks()
    assert coloured() == set(wanted)


@pytest.mark.parametrize(("one", "other"), [("CCA1216", "CCA1258"), ("CSH9171", "DKH1163")])
def test_a_free_drop_swaps_the_two_in_one_named_undo_step(paper, one, other):
    before = paper.ttot(one), paper.ttot(other)
    card = paper.drag(paper.at(one), paper.at(other))
    assert card.lines[0] == f"TTOT {before[0]} → {before[1]}"
    assert (paper.ttot(other), paper.ttot(one)) == before
    assert paper.plan.total_delay_s == BEST_S
    assert paper.console.menus.actions["undo"].text() == f"Undo: Swap {one} with {other}"
    paper.keys("Z", modifier=Qt.KeyboardModifier.ControlModifier)
    assert (paper.ttot(one), paper.ttot(other)) == before
    assert paper.editor.undo_label is None


@pytest.mark.parametrize(
    ("one", "other", "cost_s", "shown"),
    [("CCA1216", "DKH1221", 40, "+0:40"), ("CSH9171", "CQH8833", 148, "+2:28")],
)
def test_a_costly_drop_needs_what_if_mode_and_costs_what_was_shown(
    paper, one, other, cost_s, shown
):
    paper.drag(paper.at(one), paper.at(other))
    assert paper.plan.total_delay_s == BEST_S
    assert shown in paper.message
    assert "What-if" in paper.message
    paper.choose("what_if")
    card = paper.drag(paper.at(one), paper.at(other))
    assert shown in card.lines[-1]
    assert paper.plan.total_delay_s == BEST_S + cost_s


def test_the_shift_limit_refuses_a_drop_but_only_warns_in_what_if_mode(paper):
    paper.drag(paper.at("CCA1216"), paper.at("SIA827"))
    assert "limit is 2" in paper.message
    assert paper.editor.undo_label is None
    paper.choose("what_if")
    card = paper.drag(paper.at("CCA1216"), paper.at("SIA827"))
    assert "limit is 2" in card.lines[-1]
    assert paper.planned("SIA827").ttot < paper.planned("CCA1216").ttot


def test_ghosts_show_the_new_times_on_runway_and_fix_ladders(paper):
    paper.choose("map")
    QApplication.processEvents()
    paper.carry(paper.at("CCA1216"), paper.at("CCA1258"))
    frame, later = paper.timeline.frame, paper.planned("CCA1258").ttot
    ghosts = [label.item for label in frame.ladders[paper.ladder("CCA1216")].lane]
    assert Ghost(paper.planned("CCA1216"), later) in ghosts
    assert len(ghosts) == 2
    on_fix = frame.label_of(paper.ladder("CCA1216", fix=True), paper.id("CCA1216"))
    assert on_fix.y == frame.scale.y(later)


def test_escape_cancels_a_drag(paper):
    target = paper.at("CCA1258")
    paper.carry(paper.at("CCA1216"), target)
    paper.keys("Escape")
    paper.release(target)
    paper.settle()
    assert paper.timeline.drag is None
    assert paper.editor.undo_label is None


def test_a_flick_drops_even_before_its_verdict_is_in(paper):
    start, end = paper.at("CCA1216"), paper.at("CCA1258")
    paper.press(start)
    paper.release(end)
    assert paper.ttot("CCA1216") == "08:23:00"


def test_dropping_into_a_gap_moves_the_flight_there(open_console):
    tower = open_console(scenario(*(flight(name, "0900") for name in "ABC")))
    gap = (tower.at("A") + tower.at("B")) / 2
    assert tower.drag(tower.at("C"), gap).title == "Move C ahead of B"
    assert [planned.flight.callsign for planned in tower.plan.flights] == ["A", "C", "B"]


def test_another_runway_takes_a_drop_only_in_what_if_mode(paper):
    there = paper.on_runway("34", paper.planned("CSH9177").ttot + 120)
    assert paper.drag(paper.at("CCA1216"), there).mark is Mark.REFUSED
    assert paper.planned("CCA1216").runway == "35R"
    paper.choose("what_if")
    card = paper.drag(paper.at("CCA1216"), there)
    assert paper.planned("CCA1216").runway == "34"
    assert card.lines[0].endswith(paper.ttot("CCA1216"))


def test_dragging_works_on_a_fix_ladder(paper):
    paper.choose("map")
    QApplication.processEvents()
    paper.drag(paper.at("CSH9171", fix=True), paper.at("DKH1163", fix=True))
    assert (paper.ttot("DKH1163"), paper.ttot("CSH9171")) == ("08:10:00", "08:13:00")


def test_a_held_fix_ladder_marks_its_flights_and_hides_no_neighbour(paper):
    paper.choose("map")
    QApplication.processEvents()

    def picture(rect):
        return paper.timeline.viewport().grab(rect.toRect()).toImage()

    paper.select("CSH9171")
    left = paper.timeline.frame.ladders[paper.ladder("CSH9171", fix=True)].column.right
    neighbours = QRectF(left, 0, paper.timeline.frame.width - left, paper.timeline.scale.bottom)
    marked = paper.label("DKH1163", fix=True).translated(0, -14), paper.label("DKH1163")
    before = [picture(rect) for rect in (neighbours, *marked)]
    paper.press(paper.at("CSH9171", fix=True))
    assert paper.marks()["DKH1163"].mark is Mark.FREE
    after = [picture(rect) for rect in (neighbours, *marked)]
    assert [old == new for old, new in zip(before, after, strict=True)] == [True, False, False]
    paper.release(paper.at("CSH9171", fix=True))


def test_a_flight_can_be_found_and_swapped_from_the_keyboard(paper):
    paper.choose("find")
    paper.console.side.departures.search.setText("1216")
    paper.keys("Return", "Space", "Up", "Up")
    assert paper.card().title == "Swap CCA1216 with CCA1258"
    paper.keys("Space")
    assert paper.ttot("CCA1216") == "08:23:00"


def test_clicking_one_flight_and_then_another_only_selects_the_second(paper):
    paper.click(paper.at("CCA1216"))
    paper.click(paper.at("CCA1258"))
    assert (paper.console.session.selected, paper.timeline.drag) == (paper.id("CCA1258"), None)
    assert (paper.ttot("CCA1216"), paper.editor.undo_label) == ("08:20:00", None)


def test_a_drag_after_a_click_carries_the_flight_that_was_pressed(paper):
    paper.click(paper.at("SIA827"))
    assert paper.drag(paper.at("CCA1216"), paper.at("CCA1258")).mark is Mark.FREE
    assert paper.ttot("CCA1216") == "08:23:00"


def test_the_keyboard_alone_swaps_and_moves_into_gaps(paper):
    paper.keys("Up", "Up", "Up")
    assert paper.console.session.flight.callsign == "CCA1216"
    paper.keys("Space", "Up", "Up", "Return")
    assert paper.ttot("CCA1216") == "08:23:00"
    paper.keys("Space")
    paper.keys("Down", modifier=Qt.KeyboardModifier.ShiftModifier)
    assert paper.card().title == "Move CCA1216 ahead of DKH1221"
    paper.keys("Right")
    assert paper.card().title == "Move CCA1216 to RWY 34"


def test_a_drop_on_a_plan_that_has_just_been_replaced_is_refused(paper):
    target = paper.at("CCA1258")
    paper.carry(paper.at("CCA1216"), target)
    paper.editor.do(set_tobt(paper.id("CCA1258"), paper.planned("CCA1258").tsat + 60))
    paper.release(target)
    assert "plan changed" in paper.message
    assert paper.editor.undo_label == "Set TOBT of CCA1258"


def test_a_drag_outlasts_a_replan_and_is_judged_afresh(paper, qtbot):
    paper.choose("what_if")
    paper.carry(paper.at("CCA1216"), paper.at("CCA1258"))
    paper.editor.do(set_tobt(paper.id("CCA1258"), paper.planned("CCA1258").tsat + 60))
    before = paper.plan.total_delay_s
    paper.move(paper.at("CCA1258"))
    paper.card()
    cost_s = paper.timeline.drag.verdict.cost_s
    qtbot.wait(500)
    paper.release(paper.at("CCA1258"))
    assert cost_s > 0
    assert paper.plan.total_delay_s == before + cost_s


def test_removing_the_held_flight_ends_the_drag(paper):
    target = paper.at("CCA1258")
    paper.carry(paper.at("CCA1216"), target)
    paper.editor.do(RemoveFlights(frozenset({paper.id("CCA1216")})))
    paper.settle()
    paper.move(target + QPoint(0, 3))
    paper.release(target)
    assert paper.timeline.drag is None
    assert paper.editor.undo_label == "Remove CCA1216"


def test_choices_survive_replans_and_are_released_singly_or_together(paper):
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    paper.drag(paper.at("CSH9171"), paper.at("DKH1163"))
    paper.editor.do(set_tobt(paper.id("HDA871"), paper.planned("HDA871").tsat + 300))
    assert paper.ttot("CCA1216") == "08:23:00"
    assert len(paper.timeline.frame.contents.chosen) == 4
    paper.select("CCA1216")
    paper.keys("R")
    paper.settle()
    assert paper.timeline.frame.contents.chosen == {paper.id("CSH9171"), paper.id("DKH1163")}
    paper.choose("release_all")
    paper.settle()
    assert not paper.timeline.frame.contents.chosen


def test_a_choice_that_becomes_impossible_is_released_with_an_alert(open_console):
    tower = open_console(
        scenario(flight("A", "0900"), flight("B", "0900"), airport=plain_airport())
    )
    tower.drag(tower.at("A"), tower.at("B"))
    tower.select("A")
    tower.choose("pin_at")
    tower.fill({"TTOT": "0910"})
    assert tower.planned("A").ttot == at("0910")
    assert AlertKind.LAPSED in {alert.kind for alert in tower.editor.alerts}
    assert tower.console.side.alerts.item(0).text().startswith("Decision lapsed")


def test_stepping_visits_the_eight_equal_cost_sequences_fewest_moves_first(paper):
    figure, first = paper.console.header.sequences.value, paper.plan
    paper.wait_until(lambda: figure.text() == "1 of 8")
    seen, moves = set(), []
    for number in (*range(2, 9), 1):
        paper.keys("BracketRight")
        paper.wait_until(lambda n=number: paper.editor.undo_label == f"Equal-cost sequence {n}")
        assert figure.text() == f"{number} of 8"
        assert paper.plan.total_delay_s == BEST_S
        seen.add(frozenset((p.flight.id, p.ttot) for p in paper.plan.flights))
        moves.append(sum(p.ttot != first.by_id[p.flight.id].ttot for p in paper.plan.flights))
    assert len(seen) == 8
    assert moves == [*sorted(moves[:-1]), 0]


def test_a_delayed_flight_says_why_and_its_chain_is_on_the_timeline(paper):
    paper.click(paper.at("CSH9177"))
    assert paper.console.flight_bar.why.text() == (
        "3:00 behind DKH1163, ODULO interval  ←  3:00 behind CSH9171, ODULO interval"
    )
    frame = paper.timeline.frame
    line = frame.ladders[paper.ladder("CSH9177")].column.line
    waiting = QPoint(int(line), int(frame.scale.y(paper.planned("CSH9177").ttot - 40)))
    assert paper.pixel(waiting) == theme.colours().accent


def test_the_header_does_not_say_rules_met_while_a_swap_past_the_shift_limit_stands(paper):
    paper.choose("what_if")
    paper.drag(paper.at("CCA1216"), paper.at("SIA827"))
    assert paper.console.header.status.value.text() == "Your order · past shift limit"


def test_a_drop_that_changes_only_the_weighted_delay_says_so_and_the_header_agrees(open_console):
    tower = open_console(scenario(flight("A", "0900", weight=3), flight("B", "0900")))
    tower.choose("what_if")
    before = tower.console.header.delay.value.text()
    card = tower.drag(tower.at("A"), tower.at("B"))
    assert card.lines[-1] == "Total delay unchanged. Weighted delay +4:00."
    assert (tower.ttot("B"), tower.console.header.delay.value.text()) == ("09:10:00", before)


def test_a_drop_that_a_choice_blocks_offers_to_release_the_choice(open_console):
    a, b, x = (flight(name, "0800") for name in "ABX")
    tower = open_console(scenario(a, b, flight("P", "0800", pin=at("0814")), x))
    tower.drag(tower.at("A"), tower.at("B"))
    tower.choose("what_if")
    ahead_of_all = tower.on_runway("09", at("0809"))
    tower.drag(tower.at("X"), ahead_of_all)
    assert "the swap of A and B" in tower.message
    tower.console.status.remedy.click()
    tower.drag(tower.at("X"), ahead_of_all)
    assert (tower.ttot("X"), tower.console.status.remedy.isVisible()) == ("08:10:00", False)


def test_an_undo_or_a_branch_leaves_no_stale_status_and_moves_no_button(paper):
    def places():
        QApplication.processEvents()
        console, tabs = paper.console, paper.console.side.tabs.tabBar()
        buttons = console.header.findChildren(QAbstractButton)
        corners = [each.mapTo(console, QPoint()) for each in buttons]
        return corners + [tabs.tabRect(index) for index in range(tabs.count())]

    before = places()
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    assert paper.message.startswith("Swap CCA1216 with CCA1258.")
    paper.choose("undo")
    assert paper.message == ""
    paper.choose("branch")
    assert paper.fill({"Name": "Close 35R for an inspection"}) is None
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    assert places() == before
    paper.editor.switch("Main")
    assert paper.message == ""
