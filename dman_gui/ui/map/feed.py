"""Keeps a map in step with a plan and its clock. The tracks are worked out in the background."""

from collections.abc import Callable
from time import sleep

from PySide6.QtCore import QObject, QPointF, QTimer

from dman_gui.language import tr
from dman_gui.model.geometry import distance_to_segment
from dman_gui.model.layout import Layout
from dman_gui.model.plan import Plan
from dman_gui.model.times import MINUTE, Time, hhmmss
from dman_gui.rules.ground.flight_routes import load_network
from dman_gui.rules.tracks import SPAN_S, Tracks
from dman_gui.solver.stop import Stop
from dman_gui.ui.common.clock import Clock
from dman_gui.ui.common.event_filters import Tooltips
from dman_gui.ui.common.flight_text import describe
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.common.wording import arrival_text
from dman_gui.ui.map.paint_ground import TAXIWAY_WIDTH_M
from dman_gui.ui.map.scene import Scene
from dman_gui.ui.map.traffic import Situation, surface_at, targets_of
from dman_gui.ui.map.view import GroundMap

_FRAME_MS = 40
_PICK_PIXELS = 7
_LEAP_S = 15
_GIVE_WAY_S = 0.008


class Feed(QObject):
    """Gives the map its scenes and its tooltips. It does no work while the map is hidden."""

    def __init__(
        self, ground: GroundMap, threads: Threads, clock: Clock, *, line_up: bool = True
    ) -> None:
        super().__init__(threads)
        self.tracks: Tracks | None = None
        self.gives_way: Callable[[], object] = lambda: False
        """Whether the user is waiting for other work. It is asked on the worker's thread."""
        self.moment = self._drawn = 0.0
        self._estimating = False
        self._map, self._threads, self._clock, self._line_up = ground, threads, clock, line_up
        self._worker = threads.worker("tracks")
        self._situation: Situation | None = None
        self._asked: tuple[Plan | None, Time] = (None, 0)
        self._frames = QTimer(self, interval=_FRAME_MS, singleShot=True)
        self._frames.timeout.connect(self._draw)
        clock.changed.connect(self._draw)
        ground.shown.connect(self._draw)
        Tooltips(ground, self.explain)

    @property
    def busy(self) -> bool:
        """Whether the map has yet to catch up with what it was last told to show."""
        return self._estimating or (self._frames.isActive() and not self._clock.playing)

    def show(self, situation: Situation | None) -> None:
        """It is drawn a frame later, after the rest of the window. None forgets the traffic."""
        before, self._situation = self._situation, situation
        if situation is None or before is None or _layout(before) != _layout(situation):
            self._worker.cancel()
            self.tracks, self._estimating, self._asked = None, False, (None, 0)
        if not self._frames.isActive():
            self._frames.start()

    def taxiway_at(self, pixel: QPointF | None) -> frozenset[int]:
        """The edges of the section of taxiway that is there."""
        if pixel is None or self._map.scene is None:
            return frozenset()
        layout, view = self._map.scene.surface.layout, self._map.view
        point, near_m = view.point(pixel), max(TAXIWAY_WIDTH_M / 2, _PICK_PIXELS / view.scale)
        section, nodes = load_network(layout).section_at(point), layout.nodes
        edges = (layout.edges[number] for number in section)
        is_near = any(
            distance_to_segment(point, nodes[e.start], nodes[e.end]) <= near_m for e in edges
        )
        return section if is_near else frozenset()

    def _draw(self) -> None:
        situation = self._situation
        layout = _layout(situation) if situation and self._map.isVisible() else None
        if layout and self._clock.playing:
            self._frames.start()
        if situation and layout:
            self.moment = self._moment_of(situation)
            self._renew_tracks(situation, layout)
            before, self._drawn = self._drawn, self._covered_moment(situation)
            self._map.show_scene(self._scene(situation, layout, self._drawn))
            if abs(self._drawn - before) > _LEAP_S and not self._clock.playing:
                self._map.settle_soon()
        elif situation is None or _layout(situation) is None:
            self._map.show_scene(None)

    def _moment_of(self, situation: Situation) -> float:
        if situation.preview is not None or situation.now is None:
            return situation.preview or 0
        moment = situation.now + self._clock.ahead_s
        # A tick takes a little while to reach the day, and the traffic must not go back meanwhile.
        is_catching_up = self._clock.playing and 0 < self.moment - moment < 1 + self._clock.speed
        return self.moment if is_catching_up else moment

    def _renew_tracks(self, situation: Situation, layout: Layout) -> None:
        outcome, tracks, start = situation.outcome, self.tracks, situation.outcome.scenario.now or 0
        if situation.preview is not None:
            start = max(start, situation.preview // SPAN_S * SPAN_S)
        was_asked = outcome.plan is self._asked[0] and start == self._asked[1]
        if self._estimating or was_asked or self._tracks_will_do(situation):
            return

        def estimate(stop: Stop) -> Tracks:
            def pause() -> None:
                stop.raise_if_cancelled()
                if self.gives_way():
                    sleep(_GIVE_WAY_S)

            return Tracks(outcome, layout, start, tracks, line_up=self._line_up, pause=pause)

        self._estimating, self._asked = True, (outcome.plan, start)
        self._worker.submit(estimate, self._estimated, self._failed)

    def _tracks_will_do(self, situation: Situation) -> bool:
        """While the clock runs, new ones are asked for a little before these run out."""
        tracks = self.tracks
        if tracks is None or tracks.outcome.plan is not situation.outcome.plan:
            return False
        ends = min(tracks.reported_until - 2, tracks.start + SPAN_S - MINUTE)
        return tracks.covers(self.moment) and (situation.preview is not None or self.moment < ends)

    def _failed(self, error: Exception) -> None:
        self._estimating = False
        self._threads.report_error(error)

    def _estimated(self, tracks: Tracks) -> None:
        self.tracks, self._estimating = tracks, False
        self._draw()

    def _covered_moment(self, situation: Situation) -> float:
        """Until new tracks are ready, the old ones are shown as far as they go."""
        if self.tracks is None:
            return 0
        reported = self.tracks.reported_until if situation.preview is None else self.moment
        return max(self.tracks.start, min(self.moment, self.tracks.start + SPAN_S, reported))

    def _scene(self, situation: Situation, layout: Layout, moment: float) -> Scene:
        tracks, selected = self.tracks, situation.selected
        planned = None if selected is None else situation.outcome.plan.by_id.get(selected)
        is_preview = situation.preview is not None and situation.now is not None
        caption = tr("Preview of {time}") if is_preview else "{time}"
        caption = tr("As planned at {time}") if situation.now is None else caption
        is_assumed = tracks and tracks.assumed_stands
        return Scene(
            surface=surface_at(situation.outcome, layout, self.moment),
            targets=targets_of(tracks.at(moment), situation, moment) if tracks else (),
            selected=selected,
            route=tracks.route_of(planned) if tracks and planned else None,
            caption=caption.format(time=hhmmss(int(self.moment))),
            note=tr("Stands and positions are assumed")
            if is_assumed
            else tr("Positions are estimated"),
            is_preview=is_preview,
        )

    def explain(self, pixel: QPointF) -> list[str]:
        if self._situation is None or self._map.scene is None:
            return []
        scenario, plan = self._situation.outcome.scenario, self._situation.outcome.plan
        aircraft = self._map.aircraft_at(pixel)
        if aircraft is None:
            edges = self._map.scene.surface.layout.edges
            names = {edges[n].name or tr("(no name)") for n in self.taxiway_at(pixel)}
            return [tr("Taxiway {name}").format(name=name) for name in names]
        planned = plan.by_id.get(aircraft)
        if planned is None or self.tracks is None:
            return [arrival_text(each) for each in scenario.arrivals if each.id == aircraft]
        lines = describe(scenario, planned.flight, planned if self._situation.shows_plan else None)
        if stand := self.tracks.assumed_stands.get(aircraft):
            lines.append(
                tr("Its stand is not known, so it is drawn from {name}").format(name=stand.name)
            )
        if route := self.tracks.route_of(planned):
            text = (
                tr("To holding point {entry} via {taxiways}")
                if route.via
                else tr("To holding point {entry}")
            )
            lines.append(text.format(entry=route.entry.name, taxiways=" ".join(route.via)))
        return lines


def _layout(situation: Situation) -> Layout | None:
    return situation.outcome.scenario.airport.layout
