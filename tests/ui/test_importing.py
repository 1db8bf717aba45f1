from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dman_gui.files.airports import write_airport
from dman_gui.files.lists import load_mapping, read_list
from dman_gui.live.events.conditions import SetAirport
from dman_gui.model.day import Day
from dman_gui.model.times import to_datetime
from dman_gui.ui.console.airports.editor import AirportEditor
from dman_gui.ui.console.importing.dialog import ImportDialog
from dman_gui.ui.console.opening import Opened
from tests.support.building import plain_airport, scenario
from tests.support.dialogs import pick, press, rested, shown, table_of, text_formats

CLEAN = "callsign,type,runway,eobt\nA1,A320,27,0800\nA2,A320,27,0801\n"
old_drag_event = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")


@pytest.fixture
def write(tmp_path):
    def write(content, name="list.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


def dialog_for(tower, path, **how):
    tower.console.opener.open(path, **how)
    return shown(tower, ImportDialog)


def answer(tower, dialog, *labels):
    for label in labels:
        press(dialog.card, label)
        rested(tower, dialog)


def opened(tower, dialog):
    press(dialog, "Open")
    return tower.editor.scenario


def drop(console, data):
    actions = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction
    how = (
        QPoint(300, 300),
        actions,
        data,
        Qt.MouseButton.LeftButton,
        Qt.KeyboardModifier.ShiftModifier,
    )
    for event in (QDragEnterEvent(*how), QDropEvent(*how)):
        QApplication.sendEvent(console.windowHandle(), event)
    return event


def long_list(write, rows=30_000):
    lines = (f"T{n},A320,2026-03-01 {n // 1800:02}:{n // 30 % 60:02}\n" for n in range(rows))
    return write("callsign,type,eobt\n" + "".join(lines))


def test_a_clean_list_opens_unasked_and_says_what_was_assumed(paper, write, pick_file, questions):
    pick_file(write(CLEAN))
    paper.choose("open")
    paper.wait_until(lambda: paper.listed() == ["A1", "A2"])
    banner = paper.console.opener.banner
    assert banner.isVisible()
    assert all(part in banner.text.text() for part in ("2 departures", "runway 27", "ICAO wake"))
    assert not questions.asked


def with_an_assumed_airport(tower, write):
    tower.console.opener.open(write(CLEAN))
    tower.wait_until(lambda: tower.listed() == ["A1", "A2"])
    return tower.console.opener.banner, tower.editor.scenario.airport


def test_what_was_assumed_goes_once_the_airport_is_edited_and_returns_with_undo(paper, write):
    banner, assumed = with_an_assumed_airport(paper, write)
    assert any("rules are assumed" in alert.text for alert in paper.editor.alerts)
    paper.console.session.do(SetAirport(replace(assumed, icao="EGLL")))
    assert not banner.isVisible()
    assert not any("rules are assumed" in alert.text for alert in paper.editor.alerts)
    paper.editor.undo()
    assert banner.isVisible()
    press(banner, "Close")
    paper.editor.redo()
    paper.editor.undo()
    assert not banner.isVisible()


def test_an_edited_airport_is_no_longer_named_as_assumed(paper, write):
    banner, assumed = with_an_assumed_airport(paper, write)
    press(banner, "Edit the airport")
    editor = shown(paper, AirportEditor)
    icao = next(iter(editor.pages.fields.values()))
    icao.selectAll()
    QTest.keyClicks(icao, "EGLL")
    press(editor, "Apply")
    edited = paper.editor.scenario.airport
    assert (assumed.name, edited.name, edited.icao) == ("Assumed from the list", "", "EGLL")
    assert not banner.isVisible()


def test_the_notice_also_goes_for_a_list_that_the_command_line_read(paper, write):
    imported = read_list(write(CLEAN), None)
    paper.console.documents.load(Opened(Day.of(imported.scenario), imported.notices))
    assert any("rules are assumed" in alert.text for alert in paper.editor.alerts)
    paper.console.session.do(SetAirport(replace(imported.scenario.airport, icao="EGLL")))
    assert not any("rules are assumed" in alert.text for alert in paper.editor.alerts)


def test_reading_a_list_differently_keeps_the_edited_airport(paper, write):
    _, assumed = with_an_assumed_airport(paper, write)
    edited = replace(assumed, icao="EGLL")
    paper.console.session.do(SetAirport(edited))
    paper.console.opener.review()
    dialog = shown(paper, ImportDialog)
    assert dialog.airport.currentText() == "Current: EGLL"
    assert dialog.reading.imported.scenario.airport == edited


def test_a_list_that_fits_the_users_own_airport_gets_it(open_console, write):
    own = plain_airport(interval_s=300, runways=("27",))
    tower = open_console(scenario(airport=own))
    tower.console.opener.open(write(CLEAN))
    tower.wait_until(lambda: tower.listed() == ["A1", "A2"])
    assert tower.editor.scenario.airport == own
    tower.console.opener.open(write(CLEAN.replace("27", "18").replace("A1", "B1")))
    tower.wait_until(lambda: "B1" in tower.listed())
    assert list(tower.editor.scenario.airport.runways) == ["18"]


@old_drag_event
def test_a_dropped_file_opens(paper, write):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(write(CLEAN))])
    drop(paper.console, data)
    paper.wait_until(lambda: paper.listed() == ["A1", "A2"])


@old_drag_event
def test_dropped_cells_are_copied_and_never_moved_out_of_their_sheet(paper):
    data = QMimeData()
    data.setText(CLEAN.replace(",", "\t"))
    assert drop(paper.console, data).dropAction() is Qt.DropAction.CopyAction
    paper.wait_until(lambda: paper.listed() == ["A1", "A2"])


def test_pasted_cells_open_as_unsaved_work(paper):
    QApplication.clipboard().setText(CLEAN.replace(",", "\t"))
    paper.keys("V", modifier=Qt.KeyboardModifier.ControlModifier)
    paper.wait_until(lambda: paper.listed() == ["A1", "A2"])
    assert paper.editor.modified


def test_day_or_month_first_is_asked_before_anything_opens(paper, write):
    dialog = dialog_for(paper, write("callsign,type,eobt\nA1,A320,01/02/2026 08:00\n"))
    assert not dialog.open_button.isEnabled()
    answer(paper, dialog, "The day is first")
    assert table_of(dialog.results.departures)[0][6] == "01 Feb 2026 08:00"
    assert to_datetime(opened(paper, dialog).flights[0].eobt).month == 2


def test_a_guessed_encoding_is_asked_unless_the_headers_prove_it(paper, write):
    text = "callsign,type,eobt,remark\nA1,A320,0800,Łukasz\n"
    dialog = dialog_for(paper, write(text.encode("cp1250")))
    answer(paper, dialog, "Central European: Łukasz")
    assert opened(paper, dialog).flights[0].remark == "Łukasz"
    paper.console.opener.open(write("航班号,机型,预计撤轮挡时间\nB1,A320,0800\n".encode("gbk")))
    paper.wait_until(lambda: paper.listed() == ["B1"])


def test_the_encoding_and_the_separator_are_chosen_and_saved(paper, write, pick_file, tmp_path):
    path = write("callsign~eobt~remark\nA1~0800~구분\n".encode("cp949"))
    dialog = dialog_for(paper, path)
    for key, text in (("encoding", "Korean"), ("separator", "~")):
        dialog.options.fields[key].setCurrentText(text)
        QTest.keyClick(dialog.options.fields[key], Qt.Key.Key_Return)
        rested(paper, dialog)
    pick_file(tmp_path / "mapping.toml")
    press(dialog, "Save mapping")
    (flight,) = read_list(path, mapping=load_mapping(tmp_path / "mapping.toml")).scenario.flights
    assert flight.remark == opened(paper, dialog).flights[0].remark == "구분"


def test_the_sheet_and_then_the_day_are_asked(paper, tmp_path):
    book = openpyxl.Workbook()
    for sheet, name in ((book.active, "A"), (book.create_sheet("R&D"), "B")):
        sheet.append(["callsign", "type", "eobt"])
        for number, day in enumerate((1, 5, 5)):
            sheet.append([f"{name}{number}", "A320", f"2026-03-0{day} 08:00"])
    book.save(tmp_path / "week.xlsx")
    dialog = dialog_for(paper, tmp_path / "week.xlsx")
    answer(paper, dialog, "R&&D", "2026-03-05 (2 departures)")
    assert [flight.callsign for flight in opened(paper, dialog).flights] == ["B1", "B2"]


def test_bad_rows_are_listed_as_plain_text_and_cancel_keeps_what_was_open(paper, write):
    dialog = dialog_for(paper, write(CLEAN + "A3,A320,27,<b>soon\n", "<i>bad.csv"))
    [(line, why, row)] = table_of(dialog.results.skipped)
    assert (line, row) == ("4", "A3, A320, 27, <b>soon")
    assert "'<b>soon' is not a time" in why
    assert dialog.results.skipped.isVisible()
    assert "&lt;b&gt;" in dialog.results.skipped.model().index(0, 2).data(Qt.ToolTipRole)
    assert text_formats(dialog) == {"PlainText"}
    press(dialog, "Cancel")
    assert len(paper.listed()) == 15


def test_a_bad_row_is_a_question_that_offers_to_skip_it(paper, write):
    dialog = dialog_for(paper, write(CLEAN + "A3,A320,27,soon\n"))
    assert dialog.card.text.text().startswith("Line 4: 'soon' is not a time")
    answer(paper, dialog, "Skip this row")
    assert not dialog.card.question.answers
    assert len(opened(paper, dialog).flights) == 2


def test_an_unread_column_is_asked_about_at_the_users_own_airport_too(open_console, write):
    own = plain_airport(interval_s=300, runways=("27", "36"))
    tower = open_console(scenario(airport=own))
    dialog = dialog_for(tower, write(CLEAN.replace("runway", "Piste")))
    assert not dialog.open_button.isEnabled()
    answer(tower, dialog, "Read it as runway")
    assert opened(tower, dialog).airport == own


def test_choosing_one_column_keeps_what_is_found_and_asked_about_the_others(paper, write):
    text = "callsign,type,eobt,remark,Qx\nA1,A320,0800,Cancelled,27L\nA2,A320,0801,,27R\n"
    dialog = dialog_for(paper, write(text))
    pick(dialog.columns.pickers[1], "Not read")
    answer(paper, rested(paper, dialog), "Read it as runway")
    flights = opened(paper, dialog).flights
    assert [(f.type, f.state, f.runway) for f in flights] == [
        ("", "cancelled", "27L"),
        ("", "planned", "27R"),
    ]


def test_taking_unknown_types_as_medium_shows_among_the_options_and_can_be_undone(paper, write):
    dialog = dialog_for(paper, write("callsign,eobt\nA1,0800\nA2,0801\n"), review=True)
    answer(paper, dialog, "Take them as medium")
    assert dialog.options.fields["type"].currentText() == "Wake M"
    pick(dialog.options.fields["type"], "Longest gaps")
    assert [flight.wake for flight in opened(paper, rested(paper, dialog)).flights] == ["", ""]


def test_a_doubt_is_asked_before_the_plan_and_stays_in_the_banner_if_kept(paper, write):
    dialog = dialog_for(paper, write("callsign,type,wake,eobt\nA1,B77W,M,0800\n"))
    answer(paper, dialog, "Keep as read")
    assert opened(paper, dialog).flights[0].wake == "M"
    banner = paper.console.opener.banner
    assert banner.doubts.isVisible() and "A1 (B77W is H, not M)" in banner.doubts.text()
    press(banner, "Read differently")
    dialog = shown(paper, ImportDialog)
    answer(paper, dialog, "Go by the types")
    assert opened(paper, dialog).flights[0].wake == ""
    assert not banner.doubts.isVisible()


def test_a_mapping_made_here_reads_the_same_without_the_window(paper, write, pick_file, tmp_path):
    path = write("Vol;Sens;Heure;Piste\nA1;Parti;28800;27\nA2;Venu;29000;27\nA3;Parti;x;27\n")
    dialog = dialog_for(paper, path)
    for column, field in enumerate(("Callsign", "Dep or arr", "EOBT", "Runway")):
        pick(dialog.columns.pickers[column], field)
        rested(paper, dialog)
    pick(dialog.options.fields["time_format"], "Seconds")
    for word, kind in (("Parti", "Departure"), ("Venu", "Arrival")):
        pick(rested(paper, dialog).row_kinds.pickers[word], kind)
    day = rested(paper, dialog).options.fields["day"]
    day.setFocus()
    day.clearEditText()
    QTest.keyClicks(day, "2026-03-01")
    QTest.keyClick(day, Qt.Key.Key_Return)
    pick_file(tmp_path / "mapping.toml")
    press(rested(paper, dialog), "Save mapping")
    here = opened(paper, dialog)
    assert (str(to_datetime(here.flights[0].eobt)), len(here.arrivals)) == (
        "2026-03-01 08:00:00",
        1,
    )
    assert read_list(path, None, load_mapping(tmp_path / "mapping.toml")).scenario == here
    again = dialog_for(paper, path)
    press(again, "Load mapping")
    assert rested(paper, again).reading.imported.scenario == here


def test_a_field_moves_to_the_column_that_it_is_given_to(paper, write):
    dialog = dialog_for(paper, write("callsign,eobt,later\nA1,0800,0900\n"), review=True)
    pick(dialog.columns.pickers[2], "EOBT")
    pickers = rested(paper, dialog).columns.pickers
    assert [picker.currentText() for picker in pickers] == ["Callsign", "Not read", "EOBT"]
    assert to_datetime(opened(paper, dialog).flights[0].eobt).hour == 9


def test_the_airport_can_be_built_in_or_a_file(paper, write, pick_file, tmp_path):
    dialog = dialog_for(paper, write(CLEAN), review=True)
    pick(dialog.airport, "Built in: ZSPD")
    assert "no runway '27'" in rested(paper, dialog).card.text.text()
    assert not dialog.open_button.isEnabled()
    write_airport(plain_airport(interval_s=300, runways=("27",)), tmp_path / "mine.toml")
    pick_file(tmp_path / "mine.toml")
    pick(dialog.airport, "Airport file")
    opened(paper, rested(paper, dialog))
    assert paper.planned("A2").ttot - paper.planned("A1").ttot == 300


def test_a_file_past_a_limit_is_refused_and_what_was_open_stays(paper, write, questions):
    paper.console.opener.open(write("callsign,eobt" + ",x" * 300 + "\nA1,0800\n"))
    paper.wait_until(lambda: bool(questions.asked))
    assert "limit of 250 columns" in questions.asked[0]
    assert len(paper.listed()) == 15


def test_a_long_load_shows_progress_and_can_be_cancelled_or_closed_on(paper, write):
    opener, path = paper.console.opener, long_list(write)
    opener.open(path)
    paper.wait_until(lambda: opener.banner.isVisible() and opener.banner.task.bar.value() > 0)
    press(opener.banner, "Cancel")
    assert not opener.banner.isVisible()
    opener.open(path)
    paper.wait_until(opener.banner.isVisible)
    assert paper.console.close()
    QApplication.processEvents()
    assert len(paper.editor.scenario.flights) == 15


def test_a_long_list_previews_its_first_rows_and_opens_only_whole(paper, write):
    dialog = dialog_for(paper, long_list(write, 6000), review=True)
    counts = []
    model = dialog.results.departures.model()
    model.modelReset.connect(
        lambda: counts.append((model.rowCount(), dialog.open_button.isEnabled()))
    )
    pick(dialog.columns.pickers[1], "Not read")
    assert rested(paper, dialog).open_button.isEnabled()
    assert counts == [(200, False), (6000, False)]


@pytest.mark.parametrize(
    ("name", "answers", "departures", "arrivals"),
    [
        ("zbtj_2017-08-03.csv", ("TTOT",), 254, 245),
        ("zspd_sample_zh.csv", ("All", "Keep"), 550, 0),
        ("cn_contest_2018F_InputData.xlsx", ("Pucks", "2018-01-21"), 299, 252),
        ("egll_realops_2022.csv", ("Yes",), 471, 0),
        ("eham_2025-08-01.csv", ("Keep one", "Take them as"), 562, 2020),
        ("klax_bts_head.csv", ("2022-02-10", "Take them as"), 81, 0),
    ],
)
def test_a_real_list_plans_by_answers_alone(paper, shared, name, answers, departures, arrivals):
    dialog = dialog_for(paper, shared / "samples" / name)
    answer(paper, dialog, *answers)
    assert not dialog.card.question.answers
    assert len(opened(paper, dialog).arrivals) == arrivals
    paper.wait_until(lambda: paper.editor.shown is not None)
    assert len(paper.editor.shown.plan.flights) == departures
