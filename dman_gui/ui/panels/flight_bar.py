"""Under the timeline: the selected flight, why it waits, and its usual commands."""

from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from dman_gui.model.answers import Reason
from dman_gui.model.times import hhmmss
from dman_gui.ui import theme
from dman_gui.ui.menus import Menus
from dman_gui.ui.session import Session
from dman_gui.ui.signs import describe
from dman_gui.ui.widgets import ElidedText, Text, button, column, row
from dman_gui.ui.wording import STATE_NAMES, tip, tr

_HEIGHT = 54
"""Fixed, so that selecting a flight never moves the timeline under the pointer."""


class FlightBar(QFrame):
    def __init__(self, session: Session, menus: Menus) -> None:
        super().__init__()
        self._session = session
        self.setObjectName("panel")
        self.setFixedHeight(_HEIGHT)
        self._title = ElidedText(font=theme.mono(13, bold=True))
        self.why = ElidedText(font=theme.sans(12))
        self._passing = [button(menus.actions[name]) for name in ("acknowledge", "release")]
        usual = (button(menus.actions[name]) for name in ("advance", "tobt", "ctot", "pin", "edit"))
        self._tools = QWidget()
        self._tools.setLayout(row(*self._passing, *usual, spacing=4))
        layout = row(column(None, self._title, self.why, None, spacing=1), self._tools, spacing=12)
        layout.setStretch(0, 1)
        layout.setContentsMargins(12, 0, 10, 0)
        self.setLayout(layout)

    def refresh(self, chain: tuple[Reason, ...]) -> None:
        session = self._session
        flight, planned = session.flight, session.planned
        self._tools.setVisible(flight is not None)
        self._title.setVisible(flight is not None)
        if flight is None:
            self.why.say(
                tr("Select a flight to see why it waits, and what each swap would cost."), "muted"
            )
            self.setToolTip("")
            return
        for each in self._passing:
            each.setVisible(each.defaultAction().isEnabled())
        times = f"  TSAT {hhmmss(planned.tsat)}  TTOT {hhmmss(planned.ttot)}" if planned else ""
        self._title.say(f"{flight.callsign}{times}  {STATE_NAMES[flight.state]}")
        links = [link.text for link in chain]
        if planned is None:
            self.why.say(tr("Not in the sequence."), "muted")
        elif links:
            self.why.say("  ←  ".join(links), "accent")
        else:
            self.why.say("" if planned.delay_s else tr("No delay."), "muted")
        self.setToolTip(tip(*describe(session.scenario, flight, planned), *links[:12]))


class Hint(QFrame):
    """Shown until the first drop, or until it is closed."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("hint")
        text = tr(
            "Drag a flight onto another to swap them. Green = costs nothing; Esc puts it back."
        )
        self.dismiss = QPushButton(tr("Got it"))
        layout = row(
            Text(tr("Try it"), theme.sans(bold=True)), ElidedText(text), self.dismiss, spacing=12
        )
        layout.setStretch(1, 1)
        layout.setContentsMargins(12, 5, 6, 5)
        self.setLayout(layout)
