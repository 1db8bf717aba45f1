"""The time that the map takes to draw a frame with 60 moving aircraft.

    python benchmarks/map.py [LAYOUT_FILE]

Without a file it draws the Pudong schematic. The aircraft are made up: each taxis along a route of
the layout at five times the usual speed. A frame is 1600 by 940 pixels, and its time runs from the
new scene to the end of the repaint. Exits with 1 if a target is missed.
"""

import os
import sys
from collections.abc import Callable, Iterator
from itertools import cycle, islice
from math import sin
from pathlib import Path
from time import process_time

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from dman_gui.files.airports import load_airport
from dman_gui.files.layouts import read_layout
from dman_gui.model.ground import Phase, Track
from dman_gui.model.layout import Layout
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.network import network_of
from dman_gui.rules.ground.way import Way
from dman_gui.ui.common.application import prepare_application
from dman_gui.ui.map.scene import Label, Scene, Surface, Target
from dman_gui.ui.map.view import GroundMap

AIRCRAFT = 60
FRAMES = 400
METRES_A_FRAME = 2
TARGET_MS = 16


def scenes(layout: Layout) -> Iterator[Scene]:
    runways = cycle(end.name for strip in layout.runways for end in strip.ends)
    stands = layout.stands[:: max(1, len(layout.stands) // (2 * AIRCRAFT))]
    found = (network_of(layout).routes(stand, next(runways)) for stand in stands)
    routes = list(islice(cycle([each[0] for each in found if each]), AIRCRAFT))
    ways = [Way(route.points) for route in routes]
    for frame in range(FRAMES):
        targets = []
        for number, way in enumerate(ways):
            at_m = (331 * number + METRES_A_FRAME * frame) % way.length_m
            place = {"position": way.point(at_m), "heading": way.heading(at_m)}
            ahead = way.between(at_m, way.length_m)
            track = Track(id=number, size=Size.C, phase=Phase.TAXIING, way_ahead=ahead, **place)
            targets.append(
                Target(track, Label(f"TST{100 + number}", "A320 M", "27 NORTH 08:15", number + 1))
            )
        yield Scene(
            surface=Surface(layout=layout), targets=tuple(targets), selected=0, route=routes[0]
        )


def frames(layout: Layout, move: Callable[[GroundMap, int], object]) -> Iterator[float]:
    ground = GroundMap()
    ground.resize(1600, 940)
    ground.show()
    QTest.qWaitForWindowExposed(ground)
    for number, scene in enumerate(scenes(layout)):
        began = process_time()
        ground.show_scene(scene)
        move(ground, number)
        ground.repaint()
        yield process_time() - began
        assert ground.labels, "nothing was painted"


def main(path: str | None = None) -> int:
    prepare_application()
    layout = read_layout(Path(path)).layout if path else load_airport("zspd").layout
    print(f"{path or 'zspd'}: {len(layout.edges)} edges, {len(layout.stands)} stands")
    print(f"{'ms of processor time':24}{'median':>8}{'95th':>8}{'first':>8}{'target':>8}")
    missed = False
    for name, move in (
        ("still view", lambda ground, n: None),
        ("panning", lambda ground, n: ground.pan(QPointF(6 * sin(n / 20), 3 * sin(n / 30)))),
        ("zooming", lambda ground, n: ground.zoom(1.03 if n // 40 % 2 == 0 else 1 / 1.03)),
    ):
        times = np.array(list(frames(layout, move))) * 1000
        median, high = np.percentile(times, (50, 95))
        print(f"{name:24}{median:8.1f}{high:8.1f}{times[0]:8.1f}{TARGET_MS:8}")
        missed |= high > TARGET_MS
    return int(missed)


if __name__ == "__main__":
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    sys.exit(main(*sys.argv[1:2]))
