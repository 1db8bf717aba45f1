from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from dman_gui.model.times import hhmm, to_datetime


def paste(tower, text):
    QApplication.clipboard().setText(text)
    tower.keys("V", modifier=Qt.KeyboardModifier.ControlModifier)


def test_pasted_slots_change_the_open_day_and_say_what_they_did(paper):
    flight, count = paper.editor.scenario.flights[0], len(paper.listed())
    filed = to_datetime(flight.eobt or flight.etot)
    sam = f"-TITLE SAM -ARCID {{}} -ADEP ZSPD -EOBD {filed:%y%m%d} -EOBT {filed:%H%M} -CTOT 1200\n"
    paste(paper, sam.format(flight.callsign) + sam.format("NOBODY"))
    paper.wait_until(lambda: paper.flight(flight.callsign).ctot is not None)
    assert hhmm(paper.planned(flight.callsign).ttot) == "11:55"
    assert paper.message.startswith("Messages applied: 1. Nothing new: 0. Not applied: 1.")
    assert [alert.text for alert in paper.editor.alerts[:2]] == [
        "Not applied: SAM NOBODY (line 2), as no departure has this callsign.",
        f"{flight.callsign}: CTOT 12:00 (SAM).",
    ]
    assert len(paper.listed()) == count and paper.editor.modified


def test_the_flight_plans_of_another_airport_open_as_a_list(paper):
    paste(paper, "(FPL-TST1-IS-A320/M-S/C-EGLL0800-N0450F350 DET-EHAM0045-DOF/260301)")
    paper.wait_until(lambda: paper.listed() == ["TST1"])
    assert paper.editor.scenario.airport.icao == "EGLL"
