"""Under the timeline: the selected flight, why it waits, and its usual commands."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from dman_gui.language import tr, worded
from dman_gui.model.answers import Reason
from dman_gui.model.plan import PlannedFlight
from dman_gui.ui.common import theme
from dman_gui.ui.common.flight_text import describe, entry_text, moved_text, planned_times
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import ElidedText, Text, button, column, row
from dman_gui.ui.common.wording import state_name, tip
from dman_gui.ui.console.session import Session

_HEIGHT = 56
"""Fixed, so that selecting a flight never moves the timeline under the pointer."""
_MOST_LINKS = 4


class FlightBar(QFrame):
    """The selected flight's times and reasons, with buttons for its usual commands."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self.setObjectName("panel")
        self.setFixedHeight(_HEIGHT)
        self._title = ElidedText(font=theme.mono(13, bold=True))
        self.why = ElidedText(font=theme.sans(12))
        self._occasional = [button(actions[name]) for name in ("acknowledge", "release")]
        usual = (button(actions[name]) for name in ("advance", "tobt", "ctot", "pin", "edit"))
        self._tools = QWidget()
        self._tools.setObjectName("compact")
        self._tools.setLayout(row(*self._occasional, *usual, spacing=4))
        heading = row(self._title, self._tools, spacing=12)
        heading.setStretch(0, 1)
        layout = column(None, heading, self.why, None, spacing=1)
        layout.setContentsMargins(12, 0, 8, 0)
        self.setLayout(layout)

    def refresh(self, chain: tuple[Reason, ...]) -> None:
        session = self._session
        flight, planned, shown = session.flight, session.planned, session.editor.shown
        self._tools.setVisible(flight is not None)
        self._title.setVisible(flight is not None)
        if flight is None:
            self.why.say(
                tr("Click a flight to see why it waits. Drag it to see what swaps cost."), "muted"
            )
            self.setToolTip("")
            return
        for each in self._occasional:
            each.setVisible(each.defaultAction().isEnabled())
        has_clock = session.scenario.now is not None
        times = planned_times(planned, has_clock=has_clock) if planned else ""
        self._title.say(f"{flight.callsign}  {state_name(flight.state)}  {times}")
        links = [worded(link.text) for link in chain]
        if not flight.state.sequenced:
            self.why.say(tr("Not in the sequence."), "muted")
        elif planned is None and shown and flight.id in shown.plan.targets:
            expired = tr("Its TSAT has expired. It returns when it calls ready or gets a new TOBT.")
            self.why.say(expired, "bad")
        elif planned is None:
            self.why.say("")
        elif links:
            named = links if len(links) <= _MOST_LINKS else [*links[:2], "…", links[-1]]
            self._explain(planned, "  ←  ".join(named), "accent")
        else:
            self._explain(planned, "" if planned.delay_s else tr("No delay."), "muted")
        self.setToolTip(tip(*describe(session.scenario, flight, planned), *links[:12]))

    def _explain(self, planned: PlannedFlight, why: str, tone: Tone) -> None:
        is_moving = planned.flight.state.started
        entry = entry_text(self._session.scenario, planned) if is_moving else ""
        self.why.say("  ·  ".join(filter(None, (moved_text(planned), entry, why))), tone)


class Hint(QFrame):
    """Takes the empty flight bar's place until the first drop, or until it is closed."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("hint")
        self.setFixedHeight(_HEIGHT)
        text = tr(
            "Drag a flight onto another to swap them. The marks show which swaps cost nothing."
        )
        self.dismiss = QPushButton(tr("Got it"))
        layout = row(
            Text(tr("Try it"), theme.sans(bold=True)), ElidedText(text), self.dismiss, spacing=12
        )
        layout.setStretch(1, 1)
        layout.setContentsMargins(12, 0, 10, 0)
        self.setLayout(layout)
