"""Working the large dialogs."""

from PySide6.QtWidgets import QApplication, QLabel, QPushButton


def shown(tower, kind):
    """The dialog of this kind, once it is open and its background work is done."""

    def find():
        return next((each for each in tower.console.findChildren(kind) if each.isVisible()), None)

    tower.wait_until(lambda: find() is not None)
    return rested(tower, find())


def rested(tower, dialog):
    if hasattr(dialog, "task"):
        tower.wait_until(lambda: not dialog.task.running)
    return dialog


def press(widget, text):
    QApplication.processEvents()
    buttons = [each for each in widget.findChildren(QPushButton) if each.isVisible()]
    button = next(each for each in buttons if each.text().startswith(text))
    assert button.isEnabled(), f"{text} is disabled"
    button.click()


def pick(box, text):
    index = next(i for i in range(box.count()) if box.itemText(i).startswith(text))
    box.setCurrentIndex(index)
    box.activated.emit(index)


def table_of(view):
    model = view.model()
    columns = range(model.columnCount())
    return [[model.index(r, c).data() for c in columns] for r in range(model.rowCount())]


def lines_of(widget):
    return [widget.item(row).text() for row in range(widget.count())]


def text_formats(widget):
    return {label.textFormat().name for label in widget.findChildren(QLabel)}
