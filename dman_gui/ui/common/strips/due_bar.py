"""The bar that says what is due now and what comes next."""

from collections.abc import Sequence

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from dman_gui.language import tr
from dman_gui.model.times import Time, duration, hhmm
from dman_gui.rules.due import Cue, CueKind
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import Text, button, row
from dman_gui.ui.common.wording import tip

_HEIGHT = 48
_BUTTON_WIDTH = 280
_MOST_NAMED = 2


class DueBar(QFrame):
    """A button that does the first thing that is due, and beside it what follows.

    Its size is fixed, so that a countdown never lays out the window again.
    """

    def __init__(self, do_due: QAction, *tools: QWidget) -> None:
        super().__init__()
        self.setObjectName("panel")
        self.setFixedHeight(_HEIGHT)
        self.button = button(do_due)
        self.button.setObjectName("due")
        self.button.setFont(theme.sans(bold=True))
        self.button.setFixedSize(_BUTTON_WIDTH, 32)
        key = Text(tr("Enter"), theme.sans(10))
        key.setObjectName("key")
        key.setFixedHeight(18)
        self.button.setLayout(row(None, key, margin=7))
        self.text = Text(font=theme.sans(12))
        self.text.setWordWrap(True)
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        layout = row(self.button, self.text, row(*tools, spacing=4), spacing=12)
        layout.setStretch(1, 1)
        layout.setContentsMargins(8, 0, 8, 0)
        self.setLayout(layout)

    def say(self, text: str, tone: Tone = "") -> None:
        self.text.say(text, tone)
        self.text.setToolTip(tip(text))


def command_text(cue: Cue | None) -> str:
    """What the button says."""
    if cue is None:
        return tr("Nothing is due")
    text = (
        tr("Start {flight}") if cue.kind is CueKind.START else tr("{flight} take-off, RWY {runway}")
    )
    return text.format(flight=cue.planned.flight.callsign, runway=cue.planned.runway)


def outlook_text(cues: Sequence[Cue], now: Time) -> str:
    """What else is due, and what comes next. `cues` leaves out the one on the button."""
    due = [command_text(cue) for cue in cues if cue.due]
    coming = [cue for cue in cues if cue.at > now]
    actions = [cue for cue in coming if cue.kind is not CueKind.CALL]
    parts = []
    if due:
        more = f" +{len(due) - _MOST_NAMED}" if len(due) > _MOST_NAMED else ""
        parts.append(tr("Also due: {what}").format(what=" · ".join(due[:_MOST_NAMED]) + more))
    if shown := (actions or coming)[: 1 if due else _MOST_NAMED]:
        parts.append(tr("Next: {what}").format(what=" · ".join(_coming(c, now) for c in shown)))
    return "\n".join(parts) or tr("Nobody is waiting for you.")


def _coming(cue: Cue, now: Time) -> str:
    texts = {
        CueKind.CALL: tr("{flight} should call for its TSAT {tsat}"),
        CueKind.START: tr("start {flight} in {time}"),
        CueKind.TAKE_OFF: tr("{flight} take-off in {time}"),
    }
    return texts[cue.kind].format(
        flight=cue.planned.flight.callsign, time=duration(cue.at - now), tsat=hhmm(cue.planned.tsat)
    )
