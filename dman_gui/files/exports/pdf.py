"""A plan as a list to print. Text is drawn as it is, so none of it can be markup."""

import io
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, groupby
from typing import Final, NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from dman_gui.files.exports.content import Export
from dman_gui.files.exports.fonts import font_runs, text_width
from dman_gui.files.exports.summary import conditions_text, status_text
from dman_gui.files.wrapping import wrapped
from dman_gui.language import N_, tr, worded
from dman_gui.model.messages import joined
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import DAY, Time, duration, hhmm, hhmmss, to_datetime, zone_name

_REGULAR, _BOLD = "Helvetica", "Helvetica-Bold"
_FILL: Final = 0
_FILL_AND_STROKE: Final = 2
_MARGIN = 36
_ROW_HEIGHT = 16
_NOTE_HEIGHT = 13
_MOST_NOTES = 20
_TEXT_SIZE = 9
_SMALLEST_SIZE = 6
_PAGE_WIDTH, _PAGE_HEIGHT = A4
_WIDTH = _PAGE_WIDTH - 2 * _MARGIN


class _Column(NamedTuple):
    title: str
    width: int
    text: Callable[[PlannedFlight], str]
    font: str = _REGULAR


def _clock(time: Time | None) -> str:
    return "" if time is None else hhmm(time)


_COLUMNS = (
    _Column(N_("Callsign"), 62, lambda p: p.flight.callsign, _BOLD),
    _Column(N_("Type"), 46, lambda p: f"{p.flight.type}/{p.wake}".lstrip("/")),
    _Column(N_("Stand"), 34, lambda p: p.flight.stand or p.flight.apron),
    _Column(N_("Rwy"), 30, lambda p: p.runway),
    _Column(N_("Fix"), 46, lambda p: p.flight.fix),
    _Column("TOBT", 36, lambda p: _clock(p.flight.expected_off_block)),
    _Column("TSAT", 48, lambda p: hhmmss(p.tsat), _BOLD),
    _Column("TTOT", 48, lambda p: hhmmss(p.ttot), _BOLD),
    _Column("CTOT", 36, lambda p: _clock(p.flight.ctot)),
    _Column(N_("Delay"), 42, lambda p: duration(p.delay_s) if p.delay_s else ""),
    _Column(N_("Remark"), 95, lambda p: worded(p.flight.remark)),
)
_LEFTS = list(accumulate((column.width for column in _COLUMNS[:-1]), initial=_MARGIN + 3))


def _columns(*, has_clock: bool) -> list[_Column]:
    """With a clock a TSAT is a whole minute."""
    return [
        column._replace(text=lambda p: hhmm(p.tsat))
        if has_clock and column.title == "TSAT"
        else column
        for column in _COLUMNS
    ]


def pdf_bytes(export: Export) -> bytes:
    file = io.BytesIO()
    canvas = Canvas(file, pagesize=A4)
    canvas.setTitle(_title(export))
    canvas.setAuthor("DMAN")
    notes = _notes(export)
    top = _PAGE_HEIGHT - _MARGIN - 49 - _NOTE_HEIGHT * len(notes)
    pages = list(_pages(export.flights, int((top - _MARGIN - 8) // _ROW_HEIGHT))) or [[]]
    columns = _columns(has_clock=export.scenario.now is not None)
    for number, flights in enumerate(pages, 1):
        _draw_heading(canvas, export, flights, notes)
        _draw_rows(canvas, columns, flights, top)
        footer = tr(
            "Page {number} of {pages}. For training and what-if use, not live control."
        ).format(number=number, pages=len(pages))
        draw_text(canvas, footer, _MARGIN, _MARGIN - 8, _WIDTH, size=8)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _title(export: Export) -> str:
    return tr("{icao} departures").format(icao=export.scenario.airport.icao)


def _notes(export: Export) -> list[str]:
    """The lines that every page has below its heading."""
    plan = export.plan
    totals = (
        tr("Total delay {total}; FCFS {fcfs}. {status}")
        if len(export.flights) == len(plan.flights)
        else tr("Total delay of all flights {total}; FCFS {fcfs}. {status}")
    ).format(
        total=duration(plan.total_delay_s),
        fcfs=duration(plan.fcfs_total_delay_s),
        status=worded(status_text(plan)),
    )
    width = partial(text_width, font=_REGULAR, size=_TEXT_SIZE)
    texts = (totals, worded(conditions_text(export)))
    lines = [line for text in texts for line in wrapped(text, _WIDTH, width)]
    return lines if len(lines) <= _MOST_NOTES else [*lines[: _MOST_NOTES - 1], "…"]


def _pages(flights: list[PlannedFlight], rows: int) -> Iterator[list[PlannedFlight]]:
    """Each day starts a page, because rows show only the clock."""
    for _, group in groupby(flights, key=lambda planned: planned.ttot // DAY):
        day = list(group)
        for first in range(0, len(day), rows):
            yield day[first : first + rows]


def _draw_heading(
    canvas: Canvas, export: Export, flights: list[PlannedFlight], notes: list[str]
) -> None:
    scenario, selection = export.scenario, export.selection
    start, end = selection.period
    parts = [
        worded(scenario.airport.name),
        f"{to_datetime(flights[0].ttot):%Y-%m-%d}" if flights else tr("no departures"),
        "" if scenario.utc_offset_s is None else zone_name(scenario.utc_offset_s),
        tr("runway {names}").format(names=worded(joined(selection.runways)))
        if selection.runways
        else "",
        "" if start is None else tr("from {time}").format(time=hhmm(start)),
        "" if end is None else tr("until {time}").format(time=hhmm(end)),
    ]
    top = _PAGE_HEIGHT - _MARGIN
    draw_text(canvas, _title(export), _MARGIN, top - 10, _WIDTH, _BOLD, 15)
    draw_text(canvas, " · ".join(filter(None, parts)), _MARGIN, top - 26, _WIDTH)
    for index, note in enumerate(notes, 1):
        draw_text(canvas, note, _MARGIN, top - 26 - _NOTE_HEIGHT * index, _WIDTH)


def _draw_rows(
    canvas: Canvas, columns: list[_Column], flights: list[PlannedFlight], y: float
) -> None:
    for left, column in zip(_LEFTS, columns, strict=True):
        draw_text(canvas, tr(column.title), left, y, column.width, _BOLD)
    canvas.line(_MARGIN, y - 4, _MARGIN + _WIDTH, y - 4)
    for index, planned in enumerate(flights):
        y -= _ROW_HEIGHT
        if index % 2:
            canvas.setFillGray(0.93)
            canvas.rect(_MARGIN, y - 5, _WIDTH, _ROW_HEIGHT, stroke=0, fill=1)
            canvas.setFillGray(0)
        for left, column in zip(_LEFTS, columns, strict=True):
            draw_text(canvas, column.text(planned), left, y, column.width - 4, column.font)


def draw_text(
    canvas: Canvas,
    text: str,
    x: float,
    y: float,
    width: float,
    font: str = _REGULAR,
    size: float = _TEXT_SIZE,
) -> None:
    """Text that is too wide is set smaller, and then cut short."""
    text = "".join(c if c.isprintable() and c <= "\uffff" else "?" for c in text[: int(width)])
    needed = text_width(text, font, size)
    if needed > width:
        size = max(_SMALLEST_SIZE, size * width / needed - 0.01)
    while text_width(text, font, size) > width:
        text = f"{text[:-2]}…"
    line = canvas.beginText(x, y)
    for piece, name in font_runs(text, font):
        # The fonts for other scripts have no bold face, so their outlines are thickened instead.
        line.setTextRenderMode(_FILL_AND_STROKE if font == _BOLD and name != font else _FILL)
        line.setFont(name, size)
        line.textOut(piece)
    canvas.saveState()
    canvas.setLineWidth(size / 50)
    canvas.drawText(line)
    canvas.restoreState()
