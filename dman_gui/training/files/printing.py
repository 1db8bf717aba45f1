"""A debrief as a PDF in the user's language. Text is drawn as it is, and is never markup."""

import io
from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from pathlib import Path

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from dman_gui.files.atomic import write_atomically
from dman_gui.files.exports.fonts import text_width
from dman_gui.files.exports.pdf import draw_text
from dman_gui.files.wrapping import wrapped
from dman_gui.language import tr, worded
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.times import duration, hhmmss
from dman_gui.training.debrief import COMPARISON_NOTE, Debrief, goal_line
from dman_gui.training.decisions import COST_NOTE, NONE_COSTLY, Decision

_MARGIN = 48
_PAGE_WIDTH, _PAGE_HEIGHT = A4
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN
_LINE = 15
_TEXT_SIZE = 9
_REGULAR, _BOLD = "Helvetica", "Helvetica-Bold"


def save_debrief(debrief: Debrief, decisions: Sequence[Decision], path: Path) -> None:
    if path.suffix.lower() != ".pdf":
        raise InputError(Message("debrief.suffix", "the name must end in .pdf"), source=str(path))
    exercise = debrief.recording.exercise
    pages = _Pages(tr("Debrief: {title}").format(title=worded(exercise.title)))
    pages.paragraph(f"{exercise.scenario.airport.icao} · {worded(debrief.setting)}")
    pages.paragraph(exercise.lesson)
    pages.heading(tr("Score {score} of 100").format(score=debrief.own.score))
    pages.paragraph(debrief.verdict)
    for goal, met in debrief.goals():
        pages.paragraph(goal_line(goal, met))
    pages.heading(tr("Comparison"))
    pages.table(debrief.table(), (159, 85, 85, 85, 85))
    pages.paragraph(COMPARISON_NOTE)
    pages.heading(tr("Costliest decisions"))
    for decision in decisions:
        pages.paragraph(f"{hhmmss(decision.at)}  {worded(decision.done)}", _BOLD)
        pages.paragraph(tr("Better: {choice}").format(choice=worded(decision.better)))
        cost, loss = duration(decision.cost_s), worded(decision.loss)
        pages.paragraph(tr("Cost {cost}: {loss}.").format(cost=cost, loss=loss))
    pages.paragraph(COST_NOTE if decisions else NONE_COSTLY)
    if debrief.own.run.stopped:
        pages.heading(tr("Stopped clearances"))
    for entry in debrief.own.run.stopped:
        pages.paragraph(entry.text)
    pages.heading(tr("Take-off order"))
    pages.table(debrief.orders(), (36, 128, 56, 44, 128, 56, 44))
    pages.paragraph(exercise.credit)
    write_atomically(path, pages.finish())


class _Pages:
    """A4 pages that are filled from the top."""

    def __init__(self, title: str) -> None:
        self._file = io.BytesIO()
        self._canvas = Canvas(self._file, pagesize=A4)
        self._canvas.setTitle(title)
        self._canvas.setAuthor("DMAN")
        self._y = _PAGE_HEIGHT - _MARGIN - 10
        draw_text(self._canvas, title, _MARGIN, self._y, _WIDTH, _BOLD, 17)
        self._y -= 4

    def heading(self, text: str) -> None:
        self._down(2 * _LINE, keep=3 * _LINE)
        draw_text(self._canvas, text, _MARGIN, self._y, _WIDTH, _BOLD, 12)
        self._y -= 2

    def paragraph(self, text: str, font: str = _REGULAR) -> None:
        measure = partial(text_width, font=font, size=_TEXT_SIZE)
        for line in wrapped(worded(text), _WIDTH, measure):
            self._down(_LINE)
            draw_text(self._canvas, line, _MARGIN, self._y, _WIDTH, font, _TEXT_SIZE)

    def table(self, rows: Sequence[Sequence[str]], widths: Sequence[int]) -> None:
        lefts = list(accumulate(widths[:-1], initial=_MARGIN + 3))
        for number, row in enumerate(rows):
            self._down(_LINE)
            if number % 2:
                self._canvas.setFillGray(0.93)
                self._canvas.rect(_MARGIN, self._y - 4, _WIDTH, _LINE, stroke=0, fill=1)
                self._canvas.setFillGray(0)
            for cell, left, width in zip(row, lefts, widths, strict=True):
                font = _REGULAR if number else _BOLD
                draw_text(self._canvas, worded(cell), left, self._y, width - 4, font)
        self._y -= 4

    def finish(self) -> bytes:
        self._end_page()
        self._canvas.save()
        return self._file.getvalue()

    def _down(self, points: int, keep: int = 0) -> None:
        self._y -= points
        if self._y - keep < _MARGIN:
            self._end_page()
            self._y = _PAGE_HEIGHT - _MARGIN - 10

    def _end_page(self) -> None:
        page = self._canvas.getPageNumber()
        footer = tr("Page {page}. A simulation, for training only.").format(page=page)
        draw_text(self._canvas, footer, _MARGIN, _MARGIN - 20, _WIDTH, size=8)
        self._canvas.showPage()
