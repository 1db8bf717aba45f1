"""Many rectangles at once. Asking Qt about each pair would take most of a frame."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

Boxes: TypeAlias = NDArray[np.float64]
"""A row for each: left, top, right and bottom. A row of NaN overlaps nothing."""


def boxes_of(rects: Iterable[QRectF]) -> Boxes:
    return np.array([rect.getCoords() for rect in rects], float).reshape(-1, 4)


def overlaps(boxes: Boxes, others: Boxes, room: float = 0) -> NDArray[np.bool_]:
    """A row for each of `boxes`, and a column for each of `others`."""
    left, top, right, bottom = boxes.T[:, :, None]
    hits: NDArray[np.bool_] = (left - room < others[:, 2]) & (right + room > others[:, 0])
    hits &= (top - room < others[:, 3]) & (bottom + room > others[:, 1])
    return hits
