"""What stands at the map's edges: its caption, north, the scale and the data's credit."""

from textwrap import wrap

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QPainter, QPen

from dman_gui.language import tr, worded
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.names import Name, paint_names
from dman_gui.ui.map.scene import Scene, Surface
from dman_gui.ui.map.viewpoint import Viewpoint

_BAR_LENGTHS_M = (5000, 2000, 1000, 500, 200, 100, 50, 20, 10)
_LONGEST_BAR = 90
_INSET = 6
_COMPASS = 36
_NARROW = 300
"""In a narrower view the notes have no room beside the scale."""


def paint_margins(painter: QPainter, scene: Scene, view: Viewpoint) -> None:
    paint_names(painter, _notes(scene, view))
    _paint_scale(painter, view)
    _paint_north(painter, view)
    if scene.is_preview:
        primitives.box(painter, view.rect, None, theme.colours().warning, radius=2)


def margin_rects(scene: Scene, view: Viewpoint) -> list[QRectF]:
    return [*(note.rect for note in _notes(scene, view)), _scale_rect(view), _north_rect(view)]


def _notes(scene: Scene, view: Viewpoint) -> list[Name]:
    colours, layout, notes = theme.colours(), scene.surface.layout, []
    fill = theme.faded(ground_colours().grass, 0.8)
    if scene.caption:
        font = theme.sans(12, bold=True)
        width = min(primitives.text_width(scene.caption, font) + 14, view.width - 2 * _COMPASS)
        look = (colours.panel, colours.warning) if scene.is_preview else (colours.text, fill)
        notes.append(Name(scene.caption, QRectF(_INSET, _INSET, width, 22), font, *look))
    font, right, bottom = theme.sans(10), view.width - _INSET, view.height - 4
    left = _scale_rect(view).right()
    if view.width < _NARROW:
        left, bottom = _INSET, round(_scale_rect(view).top())
    credit = _wrapped(worded(layout.credit), font, right - left)
    lines = [
        *((line, colours.muted) for line in reversed(credit)),
        (tr("Schematic: only the runways are true") * layout.is_schematic, colours.muted),
        (scene.note * (view.width >= _NARROW), colours.muted),
        (_lack(scene.surface), colours.warning),
    ]
    for text, colour in lines:
        if text:
            width = min(primitives.text_width(text, font) + 6, right - left)
            notes.append(
                Name(text, QRectF(right - width, bottom - 14, width, 14), font, colour, fill)
            )
            bottom -= 14
    return notes


def _wrapped(text: str, font: QFont, room: float) -> list[str]:
    width = primitives.text_width(text, font) + 6
    if width <= room:
        return [text]
    # Letters differ in width, so a line gets a little less than its share of them.
    return wrap(text, max(20, int(0.9 * len(text) * room / width)), max_lines=3, placeholder=" …")


def _lack(surface: Surface) -> str:
    """Why some of the traffic cannot be drawn."""
    layout = surface.layout
    if missing := sorted(name for name in surface.in_use if layout.strip_number(name) is None):
        return tr("The layout has no runway {name}").format(name=missing[0])
    if all(edge.along_runway for edge in layout.edges):
        return tr("No taxi network, so taxiing is not shown")
    if all(stand.node is None for stand in layout.stands):
        return tr("No stand joins a taxiway, so taxiing is not shown")
    return ""


def _scale_rect(view: Viewpoint) -> QRectF:
    return QRectF(_INSET + 4, view.height - 28, _LONGEST_BAR + 4, 22)


def _north_rect(view: Viewpoint) -> QRectF:
    return QRectF(view.width - _COMPASS - _INSET, _INSET, _COMPASS, _COMPASS)


def _paint_scale(painter: QPainter, view: Viewpoint) -> None:
    rect, muted = _scale_rect(view), theme.colours().muted
    metres = next((m for m in _BAR_LENGTHS_M if m * view.scale <= _LONGEST_BAR), 5)
    left, right, y = rect.left() + 0.5, rect.left() + metres * view.scale, rect.bottom() - 2.5
    primitives.stroke(painter, QPen(muted, 1), (left, y - 4), (left, y), (right, y), (right, y - 4))
    text = f"{metres // 1000} km" if metres >= 1000 else f"{metres} m"
    primitives.write(painter, rect.adjusted(4, 0, 0, -6), text, theme.sans(10), muted)


def _paint_north(painter: QPainter, view: Viewpoint) -> None:
    rect, muted = _north_rect(view), theme.colours().muted
    centre: QPointF = rect.center()
    fill = theme.faded(ground_colours().grass, 0.8)
    primitives.dot(painter, centre.x(), centre.y(), fill, theme.colours().border, 10)
    primitives.write(painter, rect, "N", theme.sans(10, bold=True), muted, primitives.CENTRE)
    painter.save()
    painter.translate(centre)
    painter.rotate(-view.up)
    primitives.shape(painter, muted, (0, -18), (4.5, -9.5), (-4.5, -9.5))
    painter.restore()
