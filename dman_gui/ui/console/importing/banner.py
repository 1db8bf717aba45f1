"""The strip above the timeline: how far a list has been read, then what was assumed about it."""

from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.ui.common.large_dialog import push
from dman_gui.ui.common.task import Task
from dman_gui.ui.common.widgets import paragraph, row


class Banner(QFrame):
    def __init__(self, worker: Worker, *tools: QWidget) -> None:
        super().__init__()
        self.task = Task(worker)
        self.text = paragraph(tone="")
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.cancel = push(tr("Cancel"), self.task.cancel)
        self._tools = (*tools, push(tr("Close"), self.dismiss))
        self._told = self._doing = ""
        layout = row(self.text, self.task, self.cancel, *self._tools, spacing=8, margin=8)
        layout.setContentsMargins(14, 8, 8, 8)
        layout.setStretch(0, 1)
        self.setObjectName("hint")
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.task.lasting.connect(self._refresh)
        self.hide()

    def expect(self, name: str) -> None:
        self._doing = tr("Opening {name}").format(name=name)

    def tell(self, text: str) -> None:
        self._told = text
        self._refresh(self.task.running)

    def dismiss(self) -> None:
        self.tell("")

    def _refresh(self, loading: bool) -> None:
        self.text.say(self._doing if loading else self._told)
        self.cancel.setVisible(loading)
        for tool in self._tools:
            tool.setVisible(not loading)
        self.setVisible(loading or bool(self._told))
