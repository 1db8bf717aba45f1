"""Choosing an exercise, and its briefing."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QButtonGroup, QListWidget, QSpinBox, QToolButton, QWidget

from dman_gui.language import N_, tr, trn, worded
from dman_gui.model.times import MINUTE, hhmm
from dman_gui.training.debrief import HELP_NAMES
from dman_gui.training.exercise import MAX_SEED, Exercise, Help, tobt_of
from dman_gui.training.files.exercises import builtin_exercises, load_exercise
from dman_gui.training.files.history import History
from dman_gui.training.goals import list_goals
from dman_gui.training.script import describe
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import (
    ElidedText,
    Text,
    button,
    caption,
    column,
    main_button,
    panel,
    paragraph,
    row,
    scrolling,
)
from dman_gui.ui.common.wording import runway_text, tip
from dman_gui.ui.training.progress import Progress

_HELP_NOTES = {
    Help.PLAN: N_("The optimiser sequences the traffic and gives its reasons. Begin here."),
    Help.HINTS: N_("You build the order, and can ask the optimiser what it would change."),
    Help.NONE: N_("You build the order, and see the optimiser's only in the debrief."),
}
_WIDEST_TEXT = 780


class Lobby(QWidget):
    """The first page: the exercises, the chosen one's briefing, and its past runs."""

    def __init__(self, history: History, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.exercises = [load_exercise(name) for name in builtin_exercises()]
        self.list, self.progress, self.seed = QListWidget(), Progress(), QSpinBox()
        self.levels = QButtonGroup(self)
        self._history = history
        self.list.setAccessibleName(tr("Exercises"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        heading = Text(tr("Exercises"), theme.sans(17, bold=True))
        heading.setContentsMargins(6, 4, 0, 2)
        files = row(button(actions["open"]), button(actions["generate"]), None)
        left = panel(column(heading, self.list, files, margin=10))
        left.setFixedWidth(310)
        past = panel(column(self.progress, margin=14))
        past.setMaximumHeight(180)
        right = column(self._briefing(), self._choices(actions), past, spacing=8)
        right.setStretch(0, 1)
        layout = row(left, right, spacing=8)
        layout.setContentsMargins(8, 8, 8, 0)
        self.setLayout(layout)
        self.setFocusProxy(self.list)
        self.list.currentRowChanged.connect(self._show_exercise)
        self.refresh()
        passed = {entry.exercise for entry in history.entries if entry.goals_met}
        open_ones = (n for n, each in enumerate(self.exercises) if each.name not in passed)
        self.list.setCurrentRow(next(open_ones, 0))

    @property
    def exercise(self) -> Exercise:
        return self.exercises[self.list.currentRow()]

    @property
    def help(self) -> Help:
        return list(Help)[self.levels.checkedId()]

    @property
    def chosen(self) -> tuple[Exercise, int, Help]:
        self.seed.interpretText()
        return self.exercise, self.seed.value(), self.help

    def choose_next(self) -> None:
        self.list.setCurrentRow(min(self.list.currentRow() + 1, self.list.count() - 1))

    def copy_choices(self, other: "Lobby") -> None:
        self.exercises = other.exercises
        self.refresh()
        self.list.setCurrentRow(other.list.currentRow())
        self.seed.setValue(other.seed.value())
        self.levels.button(other.levels.checkedId()).setChecked(True)

    def offer(self, exercise: Exercise) -> None:
        """An exercise that is opened again replaces the one of the same name."""
        own = enumerate(self.exercises[len(builtin_exercises()) :], len(builtin_exercises()))
        place = next((n for n, each in own if each.name == exercise.name), len(self.exercises))
        self.exercises[place : place + 1] = [exercise]
        self.refresh()
        self.list.setCurrentRow(place)
        self._show_exercise()

    def refresh(self) -> None:
        for place, exercise in enumerate(self.exercises):
            if place == self.list.count():
                self.list.addItem("")
            count = len(exercise.flights)
            runs = [e for e in self._history.entries if e.exercise == exercise.name]
            facts = [trn("{count} flight", "{count} flights", count).format(count=count)]
            facts += [tr("best {score}").format(score=max(e.score for e in runs))] if runs else []
            facts += [tr("✓ goals met")] if any(entry.goals_met for entry in runs) else []
            self.list.item(place).setText(
                f"{place + 1}   {worded(exercise.title)}\n     {' · '.join(facts)}"
            )
        self._show_progress()

    def _briefing(self) -> QWidget:
        self._title = ElidedText(font=theme.sans(24, bold=True))
        self._lesson = Text(font=theme.sans(15), tone="accent")
        self.briefing, self._facts, self._goals = Text(font=theme.sans(14)), Text(), Text()
        self._credit = paragraph()
        for text in (self._lesson, self.briefing, self._facts, self._goals):
            text.setWordWrap(True)
        self._goals_caption = caption(tr("Goals"))
        facts = row(
            column(caption(tr("Traffic")), self._facts, None, spacing=3),
            column(self._goals_caption, self._goals, None, spacing=3),
        )
        text_column = QWidget()
        heading = column(self._title, self._lesson, spacing=2)
        text_column.setLayout(column(heading, self.briefing, facts, self._credit, spacing=16))
        text_column.setMaximumWidth(_WIDEST_TEXT)
        return panel(column(scrolling(column(text_column, None, margin=14)), margin=8))

    def _choices(self, actions: Mapping[str, QAction]) -> QWidget:
        for number, level in enumerate(Help):
            choice = QToolButton()
            choice.setText(worded(HELP_NAMES[level]))
            choice.setCheckable(True)
            self.levels.addButton(choice, number)
        self._help_note = ElidedText(font=theme.sans(12), tone="muted")
        self.levels.idToggled.connect(self._explain_help)
        self.seed.setRange(0, MAX_SEED)
        self.seed.setAccessibleName(tr("Seed"))
        self.seed.setToolTip(tip(tr("Another seed gives other ready calls and taxi times")))
        self.start = main_button(actions["start"])
        levels = row(Text(tr("Help"), tone="muted"), *self.levels.buttons(), None, spacing=4)
        levels.insertSpacing(1, 6)
        seed = row(Text(tr("Seed"), tone="muted"), self.seed)
        layout = row(column(levels, self._help_note), seed, self.start, spacing=18, margin=14)
        layout.setStretch(0, 1)
        return panel(layout)

    def _explain_help(self) -> None:
        self._help_note.say(tr(_HELP_NOTES[self.help]))

    def _show_exercise(self) -> None:
        exercise = self.exercise
        self._title.say(exercise.title)
        self._lesson.say(exercise.lesson)
        self.briefing.say(flowed(exercise.briefing) or tr("Get every flight airborne."))
        self._facts.say("\n".join(_facts(exercise)))
        self._goals.say("\n".join(worded(goal.text) for goal in list_goals(exercise.goals)))
        self._goals_caption.setVisible(bool(self._goals.text()))
        self._credit.say(exercise.credit)
        self.seed.setValue(exercise.seed)
        self.levels.button(list(Help).index(exercise.help)).setChecked(True)
        self._show_progress()

    def _show_progress(self) -> None:
        name = self.exercise.name
        self.progress.show_entries([e for e in self._history.entries if e.exercise == name])


def flowed(text: str) -> str:
    """Joins the lines of each paragraph, so that the window can wrap them itself."""
    return "\n\n".join(" ".join(part.split()) for part in worded(text).split("\n\n"))


def _facts(exercise: Exercise) -> list[str]:
    """What is known at the start. Events stay a surprise."""
    scenario, airport = exercise.scenario, exercise.scenario.airport
    times = sorted(map(tobt_of, scenario.flights))
    traffic = trn(
        "{count} departure, at {time}",
        "{count} departures in {minutes} min, from {time}",
        len(times),
    ).format(count=len(times), minutes=(times[-1] - times[0]) // MINUTE + 1, time=hhmm(times[0]))
    landings = trn("{count} arrival", "{count} arrivals", len(scenario.arrivals))
    return [
        f"{worded(airport.name) or airport.icao} · {runway_text(', '.join(airport.runways))}",
        traffic,
        *([landings.format(count=len(scenario.arrivals))] if scenario.arrivals else []),
        *(worded(describe(measure)) for measure in scenario.measures),
    ]
