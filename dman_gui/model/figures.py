"""The figures by which Wang et al. (2015) compare a plan with FCFS."""

from bisect import bisect_left
from collections import Counter
from dataclasses import dataclass

from dman_gui.model.messages import Message
from dman_gui.model.plan import Plan
from dman_gui.model.times import MINUTE, Time

BAND_NAMES = (
    Message("band.none", "none"),
    Message("band.short", "up to 5 min"),
    Message("band.medium", "5 to 15 min"),
    Message("band.long", "over 15 min"),
)
_BAND_ENDS_S = (0, 5 * MINUTE, 15 * MINUTE)


@dataclass(frozen=True, slots=True)
class Figures:
    """A summary of one set of take-off times."""

    total_delay_s: int
    last_takeoff: Time | None
    bands: tuple[int, ...]
    """How many flights have a delay in each of `BAND_NAMES`."""

    @property
    def undelayed(self) -> int:
        return self.bands[0]


def plan_figures(plan: Plan) -> Figures:
    return _figures([(planned.ttot, planned.delay_s) for planned in plan.flights])


def fcfs_figures(plan: Plan) -> Figures:
    return _figures([(planned.fcfs_ttot, planned.fcfs_delay_s) for planned in plan.flights])


def _figures(takeoffs: list[tuple[Time, int]]) -> Figures:
    bands = Counter(bisect_left(_BAND_ENDS_S, delay) for _, delay in takeoffs)
    return Figures(
        total_delay_s=sum(delay for _, delay in takeoffs),
        last_takeoff=max((ttot for ttot, _ in takeoffs), default=None),
        bands=tuple(bands[band] for band in range(len(BAND_NAMES))),
    )
