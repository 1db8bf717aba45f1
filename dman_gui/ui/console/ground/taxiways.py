"""Closing and reopening the taxiway that is clicked on the map."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from dman_gui.language import tr, worded
from dman_gui.live.events.conditions import ReplaceMeasure
from dman_gui.model.layout import Layout, natural_order
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.times import MINUTE, Time, hhmm
from dman_gui.rules.ground.flight_routes import load_network
from dman_gui.ui.common.wording import menu_text
from dman_gui.ui.console.dialogs import planning
from dman_gui.ui.console.session import Session

_SUGGESTED_S = 30 * MINUTE


def offer_closures(
    parent: QWidget, session: Session, section: frozenset[int], minute: Time, at: QPoint
) -> QMenu:
    """A menu for the section. A closure that it makes or ends does so at `minute`."""
    layout, menu = session.scenario.airport.layout, QMenu(parent)
    assert layout is not None
    in_force = [
        measure
        for measure in session.scenario.measures
        if isinstance(measure, TaxiwayClosure) and measure.end > minute
        if measure.start < minute + MINUTE and section & load_network(layout).closed_by(measure)
    ]
    edit = partial(planning.edit_measure, parent.window(), session, around=minute)
    for closure in in_force:
        ended = replace(closure, end=minute) if closure.start < minute else None
        text = tr("Reopen taxiway {place} at {time}") if ended else tr("Reopen taxiway {place}")
        text = text.format(place=worded(closure.place), time=hhmm(minute))
        menu.addAction(menu_text(text), partial(session.do, ReplaceMeasure(closure, ended)))
        menu.addAction(tr("Edit…"), partial(edit, closure, new=False))
    for closure in () if in_force else _closures(layout, section, minute):
        text = tr("Close taxiway {place}…") if closure.at else tr("Close all of taxiway {place}…")
        text = text.format(place=worded(closure.place))
        menu.addAction(menu_text(text), partial(edit, closure, new=True))
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(at)
    return menu


def _closures(layout: Layout, section: frozenset[int], start: Time) -> Iterator[TaxiwayClosure]:
    """Of the section, and of its whole taxiway. If they are the same, the name says enough."""
    edge = layout.edges[min(section)]
    whole = TaxiwayClosure(taxiway=edge.name, start=start, end=start + _SUGGESTED_S)
    if not edge.name or load_network(layout).closed_by(whole) != section:
        (x1, y1), (x2, y2) = layout.nodes[edge.start], layout.nodes[edge.end]
        middle = layout.projection.coordinates(((x1 + x2) / 2, (y1 + y2) / 2))
        yield replace(whole, at=middle, between=_neighbours(layout, section))
    if edge.name:
        yield whole


def _neighbours(layout: Layout, section: frozenset[int]) -> tuple[str, ...]:
    """One other taxiway at each end of the section, where there is one."""
    own = layout.edges[min(section)].name
    nodes = {node for n in section for node in (layout.edges[n].start, layout.edges[n].end)}
    names = {
        node: edge.name
        for edge in layout.edges
        for node in nodes & {edge.start, edge.end}
        if edge.name not in ("", own) and not edge.along_runway
    }
    return tuple(sorted(set(names.values()), key=natural_order))
