"""Reading and clicking the strips of a board."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dman_gui.ui.common.strips.painting import buttons_on


def find_strip(board, callsign):
    """The strip, its bay and its place there."""
    return next(
        (strip, bay, place)
        for bay in board.bays.values()
        for place, strip in enumerate(bay.strips)
        if strip.callsign == callsign
    )


def click_strip(board, callsign, command=None):
    strip, bay, place = find_strip(board, callsign)
    area = bay.area(place)
    buttons = {button.command: rect for button, rect in buttons_on(strip, area).items()}
    target = buttons[command] if command else area
    QTest.mouseClick(bay.viewport(), Qt.MouseButton.LeftButton, pos=target.center().toPoint())
