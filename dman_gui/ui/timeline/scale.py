"""The time axis, and the spreading of labels along it."""

from collections.abc import Sequence
from dataclasses import dataclass

from dman_gui.model.times import HOUR, MINUTE, Period

_TICKS_S = (
    (MINUTE, 15),
    (5 * MINUTE, MINUTE),
    (10 * MINUTE, MINUTE),
    (15 * MINUTE, 5 * MINUTE),
    (30 * MINUTE, 5 * MINUTE),
    (HOUR, 15 * MINUTE),
    (2 * HOUR, 30 * MINUTE),
    (6 * HOUR, HOUR),
)
_MIN_TICK_PITCH = 64


@dataclass(frozen=True, slots=True)
class Scale:
    """Time against pixels, with the future at the top."""

    start: float
    span_s: float
    top: float
    bottom: float

    @property
    def end(self) -> float:
        return self.start + self.span_s

    @property
    def pixels_per_s(self) -> float:
        return (self.bottom - self.top) / self.span_s

    def y(self, time: float) -> float:
        return self.bottom - (time - self.start) * self.pixels_per_s

    def time(self, y: float) -> float:
        return self.start + (self.bottom - y) / self.pixels_per_s

    def extent(self, period: Period) -> tuple[float, float] | None:
        """The top and bottom of the part of `period` that is in view."""
        start = self.start if period.start is None else max(self.start, period.start)
        end = self.end if period.end is None else min(self.end, period.end)
        return (self.y(end), self.y(start)) if start <= end else None

    def ticks_s(self) -> tuple[int, int]:
        """The distance between labelled ticks, and between the small ones."""
        roomy = (pair for pair in _TICKS_S if pair[0] * self.pixels_per_s >= _MIN_TICK_PITCH)
        return next(roomy, _TICKS_S[-1])


def spread(wanted: Sequence[float], pitch: float, low: float, high: float) -> list[float]:
    """Ascending positions at least `pitch` apart in [low, high], as near to `wanted` as can be.

    Taking i pitches off the i-th position turns this into isotonic regression, which pooling
    adjacent violators solves. The caller sees to it that they fit.
    """
    pools: list[tuple[float, int]] = []
    for index, position in enumerate(wanted):
        total, count = position - index * pitch, 1
        while pools and pools[-1][0] / pools[-1][1] > total / count:
            pooled_total, pooled_count = pools.pop()
            total, count = total + pooled_total, count + pooled_count
        pools.append((total, count))
    highest = high - (len(wanted) - 1) * pitch
    bases = (max(low, min(total / count, highest)) for total, count in pools for _ in range(count))
    return [base + index * pitch for index, base in enumerate(bases)]
