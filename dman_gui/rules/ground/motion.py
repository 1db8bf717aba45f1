"""How aircraft are assumed to push back, roll and land. The map and the simulator share it."""

from math import dist

from dman_gui.model.geometry import bearing, turn
from dman_gui.model.ground import Route
from dman_gui.model.layout import Stand
from dman_gui.model.sizes import Size
from dman_gui.model.times import MINUTE

FINAL_S = 3 * MINUTE
ROLL_S = 36
CLIMB_S = 40
PUSH_SPEED = 1.2
FLYING_SPEED = 72
"""Speeds are in metres a second."""

_LONGEST_PUSH_M = 100
_TURNING_OUT_M = 15


def push_length_m(stand: Stand, route: Route) -> float:
    """A stand that faces its taxiway is left under power, with only a turn."""
    lead_in = route.points[:2]
    faces_out = turn(stand.heading, bearing(*lead_in)) < 60
    return max(1, min(dist(*lead_in), _TURNING_OUT_M if faces_out else _LONGEST_PUSH_M))


def pushed_heading(stand: Stand, onward: float, share: float) -> float:
    """It goes tail first, and in the second half of the push is swung round to face `onward`."""
    swing = (onward - stand.heading + 180) % 360 - 180
    return (stand.heading + swing * max(0, 2 * share - 1)) % 360


def rolled_m(seconds: float) -> float:
    """Since the start of the take-off roll."""
    rolling_s = min(seconds, ROLL_S)
    return FLYING_SPEED * (rolling_s**2 / ROLL_S / 2 + seconds - rolling_s)


def landing_roll_m(size: Size) -> float:
    """From the threshold to the first exit that it can take."""
    return 1800 if size >= Size.D else 1400
