"""What the map is asked to draw."""

from dataclasses import dataclass
from typing import NamedTuple

from dman_gui.model.ground import Route, Track
from dman_gui.model.layout import Layout
from dman_gui.ui.common.theme import Tone


class Label(NamedTuple):
    """The texts beside an aircraft. Without room it loses its details, and then its callsign."""

    callsign: str
    aircraft: str = ""
    """Its type and wake category."""
    detail: str = ""
    """The second line. A label without one is drawn short, or not at all."""
    place: int | None = None
    """In its runway's sequence."""
    tone: Tone = ""


class Target(NamedTuple):
    """An aircraft on the map."""

    track: Track
    label: Label


@dataclass(frozen=True, kw_only=True)
class Surface:
    """A layout, and the state of its runways and taxiways."""

    layout: Layout
    in_use: frozenset[str] = frozenset()
    """Runway ends."""
    closed_strips: frozenset[int] = frozenset()
    closed_edges: frozenset[int] = frozenset()


@dataclass(frozen=True, kw_only=True)
class Scene:
    """The ground and its traffic at one moment."""

    surface: Surface
    targets: tuple[Target, ...] = ()
    """The most urgent first."""
    selected: int | None = None
    route: Route | None = None
    """Of the selected flight, which need not be among the targets."""
    caption: str = ""
    note: str = ""
    """How far the traffic can be trusted."""
    is_preview: bool = False
